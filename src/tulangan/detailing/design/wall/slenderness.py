"""The moment magnifier of a slender wall (6.6.4.5), with k = Cm = 1."""

import math
from typing import NamedTuple

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.walls import Leg, WallLine, WallPlan
from tulangan.detailing.sni.sni2847 import columns, walls
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

# An edge held by a return wall, b from the furthest point, raises Pc by this times (lu/b)². Plate
# theory gives 0.49 for uncracked concrete.
_RETURN_BRACING = 0.2
_SHORTEST_RETURN = 0.2  # of lu


class Magnifier(NamedTuple):
    """δ for each axial force, and the working of the greatest."""

    delta: Array
    values: dict[str, float]


def buckling_height(plan: WallPlan, line: WallLine, leg: Leg, unbraced: float) -> float:
    """lu out of the plane: the height between floors, less where return walls brace the leg."""
    returns = [
        (part.low + part.high) / 2
        for part in line.parts
        if part.kind == "flange" and plan.legs[part.index].length >= _SHORTEST_RETURN * unbraced
    ]
    if not returns:
        return unbraced
    along = np.linspace(line.along(leg.start), line.along(leg.end), 9)
    furthest = max(float(np.abs(along[:, None] - returns).min(axis=1).max()), leg.thickness)
    return unbraced / math.sqrt(1 + _RETURN_BRACING * (unbraced / furthest) ** 2)


def magnifier(leg: Leg, depth: float, lu: float, pu: Array, sustained: Array) -> Magnifier:
    """For bending over `depth`. `sustained` is βdns."""
    if lu <= columns.SWAY_SLENDERNESS_LIMIT * walls.RADIUS_OF_GYRATION * depth:
        return Magnifier(np.ones_like(pu), {"δ": 1.0})
    inertia, modulus = leg.area * depth**2 / 12, concrete_modulus(leg.fc)
    stiffness = columns.stiffness(np.array(modulus), np.array(inertia), sustained)
    pc = columns.buckling_load(stiffness, np.array(lu))
    delta = columns.braced_magnifier(np.ones_like(pu), pu, pc)
    worst = np.unravel_index(int((pu / pc).argmax()), pu.shape)
    values = {"Ec": modulus, "Ig": inertia, "βdns": sustained[worst], "lu": lu}
    values |= {"Pu": pu[worst] / 1e3, "Pc": pc[worst] / 1e3, "δ": delta[worst]}
    return Magnifier(delta, {name: float(value) for name, value in values.items()})
