"""Capacity design of columns: stronger than their beams, and stronger in shear than in bending."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.laps import CRANK
from tulangan.detailing.design.column.strength import Strength, greatest_in_range, over_range
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces, directions, sways
from tulangan.detailing.design.section.interaction import Surface
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.frame import Frame, Lift
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import columns, seismic


@dataclass(frozen=True, slots=True)
class BeamSum:
    """The greatest sum of beam strengths at a joint, along a plan angle."""

    joint: int
    angle: float
    nominal: float


def continues(lower: Lift, upper: Lift) -> bool:
    """Whether the two are one prism, so that bars can run straight from one into the other."""
    return (
        lower.section == upper.section
        and math.dist(lower.centre, upper.centre) < 1.0
        and abs(lower.angle - upper.angle) < 1e-3
    )


def beam_sums(context: Context, faces: Faces) -> list[BeamSum]:
    """For every joint that 18.7.3.2 applies to. A column fixed to its footing has none there."""
    if context.analysis.basis.frame_class != "SRPMK":
        return []
    frame = context.frame
    return [
        BeamSum(i, angle, max(sway.nominal for sway in sways(context, joint, faces, angle)))
        for i, joint in enumerate(frame.joints)
        if joint.below is not None and not frame.nodes[joint.node].fixed
        for angle in directions(context, joint)
    ]


def seismic_axial(demands: LiftDemands) -> Array:
    """[lift, end, 2]: the least and the most axial force with an earthquake."""
    axial = demands.axial[:, demands.seismic] if demands.seismic.any() else demands.axial
    return np.stack([axial[..., 0].min(axis=1), axial[..., 1].max(axis=1)], axis=-1)


def by_strength(strengths: Sequence[Strength]) -> Iterator[tuple[Strength, list[int]]]:
    rows: dict[Strength, list[int]] = defaultdict(list)
    for row, strength in enumerate(strengths):
        rows[strength].append(row)
    yield from rows.items()


def weakest_nominal(strengths: Sequence[Strength], axial: Array, turns: Array) -> Array:
    """Mnc of each row at the axial force that makes it least."""
    weakest = np.zeros(len(strengths))
    for strength, rows in by_strength(strengths):
        weakest[rows] = over_range(strength.nominal, axial[rows], turns[rows]).min(axis=-1)
    return weakest


def _end_strengths(
    ends: Sequence[tuple[Strength, Strength]], axial: Array, pick: Callable[[Strength], Surface]
) -> Array:
    """[lift, end, axis]: the greatest moment over the range of axial force."""
    moments = np.zeros((len(ends), 2, 2))
    for end in (0, 1):
        for strength, rows in by_strength([pair[end] for pair in ends]):
            moments[rows, end] = greatest_in_range(pick(strength), axial[rows, end])
    return moments


def _beam_limits(context: Context, faces: Faces) -> Array:
    """[lift, end, axis]: the column's share of the beams' probable moments, 18.7.6.1.1."""
    frame, forces = context.frame, context.analysis.forces.lifts
    quakes = forces[:, Case.QUAKE_X :, :, Action.BEND_Y :].max(axis=1).tolist()
    limits = np.full((len(frame.lifts), 2, 2), np.inf)
    for joint in frame.joints:
        # A footing, a transfer beam or a wall can hold more than the beams can.
        if frame.nodes[joint.node].fixed or joint.below is None:
            continue
        sides = [(i, end) for i, end in ((joint.below, 1), (joint.above, 0)) if i is not None]
        totals: dict[float, float] = {}
        for (index, end), axis in product(sides, (0, 1)):
            lift = frame.lifts[index]
            along = [lift.angle + axis * math.pi / 2]
            along += directions(context, joint) if lift.section.shape == "round" else ()
            for angle in along:
                if angle not in totals:
                    totals[angle] = max(s.probable for s in sways(context, joint, faces, angle))
            if total := max(totals[angle] for angle in along):
                together = sum([quakes[i][e][axis] for i, e in sides])
                share = max(quakes[index][end][axis] / max(together, 1.0), 1 / len(sides))
                limits[index, end, axis] = share * total
    return limits


def _sway_shears(
    context: Context, demands: LiftDemands, ends: Sequence[tuple[Strength, Strength]], faces: Faces
) -> tuple[Array, Array, Array]:
    """Ve as [lift, axis], then the ends' strengths and the beams' limits as [lift, end, axis]."""
    lifts, axial = context.frame.lifts, seismic_axial(demands)
    clear = np.array([max(lift.clear, 1.0) for lift in lifts])[:, None]
    if context.special:
        moments = _end_strengths(ends, axial, lambda strength: strength.probable)
        limits = _beam_limits(context, faces)
        return np.minimum(moments, limits).sum(axis=1) / clear, moments, limits
    moments = _end_strengths(ends, axial, lambda strength: strength.nominal)
    sway = np.minimum(moments.sum(axis=1) / clear, demands.overstrength_shear)
    if context.analysis.basis.frame_class == "SRPMB":
        depth = np.array([(lift.section.b, lift.section.h) for lift in lifts])
        sway *= clear <= seismic.ORDINARY_SHORT_COLUMN * depth.reshape(-1, 2)
    return sway, moments, np.full(moments.shape, np.inf)


def hoop_demands(
    context: Context, demands: LiftDemands, ends: Sequence[tuple[Strength, Strength]], faces: Faces
) -> list[HoopDemand]:
    frame, frame_class, fy = context.frame, context.analysis.basis.frame_class, context.materials.fy
    sway, moments, limits = _sway_shears(context, demands, ends, faces)
    shears = _rounded_up(np.maximum(sway, demands.shear.max(axis=1))).tolist()
    sway_shears = _rounded_up(sway).tolist()
    working = np.hstack([moments, limits]).swapaxes(1, 2).tolist()
    pulls = _rounded_up(-demands.axial.min(axis=(1, 2, 3))).tolist()
    pushes = _rounded_up(demands.axial.max(axis=(1, 2, 3))).tolist()
    under_a_break = context.analysis.overstrength_lifts if frame_class != "SRPMB" else frozenset()
    return [
        HoopDemand(
            frame_class="SRPMK" if i in context.wall_columns else frame_class,
            fc=lift.fc,
            fyt=context.materials.fyt,
            least_axial=-pulls[i],
            # The rules for a high axial load are those of frames, not of boundary elements.
            most_axial=pushes[i] if context.special else 0.0,
            shear=tuple(shears[i]),
            sway=tuple(sway_shears[i]),
            joint_spacing=_joint_spacing(frame, context.joint_above.get(i)),
            spiral=ends[i][0].spiral,
            bundle=bundle(context, faces, i),
            throughout=i in context.wall_columns or i in under_a_break,
            thrust=columns.offset_thrust(bar_area(max(e.diameter for e in ends[i])), fy, 1 / CRANK),
            moments=working[i],
        )
        for i, lift in enumerate(frame.lifts)
    ]


def _rounded_up(forces: Array) -> Array:
    """To the next 10 N, so that lifts which mirror each other share one design."""
    return np.ceil(forces / 10 - 1e-3) * 10


def bundle(context: Context, faces: Faces, lift: int) -> float:
    """The thickness of the outer layers of the beams that cross over a lift."""
    frame, bars = context.frame, defaultdict[int, float](float)
    joint = context.joint_above.get(lift)
    for span, end in () if joint is None else frame.joints[joint].ends:
        run = frame.spans[span].run
        bars[run] = max(bars[run], faces[span][end].bar)
    return sum(sorted(bars.values())[-2:])


def _joint_spacing(frame: Frame, joint: int | None) -> float:
    ends = () if joint is None else frame.joints[joint].ends
    return seismic.ordinary_joint_spacing(
        min((frame.spans[s].h for s, _ in ends), default=math.inf)
    )


def stands_free(context: Context, index: int) -> bool:
    """Whether a lift is a post: no beam, floor or further lift holds its top."""
    frame, lift = context.frame, context.frame.lifts[index]
    return (
        index not in context.joint_above
        and frame.nodes[lift.nodes[1]].diaphragm is None
        and frame.stacks[lift.stack].lifts[-1] == index
    )
