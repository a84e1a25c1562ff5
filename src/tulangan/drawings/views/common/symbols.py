"""The signs of a structural drawing."""

import math
from collections.abc import Sequence
from functools import lru_cache

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.drawings.sheet.canvas import LEFT, RIGHT, Canvas, Style
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import NORMAL, SMALL, text_width, wrapped
from tulangan.drawings.sheet.primitives import Block, Fill, Line

# In mm on paper.
BUBBLE = 3.6
TAG_HEIGHT = 3.8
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
    return Block("BUBBLE", (Line(tuple(points), layer, closed=True),))


def grid_bubble(canvas: Canvas, name: str, end: Point2, outward: Point2) -> None:
    """At the end of a grid line, or further out where its neighbour is in the way."""
    name = wrapped(name, _LONGEST_GRID_NAME, NORMAL, True, most=1)[0]
    size = max(2 * BUBBLE, text_width(name, NORMAL, True) + 2.0), 2 * BUBBLE
    dx, dy = (way * length * canvas.scale * 1.02 for way, length in zip(outward, size, strict=True))
    spots = [(end[0] + (i + 0.5) * dx, end[1] + (i + 0.5) * dy) for i in range(6)]
    at = canvas.claim(size, spots)
    if at in spots[1:]:
        rim = [a - o * s * canvas.scale / 2 for a, o, s in zip(at, outward, size, strict=True)]
        canvas.line((end, (rim[0], rim[1])), Layer.GRID)
    _capsule(canvas, at, size, 0.0, Layer.TEXT)
    canvas.write(name, at, Style(NORMAL, bold=True))


def tag_width(mark: str, text: str) -> float:
    """On paper."""
    return _mark_width(mark) + text_width(text, SMALL) + 1.4


def _mark_width(mark: str) -> float:
    return max(TAG_HEIGHT, text_width(mark, SMALL) + 1.4)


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
    ring, width = _mark_width(mark), tag_width(mark, text)
    x, y = canvas.claim((width, TAG_HEIGHT), spots, angle, to, home)
    dx, dy = turned((canvas.scale, 0.0), math.radians(angle))
    centre, start = (ring - width) / 2, ring - width / 2 + 0.8
    _capsule(canvas, (x + centre * dx, y + centre * dy), (ring, TAG_HEIGHT), angle, Layer.LEADER)
    canvas.write(mark, (x + centre * dx, y + centre * dy), Style(angle=angle))
    canvas.write(text, (x + start * dx, y + start * dy), Style(align="left", angle=angle))


def level_mark(canvas: Canvas, text: str, at: Point2, to_left: bool = False) -> None:
    """A triangle that stands on the level, with the text beside it."""
    k = canvas.scale
    points = (0.0, 0.0), (1.3 * k, 2.0 * k), (-1.3 * k, 2.0 * k)
    canvas.insert(Block("LEVEL", (Fill(points, Layer.TEXT),)), at)
    rise = (0.3 + 1.7 * len(text.split("\n"))) * k
    spot = at[0] + (-2.2 if to_left else 2.2) * k, at[1] + rise
    canvas.label(text, [spot], RIGHT if to_left else LEFT)


def section_mark(canvas: Canvas, letter: str, at: Point2, outward: Point2, looking: Point2) -> None:
    """A stroke from `at` outward, a flag that points the way one looks, and the letter."""
    k, (dx, dy) = canvas.scale, outward
    stem = (0.0, 0.0), (3 * k * dx, 3 * k * dy)
    ax, ay = looking
    flag = stem[1], (k * dx, k * dy), (2 * k * dx + 1.6 * k * ax, 2 * k * dy + 1.6 * k * ay)
    canvas.insert(Block("CUT", (Line(stem, Layer.TITLE), Fill(flag, Layer.TITLE))), at)
    spots = [
        (at[0] + far * k * dx, at[1] + far * k * dy) for far in (4.0 if dx > 0 else 5.0, 6.5, 8.5)
    ]
    canvas.label(letter, spots, Style(NORMAL, "left" if dx > 0 else "centre", bold=True))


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
