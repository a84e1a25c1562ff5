"""Which bars run into each other.

The search narrows from sets to bars to straight pieces of centre line. At each step, pairs that
are the same two things in the same relative position are worked out once, so a repeated joint or
floor costs little.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.fit import Clash, Clashes
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.rebar.fit.boxes import (
    Boxes,
    Nest,
    digest,
    distinct,
    neighbours,
    ranges,
)
from tulangan.detailing.rebar.fit.poses import Poses, posed

OVERLAP = 1.5  # mm by which two bars may overlap and still only touch: less than their ribs


@dataclass(frozen=True)
class _Pieces:
    """The straight pieces of every distinct centre line; `start` and `step` are [xyz, piece]."""

    nest: Nest
    start: Array
    step: Array
    radius: Array


@dataclass(frozen=True)
class _Hits:
    """Bars `a` and `b` of pair `row` overlap by `depth`, `at` from the origin of a's set."""

    row: Indices
    a: Indices
    b: Indices
    depth: Array
    at: Array


def find_clashes(sets: Sequence[BarSet], poses: Poses | None = None) -> Clashes:
    """Bars clash where they overlap by more than `OVERLAP`; meeting end to end is no clash.

    `poses` are those of the sets, if the caller has them already.
    """
    poses = poses or posed(sets)
    if not len(poses.index):
        return Clashes()
    pieces = _pieces(poses)
    offsets = np.vstack(poses.offsets).T
    counts = np.array([len(o) for o in poses.offsets])
    cages = Nest.of(pieces.nest.whole.moved(np.repeat(poses.line, counts), offsets), counts)

    near = list(neighbours(cages.whole.moved(poses.cage, poses.origin)))
    keys = [
        digest(poses.cage[i], poses.cage[j], i == j, at=poses.origin[:, j] - poses.origin[:, i])
        for i, j in near
    ]
    first, second = (np.concatenate(side) for side in zip(*near, strict=True))
    chosen, case = distinct(np.concatenate(keys))
    hits = _hits(poses, cages, pieces, offsets, first[chosen], second[chosen])

    pairs = np.bincount(hits.row, minlength=len(chosen))
    found = np.flatnonzero(pairs[case])
    found = found[np.lexsort((second[found], first[found]))]
    first, second, case = first[found], second[found], case[found]
    start = (np.cumsum(pairs) - pairs)[case]
    row, hit = ranges(start, pairs[case])
    stride = int(counts.max())
    bars = np.union1d(first[row] * stride + hits.a[hit], second[row] * stride + hits.b[hit])
    places = (hits.at[:, start] + poses.origin[:, first]).T.round(1)
    columns = (
        poses.index[first],
        poses.index[second],
        pairs[case],
        hits.depth[start].round(1),
        places,
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return Clashes(
        tuple(Clash((i, j), n, depth, tuple(at)) for i, j, n, depth, at in rows), len(bars)
    )


def _pieces(poses: Poses) -> _Pieces:
    counts = np.array([len(line) - 1 for line in poses.lines])
    start = np.vstack([line[:-1] for line in poses.lines]).T
    end = np.vstack([line[1:] for line in poses.lines]).T
    radius = np.repeat(poses.radius, counts)
    # Distances treat a bar's end as a half ball, which must not reach past the true, flat end.
    trim = (end - start) * np.minimum(radius / np.linalg.norm(end - start, axis=0), 0.45)
    last = np.cumsum(counts) - 1
    start[:, last + 1 - counts] += trim[:, last + 1 - counts]
    end[:, last] -= trim[:, last]
    low, high = (np.ascontiguousarray(f(start, end)) for f in (np.minimum, np.maximum))
    nest = Nest.of(Boxes(low, high).grown(radius - OVERLAP / 2), counts)
    return _Pieces(nest, start, end - start, radius)


def _hits(
    poses: Poses, cages: Nest, pieces: _Pieces, offsets: Array, first: Indices, second: Indices
) -> _Hits:
    """The clashing bars of the given pairs of sets, by pair and then deepest first."""
    cage_a, cage_b = poses.cage[first], poses.cage[second]
    shift = poses.origin[:, second] - poses.origin[:, first]
    found = [(first[:0],) * 3, *cages.touching(cage_a, cage_b, shift)]
    row, a, b = map(np.concatenate, zip(*found, strict=True))
    two = (first[row] != second[row]) | (a < b)
    row, a, b = row[two], a[two], b[two]
    line_a, line_b = poses.line[cage_a[row]], poses.line[cage_b[row]]
    apart = shift[:, row] + offsets[:, b] - offsets[:, a]
    chosen, case = distinct(digest(line_a, line_b, at=apart))
    depth, at = _deepest(pieces, line_a[chosen], line_b[chosen], apart[:, chosen])
    hit = np.flatnonzero(depth[case] > OVERLAP)
    hit = hit[np.lexsort((-depth[case[hit]], row[hit]))]
    row, a, b, case = row[hit], a[hit], b[hit], case[hit]
    in_a, in_b = a - cages.first[cage_a[row]], b - cages.first[cage_b[row]]
    return _Hits(row, in_a, in_b, depth[case], at[:, case] + offsets[:, a])


def _deepest(pieces: _Pieces, a: Indices, b: Indices, shift: Array) -> tuple[Array, Array]:
    """For pairs of bars, the most that they overlap and the point of the first where they do."""
    deepest, at = np.zeros(len(a)), np.zeros((3, len(a)))
    for row, i, j in pieces.nest.touching(a, b, shift):
        start, step = pieces.start[:, i], pieces.step[:, i]
        gap, along = _distance(start - pieces.start[:, j] - shift[:, row], step, pieces.step[:, j])
        depth = pieces.radius[i] + pieces.radius[j] - gap
        hit = np.flatnonzero(depth > np.maximum(deepest[row], OVERLAP))
        hit = hit[np.argsort(depth[hit], kind="stable")]
        deepest[row[hit]] = depth[hit]
        at[:, row[hit]] = start[:, hit] + step[:, hit] * along[hit]
    return deepest, at


def _distance(apart: Array, u: Array, v: Array) -> tuple[Array, Array]:
    """The least length of apart + s·u - t·v for s and t in [0, 1], and that s."""
    uu, vv, uv = (u * u).sum(axis=0), (v * v).sum(axis=0), (u * v).sum(axis=0)
    ua, va = (u * apart).sum(axis=0), (v * apart).sum(axis=0)
    skew = uu * vv - uv * uv
    s = np.divide(uv * va - vv * ua, skew, out=np.zeros_like(skew), where=skew > 1e-12 * uu * vv)
    t = ((uv * s.clip(0, 1) + va) / vv).clip(0, 1)
    s = ((uv * t - ua) / uu).clip(0, 1)
    return np.linalg.norm(apart + u * s - v * t, axis=0), s
