"""The model as it was understood, seen from above a corner and coloured by verdict."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from tulangan.detailing.model.building import Element
from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.model.result import Result
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.member_types import Designed
from tulangan.drawings.report.svg import WIDTH, Svg

_COLOURS = {"pass": (143, 180, 217), "fail": (224, 88, 77), "skipped": (240, 184, 79)}
_TURN, _TILT = math.radians(32), math.radians(24)
_RIGHT = np.array([math.cos(_TURN), math.sin(_TURN), 0.0])
_AWAY = np.array([-math.sin(_TURN), math.cos(_TURN), 0.0])
_UP = _AWAY * math.sin(_TILT) + (0.0, 0.0, math.cos(_TILT))
_SLAB_OPACITY = 0.3
# In mm.
_TALLEST = 125.0
_LEGEND = 7.0


@dataclass(frozen=True)
class _Prism:
    """An anticlockwise outline with the elevations of its corners. Low `layer`s are drawn first."""

    layer: tuple[int, int]
    outline: Sequence[Point2]
    bottoms: Sequence[float]
    tops: Sequence[float]
    status: str


def model_picture(doc: Document, result: Result) -> bytes:
    """Floor by floor and from the back, so that nearer faces cover farther ones."""
    prisms = sorted(_prisms(result), key=lambda p: (p.layer, -_distance(p.outline)))
    faces = [(prism, face, light) for prism in prisms for face, light in _faces(prism)]
    points = np.array([point for _, face, _ in faces for point in face]) @ np.c_[_RIGHT, -_UP]
    low, size = points.min(axis=0), np.ptp(points, axis=0)
    scale = min((WIDTH - 2) / size[0], _TALLEST / size[1])
    svg = Svg(size[1] * scale + _LEGEND + 1)
    placed = iter(((points - low) * scale + ((WIDTH - size[0] * scale) / 2, _LEGEND)).tolist())
    for prism, face, light in faces:
        corners, colour = islice(placed, len(face)), _shade(prism.status, light)
        if prism.bottoms:
            svg.path(corners, True, fill=colour)
        else:
            svg.path(corners, True, fill=colour, fill_opacity=_SLAB_OPACITY)
    names = [doc.t("Passes", "Memenuhi"), doc.t("Fails", "Gagal")]
    names.append(doc.t("Not designed", "Tidak didesain"))
    for status, (x, y) in zip(_COLOURS, svg.legend(names), strict=True):
        svg.path(((x - 2.5, y), (x + 2.5, y)), stroke=_shade(status, 1.0), stroke_width=2)
    _compass(svg, 8.0, svg.height - 5.0)
    return svg.encode()


def _shade(status: str, light: float) -> str:
    return "#{:02x}{:02x}{:02x}".format(*(round(part * light) for part in _COLOURS[status]))


def _compass(svg: Svg, x: float, y: float) -> None:
    for name, dx, dy in zip("XY", 7 * _RIGHT, -7 * _UP, strict=False):
        svg.path(((x, y), (x + dx, y + dy)), stroke="black", stroke_width=0.2)
        svg.text(name, x + 1.3 * dx, y + 1.3 * dy)


def _distance(outline: Sequence[Point2]) -> float:
    return float(sum(x * _AWAY[0] + y * _AWAY[1] for x, y in outline) / len(outline))


def _faces(prism: _Prism) -> Iterator[tuple[list[tuple[float, float, float]], float]]:
    """The sides that face the viewer, then the top, each with its brightness."""
    tops = [(*point, z) for point, z in zip(prism.outline, prism.tops, strict=True)]
    for i in range(len(prism.bottoms)):
        (x0, y0), (x1, y1) = prism.outline[i - 1], prism.outline[i]
        outward = math.atan2(x0 - x1, y1 - y0)
        if math.sin(outward - _TURN) < 0:
            side = [
                (x0, y0, prism.bottoms[i - 1]),
                (x1, y1, prism.bottoms[i]),
                tops[i],
                tops[i - 1],
            ]
            yield side, 0.72 - 0.17 * math.cos(outward - _TURN)
    yield tops, 1.0


def _status(result: Result, elements: Iterable[Element], design: Designed) -> str:
    """A member's own: an element may be a whole floor, of which one panel fails."""
    loose = any(element.guid in result.analysis.unstable for element in elements)
    if loose or not all(check.ok for check in design.checks):
        return "fail"
    return "pass" if design.checks and not getattr(design, "skipped", None) else "skipped"


def _prisms(result: Result) -> Iterator[_Prism]:
    frame, designs = result.frame, result.design
    yield from _columns(result)
    for pier, wall in zip(frame.piers, designs.piers, strict=True):
        (x0, y0), (x1, y1) = pier.start, pier.end
        x, y = turned((0, pier.thickness / 2), math.atan2(y1 - y0, x1 - x0))
        outline = [(x0 - x, y0 - y), (x1 - x, y1 - y), (x1 + x, y1 + y), (x0 + x, y0 + y)]
        status = _status(result, pier.elements, wall)
        yield _Prism((pier.level, 0), outline, [pier.bottom] * 4, [pier.top] * 4, status)
    for span, beam in zip(frame.spans, designs.spans, strict=True):
        right, left = span.offset - span.b / 2, span.offset + span.b / 2
        places = ((span.start, right), (span.end, right), (span.end, left), (span.start, left))
        outline = [frame.runs[span.run].point(*place) for place in places]
        tops, status = [span.top[end] for end in (0, 1, 1, 0)], _status(result, span.elements, beam)
        yield _Prism((span.level, 1), outline, [z - span.h for z in tops], tops, status)
    for panel, slab in zip(frame.panels, designs.panels, strict=True):
        outline = [(x, y) for x, y, *_ in panel.outline.exterior.coords]
        status = _status(result, (), slab)
        yield _Prism((panel.level, 2), outline, (), [panel.top] * len(outline), status)


def _columns(result: Result) -> Iterator[_Prism]:
    """Each in two parts: its clear height, and the joint on it."""
    joints = zip(result.frame.joints, result.design.joints, strict=True)
    failing = {joint.below for joint, design in joints if not all(c.ok for c in design.checks)}
    for index, lift in enumerate(result.frame.lifts):
        corners = lift.section.outline[:: 4 if lift.section.shape == "round" else 1]
        offsets = [turned(corner, lift.angle) for corner in corners]
        outline = [(lift.centre[0] + x, lift.centre[1] + y) for x, y in offsets]
        bottom, soffit, top = ([z] * len(outline) for z in (lift.bottom, lift.soffit, lift.top))
        status = _status(result, lift.elements, result.design.lifts[index])
        yield _Prism((lift.level, 0), outline, bottom, soffit, status)
        yield _Prism((lift.level, 1), outline, soffit, top, "fail" if index in failing else status)
