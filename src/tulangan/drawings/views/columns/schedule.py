"""The column schedule: each type with its storeys, and the types that each stack is made of."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import groupby

from tulangan.drawings.callouts import ENDS, MIDDLE, main_text, ties_in
from tulangan.drawings.members import Member
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell, heading
from tulangan.drawings.views.columns.section import column_cut, draw_section, draw_ties
from tulangan.drawings.views.common.tables import TableRow, titled_table
from tulangan.drawings.views.common.type_schedule import (
    Entry,
    across,
    schedule_groups,
)
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.typical import Typical, alike

_PLACES_LISTED = 60


def storeys(context: Context, lifts: Iterable[int]) -> str:
    frame = context.frame
    own = (frame.lifts[index] for index in lifts)
    return context.storeys((frame.nodes[lift.nodes[0]].level, lift.level) for lift in own)


def column_schedule(context: Context) -> Iterator[Group]:
    frame, designs, say = context.frame, context.design.lifts, context.say

    def signature(index: int) -> Hashable:
        design = designs[index]
        return design.mark, frame.lifts[index].section.label, main_text(design), design.legs

    def spread(group: Sequence[int], kinds: Sequence[str]) -> str:
        """A type's lifts may differ here; the elevations give each one's own."""
        return ties_in((designs[index] for index in group), kinds)

    def entry(group: Sequence[int], scale: float) -> Entry:
        members: list[Member] = [("lift", index) for index in group]
        design, failing = designs[group[0]], context.fails(members)
        cuts = [column_cut(context, group[0], kinds) for kinds in (ENDS, MIDDLE)]
        grades = sorted({frame.lifts[index].fc for index in group})
        ends = sorted({round(designs[index].end_length) for index in group})
        laps = sorted({round(lap[1] - lap[0]) for i in group if (lap := designs[i].lap)})
        mains = main_text(design)
        if len(set(design.end_diameters)) > 1:
            lower, upper = main_text(design, 0), main_text(design, 1)
            mains = say(
                f"{lower} below the lap, {upper} above",
                f"{lower} di bawah lewatan, {upper} di atasnya",
            )
        rows = [
            [Cell(context.flagged(design.mark, failing), member_style(failing), span=2)],
            across(storeys(context, group), 2),
            [heading(say("ENDS (lo)", "TUMPUAN (lo)")), heading(say("MIDDLE", "LAPANGAN"))],
            [Cell(draw_section(context, cut, scale)) for cut in cuts],
            across(frame.lifts[group[0]].section.label, 2),
            across(mains, 2),
            [Cell(spread(group, kinds), widest=30) for kinds in (ENDS, MIDDLE)],
            across(spread(group, ("lap",)), 2),
            across(spread(group, ("joint",)), 2),
            [Cell(draw_ties(cuts[0].shapes, scale), span=2)],
            across(" / ".join(str(end) for end in ends if end) or "-", 2),
            across(" / ".join(map(str, laps)) or "-", 2),
            across(f"{design.cover:.0f}", 2),
            across(f"f'c {' / '.join(map(context.number, grades))} MPa", 2),
        ]
        return Entry(design.mark, rows, members)

    titles = [
        say("TYPE", "TIPE"),
        say("STOREYS", "LANTAI"),
        say("POSITION", "POSISI"),
        say("SECTION", "POTONGAN"),
        say("SIZE", "DIMENSI"),
        say("MAIN BARS", "TULANGAN UTAMA"),
        say("HOOPS", "SENGKANG"),
        say("HOOPS AT LAP", "SENGKANG LEWATAN"),
        say("HOOPS IN JOINT", "SENGKANG HBK"),
        say("ONE SET OF HOOPS\nAND CROSSTIES", "SATU SET SENGKANG\nDAN IKAT SILANG"),
        say("LENGTH lo", "PANJANG lo"),
        say("LAP", "PANJANG LEWATAN"),
        say("COVER", "SELIMUT"),
        say("CONCRETE", "MUTU BETON"),
    ]
    types = alike(sorted(range(len(designs)), key=lambda i: natural(designs[i].mark)), signature)
    title = say("COLUMN SCHEDULE", "TABEL PENULANGAN KOLOM")
    return schedule_groups(context, title, titles, types, entry)


def stack_places(context: Context, typical: Typical) -> list[str]:
    frame = context.frame
    centres = (frame.lifts[frame.stacks[i].lifts[0]].centre for i in typical.indices)
    return sorted(map(context.locator.point, centres), key=natural)


def storey_key(context: Context, typicals: Sequence[Typical]) -> Iterator[Group]:
    say, rows = context.say, []
    for typical in typicals:
        lifts, places = (
            context.frame.stacks[typical.indices[0]].lifts,
            stack_places(context, typical),
        )
        if len(places) > _PLACES_LISTED:
            places[_PLACES_LISTED:] = [say("… (see the plans)", "… (lihat denah)")]
        types = [
            f"{mark}: {storeys(context, same)}"
            for mark, same in groupby(lifts, key=lambda i: context.design.lifts[i].mark)
        ]
        where, what = (
            Cell(", ".join(places), LEFT, widest=60),
            Cell("; ".join(types), LEFT, widest=110),
        )
        rows.append(TableRow([heading(typical.name), Cell(str(len(typical.indices))), where, what]))
    heads = (
        say("STACK", "LAJUR"),
        say("No.", "JUMLAH"),
        say("GRID", "AS"),
        say("TYPE BY STOREY", "TIPE PER LANTAI"),
    )
    return titled_table(context, say("COLUMNS BY STOREY", "TIPE KOLOM PER LANTAI"), heads, rows)
