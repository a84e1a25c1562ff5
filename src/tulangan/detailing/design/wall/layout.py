"""Where the pairs of vertical bars stand. Legs on top of each other share one layout.

Bars lie in the bends of the hoops, and miss the beams' bars that enter the wall on any floor.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tulangan.detailing.design.context import Context
from tulangan.detailing.framing.tolerances import EXACT, TOUCH
from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.model.walls import Leg, WallPlan
from tulangan.detailing.rebar.dodge import LANE_STEP, choose_lanes, crowding
from tulangan.detailing.rebar.hoops import bend_radius
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.setting_out import Interval, merged
from tulangan.detailing.rebar.wall.rows import segments_near
from tulangan.detailing.sni.sni2847.anchorage import LAYER_GAP
from tulangan.detailing.sni.sni2847.walls import boundary_held_spacing

_LEAST_PITCH = 65.0  # between two pairs
_EASY_PITCH = 110.0  # pairs come no closer than this only to miss a beam's bars
# The sizes that stand in for the vertical bars, which are chosen after their places.
_THIN_BAR = 13.0
_USUAL_BAR = 16.0
_LANE_BAR = 25.0
_MOST_SHIFT = 60.0  # of a pair along the wall, to miss a beam's bars
_MOST_EXTRA_COVER = 15.0
_THICKNESS_PER_TIE = 36.0  # a thicker wall needs thicker hoops to confine it
_STOUT_WALL, _STOUT_TIE = 180.0, 13.0  # from this thickness, room is left for at least this hoop
_CLASH = 1e5  # the cost of a clash, where that of a shift is its square in mm²


@dataclass(frozen=True)
class Pitches:
    """Pairs stand `web` apart at most, and `close` apart within the `closer` stretches."""

    web: float
    close: float
    closer: tuple[Interval, ...]


def find_stacks(context: Context) -> list[tuple[int, ...]]:
    """Legs with the same plan on top of each other, lowest first."""
    legs, piers = context.analysis.walls.legs, context.frame.piers
    leg_of = context.analysis.walls.leg_of_pier
    stacks: dict[int, tuple[int, ...]] = {}
    for i, leg in enumerate(legs):
        under = {leg_of[k] for pier in leg.piers for k in piers[pier].below}
        same = (k for k in sorted(under) if k in stacks and _stands_on(leg, legs[k]))
        stacks[i] = (*stacks.pop(next(same, -1), ()), i)
    return sorted(stacks.values())


def _stands_on(leg: Leg, lower: Leg) -> bool:
    steps = math.dist(leg.start, lower.start), math.dist(leg.end, lower.end)
    same = max(*steps, abs(leg.thickness - lower.thickness)) <= EXACT
    return same and abs(leg.bottom - lower.top) <= TOUCH


class StackLayout:
    """The places for the vertical bars of one stack.

    `seat` is from a face to the vertical bars.
    `thickest` is the largest level bar that keeps its cover, and `clear_bar` the largest vertical
    bar that misses the beams in the wall's plane.
    """

    def __init__(self, context: Context, stack: Sequence[int], obstacles: Obstacles) -> None:
        self.stack, legs = tuple(stack), [context.analysis.walls.legs[i] for i in stack]
        self.leg, materials = legs[0], context.materials
        fixed = context.override(context.frame.piers[self.leg.piers[0]].elements).hoop
        thickness = self.leg.thickness
        wanted = max(thickness / _THICKNESS_PER_TIE, _STOUT_TIE * (thickness >= _STOUT_WALL))
        sizes = sorted(materials.hoop_bars)
        self.thickest = fixed or max(
            next((d for d in sizes if d >= wanted), sizes[-1]), min(materials.wall_bars)
        )
        self._segments = np.vstack([segments_near(obstacles, leg) for leg in legs])
        self._height = max(leg.top - leg.bottom for leg in legs)
        least = materials.slab_cover + self.thickest
        # A little more cover brings the curtains within hx, and spares a boundary element a leg.
        held = math.ceil((thickness - boundary_held_spacing(thickness) - _THIN_BAR) / 2)
        if context.analysis.basis.wall_class == "special" and held <= least + _MOST_EXTRA_COVER:
            least = max(least, held)
        self.seat, self.clear_bar = self._seat(least)
        self._lanes = np.arange(0.0, self.leg.length + LANE_STEP, LANE_STEP)
        self._cost = self._lane_costs()
        self._stations: list[float] = []
        self._places: dict[Pitches, tuple[float, ...]] = {}

    @property
    def corner(self) -> float:
        """From an end, or from the side of a junction, to the pair in the bend of a hoop."""
        return round_up(self.seat - self.thickest / 2 + bend_radius(self.thickest), LANE_STEP)

    @property
    def largest_bar(self) -> float:
        """The one that leaves a gap between the curtains where both are lapped."""
        return (self.leg.thickness - 2 * self.seat - LAYER_GAP) / 4

    def _seat(self, least: float) -> tuple[float, float]:
        """The seat that meets the fewest beam bars along the wall, and the `clear_bar` there."""
        rows, leg = self._segments, self.leg
        step = np.abs(rows[:, 3:6] - rows[:, :3])
        inside = (rows[:, [0, 3]].max(axis=1) > least) & (
            rows[:, [0, 3]].min(axis=1) < leg.length - least
        )
        rows = rows[inside & (step[:, 0] > 10 * step[:, 1:].max(axis=1)) & (step[:, 0] > 100)]
        depth = leg.thickness / 2 - np.abs(rows[:, 1])
        near, far = depth - rows[:, 6] + 1, depth + rows[:, 6] - 1
        deepest = min(least + _MOST_EXTRA_COVER, (leg.thickness - LAYER_GAP) / 2 - 2 * _USUAL_BAR)
        seats = np.arange(least, max(deepest, least) + 1)[:, None]
        seat = float(seats[((near < seats + _USUAL_BAR) & (far > seats)).sum(axis=1).argmin(), 0])
        return seat, float(near[near >= seat + _USUAL_BAR].min(initial=math.inf)) - seat

    def _lane_costs(self) -> Array:
        """For each place along the wall, by the bars across it that a pair there would meet."""
        y = self.leg.thickness / 2 - self.seat - min(_LANE_BAR, self.clear_bar) / 2
        bars = np.array([(side, 0.0, side, self._height, 0.0) for side in (-y, y)])
        across = self._segments[:, [1, 0, 2, 4, 3, 5, 6]]
        across = across[np.abs(across[:, 4] - across[:, 1]) < 100]
        return np.asarray(_CLASH * crowding(across, bars, _LANE_BAR, self._lanes))

    def set_stations(self, plan: WallPlan, butts: Sequence[tuple[int, "StackLayout"]]) -> None:
        """Pairs at the ends, and in the bends of the bars that come from each leg in `butts`."""
        leg, length = self.leg, self.leg.length
        first, last = self.corner, (length - self.corner) // LANE_STEP * LANE_STEP
        if last - first < _LEAST_PITCH:
            only = first if leg.ends[0] is None else last if leg.ends[1] is None else length / 2
            self._stations = [only if last < first else (first + last) / 2]
            return
        roomy = last - first > 4 * _MOST_SHIFT
        found = [self._freest(first, 1), self._freest(last, -1)] if roomy else [first, last]
        for index, layout in butts:
            butt = plan.legs[index]
            x = min(map(leg.local, (butt.start, butt.end)), key=lambda point: abs(point[1]))[0]
            if abs(math.sin(butt.angle - leg.angle)) > 0.95:
                for side in (-1, 1):
                    inside = max(butt.thickness / 2 - layout.corner, 0.0)
                    at = LANE_STEP * side * math.floor((side * x + inside) / LANE_STEP + 1e-6)
                    at = self._freest(at, -side) if first < at < last and inside > 100 else at
                    if found[0] < at < found[1] and all(abs(at - s) >= _LEAST_PITCH for s in found):
                        found.append(at)
        self._stations = sorted(found)

    @property
    def closest_stations(self) -> float:
        return min((b - a for a, b in pairwise(self._stations)), default=math.inf)

    def _freest(self, at: float, way: int) -> float:
        """The place with the fewest clashes, from `at` to `_MOST_SHIFT` that way."""
        lanes = round(at / LANE_STEP) + way * np.arange(int(_MOST_SHIFT / LANE_STEP) + 1)
        lanes = np.clip(lanes, 0, len(self._lanes) - 1)
        return float(self._lanes[lanes[self._cost[lanes].argmin()]])

    def places(self, pitches: Pitches) -> tuple[float, ...]:
        if pitches not in self._places:
            closer = merged(pitches.closer, 2 * pitches.close)
            stations = self._stations
            for low, high in closer:
                for at, way in ((low, -1), (high, 1)):
                    stations = self._with_station(stations, at, way, (low, high), pitches.close)
            found = stations[:1]
            for a, b in pairwise(stations):
                tight = any(low < b - 1 and high > a + 1 for low, high in closer)
                found += self._between(a, b, pitches.close if tight else pitches.web)[1:]
            self._places[pitches] = tuple(found)
        return self._places[pitches]

    def _with_station(
        self, stations: list[float], at: float, way: int, stretch: Interval, pitch: float
    ) -> list[float]:
        """With one more at or past the end `at` of a close stretch, if there is room for it."""
        behind = [s for s in stations if way * (at - s) > 0]
        if not (behind and stations[0] < at < stations[-1]):
            return stations
        start = min(behind, key=lambda s: abs(at - s))
        if not stretch[0] <= start <= stretch[1]:
            start = at // LANE_STEP * LANE_STEP
        at = start + way * round_up(abs(at - start), pitch)
        if not stations[0] < at < stations[-1]:
            return stations
        at = self._freest(at, way)
        return sorted([*stations, at]) if all(abs(at - s) >= pitch for s in stations) else stations

    def _between(self, a: float, b: float, pitch: float) -> list[float]:
        """Evenly, or with one pair more if that gives room to miss a beam's bars."""
        stretch = slice(round(a / LANE_STEP), round(b / LANE_STEP) + 1)
        lanes, cost = self._lanes[stretch], self._cost[stretch]
        fewest = math.ceil((b - a) / pitch - 1e-9)
        best, least = [a, b], math.inf
        for gaps in (fewest, fewest + 1):
            wanted = np.linspace(a, b, gaps + 1)
            chosen = np.floor((wanted - a) / LANE_STEP + 0.5).astype(np.intp)
            if gaps > fewest and (not least or (b - a) / gaps < _EASY_PITCH):
                break
            if cost[chosen[1:-1]].any():
                limits = min(_EASY_PITCH, (b - a) / gaps // LANE_STEP * LANE_STEP), pitch
                chosen = choose_lanes(lanes, cost, wanted, 2 * _MOST_SHIFT, limits, (a, b))
            if (clashes := float(cost[chosen[1:-1]].sum())) < least:
                best, least = lanes[chosen].tolist(), clashes
        return best


def lay_out_stacks(context: Context, obstacles: Obstacles) -> list[StackLayout]:
    plan = context.analysis.walls
    layouts = [StackLayout(context, stack, obstacles) for stack in find_stacks(context)]
    layout_of = {i: layout for layout in layouts for i in layout.stack}
    butts: dict[StackLayout, dict[StackLayout, int]] = {layout: {} for layout in layouts}
    for i, leg in enumerate(plan.legs):
        for junction in leg.ends:
            if junction and junction.kind == "leg":
                butts[layout_of[junction.index]].setdefault(layout_of[i], i)
    for layout, own in butts.items():
        layout.set_stations(plan, [(i, butt) for butt, i in own.items()])
    return layouts
