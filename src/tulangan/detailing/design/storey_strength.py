"""The lateral strength of each storey with its bars as designed, for the weak-storey test.

Each column and each wall gives the lesser of its nominal shear strength and the shear that its
nominal end moments cause. A column's end moment is no more than its share of the beams' strength.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from tulangan.detailing.design.section.interaction import Reinforced, resultants
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.frame import Frame, Lift
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.reinforcement import LiftDesign
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847 import shear
from tulangan.detailing.sni.sni2847.flexure import PHI_TENSION

_WAYS = np.array([0.0, 0.5, 1.0, 1.5]) * np.pi  # +X, +Y, -X and -Y
_DEPTHS = np.r_[1e-4, np.linspace(0.02, 1.2, 40), 2.0, 50.0]  # of the neutral axis, over h


def storey_strengths(
    frame: Frame, analysis: Analysis, design: Design, materials: Materials
) -> Array:
    """[storey, X or Y], of the members that cross each storey's mid-height."""
    rows = analysis.seismic.storeys
    middles = np.array([row.elevation - row.height / 2 for row in rows])
    parts = list(_columns(frame, analysis, design, materials))
    for leg in analysis.walls.legs:
        along = np.abs([math.cos(leg.angle), math.sin(leg.angle)])
        parts.append((leg.bottom, leg.top, design.piers[leg.piers[0]].lateral_strength * along))
    bottoms, tops, strengths = map(np.array, zip(*parts, strict=True))
    return np.asarray(((bottoms < middles[:, None]) & (middles[:, None] <= tops)) @ strengths)


def _columns(
    frame: Frame, analysis: Analysis, design: Design, materials: Materials
) -> Iterator[tuple[float, float, Array]]:
    """The bottom, top and strength of each column within one storey."""
    lifts, floors = frame.lifts, [row.elevation for row in analysis.seismic.storeys]
    moments = _moment_strengths(frame, analysis, design, materials.fy)
    beams = _joint_restraints(frame, design)[[lift.nodes[1] for lift in lifts]]
    ends = _end_moments(frame, moments, beams)
    clear = np.array([max(lift.clear, 1.0) for lift in lifts])[:, None]
    shears = [_shear_strength(*own, materials.fyt) for own in zip(lifts, design.lifts, strict=True)]
    most = np.minimum(moments.sum(axis=1) / clear, np.reshape(shears, (-1, 2)))
    storey = np.searchsorted(floors, [(lift.bottom + lift.top) / 2 for lift in lifts]).tolist()
    for stack in frame.stacks:
        # A landing or a tie beam cuts a column into several lifts, which sway as one piece.
        for own in (list(group) for _, group in groupby(stack.lifts, storey.__getitem__)):
            first, last = lifts[own[0]], lifts[own[-1]]
            resisting = ends[own[0], 0] + beams[own[:-1]].sum(axis=0) + ends[own[-1], 1]
            sway = resisting / max(last.soffit - first.bottom, 1.0)
            yield first.bottom, last.top, np.minimum(sway, most[own].min(axis=0))


def _end_moments(frame: Frame, moments: Array, beams: Array) -> Array:
    """The `moments` of the lifts, limited by the `beams` on their tops.

    A column takes half of a joint's beams, and what the other column there cannot. It takes only
    half at the roof too, or any regular frame would seem weak under its top storey.
    """
    limits = np.stack([np.full_like(beams, np.inf), beams / 2], axis=1)
    for stack in frame.stacks:
        lower, upper = list(stack.lifts[:-1]), list(stack.lifts[1:])
        limits[lower, 1] = np.maximum(beams[lower] / 2, beams[lower] - moments[upper, 0])
        limits[upper, 0] = np.maximum(beams[lower] / 2, beams[lower] - moments[lower, 1])
    return np.minimum(moments, limits)


def _moment_strengths(frame: Frame, analysis: Analysis, design: Design, fy: float) -> Array:
    """[lift, end, X or Y]: Mn under the dead load, as the mean of both ways."""
    alike: dict[tuple[object, ...], list[tuple[int, int]]] = defaultdict(list)
    for i, (lift, own) in enumerate(zip(frame.lifts, design.lifts, strict=True)):
        for end, bar in enumerate(own.end_diameters):
            alike[lift.section, lift.angle, lift.fc, own.bars, bar].append((i, end))
    dead = analysis.forces.lifts[:, Case.DEAD, :, Action.AXIAL]
    moments = np.zeros((len(frame.lifts), 2, 2))
    for ends in alike.values():
        (i, end), at = ends[0], tuple(np.transpose(ends))
        lift, own = frame.lifts[i], design.lifts[i]
        bars = tuple((y, z, bar_area(own.end_diameters[end])) for y, z in own.bars)
        section, angles = Reinforced((lift.section.outline,), bars, lift.fc, fy), _WAYS - lift.angle
        axial, my, mz, _ = resultants(section, angles, _DEPTHS, relative=True)
        along = my * np.cos(angles)[:, None] + mz * np.sin(angles)[:, None]
        by_way = np.array([np.interp(dead[at], *pair) for pair in zip(axial, along, strict=True)])
        moments[at] = np.maximum(by_way[:2] + by_way[2:], 0.0).T / 2
    return moments


def _joint_restraints(frame: Frame, design: Design) -> Array:
    """[node, X or Y]: ΣMn of the beams, as the mean of both ways; infinite in a wall."""
    restraints = np.zeros((len(frame.nodes), 2))
    ends = [(joint.node, span, end) for joint in frame.joints for span, end in joint.ends]
    ends = [entry for entry in ends if frame.spans[entry[1]].role != "cantilever"]
    angles = np.array([frame.runs[frame.spans[span].run].angle for _, span, _ in ends])
    diagrams = ((design.spans[span].moments, -end) for _, span, end in ends)
    both = np.array([own.sagging_strength[at] - own.hogging_strength[at] for own, at in diagrams])
    shares = np.abs([np.cos(angles), np.sin(angles)])
    nodes = np.array([node for node, _, _ in ends], dtype=np.intp)
    np.add.at(restraints, nodes, (shares * both / 2 / PHI_TENSION).T)
    restraints[[n for pier in frame.piers for n in (*pier.bottom_nodes, *pier.top_nodes)]] = np.inf
    return restraints


def _shear_strength(lift: Lift, design: LiftDesign, fyt: float) -> tuple[float, float]:
    """Vn along X and Y, where the hoops are widest apart."""
    section, strengths = lift.section, []
    spacing = max(zone.spacing for zone in design.zones)
    for depth, legs in zip((section.b, section.h), design.legs, strict=True):
        if section.shape == "round":
            width, d = depth, shear.ROUND_DEPTH * depth
        else:
            width = section.area / depth
            d = depth - design.cover - design.hoop_diameter - design.diameter / 2
        steel = shear.steel_shear(legs * bar_area(design.hoop_diameter), spacing, d, fyt)
        most = shear.most_steel_shear(width, d, lift.fc)
        strengths.append(shear.concrete_shear(width, d, lift.fc) + min(steel, most))
    (y, z), cos, sin = strengths, math.cos(lift.angle), math.sin(lift.angle)
    return math.hypot(y * cos, z * sin), math.hypot(y * sin, z * cos)
