"""The beam schedule: each type at its supports and in its span."""

from collections.abc import Iterator, Sequence
from functools import partial

from tulangan.detailing.rebar.members import Member
from tulangan.drawings.callouts import cut_texts, diagonals_text, lengths_text
from tulangan.drawings.members import run_members
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.table import Cell, heading
from tulangan.drawings.views.beams.section import draw_section, find_cuts
from tulangan.drawings.views.common.type_schedule import Entry, across, schedule_groups
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import run_axes
from tulangan.drawings.views.typical import by_mark


def beam_schedule(context: Context) -> Iterator[Group]:
    designs, say = context.design.spans, context.say
    diagonal = any(design.diagonals for design in designs)
    titles = [
        say("TYPE", "TIPE"),
        say("POSITION", "POSISI"),
        say("SECTION", "POTONGAN"),
        say("SIZE", "DIMENSI"),
        say("TOP BARS", "TULANGAN ATAS"),
        say("SIDE BARS", "TUL. PINGGANG"),
        say("BOTTOM BARS", "TULANGAN BAWAH"),
        say("HOOPS", "SENGKANG"),
        *[say("DIAGONAL BARS", "TUL. DIAGONAL")] * diagonal,
        say("COVER", "SELIMUT"),
        say("CONCRETE", "MUTU BETON"),
        say("FLOORS", "LANTAI"),
    ]
    title = say("BEAM SCHEDULE", "TABEL PENULANGAN BALOK")
    entry = partial(_entry, context, diagonal)
    return schedule_groups(context, title, titles, by_mark(designs), entry)


def _entry(context: Context, diagonal: bool, group: Sequence[int], scale: float) -> Entry:
    """`diagonal` tells whether the schedule has a row for diagonal bars."""
    frame, bar_index, say = context.frame, context.bar_index, context.say
    members: list[Member] = [("span", index) for index in group]
    span, design = frame.spans[group[0]], context.design.spans[group[0]]
    run, failing = frame.runs[span.run], context.fails(members)
    axes = run_axes(frame, run)
    pieces = bar_index.pieces(bar_index.of(run_members(run)), axes)
    cuts = find_cuts(context, group[0], pieces, axes.origin[2])
    texts = [cut_texts(design, cut.place) for cut in cuts]
    support, middle = say("SUPPORT", "TUMPUAN"), say("MID-SPAN", "LAPANGAN")
    rows = [
        [Cell(context.flagged(design.mark, failing), member_style(failing), span=3)],
        [heading(support), heading(middle), heading(support)],
        [Cell(draw_section(context, cut, scale, labelled=False)) for cut in cuts],
        across(f"{span.b:.0f} x {span.h:.0f}", 3),
        *([Cell(text, widest=30) for text in row] for row in zip(*texts, strict=True)),
        *[across(diagonals_text(design), 3)] * diagonal,
        across(lengths_text(context.design.spans[index].cover for index in group), 3),
        across(context.grades(frame.spans[index].fc for index in group), 3),
        across(context.locator.levels(frame.spans[index].level for index in group), 3),
    ]
    return Entry(design.mark, rows, members)
