"""Sheets as one DXF: the views at full size in model space, and a layout for each sheet."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Paperspace

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.dxf_records import (
    TEXT_STYLES,
    VIEWPORT_LAYER,
    Library,
    Records,
    dimension_style,
)
from tulangan.drawings.sheet.layers import LINETYPES, Layer
from tulangan.drawings.sheet.layout import Sheet
from tulangan.drawings.sheet.lettering import SMALL, WIDTH_FACTOR
from tulangan.drawings.sheet.primitives import OVERSHOOT, TICK, Box, bounds

_FONTS = {False: "arial.ttf", True: "arialbd.ttf"}
_SHEETS_IN_A_ROW = 4


def write_dxf(sheets: Sequence[Sheet], path: Path) -> None:
    scales = sorted({view.scale for sheet in sheets for view, _ in sheet.page.views})
    document = _document(scales, _usual_scale(sheets))
    library = Library(document.block_records.head.dxf.handle)
    model, owner = list[str](), document.modelspace().block_record_handle
    layouts: list[tuple[Paperspace, list[str]]] = []
    boxes: list[Box] = []
    for sheet, shifts in zip(sheets, _arrangement(sheets, scales[-1]), strict=True):
        layout = _layout(document, sheet)
        paper = Records(library, layout.block_record_handle, 1.0)
        records = [paper.on_paper(sheet.border)]
        # Viewport 1 is the layout's own.
        for number, (view, (x, y)), (dx, dy) in zip(count(2), sheet.page.views, shifts):
            model.append(Records(library, owner, view.scale, (dx, dy)).of(view.items))
            (x0, y0, x1, y1), (width, height) = view.box, view.size
            boxes.append((x0 + dx, y0 + dy, x1 + dx, y1 + dy))
            records.append(paper.viewport(number, (x, y, x + width, y + height), boxes[-1]))
        layouts.append((layout, records))
    document.layouts.delete("Layout1")
    _open_on(document, boxes, len(sheets[0].page.views))
    document.entitydb.handles.reset(next(library.handles))
    with path.open("wb") as file:
        file.writelines(map(str.encode, _spliced(document, library, model, layouts)))


def _usual_scale(sheets: Sequence[Sheet]) -> float:
    """The one at which the most paper is filled."""
    areas = defaultdict[float, float](float)
    for view, _ in (entry for sheet in sheets for entry in sheet.page.views):
        areas[view.scale] += math.prod(view.size)
    return max(areas, key=areas.__getitem__)


def _document(scales: Sequence[float], usual: float) -> Drawing:
    document = new("R2010", units=units.MM)
    document.header["$MEASUREMENT"] = 1
    document.header["$LWDISPLAY"] = 1
    # Dashes are scaled entity by entity, so that they look right in model space too.
    document.header["$PSLTSCALE"] = 0
    for name, dashes in LINETYPES.items():
        pattern = [length * (-1) ** i for i, length in enumerate(dashes)]
        document.linetypes.add(name, [sum(dashes), *pattern], description=name.title())
    for bold, name in TEXT_STYLES.items():
        document.styles.add(name, font=_FONTS[bold]).dxf.width = WIDTH_FACTOR
    for pen in (layer.value for layer in Layer):
        weight = round(pen.weight * 100)
        document.layers.add(pen.name, color=pen.colour, linetype=pen.linetype, lineweight=weight)
    document.layers.add(VIEWPORT_LAYER, color=8, plot=False)
    sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimexe": OVERSHOOT, "dimexo": 0.0, "dimgap": 0.8}
    text = {"dimtxsty": TEXT_STYLES[False], "dimtad": 1, "dimtmove": 2, "dimtih": 0, "dimtoh": 0}
    for scale in scales:
        number = {"dimscale": scale, "dimlfac": 1.0, "dimdec": 0}
        document.dimstyles.new(dimension_style(scale), dxfattribs={**sizes, **text, **number})
    # LibreCAD draws every dimension afresh, from the header alone.
    current = {**sizes, **text, "dimscale": usual, "dimdec": 0, "dimstyle": dimension_style(usual)}
    for name, value in current.items():
        document.header[f"${name.upper()}"] = value
    return document


def _arrangement(sheets: Sequence[Sheet], spread: float) -> Iterator[list[Point2]]:
    """How far each view is moved, so that in model space they lie as they do on their sheets.

    All lie below the origin, where a program that has no layouts puts the first sheet's frame.
    """
    width = max(sheet.page.paper.width for sheet in sheets)
    height = max(sheet.page.paper.height for sheet in sheets)
    for i, sheet in enumerate(sheets):
        row, column = divmod(i, _SHEETS_IN_A_ROW)
        yield [
            (
                round((column * width + x) * spread - view.box[0]),
                round((y + view.size[1] - (row + 1) * height) * spread - view.box[3]),
            )
            for view, (x, y) in sheet.page.views
        ]


def _layout(document: Drawing, sheet: Sheet) -> Paperspace:
    paper, layout = sheet.page.paper, document.layouts.new(sheet.number)
    size = round(paper.width), round(paper.height)
    layout.page_setup(size, margins=(0, 0, 0, 0), units="mm", name=f"ISO_{paper.name}")
    for viewport in layout.viewports():
        viewport.dxf.layer = VIEWPORT_LAYER
    return layout


def _open_on(document: Drawing, boxes: Sequence[Box], shown: int) -> None:
    """The extents hold every view; the file opens on those of the first sheet."""
    points = [point for box in boxes for point in (box[:2], box[2:])]
    x0, y0, x1, y1 = bounds(tuple(points))
    document.modelspace().reset_extents((x0, y0, 0), (x1, y1, 0))
    x0, y0, x1, y1 = bounds(tuple(points[: 2 * shown]))
    height = 1.1 * max(y1 - y0, (x1 - x0) / 1.5)
    document.set_modelspace_vport(height, ((x0 + x1) / 2, (y0 + y1) / 2))


def _spliced(
    document: Drawing,
    library: Library,
    model: list[str],
    layouts: Sequence[tuple[Paperspace, list[str]]],
) -> Iterator[str]:
    """The document's text, with the records put at the ends of the parts that they belong to."""
    stream = io.StringIO()
    document.write(stream)
    frame = stream.getvalue()

    def end_of(name: str, closing: str) -> int:
        return frame.index(f"\n  0\n{closing}\n", frame.index(f"\n  2\n{name}\n")) + 1

    entities = end_of("ENTITIES", "ENDSEC")
    additions = [
        (end_of("BLOCK_RECORD", "ENDTAB"), library.entries),
        (end_of("BLOCKS", "ENDSEC"), library.definitions),
        (entities, model),
    ]
    ends = {found[1]: found.start() for found in re.finditer(r"  0\nENDBLK\n  5\n(\w+)\n", frame)}
    for layout, records in layouts:
        # The format keeps the active layout's entities with those of model space.
        end = ends[layout.block_record.endblk.dxf.handle]  # type: ignore[union-attr]
        additions.append((entities if layout.is_active_paperspace else end, records))
    done = 0
    for place, records in sorted(additions, key=lambda addition: addition[0]):
        yield frame[done:place]
        yield from records
        done = place
    yield frame[done:]
