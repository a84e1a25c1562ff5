"""Which bars lie too near a face of the concrete.

Points at the required cover beside and beyond each bar must all lie in concrete. Sets that are
alike and have the same concrete around them are tested once.
"""

import math
from collections.abc import Sequence

import numpy as np

from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.fit import LowCover
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Point3
from tulangan.detailing.rebar.fit.boxes import Boxes, Index, digest, distinct, neighbours, ranges
from tulangan.detailing.rebar.fit.concrete import Prism, concrete
from tulangan.detailing.rebar.fit.poses import Poses, numbered, posed

TOLERANCE = 2.0  # mm of cover that rounded dimensions may cost
_STATION = 200.0  # mm between test points on a straight
_HALVINGS = 6
_MEASURED = 200  # failing points of one set whose cover is measured

_Around = list[tuple[Prism, Array]]


def find_low_cover(
    sets: Sequence[BarSet], frame: Frame, cover: float, slab_cover: float
) -> tuple[LowCover, ...]:
    """`cover` is required in beams and columns, and `slab_cover` in slabs and walls."""
    held = [i for i, s in enumerate(sets) if s.offsets]
    solids = list(concrete(frame))
    if not held or not solids:
        return ()
    poses = posed([sets[i] for i in held])
    thin = np.array([sets[i].member[0] in ("panel", "pier") for i in held], np.intp)
    required = np.where(thin, slab_cover, cover)
    numbers, prisms = numbered(prism for prism, _ in solids)
    prism_of, origins = np.array(numbers), np.array([origin for _, origin in solids]).T
    bounds = np.array([prism.bounds for prism in prisms])
    solid_boxes = Boxes(bounds[:, 0].T, bounds[:, 1].T).moved(prism_of, origins)
    set_boxes = _cage_boxes(poses).moved(poses.cage, poses.origin).grown(required)

    found = neighbours(set_boxes, solid_boxes)
    near_set, near_solid = (np.concatenate(side) for side in zip(*found, strict=True))
    # Most points lie in the prism that shares the most space with the set, so it goes first.
    shared = np.minimum(set_boxes.high[:, near_set], solid_boxes.high[:, near_solid])
    shared -= np.maximum(set_boxes.low[:, near_set], solid_boxes.low[:, near_solid])
    order = np.lexsort((-shared.prod(axis=0), near_set))
    near_set, near_solid = near_set[order], near_solid[order]
    shifts = origins[:, near_solid] - poses.origin[:, near_set]
    keys = digest(poses.cage, thin)
    np.add.at(keys, near_set, digest(prism_of[near_solid], at=shifts))
    chosen, case = distinct(keys)
    limits = np.searchsorted(near_set, np.arange(len(held) + 1))

    stations: dict[int, tuple[Array, Array, Array]] = {}
    faults = []
    for i in chosen.tolist():
        cage = int(poses.cage[i])
        line = int(poses.line[cage])
        if line not in stations:
            stations[line] = _stations(poses.lines[line], poses.radius[line], poses.angle[line])
        around = [
            (prisms[prism_of[near_solid[k]]], shifts[:, k, None])
            for k in range(limits[i], limits[i + 1])
        ]
        faults.append(_fault(*stations[line], poses.offsets[cage], float(required[i]), around))
    low = []
    for i, which in enumerate(case.tolist()):
        if fault := faults[which]:
            x, y, z = (poses.origin[:, i] + fault[2]).round(1).tolist()
            low.append(LowCover(held[i], fault[0], fault[1], float(required[i]), (x, y, z)))
    return tuple(low)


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


def _stations(line: Array, radius: float, angle: float) -> tuple[Array, Array, Array]:
    """Points on a centre line, a way out from each, and the steel that lies that way."""
    steps = np.diff(line, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    along = steps / lengths[:, None]
    side = np.c_[-along[:, 1], along[:, 0], np.zeros(len(along))]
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
    return points.T, ways.T, np.r_[np.full(len(points) - 2, radius), 0.0, 0.0]


def _outside(points: Array, around: _Around) -> Index:
    left = np.arange(points.shape[1])
    for prism, shift in around:
        out = np.flatnonzero(~prism.holds(points - shift))
        left, points = left[out], points[:, out]
        if not len(left):
            break
    return left


def _fault(
    points: Array, ways: Array, steel: Array, offsets: Array, required: float, around: _Around
) -> tuple[int, float, Point3] | None:
    """How many bars of a set lack cover, the least cover and where, from the set's origin."""
    reach = steel + required - TOLERANCE
    probes = (points + ways * reach)[:, None, :] + offsets.T[:, :, None]
    bar, station = np.divmod(_outside(probes.reshape(3, -1), around), len(steel))
    if not len(bar):
        return None
    bars = len(np.unique(bar))
    some = np.linspace(0, len(bar) - 1, min(len(bar), _MEASURED)).astype(np.intp)
    bar, station = bar[some], station[some]
    centres, ways = points[:, station] + offsets[bar].T, ways[:, station]
    inside, step = np.zeros(len(bar)), reach[station] / 2
    for _ in range(_HALVINGS):
        inside += step
        out = _outside(centres + ways * inside, around)
        inside[out] -= step[out]
        step = step / 2
    covers = inside - steel[station]
    worst = int(covers.argmin())
    x, y, z = centres[:, worst].tolist()
    return bars, float(round(covers[worst])), (x, y, z)
