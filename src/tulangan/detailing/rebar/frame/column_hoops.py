"""The hoops, crossties and spirals of a lift and of the joint on it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.design.beam.hoops import tiled
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context, round_up
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Point3, turned
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar import hoops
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

_INTO_THE_FOOTING = 300.0  # 18.13.2.3
_SHORTEST_MIDDLE = 250.0


@dataclass(frozen=True, slots=True)
class Piece:
    """A bar of a set, in the section's axes: in every set, or in the even or the odd ones."""

    shape: BarShape
    at: Point3
    role: BarRole
    parity: int | None = None


@lru_cache(maxsize=4096)
def set_pieces(legs: HoopSet) -> tuple[Piece, ...]:
    layout, hoop = legs.layout, legs.diameter
    if layout.ring:
        return (Piece(_coil(layout, hoop, None, 1.0), (0.0, 0.0, -0.55 * hoop), "hoop"),)
    pieces, beside, base = [], hoops.nested(layout.bar, hoop), -legs.thickness / 2
    for n, (limb, held) in enumerate(zip(layout.limbs, legs.held, strict=True)):
        y0, z0, y1, z1 = limb.bounds
        y, z = (y0 + y1) / 2, (z0 + z1) / 2
        width, height = (limb.extent(axis) - 2 * layout.cover - hoop for axis in (0, 1))
        lowest, highest = legs.levels(n)
        level = base + (0.5 - lowest) * hoop + hoops.SET_SLACK / 4
        base += (highest - lowest + 1) * hoop + hoops.SET_SLACK
        pieces.append(Piece(hoops.closed_hoop(width, height, hoop), (y, z, level), "hoop"))
        for axis in (0, 1):
            lines = limb.lines[axis]
            room = min((lines[i + 1] - lines[i] for i in held[axis][1:-1]), default=math.inf)
            tight = room < hoops.free_bar_pitch(layout.bar, hoop) + layout.bar / 2
            for j, line in enumerate(held[axis][1:-1]):
                at = round(lines[line] - beside, 2)
                up = level + legs.tie_levels(n, axis)[j] * hoop
                for parity in (0, 1):
                    shape = hoops.crosstie(
                        (height, width)[axis], hoop, flipped=(j + parity) % 2 == 1, tight=tight
                    )
                    if axis:
                        shape = hoops.reoriented(shape, (0, 1, 0), (1, 0, 0), (0, 0, 1))
                    where = (y, at, up) if axis else (at, z, up)
                    pieces.append(Piece(shape, where, "crosstie", parity))
    return tuple(pieces)


def _coil(
    layout: Layout, hoop: float, pitch: float | None, turns: float, start: float = 0.0
) -> BarShape:
    """Both hooks go round a bar. A ring has no `pitch`, and laps by 25.7.2.4.1."""
    diameter, step = layout.section.b - 2 * layout.cover - hoop, 2 * math.pi / len(layout.ring)
    sweep = 2 * math.pi * turns
    if pitch is None:
        sweep += math.ceil(columns.RING_OVERLAP / (diameter / 2) / step) * step
    shape = hoops.coil(diameter, hoop, sweep, pitch or 1.02 * hoop)
    angle = math.atan2(layout.ring[0][1], layout.ring[0][0]) + start
    return hoops.reoriented(
        shape, (*turned((1, 0), angle), 0), (*turned((0, 1), angle), 0), (0, 0, 1)
    )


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
    frame, plan = context.frame, plans[index]
    lift, legs = frame.lifts[index], plan.hoops.set
    stack = frame.stacks[lift.stack]
    half, first, clear = legs.thickness / 2, _first_hoop(plan), round(lift.clear, 1)
    closest = legs.thickness + 1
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
    top, last = round(lift.top - lift.bottom, 1), clear - first
    above = stack.lifts[stack.lifts.index(index) + 1 :]
    if not above:
        last = min(last, top - plan.layout.cover - half)
    levels = list(march_from_both_ends(min(first, clear / 2), last, stretches, (), closest))
    if above:
        stop = top + _first_hoop(plans[above[0]])
        joint = march(levels[-1], stop, ((0.0, stop, plan.hoops.joint),), over, closest)[1:-1]
    else:
        stop = free_before(top - plan.layout.cover - half, over)
        joint = march(levels[-1], stop, ((0.0, top, plan.hoops.joint),), over, closest)[1:]
        joint = joint[:-1] if len(joint) > 1 and joint[-1] - joint[-2] < closest else joint
    lower: Sequence[float] = ()
    if founded:
        joint_depth = (
            lift.bottom - frame.joints[context.joint_below[index]].bottom
            if index in context.joint_below
            else 0.0
        )
        deepest = stack.depth - EARTH_COVER - half
        depth = min(deepest, max(_INTO_THE_FOOTING, joint_depth))
        mirrored = tuple((-b, -a) for a, b in under[::-1])
        stop = free_before(depth, mirrored)
        if stop > 0:
            downwards = march(
                -levels[0], stop, ((-top, stop, plan.hoops.joint),), mirrored, closest
            )
            if len(downwards) > 1 and stop - downwards[-2] < closest:
                further = free_after(downwards[-2] + closest, mirrored)
                downwards = (*downwards[:-1], *[further] * (further <= deepest))
            lower = [-at for at in downwards[:0:-1]]
    if plan.hoops.spiral and len(levels) > 3:
        spirals = list(_spirals(context, index, plan, levels[0], levels[-1]))
        levels = [levels[0], levels[-1]]
    else:
        spirals = []
    return [*spirals, *_sets(context, index, plan, (*lower, *levels, *joint))]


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
        shape = _coil(layout, hoop, pitch, turns, angle)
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
