"""An index of the bars that are already placed, for those that must keep clear of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Array, Indices, Point3, turning

# The rows of the index's table, which has a column for each set. A box is held as its low corner
# and minus its high one, so that one comparison tests all six sides.
_CAGE, _ORIGIN, _PLACE, _BOX, _ROWS = 0, slice(1, 4), slice(0, 4), slice(4, 10), 10
_CHORD_SAG = 0.75  # the most that a chord lies inside its arc
_WIDEST_CHORD = math.radians(22.5)
_TO_BOTH_ENDS = np.hstack([np.eye(3), np.eye(3), np.zeros((3, 1))])  # a move, as a segment's row


@dataclass(frozen=True, slots=True)
class _Segments:
    """`rows` hold (start xyz, end xyz, radius); each reaches from `bottom` up to `top`."""

    rows: Array
    bottom: Array
    top: Array


class _Cages:
    """Numbers the sets that differ in more than their origin, and works out each one once."""

    def __init__(self) -> None:
        self.boxes: list[list[float]] = []
        self._examples: list[BarSet] = []
        self._by_identity: dict[tuple[int, int, float], tuple[int, BarSet]] = {}
        self._by_value: dict[tuple[BarShape, tuple[Point3, ...], float], int] = {}
        self._lines: dict[BarShape, Array] = {}
        self._segments: dict[tuple[int, float], _Segments] = {}

    def number(self, bars: BarSet) -> int:
        identity = id(bars.shape), id(bars.offsets), bars.angle
        known = self._by_identity.get(identity)
        if known is None:
            value = bars.shape, bars.offsets, bars.angle
            number = self._by_value.setdefault(value, len(self._examples))
            if number == len(self._examples):
                self._examples.append(bars)
                self.boxes.append(_box(bars))
            # Holding the set keeps its parts alive, so that their ids stay their own.
            known = self._by_identity[identity] = number, bars
        return known[0]

    def segments(self, number: int, angle: float, low: float, high: float) -> Array:
        """Those that reach between two heights, in axes at the set's origin turned by `angle`."""
        if (number, angle) not in self._segments:
            self._segments[number, angle] = self._cut_up(self._examples[number], angle)
        own = self._segments[number, angle]
        return own.rows.compress((own.top > low) & (own.bottom < high), axis=0)

    def _cut_up(self, bars: BarSet, angle: float) -> _Segments:
        if bars.shape not in self._lines:
            self._lines[bars.shape] = _centre_line(bars.shape)
        turn, radius = turning(bars.angle - angle), bars.shape.diameter / 2
        points = self._lines[bars.shape] @ turn + (np.array(bars.offsets) @ turn)[:, None]
        starts, ends = points[:, :-1].reshape(-1, 3), points[:, 1:].reshape(-1, 3)
        return _Segments(
            np.column_stack([starts, ends, np.full(len(ends), radius)]),
            np.minimum(starts[:, 2], ends[:, 2]) - radius,
            np.maximum(starts[:, 2], ends[:, 2]) + radius,
        )


def _centre_line(shape: BarShape) -> Array:
    """A wide arc, as of a round column's hoop, needs short chords to keep close to its steel."""
    radius = max(shape.radii, default=shape.radius)
    turn = math.sqrt(8 * _CHORD_SAG / radius) if radius else math.inf
    return shape.polyline(min(turn, _WIDEST_CHORD))


def _box(bars: BarSet) -> list[float]:
    """The low xyz and high xyz of a set's steel, from its origin."""
    turn, radius = turning(bars.angle), bars.shape.diameter / 2
    corners, offsets = np.array(bars.shape.corners) @ turn, np.array(bars.offsets) @ turn
    low, high = corners.min(0) + offsets.min(0) - radius, corners.max(0) + offsets.max(0) + radius
    return [*low.tolist(), *high.tolist()]


class Obstacles:
    """Placed bars, by the boxes of their sets. Take `within` one floor before asking often."""

    def __init__(self, sets: Iterable[BarSet] = ()) -> None:
        self._cages = _Cages()
        self._table = np.empty((_ROWS, 0))
        self._count = 0
        self.add(sets)

    def add(self, sets: Iterable[BarSet]) -> None:
        places = [(self._cages.number(s), *s.origin) for s in sets if s.offsets]
        if not places:
            return
        end = self._count + len(places)
        if end > self._table.shape[1]:
            self._table = np.hstack([self._table[:, : self._count], np.empty((_ROWS, end))])
        columns = []
        for cage, x, y, z in places:
            x0, y0, z0, x1, y1, z1 = self._cages.boxes[cage]
            columns.append((cage, x, y, z, x + x0, y + y0, z + z0, -x - x1, -y - y1, -z - z1))
        self._table[:, self._count : end] = np.array(columns).T
        self._count = end

    def near(self, low: Array, high: Array) -> Indices:
        """The sets whose boxes meet a box in the building's axes."""
        meets = self._table[_BOX, : self._count] < np.concatenate([high, -low])[:, None]
        return np.nonzero(meets.all(axis=0))[0]

    def within(self, low: Array, high: Array) -> Self:
        """A smaller index. What is added to it is not added to this one."""
        part = type(self)()
        part._cages, part._table = self._cages, self._table.take(self.near(low, high), axis=1)
        part._count = part._table.shape[1]
        return part

    def signatures(self, sets: Indices, origin: Point3) -> list[bytes]:
        """A key for each set, equal wherever an equal set lies alike from the origin."""
        places = (self._table[_PLACE].take(sets, axis=1).T - (0.0, *origin)).round(1) + 0.0
        keys: list[bytes] = np.frombuffer(places.tobytes(), f"V{4 * places.itemsize}").tolist()
        return keys

    def segments(
        self, sets: Indices, origin: Point3, angle: float, z: tuple[float, float]
    ) -> Array:
        """Rows of (start xyz, end xyz, radius), in axes at `origin` turned by `angle` about Z.

        Only the segments that reach between the two heights `z` above the origin are given.
        """
        return self.owned_segments(sets, origin, angle, z)[0]

    def owned_segments(
        self, sets: Indices, origin: Point3, angle: float, z: tuple[float, float]
    ) -> tuple[Array, Indices]:
        """The `segments`, set by set, and for each the place of its set in `sets`."""
        cages = self._table[_CAGE, sets].astype(int).tolist()
        moves = self._table[_ORIGIN, sets].T - origin
        parts = [
            self._cages.segments(cage, angle, z[0] - rise, z[1] - rise)
            for cage, rise in zip(cages, moves[:, 2].tolist(), strict=True)
        ]
        rows = np.concatenate([np.empty((0, 7)), *parts])
        owners = np.arange(len(parts)).repeat([len(part) for part in parts])
        return rows + (moves @ turning(-angle) @ _TO_BOTH_ENDS).take(owners, axis=0), owners
