"""Lines, intervals and polygons in plan."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.model.geometry import Array, Point2

Interval = tuple[float, float]

SAMPLE_STEP = 200.0
_MOST_SAMPLES = 20_000


@dataclass(frozen=True, slots=True)
class Axis:
    """A straight line in plan. Points on it are given as (along, left)."""

    origin: Point2
    angle: float
    cos: float
    sin: float

    @staticmethod
    def through(start: Sequence[float], end: Sequence[float]) -> "Axis":
        """Points along +X or +Y, whichever way the member was drawn."""
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        if not -math.pi / 4 + 1e-9 < angle <= 3 * math.pi / 4 + 1e-9:
            angle -= math.copysign(math.pi, angle)
            start = end
        return Axis.at((start[0], start[1]), angle)

    @staticmethod
    def towards(start: Point2, end: Sequence[float]) -> "Axis":
        """From `start`, pointing at `end`."""
        return Axis.at(start, math.atan2(end[1] - start[1], end[0] - start[0]))

    @staticmethod
    def at(origin: Point2, angle: float) -> "Axis":
        return Axis(origin, angle, round(math.cos(angle), 15), round(math.sin(angle), 15))

    def local(self, point: Sequence[float]) -> Point2:
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return x * self.cos + y * self.sin, y * self.cos - x * self.sin

    def point(self, along: float, left: float = 0.0) -> Point2:
        return (
            self.origin[0] + along * self.cos - left * self.sin,
            self.origin[1] + along * self.sin + left * self.cos,
        )

    def corners(self, start: float, end: float, left: float, width: float) -> tuple[Point2, ...]:
        low, high = left - width / 2, left + width / 2
        point = self.point
        return point(start, low), point(end, low), point(end, high), point(start, high)

    def sine_to(self, other: "Axis") -> float:
        return self.cos * other.sin - self.sin * other.cos

    def crossing(self, left: float, other: "Axis", other_left: float) -> Point2:
        """Where two parallels of the axes meet. The axes must not be parallel."""
        away = other.local(self.point(0.0, left))[1] - other_left
        return self.point(away / self.sine_to(other), left)

    @lru_cache(maxsize=16384)  # noqa: B019 - axes are values, and repeat from floor to floor
    def chord(self, outline: tuple[Point2, ...], left: float, width: float) -> Interval | None:
        """How far a strip runs through an outline: on its centre line, if that meets it."""
        points = [self.local(p) for p in outline]
        low, high = min(p[1] for p in points), max(p[1] for p in points)
        if low > left + width / 2 or high < left - width / 2:
            return None
        if not low < left < high:
            inset = min(width / 4, (high - low) / 2)
            left = min(max(left, low + inset), high - inset)
        cuts = [
            s0 + (s1 - s0) * (left - l0) / (l1 - l0)
            for (s0, l0), (s1, l1) in zip(points, points[1:] + points[:1], strict=True)
            if (l0 <= left) != (l1 <= left)
        ]
        return (min(cuts), max(cuts)) if cuts else None


def overlap(one: Interval, other: Interval) -> float:
    """The common length; negative by the gap where there is none."""
    (a, b), (c, d) = one, other
    return (b if b < d else d) - (a if a > c else c)


def clamp(value: float, low: float, high: float) -> float:
    value = low if value < low else value
    return high if value > high else value


def merged(intervals: Iterable[Interval], gap: float = 0.0) -> list[Interval]:
    """In rising order, with those that overlap or lie within `gap` joined."""
    found: list[Interval] = []
    for low, high in sorted(intervals):
        if found and low - found[-1][1] <= gap:
            found[-1] = found[-1][0], max(found[-1][1], high)
        else:
            found.append((low, high))
    return found


def without(whole: Interval, holes: Iterable[Interval]) -> list[Interval]:
    """The parts of `whole` that no hole covers."""
    left, start = [], whole[0]
    for low, high in merged(holes):
        if min(low, whole[1]) > start:
            left.append((start, min(low, whole[1])))
        start = max(start, high)
    return [*left, (start, whole[1])] if start < whole[1] else left


def polygons_of(shape: shapely.Geometry) -> list[Polygon]:
    """Those that an operation left, without its points and lines."""
    parts = [shape] if isinstance(shape, Polygon) else shapely.get_parts(shapely.get_parts(shape))
    return [p for p in parts if isinstance(p, Polygon) and p.area > 0]


def ring_of(outline: Polygon) -> list[Point2]:
    return [(x, y) for x, y in shapely.get_coordinates(outline.exterior)[:-1].tolist()]


def sample_points(outline: Polygon) -> Array:
    """Points that each stand for an equal part of the outline."""
    box = shapely.oriented_envelope(outline)
    if isinstance(box, Polygon) and not box.is_empty:
        corner, first, _, second = np.array(ring_of(box))
        step = max(SAMPLE_STEP, math.sqrt(box.area / _MOST_SAMPLES))
        counts = [max(round(math.dist(corner, end) / step), 1) for end in (first, second)]
        u, v = np.meshgrid(*((np.arange(n) + 0.5) / n for n in counts))
        points: Array = corner + np.outer(u, first - corner) + np.outer(v, second - corner)
        inside = shapely.contains_xy(outline, points[:, 0], points[:, 1])
        if outline.area > box.area / 4 and inside.any():
            return np.asarray(points[inside])
    # A thin ring or angle slips between the points of a grid, so its edge is followed.
    edge = outline.boundary
    count = min(max(round(edge.length / SAMPLE_STEP), 1), _MOST_SAMPLES)
    along = shapely.line_interpolate_point(edge, (np.arange(count) + 0.5) / count, normalized=True)
    return np.asarray(shapely.get_coordinates(along))
