"""Titled tables, split into as many parts as the height of the sheet asks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tulangan.drawings.sheet.canvas import Canvas, Style
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import NORMAL
from tulangan.drawings.sheet.table import Row, paged_table
from tulangan.drawings.views.context import Context, closed

_NOTE_WIDTH = 146.0  # mm on paper


def listed(
    context: Context, title: str, head: Sequence[Row], rows: Sequence[Row], failing: bool = False
) -> Iterator[Group]:
    """A titled table, in as many parts as the sheet's height asks."""
    if rows:
        zoom = note_scale(context)
        for page, _ in paged_table(
            head, rows, zoom, context.paper.room[1] / zoom - 10, _NOTE_WIDTH
        ):
            yield Group.of(replace(closed(headed(page, title), (), False, failing), scale=1))


def note_scale(context: Context) -> float:
    """Notes are plotted at 1:1, so a canvas of this scale letters them larger on a large sheet."""
    return 1.0 if context.paper.name == "A3" else 1.55


def headed(canvas: Canvas, title: str) -> Canvas:
    """A table or note with its title over it."""
    style = Style(NORMAL, "left", bold=True, layer=Layer.TITLE)
    canvas.write(title, (canvas.box[0], canvas.box[3] + 3.2 * canvas.scale), style)
    return canvas
