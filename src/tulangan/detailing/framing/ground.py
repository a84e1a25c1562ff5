"""Where the building meets the ground."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from shapely import Point, Polygon

from tulangan.detailing.errors import InputError
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import Solids
from tulangan.detailing.framing.levels import LANDING_SHARE, floor_sizes
from tulangan.detailing.framing.tolerances import (
    LEAST_LIFT,
    LEAST_STOREY,
    SAME_FLOOR,
    SAME_LEVEL,
    TOUCH,
)
from tulangan.detailing.model.building import Building, Column, Slab, Wall
from tulangan.detailing.model.text import Text

_PIT_SHARE = 0.15  # of the feet, which may lie under the base, as in a lift pit
_DEEPEST_PIT = 2200.0
_OVER_FOOTING = 1000.0  # a foot this far over a footing or another column still stands on it
_HIGHEST_TERRACE = 6000.0  # a terrace is a higher foundation, as on a slope
_LEAST_TERRACE_FEET = 3


@dataclass(frozen=True)
class Ground:
    """`surface` is the level of the tie beams and ground slabs, at or a little above `base`.

    Every foot at `founded` or lower stands on a foundation; `terraces` are higher ones.
    """

    base: float
    surface: float
    founded: float
    terraces: tuple[float, ...]
    solids: Solids
    footings: Prisms

    def footing_under(self, outline: Polygon, foot: float) -> list[int]:
        return self.footings.around(outline, (foot - _OVER_FOOTING, foot))

    def holds(self, outline: Polygon, foot: float) -> bool:
        """Whether a column or wall that begins at `foot` stands on a foundation."""
        if foot <= self.founded + LEAST_LIFT or self.footing_under(outline, foot):
            return True
        if _has_structure_under(self.solids, outline, foot):
            return False
        terraced = any(abs(foot - z) <= SAME_LEVEL for z in self.terraces)
        return terraced or foot <= self.surface + SAME_FLOOR

    def assumes(self, outline: Polygon, foot: float) -> bool:
        """Whether a foundation that holds there is a guess worth a warning."""
        return foot > self.surface + LEAST_LIFT and not self.footing_under(outline, foot)

    def depth_under(self, point: Point, foot: float) -> float:
        """The pedestal, tie beams, footing and concrete under the chosen base, below a foot."""
        heights = [
            prisms.heights[i].tolist()
            for prisms in (self.solids, self.footings)
            for i in prisms.around(point, (-math.inf, foot))
        ]
        lowest = foot
        for bottom, top in sorted(heights, key=lambda height: -height[1]):
            if top >= lowest - TOUCH:
                lowest = min(lowest, bottom)
        return foot - lowest


def find_ground(building: Building, solids: Solids, chosen: float | None) -> Ground:
    """`chosen` is the engineer's base, in mm."""
    uprights = [i for i, m in enumerate(solids.members) if isinstance(m, Column | Wall)]
    if not uprights:
        raise InputError(
            Text(
                "The model has no concrete columns or walls to carry it; export the structural "
                "columns and walls, or give them a role with [[override]].",
                "Model tidak memiliki kolom atau dinding beton yang memikulnya; ekspor kolom dan "
                "dinding struktur, atau beri peran dengan [[override]].",
            )
        )
    on_another = {
        i
        for i, j in solids.pairs(solids, 0.0, _OVER_FOOTING, uprights[-1] + 1)
        if solids.heights[j, 0] < solids.heights[i, 0] - LEAST_LIFT
    }
    feet = sorted((float(solids.heights[i, 0]), i) for i in uprights if i not in on_another)
    lowest = _lowest_common([z for z, _ in feet])
    base = lowest if chosen is None else chosen
    if base > max(solids.heights[uprights, 1]) - LEAST_LIFT:
        raise InputError(
            Text(
                f"building.base = {base / 1000:g} m leaves no column or wall above it; give an "
                f"elevation in metres near {lowest / 1000:g}, or leave it out.",
                f"building.base = {base / 1000:g} m tidak menyisakan kolom atau dinding di "
                f"atasnya; berikan elevasi dalam meter di dekat {lowest / 1000:g}, atau kosongkan.",
            ),
            "building.base",
        )
    if base < lowest - SAME_LEVEL:
        raise InputError(
            Text(
                f"building.base = {base / 1000:g} m lies under the feet of the columns and walls, "
                f"at {lowest / 1000:g} m; model them down to it, or leave it out.",
                f"building.base = {base / 1000:g} m berada di bawah kaki kolom dan dinding, di "
                f"{lowest / 1000:g} m; modelkan keduanya sampai ke sana, atau kosongkan.",
            ),
            "building.base",
        )
    bare = [
        z
        for z, i in feet
        if lowest + LEAST_LIFT < z <= lowest + _HIGHEST_TERRACE
        and not _has_structure_under(solids, solids.outlines[i], z)
    ]
    terraces = {
        z for z in bare if sum(abs(z - o) <= SAME_LEVEL for o in bare) >= _LEAST_TERRACE_FEET
    }
    footings = Prisms(
        [f.outline for f in building.footings], [(f.bottom, f.top) for f in building.footings]
    )
    surface = base if chosen is not None else _surface(building, base)
    return Ground(base, surface, max(base, lowest), tuple(sorted(terraces)), solids, footings)


def _surface(building: Building, base: float) -> float:
    """The highest floor too low for a storey under it; a stair landing is no such floor."""
    areas, floors = floor_sizes(building)
    least = LANDING_SHARE * max(floors.values(), default=0.0)
    resting = {round(slab.top, 1) for slab in building.slabs if slab.on_ground}
    low = [z for z in areas if z < base + LEAST_STOREY and (floors[z] >= least or z in resting)]
    highest = [z for z in low if z >= max(low) - SAME_FLOOR]
    return max(base, max(highest, key=lambda z: (round(areas[z], -3), z), default=base))


def _lowest_common(feet: Sequence[float]) -> float:
    """Of the sorted feet, the lowest that is neither a lone stray nor one of a few in a pit."""
    first = next((z for z, after in pairwise(feet) if after - z <= SAME_LEVEL), feet[0])
    low = [z for z in feet if first <= z <= first + _DEEPEST_PIT]
    return low[int(_PIT_SHARE * len(low))]


def _has_structure_under(solids: Solids, outline: Polygon, foot: float) -> bool:
    members = (solids.members[i] for i in solids.around(outline, (-math.inf, foot - TOUCH)))
    return any(not (isinstance(m, Slab) and m.on_ground) for m in members)
