"""Array tools for finding what lies near what, and for doing each distinct case once."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from tulangan.detailing.model.geometry import Array, Indices

Digest = NDArray[np.uint64]

_BAND = 1000.0  # mm: the least height of the layers that are searched in plan
_BATCH = 400_000  # rows: small enough for the cache
_RESOLUTION = 100  # steps in a mm, within which two positions are the same


@dataclass(frozen=True)
class Boxes:
    """Upright boxes; `low` and `high` are [xyz, box]."""

    low: Array
    high: Array

    def __len__(self) -> int:
        return int(self.low.shape[1])

    def grown(self, by: Array | float) -> "Boxes":
        return Boxes(self.low - by, self.high + by)

    def moved(self, which: Indices, by: Array) -> "Boxes":
        return Boxes(self.low.take(which, axis=1) + by, self.high.take(which, axis=1) + by)


@dataclass(frozen=True)
class Nest:
    """Parents that each hold the `parts` from `first` on, `count` in number."""

    parts: Boxes
    first: Indices
    count: Indices
    whole: Boxes

    @staticmethod
    def of(parts: Boxes, count: Indices) -> "Nest":
        first = np.cumsum(count) - count
        low = np.minimum.reduceat(parts.low, first, axis=1)
        high = np.maximum.reduceat(parts.high, first, axis=1)
        return Nest(parts, first, count, Boxes(low, high))

    def touching(
        self, a: Indices, b: Indices, shift: Array
    ) -> Iterator[tuple[Indices, Indices, Indices]]:
        """Batches of (row, part of a, part of b) whose boxes overlap once b is moved by `shift`."""
        row_a, part_a = self._within(a, self.whole.moved(b, shift))
        row_b, part_b = self._within(b, self.whole.moved(a, -shift))
        part_b = part_b[np.argsort(row_b, kind="stable")]
        count_b = np.bincount(row_b, minlength=len(b))
        first_b = np.cumsum(count_b) - count_b
        for some in batches(count_b[row_a]):
            rows, parts = row_a[some], part_a[some]
            own = self.parts.moved(parts, -shift.take(rows, axis=1))
            i, j = ranges(first_b[rows], count_b[rows])
            i, j = overlapping(own, i, self.parts, part_b[j])
            yield rows[i], parts[i], j

    def _within(self, parents: Indices, limits: Boxes) -> tuple[Indices, Indices]:
        """(row, part) for the parts of each row's parent that overlap the row's box of `limits`."""
        order = np.argsort(parents, kind="stable")
        low, high = (side.take(order, axis=1)[:, None] for side in (limits.low, limits.high))
        ends = np.cumsum(np.bincount(parents, minlength=len(self.count))).tolist()
        found = [(order[:0], order[:0])]
        for first, count, (start, end) in zip(
            self.first.tolist(), self.count.tolist(), pairwise([0, *ends]), strict=True
        ):
            own, step = slice(first, first + count), _BATCH // count + 1
            for rows in (slice(at, min(at + step, end)) for at in range(start, end, step)):
                near = self.parts.low[:, own, None] < high[..., rows]
                near &= self.parts.high[:, own, None] > low[..., rows]
                part, row = np.nonzero(near[0] & near[1] & near[2])
                found.append((order[rows][row], first + part))
        row, part = map(np.concatenate, zip(*found, strict=True))
        return row, part


def ranges(first: Indices, count: Indices) -> tuple[Indices, Indices]:
    """Every number of the ranges that start at `first`, and the row of each."""
    row = np.repeat(np.arange(len(count)), count)
    return row, np.arange(len(row)) + np.repeat(first - np.cumsum(count) + count, count)


def batches(sizes: Indices) -> Iterator[slice]:
    """Runs of rows whose sizes add up to about one batch."""
    ends = np.cumsum(sizes)
    if len(ends):
        cuts = np.searchsorted(ends, np.arange(_BATCH, ends[-1], _BATCH))
        for start, end in pairwise(np.unique([0, *cuts, len(ends)]).tolist()):
            yield slice(start, end)


def overlapping(a: Boxes, i: Indices, b: Boxes, j: Indices) -> tuple[Indices, Indices]:
    """Those of the pairs (i, j) whose boxes overlap."""
    for axis in (2, 0, 1):
        near = (a.low[axis][i] < b.high[axis][j]) & (b.low[axis][j] < a.high[axis][i])
        keep = np.flatnonzero(near)
        i, j = i[keep], j[keep]
    return i, j


def neighbours(a: Boxes, b: Boxes | None = None) -> Iterator[tuple[Indices, Indices]]:
    """Batches of all the overlapping pairs; without `b`, those within `a`, with i <= j."""
    other = a if b is None else b
    bottom, top = float(a.low[2].min()), float(a.high[2].max())
    height = max(_BAND, 2 * float((a.high[2] - a.low[2]).mean()), (top - bottom) / 500)
    plan_a = shapely.box(*a.low[:2], *a.high[:2])
    plan_b = plan_a if b is None else shapely.box(*b.low[:2], *b.high[:2])
    for floor, ceiling in pairwise(bottom + height * np.arange((top - bottom) // height + 2)):
        in_a = np.flatnonzero((a.low[2] < ceiling) & (a.high[2] >= floor))
        in_b = np.flatnonzero((other.low[2] < ceiling) & (other.high[2] >= floor))
        i, j = shapely.STRtree(plan_b[in_b]).query(plan_a[in_a])
        i, j = in_a[i], in_b[j]
        if b is None:
            i, j = i[i <= j], j[i <= j]
        # A pair is found in every layer that both reach, and is kept in the lowest.
        lowest = np.maximum(a.low[2][i], other.low[2][j]) >= floor
        yield overlapping(a, i[lowest], other, j[lowest])


def digest(*columns: Indices, at: Array | None = None) -> Digest:
    """A 64-bit hash of each row of whole numbers and, if given, a position [xyz, row]."""
    # The odd fraction keeps round values away from where rounding tips over.
    steps = () if at is None else np.floor(at * _RESOLUTION + 0.4321).astype(np.int64)
    mixed = np.zeros(len(columns[0]), np.uint64)
    for column in (*columns, *steps):
        mixed += column.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
        mixed *= np.uint64(0xBF58476D1CE4E5B9)
        mixed ^= mixed >> np.uint64(29)
    return mixed


def distinct(digests: Digest) -> tuple[Indices, Indices]:
    """One row for each distinct digest, and for every row the place of its own among those."""
    values, which = np.unique(digests, return_inverse=True)
    chosen = np.empty(len(values), np.intp)
    chosen[which] = np.arange(len(which))
    return chosen, which
