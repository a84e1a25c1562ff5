"""Which bars lie too near a face of the concrete.

Points at the required cover beside and beyond each bar must all lie in concrete. Sets that are
alike and have the same concrete around them are tested once.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.fit import LowCover
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Flags, Indices, Point3
from tulangan.detailing.model.numbering import numbered
from tulangan.detailing.rebar.fit.boxes import Boxes, digest, distinct, neighbours, ranges
from tulangan.detailing.rebar.fit.concrete import Prism, concrete
from tulangan.detailing.rebar.fit.poses import Poses, posed

TOLERANCE = 2.0  # mm of cover that rounded dimensions may cost
_STATION = 200.0  # mm between test points on a straight
_HALVINGS = 6  # of the step by which a low cover is measured
_MEASURED = 200  # failing points of one set whose cover is measured


class _Around(NamedTuple):
    """The concrete near a set, from the set's origin.

    Plain boxes are tested all at once: `low` and `high` are [xyz, box, 1]. The `others` are
    prisms, each with its origin as [xyz, 1].
    """

    low: Array
    high: Array
    others: list[tuple[Prism, Array]]

    def in_a_box(self, low: Array, high: Array) -> Flags:
        """Whether one box holds all from `low` to `high`, which are [xyz, row]."""
        inside = (low[:, None] >= self.low) & (high[:, None] <= self.high)
        held: Flags = (inside[0] & inside[1] & inside[2]).any(axis=0)
        return held

    def outside(self, points: Array) -> Indices:
        """Which of the points, [xyz, point], are not in concrete."""
        left = np.flatnonzero(~self.in_a_box(points, points))
        for prism, origin in self.others:
            if len(left):
                left = left[~prism.holds(points.take(left, axis=1) - origin)]
        return left


class _Stations(NamedTuple):
    """`points` on a centre line and `ways` out of them, [xyz, station], and the `steel` passed."""

    points: Array
    ways: Array
    steel: Array


class _Fault(NamedTuple):
    """So many `bars` of a set lack cover. The least is `at` a point from the set's origin."""

    bars: int
    cover: float
    at: Array


class _Solids:
    """Solid i is `prisms[prism[i]]` moved to `origins[:, i]`, and lies within `bounds`."""

    def __init__(self, placed: Sequence[tuple[Prism, Point3]]) -> None:
        numbers, self.prisms = numbered(prism for prism, _ in placed)
        self.prism, self.origins = np.array(numbers), np.array([at for _, at in placed]).T
        own = np.array([prism.bounds for prism in self.prisms])
        self.bounds = Boxes(own[:, 0].T, own[:, 1].T).moved(self.prism, self.origins)
        self.is_box = np.array([prism.fills_its_bounds for prism in self.prisms])[self.prism]

    def around(self, near: Indices, origin: Array) -> _Around:
        """`origin` is [xyz, 1]."""
        is_box = self.is_box[near]
        boxes = self.bounds.moved(near[is_box], -origin)
        others = [
            (self.prisms[self.prism[i]], self.origins[:, i, None] - origin)
            for i in near[~is_box].tolist()
        ]
        return _Around(boxes.low[..., None], boxes.high[..., None], others)


def find_low_cover(
    sets: Sequence[BarSet],
    frame: Frame,
    cover: float,
    slab_cover: float,
    poses: Poses | None = None,
) -> tuple[LowCover, ...]:
    """`cover` is required in beams and columns, and `slab_cover` in slabs and walls.

    `poses` are those of the sets, if the caller has them already.
    """
    poses, placed = poses or posed(sets), list(concrete(frame))
    if not len(poses.index) or not placed:
        return ()
    thin = np.array([sets[i].member[0] in ("panel", "pier") for i in poses.index.tolist()], np.intp)
    required = np.where(thin, float(slab_cover), float(cover))
    solids = _Solids(placed)
    doubtful, near_set, near_solid = _near(poses, required, solids)
    shifts = solids.origins[:, near_solid] - poses.origin[:, near_set]
    keys = digest(poses.cage, thin)
    np.add.at(keys, near_set, digest(solids.prism[near_solid], at=shifts))
    chosen, case = distinct(keys[doubtful])
    limits = np.searchsorted(near_set, np.arange(len(thin) + 1))

    @cache
    def stations(line: int) -> _Stations:
        return _stations(poses.lines[line], poses.radius[line], poses.angle[line])

    faults = []
    for i in doubtful[chosen].tolist():
        cage = poses.cage.item(i)
        around = solids.around(near_solid[limits[i] : limits[i + 1]], poses.origin[:, i, None])
        own = stations(poses.line.item(cage))
        faults.append(_fault(own, poses.offsets[cage], required.item(i), around))
    low = []
    for i, which in zip(doubtful.tolist(), case.tolist(), strict=True):
        if fault := faults[which]:
            at = tuple((poses.origin[:, i] + fault.at).round(1).tolist())
            low.append(LowCover(poses.index.item(i), fault.bars, fault.cover, required.item(i), at))
    return tuple(low)


def _near(poses: Poses, required: Array, solids: _Solids) -> tuple[Indices, Indices, Indices]:
    """The sets to be tested, and then by set the pairs of such a set and a solid near it.

    A set needs no test if all of it, with its cover, lies in one box of concrete.
    """
    outer = solids.bounds
    inner = _cage_boxes(poses).moved(poses.cage, poses.origin).grown(required)
    near_set, near_solid = map(np.concatenate, zip(*neighbours(inner, outer), strict=True))
    low, high = inner.low[:, near_set], inner.high[:, near_set]
    below = np.maximum(outer.low[:, near_solid] - low, 0.0)
    above = np.maximum(high - outer.high[:, near_solid], 0.0)
    held = solids.is_box[near_solid] & (np.maximum(below, above) <= TOLERANCE).all(axis=0)
    doubtful = np.ones(len(required), np.bool_)
    doubtful[near_set[held]] = False
    # Most points lie in the solid that shares the most space with the set, so it goes first.
    pairs = np.flatnonzero(doubtful[near_set])
    shared = (high - low - below - above).prod(axis=0)
    pairs = pairs[np.lexsort((-shared[pairs], near_set[pairs]))]
    return np.flatnonzero(doubtful), near_set[pairs], near_solid[pairs]


def _cage_boxes(poses: Poses) -> Boxes:
    def extreme(pick: np.ufunc, groups: list[Array]) -> Array:
        counts = np.array([len(group) for group in groups])
        found: Array = pick.reduceat(np.vstack(groups), np.cumsum(counts) - counts).T
        return found

    low, high = (
        extreme(pick, poses.lines)[:, poses.line] + extreme(pick, poses.offsets)
        for pick in (np.minimum, np.maximum)
    )
    return Boxes(low, high).grown(poses.radius[poses.line])


def _stations(line: Array, radius: float, angle: float) -> _Stations:
    steps = np.diff(line, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    along = steps / lengths[:, None]
    side = along[:, [1, 0, 2]] * (-1.0, 1.0, 0.0)
    side[np.abs(along[:, 2]) > 0.95] = math.cos(angle), math.sin(angle), 0.0
    side -= along * (side * along).sum(axis=1)[:, None]
    side /= np.linalg.norm(side, axis=1)[:, None]
    up = along[:, [1, 2, 0]] * side[:, [2, 0, 1]] - along[:, [2, 0, 1]] * side[:, [1, 2, 0]]
    # The chord of an arc is tested at its start, and a straight up to both its ends.
    counts = np.where(lengths < 4 * radius, 1, np.ceil(lengths / _STATION) + 1).astype(np.intp)
    piece, rank = ranges(np.zeros_like(counts), counts)
    points = line[piece] + steps[piece] * (rank / np.maximum(counts - 1, 1)[piece])[:, None]
    ways = np.vstack([side[piece], -side[piece], up[piece], -up[piece], -along[:1], along[-1:]])
    points = np.vstack([points, points, points, points, line[:1], line[-1:]])
    steel = np.full(len(points), radius)
    steel[-2:] = 0.0
    return _Stations(points.T.copy(), ways.T.copy(), steel)


def _fault(stations: _Stations, offsets: Array, required: float, around: _Around) -> _Fault | None:
    points, ways, steel = stations
    reach = steel + required - TOLERANCE
    probes = points + ways * reach
    # A bar that lies in one box, as most of a column's hoops do, needs no more testing.
    low, high = (offsets + pick(probes, axis=1) for pick in (np.min, np.max))
    offsets = offsets[~around.in_a_box(low.T, high.T)]
    placed = (probes[:, None, :] + offsets.T[:, :, None]).reshape(3, -1)
    bar, station = np.divmod(around.outside(placed), len(steel))
    if not len(bar):
        return None
    bars = len(np.unique(bar))
    some = np.linspace(0, len(bar) - 1, min(len(bar), _MEASURED)).astype(np.intp)
    bar, station = bar[some], station[some]
    centres, ways = points[:, station] + offsets[bar].T, ways[:, station]
    inside, step = np.zeros(len(bar)), reach[station] / 2
    for _ in range(_HALVINGS):
        inside += step
        out = around.outside(centres + ways * inside)
        inside[out] -= step[out]
        step = step / 2
    covers = inside - steel[station]
    worst = int(covers.argmin())
    return _Fault(bars, float(round(covers[worst])), centres[:, worst])
