"""The signs of a structural drawing."""

import math
from collections.abc import Sequence
from functools import lru_cache

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import NORMAL, SMALL, text_width, wrapped
from tulangan.drawings.sheet.primitives import Block, Fill, Line
from tulangan.drawings.sheet.signs import LEFT, RIGHT, Sign, Style

# In mm on paper.
_BUBBLE = 7.2
_TAG_HEIGHT = 3.8
_LONGEST_GRID_NAME = 25.0
_HALF_CIRCLE = [(math.sin(t * math.pi / 6), -math.cos(t * math.pi / 6)) for t in range(7)]


def _capsule(canvas: Canvas, at: Point2, size: Point2, angle: float, layer: Layer) -> None:
    """A circle, drawn out where its text is long."""
    radius, half = size[1] * canvas.scale / 2, (size[0] - size[1]) * canvas.scale / 2
    if half <= 0:
        canvas.circle(at, radius, layer)
        return
    canvas.insert(_oval(radius, half, angle, layer), at)


@lru_cache(maxsize=512)
def _oval(radius: float, half: float, angle: float, layer: Layer) -> Block:
    end = [(half + radius * x, radius * y) for x, y in _HALF_CIRCLE]
    points = [turned(p, math.radians(angle)) for p in (*end, *((-x, -y) for x, y in end))]
    return Block.of("BUBBLE", Line(tuple(points), layer, closed=True))


def grid_bubble(canvas: Canvas, name: str, end: Point2, outward: Point2) -> None:
    """At the end of a grid line, or further out where its neighbour is in the way."""
    sign, size = _bubble(name, canvas.scale)
    dx, dy = (way * length * canvas.scale * 1.02 for way, length in zip(outward, size, strict=True))
    spots = [(end[0] + (i + 0.5) * dx, end[1] + (i + 0.5) * dy) for i in range(6)]
    at = canvas.place(sign, spots)
    if at in spots[1:]:
        rim = [a - o * s * canvas.scale / 2 for a, o, s in zip(at, outward, size, strict=True)]
        canvas.line((end, (rim[0], rim[1])), Layer.GRID)


@lru_cache(maxsize=1024)
def _bubble(name: str, scale: float) -> tuple[Sign, Point2]:
    """With its size on paper."""
    name, canvas = wrapped(name, _LONGEST_GRID_NAME, NORMAL, True, most=1)[0], Canvas(scale)
    size = max(_BUBBLE, text_width(name, NORMAL, True) + 2.0), _BUBBLE
    _capsule(canvas, (0.0, 0.0), size, 0.0, Layer.TEXT)
    canvas.write(name, (0.0, 0.0), Style(NORMAL, bold=True))
    return canvas.as_sign(size), size


@lru_cache(maxsize=8192)
def tag_width(mark: str, text: str) -> float:
    """On paper."""
    return _mark_width(mark) + text_width(text, SMALL) + 1.4


def _mark_width(mark: str) -> float:
    return max(_TAG_HEIGHT, text_width(mark, SMALL) + 1.4)


def bar_tag(
    canvas: Canvas,
    mark: str,
    text: str,
    spots: Sequence[Point2],
    angle: float = 0.0,
    to: Point2 | None = None,
    home: Point2 | None = None,
) -> None:
    """The schedule's mark in a ring, then the text; the spots are for the middle of both."""
    canvas.place(tag_sign(mark, text, angle, canvas.scale), spots, to, home)


@lru_cache(maxsize=8192)
def tag_sign(mark: str, text: str, angle: float, scale: float) -> Sign:
    canvas, ring, width = Canvas(scale), _mark_width(mark), tag_width(mark, text)
    dx, dy = turned((scale, 0.0), math.radians(angle))
    centre, start = (ring - width) / 2, ring - width / 2 + 0.8
    _capsule(canvas, (centre * dx, centre * dy), (ring, _TAG_HEIGHT), angle, Layer.LEADER)
    canvas.write(mark, (centre * dx, centre * dy), Style(angle=angle))
    canvas.write(text, (start * dx, start * dy), Style(align="left", angle=angle))
    return canvas.as_sign((width, _TAG_HEIGHT), angle)


def level_mark(canvas: Canvas, text: str, at: Point2, to_left: bool = False) -> None:
    """A triangle that stands on the level, with the text beside it."""
    k = canvas.scale
    points = (0.0, 0.0), (1.3 * k, 2.0 * k), (-1.3 * k, 2.0 * k)
    canvas.insert(Block.of("LEVEL", Fill(points, Layer.TEXT)), at)
    rise = (0.3 + 1.7 * len(text.split("\n"))) * k
    spot = at[0] + (-2.2 if to_left else 2.2) * k, at[1] + rise
    canvas.label(text, [spot], RIGHT if to_left else LEFT)


def section_mark(canvas: Canvas, letter: str, at: Point2, outward: Point2, looking: Point2) -> None:
    """A stroke from `at` outward, a flag that points the way one looks, and the letter."""
    k, (dx, dy) = canvas.scale, outward
    canvas.insert(_section_flag(outward, looking, k), at)
    spots = [
        (at[0] + far * k * dx, at[1] + far * k * dy) for far in (4.0 if dx > 0 else 5.0, 6.5, 8.5)
    ]
    canvas.label(letter, spots, Style(NORMAL, "left" if dx > 0 else "centre", bold=True))


@lru_cache(maxsize=256)
def _section_flag(outward: Point2, looking: Point2, k: float) -> Block:
    (dx, dy), (ax, ay) = outward, looking
    stem = (0.0, 0.0), (3 * k * dx, 3 * k * dy)
    flag = stem[1], (k * dx, k * dy), (2 * k * dx + 1.6 * k * ax, 2 * k * dy + 1.6 * k * ay)
    return Block.of("CUT", Line(stem, Layer.TITLE), Fill(flag, Layer.TITLE))


def break_line(canvas: Canvas, start: Point2, end: Point2) -> None:
    """Where a member goes on beyond the view."""
    length, k = math.dist(start, end), canvas.scale
    z = min(0.8 * k, length / 5)
    middle = length / 2
    path = (
        (-k, 0.0),
        (middle - z, 0.0),
        (middle - z / 2, z),
        (middle + z / 2, -z),
        (middle + z, 0.0),
    )
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    points = (turned(point, angle) for point in (*path, (length + k, 0.0)))
    canvas.line(((start[0] + x, start[1] + y) for x, y in points), Layer.LEADER)
