"""An elevation laid out together with its sections."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layout import Group, Paper, View, fitted, together
from tulangan.drawings.sheet.lettering import NORMAL
from tulangan.drawings.sheet.primitives import Block
from tulangan.drawings.sheet.signs import Style
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.common.type_schedule import SECTION_GAP, SECTION_SCALE, TITLE_HEIGHT
from tulangan.drawings.views.context import Context

_Thing = TypeVar("_Thing")
_Rows = Sequence[Sequence[Block]]


def named(section: Canvas, name: str, x: float = 0.0) -> Block:
    """With its name under it. It is a block, as many elevations share one section."""
    spot = x, section.box[1] - (2.5 + 2.2 * name.count("\n")) * section.scale
    section.label(name, [spot], Style(NORMAL, bold=True))
    return section.as_block("SECTION")


def with_sections(
    context: Context, name: str, sections: Sequence[Callable[[float], Block]], elevation: View
) -> list[Group]:
    """Beside it or under it if one sheet holds both, else on sheets of their own."""
    paper, title = context.paper, f"{context.say('SECTIONS OF', 'POTONGAN')} {name}"

    def view(rows: _Rows, scale: float = SECTION_SCALE) -> View:
        return replace(titled(context, _in_rows(rows, scale), title), failing=elevation.failing)

    def alone(section: Callable[[float], Block], scale: float) -> View:
        return view([[section(scale)]], scale)

    blocks = [section(SECTION_SCALE) for section in sections]
    widest, tallest = (
        max(block.size[i] for block in blocks) / SECTION_SCALE + SECTION_GAP for i in (0, 1)
    )
    if not paper.holds((widest + SECTION_GAP, tallest + TITLE_HEIGHT)):
        smaller = (fitted(partial(alone, section), SECTION_SCALE, paper) for section in sections)
        return together([elevation, *smaller], paper)
    for join, rows in _ways_to_join(elevation.size, blocks, (widest, tallest), paper):
        group = join(Group.of(elevation), view(rows))
        if paper.holds(group.size):
            return [group]
    rows = _batches(blocks, int((paper.room[0] - SECTION_GAP) // widest))
    sheets = _batches(rows, int((paper.room[1] - TITLE_HEIGHT) // tallest))
    return together([elevation, *map(view, sheets)], paper)


def _ways_to_join(
    elevation: Point2, blocks: Sequence[Block], section: Point2, paper: Paper
) -> list[tuple[Callable[[Group, View], Group], _Rows]]:
    """The sections beside the elevation first, unless under it they save much paper."""
    (width, height), (widest, tallest) = elevation, section
    in_height = max(int((height - TITLE_HEIGHT) // tallest), 1)
    beside = _batches(blocks, math.ceil(len(blocks) / in_height))
    under = _batches(blocks, int(width // widest) or 1)
    if_beside = paper.copies((width + len(beside[0]) * widest, max(height, tallest + TITLE_HEIGHT)))
    if_under = paper.copies((max(width, widest), height + len(under) * tallest + TITLE_HEIGHT))
    if not if_beside and not if_under:
        return []
    if 1.5 * if_beside > if_under:
        return [(Group.beside, beside), (Group.above, under)]
    return [(Group.above, under), (Group.beside, beside)]


def _in_rows(rows: _Rows, scale: float) -> Canvas:
    """From the top left, with the bottoms of each row in line."""
    canvas, y, gap = Canvas(scale), 0.0, SECTION_GAP * scale
    for row in rows:
        x, y = 0.0, y - max(block.size[1] for block in row)
        for block in row:
            canvas.insert(block, (x - block.box[0], y - block.box[1]))
            x += block.size[0] + gap
        y -= gap
    return canvas


def _batches(things: Sequence[_Thing], size: int) -> list[Sequence[_Thing]]:
    return [things[i : i + size] for i in range(0, len(things), size)]
