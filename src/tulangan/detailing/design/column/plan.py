"""Chooses the bars and hoops of every column.

Columns of one section share one count of bars and differ in diameter, so bars run straight up a
stack and the beams find the same lanes at every support.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.chains import like_lifts, passing_bars
from tulangan.detailing.design.column.crossings import Crossings
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.diameters import (
    Needs,
    choose_diameters,
    needs_of,
)
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.hoops import Hoops, choose_hoops
from tulangan.detailing.design.column.layout import Layout, even_layout
from tulangan.detailing.design.column.nudging import nudged
from tulangan.detailing.design.column.patterns import (
    Family,
    Pattern,
    choose_pattern,
    families,
    hoop_sizes,
)
from tulangan.detailing.design.column.strength import Strength, strength
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces


@dataclass(frozen=True, slots=True)
class LiftPlan:
    """`diameter` is the least in the lift. `ends` have the bars that pass its bottom and top."""

    layout: Layout
    diameter: float
    ends: tuple[Strength, Strength]
    hoops: Hoops
    need: HoopDemand


class ColumnPlanner:
    """Plans all columns, again and again as the beams settle. Bars only ever grow."""

    def __init__(self, context: Context, demands: LiftDemands, crossings: Crossings) -> None:
        self._context, self._demands, self._crossings = context, demands, crossings
        self._patterns: dict[Family, Pattern] = {}
        self._layouts: list[Layout] = []
        self._diameters = np.zeros(len(context.frame.lifts))

    def plan(self, faces: Faces) -> tuple[LiftPlan, ...]:
        context = self._context
        if not context.frame.lifts:
            return ()
        needs = needs_of(context, self._demands, capacity.beam_sums(context, faces))
        if not self._layouts:
            self._patterns = {
                family: choose_pattern(context, family, needs, faces, self._crossings)
                for family in families(context)
            }
            self._lay_out()
        while True:
            plans = self._fill(needs, faces)
            if not self._make_room(plans):
                return plans
            self._lay_out()

    def _lay_out(self) -> None:
        """The commonest columns go first, and the others keep the lanes that those leave."""
        context, materials = self._context, self._context.materials
        even = {
            lift: even_layout(family.section, own.pitch, materials.cover, own.bar, own.hoop)
            for family, own in self._patterns.items()
            for lift in family.lifts
        }
        common = Counter(even.values())
        chains = [
            chain for stack in context.frame.stacks for chain in like_lifts(context, stack.lifts)
        ]
        layouts: dict[int, Layout] = {}
        self._crossings.clear()
        for chain in sorted(chains, key=lambda chain: -common[even[chain[0]]]):
            for layout in dict.fromkeys(even[lift] for lift in chain):
                lifts = [lift for lift in chain if even[lift] == layout]
                fitted = nudged(layout, self._crossings.at(lifts), materials.aggregate)
                self._crossings.block(lifts, fitted)
                layouts |= dict.fromkeys(lifts, fitted)
        self._layouts = [layouts[i] for i in range(len(even))]

    def _fill(self, needs: Needs, faces: Faces) -> tuple[LiftPlan, ...]:
        context, lifts, layouts = self._context, self._context.frame.lifts, self._layouts
        sharing: dict[Layout, list[int]] = defaultdict(list)
        for i, layout in enumerate(layouts):
            sharing[layout].append(i)
        for layout, rows in sharing.items():
            chosen, _ = choose_diameters(context, needs, layout, rows)
            self._diameters[rows] = np.maximum(self._diameters[rows], chosen)
        passing = passing_bars(context, layouts, self._diameters.tolist())
        ends = [
            (self._strength(i, bottom), self._strength(i, top))
            for i, (bottom, top) in enumerate(passing)
        ]
        demands = capacity.hoop_demands(context, self._demands, ends, faces)
        return tuple(
            LiftPlan(
                layouts[i],
                min(passing[i]),
                ends[i],
                choose_hoops(layouts[i], min(passing[i]), hoop_sizes(context, i), demands[i]),
                demands[i],
            )
            for i in range(len(lifts))
        )

    def _strength(self, lift: int, diameter: float) -> Strength:
        context, layout = self._context, self._layouts[lift]
        fc, spiral = context.frame.lifts[lift].fc, context.has_spiral(layout.section)
        return strength(layout, diameter, fc, context.materials.fy, spiral)

    def _make_room(self, plans: Sequence[LiftPlan]) -> bool:
        """Whether any family needs a new layout for larger bars or hoops."""
        before = dict(self._patterns)
        for family, own in before.items():
            bar = max(end.diameter for i in family.lifts for end in plans[i].ends)
            hoop = max(plans[i].hoops.set.diameter for i in family.lifts)
            self._patterns[family] = Pattern(own.pitch, max(bar, own.bar), max(hoop, own.hoop))
        return self._patterns != before
