"""The upright bars of a chain of lifts: their feet, laps, top hooks and pieces."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from tulangan.detailing.design.column import laps
from tulangan.detailing.design.column.hooks import HookNeed, foot_hook, top_hook
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Point2, Point3, turned
from tulangan.detailing.rebar.frame import dowels
from tulangan.detailing.rebar.frame.column_ends import UprightEnd
from tulangan.detailing.rebar.frame.column_hoops import lift_set
from tulangan.detailing.rebar.frame.pieces import anchored, main_bar, moved
from tulangan.detailing.rebar.hook_fitting.ends import Anchor
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.rebar.lap_ways import lap_ways
from tulangan.detailing.rebar.splices import Lap, Line, Window
from tulangan.detailing.sni.sni2847 import anchorage, seismic
from tulangan.detailing.sni.sni2847.flexure import EARTH_COVER

# The depth that a hook may use at the top of a column with no beam.
_FREE_TOP = 300.0
# Above the footing's own bottom bars.
_ON_THE_MAT = 40.0
# In bar diameters beyond ldh: a starter need not reach the bottom of a deep pile cap.
_DEEPEST_STARTER = 20.0
_NOT_ALLOWED = 100.0


@dataclass(frozen=True, eq=False)
class ChainBars:
    """`lifts` share their bars, whose dowels go down into the lift `below`, if there is one."""

    context: Context
    plans: Sequence[LiftPlan]
    below: int | None
    lifts: Sequence[int]

    @property
    def lowest(self) -> Lift:
        return self.context.frame.lifts[self.lifts[0]]

    @property
    def highest(self) -> Lift:
        return self.context.frame.lifts[self.lifts[-1]]

    @cached_property
    def feet(self) -> tuple[Point2, ...]:
        return dowels.feet(self.context, self.plans, self.below, self.lifts[0])

    @property
    def foot_bar(self) -> float:
        return self.plans[self.lifts[0]].ends[0].diameter

    @cached_property
    def foot_need(self) -> HookNeed:
        return foot_hook(self.context, self.lifts[0], self.foot_bar)

    @property
    def foot_hook(self) -> float:
        return self.foot_need.length

    @cached_property
    def head_need(self) -> HookNeed:
        return top_hook(self.context, self.lifts[-1], self.plans[self.lifts[-1]].ends[1].diameter)

    @cached_property
    def foot_room(self) -> float:
        """The depth of concrete that a hooked foot can use."""
        frame, stack = self.context.frame, self.context.frame.stacks[self.lowest.stack]
        cover = self.context.materials.cover + self.plans[self.lifts[0]].hoops.set.diameter
        if self.below is not None:
            return frame.lifts[self.below].top - frame.lifts[self.below].soffit - cover
        if stack.stands_on == "beam" and stack.index is not None:
            return frame.spans[stack.index].h - cover
        room = stack.depth - EARTH_COVER - _ON_THE_MAT
        return min(room, self.foot_hook + _DEEPEST_STARTER * self.foot_bar)

    @property
    def on_base(self) -> bool:
        stack = self.context.frame.stacks[self.lowest.stack]
        return self.below is None and stack.stands_on == "base"

    @property
    def lacks_foundation(self) -> bool:
        """The model has too little concrete under it, so its starters are left to be completed."""
        return self.on_base and self.foot_room < self.foot_hook

    @cached_property
    def straight_feet(self) -> list[float | None]:
        """How far each bar goes straight down, or None where it needs a hook."""
        frame, stack = self.context.frame, self.context.frame.stacks[self.lowest.stack]
        if self.lacks_foundation:
            return [0.0] * len(self.feet)
        if self.below is None:
            if stack.stands_on != "wall" or stack.index is None:
                return [None] * len(self.feet)
            pier = frame.piers[stack.index]
            inside = shapely.LineString([pier.start, pier.end]).buffer(
                pier.thickness / 2 - 30, cap_style="square"
            )
            length = anchorage.lap_length(self.foot_bar, _stress_in_wall(self.context), pier.fc)
            room = pier.top - pier.bottom
        else:
            lower, plan = frame.lifts[self.below], self.plans[self.below]
            outline = shapely.Polygon(dowels.in_plan(lower.section.outline, dowels.pose(lower)))
            inside = outline.buffer(-plan.layout.cover - self.foot_bar / 2)
            bar = max(self.foot_bar, plan.ends[1].diameter)
            # The lap is with bars that end a cover or two under the floor.
            length = laps.lap_length(self.context, self.below, plan.layout, bar) + 100
            if self.context.special:
                length = max(length, anchorage.STRAIGHT_IN_A_JOINT * self.foot_hook)
            room = lower.top - frame.lifts[stack.lifts[0]].bottom
        points = dowels.in_plan(self.feet, dowels.pose(self.lowest))
        covered = shapely.contains_xy(inside, points[:, 0], points[:, 1]).tolist()
        return [float(math.ceil(length)) if ok and length <= room else None for ok in covered]

    def _ends(
        self, points: Sequence[Point2], z: float, way: int, bar: float, least: float, most: float
    ) -> list[UprightEnd]:
        lift, layout = self.lowest, self.plans[self.lifts[0]].layout
        placed = dowels.in_plan(points, dowels.pose(lift)).tolist()
        return [
            UprightEnd((x, y), z, way, turned(inward, lift.angle), bar, least, most)
            for (x, y), inward in zip(placed, layout.inward.values(), strict=True)
        ]

    @cached_property
    def hooked_feet(self) -> list[UprightEnd]:
        ends = self._ends(
            self.feet, self.lowest.bottom, -1, self.foot_bar, self.foot_hook, self.foot_room
        )
        return [
            end for end, straight in zip(ends, self.straight_feet, strict=True) if straight is None
        ]

    @cached_property
    def heads(self) -> list[UprightEnd]:
        """Under a further lift the bars also lap with its dowels, which develops them."""
        lift, plan = self.highest, self.plans[self.lifts[-1]]
        bar, cover = plan.ends[1].diameter, plan.layout.cover
        if self.ends_in_joint:
            z, least = lift.soffit, self.head_need.length
        else:
            z, least = max(lift.top - _FREE_TOP, lift.bottom), 0.5 * _FREE_TOP
        return self._ends(plan.layout.bars, z, 1, bar, least, lift.top - z - cover)

    @property
    def ends_in_joint(self) -> bool:
        return self.lifts[-1] in self.context.joint_above

    @cached_property
    def line(self) -> Line:
        """In elevations above the lowest lift's bottom. Window n lies in lift n."""
        context, base, windows = self.context, self.lowest.bottom, list[Window]()
        for index in self.lifts:
            plan, lift = self.plans[index], context.frame.lifts[index]
            bar = max(end.diameter for end in plan.ends)
            lap, (low, high) = (
                laps.lap_length(context, index, plan.layout, bar),
                laps.lap_room(context, index, bar),
            )
            after = plan.ends[1].diameter
            if lap <= high - low:
                # The first lap lets the work below be cast with short starters.
                required = plan.ends[0].diameter != after or not any(w.required for w in windows)
                windows.append(
                    Window(
                        round(low - base, 3), round(high - lap - base, 3), lap, after, 0.0, required
                    )
                )
            else:
                middle = round((lift.bottom + lift.soffit - lap) / 2 - base)
                windows.append(
                    Window(
                        middle, middle, lap, after, _NOT_ALLOWED * (1 + lap / max(lift.clear, 1.0))
                    )
                )
        hooked = self.foot_room + hook_leg(self.foot_bar)
        start = -max(hooked if depth is None else depth for depth in self.straight_feet)
        end = (
            self.highest.top - base + hook_leg(self.heads[0].diameter) - 2 * self.heads[0].diameter
        )
        return Line(round(start), round(end), self.foot_bar, len(self.feet), tuple(windows))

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
        bars = [self.foot_bar, *(self.line.windows[lap.window].diameter for lap in plan)]
        hooked = iter(feet)
        offsets: dict[tuple[int, BarShape, BarRole], list[Point3]] = defaultdict(list)
        for i, depth in enumerate(self.straight_feet):
            foot = next(hooked) if depth is None else Anchor(depth, None)
            for n, corners in enumerate(self._pieces(i, plan, bars, foot, heads[i])):
                host = hosts[n]
                shape, at = main_bar([(y, z, up - bottoms[host]) for y, z, up in corners], bars[n])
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
    ) -> Iterator[list[Point3]]:
        layout, angle = self.plans[self.lifts[0]].layout, self.lowest.angle
        y, z = layout.bars[i]
        corners = anchored((*self.feet[i], 0.0), (0.0, 0.0, -1.0), foot, bars[0], angle)[::-1]
        if (shift := math.dist(self.feet[i], (y, z))) > 0.5:
            corners += [(*self.feet[i], 0.0), (y, z, laps.CRANK * shift)]
        for n, lap in enumerate(plan):
            aside, inward = (bars[n] + bars[n + 1]) / 2, (*self._lap_ways[i], 0.0)
            lapped = [moved((y, z, level), inward, aside) for level in (lap.start, lap.end)]
            if self.lower_is_cranked(plan, n):
                yield [*corners, (y, z, lap.start - laps.CRANK * aside), *lapped]
                corners = [(y, z, lap.start)]
            else:
                yield [*corners, (y, z, lap.end)]
                corners = [*lapped, (y, z, lap.end + laps.CRANK * aside)]
        top = (y, z, self.heads[i].z - self.lowest.bottom)
        yield [*corners, *anchored(top, (0.0, 0.0, 1.0), head, bars[-1], angle)]


def _stress_in_wall(context: Context) -> float:
    special = context.analysis.basis.wall_class == "special"
    return context.materials.fy * (seismic.OVERSTRENGTH if special else 1.0)


@lru_cache(maxsize=1024)
def _lap_ways(sets: tuple[HoopSet, ...], bar: float, aggregate: float) -> tuple[Point2, ...]:
    layout = sets[0].layout
    bars = np.array([(*at, bar / 2) for at in layout.bars])
    hoops = np.vstack([dowels.from_above(legs, ((0.0, 0.0), 0.0)) for legs in sets])
    gap = anchorage.column_clear_spacing(bar, aggregate)
    return tuple(lap_ways(list(layout.inward.items()), bar, gap, bars, hoops))
