"""The vertical bars of a stack: the lightest that each leg's own forces allow.

A leg is designed as a rectangle for the forces that the analysis gives it, so the legs of a core
are in equilibrium with the loads whichever way these act.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.forces import Points, at_elevation
from tulangan.detailing.design.wall.laps import lap_fits
from tulangan.detailing.design.wall.layout import Pitches, StackLayout
from tulangan.detailing.design.wall.options import BarOptions, LegSection, Verticals, bar_options
from tulangan.detailing.design.wall.shear import LegShear
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array, Flags
from tulangan.detailing.rebar.hoops import tie_pitch
from tulangan.detailing.rebar.setting_out import Interval, merged
from tulangan.detailing.sni.sni2847 import anchorage, columns, seismic, walls

# Spacings of the web and of the ends, from the fewest bars to the most.
_PITCHES = ((300, 300), (250, 250), (200, 200), (250, 150), (150, 150), (125, 125), (100, 100))
_END_SHARE = 0.15  # of a leg's length, that counts as each of its ends
_MOST_RATIO = 0.04  # twice as much in a lap leaves no room for the concrete
_WORTH_MORE_BARS = 0.97  # a layout with more bars must cut the steel to this share
_NEAR_BEST = 1.05  # where nothing passes, a ratio this near to the best will do
_EDGE_ALLOWANCE = 1.05  # on Ag, for the cover at the end of a boundary element


@dataclass(frozen=True, slots=True)
class LegNeeds:
    """What the flanged sections ask of a leg: steel, and stretches with pairs close together."""

    area: float = 0.0
    confined: tuple[Interval, ...] = ()


class StackPlanner:
    """Tries ever closer pairs, and for each layout chooses the bars from the top storey down."""

    def __init__(self, demands: Demands, layout: StackLayout, shears: Sequence[LegShear]) -> None:
        self.demands, self.layout, self.shears = demands, layout, shears
        self.points = [self._points(k) for k in range(len(layout.stack))]

    def _points(self, k: int) -> Points:
        """The forces on storey `k` of the stack, and those that it takes up from below."""
        demands, stack = self.demands, self.layout.stack
        lowest = demands.reach_down(demands.line_of[stack[k]])
        parts = [demands.legs[stack[k]].points]
        for i in stack[:k]:
            if (leg := demands.plan.legs[i]).top > lowest:
                parts.append(at_elevation(demands.legs[i].carried_up, leg, lowest))
        return Points.joined(parts)

    def plan(self, needs: Mapping[int, LegNeeds]) -> list[Verticals]:
        """The first layout that is not worth leaving for one with more bars.

        One whose crossties reach into each other is taken only if that makes the stack pass.
        """
        best: list[Verticals] = []
        best_ratio, best_area, tried, no_better = np.inf, np.inf, set(), 0
        confined = merged(z for i in self.layout.stack for z in needs[i].confined)
        roomy = (
            min(tie_pitch(self.layout.thickest), self.layout.closest_stations) if confined else 0.0
        )
        for pitches in self._pitches(confined):
            if (places := self.layout.places(pitches)) in tried:
                continue
            tried.add(places)
            chosen = self._downwards(places, needs)
            ratio, area = max(1.0, *(v.ratio for v in chosen)), sum(v.area for v in chosen)
            lighter = ratio <= best_ratio and area < _WORTH_MORE_BARS * best_area
            stronger = ratio * _NEAR_BEST < best_ratio
            first_to_pass = ratio == 1 < best_ratio
            crowded = bool(best) and min(np.diff(places), default=np.inf) < roomy
            if first_to_pass or (not crowded and (lighter or stronger)):
                best, best_ratio, best_area, no_better = chosen, ratio, area, 0
            elif (no_better := no_better + 1) >= 2 and best_ratio == 1:
                break
            # Row 0 is the thinnest bar throughout, so more bars could only add steel.
            if ratio == 1 and not any(v.row for v in chosen):
                break
        return self._grouped(best)

    def _grouped(self, chosen: list[Verticals]) -> list[Verticals]:
        """Storeys take the bars of the one below, the cheapest first, while the budget lasts."""
        budget = (
            self.demands.context.settings.detailing.grouping / 100 * sum(v.area for v in chosen)
        )
        while True:
            runs = [
                list(run)
                for _, run in groupby(
                    range(len(chosen)), lambda k: (id(chosen[k].options), chosen[k].row)
                )
            ]
            steps = [
                (len(run) * (chosen[run[0] - 1].area - chosen[run[0]].area), run)
                for run in runs[1:]
                if all(self._may_take(k, chosen[run[0] - 1], chosen[k]) for k in run)
            ]
            if not steps or (step := min(steps))[0] > budget:
                return chosen
            budget, lower = budget - step[0], chosen[step[1][0] - 1]
            for k in step[1]:
                chosen[k] = replace(chosen[k], row=lower.row)

    def _may_take(self, k: int, lower: Verticals, own: Verticals) -> bool:
        bar = float(lower.diameters.max())
        return (
            lower.options is own.options
            and lower.ratio <= 1
            and lap_fits(self.demands, self.layout.stack[k], bar, own.options)
        )

    def _pitches(self, confined: tuple[Interval, ...]) -> list[Pitches]:
        leg, materials = self.layout.leg, self.demands.context.materials
        widest = min(self.shears[i].most_spacings[0] for i in self.layout.stack)
        # Crossties at every pair must give the confining steel at the usual spacing.
        core = leg.thickness - 2 * (self.layout.seat - self.layout.thickest)
        ratio = seismic.hoop_confinement(
            _EDGE_ALLOWANCE * leg.thickness, core, leg.fc, materials.fyt
        )
        tied = bar_area(self.layout.thickest) / (ratio * min(walls.CLOSE_HOOPS, leg.thickness / 3))
        held = min(walls.boundary_held_spacing(leg.thickness), tied) if confined else widest
        ends = (0.0, _END_SHARE * leg.length), ((1 - _END_SHARE) * leg.length, leg.length)
        found = []
        for web, end in [p for p in _PITCHES if p[0] <= widest] or _PITCHES[-1:]:
            close = max(min(end, held // 5 * 5), _PITCHES[-1][0])
            closer = merged((*confined, *(ends if end < web else ()))) if close < web else ()
            found.append(Pitches(web, close, closer))
        return found

    def _downwards(
        self, places: tuple[float, ...], needs: Mapping[int, LegNeeds]
    ) -> list[Verticals]:
        """No bar is thinner than the one that stands on it, so every lap has the upper's force."""
        chosen: list[Verticals] = []
        for i, points in zip(self.layout.stack[::-1], self.points[::-1], strict=True):
            above = chosen[-1].diameters if chosen else np.zeros(len(places))
            chosen.append(self._choose(i, self._options(i, places, above), points, above, needs[i]))
        return chosen[::-1]

    def _options(self, index: int, places: tuple[float, ...], above: Array) -> BarOptions:
        context, layout, leg = self.demands.context, self.layout, self.demands.plan.legs[index]
        pitch = float(np.diff(places).min()) if places[1:] else leg.length
        fixed = context.override(context.frame.piers[leg.piers[0]].elements).bar
        sizes = sorted(context.materials.wall_bars)
        fitting = [
            d
            for d in sizes
            if d <= layout.largest_bar
            and pitch - d >= anchorage.column_clear_spacing(d, context.materials.aggregate)
        ]
        bars = {fixed} if fixed else set(fitting or sizes[:1])
        bars |= {float(above.max())} - {0.0}
        length, thickness = round(leg.length, 1), round(leg.thickness, 1)
        section = LegSection(length, thickness, layout.seat, leg.fc, context.materials.fy)
        return bar_options(places, section, tuple(sorted(bars)))

    def _choose(
        self, index: int, options: BarOptions, points: Points, above: Array, needs: LegNeeds
    ) -> Verticals:
        demand, shear = self.demands.legs[index], self.shears[index]
        gross = options.length * options.thickness
        column = self.demands.on_line_of(index).pier == "column"
        # Each option's worst ratio, over all that vertical steel can mend.
        ratio = np.max(
            [
                np.add(*options.ratios(points)).max(axis=1),
                options.across.ratios(demand.out_of_plane.axial, demand.out_of_plane.across).max(
                    axis=1
                ),
                points.axial.max() / options.most_axial,
                shear.sliding_steel / options.total,
                shear.least_vertical_ratio() / options.web_ratios,
                column * columns.LEAST_RATIO * gross / options.total,
            ],
            axis=0,
        )
        allowed = np.asarray((options.diameters >= above).all(axis=1))
        roomy = options.areas.max(axis=1) <= _MOST_RATIO * options.thickness * options.spacing
        allowed = _narrowed(allowed, roomy)
        if (ratio[allowed] <= 1).any():
            allowed &= ratio <= 1
        else:
            allowed &= ratio <= _NEAR_BEST * ratio[allowed].min()
        for preferred in self._preferences(index, options, needs):
            allowed = _narrowed(allowed, preferred)
        row = int(np.where(allowed, options.total, np.inf).argmin())
        return Verticals(options, row, points, float(ratio[row]))

    def _preferences(self, index: int, options: BarOptions, needs: LegNeeds) -> list[Flags]:
        """The options that meet each preference, the most important preference first."""
        demand, ends, places = self.demands.legs[index], options.end_bars, np.array(options.places)
        fits = {bar: lap_fits(self.demands, index, bar, options) for bar in set(ends.tolist())}
        confined = np.zeros(len(places), dtype=bool)
        for low, high in needs.confined:
            confined |= (places >= low) & (places <= high)
        # Hoops are at most six bars apart, so a thinner bar would crowd them.
        useful = min(walls.CLOSE_HOOPS, options.thickness / 3) / 7
        return [
            np.array([fits[bar] for bar in ends.tolist()]),
            ends >= walls.OPENING_BAR * demand.at_opening,
            options.total >= needs.area,
            ends <= self.layout.clear_bar,
            np.asarray((options.diameters[:, confined] >= useful).all(axis=1)),
        ]


def _narrowed(allowed: Flags, preferred: Flags) -> Flags:
    """The preferred among the allowed, unless that leaves none."""
    both = allowed & preferred
    return both if both.any() else allowed
