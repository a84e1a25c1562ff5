"""Every way to anchor a bar end, and the steel that each way would run into.

Each bead in a hook's plane rules out one range of embedments, so all embedments and all
directions of a hook are tried at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tulangan.detailing.model.geometry import Array, Flags, Indices, Point3, cross
from tulangan.detailing.rebar.hook_fitting.ends import BarEnd, reach
from tulangan.detailing.rebar.hook_fitting.obstacles import (
    HOOP_FAMILY,
    Beads,
    Prism,
    Steel,
    in_concrete,
)
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius

_STEP = 5.0
# Bars may touch, and positions are rounded.
_ALLOWED_OVERLAP = 0.4
# A main bar in the way is far worse than a hoop, which a fixer can push aside.
_MAIN_BAR, _HOOP = np.float32(300), np.float32(1)
_FAR = 1e5


@dataclass(frozen=True, slots=True)
class Overlaps:
    """How badly each way is blocked: 0 if it is clear. `hooked` is [row, depth]."""

    hooked: Array
    straight: float

    def __add__(self, other: "Overlaps") -> "Overlaps":
        return Overlaps(self.hooked + other.hooked, self.straight + other.straight)


class Options:
    """The rows are the tails of one end or, `together`, the first tail of each of several ends.

    `straight` is the length of an end with no hook, if it may have none.
    """

    def __init__(self, ends: tuple[BarEnd, ...], *, together: bool) -> None:
        end = self.end = ends[0]
        tails = end.tails[:1] * len(ends) if together else end.tails
        self.depths = np.arange(end.most, min(end.least, end.most) - 1e-6, -_STEP)
        self.straight = end.straight if end.tails else end.most
        self.shape = len(tails), len(self.depths)
        self.box = reach(ends)
        self._radius, self._leg = hook_radius(end.diameter), hook_leg(end.diameter)
        self._at, self._along = _points([end.at]).T, _points([end.along])[0]
        self._moves = _points([other.at for other in ends]) - self._at.T
        self._tails = _points(tails)
        self._normals = _points([cross(end.along, tail) for tail in tails])
        self._aside = (self._normals * self._moves[: len(tails)]).sum(axis=1, keepdims=True)
        self._one_tail = len(set(tails)) == 1

    def outside(self, concrete: tuple[Prism, ...]) -> Flags:
        """[row, depth]: whether the tail's start, middle or tip lies in none of the concrete."""
        starts = self._at.T + self._moves[: len(self._tails), None]
        tail = np.array([self._radius, (self._radius + self._leg) / 2, self._leg])
        points = starts + self._tails[:, None] * tail.reshape(3, 1, 1, 1)
        corners = self.depths - self.end.diameter / 2
        # An axis that the bar does not run along needs no column for each depth.
        x, y, z = (
            points[..., axis] + (way * corners if way else 0.0)
            for axis, way in enumerate(self.end.along)
        )
        return ~np.broadcast_to(in_concrete(x, y, z, concrete).all(axis=0), self.shape)

    def overlaps(self, steel: Beads) -> Overlaps:
        """What the bar hits on its way in, whatever its anchor, is left out."""
        if not steel.size:
            return Overlaps(np.zeros(self.shape), 0.0)
        half = self.end.diameter / 2
        offset = steel[:3] - self._at
        ahead: Beads = self._along @ offset
        touch = steel[3] + (half - _ALLOWED_OVERLAP)
        weight = np.where(steel[4] == HOOP_FAMILY, _HOOP, _MAIN_BAR)
        first = float(self.depths[-1]) - half - self._radius
        straight = 0.0
        if self.straight is not None:
            apart = offset - self._moves[:, :, None]
            hit = ((apart * apart).sum(axis=1) - ahead * ahead < touch * touch).any(axis=0)
            hit &= (ahead > min(first, 0.0)) & (ahead < self.straight + _STEP)
            straight = float(weight[hit].sum())
        near = (ahead > first) & (ahead < self.end.most + touch)
        if self._one_tail:
            up = self._tails[0] @ offset
            near &= (up > -touch) & (up < self._leg + touch)
        else:
            near &= (offset * offset).sum(axis=0) - ahead * ahead < (self._leg + touch) ** 2
        kept = np.flatnonzero(near)
        row, bead, aside, up = self._in_the_planes(offset.take(kept, axis=1), touch[kept])
        bead = kept[bead]
        return Overlaps(
            self._ruled_out(row, ahead[bead], aside, up, touch[bead], weight[bead]), straight
        )

    def _in_the_planes(self, offset: Beads, touch: Beads) -> tuple[Indices, Indices, Beads, Beads]:
        """The pairs of a row and a bead in its hook's plane, and how far aside and up that lies."""
        aside, up = self._normals @ offset - self._aside, self._tails @ offset
        pairs = np.flatnonzero((abs(aside) < touch) & (up > -touch))
        row, bead = np.divmod(pairs, max(len(touch), 1))
        return row, bead, aside.take(pairs), up.take(pairs)

    def _ruled_out(
        self, row: Indices, ahead: Beads, aside: Beads, up: Beads, touch: Beads, weight: Beads
    ) -> Array:
        """Adds each bead's weight to the depths at which the row's hook would pass through it."""
        radius, (rows, count) = self._radius, self.shape
        past_tip, below = np.maximum(up - self._leg, 0.0), np.minimum(up - radius, 0.0) ** 2
        # The bead cuts the plane in a disc of radius `gap`. At its height, the bar is within that
        # of it between `nearest` and `furthest` ahead of the centre of the bend.
        gap = np.sqrt(np.maximum(touch * touch - aside * aside - past_tip * past_tip, 0.0))
        outer, inner = (radius + gap) ** 2 - below, (radius - gap) ** 2 - below
        furthest = np.sqrt(np.maximum(outer, 0.0))
        nearest = np.where(inner > 0, np.sqrt(abs(inner)), -_FAR)
        setback = self.end.most - self.end.diameter / 2 - radius - ahead
        low = np.ceil((setback + nearest) / _STEP).clip(0, count).astype(np.intp)
        high = np.floor((setback + furthest) / _STEP + 1).clip(0, count).astype(np.intp)
        weight = weight * gap / touch * ((outer > 0) & (high > low))
        start, size = row * (count + 1), rows * (count + 1)
        steps = np.bincount(start + low, weight, size) - np.bincount(start + high, weight, size)
        hooked = steps.reshape(rows, count + 1).cumsum(axis=1)[:, :-1]
        return np.where(hooked > 1e-6, hooked, 0.0)


def _points(points: Sequence[Point3]) -> Beads:
    return np.array(points, np.float32).reshape(-1, 3)


@lru_cache(maxsize=4096)
def options_of(ends: tuple[BarEnd, ...], *, together: bool) -> Options:
    return Options(ends, together=together)


@lru_cache(maxsize=2048)
def overlaps_with(options: Options, steel: Steel, passes: frozenset[int]) -> Overlaps:
    return options.overlaps(steel.within(options.box, passes))


outside_of = lru_cache(maxsize=4096)(Options.outside)
