"""Sets of bars turned into a view's axes, ready to be projected or cut."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from operator import add, sub

import numpy as np

from tulangan.detailing.model.bars import BarRole, BarSet
from tulangan.detailing.model.geometry import Array, Point2
from tulangan.drawings.views.geometry.axes import Plane

# A set with its index in `Bars` and its mark.
Placed = tuple[int, BarSet, str]

Extremes = tuple[list[float], list[float]]


TRANSVERSE: tuple[BarRole, ...] = ("hoop", "crosstie", "spiral")

_FLIP = np.array([1.0, -1.0, 1.0])

_STRAIGHT = 0.5  # mm that a point may lie off a line and still be dropped


class Pose:
    """A shape turned into a view's axes: its rounded `line` and its sharp `corners`."""

    def __init__(self, line: Array, corners: Array) -> None:
        self.line, self.corners = line, corners
        self.points: list[list[float]] = line.tolist()
        self.low, self.high = _extremes(self.points)
        self._outlines: dict[Plane, tuple[Point2, ...]] = {}

    def outline(self, plane: Plane) -> tuple[Point2, ...]:
        if plane not in self._outlines:
            self._outlines[plane] = simplified(self.line[:, plane])
        return self._outlines[plane]

    @cached_property
    def mirrored(self) -> "Pose":
        return Pose(self.line * _FLIP, self.corners * _FLIP)


class Piece:
    """A set of bars in a view's axes: one pose, moved by each row of `shifts`."""

    def __init__(self, placed: Placed, pose: Pose, shifts: Array, spread: Extremes | None = None):
        """`spread` holds the least and the greatest of `shifts`, where they are known."""
        self.placed, self.pose, self.shifts = placed, pose, shifts
        self.index, bars, self.mark = placed
        self.bars = bars
        self.role, self.diameter, self.count = bars.role, bars.shape.diameter, len(shifts)
        self.transverse = bars.role in TRANSVERSE
        low, high = spread or _extremes(shifts.tolist())
        self._low: list[float] = [*map(add, low, pose.low)]
        self._high: list[float] = [*map(add, high, pose.high)]

    @property
    def upright(self) -> bool:
        """Whether each bar reaches further up than sideways."""
        x, y, z = map(sub, self.pose.high, self.pose.low)
        return bool(z > max(x, y))

    def corners(self, bar: int = 0) -> Array:
        corners: Array = self.pose.corners + self.shifts[bar]
        return corners

    def only(self, chosen: Sequence[int]) -> "Piece":
        return Piece(self.placed, self.pose, self.shifts[list(chosen)])

    def mirrored(self) -> "Piece":
        """With the second axis pointing right, as one sees it who looks along the first."""
        return Piece(self.placed, self.pose.mirrored, self.shifts * _FLIP)

    def stations(self, axis: int) -> Array:
        """The middle of each bar along an axis."""
        middles: Array = self.shifts[:, axis] + (self.pose.low[axis] + self.pose.high[axis]) / 2
        return middles

    def reach(self, axis: int) -> tuple[float, float]:
        return self._low[axis], self._high[axis]

    def overlaps(self, axis: int, start: float, end: float) -> bool:
        return self._low[axis] < end and self._high[axis] > start

    def passing(self, axis: int, at: float) -> int:
        """How many of the bars run past a station."""
        if not self._low[axis] < at < self._high[axis]:
            return 0
        low, high = at - self.pose.high[axis], at - self.pose.low[axis]
        return sum([low < shift < high for shift in self.shifts[:, axis].tolist()])

    def crossings(self, axis: int, at: float) -> list[list[float]]:
        """The points where the bars pass through a plane."""
        found = []
        for shift in self.shifts.tolist() if self.overlaps(axis, at, at) else ():
            own = at - shift[axis]
            for a, b in pairwise(self.pose.points):
                if (a[axis] <= own) != (b[axis] <= own):
                    share = (own - a[axis]) / (b[axis] - a[axis])
                    found.append([shift[i] + a[i] + share * (b[i] - a[i]) for i in range(3)])
        return found


def _extremes(points: list[list[float]]) -> Extremes:
    xs, ys, zs = zip(*points, strict=True)
    return [min(xs), min(ys), min(zs)], [max(xs), max(ys), max(zs)]


def simplified(points: Array) -> tuple[Point2, ...]:
    """Without the points that add nothing; a bar seen on edge becomes one stroke."""
    kept: list[Point2] = []
    for x, y in np.round(points, 1).tolist():
        if kept and math.dist(kept[-1], (x, y)) < _STRAIGHT:
            continue
        if len(kept) > 1:
            (ax, ay), (bx, by) = kept[-2:]
            aside = abs((bx - ax) * (y - ay) - (by - ay) * (x - ax))
            onward = (bx - ax) * (x - bx) + (by - ay) * (y - by) > 0
            if onward and aside < 0.2 * _STRAIGHT * math.dist((ax, ay), (x, y)):
                kept.pop()
        kept.append((x, y))
    return tuple(kept)
