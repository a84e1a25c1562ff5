"""Schedules in which each type of member has a block of columns under shared row titles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.layout import Group, View, fitted
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell, Row, column_widths, heading, row_height, table
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import Context

SECTION_SCALE = 20
# In mm on paper.
SECTION_GAP = 4.0
TITLE_HEIGHT = 22.0


@dataclass(frozen=True)
class Entry:
    """One type's cells, row by row."""

    mark: str
    rows: Sequence[Row]
    members: Sequence[Member]


def schedule_groups(
    context: Context,
    title: str,
    row_titles: Sequence[str],
    types: Sequence[Sequence[int]],
    entry_of: Callable[[Sequence[int], float], Entry],
) -> Iterator[Group]:
    """As many types side by side as a sheet holds; one that is too large is drawn smaller."""
    scale = SECTION_SCALE
    titles = [[heading(text, style=LEFT)] for text in row_titles]
    room = context.paper.room[0] - column_widths(titles)[0] - SECTION_GAP

    def view(entries: Sequence[Entry], k: float) -> View:
        rows = [
            [*first, *(c for e in entries for c in e.rows[i])] for i, first in enumerate(titles)
        ]
        members = [member for entry in entries for member in entry.members]
        names = [entry.mark for entry in entries]
        return titled(context, table(rows, k), title, names, members=members)

    band: list[Entry] = []
    used = 0.0
    for group in types:
        entry = entry_of(group, scale)
        width = sum(column_widths(entry.rows))
        if band and used + width > room:
            yield Group.of(view(band, scale))
            band, used = [], 0.0
        if (
            width > room
            or sum(map(row_height, entry.rows)) > context.paper.room[1] - 2 * TITLE_HEIGHT
        ):
            draw = partial(lambda g, k: view([entry_of(g, k)], k), group)
            yield Group.of(fitted(draw, scale, context.paper))
            continue
        band.append(entry)
        used += width
    if band:
        yield Group.of(view(band, scale))


def across(text: str, columns: int) -> list[Cell]:
    """A row whose one cell spans a type's columns."""
    return [Cell(text, span=columns, widest=26.0 * columns)]
