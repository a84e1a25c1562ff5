"""The schedule as rows of a table, and as CSV."""

import csv
from pathlib import Path

from tulangan.detailing.model.schedule import KIND_NAMES, ROLE_NAMES, Line, Schedule
from tulangan.detailing.model.text import Language, Text
from tulangan.detailing.rebar.schedule.forms import bends_text, legs_text

Cell = str | float

FAILS = Text("FAILS", "GAGAL")
_BUILDING_FAILS = Text("BUILDING FAILS", "BANGUNAN GAGAL")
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


def line_cells(line: Line, language: Language) -> list[Cell]:
    """In the order of `HEADINGS`."""
    position = line.position
    return [
        line.storey,
        KIND_NAMES[line.kind].of(language),
        line.member,
        ROLE_NAMES[line.role].of(language),
        position.mark,
        position.diameter,
        position.grade,
        position.form.code,
        legs_text(position.form),
        bends_text(position.form),
        position.cut_length,
        line.count,
        round(line.mass, 3),
        FAILS.of(language) if line.failing else "",
    ]


def write_csv(
    path: Path | str, schedule: Schedule, language: Language, building_fails: bool = False
) -> None:
    """One row for each line and no totals, so that a column can be summed.

    The byte-order mark tells Excel that the text is UTF-8.
    """
    with Path(path).open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(heading.of(language) for heading in HEADINGS.values())
        for line in schedule.lines:
            *cells, status = line_cells(line, language)
            if building_fails and not status:
                status = _BUILDING_FAILS.of(language)
            writer.writerow(map(_field, (*cells, status)))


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
