"""Titled tables, split into as many parts as the height of the sheet asks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import NORMAL
from tulangan.drawings.sheet.signs import Style
from tulangan.drawings.sheet.table import Row, heading, paged_table
from tulangan.drawings.views.common.titles import closed
from tulangan.drawings.views.context import Context

# In mm on paper.
_NOTE_WIDTH = 146.0
_TITLE_ROOM = 10.0


class TableRow(NamedTuple):
    """`name` is what the drawing list calls the row. One that is `failing` stamps its sheet."""

    cells: Row
    name: str = ""
    failing: bool = False


def titled_table(
    context: Context, title: str, heads: Sequence[str], rows: Sequence[TableRow], scale: float = 20
) -> Iterator[Group]:
    """`scale` is that of the sketches in it, and of the views that it lies among in model space."""
    if not rows:
        return
    head, body = [list(map(heading, heads))], [row.cells for row in rows]
    for canvas, held in paged_table(head, body, scale, context.paper.room[1] - _TITLE_ROOM):
        names = [row.name for row in rows[held] if row.name]
        failing = any(row.failing for row in rows[held])
        yield Group.of(closed(_headed(canvas, title), names, to_scale=False, failing=failing))


def note_table(
    context: Context, title: str, head: Sequence[Row], rows: Sequence[Row], failing: bool = False
) -> Iterator[Group]:
    """For the general notes: all of one width, and lettered larger on a large sheet."""
    if not rows:
        return
    zoom = note_scale(context)
    height = context.paper.room[1] / zoom - _TITLE_ROOM
    for canvas, _ in paged_table(head, rows, zoom, height, _NOTE_WIDTH):
        view = closed(_headed(canvas, title), to_scale=False, failing=failing)
        yield Group.of(replace(view, scale=1))


def note_scale(context: Context) -> float:
    """Notes are plotted at 1:1, so a canvas of this scale enlarges their lettering."""
    return 1.0 if context.paper.name == "A3" else 1.55


def _headed(canvas: Canvas, title: str) -> Canvas:
    style = Style(NORMAL, "left", bold=True, layer=Layer.TITLE)
    canvas.write(title, (canvas.box[0], canvas.box[3] + 3.2 * canvas.scale), style)
    return canvas
