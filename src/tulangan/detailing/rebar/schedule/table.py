"""The schedule as rows of a table, and as CSV."""

import csv
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from tulangan.detailing.model.schedule import KIND_NAMES, ROLE_NAMES, Caveats, Schedule
from tulangan.detailing.model.text import Language, Text
from tulangan.detailing.rebar.schedule.forms import bends_text, legs_text

Cell = str | float

FAILS = Text("FAILS", "GAGAL")
NOT_DESIGNED = Text("NOT DESIGNED", "TIDAK DIDESAIN")
_FOOTING = Text("Footing", "Fondasi")
_BUILDING_FAILS = Text("BUILDING FAILS", "BANGUNAN GAGAL")
_RESIZED = Text("RESIZED", "UKURAN DIUBAH")
HEADINGS = {
    "storey": Text("Storey", "Lantai"),
    "kind": Text("Kind", "Jenis"),
    "member": Text("Member", "Komponen"),
    "role": Text("Role", "Fungsi"),
    "mark": Text("Mark", "Tanda"),
    "diameter": Text("Diameter (mm)", "Diameter (mm)"),
    "grade": Text("Grade", "Mutu"),
    "shape": Text("Shape", "Bentuk"),
    "legs": Text("Legs (mm)", "Segmen (mm)"),
    "bends": Text("Bends", "Tekukan"),
    "length": Text("Cut length (mm)", "Panjang potong (mm)"),
    "count": Text("Count", "Jumlah"),
    "mass": Text("Mass (kg)", "Massa (kg)"),
    "status": Text("Status", "Status"),
}

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def member_rows(schedule: Schedule, caveats: Caveats, language: Language) -> Iterator[list[Cell]]:
    """In the order of `HEADINGS`: each line, and then each element whose bars are missing."""
    bars: dict[str, list[Cell]] = {
        p.mark: [
            *(p.mark, p.diameter, p.grade, p.form.code),
            *(legs_text(p.form), bends_text(p.form), p.cut_length),
        ]
        for p in schedule.positions
    }
    for line in schedule.lines:
        kind, role = KIND_NAMES[line.kind].of(language), ROLE_NAMES[line.role].of(language)
        amounts = line.count, round(line.mass, 3)
        status = status_text(line.failing, caveats, language)
        if not status and (line.kind, line.member) in caveats.resized:
            status = _RESIZED.of(language)
        yield [line.storey, kind, line.member, role, *bars[line.position.mark], *amounts, status]
    for gap in caveats.gaps:
        element, name = gap.element, _FOOTING if gap.kind == "footing" else KIND_NAMES[gap.kind]
        where: list[Cell] = [element.storey, name.of(language), element.name or element.guid]
        status = (FAILS if gap.fails else NOT_DESIGNED).of(language)
        yield [*where, *[""] * (len(HEADINGS) - len(where) - 1), status]


def status_text(failing: bool, caveats: Caveats, language: Language) -> str:
    if failing:
        return FAILS.of(language)
    return _BUILDING_FAILS.of(language) if caveats.building_fails else ""


def write_csv(path: Path | str, schedule: Schedule, caveats: Caveats, language: Language) -> None:
    """Plain rows and no totals, so that a column can be summed.

    The byte-order mark tells Excel that the text is UTF-8.
    """
    with Path(path).open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(heading.of(language) for heading in HEADINGS.values())
        writer.writerows(map(_field, row) for row in member_rows(schedule, caveats, language))


@lru_cache(maxsize=4096)
def _field(cell: Cell) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if not isinstance(cell, str):
        return f"{cell:.3f}".rstrip("0").rstrip(".")
    # Where the list separator is a semicolon, as in Indonesia, one would start a new cell.
    first, *rest = "".join(c if c.isprintable() else " " for c in cell).split(";")
    return ";".join(
        f"'{part}" if part.lstrip(' "').startswith(_FORMULA_STARTS) else part
        for part in (first, *rest)
    )
