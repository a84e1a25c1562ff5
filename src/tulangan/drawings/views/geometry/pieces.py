"""Sets of bars turned into a view's axes, ready to be projected or cut."""

import math
from bisect import bisect, bisect_left
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import sub
from typing import NamedTuple

import numpy as np

from tulangan.detailing.model.bars import BarRole, BarShape
from tulangan.detailing.model.geometry import Array, Point2
from tulangan.drawings.views.geometry.axes import Plane

TRANSVERSE: tuple[BarRole, ...] = ("hoop", "crosstie", "spiral")

_FLIP = np.array([1.0, -1.0, 1.0])

_STRAIGHT = 0.5  # mm that a point may lie off a line and still be dropped


class BarKind(NamedTuple):
    """What the bars of a set are, wherever they lie."""

    mark: str
    role: BarRole
    shape: BarShape
    spacing: float | None


class Pose:
    """A shape turned by `turn` into a view's axes: its rounded `line` and its sharp `corners`."""

    def __init__(self, line: Array, corners: Array, turn: float = 0.0) -> None:
        self.line, self.corners, self.turn = line, corners, turn
        self.points: list[list[float]] = line.tolist()
        self.low: list[float] = line.min(axis=0).tolist()
        self.high: list[float] = line.max(axis=0).tolist()
        self._outlines: dict[Plane, tuple[Point2, ...]] = {}

    def outline(self, plane: Plane) -> tuple[Point2, ...]:
        if plane not in self._outlines:
            self._outlines[plane] = simplified(self.line[:, plane])
        return self._outlines[plane]

    @cached_property
    def mirrored(self) -> "Pose":
        return Pose(self.line * _FLIP, self.corners * _FLIP)


class Piece:
    """A set of bars in a view's axes: one pose, moved by each row of `shifts`.

    `owner` differs between the members of one view. Views that hold the same bars in the same
    place get the same object, so what is worked out from a piece can be cached by it.
    """

    def __init__(self, kind: BarKind, owner: int, pose: Pose, shifts: Array) -> None:
        self.kind, self.owner, self.pose, self.shifts = kind, owner, pose, shifts
        self.mark, self.role, self.shape, self.spacing = kind
        self.diameter, self.count = self.shape.diameter, len(shifts)
        self.transverse = self.role in TRANSVERSE
        self._sorted_shifts: list[list[float]] = [*map(sorted, shifts.T.tolist())]
        (xs, ys, zs), (x0, y0, z0), (x1, y1, z1) = self._sorted_shifts, pose.low, pose.high
        self._low = xs[0] + x0, ys[0] + y0, zs[0] + z0
        self._high = xs[-1] + x1, ys[-1] + y1, zs[-1] + z1

    @property
    def upright(self) -> bool:
        """Whether each bar reaches further up than sideways."""
        x, y, z = map(sub, self.pose.high, self.pose.low)
        return bool(z > max(x, y))

    def corners(self, bar: int = 0) -> list[list[float]]:
        corners: list[list[float]] = (self.pose.corners + self.shifts[bar]).tolist()
        return corners

    def only(self, chosen: Sequence[int]) -> "Piece":
        return Piece(self.kind, self.owner, self.pose, self.shifts[list(chosen)])

    @cached_property
    def mirrored(self) -> "Piece":
        """As seen looking along the first axis, with the second pointing right."""
        return Piece(self.kind, self.owner, self.pose.mirrored, self.shifts * _FLIP)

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
        shifts, pose = self._sorted_shifts[axis], self.pose
        return bisect_left(shifts, at - pose.low[axis]) - bisect(shifts, at - pose.high[axis])

    def crossings(self, axis: int, at: float) -> list[list[float]]:
        """The points where the bars pass through a plane."""
        return _crossings(self, axis, at) if self.overlaps(axis, at, at) else []


@lru_cache(maxsize=8192)
def _crossings(piece: Piece, axis: int, at: float) -> list[list[float]]:
    found = []
    for shift in piece.shifts.tolist():
        own = at - shift[axis]
        for a, b in pairwise(piece.pose.points):
            if (a[axis] <= own) != (b[axis] <= own):
                share = (own - a[axis]) / (b[axis] - a[axis])
                found.append([shift[i] + a[i] + share * (b[i] - a[i]) for i in range(3)])
    return found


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
