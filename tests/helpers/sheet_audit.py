"""Measures a written DXF as a plotter would see it, without the code that wrote it.

Text is measured from the font file. DejaVu Sans stands in for Arial, as it does on a
machine that lacks it; it is the wider of the two.
"""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import ezdxf
import matplotlib
import numpy as np
import shapely
from ezdxf import bbox
from fontTools.ttLib import TTFont

LEAST_TEXT = 2.0  # mm on paper
STANDARD_SCALES = {1, 10, 20, 25, 50, 75, 100, 200, 250, 500, 1000, 2000}


@dataclass
class PlottedSheet:
    """Texts are (string, outline, height), in mm on paper."""

    name: str
    texts: list = field(default_factory=list)
    scales: set = field(default_factory=set)

    @property
    def words(self):
        return " ".join(text for text, _, _ in self.texts)


@cache
def _face(bold):
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    font = TTFont(Path(matplotlib.get_data_path()) / "fonts" / "ttf" / name)
    return font.getBestCmap(), font["hmtx"], font["glyf"]["H"].yMax


def _width(text, bold):
    """In heights of a capital. A letter that the font lacks is taken as square."""
    names, metrics, capital = _face(bold)
    return sum(metrics[names[ord(c)]][0] / capital if ord(c) in names else 1.39 for c in text)


def text_outline(entity):
    dxf = entity.dxf
    width = _width(entity.plain_text(), "BOLD" in dxf.style) * dxf.height * dxf.width
    anchor = dxf.align_point if dxf.halign else dxf.insert
    left, low, high = -width * dxf.halign / 2, -0.28 * dxf.height, 1.05 * dxf.height
    cos, sin = math.cos(math.radians(dxf.rotation)), math.sin(math.radians(dxf.rotation))
    box = np.array([(left, low), (left + width, low), (left + width, high), (left, high)])
    return box @ [[cos, sin], [-sin, cos]] + (anchor.x, anchor.y)


def _texts(entities, shift=(0.0, 0.0)):
    """Each with its outline, also from inside dimensions and blocks."""
    for entity in entities:
        if entity.dxftype() == "DIMENSION":
            yield from _texts(entity.get_geometry_block(), shift)
        elif entity.dxftype() == "INSERT":
            yield from _texts(entity.block(), np.add(shift, entity.dxf.insert.xyz[:2]))
        elif entity.dxftype() == "TEXT":
            yield entity, text_outline(entity) + shift


def _extent(entity, blocks):
    kind = entity.dxftype()
    if kind == "TEXT":
        points = text_outline(entity)
    elif kind == "LINE":
        points = np.array([entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]])
    elif kind == "LWPOLYLINE":
        points = np.array(entity.get_points("xy"))
    elif kind == "DIMENSION":
        points = np.vstack([_extent(part, blocks) for part in entity.get_geometry_block()])
    elif kind == "INSERT":
        if entity.dxf.name not in blocks:
            blocks[entity.dxf.name] = np.vstack([_extent(part, blocks) for part in entity.block()])
        points = blocks[entity.dxf.name] + entity.dxf.insert.xyz[:2]
    else:
        box = bbox.extents([entity], fast=True)
        points = np.array([box.extmin.xyz[:2], box.extmax.xyz[:2]])
    return np.array([points.min(axis=0), points.max(axis=0)])


def plot(path):
    """The sheets of a file, and all that is wrong with them."""
    document = ezdxf.readfile(path)
    audit = document.audit()
    faults = [f"audit: {entry.message}" for entry in (*audit.errors, *audit.fixes)]
    entities, blocks = list(document.modelspace()), {}
    extents = np.array([_extent(entity, blocks) for entity in entities])
    seen = np.zeros(len(entities), dtype=int)
    sheets = []
    for name in document.layouts.names_in_taborder()[1:]:
        layout, sheet = document.layouts.get(name), PlottedSheet(name)
        ruled = layout.query('*[layer=="S-SHEET-FRAME"]')
        frame, strip = (shapely.box(*_extent(e, blocks).ravel()) for e in ruled)
        area = shapely.box(*frame.bounds[:2], strip.bounds[0], frame.bounds[3])
        for text, corners in _texts(layout):
            outline = shapely.Polygon(corners)
            sheet.texts.append((text.plain_text(), outline, text.dxf.height))
            if not frame.difference(area).contains(outline):
                faults.append(f"{name}: '{text.dxf.text}' leaves the title block")
        windows = []
        for port in (v.dxf for v in layout.query("VIEWPORT") if v.dxf.id != 1):
            scale, half = port.view_height / port.height, np.array([port.width, port.height]) / 2
            centre, target = np.array(port.center.xyz[:2]), np.array(port.view_center_point.xyz[:2])
            sheet.scales.add(round(scale, 6))
            windows.append(shapely.box(*(centre - half), *(centre + half)))
            held = (np.abs(extents - target) <= half * scale).all(axis=(1, 2))
            seen += held
            for text, corners in _texts(entities[i] for i in np.flatnonzero(held)):
                outline = shapely.Polygon((corners - target) / scale + centre)
                sheet.texts.append((text.plain_text(), outline, text.dxf.height / scale))
        faults += _sheet_faults(sheet, windows, area)
        sheets.append(sheet)
    faults += [f"{entities[i]} is in {seen[i]} viewports" for i in np.flatnonzero(seen != 1)]
    return sheets, faults


def _sheet_faults(sheet, windows, area):
    faults = [f"scale 1:{scale}" for scale in sheet.scales - STANDARD_SCALES]
    faults += ["a view leaves the frame" for w in windows if not area.buffer(1e-6).contains(w)]
    faults += ["two views overlap" for _ in _overlaps(windows)]
    faults += [f"'{t}' is {h} mm high" for t, _, h in sheet.texts if h < LEAST_TEXT - 1e-6]
    pairs = _overlaps([outline for _, outline, _ in sheet.texts])
    faults += [f"'{sheet.texts[a][0]}' overlaps '{sheet.texts[b][0]}'" for a, b in pairs]
    return [f"{sheet.name}: {fault}" for fault in faults]


def _overlaps(shapes):
    pairs = shapely.STRtree(shapes).query(shapes, predicate="intersects").T
    return [(a, b) for a, b in pairs if a < b and shapes[a].intersection(shapes[b]).area > 1e-6]


def texts(view):
    """Of a view that is not yet written, in the order in which they were placed."""
    return [item.text for item in view.items if hasattr(item, "text")]


def copies(view):
    """How many members an elevation says that it stands for."""
    found = re.search(r"(\d+) buah", " ".join(texts(view)))
    return int(found[1]) if found else 0


def plot_set(folder):
    """Every sheet of a job's folder by its number, and the faults of them all."""
    sheets, faults = {}, []
    for path in sorted(Path(folder, "drawings").glob("*.dxf")):
        found, wrong = plot(path)
        sheets |= {sheet.name: sheet for sheet in found}
        faults += wrong
    return sheets, faults
