"""The placed bars, found by member or by place and handed out in a view's own axes."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, compress
from operator import add

import numpy as np

from tulangan.detailing.model.bars import Bars, BarSet, BarShape, MemberKind
from tulangan.detailing.model.geometry import Array, Point3
from tulangan.drawings.members import Member
from tulangan.drawings.views.geometry.axes import UP, Axes, rotation
from tulangan.drawings.views.geometry.pieces import Extremes, Piece, Pose

OFF_HALF = 0.4871  # rounds so that round-off does not part values that lie on a half
_CHORD = math.radians(22.5)


class BarIndex:
    def __init__(self, bars: Bars) -> None:
        self._bars = bars
        self._offsets: dict[tuple[int, float], tuple[Array, Extremes]] = {}
        self._lines: dict[BarShape, Array] = {}
        self._poses: dict[tuple[int, float], Pose] = {}
        self._by_member: defaultdict[Member, list[int]] = defaultdict(list)
        for i, bar_set in enumerate(bars.sets):
            self._by_member[bar_set.member].append(i)
        numbers = {mark: n for n, mark in enumerate(dict.fromkeys(bars.marks))}
        kinds = [(numbers[m], s.count) for m, s in zip(bars.marks, bars.sets, strict=True)]
        self._kinds = np.array(kinds, dtype=float).reshape(-1, 2)
        self._landmarks = _landmarks(bars.sets)
        self._low, self._high = self._landmarks.min(axis=1), self._landmarks.max(axis=1)

    def of(self, members: Iterable[Member]) -> list[int]:
        return [i for member in members for i in self._by_member.get(member, ())]

    def between(self, sets: list[int], bottom: float, top: float) -> list[int]:
        """Those of the sets that reach between two elevations."""
        held = (self._low[sets, UP] <= top) & (self._high[sets, UP] >= bottom)
        return list(compress(sets, held.tolist()))

    def near(self, low: Point3, high: Point3, kinds: Sequence[MemberKind]) -> list[int]:
        """The sets of such members that reach into a box on the building's axes."""
        found = np.flatnonzero((self._low[:, UP] <= high[UP]) & (self._high[:, UP] >= low[UP]))
        found = found[((self._low[found] <= high) & (self._high[found] >= low)).all(axis=1)]
        return [i for i in found.tolist() if self._bars.sets[i].member[0] in kinds]

    def pieces(self, sets: Iterable[int], axes: Axes) -> list[Piece]:
        pieces = []
        for i in sets:
            bars = self._bars.sets[i]
            turn = round(bars.angle - axes.angle, 9)
            origin = *axes.of_plan(bars.origin[:2]), bars.origin[UP] - axes.origin[UP]
            offsets, (low, high) = self._turned(bars.offsets, turn)
            spread = [*map(add, low, origin)], [*map(add, high, origin)]
            pose = self._pose(bars.shape, turn)
            pieces.append(Piece((i, bars, self._bars.marks[i]), pose, offsets + origin, spread))
        return pieces

    def signature(
        self, sets: Sequence[int], axes: Axes, shown: Sequence[int], coarse: bool = False
    ) -> bytes:
        """Equal for sets whose marks, counts and places in the shown coordinates agree.

        `coarse` overlooks the small shifts by which slab bars miss the hoops of a beam.
        """
        points = axes.of(self._landmarks[sets])[:, :, shown]
        places = np.hstack([points[:, :4].min(axis=1), points[:, :4].max(axis=1), points[:, 4]])
        rows = np.hstack(
            [self._kinds[sets], np.floor(places / (250 if coarse else 1) + OFF_HALF)]
        ).astype(np.int64)
        return bytes(rows[np.lexsort(rows.T)].tobytes())

    def _turned(self, offsets: tuple[Point3, ...], turn: float) -> tuple[Array, Extremes]:
        key = id(offsets), turn
        if key not in self._offsets:
            points = np.fromiter(chain(*offsets), float).reshape(-1, 3)
            points = points @ rotation(-turn) if turn else points
            self._offsets[key] = points, (points.min(axis=0).tolist(), points.max(axis=0).tolist())
        return self._offsets[key]

    def _pose(self, shape: BarShape, turn: float) -> Pose:
        key = id(shape), turn
        if key not in self._poses:
            corners, matrix = np.array(shape.corners, dtype=float), rotation(-turn)
            if shape not in self._lines:
                self._lines[shape] = corners if len(corners) == 2 else shape.polyline(_CHORD)
            self._poses[key] = Pose(self._lines[shape] @ matrix, corners @ matrix)
        return self._poses[key]


def _spans(lists: Sequence[tuple[Point3, ...]]) -> Array:
    """[list, 3, xyz]: the least, the greatest and the mean of each list of points."""
    distinct = {id(points): points for points in lists}
    sizes = np.array([len(points) for points in distinct.values()])
    values = np.fromiter(chain.from_iterable(chain(*distinct.values())), float).reshape(-1, 3)
    low, high, total = (
        fold.reduceat(values, np.cumsum(sizes) - sizes) for fold in (np.minimum, np.maximum, np.add)
    )
    places = {key: place for place, key in enumerate(distinct)}
    rows = [places[id(points)] for points in lists]
    spans: Array = np.stack([low, high, total / sizes[:, None]], axis=1)[rows]
    return spans


def _landmarks(sets: Sequence[BarSet]) -> Array:
    """[set, 5, xyz]: four corners that span the set's box, and the mean of its bars' corners."""
    if not sets:
        return np.zeros((0, 5, 3))
    own = _spans([s.shape.corners for s in sets]) + _spans([s.offsets for s in sets])
    x, y, z = own[:, [0, 1, 1, 0, 2], 0], own[:, [0, 0, 1, 1, 2], 1], own[:, [0, 0, 1, 1, 2], 2]
    angles = np.array([s.angle for s in sets])[:, None]
    cos, sin = np.cos(angles), np.sin(angles)
    placed: Array = np.stack([x * cos - y * sin, x * sin + y * cos, z], axis=2)
    placed += np.array([s.origin for s in sets])[:, None]
    return placed
