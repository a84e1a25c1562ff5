"""The schedule and the cutting plan as a spreadsheet."""

import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from tulangan.detailing.model.schedule import (
    KIND_NAMES,
    SHAPE_NAMES,
    Caveats,
    CuttingPlan,
    Schedule,
    Total,
    grade_name,
)
from tulangan.detailing.model.text import Language, Text
from tulangan.detailing.rebar.schedule.forms import bends_text, legs_text
from tulangan.detailing.rebar.schedule.picture import PICTURE_SIZE, sketch_picture
from tulangan.detailing.rebar.schedule.table import (
    FAILS,
    HEADINGS,
    NOT_DESIGNED,
    Cell,
    member_rows,
    status_text,
)
from tulangan.detailing.settings.schema import Settings

_REVIEW = Text(
    "To be reviewed and signed by a licensed engineer before use.",
    "Harus diperiksa dan ditandatangani oleh insinyur berlisensi sebelum dipakai.",
)
_LEGS = Text(
    "Legs are outside dimensions; curves (R) and cut lengths follow the centre line.",
    "Ukuran segmen adalah ukuran luar; lengkung (R) dan panjang potong diukur pada sumbu batang.",
)
_TOTAL = Text("Total", "Total")
_STOCK_BARS = Text("Stock bars", "Jumlah lonjor")
_SHOWN = 0.65  # of a picture's size in pixels

_Column = tuple[Text, float, str]  # heading, width, number format
_A4 = 9  # Excel's number for that paper


class _Book:
    def __init__(self, stream: io.BytesIO, name: str, language: Language, caveats: Caveats) -> None:
        self.language, self._name, self.caveats = language, name, caveats
        self.head_row = 3 + len(caveats.notes)
        self.file = xlsxwriter.Workbook(stream, {"in_memory": True})
        # A fixed date keeps the file the same from run to run.
        self.file.set_properties({"author": "Tulangan", "created": datetime(2000, 1, 1)})
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}

    def style(self, **look: object) -> Any:
        key = tuple(look.items())
        if key not in self._styles:
            self._styles[key] = self.file.add_format({"valign": "vcenter", **look})
        return self._styles[key]

    def _cell(self, number: str, look: Mapping[str, object]) -> Any:
        if number == "@":
            return self.style(border=1, num_format=number, align="left", indent=1, **look)
        return self.style(border=1, num_format=f"{number}_ ", align="right", **look)

    def sheet(self, title: Text, note: Text | None = None) -> Any:
        sheet = self.file.add_worksheet(title.of(self.language))
        heading = " – ".join(filter(None, (title.of(self.language), self._name)))
        sheet.write_string(0, 0, heading, self.style(bold=True, font_size=14))
        notes = " ".join(text.of(self.language) for text in (_REVIEW, note) if text)
        sheet.write_string(1, 0, notes, self.style(italic=True))
        warning = self.style(bold=True, font_color="#C00000")
        for row, caution in enumerate(self.caveats.notes, 2):
            sheet.write_string(row, 0, caution.of(self.language), warning)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        sheet.set_footer("&R&P / &N", {"margin": 0.2})
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        return sheet

    def table(
        self,
        sheet: Any,
        columns: Sequence[_Column],
        rows: Iterable[Sequence[Cell]],
        total: Sequence[Cell] | None = None,
        top: int | None = None,
    ) -> int:
        """Returns the row after the last. A row whose last cell says so is shown as failing."""
        head = self.style(bold=True, border=1, bg_color="#DDE5F0", text_wrap=True, align="center")
        top = top or self.head_row
        sheet.set_row(top, 46)
        for column, (heading, width, _) in enumerate(columns):
            sheet.set_column(column, column, width)
            sheet.write_string(top, column, heading.of(self.language), head)
        plain, failing, bold = (
            [self._cell(number, look) for _, _, number in columns]
            for look in ({}, {"bg_color": "#FBD9D9"}, {"bold": True})
        )
        warnings, row = (FAILS.of(self.language), NOT_DESIGNED.of(self.language)), top
        for row, cells in enumerate(rows, top + 1):
            _write_row(sheet, row, cells, failing if cells[-1] in warnings else plain)
        if total:
            row += 1
            _write_row(sheet, row, total, bold)
        return row + 1

    def keep_head(self, sheet: Any) -> None:
        """In view while scrolling, and on every printed page."""
        sheet.freeze_panes(self.head_row + 1, 0)
        sheet.repeat_rows(0, self.head_row)

    def long_table(
        self, sheet: Any, columns: Sequence[_Column], rows: Iterable[Sequence[Cell]]
    ) -> None:
        sheet.autofilter(self.head_row, 0, self.table(sheet, columns, rows) - 1, len(columns) - 1)
        self.keep_head(sheet)


def write_workbook(
    path: Path | str,
    schedule: Schedule,
    cutting: CuttingPlan,
    caveats: Caveats,
    settings: Settings,
) -> None:
    stream, project = io.BytesIO(), settings.project
    book = _Book(stream, project.name, project.language, caveats)
    _marks(book, schedule)
    _members(book, schedule)
    _totals(book, schedule)
    _order(book, cutting)
    _patterns(book, schedule, cutting)
    book.file.close()
    Path(path).write_bytes(stream.getvalue())


def _write_row(sheet: Any, row: int, cells: Sequence[Cell], styles: Sequence[Any]) -> None:
    for column, (cell, style) in enumerate(zip(cells, styles, strict=True)):
        if not isinstance(cell, str):
            sheet.write_number(row, column, cell, style)
        elif cell:
            # The library would take text between these tags for its own markup.
            sheet.write_string(row, column, cell + " " * cell.endswith("</r>"), style)
        else:
            sheet.write_blank(row, column, None, style)


def _column(key: str) -> _Column:
    widths = {
        "storey": 16,
        "role": 19,
        "grade": 12,
        "legs": 36,
        "bends": 24,
        "mass": 13,
        "status": 18,
    }
    numbers = {"diameter": "0", "length": "0", "count": "#,##0", "mass": "#,##0.0"}
    return HEADINGS[key], widths.get(key, 11), numbers.get(key, "@")


def _marks(book: _Book, schedule: Schedule) -> None:
    language = book.language
    sheet = book.sheet(Text("Bar schedule", "Daftar tulangan"), _LEGS)
    columns: list[_Column] = [
        *map(_column, ("mark", "diameter", "grade")),
        (HEADINGS["shape"], 24, "@"),
        (Text("Sketch", "Sketsa"), 38, "@"),
        *map(_column, ("legs", "bends")),
        (Text("Mandrel (mm)", "Diameter tekuk (mm)"), 11, "0"),
        *map(_column, ("length", "count")),
        (Text("kg/m", "kg/m"), 8, "0.000"),
        *map(_column, ("mass", "status")),
    ]
    rows = (
        (
            *(p.mark, p.diameter, p.grade, SHAPE_NAMES[p.form.code].of(language), ""),
            *(legs_text(p.form), bends_text(p.form), p.form.mandrel or "", p.cut_length, p.count),
            *(
                round(p.kg_per_m, 4),
                round(p.mass, 3),
            ),
            status_text(p.failing, book.caveats, language),
        )
        for p in schedule.positions
    )
    total = schedule.total
    last: list[Cell] = [_TOTAL.of(language), *[""] * 8, total.bars, "", round(total.mass, 3), ""]
    book.table(sheet, columns, rows, last)
    book.keep_head(sheet)
    for row, position in enumerate(schedule.positions, book.head_row + 1):
        sheet.set_row_pixels(row, round(PICTURE_SIZE[1] * _SHOWN) + 8)
        picture = {
            "image_data": sketch_picture(position.form),
            "x_scale": _SHOWN,
            "y_scale": _SHOWN,
        }
        placing = {"x_offset": 3, "y_offset": 3, "object_position": 1}
        described = {"description": legs_text(position.form)}
        sheet.insert_image(row, 4, "sketch.png", picture | placing | described)


def _members(book: _Book, schedule: Schedule) -> None:
    sheet = book.sheet(Text("By member", "Per komponen"), _LEGS)
    rows = member_rows(schedule, book.caveats, book.language)
    book.long_table(sheet, [_column(key) for key in HEADINGS], rows)


def _totals(book: _Book, schedule: Schedule) -> None:
    language = book.language
    note = Text(
        "Concrete is that of the designed members; joints count as column.",
        "Volume beton hanya mencakup komponen yang didesain; joint dihitung sebagai kolom.",
    )
    sheet = book.sheet(Text("Totals", "Rekapitulasi"), note)

    def cells(name: str, total: Total) -> list[Cell]:
        volume = (round(total.concrete, 3), round(total.kg_per_m3, 1))
        return [name, total.bars, round(total.mass, 3), *(volume if total.concrete else ("", ""))]

    groups = {
        "diameter": {f"D{diameter:g}": t for diameter, t in schedule.by_diameter.items()},
        "kind": {KIND_NAMES[kind].of(language): t for kind, t in schedule.by_kind.items()},
        "storey": schedule.by_storey,
    }
    top = book.head_row
    for key, totals in groups.items():
        columns: list[_Column] = [
            (HEADINGS[key], 24, "@"),
            *map(_column, ("count", "mass")),
            (Text("Concrete (m³)", "Beton (m³)"), 13, "#,##0.0"),
            (Text("kg/m³", "kg/m³"), 11, "0"),
        ]
        rows = (cells(name, total) for name, total in totals.items())
        top = book.table(sheet, columns, rows, cells(_TOTAL.of(language), schedule.total), top) + 1


def _order(book: _Book, cutting: CuttingPlan) -> None:
    note = Text(
        "No cutting plan for these lengths can waste less than the lower bound.",
        "Tidak ada rencana potong untuk panjang-panjang ini yang sisanya di bawah batas bawah.",
    )
    sheet = book.sheet(Text("Stock to order", "Pesanan besi"), note)
    columns: list[_Column] = [
        *map(_column, ("diameter", "grade")),
        (Text("Stock length (mm)", "Panjang lonjor (mm)"), 13, "0"),
        (_STOCK_BARS, 11, "#,##0"),
        (Text("Ordered (kg)", "Dipesan (kg)"), 13, "#,##0.0"),
        (Text("Offcuts (kg)", "Sisa (kg)"), 13, "#,##0.0"),
        (Text("Waste (%)", "Sisa (%)"), 11, "0.00"),
        (Text("Lower bound (%)", "Batas bawah (%)"), 11, "0.00"),
        (
            Text("Marks longer than stock: order apart", "Tanda melebihi lonjor: pesan khusus"),
            24,
            "@",
        ),
    ]
    rows = (
        (
            *(s.diameter, grade_name(s.fy), s.stock, s.bars, s.ordered_mass, s.offcut_mass),
            *(s.waste_pct, s.bound_pct, ", ".join(s.too_long)),
        )
        for s in cutting.stocks
    )
    total: list[Cell] = [_TOTAL.of(book.language), "", "", sum(s.bars for s in cutting.stocks)]
    total += [cutting.ordered_mass, cutting.offcut_mass, cutting.waste_pct, cutting.bound_pct, ""]
    book.table(sheet, columns, rows, total)


def _patterns(book: _Book, schedule: Schedule, cutting: CuttingPlan) -> None:
    sheet = book.sheet(Text("Cutting plan", "Rencana potong"))
    marks: dict[tuple[float, float, int], list[str]] = defaultdict(list)
    for position in schedule.positions:
        marks[position.diameter, position.fy, round(position.cut_length)].append(position.mark)
    columns: list[_Column] = [
        *map(_column, ("diameter", "grade")),
        (_STOCK_BARS, 11, "#,##0"),
        (Text("Offcut of each (mm)", "Sisa tiap lonjor (mm)"), 13, "0"),
        (Text("Pieces × length (mark)", "Jumlah × panjang (tanda)"), 100, "@"),
    ]
    rows = (
        (
            *(s.diameter, grade_name(s.fy), pattern.repeats, pattern.offcut),
            " + ".join(
                f"{pieces} × {length} ({'/'.join(marks[s.diameter, s.fy, length])})"
                for length, pieces in pattern.cuts
            ),
        )
        for s in cutting.stocks
        for pattern in s.patterns
    )
    book.long_table(sheet, columns, rows)
