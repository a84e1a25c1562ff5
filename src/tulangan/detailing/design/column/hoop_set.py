"""The ways to lay a hoop and its crossties round a column's bars."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.rebar.hoops import SET_SLACK, free_bar_pitch, tie_pitch
from tulangan.detailing.sni.sni2847 import columns, seismic, shear

# Diameters of bar in two hooks.
_HOOK_PAIR = 24
# For each limb and axis, the indices of the bar lines that have a leg on them.
Held = tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]


@dataclass(frozen=True, slots=True)
class ShearPath:
    """The section as it resists shear along one axis; `area` is that of the legs along it."""

    bw: float
    d: float
    area: float


@dataclass(frozen=True)
class HoopSet:
    """One arrangement of legs, round bars of diameter `bar`, at no particular spacing."""

    layout: Layout
    bar: float
    diameter: float
    held: Held

    def legs(self, axis: int) -> int:
        """The legs that lie along an axis."""
        if self.layout.ring:
            return 2
        return len(self.held[self.layout.limbs.index(self.layout.web(axis))][1 - axis])

    def _held_lines(self) -> Iterator[tuple[Sequence[float], Sequence[int]]]:
        for limb, held in zip(self.layout.limbs, self.held, strict=True):
            yield from zip(limb.lines, held, strict=True)

    @cached_property
    def hx(self) -> float:
        """The widest spacing of held bars."""
        gaps = (at[b] - at[a] for at, held in self._held_lines() for a, b in pairwise(held))
        return max(gaps, default=0.0)

    @cached_property
    def free_bars(self) -> int:
        """Those with no leg beside them; each line has one on either face."""
        return 2 * sum(len(at) - len(held) for at, held in self._held_lines())

    @cached_property
    def held_bars(self) -> int:
        counts = [2 * (len(y) + len(z)) - 4 for y, z in self.held]
        return min(sum(counts), len(self.layout.bars)) if counts else len(self.layout.bars)

    @cached_property
    def bars_per_leg(self) -> float:
        """On the worst face; a ring's tension is its pressure times its radius."""
        if self.layout.ring:
            return len(self.layout.bars) / (2 * math.pi)
        return max(len(at) / len(held) for at, held in self._held_lines())

    def tie_levels(self, limb: int, axis: int) -> tuple[int, ...]:
        """In diameters from the hoop. A tie too near the hook before it steps out of its way.

        The hoop's own last hook lies one above it, and comes before the first tie on y.
        """
        at, held = self.layout.limbs[limb].lines[axis], self.held[limb][axis]
        side, levels = (1, -1)[axis], [1]
        for a, b in pairwise(held[:-1]):
            near = at[b] - at[a] < tie_pitch(self.diameter) - 1
            levels.append(2 * side if near and levels[-1] == side else side)
        return tuple(levels[1:])

    def levels(self, limb: int) -> tuple[int, int]:
        """The lowest and highest level that a limb's hoop and ties take."""
        levels = (0, 1, *self.tie_levels(limb, 0), *self.tie_levels(limb, 1))
        return min(levels), max(levels)

    @cached_property
    def thickness(self) -> float:
        """The height of column that one set takes up."""
        spans = [self.levels(limb) for limb in range(len(self.held))] or [(0, 1)]
        return sum((high - low + 1) * self.diameter + SET_SLACK for low, high in spans)

    @cached_property
    def crowded(self) -> bool:
        """Whether a hook would run into the next bar or its lap."""
        least = free_bar_pitch(self.bar, self.diameter) - 2
        return any(at[i + 1] - at[i] < least for at, held in self._held_lines() for i in held[:-1])

    @cached_property
    def length(self) -> float:
        """Roughly, the steel in one set: enough to compare one with another."""
        hooks, cover = _HOOK_PAIR * self.diameter, self.layout.cover
        if self.layout.ring:
            return math.pi * (self.layout.section.b - 2 * cover) + hooks
        return sum(
            len(held[1 - axis]) * (limb.extent(axis) - 2 * cover) + (len(held[axis]) - 1.5) * hooks
            for limb, held in zip(self.layout.limbs, self.held, strict=True)
            for axis in (0, 1)
        )

    @cached_property
    def paths(self) -> tuple[ShearPath, ShearPath]:
        return self._path(0), self._path(1)

    def _path(self, axis: int) -> ShearPath:
        layout, area = self.layout, self.legs(axis) * bar_area(self.diameter)
        if layout.ring:
            return ShearPath(layout.section.b, shear.ROUND_DEPTH * layout.section.b, area)
        web = layout.web(axis)
        return ShearPath(web.extent(1 - axis), web.extent(axis) - layout.inset, area)

    @cached_property
    def confining(self) -> tuple[float, float]:
        """The core's width bc and the steel Ash across it, where that is sparsest.

        A ring's rho_s is 4·Ab·(Dc − db)/(Dc²·s), so its "area" is a little under four bars.
        """
        layout, one = self.layout, bar_area(self.diameter)
        if layout.ring:
            core = layout.section.b - 2 * layout.cover
            return core, 4 * one * (1 - self.diameter / core)
        sides = [
            (max(limb.extent(axis) - 2 * layout.cover, 1.0), len(held[axis]) * one)
            for limb, held in zip(layout.limbs, self.held, strict=True)
            for axis in (0, 1)
        ]
        return min(sides, key=lambda side: side[1] / side[0])


def hoop_sets(layout: Layout, bar: float, diameter: float) -> tuple[HoopSet, ...]:
    """Every bar held, or as few as 25.7.2.3 allows, along either axis."""
    options = {
        tuple(
            (_held(limb.lines[0], bar, sparse_y), _held(limb.lines[1], bar, sparse_z))
            for limb in layout.limbs
        ): None
        for sparse_y in (True, False)
        for sparse_z in (True, False)
    }
    return tuple(HoopSet(layout, bar, diameter, held) for held in options)


def _held(lines: tuple[float, ...], bar: float, sparse: bool) -> tuple[int, ...]:
    held = [0]
    while held[-1] < len(lines) - 1:
        i = held[-1]
        skip = (
            sparse
            and i + 2 < len(lines)
            and max(lines[i + 1] - lines[i], lines[i + 2] - lines[i + 1]) - bar
            <= columns.FREE_BAR_REACH
            and lines[i + 2] - lines[i] <= seismic.HELD_BAR_SPACING
        )
        held.append(i + 2 if skip else i + 1)
    return tuple(held)
