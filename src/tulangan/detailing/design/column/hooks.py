"""The hook that a column's bar needs at its top and at its foot."""

import math
from dataclasses import dataclass

from tulangan.detailing.design.column.laps import developed_stress
from tulangan.detailing.design.context import Context
from tulangan.detailing.sni.sni2847 import anchorage
from tulangan.detailing.sni.sni2847.materials import root_fc


@dataclass(frozen=True, slots=True)
class HookNeed:
    """`fy` is the stress to develop in concrete of `fc`: by 18.8.5.1 if `seismic`, else 25.4.3."""

    bar: float
    fy: float
    fc: float
    seismic: bool

    @property
    def length(self) -> float:
        ldh = anchorage.seismic_hook_length if self.seismic else anchorage.hook_length
        return ldh(self.bar, self.fy, self.fc)

    @property
    def in_a_footing(self) -> float:
        """A hook does nothing in compression, so ldc must lie above its bend (25.4.1.2)."""
        bend = anchorage.main_bend_diameter(self.bar) / 2 + self.bar
        return max(self.length, anchorage.compression_length(self.bar, self.fy, self.fc) + bend)

    @property
    def working(self) -> dict[str, float]:
        """The values that a report prints."""
        values = {"db": self.bar, "fy": self.fy, "f'c": root_fc(self.fc) ** 2}
        return values | {"ldh,j" if self.seismic else "ldh": self.length}


def top_hook(context: Context, lift: int, bar: float) -> HookNeed:
    fc = min(context.frame.lifts[lift].fc, _floor_grade(context, context.joint_above.get(lift)))
    return HookNeed(bar, context.materials.fy, fc, context.special)


def foot_hook(context: Context, lift: int, bar: float) -> HookNeed:
    """A column in a wall ends in no confined joint."""
    seismic = context.special and lift not in context.wall_columns
    return HookNeed(bar, developed_stress(context, lift), _grade_under(context, lift), seismic)


def _floor_grade(context: Context, joint: int | None) -> float:
    return math.inf if joint is None else context.floor_grade(context.frame.joints[joint])


def _grade_under(context: Context, index: int) -> float:
    """The lesser f'c of a lift and of what it stands on. A footing's is not known."""
    frame = context.frame
    lift = frame.lifts[index]
    stack = frame.stacks[lift.stack]
    if place := stack.lifts.index(index):
        floor = _floor_grade(context, context.joint_below.get(index))
        under = min(frame.lifts[stack.lifts[place - 1]].fc, floor)
    elif stack.index is None:
        return lift.fc
    else:
        under = (frame.spans if stack.stands_on == "beam" else frame.piers)[stack.index].fc
    return min(lift.fc, under)
