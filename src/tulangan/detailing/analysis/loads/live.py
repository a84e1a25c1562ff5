"""Live load: its patterns (SNI 1727 4.3.3, SNI 2847 6.4) and its reduction (SNI 1727 4.7).

Panels are dealt into groups whose members lie far apart, and each group is a load case. Adding the
groups that raise a force, or those that lower it, gives the bounds over all their arrangements.
"""

from functools import lru_cache

import numpy as np
import shapely

from tulangan.detailing.analysis.fem.structure import Response, Structure
from tulangan.detailing.analysis.loads.gravity import GravityLoads
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Indices, Point2
from tulangan.detailing.sni.sni1727 import live as sni1727

_GROUPS_IN_A_FLOOR = 24


def live_responses(
    structure: Structure, loads: GravityLoads
) -> tuple[Response, Response, Response]:
    """All panels loaded, then the upper and the lower bound."""
    frame = structure.layout.frame
    group = np.full(len(loads.live), -1)
    group[: len(frame.panels)] = _groups(frame)
    parts = [
        (pressures * (group == g), reduced)
        for g in range(group.max() + 1)
        for pressures, reduced in ((loads.live - loads.reducible, False), (loads.reducible, True))
        if pressures[group == g].any()
    ] or [(loads.live, False)]
    factors = _reductions(structure, loads) if loads.reducible.any() else None
    responses = structure.under_gravity([loads.acting.times(pressures) for pressures, _ in parts])
    total: list[Array] = []
    swing: list[Array] = []
    for response, (_, reduced) in zip(responses, parts, strict=True):
        if reduced and factors:
            response.spans[:] *= factors[0][:, None, None]
            response.lifts[:] *= factors[1][:, None, None]
        if not total:
            total, swing = ([np.zeros_like(values) for values in response] for _ in range(2))
        for values, summed, spread in zip(response, total, swing, strict=True):
            summed += values
            spread += np.abs(values, out=values)
    full, width = Response(*total), Response(*swing)
    return (
        full,
        full.merged(width, lambda a, b: (a + b) / 2),
        full.merged(width, lambda a, b: (a - b) / 2),
    )


def _groups(frame: Frame) -> Indices:
    """Alternate floors take separate groups, so that columns see single curvature too."""
    levels = np.array([panel.level for panel in frame.panels], dtype=np.intp)
    centres = shapely.get_coordinates(shapely.centroid([p.outline for p in frame.panels])).round()
    groups = np.zeros(len(levels), dtype=np.intp)
    for order, level in enumerate(np.unique(levels)):
        on = np.flatnonzero(levels == level)
        on = on[np.lexsort(centres[on].T)]
        groups[on] = _deal(tuple(map(tuple, centres[on]))) + order % 2 * _GROUPS_IN_A_FLOOR
    return groups


@lru_cache(maxsize=16)
def _deal(centres: tuple[Point2, ...]) -> Indices:
    """Each panel joins the group whose nearest member is the farthest away."""
    points = np.array(centres)
    nearest = np.full((len(points), _GROUPS_IN_A_FLOOR), np.inf)
    groups = np.zeros(len(points), dtype=np.intp)
    for i, point in enumerate(points):
        groups[i] = g = np.argmax(nearest[i])
        nearest[:, g] = np.minimum(nearest[:, g], np.linalg.norm(points - point, axis=1))
    return groups


def _reductions(structure: Structure, loads: GravityLoads) -> tuple[Array, Array]:
    """L / Lo of spans and lifts. A member's tributary area is what it takes of a unit pressure."""
    frame = structure.layout.frame
    (unit,) = structure.under_gravity([loads.unit.times((loads.reducible > 0).astype(float))])
    overhung = {i for i, span in enumerate(frame.spans) if span.role == "cantilever"}
    for panel in frame.panels:
        if any(edge.support == "free" for edge in panel.edges):
            overhung.update(share.span for share in panel.area.lines)
    beside = {node for i in overhung for node, _ in frame.spans[i].nodes}
    span_factor = [sni1727.beam_element_factor(i in overhung) for i in range(len(frame.spans))]
    span_area = unit.spans[:, 0, Action.SHEAR_Z] - unit.spans[:, -1, Action.SHEAR_Z]

    loaded = {panel.level for panel, on in zip(frame.panels, loads.reducible, strict=False) if on}
    floors, lift_factor = np.zeros(len(frame.lifts)), np.zeros(len(frame.lifts))
    for stack in frame.stacks:
        count, cantilevered = 0, False
        for index in reversed(stack.lifts):
            count += frame.lifts[index].level in loaded
            cantilevered |= frame.lifts[index].nodes[1] in beside
            floors[index], lift_factor[index] = count, sni1727.column_element_factor(cantilevered)
    return (
        sni1727.reduction(span_area * span_factor, np.ones(len(span_area))),
        sni1727.reduction(unit.lifts[:, 0, Action.AXIAL] * lift_factor, floors),
    )
