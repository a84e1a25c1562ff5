"""Capacity design of columns: stronger than their beams, and stronger in shear than in bending."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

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
    frame = context.frame
    quakes = context.analysis.forces.lifts[:, Case.QUAKE_X :, :, Action.BEND_Y :].max(axis=1)
    limits = np.full((len(frame.lifts), 2, 2), np.inf)
    for joint in frame.joints:
        sides = [(i, end) for i, end in ((joint.below, 1), (joint.above, 0)) if i is not None]
        # A footing, a transfer beam or a wall can hold more than the beams can.
        if frame.nodes[joint.node].fixed or joint.below is None:
            continue
        for lift, end in sides:
            for axis in (0, 1):
                along = [frame.lifts[lift].angle + axis * np.pi / 2]
                if frame.lifts[lift].section.shape == "round":
                    along += directions(context, joint)
                total = max(s.probable for a in along for s in sways(context, joint, faces, a))
                together = sum(quakes[i, e, axis] for i, e in sides)
                share = max(quakes[lift, end, axis] / max(together, 1.0), 1 / len(sides))
                if total > 0:
                    limits[lift, end, axis] = share * total
    return limits


def hoop_demands(
    context: Context, demands: LiftDemands, ends: Sequence[tuple[Strength, Strength]], faces: Faces
) -> list[HoopDemand]:
    frame, frame_class = context.frame, context.analysis.basis.frame_class
    clear = np.array([max(lift.clear, 1.0) for lift in frame.lifts])[:, None]
    axial, fy = seismic_axial(demands), context.materials.fy
    if context.special:
        moments = _end_strengths(ends, axial, lambda strength: strength.probable)
        limits = _beam_limits(context, faces)
        sway = np.minimum(moments, limits).sum(axis=1) / clear
    else:
        moments = _end_strengths(ends, axial, lambda strength: strength.nominal)
        limits = np.full(moments.shape, np.inf)
        sway = np.minimum(moments.sum(axis=1) / clear, demands.overstrength_shear)
        if frame_class == "SRPMB":
            depth = np.array([(lift.section.b, lift.section.h) for lift in frame.lifts])
            sway *= clear <= seismic.ORDINARY_SHORT_COLUMN * depth.reshape(-1, 2)
    design = _rounded_up(np.maximum(sway, demands.shear.max(axis=1)))
    sways, working = _rounded_up(sway), np.hstack([moments, limits]).swapaxes(1, 2).tolist()
    pulls = _rounded_up(-demands.axial.min(axis=(1, 2, 3)))
    pushes, edges = _rounded_up(demands.axial.max(axis=(1, 2, 3))), _wall_edges(context)
    under_a_break = context.analysis.overstrength_lifts if frame_class != "SRPMB" else frozenset()
    return [
        HoopDemand(
            "SRPMK" if i in edges else frame_class,
            lift.fc,
            context.materials.fyt,
            -pulls[i],
            # The rules for a high axial load are those of frames, not of boundary elements.
            pushes[i] if context.special else 0.0,
            (design[i][0], design[i][1]),
            (sways[i][0], sways[i][1]),
            _joint_spacing(frame, context.joint_above.get(i)),
            ends[i][0].spiral,
            bundle(context, faces, i),
            i in edges or i in under_a_break,
            columns.offset_thrust(bar_area(max(e.diameter for e in ends[i])), fy, 1 / CRANK),
            working[i],
        )
        for i, lift in enumerate(frame.lifts)
    ]


def _rounded_up(forces: Array) -> Any:
    """As lists, to the next 10 N, so that lifts which mirror each other share one design."""
    return (np.ceil(forces / 10 - 1e-3) * 10).tolist()


def _wall_edges(context: Context) -> set[int]:
    """The lifts that are boundary elements of a special wall, 18.10.6.4."""
    frame = context.frame
    if context.analysis.basis.wall_class != "special":
        return set()
    tops = {node for pier in frame.piers for node in pier.top_nodes}
    return {i for i, lift in enumerate(frame.lifts) if lift.nodes[1] in tops}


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
