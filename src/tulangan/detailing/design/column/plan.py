"""Chooses the bars and hoops of every column.

Columns of one section share one count of bars and differ in diameter, so bars run straight up a
stack and the beams find the same lanes at every support.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.crossings import Crossings
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.diameters import (
    Needs,
    choose_diameters,
    cramped_hooks,
    needs_of,
)
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.hoops import Hoops, choose_hoops
from tulangan.detailing.design.column.laps import lap_fits
from tulangan.detailing.design.column.layout import Layout, even_layout, pitches
from tulangan.detailing.design.column.nudging import lane_share, nudged
from tulangan.detailing.design.column.strength import Strength, strength
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array, Section

# Lost lanes push beam bars into a second layer: the whole loss costs this much more column steel.
_LANE_COST = 0.8
_CRAMPED_COST = 2.0
# Fewer, larger bars are quicker to fix: each bar costs this much area.
_BAR_COST = 70.0


@dataclass(frozen=True, slots=True)
class LiftPlan:
    """`diameter` is the least in the lift. `ends` have the bars that pass its bottom and top."""

    layout: Layout
    diameter: float
    ends: tuple[Strength, Strength]
    hoops: Hoops
    need: HoopDemand


@dataclass
class _Family:
    """Lifts of one section, with the pitch and the largest sizes that their layout allows for."""

    section: Section
    lifts: list[int]
    least_bars: int
    pitch: float = 0.0
    bar: float = 0.0
    hoop: float = 0.0


class ColumnPlanner:
    """Plans all columns, again and again as the beams settle. Bars only ever grow."""

    def __init__(self, context: Context, demands: LiftDemands, crossings: Crossings) -> None:
        self._context, self._demands, self._crossings = context, demands, crossings
        self._families = _families(context)
        self._layouts: list[Layout] = []
        self._diameters = np.zeros(len(context.frame.lifts))

    def plan(self, faces: Faces) -> tuple[LiftPlan, ...]:
        context = self._context
        if not context.frame.lifts:
            return ()
        needs = needs_of(context, self._demands, capacity.beam_sums(context, faces))
        if not self._layouts:
            for family in self._families:
                self._choose_pattern(family, needs, faces)
            self._lay_out()
        while True:
            plans = self._fill(needs, faces)
            if not self._make_room(plans):
                return plans
            self._lay_out()

    def _choose_pattern(self, family: _Family, needs: Needs, faces: Faces) -> None:
        context, materials = self._context, self._context.materials
        options = pitches(family.section, materials.cover)
        first = min(materials.hoop_bars)
        beams = self._crossings.commonest(family.lifts)
        best = (True, True, True, math.inf, math.inf)
        for pitch in options:
            trial = even_layout(family.section, pitch, materials.cover, 22.0, first)
            if len(trial.bars) < family.least_bars and pitch != options[-1]:
                continue
            diameters, short = choose_diameters(context, needs, trial, family.lifts)
            bar = float(diameters.max())
            sample = self._sample_hoops(family, pitch, diameters, faces)
            hoop = max(hoops.set.diameter for hoops in sample)
            layout = even_layout(family.section, pitch, materials.cover, bar, hoop)
            share = lane_share(nudged(layout, beams, materials.aggregate), beams)
            main = len(trial.bars) * (np.mean([bar_area(d) for d in diameters]) + _BAR_COST)
            steel = 1.25 * main + (sample[0].cost + 3 * sample[1].cost) / 4
            cost = steel * (1 + _LANE_COST * (1 - share))
            cost *= 1 + _CRAMPED_COST * cramped_hooks(context, layout, family.lifts, diameters)
            # Where none is strong enough, one that is nearly as strong may be far easier to build.
            weak = float(np.ceil(np.clip(short - 1, 0, 1) * 4).sum())
            crowded = weak > 0 and any(hoops.set.crowded for hoops in sample)
            score = (share == 0, weak > 0, crowded, weak * (2 - share), float(cost))
            if score < best:
                best, family.pitch, family.bar, family.hoop = score, pitch, bar, hoop
            elif not any(best[:2]) and steel > 1.3 * best[-1]:
                break

    def _sample_hoops(
        self, family: _Family, pitch: float, diameters: Array, faces: Faces
    ) -> list[Hoops]:
        """Of the heaviest lift and of a middling one."""
        context, demands, materials = self._context, self._demands, self._context.materials
        axial = demands.axial[family.lifts]
        order = np.argsort(axial.max(axis=(1, 2, 3)))
        bar = float(diameters.max())
        layout = even_layout(family.section, pitch, materials.cover, bar, min(materials.hoop_bars))
        sample = []
        for row in (int(order[-1]), int(order[len(order) // 2])):
            lift = family.lifts[row]
            y, z = demands.shear[lift].max(axis=0).tolist()
            need = HoopDemand(
                context.analysis.basis.frame_class,
                context.frame.lifts[lift].fc,
                materials.fyt,
                float(axial[row].min()),
                float(axial[row].max()),
                (y, z),
                (y, z),
                math.inf,
                context.has_spiral(family.section),
                capacity.bundle(context, faces, lift),
            )
            sample.append(choose_hoops(layout, float(diameters[row]), self._sizes(lift), need))
        return sample

    def _sizes(self, lift: int) -> tuple[float, ...]:
        fixed = self._context.override(self._context.frame.lifts[lift].elements).hoop
        return (fixed,) if fixed else self._context.materials.hoop_bars

    def _lay_out(self) -> None:
        context, materials = self._context, self._context.materials
        even = {
            lift: even_layout(f.section, f.pitch, materials.cover, f.bar, f.hoop)
            for f in self._families
            for lift in f.lifts
        }
        common = Counter(even.values())
        chains = [
            chain for stack in context.frame.stacks for chain in _chains(context, stack.lifts)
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
        passing = self._passing_bars()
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
                choose_hoops(layouts[i], min(passing[i]), self._sizes(i), demands[i]),
                demands[i],
            )
            for i in range(len(lifts))
        )

    def _passing_bars(self) -> list[tuple[float, float]]:
        """The bar through a joint is the larger of the two lifts'; a lift too short for a lap
        has one bar from end to end."""
        context, own = self._context, self._diameters.tolist()
        passing = [(d, d) for d in own]
        for stack in context.frame.stacks:
            for chain in bar_chains(context, stack.lifts, self._layouts):
                through = [
                    max(own[i] for i in chain[max(n - 1, 0) : n + 1]) for n in range(len(chain) + 1)
                ]
                for order in (range(len(chain)), range(len(chain) - 1, -1, -1)):
                    for n in order:
                        larger = max(through[n : n + 2])
                        if not lap_fits(context, chain[n], self._layouts[chain[n]], larger):
                            through[n : n + 2] = larger, larger
                for n, lift in enumerate(chain):
                    passing[lift] = (through[n], through[n + 1])
        return passing

    def _strength(self, lift: int, diameter: float) -> Strength:
        context, layout = self._context, self._layouts[lift]
        fc, spiral = context.frame.lifts[lift].fc, context.has_spiral(layout.section)
        return strength(layout, diameter, fc, context.materials.fy, spiral)

    def _make_room(self, plans: Sequence[LiftPlan]) -> bool:
        """Whether any family needs a new layout for larger bars or hoops."""
        grown = False
        for family in self._families:
            bar = max(end.diameter for i in family.lifts for end in plans[i].ends)
            hoop = max(plans[i].hoops.set.diameter for i in family.lifts)
            grown |= bar > family.bar or hoop > family.hoop
            family.bar, family.hoop = max(bar, family.bar), max(hoop, family.hoop)
        return grown


def _families(context: Context) -> list[_Family]:
    families: dict[tuple[Section, int], _Family] = {}
    for i, lift in enumerate(context.frame.lifts):
        least = context.override(lift.elements).bars or 0
        families.setdefault((lift.section, least), _Family(lift.section, [], least)).lifts.append(i)
    return list(families.values())


def _chains(context: Context, lifts: Sequence[int]) -> list[list[int]]:
    chains, all_lifts = [[lifts[0]]], context.frame.lifts
    for lift in lifts[1:]:
        if not capacity.continues(all_lifts[chains[-1][-1]], all_lifts[lift]):
            chains.append([])
        chains[-1].append(lift)
    return chains


def bar_chains(
    context: Context, lifts: Sequence[int], layouts: Sequence[Layout]
) -> list[list[int]]:
    """The parts of a stack that bars run through; between two parts there are dowels."""
    return [
        list(part)
        for chain in _chains(context, lifts)
        for _, part in groupby(chain, key=lambda lift: layouts[lift])
    ]
