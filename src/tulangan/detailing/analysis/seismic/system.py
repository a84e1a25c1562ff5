"""Which seismic system the structure is, by what its walls and frames really carry."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tulangan.detailing.analysis.fem.structure import Response
from tulangan.detailing.analysis.fem.wall_stiffness import pier_angles
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.geometry import Flags
from tulangan.detailing.model.seismic import System
from tulangan.detailing.sni.sni1726.systems import ROOFTOP_WEIGHT, SYSTEMS, least_demanding

# Walls lead if they take this share of the shear, and bear if they take it of the dead load.
# The code gives no figure.
LEADING_SHARE = 0.5
# A member works in a direction when it lies within 60° of it.
_ALONG = 0.5


@dataclass(frozen=True)
class LoadSharing:
    """How frames and walls share the loads.

    `framed` and `walled` are [axis, storey]; a light structure on the roof counts as both.
    `wall_shear` is the walls' share, along X and Y, of the storey shears summed over the height,
    and `wall_gravity` the share of the dead load on walls that have no column in them.
    """

    framed: Flags
    walled: Flags
    has_walls: bool
    wall_shear: tuple[float, float]
    wall_gravity: float

    @property
    def walls_lead(self) -> bool:
        return min(self.wall_shear) >= LEADING_SHARE


def load_sharing(dynamics: Dynamics, dead: Response) -> LoadSharing:
    layout, storeys = dynamics.structure.layout, dynamics.storeys
    frame = layout.frame
    carried = np.cumsum(storeys.weights[::-1])[::-1]
    rooftop = np.tile(carried <= ROOFTOP_WEIGHT * carried[0], (2, 1))
    framed, walled = rooftop.copy(), rooftop.copy()
    on_column = {lift.nodes[1] for lift in frame.lifts}
    held = {
        (span.level, frame.runs[span.run].angle)
        for span in frame.spans
        if span.role != "cantilever" and on_column & {span.nodes[0][0], span.nodes[-1][0]}
    }
    for level, angle in held:
        if (storey := storeys.of_level[level]) >= 0:
            framed[:, storey] |= _works(angle)
    cuts = storeys.elevations - storeys.heights / 2
    for pier, angle in zip(frame.piers, pier_angles(frame), strict=True):
        walled |= np.outer(_works(angle), (pier.bottom < cuts) & (cuts <= pier.top))

    shares = []
    for axis in (0, 1):
        forces = dynamics.lateral_pattern(axis, 1.0)
        moments = dynamics.storey_shears(forces, axis)[:, 0] * storeys.heights
        by_storey = dynamics.wall_shares(dynamics.moved(forces)[:, 0], axis)
        shares.append(float(np.average(np.clip(by_storey, 0, 1), weights=moments)))
    grounded = [
        frame.nodes[pier.bottom_nodes[0]].fixed and on_column.isdisjoint(pier.top_nodes)
        for pier in frame.piers
    ]
    gravity = float(dead.piers[grounded, 0, Action.AXIAL].sum() / dead.reactions[:, 2].sum())
    return LoadSharing(framed, walled, bool(frame.piers), (shares[0], shares[1]), gravity)


def _works(angle: float) -> Flags:
    return np.array([abs(math.cos(angle)) > _ALONG, abs(math.sin(angle)) > _ALONG])


def choose_system(asked: str, sharing: LoadSharing, category: str, height: float) -> System:
    """Where the walls do not lead both ways, the frame must be permitted alone, and caps R."""
    if asked == "auto":
        system = least_demanding(_candidates(sharing, category, height), category, height)
    else:
        system = SYSTEMS[asked]
    if system.kind in ("dual", "interactive") and not sharing.walls_lead:
        frame = SYSTEMS[system.frame]
        return replace(system, r=min(system.r, frame.r), omega0=max(system.omega0, frame.omega0))
    return system


def _candidates(sharing: LoadSharing, category: str, height: float) -> list[System]:
    def of_kind(*kinds: str) -> list[System]:
        return [system for system in SYSTEMS.values() if system.kind in kinds]

    if not sharing.has_walls:
        return of_kind("frame")
    bearing = sharing.wall_gravity > LEADING_SHARE
    frames_fall_short = not sharing.framed.all() or (bearing and sharing.walls_lead)
    if frames_fall_short and (sharing.walled.all() or sharing.walls_lead):
        return of_kind("bearing" if bearing else "building-frame")
    if sharing.walls_lead:
        return of_kind("interactive", "dual") if sharing.walled.all() else of_kind("dual")
    alone = least_demanding(of_kind("frame"), category, height).frame
    return [s for s in of_kind("dual") if s.frame in (alone, "SRPMK") or alone == "SRPMB"]
