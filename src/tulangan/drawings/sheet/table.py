"""Ruled tables whose cells hold text or a sketch, and are as large as what they hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import PITCH, text_width, wrapped
from tulangan.drawings.sheet.signs import PLAIN, Style

_PAD = 1.3  # mm on paper


@dataclass(frozen=True)
class Cell:
    """`span` counts columns. A sketch has the table's scale. Text wraps at `widest` on paper."""

    content: str | Canvas
    style: Style = PLAIN
    span: int = 1
    widest: float = 90.0

    @cached_property
    def lines(self) -> list[str]:
        if isinstance(self.content, Canvas):
            return []
        size, bold = self.style.size, self.style.bold
        parts = self.content.split("\n")
        return [line for part in parts for line in wrapped(part, self.widest, size, bold)]

    @cached_property
    def size(self) -> tuple[float, float]:
        """On paper, with its margins."""
        if isinstance(self.content, Canvas):
            width, height = self.content.size
        else:
            lines, size = self.lines, self.style.size
            width = max(text_width(line, size, self.style.bold) for line in lines)
            height = ((len(lines) - 1) * PITCH + 1) * size
        return width + 2 * _PAD, height + 2 * _PAD


Row = Sequence[Cell]


def heading(text: str, span: int = 1, style: Style = PLAIN) -> Cell:
    return Cell(text, style._replace(bold=True), span)


def column_widths(rows: Sequence[Row], least: Sequence[float] = ()) -> list[float]:
    widths = [0.0] * sum(cell.span for cell in rows[0])
    widths[: len(least)] = least
    placed = [(first, cell) for row in rows for first, cell in _columns(row)]
    for first, cell in sorted(placed, key=lambda entry: entry[1].span):
        lack = cell.size[0] - sum(widths[first : first + cell.span])
        for column in range(first, first + cell.span):
            widths[column] += max(lack, 0.0) / cell.span
    return widths


def row_height(row: Row) -> float:
    return max(cell.size[1] for cell in row)


def table(rows: Sequence[Row], scale: float, widths: Sequence[float] | None = None) -> Canvas:
    """With its top left corner at the origin."""
    canvas = Canvas(scale)
    xs = [x * scale for x in accumulate(widths or column_widths(rows), initial=0.0)]
    ys = [-y * scale for y in accumulate(map(row_height, rows), initial=0.0)]
    rules: dict[int, list[list[float]]] = {}
    for row, top, bottom in zip(rows, ys, ys[1:], strict=False):
        if top:
            canvas.line(((0.0, top), (xs[-1], top)), Layer.TABLE)
        for first, cell in _columns(row):
            _fill_in(canvas, cell, xs[first], xs[first + cell.span], (top + bottom) / 2)
            stretches = rules.setdefault(first, [])
            if stretches and stretches[-1][1] == top:
                stretches[-1][1] = bottom
            elif first:
                stretches.append([top, bottom])
    for column, stretches in rules.items():
        for top, bottom in stretches:
            canvas.line(((xs[column], top), (xs[column], bottom)), Layer.TABLE)
    canvas.rectangle((0.0, ys[-1], xs[-1], 0.0), Layer.TITLE)
    return canvas


def paged_table(
    head: Sequence[Row], body: Sequence[Row], scale: float, height: float, width: float = 0.0
) -> Iterator[tuple[Canvas, slice]]:
    """Tables no taller than `height` on paper, each under the head, with the rows that it holds.

    The widest column takes up what they lack of `width`.
    """
    widths, room = column_widths([*head, *body]), height - sum(map(row_height, head))
    widths[widths.index(max(widths))] += max(width - sum(widths), 0.0)
    first, used = 0, 0.0
    for i, row in enumerate(body):
        tall = row_height(row)
        if used + tall > room and i > first:
            yield table([*head, *body[first:i]], scale, widths), slice(first, i)
            first, used = i, 0.0
        used += tall
    yield table([*head, *body[first:]], scale, widths), slice(first, len(body))


def _columns(row: Row) -> Iterator[tuple[int, Cell]]:
    return zip(accumulate((cell.span for cell in row), initial=0), row, strict=False)


def _fill_in(canvas: Canvas, cell: Cell, left: float, right: float, y: float) -> None:
    pad = _PAD * canvas.scale
    if isinstance(cell.content, Canvas):
        if cell.content.items:
            canvas.paste(cell.content, ((left + right) / 2, y))
    elif cell.content:
        x = {"left": left + pad, "centre": (left + right) / 2, "right": right - pad}
        canvas.write("\n".join(cell.lines), (x[cell.style.align], y), cell.style)
