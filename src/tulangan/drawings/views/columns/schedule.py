"""The column schedule: each type with its storeys, and the types that each stack is made of."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby

from tulangan.detailing.rebar.members import Member
from tulangan.drawings.callouts import ENDS, MIDDLE, lengths_text, main_text, ties_in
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
from tulangan.drawings.views.typical import Typical, by_mark

_PLACES_LISTED = 60


def _storeys(context: Context, lifts: Iterable[int]) -> str:
    frame = context.frame
    own = (frame.lifts[index] for index in lifts)
    return context.storeys((frame.nodes[lift.nodes[0]].level, lift.level) for lift in own)


def column_schedule(context: Context) -> Iterator[Group]:
    designs, say = context.design.lifts, context.say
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
    types = by_mark(designs)
    title = say("COLUMN SCHEDULE", "TABEL PENULANGAN KOLOM")
    return schedule_groups(context, title, titles, types, partial(_entry, context))


def _entry(context: Context, group: Sequence[int], scale: float) -> Entry:
    """Where the lifts of a type differ it lists all; the elevations give each one's own."""
    frame, say, designs = context.frame, context.say, [context.design.lifts[i] for i in group]
    members: list[Member] = [("lift", index) for index in group]
    design, failing = designs[0], context.fails(members)
    cuts = [column_cut(context, group[0], kinds) for kinds in (ENDS, MIDDLE)]
    mains = main_text(design)
    if len(set(design.end_diameters)) > 1:
        lower, upper = main_text(design, 0), main_text(design, 1)
        mains = say(
            f"{lower} below the lap, {upper} above", f"{lower} di bawah lewatan, {upper} di atasnya"
        )
    rows = [
        [Cell(context.flagged(design.mark, failing), member_style(failing), span=2)],
        across(_storeys(context, group), 2),
        [heading(say("ENDS (lo)", "TUMPUAN (lo)")), heading(say("MIDDLE", "LAPANGAN"))],
        [Cell(draw_section(context, cut, scale)) for cut in cuts],
        across(frame.lifts[group[0]].section.label, 2),
        across(mains, 2),
        [Cell(ties_in(designs, kinds), widest=30) for kinds in (ENDS, MIDDLE)],
        across(ties_in(designs, ("lap",)), 2),
        across(ties_in(designs, ("joint",)), 2),
        [Cell(draw_ties(cuts[0].shapes, scale), span=2)],
        across(lengths_text(own.end_length for own in designs), 2),
        across(lengths_text(own.lap[1] - own.lap[0] for own in designs if own.lap), 2),
        across(lengths_text(own.cover for own in designs), 2),
        across(context.grades(frame.lifts[index].fc for index in group), 2),
    ]
    return Entry(design.mark, rows, members)


def stack_places(context: Context, typical: Typical) -> list[str]:
    frame = context.frame
    centres = (frame.lifts[frame.stacks[i].lifts[0]].centre for i in typical.indices)
    return sorted(map(context.locator.point, centres), key=natural)


def storey_key(context: Context, typicals: Sequence[Typical]) -> Iterator[Group]:
    say, rows = context.say, []

    def mark_of(lift: int) -> str:
        return context.flagged(context.mark(("lift", lift)), ("lift", lift) in context.faults)

    for typical in typicals:
        lifts, places = (
            context.frame.stacks[typical.indices[0]].lifts,
            stack_places(context, typical),
        )
        if len(places) > _PLACES_LISTED:
            places[_PLACES_LISTED:] = [say("… (see the plans)", "… (lihat denah)")]
        types = [f"{mark}: {_storeys(context, same)}" for mark, same in groupby(lifts, key=mark_of)]
        where, what = (
            Cell(", ".join(places), LEFT, widest=60),
            Cell("; ".join(types), LEFT, widest=110),
        )
        cells = [heading(typical.name), Cell(str(len(typical.indices))), where, what]
        rows.append(TableRow(cells, failing=context.fails(("lift", index) for index in lifts)))
    heads = (
        say("STACK", "LAJUR"),
        say("No.", "JUMLAH"),
        say("GRID", "AS"),
        say("TYPE BY STOREY", "TIPE PER LANTAI"),
    )
    return titled_table(context, say("COLUMNS BY STOREY", "TIPE KOLOM PER LANTAI"), heads, rows)
