"""The upright bars of a chain of lifts: their laps, top hooks and pieces."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tulangan.detailing.design.column import laps
from tulangan.detailing.design.column.chains import Chain
from tulangan.detailing.design.column.hooks import HookNeed, top_hook
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Point2, Point3
from tulangan.detailing.rebar.frame import dowels
from tulangan.detailing.rebar.frame.column_ends import UprightEnd, upright_ends
from tulangan.detailing.rebar.frame.column_hoops import lift_set
from tulangan.detailing.rebar.frame.starters import Starters
from tulangan.detailing.rebar.hook_fitting.ends import Anchor
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.rebar.laps.lines import NOT_ALLOWED, Lap, Line, Window
from tulangan.detailing.rebar.laps.sides import lap_ways
from tulangan.detailing.rebar.main_bars import anchored, main_bar, moved
from tulangan.detailing.sni.sni2847 import anchorage

# The depth that a hook may use at the top of a column with no beam.
_FREE_TOP = 300.0


@dataclass(frozen=True, eq=False)
class ChainBars:
    context: Context
    plans: Sequence[LiftPlan]
    chain: Chain

    @property
    def lifts(self) -> tuple[int, ...]:
        return self.chain.lifts

    @property
    def lowest(self) -> Lift:
        return self.context.frame.lifts[self.lifts[0]]

    @property
    def highest(self) -> Lift:
        return self.context.frame.lifts[self.lifts[-1]]

    @cached_property
    def starters(self) -> Starters:
        return Starters(self.context, self.plans, self.chain)

    @cached_property
    def top_hook(self) -> HookNeed:
        return top_hook(self.context, self.lifts[-1], self.plans[self.lifts[-1]].ends[1].diameter)

    @cached_property
    def heads(self) -> list[UprightEnd]:
        """Under a further lift the bars also lap with its dowels, which develops them."""
        lift, layout = self.highest, self.plans[self.lifts[-1]].layout
        if self.ends_in_joint:
            z, least = lift.soffit, self.top_hook.length
        else:
            z, least = max(lift.top - _FREE_TOP, lift.bottom), 0.5 * _FREE_TOP
        reach = least, lift.top - z - layout.cover
        return upright_ends(self.lowest, layout, layout.bars, z, 1, self.top_hook.bar, reach)

    @property
    def ends_in_joint(self) -> bool:
        return self.lifts[-1] in self.context.joint_above

    @cached_property
    def line(self) -> Line:
        """In elevations above the lowest lift's bottom. Window n lies in lift n."""
        starters, windows = self.starters, list[Window]()
        for index in self.lifts:
            windows.append(self._window(index, first=not any(w.required for w in windows)))
        bar, top_bar = starters.hook.bar, self.top_hook.bar
        hooked = starters.room + hook_leg(bar)
        start = -max(hooked if depth is None else depth for depth in starters.straight)
        end = self.highest.top - self.lowest.bottom + hook_leg(top_bar) - 2 * top_bar
        return Line(round(start), round(end), bar, len(starters.feet), tuple(windows))

    def _window(self, index: int, *, first: bool) -> Window:
        """The `first` lap is always made: it lets the work below be cast with short starters."""
        context, plan, base = self.context, self.plans[index], self.lowest.bottom
        before, after = (end.diameter for end in plan.ends)
        lap = laps.lap_length(context, index, plan.layout, max(before, after))
        low, high = laps.lap_room(context, index, max(before, after))
        if lap <= high - low:
            low, high = round(low - base, 3), round(high - lap - base, 3)
            return Window(low, high, lap, after, required=first or before != after)
        lift = context.frame.lifts[index]
        middle = round((lift.bottom + lift.soffit - lap) / 2 - base)
        return Window(middle, middle, lap, after, NOT_ALLOWED * (1 + lap / max(lift.clear, 1.0)))

    @staticmethod
    def lower_is_cranked(plan: Sequence[Lap], n: int) -> bool:
        """The upper bar takes a lap's crank, unless it has a top hook: that would twist it."""
        return n == len(plan) - 1

    def sets(
        self, plan: Sequence[Lap], feet: Sequence[Anchor], heads: Sequence[Anchor]
    ) -> list[BarSet]:
        lifts = self.context.frame.lifts
        bottoms = [lifts[i].bottom - self.lowest.bottom for i in self.lifts]
        # A piece belongs to the lift that it starts in, and a starter to the lowest.
        hosts = [0, *(max(bisect.bisect(bottoms, lap.start) - 1, 0) for lap in plan)]
        bars = [self.starters.hook.bar, *(self.line.windows[lap.window].diameter for lap in plan)]
        hooked, places = iter(feet), self.plans[self.lifts[0]].layout.bars
        offsets: dict[tuple[int, BarShape, BarRole], list[Point3]] = defaultdict(list)
        for i, depth in enumerate(self.starters.straight):
            foot = next(hooked) if depth is None else Anchor(depth, None)
            for n, corners in enumerate(self._pieces(i, plan, bars, foot, heads[i])):
                host = hosts[n]
                shape, (y, z, up) = main_bar(corners, bars[n])
                at = (
                    round(y + places[i][0], 1),
                    round(z + places[i][1], 1),
                    round(up - bottoms[host], 1),
                )
                offsets[host, shape, "dowel" if plan and not n else "vertical"].append(at)
        return [
            lift_set(self.context, self.lifts[host], shape, tuple(at), role)
            for (host, shape, role), at in offsets.items()
        ]

    @cached_property
    def _lap_ways(self) -> tuple[Point2, ...]:
        plans = [self.plans[i] for i in self.lifts]
        bar = max(end.diameter for plan in plans for end in plan.ends)
        sets = tuple(dict.fromkeys(plan.hoops.set for plan in plans))
        return _lap_ways(sets, bar, self.context.materials.aggregate)

    def _pieces(
        self, i: int, plan: Sequence[Lap], bars: Sequence[float], foot: Anchor, head: Anchor
    ) -> Iterator[tuple[Point3, ...]]:
        """The corners of each piece of bar `i`, from its place in the section."""
        (y, z), angle = self.plans[self.lifts[0]].layout.bars[i], self.lowest.angle
        bottom = self.starters.feet[i][0] - y, self.starters.feet[i][1] - z, 0.0
        corners = anchored(bottom, (0.0, 0.0, -1.0), foot, bars[0], angle)[::-1]
        if (shift := math.hypot(*bottom)) > 0.5:
            corners += [bottom, (0.0, 0.0, laps.CRANK * shift)]
        for n, lap in enumerate(plan):
            aside, inward = (bars[n] + bars[n + 1]) / 2, (*self._lap_ways[i], 0.0)
            lapped = [moved((0.0, 0.0, level), inward, aside) for level in (lap.start, lap.end)]
            if self.lower_is_cranked(plan, n):
                yield *corners, (0.0, 0.0, lap.start - laps.CRANK * aside), *lapped
                corners = [(0.0, 0.0, lap.start)]
            else:
                yield *corners, (0.0, 0.0, lap.end)
                corners = [*lapped, (0.0, 0.0, lap.end + laps.CRANK * aside)]
        top = (0.0, 0.0, self.heads[i].z - self.lowest.bottom)
        yield *corners, *anchored(top, (0.0, 0.0, 1.0), head, bars[-1], angle)


@lru_cache(maxsize=1024)
def _lap_ways(sets: tuple[HoopSet, ...], bar: float, aggregate: float) -> tuple[Point2, ...]:
    layout = sets[0].layout
    bars = np.array([(*at, bar / 2) for at in layout.bars])
    hoops = np.vstack([dowels.from_above(legs, ((0.0, 0.0), 0.0)) for legs in sets])
    gap = anchorage.column_clear_spacing(bar, aggregate)
    return tuple(lap_ways(list(layout.inward.items()), bar, gap, bars, hoops))
