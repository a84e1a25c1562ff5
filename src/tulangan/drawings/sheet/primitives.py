"""What both back ends draw. Lengths are full-size millimetres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.drawings.sheet.layers import Layer

Align = Literal["left", "centre", "right"]
Box = tuple[float, float, float, float]

# Of a text's width, before its anchor.
SHARE_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}
# Of a dimension, in mm on paper.
TICK = 0.7
OVERSHOOT = 1.0


class Line(NamedTuple):
    """A `width` above zero is a true thickness, and takes the place of the layer's weight."""

    points: tuple[Point2, ...]
    layer: Layer
    closed: bool = False
    width: float = 0.0


class Fill(NamedTuple):
    points: tuple[Point2, ...]
    layer: Layer


class Circle(NamedTuple):
    at: Point2
    radius: float
    layer: Layer
    filled: bool = False

    @property
    def points(self) -> tuple[Point2, Point2]:
        """Two corners of its box."""
        (x, y), r = self.at, self.radius
        return (x - r, y - r), (x + r, y + r)


class Label(NamedTuple):
    """One line of text. `at` is on its baseline, `height` that of a capital, `angle` in degrees."""

    text: str
    at: Point2
    height: float
    layer: Layer
    align: Align = "left"
    angle: float = 0.0
    bold: bool = False


class Dimension(NamedTuple):
    """From `start` to `end`, along X or Y. `line` is the other coordinate of its line."""

    start: Point2
    end: Point2
    line: float
    vertical: bool
    label: Label

    @property
    def feet(self) -> tuple[Point2, Point2]:
        """Where the extension lines meet the dimension line."""
        if self.vertical:
            return (self.line, self.start[1]), (self.line, self.end[1])
        return (self.start[0], self.line), (self.end[0], self.line)


@lru_cache(maxsize=16384)
def dimension_line(dimension: Dimension, scale: float) -> Line:
    """With its ticks and extension lines, as one stroke that doubles back on itself."""
    feet, ends = dimension.feet, []
    for origin, (x, y) in zip((dimension.start, dimension.end), feet, strict=True):
        past = math.copysign(OVERSHOOT * scale, x - origin[0] + y - origin[1])
        ends.append((origin, (x + past, y) if dimension.vertical else (x, y + past), (x, y)))
    points = *ends[0], *ticked(*feet, scale), *reversed(ends[1])
    return Line(points, dimension.label.layer)


def ticked(start: Point2, end: Point2, scale: float) -> tuple[Point2, ...]:
    """A line with a slanting tick at each end, as one stroke."""
    (ax, ay), (bx, by), t = start, end, TICK * scale
    return (ax - t, ay - t), (ax + t, ay + t), start, end, (bx - t, by - t), (bx + t, by + t)


@dataclass(frozen=True, eq=False)
class Block:
    """Items that repeat, all within `box`. A file stores it once; `name` is only a hint."""

    name: str
    items: "tuple[Item, ...]"
    box: Box

    @staticmethod
    @lru_cache(maxsize=8192)
    def of(name: str, *shapes: Line | Fill | Circle) -> "Block":
        """The same object for the same shapes."""
        return Block(name, shapes, bounds([point for shape in shapes for point in shape.points]))

    @property
    def size(self) -> Point2:
        x0, y0, x1, y1 = self.box
        return x1 - x0, y1 - y0

    @cached_property
    def layer(self) -> Layer | None:
        """That of all its items, if they have one."""
        layers = {getattr(item, "layer", None) for item in self.items}
        return layers.pop() if len(layers) == 1 else None


class Insert(NamedTuple):
    block: Block
    at: Point2


Item = Line | Fill | Circle | Label | Dimension | Insert


def moved(item: Item, dx: float, dy: float) -> Item:
    if isinstance(item, Label):
        text, (x, y), height, layer, align, angle, bold = item
        return Label(text, (x + dx, y + dy), height, layer, align, angle, bold)
    if isinstance(item, Line):
        return Line(tuple([(x + dx, y + dy) for x, y in item.points]), *item[1:])
    if isinstance(item, Circle):
        return Circle((item.at[0] + dx, item.at[1] + dy), *item[1:])
    if isinstance(item, Insert):
        return Insert(item.block, (item.at[0] + dx, item.at[1] + dy))
    if isinstance(item, Fill):
        return Fill(tuple((x + dx, y + dy) for x, y in item.points), item.layer)
    (x0, y0), (x1, y1), line, vertical, (text, (x, y), *_) = item
    label = Label(text, (x + dx, y + dy), *item.label[2:])
    line += dx if vertical else dy
    return Dimension((x0 + dx, y0 + dy), (x1 + dx, y1 + dy), line, vertical, label)


def corners(box: Box) -> tuple[Point2, ...]:
    x0, y0, x1, y1 = box
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def strip(start: Point2, end: Point2, width: float) -> tuple[Point2, ...]:
    """The rectangle about a centre line, anticlockwise from the right of its start."""
    (ax, ay), (bx, by) = start, end
    dx, dy = turned((0.0, width / 2), math.atan2(by - ay, bx - ax))
    return (ax - dx, ay - dy), (bx - dx, by - dy), (bx + dx, by + dy), (ax + dx, ay + dy)


def bounds(points: Sequence[Point2]) -> Box:
    x0, y0 = x1, y1 = points[0]
    for x, y in points:  # several times as quick as min and max on the few points of a line
        if x < x0:
            x0 = x
        elif x > x1:
            x1 = x
        if y < y0:
            y0 = y
        elif y > y1:
            y1 = y
    return x0, y0, x1, y1
