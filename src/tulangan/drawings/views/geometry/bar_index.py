"""The placed bars, found by member or by place and handed out in a view's own axes."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, compress

import numpy as np

from tulangan.detailing.model.bars import Bars, BarShape, MemberKind
from tulangan.detailing.model.geometry import Array, Point3
from tulangan.detailing.model.numbering import numbered, numbered_objects
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.views.geometry.axes import UP, Axes, cached_turning
from tulangan.drawings.views.geometry.pieces import BarKind, Piece, Pose

OFF_HALF = 0.4871  # rounds so that round-off does not part values that lie on a half
_CHORD = math.radians(22.5)
_COARSE = 250.0
_DECIMALS = 4  # of a mm: enough to take the round-off out of a set's place in a view


class BarIndex:
    """Sets are given by their indices in `Bars.sets`."""

    def __init__(self, bars: Bars) -> None:
        self._sets, self._marks = bars.sets, bars.marks
        self._by_member: defaultdict[Member, list[int]] = defaultdict(list)
        self._owner_of: list[int] = []  # the first set of each one's member
        for i, bar_set in enumerate(bars.sets):
            own = self._by_member[bar_set.member]
            own.append(i)
            self._owner_of.append(own[0])
        shape_of, shapes = numbered_objects([bar_set.shape for bar_set in bars.sets])
        self._offsets_of, offsets = numbered_objects([bar_set.offsets for bar_set in bars.sets])
        self._offsets = list(map(_points, offsets))
        self._origins = _points([bar_set.origin for bar_set in bars.sets])
        # Equal for sets that differ only in their origin and their member.
        looks = [(bar_set.role, bar_set.spacing, bar_set.angle) for bar_set in bars.sets]
        self._like, _ = numbered(zip(shape_of, self._offsets_of, bars.marks, looks, strict=True))
        counts = np.array([len(own) for own in offsets])[self._offsets_of]
        self._mark_and_count = np.column_stack([numbered(bars.marks)[0], counts])
        extents = _extents([_points(shape.corners) for shape in shapes])[shape_of]
        extents += _extents(self._offsets)[self._offsets_of]
        angles = np.array([angle for _, _, angle in looks])
        self._landmarks = _landmarks(extents, angles) + self._origins[:, None]
        self._low, self._high = self._landmarks.min(axis=1), self._landmarks.max(axis=1)
        self._pieces: dict[Hashable, Piece] = {}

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
        return [i for i in found.tolist() if self._sets[i].member[0] in kinds]

    def pieces(self, sets: Sequence[int], axes: Axes) -> list[Piece]:
        """One for each set, in the same order."""
        pieces, (owners, _) = [], numbered([self._owner_of[i] for i in sets])
        origins = axes.of(self._origins[sets]).round(_DECIMALS).tolist()
        for i, owner, (x, y, z) in zip(sets, owners, origins, strict=True):
            key = self._like[i], owner, axes.angle, x, y, z
            piece = self._pieces.get(key)
            if piece is None:
                piece = self._pieces[key] = self._piece(i, owner, axes.angle, (x, y, z))
            pieces.append(piece)
        return pieces

    def _piece(self, index: int, owner: int, angle: float, origin: Point3) -> Piece:
        bars = self._sets[index]
        kind = BarKind(self._marks[index], bars.role, bars.shape, bars.spacing)
        turn = round(bars.angle - angle, 9)
        shifts = self._offsets[self._offsets_of[index]] @ cached_turning(turn) + origin
        return Piece(kind, owner, _pose(bars.shape, turn), shifts)

    def signature(
        self, sets: Sequence[int], axes: Axes, shown: Sequence[int], coarse: bool = False
    ) -> bytes:
        """Equal for sets whose marks, counts and places in the shown coordinates agree.

        `coarse` overlooks the small shifts by which slab bars miss the hoops of a beam.
        """
        points = axes.of(self._landmarks[sets])[:, :, shown]
        places = np.hstack([points[:, :4].min(axis=1), points[:, :4].max(axis=1), points[:, 4]])
        cells = np.floor(places / (_COARSE if coarse else 1) + OFF_HALF)
        rows = np.hstack([self._mark_and_count[sets], cells]).astype(np.int64)
        return bytes(rows[np.lexsort(rows.T)].tobytes())


@lru_cache(maxsize=4096)
def _pose(shape: BarShape, turn: float) -> Pose:
    corners, matrix = _points(shape.corners), cached_turning(turn)
    return Pose(_centre_line(shape) @ matrix, corners @ matrix, turn)


@lru_cache(maxsize=4096)
def _centre_line(shape: BarShape) -> Array:
    return _points(shape.corners) if len(shape.corners) == 2 else shape.polyline(_CHORD)


def _points(points: Iterable[Point3]) -> Array:
    return np.fromiter(chain.from_iterable(points), float).reshape(-1, 3)


def _extents(lists: Sequence[Array]) -> Array:
    """[list, 3, xyz]: the least, the greatest and the mean of each list of points."""
    sizes = np.array([len(points) for points in lists], dtype=int)
    values = np.concatenate([np.empty((0, 3)), *lists])
    low, high, total = (
        fold.reduceat(values, np.cumsum(sizes) - sizes) for fold in (np.minimum, np.maximum, np.add)
    )
    return np.stack([low, high, total / sizes[:, None]], axis=1)


def _landmarks(extents: Array, angles: Array) -> Array:
    """[set, 5, xyz]: four corners that span the set's box, and the mean of its bars' corners."""
    x, y = extents[:, [0, 1, 1, 0, 2], 0], extents[:, [0, 0, 1, 1, 2], 1]
    cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
    return np.stack([x * cos - y * sin, x * sin + y * cos, extents[:, [0, 0, 1, 1, 2], 2]], axis=2)
