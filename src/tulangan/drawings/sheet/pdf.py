"""Sheets as a vector PDF with its fonts embedded and a bookmark for each sheet.

reportlab makes the document and the fonts. The drawing operators are written here, and once for
each distinct text and block: through reportlab's own objects they take several times as long.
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
    letterer = _Letterer(document)
    for sheet in sheets:
        paper = sheet.page.paper
        document.setPageSize((paper.width * mm, paper.height * mm))
        document.bookmarkPage(sheet.number)
        document.addOutlineEntry(f"{sheet.number} {sheet.title}", sheet.number)
        _draw(document, letterer, sheet.border, (0.0, 0.0), 1.0)
        for view, (x, y) in sheet.page.views:
            origin = x - view.box[0] / view.scale, y - view.box[1] / view.scale
            _draw(document, letterer, view.items, origin, view.scale)
        document.showPage()
    document.save()


class _Letterer:
    """The operators that show a label, in the font subsets of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._set = cache(self._set_text)

    def operators(self, labels: Sequence[Label]) -> list[str]:
        operators, current = [], None
        for text, (x, y), height, layer, align, angle, bold in labels:
            if layer is not current:
                operators.append(f"{_ink(current := layer)} rg")
            width, shown = self._set(text, bold)
            matrix, dx, dy = _text_matrix(height, angle)
            back = width * SHARE_BEFORE[align]
            operators.append(f"BT {matrix} {x - back * dx:.2f} {y - back * dy:.2f} Tm{shown}")
        return operators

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


def _draw(
    document: Document, letterer: _Letterer, items: Sequence[Item], origin: Point2, scale: float
) -> None:
    """In the view's own units; `origin` is where its zero lies on the paper."""
    document.saveState()
    document.transform(mm, 0, 0, mm, origin[0] * mm, origin[1] * mm)
    document.scale(1 / scale, 1 / scale)
    plotter = _Plotter(scale)
    plotter.plot(items)
    document.addLiteral("\n".join(["1 j", *plotter.operators, *letterer.operators(plotter.labels)]))
    document.restoreState()


class _Plotter:
    """Turns items into path operators, and sets their labels aside to be drawn on top."""

    def __init__(self, scale: float) -> None:
        self.operators: list[str] = []
        self.labels: list[Label] = []
        self._scale = scale
        self._pen = ""

    def plot(self, items: Sequence[Item]) -> None:
        for item in items:
            if isinstance(item, Label):
                self.labels.append(item)
            elif isinstance(item, Line):
                self._path(item.points, item.layer, "s" if item.closed else "S", item.width)
            elif isinstance(item, Dimension):
                for stroke in item.strokes(self._scale):
                    self._path(stroke, Layer.DIMENSION, "S")
                self.labels.append(item.label)
            elif isinstance(item, Insert):
                self._place(_block(item.block, self._scale), item.at)
            elif isinstance(item, Circle):
                self._pick(item.layer, 0.0)
                self._place(_circle(item.radius, item.filled), item.at)
            elif isinstance(item, Fill):
                self._path(item.points, item.layer, "f")

    def _pick(self, layer: Layer, width: float) -> None:
        pen = _pen(layer, width, self._scale)
        if pen != self._pen:
            self._pen = pen
            self.operators.append(pen)

    def _path(self, points: Sequence[Point2], layer: Layer, end: str, width: float = 0.0) -> None:
        self._pick(layer, width)
        self.operators.append(_polyline(len(points), end) % tuple(chain(*points)))

    def _place(self, operators: str, at: Point2) -> None:
        self.operators.append(f"q 1 0 0 1 {at[0]:.2f} {at[1]:.2f} cm {operators} Q")


@cache
def _ink(layer: Layer) -> str:
    return " ".join(map(str, layer.value.ink))


@lru_cache(maxsize=1024)
def _pen(layer: Layer, width: float, scale: float) -> str:
    pen, ink = layer.value, _ink(layer)
    dashes = " ".join(f"{length * scale:.1f}" for length in LINETYPES.get(pen.linetype, ()))
    return f"{ink} RG {ink} rg {width or pen.weight * scale:.2f} w [{dashes}] 0 d"


@lru_cache(maxsize=1024)
def _polyline(points: int, end: str) -> str:
    """A template for the coordinates of so many points."""
    return "%.1f %.1f m " + "%.1f %.1f l " * (points - 1) + end


@lru_cache(maxsize=2048)
def _block(block: Block, scale: float) -> str:
    plotter = _Plotter(scale)
    plotter.plot(block.items)
    return " ".join(plotter.operators)


@lru_cache(maxsize=256)
def _circle(radius: float, filled: bool) -> str:
    """About the origin."""
    parts = [f"{radius:.1f} 0 m"]
    for c, s in ((radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)):
        controls = (c - _KAPPA * s, s + _KAPPA * c), (_KAPPA * c - s, _KAPPA * s + c), (-s, c)
        parts.append(" ".join(f"{x:.1f} {y:.1f}" for x, y in controls) + " c")
    return " ".join([*parts, "f" if filled else "s"])
