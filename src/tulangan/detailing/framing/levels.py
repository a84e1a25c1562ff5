"""The levels of the structure, found from its floors."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from tulangan.detailing.framing.geometry.solids import plan_length
from tulangan.detailing.framing.tolerances import LEAST_STOREY, SAME_FLOOR, SAME_LEVEL
from tulangan.detailing.model.building import Building, Storey
from tulangan.detailing.model.frame import Level

# A beam counts as a strip of floor this wide when floors are compared.
_BEAM_STRIP = 1500.0
# A floor this much smaller than one close above or below is a landing, not a level.
LANDING_SHARE = 0.25
_LARGEST_LANDING = 40e6  # mm²


def floor_sizes(building: Building) -> tuple[dict[float, float], dict[float, float]]:
    """For each top of a slab or beam, the area right at it and that of the floor it is part of."""
    areas: dict[float, float] = defaultdict(float)
    for slab in building.slabs:
        areas[round(slab.top, 1)] += slab.outline.area
    for beam in building.beams:
        if abs(beam.start[2] - beam.end[2]) < SAME_FLOOR:
            areas[round(max(beam.start[2], beam.end[2]), 1)] += plan_length(beam) * _BEAM_STRIP
    floors = {z: sum(a for o, a in areas.items() if abs(o - z) <= SAME_FLOOR) for z in areas}
    return areas, floors


def find_elevations(building: Building, base: float) -> list[float]:
    """The base, then each floor's commonest top. Larger floors are chosen first."""
    areas, floors = floor_sizes(building)
    slabs = {round(s.top, 1) for s in building.slabs if s.outline.area > _LARGEST_LANDING}
    chosen: dict[float, float] = {}
    for z in sorted(areas, key=lambda z: (-round(areas[z], -3), z)):
        if z > base + SAME_LEVEL and not any(
            abs(z - o) <= SAME_LEVEL
            or (abs(z - o) < LEAST_STOREY and floors[z] < LANDING_SHARE * size and z not in slabs)
            for o, size in chosen.items()
        ):
            chosen[z] = floors[z]
    found = [base, *chosen]
    # Walls and columns that end far from any floor still mark a storey.
    for z in sorted({w.top for w in building.walls} | {c.top for c in building.columns}):
        if z > base and all(abs(z - o) >= LEAST_STOREY for o in found):
            found.append(z)
    return sorted(found)


def level_at(elevations: Sequence[float], z: float) -> int:
    """The level that `z` belongs to; between two levels, the upper."""
    above = min(bisect_left(elevations, z), len(elevations) - 1)
    if above and z - elevations[above - 1] <= min(SAME_LEVEL, elevations[above] - z):
        return above - 1
    return above


def floor_near(elevations: Sequence[float], z: float, reach: float = SAME_FLOOR) -> float:
    """The nearest level's elevation if it is within reach, or else `z`."""
    nearest = min(elevations, key=lambda e: abs(e - z))
    return nearest if abs(nearest - z) <= reach else z


def name_levels(elevations: Sequence[float], storeys: Sequence[Storey]) -> tuple[Level, ...]:
    """Each storey lends its name to one level at most; the others are named by elevation."""
    names: dict[int, str] = {}
    pairs = sorted(
        (abs(storey.elevation - z), storey.name, i)
        for i, z in enumerate(elevations)
        for storey in storeys
    )
    for distance, name, i in pairs:
        if distance <= SAME_LEVEL and name and i not in names and name not in names.values():
            names[i] = name
    return tuple(Level(names.get(i, f"{z / 1000:+.3f}"), z) for i, z in enumerate(elevations))
