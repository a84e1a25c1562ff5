"""The frame of a sheet, and the strip with its title block, notes and stamps."""

from collections.abc import Sequence
from dataclasses import dataclass

from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Project
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Page
from tulangan.drawings.sheet.lettering import HEADING, LARGE, NORMAL, PITCH, SMALL, wrapped
from tulangan.drawings.sheet.primitives import Item
from tulangan.drawings.sheet.signs import LEFT, Style

_PAD = 1.6
_WIDE_STRIP = 80.0


@dataclass(frozen=True)
class Stamp:
    headline: str
    detail: str


@dataclass(frozen=True)
class Heading:
    """What one sheet's strip says, in the project's language."""

    number: str
    title: str
    position: str
    notes: Sequence[str]
    stamps: Sequence[Stamp]
    contents: str = ""


@dataclass(frozen=True)
class _Field:
    caption: Text
    value: str
    size: float = NORMAL
    lines: int = 1
    bold: bool = False


def scales_of(page: Page) -> str:
    scales = sorted({view.scale for view, _ in page.views if view.to_scale})
    return ", ".join(f"1:{scale:.0f}" for scale in scales) or "-"


def border(page: Page, heading: Heading, project: Project) -> tuple[Item, ...]:
    canvas = Canvas(1.0)
    _, bottom, right, top = page.paper.frame
    left = right - page.paper.strip
    canvas.rectangle(page.paper.frame, Layer.FRAME)
    canvas.line(((left, bottom), (left, top)), Layer.FRAME)
    y = bottom
    for row in reversed(_fields(page, heading, project)):
        y = _row(canvas, row, (left, right), y, project)
    for stamp in reversed(heading.stamps):
        y = _stamp(canvas, stamp, (left, right), y)
    notes = Text("NOTES", "CATATAN").of(project.language)
    _notes(canvas, notes, heading.notes, (left, right), (y, top))
    return tuple(canvas.items)


def _fields(page: Page, heading: Heading, project: Project) -> list[list[_Field]]:
    wide = page.paper.strip > _WIDE_STRIP
    large, normal, tall = (LARGE, NORMAL, 3) if wide else (NORMAL, SMALL, 2)
    signature = Text("SIGNATURE", "TANDA TANGAN")
    people = (
        (Text("DRAWN", "DIGAMBAR"), project.drawn_by),
        (Text("CHECKED", "DIPERIKSA"), project.checked_by),
        (Text("APPROVED", "DISETUJUI"), project.approved_by),
    )
    return [
        [_Field(Text("PROJECT", "PROYEK"), project.name, large, 3, bold=True)],
        [_Field(Text("LOCATION", "LOKASI"), project.location, normal, 2)],
        [_Field(Text("OWNER", "PEMILIK"), project.owner, normal, 2)],
        [_Field(Text("CONSULTANT", "KONSULTAN PERENCANA"), project.consultant, normal, tall)],
        *([_Field(role, name, normal, 2), _Field(signature, "")] for role, name in people),
        [_Field(Text("DRAWING TITLE", "JUDUL GAMBAR"), heading.title, large, 2, bold=True)],
        [_Field(Text("CONTENTS", "ISI"), heading.contents, normal, 2)],
        [
            _Field(Text("SCALE", "SKALA"), f"{scales_of(page)} ({page.paper.name})", SMALL, 2),
            _Field(Text("DATE", "TANGGAL"), project.date, normal, 2),
        ],
        [
            _Field(Text("PROJECT No.", "No. PROYEK"), project.number, normal),
            _Field(Text("REVISION", "REVISI"), project.revision, normal),
        ],
        [
            _Field(Text("DRAWING No.", "No. GAMBAR"), heading.number, HEADING, bold=True),
            _Field(Text("SHEET", "LEMBAR"), heading.position, normal),
        ],
    ]


def _row(
    canvas: Canvas, row: Sequence[_Field], xs: tuple[float, float], bottom: float, project: Project
) -> float:
    width = (xs[1] - xs[0]) / len(row)
    body = max(field.lines * PITCH * field.size for field in row)
    top = bottom + body + SMALL + 2 * _PAD
    canvas.line(((xs[0], top), (xs[1], top)), Layer.TABLE)
    for i, field in enumerate(row):
        x = xs[0] + i * width
        if i:
            canvas.line(((x, bottom), (x, top)), Layer.TABLE)
        canvas.write(field.caption.of(project.language), (x + _PAD, top - _PAD - 0.6), LEFT)
        lines = wrapped(field.value, width - 2 * _PAD, field.size, field.bold, field.lines)
        middle = x + width / 2, bottom + body / 2 + _PAD / 2
        canvas.write("\n".join(lines), middle, Style(field.size, bold=field.bold))
    return top


def _stamp(canvas: Canvas, stamp: Stamp, xs: tuple[float, float], bottom: float) -> float:
    left, right, y = xs[0] + 2.0, xs[1] - 2.0, bottom + 2.0 + _PAD
    large, small = (HEADING, NORMAL) if right - left > _WIDE_STRIP else (LARGE, SMALL)
    for text, style in (
        (stamp.detail, Style(small, layer=Layer.FAIL)),
        (stamp.headline, Style(large, bold=True, layer=Layer.FAIL)),
    ):
        lines = wrapped(text, right - left - 4 * _PAD, style.size, style.bold)
        height = len(lines) * PITCH * style.size
        canvas.write("\n".join(lines), ((left + right) / 2, y + height / 2), style)
        y += height
    canvas.rectangle((left, bottom + 2.0, right, y + _PAD), Layer.FAIL)
    return y + _PAD


def _notes(
    canvas: Canvas,
    title: str,
    notes: Sequence[str],
    xs: tuple[float, float],
    ys: tuple[float, float],
) -> None:
    """As many as there is room for; the most important come first."""
    x, y, indent = xs[0] + 2 * _PAD, ys[1] - 4.5, 5.0
    size = NORMAL if xs[1] - xs[0] > _WIDE_STRIP else SMALL
    style = LEFT._replace(size=size)
    canvas.write(title, (x, y), Style(NORMAL, "left", bold=True))
    y -= 3.0
    for number, note in enumerate(notes, 1):
        lines = wrapped(note, xs[1] - x - indent - 2 * _PAD, size)
        height = len(lines) * PITCH * size
        if y - height < ys[0] + _PAD:
            return
        canvas.write(f"{number}.", (x, y - PITCH * size / 2), style)
        canvas.write("\n".join(lines), (x + indent, y - height / 2), style)
        y -= height + 0.8
