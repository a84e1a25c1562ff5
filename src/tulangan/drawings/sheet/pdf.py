"""Sheets as a vector PDF with its fonts embedded and a bookmark for each sheet.

reportlab makes the document and the fonts. The drawing operators are written here, and once for
each distinct item: through reportlab's own objects they take several times as long.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas as Document

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.layers import LINETYPES, Layer
from tulangan.drawings.sheet.layout import Sheet
from tulangan.drawings.sheet.lettering import CAP_HEIGHT, WIDTH_FACTOR, font, printable
from tulangan.drawings.sheet.primitives import (
    SHARE_BEFORE,
    Block,
    Circle,
    Dimension,
    Fill,
    Insert,
    Item,
    Label,
    Line,
    dimension_line,
)

_KAPPA = 0.5523  # of a quarter circle as a cubic curve


def write_pdf(sheets: Sequence[Sheet], path: Path, title: str) -> None:
    rl_config.useA85 = 0  # spelling the compressed pages in ASCII is slow, and no reader needs it
    face: Any = font(False).fontName  # reportlab's stubs take it for a number
    document = Document(str(path), invariant=True, pageCompression=1, initialFontName=face)
    document.setTitle(title)
    document.setCreator("Tulangan")
    document.setAuthor("")
    document.setSubject("")
    plotter = _Plotter(document)
    for sheet in sheets:
        paper = sheet.page.paper
        document.setPageSize((paper.width * mm, paper.height * mm))
        document.bookmarkPage(sheet.number)
        document.addOutlineEntry(f"{sheet.number} {sheet.title}", sheet.number)
        _add_view(document, plotter.plot(sheet.border, 1.0), (0.0, 0.0), 1.0)
        for view, (x, y) in sheet.page.views:
            origin = x - view.box[0] / view.scale, y - view.box[1] / view.scale
            _add_view(document, plotter.plot(view.items, view.scale), origin, view.scale)
        document.showPage()
    document.save()


class _Plotter:
    """Turns items into drawing operators, with the font subsets of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._set = cache(self._set_text)
        self._block = cache(self._plot_block)
        self._operators = lru_cache(maxsize=65536, typed=True)(self._draw)

    def plot(self, items: Sequence[Item], scale: float) -> str:
        """The labels come last, so that nothing covers them."""
        operators, current = [], None
        for item in sorted(items, key=lambda item: isinstance(item, Label)):
            pen, drawn = self._operators(item, scale)
            if pen and pen != current:
                operators.append(pen)
                current = pen
            operators.append(drawn)
        return "\n".join(operators)

    def _draw(self, item: Item, scale: float) -> tuple[str, str]:
        """The operators that pick its pen, if it needs one, and those that draw it."""
        match item:
            case Label():
                return _pen(item.layer, 0.0, scale), self._text(item)
            case Line(points, layer, closed, width):
                return _pen(layer, width, scale), _path(points, "s" if closed else "S")
            case Dimension():
                path = _path(dimension_line(item, scale).points, "S")
                return _pen(item.label.layer, 0.0, scale), f"{path} {self._text(item.label)}"
            case Insert(block, at):
                return "", _moved(self._block(block, scale), at)
            case Circle(at, radius, layer, filled):
                return _pen(layer, 0.0, scale), _moved(_circle(radius, filled), at)
            case Fill(points, layer):
                return _pen(layer, 0.0, scale), _path(points, "f")

    def _plot_block(self, block: Block, scale: float) -> str:
        return self.plot(block.items, scale)

    def _text(self, label: Label) -> str:
        text, (x, y), height, _, align, angle, bold = label
        width, shown = self._set(text, bold)
        matrix, dx, dy = _text_matrix(height, angle)
        back = width * SHARE_BEFORE[align]
        return f"BT {matrix} {x - back * dx:.2f} {y - back * dy:.2f} Tm{shown}"

    def _set_text(self, text: str, bold: bool) -> tuple[float, str]:
        """At size 1: its width, and the operators from after the text matrix to the closing ET."""
        face, shown, code = font(bold), printable(text), self._document.beginText()
        code.setFont(face.fontName, 1, leading=0)
        code.textOut(shown)
        return face.stringWidth(shown, 1), code.getCode().partition("Tm")[2]


@lru_cache(maxsize=1024)
def _text_matrix(height: float, angle: float) -> tuple[str, float, float]:
    """Its first four terms, and the step along the baseline for a width of one."""
    size, turn = height / CAP_HEIGHT, math.radians(angle)
    cos, sin = size * math.cos(turn), size * math.sin(turn)
    terms = cos * WIDTH_FACTOR, sin * WIDTH_FACTOR, -sin, cos
    return " ".join(f"{round(term, 4) + 0.0:g}" for term in terms), terms[0], terms[1]


def _add_view(document: Document, operators: str, origin: Point2, scale: float) -> None:
    """In the view's own units; `origin` is where its zero lies on the paper."""
    document.saveState()
    document.transform(mm, 0, 0, mm, origin[0] * mm, origin[1] * mm)
    document.scale(1 / scale, 1 / scale)
    document.setLineJoin(1)
    document.addLiteral(operators)
    document.restoreState()


@lru_cache(maxsize=1024)
def _pen(layer: Layer, width: float, scale: float) -> str:
    pen, ink = layer.value, " ".join(map(str, layer.value.ink))
    dashes = " ".join(f"{length * scale:.1f}" for length in LINETYPES.get(pen.linetype, ()))
    return f"{ink} RG {ink} rg {width or pen.weight * scale:.2f} w [{dashes}] 0 d"


def _path(points: Sequence[Point2], end: str) -> str:
    template = "%.1f %.1f m " + "%.1f %.1f l " * (len(points) - 1) + end
    return template % tuple(chain(*points))


def _moved(operators: str, to: Point2) -> str:
    return f"q 1 0 0 1 {to[0]:.2f} {to[1]:.2f} cm {operators} Q"


@lru_cache(maxsize=256)
def _circle(radius: float, filled: bool) -> str:
    """About the origin."""
    parts = [f"{radius:.1f} 0 m"]
    for c, s in ((radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)):
        controls = (c - _KAPPA * s, s + _KAPPA * c), (_KAPPA * c - s, _KAPPA * s + c), (-s, c)
        parts.append(" ".join(f"{x:.1f} {y:.1f}" for x, y in controls) + " c")
    return " ".join([*parts, "f" if filled else "s"])
