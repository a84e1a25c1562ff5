"""Hoops at the edges of a leg: boundary elements (18.10.6.4) and tied edges (18.10.6.5)."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import Literal

import numpy as np

from tulangan.detailing.design.context import SPACINGS
from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.flanged import CompressedEdge
from tulangan.detailing.design.wall.layout import StackLayout
from tulangan.detailing.design.wall.options import Verticals
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.wall_design import BoundaryZone
from tulangan.detailing.model.walls import Part
from tulangan.detailing.rebar.hoops import bend_radius
from tulangan.detailing.rebar.setting_out import Interval, merged
from tulangan.detailing.rebar.wall.uprights import INNER_SHIFT
from tulangan.detailing.sni.sni2847 import columns, seismic, walls

Kind = Literal["confined", "tied"]
# The first and the last pair that a hoop goes round.
Pairs = tuple[int, int]

SHORT_LEG = 2500.0  # one hoop round it all is simpler than hoops and horizontal bars
_LEAST_LEG_GAP = 80.0
_HOOKS = 400.0  # of a hoop's cut length
_ROUNDING = 600.0  # a hoop's length may grow by this when its ends move out to the next pairs
_TIE_PER_BAR = 0.44  # a thinner hoop's hook has no room for two lapped bars


@dataclass(frozen=True)
class Reach:
    """The stretch of a leg that lies at an edge of a line."""

    line: int
    edge: CompressedEdge
    part: Part
    stretch: Interval


@dataclass(frozen=True)
class Zoning:
    """The zones of hoops in one leg. `lower` are the bars that the leg's own are lapped with."""

    demands: Demands
    index: int
    layout: StackLayout
    verticals: Verticals
    lower: Verticals
    reaches: Sequence[Reach]

    @property
    def _places(self) -> tuple[float, ...]:
        return self.verticals.options.places

    @cached_property
    def _is_column(self) -> bool:
        return self.demands.on_line_of(self.index).pier == "column"

    @property
    def all_pairs(self) -> Pairs:
        return 0, len(self._places) - 1

    def _pairs_round(self, stretch: Interval) -> Pairs:
        """The fewest pairs, but two at least, that take in a stretch."""
        places = self._places
        first = max(bisect_right(places, stretch[0]) - 1, 0)
        last = min(bisect_left(places, stretch[1]), len(places) - 1)
        if first == last and len(places) > 1:
            return (first - 1, last) if first else (first, last + 1)
        return first, last

    def edge_ratio(self, reach: Reach) -> tuple[float, Pairs]:
        """Of the vertical steel at an edge, with all the thicker bars of that end."""
        options, (low, high) = self.verticals.options, reach.stretch
        pairs = self.verticals.end_pairs
        if reach.part.kind == "web" and self.verticals.end_bar > self.verticals.web_bar:
            high = max(high, self._places[pairs - 1]) if low <= 0 else high
            low = min(low, self._places[-pairs]) if high >= options.length - 1 else low
        first, last = self._pairs_round((low, high))
        bounds = [0.0, *((a + b) / 2 for a, b in pairwise(self._places)), options.length]
        areas = options.areas[self.verticals.row]

        def ratio(a: int, b: int) -> float:
            return float(areas[a : b + 1].sum()) / (options.thickness * (bounds[b + 1] - bounds[a]))

        count = min(max(pairs, 2), last - first + 1) - 1
        tips = [(first, first + count), (last - count, last)] if reach.part.kind == "web" else []
        return max(ratio(*both) for both in [(first, last), *tips]), (first, last)

    @cached_property
    def stretches(self) -> list[tuple[Kind, Pairs]]:
        """Hoops that confine overlap each other. Those that only hold bars stand side by side."""
        confined = [self._pairs_round(r.stretch) for r in self.reaches if r.edge.confined]
        limit = walls.tied_edge_ratio(self.verticals.options.fy)
        edges = (self.edge_ratio(r) for r in self.reaches if not r.edge.confined)
        tied = [pairs for ratio, pairs in edges if ratio > limit]
        short = self.verticals.options.length <= SHORT_LEG
        if self._is_column or (short and confined):
            return [("confined", self.all_pairs)]
        if short and 2 * sum(b - a + 1 for a, b in tied) >= len(self._places):
            return [("tied", self.all_pairs)]
        strong = [(int(a), int(b)) for a, b in merged(confined, 0.5)]
        loose = {n for a, b in tied for n in range(a, b + 1)}
        loose -= {n for a, b in strong for n in range(a, b + 1)}
        found: list[tuple[Kind, Pairs]] = []
        for pairs in strong:
            found += [("confined", part) for part in self._from_stock(pairs)]
        for a, b in merged(((n, n) for n in loose), 1.5):
            pairs = self._pairs_round((self._places[int(a)], self._places[int(b)]))
            if pairs[0] < a and any(last == b + 1 for last, _ in strong):
                pairs = int(a), int(b) + 1
            parts = enumerate(self._from_stock(pairs))
            found += [("tied", (first + (n > 0), last)) for n, (first, last) in parts]
        return found

    def _from_stock(self, pairs: Pairs) -> Iterator[Pairs]:
        """Split so that each hoop can be bent from one stock bar."""
        leg, (first, last) = self.layout.leg, pairs
        beyond = max((min(j.depth, 2 * leg.thickness) for j in leg.ends if j), default=0.0)
        longest = (self.demands.context.stock - _HOOKS) / 2 - leg.thickness - 2 * beyond - _ROUNDING
        count = math.ceil(
            max(self._places[last] - self._places[first], 1.0) / max(longest, _ROUNDING)
        )
        cuts = [first + round(n * (last - first) / count) for n in range(count + 1)]
        return pairwise(cuts)

    @cached_property
    def ties(self) -> list[float]:
        """The diameters that keep their cover, the best at holding the thickest bar if any can."""
        context, bar = self.demands.context, float(self.lower.diameters.max())
        pier = context.frame.piers[self.demands.plan.legs[self.index].piers[0]]
        if fixed := context.override(pier.elements).hoop:
            return [fixed]
        sizes = sorted(d for d in context.materials.hoop_bars if d <= self.layout.thickest)
        fit = [d for d in sizes if d >= max(columns.least_tie(bar), _TIE_PER_BAR * bar)]
        return fit or sizes[-1:]

    def choose(
        self,
        kind: Kind,
        spacings: Sequence[float] = SPACINGS,
        at_most: Callable[[float], float] = lambda _: math.inf,
    ) -> list[BoundaryZone]:
        """One size and spacing for all the zones of a kind: easy to fix, and then light.

        `at_most` limits the spacing further, by the diameter.
        """
        own = [pairs for found, pairs in self.stretches if found == kind]
        if not own:
            return []
        options, best = self.verticals.options, None
        most_legs = max(int((options.thickness - 2 * options.seat) / _LEAST_LEG_GAP), 1) + 1
        for diameter, legs in product(self.ties, range(2, most_legs + 1)):
            limits = [self._limits(kind, pairs, diameter, legs) for pairs in own]
            widest = min(at_most(diameter), *(widest for widest, _ in limits))
            spacing = max((s for s in spacings if s <= widest + 1e-6), default=spacings[0])
            faults = max(spacing / widest, *(held for _, held in limits), 1.0)
            rank = (
                round(faults, 2),
                -min(spacing, walls.CLOSE_HOOPS),
                legs,
                diameter**2 / spacing,
            )
            if best is None or rank < best[0]:
                best = rank, diameter, spacing, legs
        assert best is not None
        _, diameter, spacing, legs = best
        at = self._places
        return [
            BoundaryZone(kind, at[a], at[b], diameter, spacing, (b - a + 1, legs)) for a, b in own
        ]

    def _limits(self, kind: Kind, pairs: Pairs, diameter: float, legs: int) -> tuple[float, float]:
        """The widest spacing, and hx over its limit."""
        at, spacing = self._places, walls.CLOSE_HOOPS
        zone = BoundaryZone(
            kind, at[pairs[0]], at[pairs[1]], diameter, spacing, (pairs[1] - pairs[0] + 1, legs)
        )
        held, *others = self.checks(zone)
        return spacing / max(check.ratio for check in others), held.ratio

    def checks(self, zone: BoundaryZone) -> list[Check]:
        """First that of hx, and then those that go with the spacing."""
        options, first = self.verticals.options, self._places.index(zone.start)
        inside = slice(first, first + zone.legs[0])
        bar = float(self.verticals.diameters[inside].min())
        across = (options.thickness - 2 * options.seat - bar) / (zone.legs[1] - 1)
        across += INNER_SHIFT * (zone.legs[1] > 2)
        hx = max([across, *(b - a for a, b in pairwise(self._places[inside]))])
        if zone.kind == "tied":
            lines = {self.demands.line_of[self.index], *(r.line for r in self.reaches)}
            widest = walls.tied_edge_spacing(bar, yielding=any(map(self.demands.yields, lines)))
            return [
                Check(rules.HELD_BARS, hx, seismic.HELD_BAR_SPACING),
                Check(rules.TIED_EDGE, zone.spacing, widest),
            ]
        cover = options.seat - zone.diameter
        length = zone.end - zone.start + 2 * bend_radius(zone.diameter) + zone.diameter
        width, fyt = options.thickness - 2 * cover, self.demands.context.materials.fyt
        sides = options.thickness, options.length if self._is_column else length + cover
        gross, core = math.prod(sides), length * width
        held = walls.boundary_held_spacing(options.thickness)
        widest = walls.boundary_hoop_spacing(min(sides), bar, hx)
        ratio = seismic.hoop_confinement(gross, core, options.fc, fyt)
        shared = {"Ag": gross, "Ach": core, "f'c": options.fc, "fyt": fyt, "s": zone.spacing}
        if self._is_column:
            pu = float(self.demands.legs[self.index].envelope.most[..., Action.AXIAL].max())
            widest = seismic.special_column_spacing(min(sides), bar, hx)
            if seismic.heavily_loaded(pu, gross, options.fc):
                held, bars = (
                    min(held, seismic.HELD_BAR_SPACING_HEAVY),
                    max(2 * sum(zone.legs) - 4, 4),
                )
                ratio = seismic.hoop_confinement(gross, core, options.fc, fyt, pu, bars)
                shared = {"s": zone.spacing}  # the rule's formula for ρ does not hold then
        found = [Check(rules.HELD_BARS, hx, held), Check(rules.HOOP_SPACING, zone.spacing, widest)]
        for side, legs in ((length, max(zone.legs[0], 2)), (width, zone.legs[1])):
            values = {**shared, "ρ": ratio, "bc": side, "Ash": ratio * zone.spacing * side}
            area = legs * bar_area(zone.diameter)
            found.append(Check(rules.CONFINEMENT, values["Ash"], area, "", values))
        return found

    def covered(self, zones: Sequence[BoundaryZone], stretch: Interval) -> float:
        """How much of a stretch lies in confined zones; one at an end pair reaches that end."""
        first, last = self._places[0], self._places[-1]
        hooped = merged(
            (
                (-math.inf if z.start == first else z.start, math.inf if z.end == last else z.end)
                for z in zones
                if z.kind == "confined"
            ),
            1.0,
        )
        return float(np.sum([max(min(b, stretch[1]) - max(a, stretch[0]), 0.0) for a, b in hooped]))
