"""Members as a plan and a range of height, indexed so that neighbours are found quickly."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from tulangan.detailing.model.building import Beam, Column, Footing, Slab, Wall, Weight
from tulangan.detailing.model.geometry import Array, Indices, turned

Member = Beam | Column | Slab | Wall | Footing | Weight

# Neighbours are looked for a band of height at a time, as a tower repeats one plan many times.
_BAND = 4000.0


class Prisms:
    def __init__(self, members: Sequence[Member]) -> None:
        self.members = list(members)
        self.guids = [member.element.guid for member in members]
        self.plans = _plans(members)
        self.areas: Array = shapely.area(self.plans)
        self.bottoms, self.tops = np.array([_heights(m) for m in members]).reshape(-1, 2).T
        self.volumes: Array = self.areas * (self.tops - self.bottoms)

    def touching(self, other: "Prisms", reach: float = 0.0) -> tuple[Indices, Indices]:
        """Pairs (i of this, j of the other) within `reach` of each other in plan and in height."""
        i, j = self.nearby(other, reach)
        close = shapely.distance(self.plans[i], other.plans[j]) <= reach
        return i[close], j[close]

    def nearby(self, other: "Prisms", reach: float = 0.0) -> tuple[Indices, Indices]:
        """As `touching`, but by the boxes round the plans: far quicker, with some pairs more."""
        found = [np.empty((2, 0), dtype=np.intp)]
        bands = np.floor(self.bottoms / _BAND)
        for band in np.unique(bands):
            own = np.flatnonzero(bands == band)
            low, high = self.bottoms[own].min() - reach, self.tops[own].max() + reach
            near = np.flatnonzero((other.tops >= low) & (other.bottoms <= high))
            plans = self.plans[own]
            if reach:
                plans = shapely.box(*(shapely.bounds(plans) + np.array([-1, -1, 1, 1]) * reach).T)
            i, j = shapely.STRtree(other.plans[near]).query(plans)
            found.append(np.array([own[i], near[j]]))
        i, j = np.concatenate(found, axis=1)
        level = self.shared_height(other, i, j) >= -reach
        i, j = i[level], j[level]
        order = np.lexsort((j, i))
        return i[order], j[order]

    def shared_height(self, other: "Prisms", i: Indices, j: Indices) -> Array:
        top = np.minimum(self.tops[i], other.tops[j])
        return np.asarray(top - np.maximum(self.bottoms[i], other.bottoms[j]))

    def shared_area(self, other: "Prisms", i: Indices, j: Indices) -> Array:
        return np.asarray(shapely.area(shapely.intersection(self.plans[i], other.plans[j])))

    def shared_volume(self, other: "Prisms", i: Indices, j: Indices) -> Array:
        return self.shared_area(other, i, j) * np.maximum(self.shared_height(other, i, j), 0)


def _heights(member: Member) -> tuple[float, float]:
    if isinstance(member, Beam):
        low, high = sorted((member.start[2], member.end[2]))
        return low - member.h, high
    if isinstance(member, Slab):
        return member.top - member.thickness, member.top
    return member.bottom, member.top


def _plans(members: Sequence[Member]) -> NDArray[np.object_]:
    plans = np.empty(len(members), dtype=object)
    strips, alike = [], defaultdict(list)
    for i, member in enumerate(members):
        if isinstance(member, Beam | Wall):
            width = member.b if isinstance(member, Beam) else member.thickness
            strips.append((i, *member.start[:2], *member.end[:2], width))
        elif isinstance(member, Column):
            alike[member.section.outline, member.angle].append((i, *member.centre))
        else:
            plans[i] = member.outline
    for (outline, angle), columns in alike.items():
        rows, corners = np.array(columns), np.array([turned(point, angle) for point in outline])
        plans[rows[:, 0].astype(int)] = shapely.polygons(corners + rows[:, None, 1:])
    if strips:
        rows = np.array(strips)
        start, end = rows[:, 1:3], rows[:, 3:5]
        length = np.maximum(np.hypot(*(end - start).T), 1e-6)
        left = (end - start)[:, ::-1] * (-1, 1) * (rows[:, 5] / 2 / length)[:, None]
        corners = np.stack([start - left, end - left, end + left, start + left], axis=1)
        plans[rows[:, 0].astype(int)] = shapely.polygons(corners)
    return plans
