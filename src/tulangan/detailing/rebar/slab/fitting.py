"""Fits one planned row among the bars that are already there."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Array, Indices, Point3
from tulangan.detailing.model.slab_plan import AsPlaced
from tulangan.detailing.rebar.dodge import (
    BLOCKED,
    LANE_STEP,
    blocked_lanes,
    choose_lanes,
    legs_of,
    times_blocked,
)
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.slab.ends import End, bar_between, shape_of
from tulangan.detailing.rebar.slab.row import Piece, Row

Heights = tuple[float, float]

_MOST_SHIFT = 200.0  # sideways, from a bar's even place
_VARIANT_COST = 1e5  # dearer than the widest shift
_MOST_MET = 100  # meetings counted in one lane
_HOOK_STEP = 5.0
_TAPER_STEP = 300.0  # in a tapering row, one bar stands for those within this of its length
_NARROWEST_PART = 50.0
_SHORTEST_BAR = 250.0  # a shorter one, at a sharp corner, is left out


@dataclass(frozen=True, slots=True)
class Clearances:
    """The least gap between the centres of a row's bars, and how far a hook may move outwards."""

    least_gap: float
    hook_play: float


@dataclass(frozen=True, slots=True)
class _Variant:
    """A way to shift a bar that finds no lane: down by `sink`, and its hooks outwards."""

    sink: float = 0.0
    hook_out: float = 0.0

    def ends(self, piece: Piece) -> tuple[End, End]:
        def pushed(end: End, way: int) -> End:
            return replace(end, x=end.x + way * self.hook_out) if end.hook else end

        return pushed(piece.start, -1), pushed(piece.end, 1)


@dataclass(frozen=True, slots=True)
class Fitted:
    """Offsets are from the row's corner, at the depth of its mat."""

    groups: tuple[tuple[BarShape, tuple[Point3, ...]], ...]
    placed: AsPlaced


class Site:
    """Where a row lies among the bars of a floor, in the building's axes.

    `box` holds the low and the high corner of all that the row can reach.
    """

    def __init__(self, floor: Obstacles, origin: Point3, angle: float, box: Array) -> None:
        self.floor, self.origin, self.angle, self._box = floor, origin, angle, box
        self._near: dict[Heights, tuple[Indices, list[bytes]]] = {}

    def near(self, heights: Heights) -> tuple[Indices, list[bytes]]:
        """The sets in the box between two heights above the row's mat, and their signatures."""
        if heights not in self._near:
            box = self._box.copy()
            box[:, 2] = heights[0] + self.origin[2], heights[1] + self.origin[2]
            sets = self.floor.near(box[0], box[1])
            self._near[heights] = sets, self.floor.signatures(sets, self.origin)
        return self._near[heights]


@dataclass(frozen=True)
class _Trial:
    """A variant's bar, as the legs that stand for each range of lanes.

    `blocked` keeps, by a set's signature, the ranges of lanes that it blocks, as their bytes.
    `crowds` keeps what those of several sets add up to.
    """

    heights: Heights
    parts: tuple[tuple[slice, Array], ...]
    blocked: dict[bytes, bytes] = field(default_factory=dict)
    crowds: dict[tuple[bytes, ...], bytes] = field(default_factory=dict)


class RowFitter:
    """Fits one row wherever it lies. A set that it has met in one place is not tested again."""

    def __init__(self, row: Row, clearances: Clearances) -> None:
        self._row, self._clearances = row, clearances
        self._lanes = np.arange(0.0, row.pieces[-1].high + 1e-6, LANE_STEP)
        hooked = any(piece.start.hook or piece.end.hook for piece in row.pieces)
        outs = np.arange(0.0, clearances.hook_play * hooked + 1e-6, _HOOK_STEP).tolist()
        self._variants = [_Variant(sink, out) for sink in (0.0, *row.limits.sinks) for out in outs]
        self._drop = shape_of(1.0, hooked, False, row.mat.diameter).corners[0][2]
        self._trials: dict[tuple[int, float], _Trial] = {}
        self._results: dict[tuple[bytes, ...], tuple[Fitted, bool]] = {}

    def box(self) -> tuple[Point3, Point3]:
        """All that the row's bars can reach, in its own axes."""
        row, r = self._row, self._row.mat.diameter / 2
        first = min(p.start.at(y) - p.start.spare for p in row.pieces for y in (p.low, p.high))
        last = max(p.end.at(y) + p.end.spare for p in row.pieces for y in (p.low, p.high))
        sinks, play = (0.0, *row.limits.sinks), self._variants[-1].hook_out
        return (
            (first - play - r, -r, self._drop - max(sinks) - r),
            (last + play + r, row.pieces[-1].high + r, r - min(sinks)),
        )

    def fit(self, site: Site) -> Fitted:
        """Bars move sideways. One that finds no lane moves its hook, or into the slab's core."""
        crowds: tuple[bytes, ...] = ()  # one for each variant tried, as bytes to be a key
        for rank in range(len(self._variants)):
            crowds += (self._crowd(rank, site),)
            if crowds not in self._results:
                self._results[crowds] = self._best(crowds)
            fitted, clear = self._results[crowds]
            if clear:
                break
        return fitted

    def _crowd(self, rank: int, site: Site) -> bytes:
        """For each lane, how often a bar of the variant meets another there."""
        if (rank, site.angle) not in self._trials:
            self._trials[rank, site.angle] = self._trial(self._variants[rank])
        trial = self._trials[rank, site.angle]
        sets, keys = site.near(trial.heights)
        if new := [i for i, key in enumerate(keys) if key not in trial.blocked]:
            found = self._blocked_by(sets[new], trial, site)
            trial.blocked.update(zip([keys[i] for i in new], found, strict=True))
        blocked = tuple(filter(None, map(trial.blocked.__getitem__, keys)))
        if blocked not in trial.crowds:
            ranges = np.frombuffer(b"".join(blocked), np.intp).reshape(-1, 2)
            met = np.minimum(times_blocked(ranges, len(self._lanes)), 1 if rank else _MOST_MET)
            trial.crowds[blocked] = met.astype(np.uint8).tobytes()
        return trial.crowds[blocked]

    def _blocked_by(self, sets: Indices, trial: _Trial, site: Site) -> list[bytes]:
        """For each set, the ranges of lanes in which the trial's bar meets it."""
        segments, owners = site.floor.owned_segments(sets, site.origin, site.angle, trial.heights)
        found, diameter = [b""] * len(sets), self._row.mat.diameter
        for own, legs in trial.parts:
            lanes = self._lanes[own]
            near = slice(None) if len(trial.parts) == 1 else _beside(segments, lanes, diameter)
            met, ranges = blocked_lanes(segments[near], legs, diameter, lanes)
            # Ranges come in the order of their segments, and so set by set.
            ends = owners[near][met].searchsorted(np.arange(len(sets) + 1)).tolist()
            ranges = np.ascontiguousarray(own.start + ranges)
            for i, (first, last) in enumerate(pairwise(ends)):
                found[i] += ranges[first:last].tobytes()
        return found

    def _trial(self, variant: _Variant) -> _Trial:
        parts: list[tuple[slice, Array]] = []
        r = self._row.mat.diameter / 2
        for piece in self._row.pieces:
            (start, end), width = variant.ends(piece), piece.high - piece.low
            taper = abs(end.slope - start.slope) * width
            steps = min(math.ceil(taper / _TAPER_STEP), math.ceil(width / _NARROWEST_PART)) or 1
            for low, high in pairwise(np.linspace(piece.low, piece.high, steps + 1).tolist()):
                first, last = math.ceil(low / LANE_STEP), math.floor(high / LANE_STEP)
                if first <= last:
                    if parts:  # a lane on the line between two parts belongs to the upper
                        parts[-1] = slice(parts[-1][0].start, first), parts[-1][1]
                    legs = _legs(start, end, (low + high) / 2, 2 * r)
                    legs[:, 1:4:2] -= variant.sink
                    parts.append((slice(first, last + 1), legs))
        heights = self._drop - variant.sink - r, r - variant.sink
        return _Trial(heights, tuple(part for part in parts if part[0].start < part[0].stop))

    def _best(self, crowds: tuple[bytes, ...]) -> tuple[Fitted, bool]:
        """The bars, and whether every one is clear."""
        met = np.array([np.frombuffer(crowd, np.uint8) for crowd in crowds])
        free, ranks = (met == 0).any(axis=0), (met == 0).argmax(axis=0)
        if len(crowds) > 1 and not (ranks == len(crowds) - 1).any():
            return self._results[crowds[:-1]]
        # A bar that must clash stays at its depth, in the lane where it meets least.
        cost = np.where(free, ranks * _VARIANT_COST, BLOCKED + met[0].astype(float) * _VARIANT_COST)
        limits, width = self._row.limits, self._row.pieces[-1].high
        gaps = self._clearances.least_gap, limits.widest
        sides = limits.margins[0], width - limits.margins[1]
        chosen = choose_lanes(
            self._lanes, cost, np.array(self._row.lanes), _MOST_SHIFT, gaps, sides
        )
        fitted = _bars(
            self._row, self._lanes[chosen].tolist(), ranks[chosen].tolist(), self._variants
        )
        return fitted, bool(free[chosen].all())


def _beside(segments: Array, lanes: Array, diameter: float) -> Indices:
    """The segments that may touch a bar in one of the lanes."""
    ys, reach = segments[:, 1:5:3], segments[:, 6] + diameter / 2
    return np.flatnonzero((ys.min(1) - reach < lanes[-1]) & (ys.max(1) + reach > lanes[0]))


def _legs(start: End, end: End, y: float, diameter: float) -> Array:
    """The bar in lane y, each half following its own end. A tapering row is given its longest."""
    if start.slope == end.slope and end.at(y) - start.at(y) >= _SHORTEST_BAR:
        first, shape = bar_between(start, end, y, diameter)
        return legs_of(shape.polyline() + np.array([first - start.slope * y, 0, 0]), start.slope)
    first, last = start.at(y) - start.spare, end.at(y) + end.spare
    length = max(last - first, _SHORTEST_BAR)
    half = min(length / 2 + _TAPER_STEP / 2, length - _SHORTEST_BAR / 2)
    head = shape_of(half, start.hook, False, diameter).polyline()
    tail = shape_of(half, False, end.hook, diameter).polyline()
    head[:, 0] += first - start.slope * y
    tail[:, 0] += last - half - end.slope * y
    return np.vstack([legs_of(head, start.slope), legs_of(tail, end.slope)])


def _bars(row: Row, lanes: list[float], ranks: list[int], variants: list[_Variant]) -> Fitted:
    alike: dict[tuple[int, int, float], list[float]] = {}
    lows = [piece.low for piece in row.pieces]
    for y, rank in zip(lanes, ranks, strict=True):
        number = bisect_right(lows, y) - 1
        skew = row.pieces[number].start.slope or row.pieces[number].end.slope
        alike.setdefault((number, rank, y if skew else 0.0), []).append(y)
    groups: dict[BarShape, list[Point3]] = {}
    for (number, rank, _), ys in alike.items():
        start, end = variants[rank].ends(row.pieces[number])
        if end.at(ys[0]) - start.at(ys[0]) >= _SHORTEST_BAR:
            x, shape = bar_between(start, end, ys[0], row.mat.diameter)
            x, z = round(x, 1), 0.0 - variants[rank].sink
            groups.setdefault(shape, []).extend((x, y, z) for y in ys)
    for offsets in groups.values():
        offsets.sort(key=lambda offset: offset[1])
    lost = sum(abs(variants[rank].sink) for rank in ranks) / len(ranks)
    widest = float(np.diff(lanes).max(initial=0.0))
    return Fitted(
        tuple((s, tuple(o)) for s, o in groups.items()),
        AsPlaced(widest, lost, lost * row.pieces[-1].high, frozenset([row.mat])),
    )
