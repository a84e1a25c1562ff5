"""Member forces of the quake cases, with the parts that must stand alone and with P-delta."""

from collections.abc import Sequence

import numpy as np

from tulangan.detailing.analysis.fem.structure import Response
from tulangan.detailing.analysis.fem.wall_stiffness import WallFactors
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.lateral_loads import Quake
from tulangan.detailing.analysis.seismic.system import LoadSharing
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import System
from tulangan.detailing.sni.sni1726.systems import FRAME_ALONE, WALLS_ALONE

# What is left of a stiffness that is taken away; zero would leave mechanisms.
_RELEASED = 1e-5


def quake_responses(
    dynamics: Dynamics, quakes: Sequence[Quake], system: System, sharing: LoadSharing
) -> list[Response]:
    """Frames and walls take at least what they would carry, alone, of the system's share."""
    layout = dynamics.structure.layout
    responses = [quake.response(dynamics) for quake in quakes]
    if not (layout.frame.piers and layout.frame.lifts):
        return responses
    coupling = np.array([span.role == "coupling" for span in layout.frame.spans], dtype=bool)
    if system.kind in ("dual", "interactive"):
        # The walls still prop the floors up, but take no storey shear.
        props = WallFactors(layout.options.wall_stiffness, _RELEASED, _RELEASED)
        frames = dynamics.structure.variant(props)
        for quake, response in zip(quakes, responses, strict=True):
            alone = quake.response(dynamics, frames)
            _raise(response.lifts, FRAME_ALONE * alone.lifts)
            _raise(response.spans, FRAME_ALONE * alone.spans * ~coupling[:, None, None])
            columns = np.array([foot.kind == "column" for foot in layout.supports.feet])
            _raise(response.reactions, FRAME_ALONE * alone.reactions * columns[:, None])
    if system.kind in WALLS_ALONE and sharing.walled.all():
        walls, share = dynamics.structure.variant(columns=_RELEASED), WALLS_ALONE[system.kind]
        for quake, response in zip(quakes, responses, strict=True):
            alone = quake.response(dynamics, walls)
            _raise(response.piers, share * alone.piers)
            _raise(response.legs, share * alone.legs)
            _raise(response.lines, share * alone.lines)
            _raise(response.spans, share * alone.spans * coupling[:, None, None])
            _raise(response.reactions, share * alone.reactions)
    return responses


def _raise(values: Array, least: Array) -> None:
    np.maximum(values, least, out=values)


def amplify(dynamics: Dynamics, response: Response, by_storey: Array) -> Response:
    """7.8.7. A beam or a node takes the greater factor of the storeys below and above it."""
    frame = dynamics.structure.layout.frame

    def of_floors(levels: list[int]) -> Array:
        storey = dynamics.storeys.of_level[np.array(levels, dtype=np.intp)]
        below, above = (by_storey[np.clip(storey + i, 0, len(by_storey) - 1)] for i in (0, 1))
        return np.asarray(np.maximum(below, above))

    piers = in_storeys(dynamics, by_storey, [(pier.bottom, pier.top) for pier in frame.piers])
    lifts = in_storeys(dynamics, by_storey, [(lift.bottom, lift.top) for lift in frame.lifts])
    plan = dynamics.structure.layout.walls
    legs = piers[[leg.piers[0] for leg in plan.legs]]
    lines = legs[[line.webs[0] for line in plan.lines]]
    return Response(
        response.spans * of_floors([span.level for span in frame.spans])[:, None, None],
        response.lifts * lifts[:, None, None],
        response.piers * piers[:, None, None],
        response.legs * legs[:, None, None],
        response.lines * lines[:, None, None],
        response.displacements * of_floors([node.level for node in frame.nodes])[:, None],
        response.reactions * by_storey[0],
    )


def in_storeys(dynamics: Dynamics, by_storey: Array, extents: list[tuple[float, float]]) -> Array:
    """For each upright member, the greatest value among the storeys that its middle half is in."""
    bottom, top = np.array(extents).reshape(-1, 2).T
    samples = bottom[:, None] + (top - bottom)[:, None] * [0.26, 0.5, 0.74]
    storey = np.searchsorted(dynamics.storeys.elevations[:-1], samples)
    return np.asarray(by_storey[storey].max(axis=1))
