"""The slab schedule: each type with its thickness and its bars."""

from collections.abc import Iterable, Iterator, Sequence

from tulangan.detailing.model.slab_design import Mat
from tulangan.drawings.callouts import PANEL_KINDS, lengths_text
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.sheet.table import Cell
from tulangan.drawings.views.common.tables import TableRow, titled_table
from tulangan.drawings.views.context import Context, member_style
from tulangan.drawings.views.typical import by_mark


def slab_types(context: Context) -> list[tuple[int, ...]]:
    designs = context.design.panels
    return [group for group in by_mark(designs) if designs[group[0]].steel]


def slab_schedule(context: Context) -> Iterator[Group]:
    say, types = context.say, slab_types(context)
    one, two = say("Way 1", "Arah 1"), say("Way 2", "Arah 2")
    bottom, top = say("BOTTOM", "BAWAH (LAPANGAN)"), say("TOP", "ATAS (TUMPUAN)")
    titles = [
        say("TYPE", "TIPE"),
        say("KIND", "JENIS"),
        say("THICKNESS", "TEBAL"),
        *(f"{face}\n{way}" for face in (bottom, top) for way in (one, two)),
        say("DISTRIBUTION", "TUL. BAGI"),
        say("COVER", "SELIMUT"),
        say("FLOORS", "LANTAI"),
    ]
    rows = [_row(context, panels) for panels in types]
    return titled_table(
        context, say("SLAB SCHEDULE", "TABEL PENULANGAN PELAT"), titles, rows, scale=25
    )


def _row(context: Context, panels: Sequence[int]) -> TableRow:
    frame, designs = context.frame, [context.design.panels[index] for index in panels]
    failing = context.fails(("panel", index) for index in panels)
    steels = [design.steel for design in designs if design.steel]
    kinds = {PANEL_KINDS[design.kind].of(context.language) for design in designs}
    cells = [
        Cell(context.flagged(designs[0].mark, failing), member_style(failing, SMALL)),
        Cell(", ".join(sorted(kinds))),
        Cell(f"{frame.panels[panels[0]].thickness:.0f}"),
        *(_mats(steel.bottom[axis] for steel in steels) for axis in (0, 1)),
        *(_mats(steel.top[axis] for steel in steels) for axis in (0, 1)),
        _mats(mat for steel in steels for mat in steel.distribution),
        Cell(lengths_text(design.cover for design in designs)),
        Cell(context.locator.levels(frame.panels[i].level for i in panels), LEFT, widest=55),
    ]
    return TableRow(cells, failing=failing)


def _mats(mats: Iterable[Mat | None]) -> Cell:
    return Cell(", ".join(sorted({mat.label for mat in mats if mat})) or "-")
