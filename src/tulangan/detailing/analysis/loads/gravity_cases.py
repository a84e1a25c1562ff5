"""The gravity cases, the load that each storey carries, and the members that cannot stand."""

import numpy as np

from tulangan.detailing.analysis.fem.algebra import sums
from tulangan.detailing.analysis.fem.structure import Layout, Response, Structure
from tulangan.detailing.analysis.fem.wall_stiffness import WallFactors
from tulangan.detailing.analysis.loads.gravity import GravityLoads
from tulangan.detailing.analysis.loads.live import live_responses
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.mass import lump
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

# Radians under dead load alone: a member that turns further is as good as a mechanism.
_COLLAPSED = 0.05


def gravity_cases(cracked: Structure, loads: GravityLoads) -> dict[Case, Response]:
    """Walls keep their gross area, as columns do, or they would shed their load onto the beams."""
    layout, structure = cracked.layout, cracked
    if layout.frame.piers:
        gross = WallFactors(1.0, 1.0, layout.options.wall_stiffness)
        structure = cracked.variant(gross)
    loadings = [loads.acting.times(factors) for factors in (loads.dead, loads.roof, loads.rain)]
    responses = (*structure.under_gravity(loadings), *live_responses(structure, loads))
    if any(burden.source == "concrete" for burden in layout.frame.burdens):
        _spread_own_weight(layout, responses[0])
    order = (Case.DEAD, Case.ROOF, Case.RAIN, Case.LIVE, Case.LIVE_HIGH, Case.LIVE_LOW)
    return dict(zip(order, responses, strict=True))


def _spread_own_weight(layout: Layout, dead: Response) -> None:
    """An upright member's weight is half on each node, which gives its mid-height axial force."""
    frame = layout.frame
    for lift, forces in zip(frame.lifts, dead.lifts, strict=True):
        below_middle = (lift.bottom + lift.top) / 2 - np.array([lift.bottom, lift.soffit])
        forces[:, Action.AXIAL] += CONCRETE_WEIGHT * lift.section.area * below_middle
    for pier, forces in zip(frame.piers, dead.piers, strict=True):
        half = CONCRETE_WEIGHT * pier.length * pier.thickness * (pier.top - pier.bottom) / 2
        forces[:, Action.AXIAL] += half, -half
    summed = layout.sums.of(dead.piers.ravel(), dead.lifts[layout.sums.lifts].ravel())
    dead.legs[:], dead.lines[:] = (values.reshape(-1, 2, 6) for values in summed)


def carried_by_storey(dynamics: Dynamics, loads: GravityLoads) -> Array:
    """[case, storey]: the dead, live, roof and rain load at and above each storey."""
    layout = dynamics.structure.layout
    lumps = lump(loads.unit, layout)
    level = np.array([node.level for node in layout.frame.nodes])
    raised = (~layout.nodes.fixed & (dynamics.storeys.of_level[level] >= 0))[lumps.node]
    levels = np.arange(len(layout.frame.levels))
    by_level = [
        sums(level[lumps.node], lumps.force * factors[lumps.source] * raised, len(levels))
        for factors in (loads.dead, loads.live, loads.roof, loads.rain)
    ]
    return np.asarray(np.array(by_level) @ dynamics.storeys.at_or_above(levels).T)


def unstable_members(structure: Structure, dead: Response) -> frozenset[str]:
    """The GlobalIds of the members on the nodes of a mechanism."""
    frame = structure.layout.frame
    loose = set(structure.layout.mesh.anchor[structure.solver.loose].tolist())
    turned = np.linalg.norm(dead.displacements[:, 3:], axis=1)
    loose.update(np.flatnonzero(turned > _COLLAPSED).tolist())
    members = [(span.elements, [node for node, _ in span.nodes]) for span in frame.spans]
    members += [(lift.elements, list(lift.nodes)) for lift in frame.lifts]
    members += [(pier.elements, [*pier.bottom_nodes, *pier.top_nodes]) for pier in frame.piers]
    return frozenset(e.guid for own, nodes in members if loose.intersection(nodes) for e in own)
