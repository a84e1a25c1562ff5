"""How the lowest bars of a chain of lifts are anchored in what it stands on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from tulangan.detailing.design.column import laps
from tulangan.detailing.design.column.chains import Chain
from tulangan.detailing.design.column.hooks import HookNeed, foot_hook
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Lift, Pier, Stack
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.rebar.frame import dowels
from tulangan.detailing.rebar.frame.column_ends import UprightEnd, upright_ends
from tulangan.detailing.sni.sni2847 import anchorage, walls
from tulangan.detailing.sni.sni2847.flexure import EARTH_COVER

# Above the footing's own bottom bars.
_ON_THE_MAT = 40.0
# In bar diameters beyond ldh: a starter need not reach the bottom of a deep pile cap.
_DEEPEST = 20.0
# A dowel laps with bars that end a cover or two under the floor.
_UNDER_THE_FLOOR = 100.0
# From a wall's face to the centre of a bar that goes down in it.
_INSIDE_A_WALL = 30.0


@dataclass(frozen=True, eq=False)
class Starters:
    context: Context
    plans: Sequence[LiftPlan]
    chain: Chain

    @property
    def lift(self) -> Lift:
        return self.context.frame.lifts[self.chain.lifts[0]]

    @property
    def _plan(self) -> LiftPlan:
        return self.plans[self.chain.lifts[0]]

    @property
    def _stack(self) -> Stack:
        return self.context.frame.stacks[self.lift.stack]

    @cached_property
    def feet(self) -> tuple[Point2, ...]:
        return dowels.feet(self.context, self.plans, self.chain)

    @cached_property
    def hook(self) -> HookNeed:
        return foot_hook(self.context, self.chain.lifts[0], self._plan.ends[0].diameter)

    @cached_property
    def room(self) -> float:
        """The depth of concrete that a hooked foot can use."""
        frame, stack, below = self.context.frame, self._stack, self.chain.below
        cover = self.context.materials.cover + self._plan.hoops.set.diameter
        if below is not None:
            return frame.lifts[below].top - frame.lifts[below].soffit - cover
        if stack.stands_on == "beam" and stack.index is not None:
            return frame.spans[stack.index].h - cover
        room = stack.depth - EARTH_COVER - _ON_THE_MAT
        return min(room, self.hook.length + _DEEPEST * self.hook.bar)

    @property
    def on_base(self) -> bool:
        return self.chain.below is None and self._stack.stands_on == "base"

    @property
    def lacks_foundation(self) -> bool:
        """The model has too little concrete under it, so its starters are left to be completed."""
        return self.on_base and self.room < self.hook.length

    @cached_property
    def straight(self) -> list[float | None]:
        """How far each bar goes straight down, or None where it needs a hook."""
        stack, count = self._stack, len(self.feet)
        if self.lacks_foundation:
            return [0.0] * count
        if self.chain.below is not None:
            inside, length, room = self._in_a_column(self.chain.below)
        elif stack.stands_on == "wall" and stack.index is not None:
            inside, length, room = self._in_a_wall(self.context.frame.piers[stack.index])
        else:
            return [None] * count
        x, y = dowels.in_plan(self.feet, dowels.pose(self.lift)).T
        covered = shapely.contains_xy(inside, x, y).tolist()
        return [float(math.ceil(length)) if ok and length <= room else None for ok in covered]

    @cached_property
    def hooked(self) -> list[UprightEnd]:
        reach = self.hook.length, self.room
        ends = upright_ends(
            self.lift, self._plan.layout, self.feet, self.lift.bottom, -1, self.hook.bar, reach
        )
        return [end for end, depth in zip(ends, self.straight, strict=True) if depth is None]

    def _in_a_column(self, below: int) -> tuple[shapely.Polygon, float, float]:
        """Where a straight bar may go down, the length that it needs, and the depth there is."""
        frame, plan = self.context.frame, self.plans[below]
        lower, bar = frame.lifts[below], max(self.hook.bar, plan.ends[1].diameter)
        outline = shapely.Polygon(dowels.in_plan(lower.section.outline, dowels.pose(lower)))
        length = laps.lap_length(self.context, below, plan.layout, bar) + _UNDER_THE_FLOOR
        if self.context.special:
            in_joint = replace(self.hook, seismic=True).length
            length = max(length, anchorage.STRAIGHT_IN_A_JOINT * in_joint)
        inside = outline.buffer(-plan.layout.cover - self.hook.bar / 2)
        return inside, length, lower.top - frame.lifts[self._stack.lifts[0]].bottom

    def _in_a_wall(self, pier: Pier) -> tuple[shapely.Polygon, float, float]:
        special = self.context.analysis.basis.wall_class == "special"
        stress = walls.developed_stress(self.context.materials.fy, yielding=special)
        axis = shapely.LineString([pier.start, pier.end])
        inside = axis.buffer(pier.thickness / 2 - _INSIDE_A_WALL, cap_style="square")
        return inside, anchorage.lap_length(self.hook.bar, stress, pier.fc), pier.top - pier.bottom
