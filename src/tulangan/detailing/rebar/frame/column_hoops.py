"""The levels of a lift's hoops or spirals, and of the hoops in the joint on it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from tulangan.detailing.design.beam.hoops import tiled
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context, round_up
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Point3
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar.frame.column_ties import coil_of, set_pieces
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

# A stretch at the wider spacing is not worth setting out if it is shorter than this.
_SHORTEST_MIDDLE = 250.0


def _first_hoop(plan: LiftPlan) -> float:
    return max(min(seismic.FIRST_HOOP, plan.hoops.end / 2), plan.hoops.set.thickness / 2)


def end_length(lift: Lift) -> float:
    return round_up(
        seismic.column_end_length(max(lift.section.b, lift.section.h), lift.clear), 50.0
    )


def lift_zones(lift: Lift, plan: LiftPlan, lap: Interval | None) -> tuple[HoopZone, ...]:
    """`lap` takes in the crank beside the lap."""
    spacing, length = plan.hoops, end_length(lift)
    low, high = lift.bottom + length, lift.soffit - length
    zones = [HoopZone("end", lift.bottom, lift.soffit, spacing.end)]
    if high - low >= _SHORTEST_MIDDLE:
        zones = [
            HoopZone("end", lift.bottom, low, spacing.end),
            HoopZone("end", high, lift.soffit, spacing.end),
        ]
        parts = [(low, high)]
        if lap:
            start = low if lap[0] - low < _SHORTEST_MIDDLE else lap[0]
            end = high if high - lap[1] < _SHORTEST_MIDDLE else lap[1]
            zones.append(HoopZone("lap", start, end, spacing.end))
            parts = [(low, start), (end, high)]
        zones += [HoopZone("middle", a, b, spacing.middle) for a, b in parts if b > a]
    if lift.top - lift.soffit > 1:
        zones.append(HoopZone("joint", lift.soffit, lift.top, spacing.joint))
    return tiled(zones)


def lift_hoops(
    context: Context,
    index: int,
    plans: Sequence[LiftPlan],
    zones: Sequence[HoopZone],
    beam_bars: tuple[Sequence[Interval], Sequence[Interval]],
    *,
    founded: bool,
) -> list[BarSet]:
    """`beam_bars` are the elevations that beams' bars take up under the lift and over it.

    The hoops of a `founded` lift go on down round its starters.
    """
    lift, plan = context.frame.lifts[index], plans[index]
    stack = context.frame.stacks[lift.stack]
    half, clear, first = plan.hoops.set.thickness / 2, round(lift.clear, 1), _first_hoop(plan)
    under, over = (
        merged(
            (round(a - half - lift.bottom, 1), round(b + half - lift.bottom, 1)) for a, b in taken
        )
        for taken in beam_bars
    )
    stretches = tuple(
        (round(z.start - lift.bottom, 1), round(z.end - lift.bottom, 1), z.spacing)
        for z in zones
        if z.kind != "joint"
    )
    top, above = round(lift.top - lift.bottom, 1), stack.lifts[stack.lifts.index(index) + 1 :]
    highest = top - plan.layout.cover - half
    last = clear - first if above else min(clear - first, highest)
    levels = march_from_both_ends(min(first, clear / 2), last, stretches, (), _closest(plan))
    if above:
        joint = _through_joint(plan, levels[-1], top + _first_hoop(plans[above[0]]), over)[:-1]
    else:
        joint = _through_joint(plan, levels[-1], free_before(highest, over), over)
        joint = joint[:-1] if len(joint) > 1 and joint[-1] - joint[-2] < _closest(plan) else joint
    lower = _round_starters(context, index, plan, levels[0], under) if founded else ()
    spirals = []
    if plan.hoops.spiral and len(levels) > 3:
        levels = levels[0], levels[-1]
        spirals = list(_spirals(context, index, plan, *levels))
    return [*spirals, *_sets(context, index, plan, (*lower, *levels, *joint))]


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
    blocked = tuple((-b, -a) for a, b in under[::-1])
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
