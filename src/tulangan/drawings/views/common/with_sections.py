"""An elevation laid out together with its sections."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from tulangan.drawings.sheet.canvas import Canvas, Style
from tulangan.drawings.sheet.layout import Group, View, fitted, together
from tulangan.drawings.sheet.lettering import NORMAL
from tulangan.drawings.views.common.type_schedule import SECTION_GAP, SECTION_SCALE, TITLE_HEIGHT
from tulangan.drawings.views.context import Context


def named(canvas: Canvas, name: str, x: float = 0.0) -> Canvas:
    """A section with its name under it."""
    spot = x, canvas.box[1] - (2.5 + 2.2 * name.count("\n")) * canvas.scale
    canvas.label(name, [spot], Style(NORMAL, bold=True))
    return canvas


def with_sections(
    context: Context, name: str, sections: Sequence[Callable[[float], Canvas]], elevation: View
) -> list[Group]:
    """An elevation with its sections beside it or under it, where that saves much paper."""
    paper, scale = context.paper, SECTION_SCALE
    title = f"{context.say('SECTIONS OF', 'POTONGAN')} {name}"

    def view(rows: Sequence[Sequence[Canvas]], k: float) -> View:
        canvas, y = Canvas(k), 0.0
        for row in rows:
            x, height = 0.0, max(part.size[1] for part in row) * k
            for part in row:
                width, tall = part.size[0] * k, part.size[1] * k
                canvas.paste(part, (x + width / 2, y - height + tall / 2))
                x += width + SECTION_GAP * k
            y -= height + SECTION_GAP * k
        return replace(context.view(canvas, title), failing=elevation.failing)

    parts = [draw(scale) for draw in sections]
    widest, tallest = (max(part.size[i] for part in parts) + SECTION_GAP for i in (0, 1))
    if not paper.holds((widest + SECTION_GAP, tallest + TITLE_HEIGHT)):
        draws = (partial(lambda s, k: view([[s(k)]], k), s) for s in sections)
        return together([elevation, *(fitted(draw, scale, paper) for draw in draws)], paper)

    def rows_of(count: int) -> list[list[Canvas]]:
        return [parts[i : i + count] for i in range(0, len(parts), count)]

    width, height = elevation.size
    in_height = max(int((height - TITLE_HEIGHT) // tallest), 1)
    beside, under = rows_of(math.ceil(len(parts) / in_height)), rows_of(int(width // widest) or 1)
    on_a_sheet = (
        paper.copies((width + len(beside[0]) * widest, max(height, tallest + TITLE_HEIGHT))),
        paper.copies((max(width, widest), height + len(under) * tallest + TITLE_HEIGHT)),
    )
    ways = [(Group.beside, beside), (Group.above, under)]
    for join, rows in ways if 1.5 * on_a_sheet[0] > on_a_sheet[1] else ways[::-1]:
        if any(on_a_sheet) and paper.holds(
            (group := join(Group.of(elevation), view(rows, scale))).size
        ):
            return [group]
    rows = rows_of(int((paper.room[0] - SECTION_GAP) // widest))
    most = int((paper.room[1] - TITLE_HEIGHT) // tallest)
    views = (view(rows[i : i + most], scale) for i in range(0, len(rows), most))
    return together([elevation, *views], paper)
