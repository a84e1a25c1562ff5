"""The primitives as DXF records.

ezdxf makes the document around them. Its entity objects cost about 0.1 ms each and a dimension ten
times that, and a tall building has some 300,000, so the few kinds used here are written as text.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.drawings.sheet.layers import LINETYPES, Layer
from tulangan.drawings.sheet.lettering import WIDTH_FACTOR, text_width
from tulangan.drawings.sheet.primitives import (
    SHARE_BEFORE,
    Align,
    Block,
    Box,
    Circle,
    Dimension,
    Fill,
    Insert,
    Item,
    Label,
    Line,
    dimension_line,
)

TEXT_STYLES = {False: "TULANGAN", True: "TULANGAN-BOLD"}
VIEWPORT_LAYER = "S-SHEET-VIEWPORT"
# Our handles begin far above those that ezdxf gives out.
_FIRST_HANDLE = 0x100000
_HALIGN = {"left": 0, "centre": 1, "right": 2}
_ENTITY = {layer: f"\n100\nAcDbEntity\n8\n{layer.value.name}\n" for layer in Layer}
_ON_LAYER_0 = "\n100\nAcDbEntity\n8\n0\n"
_DASHED = {layer for layer in Layer if layer.value.linetype in LINETYPES}
_OWN_BLOCK_AND_TEXT_PLACE = 32 | 128
# A viewport's flag, and its tags that never vary: snap, grid and camera, then its coordinates.
_ZOOM_LOCKED = 16384
_LOOKING_DOWN = (
    "13\n0\n23\n0\n14\n10\n24\n10\n15\n10\n25\n10\n16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n"
    "42\n50\n43\n0\n44\n0\n"
)
_WORLD_AXES = (
    "1\n\n281\n0\n71\n0\n74\n0\n110\n0\n120\n0\n130\n0\n111\n1\n121\n0\n131\n0\n"
    "112\n0\n122\n1\n132\n0\n79\n0\n146\n0\n282\n0\n"
)
_CODES = re.compile(r"%(?=[%<])|\\(?=[UuMm]\+)|\^")


@lru_cache
def dimension_style(scale: float) -> str:
    return f"TULANGAN-{scale:.0f}"


class _Spelt(dict[float, str]):
    """Numbers as text, after adding `shift`. Most recur, and a look-up is quicker."""

    def __init__(self, shift: float = 0.0) -> None:
        self._shift = shift

    def __missing__(self, value: float) -> str:
        text = self[value] = f"{value + self._shift:.2f}".removesuffix(".00")
        return text


class Library:
    """The blocks of one file: their entries in the table `table`, and their definitions."""

    def __init__(self, table: str) -> None:
        self.handles = map("{:X}".format, count(_FIRST_HANDLE))
        self.numbers = _Spelt()
        self.entries: list[str] = []
        self.definitions: list[str] = []
        self._table = table
        self._names: dict[tuple[Block, float], str] = {}
        self._counts: defaultdict[str, int] = defaultdict(int)

    def name_of(self, block: Block, scale: float) -> str:
        name = self._names.get((block, scale))
        if name is None:
            owner = next(self.handles)
            records = Records(self, owner, scale).of(block.items)
            name = self._names[block, scale] = self.define(f"{block.name}-", owner, records)
        return name

    def define(self, stem: str, owner: str, records: str) -> str:
        """Returns its name: the stem and a number. A stem with a star makes it anonymous."""
        self._counts[stem] += 1
        name = f"{stem}{self._counts[stem]}"
        self.entries.append(
            f"0\nBLOCK_RECORD\n5\n{owner}\n330\n{self._table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n70\n0\n280\n1\n281\n0\n"
        )
        common = f"330\n{owner}\n100\nAcDbEntity\n8\n0\n"
        self.definitions.append(
            f"0\nBLOCK\n5\n{next(self.handles)}\n{common}100\nAcDbBlockBegin\n2\n{name}\n"
            f"70\n{'1' if stem[0] == '*' else '0'}\n10\n0\n20\n0\n30\n0\n3\n{name}\n1\n\n{records}"
            f"0\nENDBLK\n5\n{next(self.handles)}\n{common}100\nAcDbBlockEnd\n"
        )
        return name


class Records:
    """Writes the items of one view or block, moved by `shift`. `owner` is their block record."""

    def __init__(
        self, library: Library, owner: str, scale: float, shift: Point2 | None = None
    ) -> None:
        self._library, self._owner, self._scale = library, owner, scale
        self._handles, self._numbers = library.handles, library.numbers
        self._x, self._y = map(_Spelt, shift) if shift else (library.numbers, library.numbers)

    def of(self, items: Sequence[Item]) -> str:
        return "".join([_WRITERS[type(item)](self, item, self._owner) for item in items])

    def on_paper(self, items: Sequence[Item]) -> str:
        """With the flag that the entities of a layout carry."""
        return self.of(items).replace("\n100\nAcDbEntity\n", "\n100\nAcDbEntity\n67\n1\n")

    def viewport(self, number: int, window: Box, shows: Box) -> str:
        """A `window` on the paper that `shows` a box of model space, locked at that scale."""
        (x0, y0, x1, y1), (left, bottom, right, top) = window, shows
        return (
            f"0\nVIEWPORT\n5\n{next(self._handles)}\n330\n{self._owner}\n100\nAcDbEntity\n67\n1\n"
            f"8\n{VIEWPORT_LAYER}\n100\nAcDbViewport\n10\n{(x0 + x1) / 2}\n20\n{(y0 + y1) / 2}\n"
            f"30\n0\n40\n{x1 - x0}\n41\n{y1 - y0}\n68\n{number}\n69\n{number}\n"
            f"12\n{(left + right) / 2}\n22\n{(bottom + top) / 2}\n{_LOOKING_DOWN}"
            f"45\n{top - bottom}\n50\n0\n51\n0\n72\n100\n90\n{_ZOOM_LOCKED}\n{_WORLD_AXES}"
        )

    def _line(self, line: Line, owner: str) -> str:
        (points, layer, closed, width), xs, ys = line, self._x, self._y
        dashes = f"48\n{self._numbers[self._scale]}\n" if layer in _DASHED else ""
        if len(points) == 2 and not width:
            (ax, ay), (bx, by) = points
            return (
                f"0\nLINE\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[layer]}{dashes}"
                f"100\nAcDbLine\n10\n{xs[ax]}\n20\n{ys[ay]}\n30\n0\n11\n{xs[bx]}\n21\n{ys[by]}\n31\n0\n"
            )
        thickness = f"43\n{self._numbers[width]}\n" if width else ""
        vertices = "".join([f"10\n{xs[x]}\n20\n{ys[y]}\n" for x, y in points])
        return (
            f"0\nLWPOLYLINE\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[layer]}{dashes}"
            f"100\nAcDbPolyline\n90\n{len(points)}\n70\n{'1' if closed else '0'}\n"
            f"{thickness}{vertices}"
        )

    def _label(self, label: Label, owner: str) -> str:
        (text, (x, y), height, layer, align, angle, bold), xs, ys = label, self._x, self._y
        dx, dy, tags = _text_tags(text, height, align, angle, bold)
        anchor = "" if align == "left" else f"11\n{xs[x]}\n21\n{ys[y]}\n31\n0\n"
        return (
            f"0\nTEXT\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[layer]}100\nAcDbText\n"
            f"10\n{xs[x - dx]}\n20\n{ys[y - dy]}\n30\n0\n{tags}{anchor}100\nAcDbText\n"
        )

    def _insert(self, insert: Insert, owner: str) -> str:
        """A block of several layers stands on layer 0, so that freezing one hides only that."""
        block, (x, y) = insert
        name, layer = self._library.name_of(block, self._scale), block.layer
        return (
            f"0\nINSERT\n5\n{next(self._handles)}\n330\n{owner}"
            f"{_ENTITY[layer] if layer else _ON_LAYER_0}100\nAcDbBlockReference\n2\n{name}\n"
            f"10\n{self._x[x]}\n20\n{self._y[y]}\n30\n0\n"
        )

    def _circle(self, circle: Circle, owner: str) -> str:
        """A filled one takes two records, so away from the origin it is a block."""
        at, radius, layer, filled = circle
        if filled and any(at):
            return self._insert(Insert(_dot(radius, layer), at), owner)
        fill = Fill(((-radius, 0.0), (radius, 0.0)), layer)
        return (
            f"{self._hatch(fill, owner, bulge=1) if filled else ''}"
            f"0\nCIRCLE\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[layer]}100\nAcDbCircle\n"
            f"10\n{self._x[at[0]]}\n20\n{self._y[at[1]]}\n30\n0\n40\n{self._numbers[radius]}\n"
        )

    def _hatch(self, fill: Fill, owner: str, bulge: int = 0) -> str:
        """With a `bulge` of 1 every side is a half circle."""
        arc = "42\n1\n" * bulge
        outline = "".join(f"10\n{self._x[x]}\n20\n{self._y[y]}\n{arc}" for x, y in fill.points)
        return (
            f"0\nHATCH\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[fill.layer]}"
            "100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\nSOLID\n70\n1\n71\n0\n"
            f"91\n1\n92\n3\n72\n{bulge}\n73\n1\n93\n{len(fill.points)}\n{outline}"
            "97\n0\n75\n0\n76\n1\n98\n0\n"
        )

    def _dimension(self, item: Dimension, owner: str) -> str:
        """With its picture in a block of its own, and its text fixed where the placer put it."""
        ((ax, ay), (bx, by), line, vertical, label), xs, ys = item, self._x, self._y
        record = next(self._handles)
        picture = self._line(dimension_line(item, self._scale), record) + self._label(label, record)
        block = self._library.define("*D", record, picture)
        (x, y), half = label.at, label.height / 2
        if vertical:
            places, length = (
                f"10\n{xs[line]}\n20\n{ys[by]}\n30\n0\n11\n{xs[x - half]}\n21\n{ys[y]}",
                by - ay,
            )
        else:
            places, length = (
                f"10\n{xs[bx]}\n20\n{ys[line]}\n30\n0\n11\n{xs[x]}\n21\n{ys[y + half]}",
                bx - ax,
            )
        return (
            f"0\nDIMENSION\n5\n{next(self._handles)}\n330\n{owner}{_ENTITY[label.layer]}"
            f"100\nAcDbDimension\n280\n0\n2\n{block}\n3\n{dimension_style(self._scale)}\n{places}\n"
            f"31\n0\n70\n{_OWN_BLOCK_AND_TEXT_PLACE}\n71\n5\n42\n{self._numbers[length]}\n1\n<>\n"
            f"100\nAcDbAlignedDimension\n13\n{xs[ax]}\n23\n{ys[ay]}\n33\n0\n14\n{xs[bx]}\n24\n{ys[by]}\n"
            f"34\n0\n50\n{'90' if vertical else '0'}\n100\nAcDbRotatedDimension\n"
        )


_WRITERS: dict[type, Callable[[Records, Any, str], str]] = {
    Label: Records._label,
    Line: Records._line,
    Dimension: Records._dimension,
    Insert: Records._insert,
    Circle: Records._circle,
    Fill: Records._hatch,
}


@lru_cache(maxsize=16384)
def _text_tags(
    text: str, height: float, align: Align, angle: float, bold: bool
) -> tuple[float, float, str]:
    """How far the anchor lies from the start of the baseline, and the tags for text and looks."""
    dx, dy = turned(
        (text_width(text, height, bold) * SHARE_BEFORE[align], 0.0), math.radians(angle)
    )
    turn = f"50\n{angle:g}\n" if angle else ""
    side = f"72\n{_HALIGN[align]}\n" if _HALIGN[align] else ""
    looks = f"{turn}7\n{TEXT_STYLES[bold]}\n41\n{WIDTH_FACTOR}\n{side}"
    return dx, dy, f"40\n{height:g}\n1\n{_literal(text)}\n{looks}"


def _literal(text: str) -> str:
    """CAD reads %%, %<, \\U+ and ^ as codes. An invisible joiner after the sign disarms them.

    Stroke fonts have no en dash.
    """
    text = text.replace("–", "-")
    return _CODES.sub(lambda found: "^ " if found[0] == "^" else found[0] + "\u200d", text)


@lru_cache(maxsize=256)
def _dot(radius: float, layer: Layer) -> Block:
    return Block.of(f"DOT-{2 * radius:.0f}", Circle((0.0, 0.0), radius, layer, True))
