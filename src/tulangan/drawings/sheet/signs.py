"""Texts and symbols laid out once about the origin, to be set down wherever there is room."""

import math
from functools import lru_cache
from typing import NamedTuple

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import ASCENT, DESCENT, PITCH, SMALL, one_line, text_width
from tulangan.drawings.sheet.occupancy import Patch, patch_of
from tulangan.drawings.sheet.primitives import SHARE_BEFORE, Align, Item, Label, corners, moved

WORD_GAP = 0.4  # mm on paper, kept free before and after a text


class Style(NamedTuple):
    """`size` is in mm on paper and `angle` in degrees."""

    size: float = SMALL
    align: Align = "centre"
    angle: float = 0.0
    bold: bool = False
    layer: Layer = Layer.TEXT


PLAIN = Style()
LEFT = Style(align="left")
RIGHT = Style(align="right")
UPRIGHT = Style(angle=90.0)


class Sign:
    """What is drawn, and the `room` that it needs."""

    __slots__ = "items", "room"

    def __init__(self, items: tuple[Item, ...], room: Patch) -> None:
        self.items, self.room = items, room


@lru_cache(maxsize=65536)
def items_at(sign: Sign, point: Point2) -> list[Item]:
    return [moved(item, *point) for item in sign.items]


@lru_cache(maxsize=16384)
def text_sign(text: str, style: Style, scale: float) -> Sign:
    """With the origin at its mid-height. A newline starts another line."""
    size, align, angle, bold, layer = style
    lines, height, turn = map(one_line, text.split("\n")), size * scale, math.radians(angle)
    first = (text.count("\n") * PITCH - 1) * height / 2
    labels, width = [], 0.0
    for i, line in enumerate(lines):
        baseline = first - i * PITCH * height
        width = max(width, text_width(line, height, bold))
        if line:
            at = turned((0.0, baseline), turn) if turn else (0.0, baseline)
            labels.append(Label(line, at, height, layer, align, angle, bold))
    left, gap = -width * SHARE_BEFORE[align], WORD_GAP * scale
    box = left - gap, baseline - DESCENT * height, left + width + gap, first + ASCENT * height
    if not turn:
        return Sign(tuple(labels), Patch(box, scale))
    return Sign(tuple(labels), patch_of(tuple(turned(p, turn) for p in corners(box)), scale))


@lru_cache(maxsize=4096)
def room_of(size: Point2, angle: float, scale: float) -> Patch:
    """A rectangle of that size on paper about the origin, turned by `angle` degrees."""
    x, y, turn = size[0] * scale / 2, size[1] * scale / 2, math.radians(angle)
    return patch_of(tuple(turned(point, turn) for point in corners((-x, -y, x, y))), scale)
