"""The levels of a lift's hoops or spirals, and of the hoops in the joint on it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from shapely import Polygon

from tulangan.detailing.design.column.capacity import continues
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.frame import Lift, Stack
from tulangan.detailing.model.geometry import Point3
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar.frame.column_ties import coil_of, set_pieces
from tulangan.detailing.rebar.frame.dowels import in_plan, pose
from tulangan.detailing.rebar.setting_out import (
    Interval,
    free_after,
    free_before,
    march,
    march_from_both_ends,
    merged,
)
from tulangan.detailing.sni.sni2847 import columns, seismic
from tulangan.detailing.sni.sni2847.flexure import EARTH_COVER

# A step this small between two lifts is no step.
_FLUSH = 5.0


def _first_hoop(plan: LiftPlan) -> float:
    return max(min(seismic.FIRST_HOOP, plan.hoops.end / 2), plan.hoops.set.thickness / 2)


def stack_hoops(
    context: Context,
    stack: Stack,
    plans: Sequence[LiftPlan],
    zones: Sequence[Sequence[HoopZone]],
    beam_bars: Mapping[int, Sequence[Interval]],
    *,
    founded: bool,
) -> Iterator[BarSet]:
    """`beam_bars` are the elevations that beams' bars take up, by node.

    The hoops of a `founded` stack go on down round its starters.
    """
    lifts, last_below = context.frame.lifts, None
    for index, above in zip(stack.lifts, [*stack.lifts[1:], None], strict=True):
        lift, plan = lifts[index], plans[index]
        under, over = (_blocked(lift, plan, beam_bars.get(node, ())) for node in lift.nodes)
        covered = above is not None and _covers(lifts[above], lift)
        levels = _clear_levels(lift, plan, zones[index], covered=covered)
        if last_below is not None:
            lower = _down_to(plan, levels[0], last_below - lift.bottom, under)
        elif founded and index == stack.lifts[0]:
            lower = _round_starters(context, index, plan, levels[0], under)
        else:
            lower = ()
        if above is not None and covered:
            stop = round(lift.top - lift.bottom, 1) + _first_hoop(plans[above])
            joint, last_below = _through_joint(plan, levels[-1], stop, over)[:-1], None
        else:
            joint = _under_an_open_top(lift, plan, levels[-1], over)
            last_below = lift.bottom + (joint or levels)[-1]
        if plan.hoops.spiral and len(levels) > 3:
            levels = levels[0], levels[-1]
            yield from _spirals(context, index, plan, *levels)
        yield from _sets(context, index, plan, (*lower, *levels, *joint))


def _covers(upper: Lift, lower: Lift) -> bool:
    """Whether the upper lift stands on all of the lower, whose hoops then need no top cover."""
    if continues(lower, upper):
        return True
    on, under = (Polygon(in_plan(lift.section.outline, pose(lift))) for lift in (upper, lower))
    return bool(on.buffer(_FLUSH).contains(under))


def _blocked(lift: Lift, plan: LiftPlan, taken: Sequence[Interval]) -> tuple[Interval, ...]:
    """The levels at which a set would meet those bars. All levels are above the lift's bottom."""
    half = plan.hoops.set.thickness / 2
    return merged(
        (round(a - half - lift.bottom, 1), round(b + half - lift.bottom, 1)) for a, b in taken
    )


def _highest(lift: Lift, plan: LiftPlan) -> float:
    """The level of a set that has its cover from the lift's top."""
    return round(lift.top - lift.bottom, 1) - plan.layout.cover - plan.hoops.set.thickness / 2


def _clear_levels(
    lift: Lift, plan: LiftPlan, zones: Sequence[HoopZone], *, covered: bool
) -> tuple[float, ...]:
    """Between the floor and the soffit."""
    clear, first = round(lift.clear, 1), _first_hoop(plan)
    stretches = tuple(
        (round(z.start - lift.bottom, 1), round(z.end - lift.bottom, 1), z.spacing)
        for z in zones
        if z.kind != "joint"
    )
    last = clear - first if covered else min(clear - first, _highest(lift, plan))
    return march_from_both_ends(min(first, clear / 2), last, stretches, (), _closest(plan))


def _under_an_open_top(
    lift: Lift, plan: LiftPlan, start: float, over: tuple[Interval, ...]
) -> tuple[float, ...]:
    joint = _through_joint(plan, start, free_before(_highest(lift, plan), over), over)
    return joint[:-1] if len(joint) > 1 and joint[-1] - joint[-2] < _closest(plan) else joint


def _down_to(
    plan: LiftPlan, first: float, last_below: float, under: tuple[Interval, ...]
) -> tuple[float, ...]:
    """The levels that keep the spacing from the `first` hoop to the last of a larger column."""
    depths = _through_joint(plan, -first, round(-last_below, 1), _mirrored(under))[:-1]
    return tuple(-depth for depth in reversed(depths))


def _mirrored(levels: tuple[Interval, ...]) -> tuple[Interval, ...]:
    return tuple((-b, -a) for a, b in reversed(levels))


def _closest(plan: LiftPlan) -> float:
    return plan.hoops.set.thickness + 1


def _through_joint(
    plan: LiftPlan, start: float, stop: float, blocked: tuple[Interval, ...]
) -> tuple[float, ...]:
    """The levels after `start` and up to `stop`, at the joint's spacing."""
    return march(start, stop, ((start, stop, plan.hoops.joint),), blocked, _closest(plan))[1:]


def _round_starters(
    context: Context, index: int, plan: LiftPlan, first: float, under: tuple[Interval, ...]
) -> tuple[float, ...]:
    """The levels below the `first` hoop: into the footing, and past any tie beams."""
    frame, lift = context.frame, context.frame.lifts[index]
    joint = context.joint_below.get(index)
    past_beams = 0.0 if joint is None else lift.bottom - frame.joints[joint].bottom
    deepest = frame.stacks[lift.stack].depth - EARTH_COVER - plan.hoops.set.thickness / 2
    blocked = _mirrored(under)
    stop = free_before(min(deepest, max(seismic.HOOPS_INTO_FOOTING, past_beams)), blocked)
    if stop <= 0:
        return ()
    depths = (-first, *_through_joint(plan, -first, stop, blocked))
    if len(depths) > 1 and stop - depths[-2] < _closest(plan):
        further = free_after(depths[-2] + _closest(plan), blocked)
        depths = (*depths[:-1], further) if further <= deepest else depths[:-1]
    return tuple(-depth for depth in depths[:0:-1])


@lru_cache(maxsize=4096)
def _offsets(
    legs: HoopSet, levels: tuple[float, ...]
) -> dict[tuple[BarShape, BarRole], tuple[Point3, ...]]:
    offsets: dict[tuple[BarShape, BarRole], list[Point3]] = defaultdict(list)
    for piece in set_pieces(legs):
        x, y, z = piece.at
        own = levels if piece.parity is None else levels[piece.parity :: 2]
        offsets[piece.shape, piece.role] += [(x, y, round(z + level, 1)) for level in own]
    return {key: tuple(points) for key, points in offsets.items() if points}


def _sets(context: Context, index: int, plan: LiftPlan, levels: tuple[float, ...]) -> list[BarSet]:
    return [
        lift_set(context, index, shape, offsets, role, plan.hoops.end)
        for (shape, role), offsets in _offsets(plan.hoops.set, levels).items()
    ]


def _spirals(
    context: Context, index: int, plan: LiftPlan, low: float, high: float
) -> Iterator[BarSet]:
    """Between two rings, which stand for the extra turns of 25.7.3.4, in lengths lapped by 48 db.

    Each length starts one diameter under the end of the last, so no gap exceeds the pitch.
    """
    layout, hoop, pitch = plan.layout, plan.hoops.set.diameter, plan.hoops.end
    round_ = math.pi * (layout.section.b - 2 * layout.cover - hoop)
    bars = len(layout.ring)
    lap = math.ceil(columns.SPIRAL_LAP * hoop / round_ * bars) / bars
    most = math.floor((context.stock - 40 * hoop) / math.hypot(round_, pitch) * bars) / bars
    z, angle, top = low + 2 * hoop, 0.0, high - 2 * hoop
    while True:
        left = math.floor((top - z) / pitch * bars) / bars
        turns = min(left, most)
        shape = coil_of(layout, hoop, pitch, turns, angle)
        yield lift_set(context, index, shape, ((0.0, 0.0, round(z, 1)),), "spiral", pitch)
        if left <= most or most <= lap + 1:
            return
        z += (turns - lap) * pitch - 1.1 * hoop
        angle += 2 * math.pi * (turns - lap)


def lift_set(
    context: Context,
    index: int,
    shape: BarShape,
    offsets: tuple[Point3, ...],
    role: BarRole,
    spacing: float | None = None,
) -> BarSet:
    lift, materials = context.frame.lifts[index], context.materials
    fy = materials.fy if role in ("vertical", "dowel") else materials.fyt
    origin, host = (*lift.centre, lift.bottom), lift.elements[0].guid
    return BarSet(shape, offsets, origin, lift.angle, role, fy, ("lift", index), host, spacing)
