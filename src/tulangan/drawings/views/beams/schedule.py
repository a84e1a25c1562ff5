"""The beam schedule: each type at its supports and in its span."""

from collections.abc import Hashable, Iterator, Sequence

from tulangan.drawings.callouts import cut_texts, diagonals_text
from tulangan.drawings.members import Member, run_members
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.table import Cell, heading
from tulangan.drawings.views.beams.section import draw_section, find_cuts
from tulangan.drawings.views.common.type_schedule import Entry, across, schedule_groups
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.geometry.axes import run_axes
from tulangan.drawings.views.typical import alike


def beam_schedule(context: Context) -> Iterator[Group]:
    frame, designs, say = context.frame, context.design.spans, context.say
    support, middle = say("SUPPORT", "TUMPUAN"), say("MID-SPAN", "LAPANGAN")
    diagonal = any(design.diagonals for design in designs)

    def signature(index: int) -> Hashable:
        span, design = frame.spans[index], designs[index]
        cuts = tuple(cut_texts(design, place) for place in range(3))
        return design.mark, round(span.b), round(span.h), cuts

    def entry(group: Sequence[int], scale: float) -> Entry:
        members: list[Member] = [("span", index) for index in group]
        span, design, failing = frame.spans[group[0]], designs[group[0]], context.fails(members)
        run = frame.runs[span.run]
        axes = run_axes(frame, run)
        pieces = context.bar_index.pieces(context.bar_index.of(run_members(run)), axes)
        cuts = find_cuts(context, group[0], pieces, axes.origin[2])
        texts = [cut_texts(design, place) for place in range(3)]
        grades = sorted({frame.spans[index].fc for index in group})
        rows = [
            [Cell(context.flagged(design.mark, failing), member_style(failing), span=3)],
            [heading(support), heading(middle), heading(support)],
            [Cell(draw_section(context, cut, scale, labelled=False)) for cut in cuts],
            across(f"{span.b:.0f} x {span.h:.0f}", 3),
            *([Cell(cut[row], widest=30) for cut in texts] for row in range(4)),
            *[across(diagonals_text(design), 3)] * diagonal,
            across(f"{design.cover:.0f}", 3),
            across(f"f'c {' / '.join(map(context.number, grades))} MPa", 3),
            across(context.locator.levels(frame.spans[index].level for index in group), 3),
        ]
        return Entry(design.mark, rows, members)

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
    types = alike(sorted(range(len(designs)), key=lambda i: natural(designs[i].mark)), signature)
    title = say("BEAM SCHEDULE", "TABEL PENULANGAN BALOK")
    return schedule_groups(context, title, titles, types, entry)
