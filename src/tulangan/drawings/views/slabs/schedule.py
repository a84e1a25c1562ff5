"""The slab schedule: each type with its thickness and its bars."""

from collections.abc import Iterator, Sequence

from tulangan.detailing.model.slab_design import Mat
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.canvas import LEFT
from tulangan.drawings.sheet.layout import Group
from tulangan.drawings.sheet.lettering import SMALL
from tulangan.drawings.sheet.table import Cell, heading, paged_table
from tulangan.drawings.views.common.tables import headed
from tulangan.drawings.views.context import Context, closed, member_style
from tulangan.drawings.views.typical import alike


def slab_types(context: Context) -> list[tuple[int, ...]]:
    designs = context.design.panels
    designed = [i for i, design in enumerate(designs) if design.steel]
    return alike(
        sorted(designed, key=lambda i: natural(designs[i].mark)), lambda i: designs[i].mark
    )


def slab_schedule(context: Context) -> Iterator[Group]:
    say, frame, designs = context.say, context.frame, context.design.panels
    kinds = {
        "one-way": say("One-way", "Satu arah"),
        "two-way": say("Two-way", "Dua arah"),
        "cantilever": say("Cantilever", "Kantilever"),
    }

    def mats(found: Sequence[Mat | None]) -> Cell:
        return Cell(", ".join(sorted({mat.label for mat in found if mat})) or "-")

    rows, failures = [], []
    for group in slab_types(context):
        failures.append(context.fails(("panel", index) for index in group))
        design, steels = designs[group[0]], [s for i in group if (s := designs[i].steel)]
        rows.append([
            Cell(context.flagged(design.mark, failures[-1]), member_style(failures[-1], SMALL)),
            Cell(", ".join(sorted({kinds[designs[index].kind] for index in group}))),
            Cell(f"{frame.panels[group[0]].thickness:.0f}"),
            *(mats([steel.bottom[axis] for steel in steels]) for axis in (0, 1)),
            *(mats([steel.top[axis] for steel in steels]) for axis in (0, 1)),
            mats([mat for steel in steels for mat in steel.distribution]),
            Cell(f"{design.cover:.0f}"),
            Cell(context.locator.levels(frame.panels[i].level for i in group), LEFT, widest=55),
        ])  # fmt: skip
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
    title = say("SLAB SCHEDULE", "TABEL PENULANGAN PELAT")
    if rows:
        head = [list(map(heading, titles))]
        for page, held in paged_table(head, rows, 25, context.paper.room[1] - 12):
            yield Group.of(closed(headed(page, title), (), False, any(failures[held])))
