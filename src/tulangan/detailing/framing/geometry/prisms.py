"""An index of upright prisms, to find what is near what."""

from collections.abc import Sequence

import numpy as np
import shapely

from tulangan.detailing.framing.geometry.plan import Interval
from tulangan.detailing.model.geometry import Array, Point2


class Prisms:
    """Upright prisms, indexed to find which ones are near each other."""

    def __init__(self, outlines: Sequence[shapely.Geometry], heights: Sequence[Interval]) -> None:
        self.outlines = np.empty(len(outlines), dtype=object)
        self.outlines[:] = outlines
        self.heights: Array = np.array(heights, dtype=float).reshape(-1, 2)
        self._tree = shapely.STRtree(self.outlines)

    @staticmethod
    def of_corners(corners: Sequence[Sequence[Point2]], heights: Sequence[Interval]) -> "Prisms":
        return Prisms(shapely.polygons(np.array(corners).reshape(-1, 4, 2)), heights)

    def pairs(
        self, others: "Prisms", reach: float, rise: float, first: int | None = None
    ) -> list[tuple[int, int]]:
        """(own, other's), in order, within `reach` in plan and `rise` in height.

        With `first`, only so many prisms of each side are looked at.
        """
        if not len(self.outlines) or not len(others.outlines):
            return []
        bounds = shapely.bounds(self.outlines[:first]) + np.array([-reach, -reach, reach, reach])
        own, other = others._tree.query(shapely.box(*bounds.T))
        near = (self.heights[own, 0] - rise <= others.heights[other, 1]) & (
            others.heights[other, 0] - rise <= self.heights[own, 1]
        )
        if first is not None:
            near &= other < first
        own, other = own[near], other[near]
        near = shapely.distance(self.outlines[own], others.outlines[other]) <= reach
        return sorted(zip(own[near].tolist(), other[near].tolist(), strict=True))

    def around(self, shape: shapely.Geometry, height: Interval, reach: float = 0.0) -> list[int]:
        """Those within `reach` of a shape in plan that share some of its height."""
        x0, y0, x1, y1 = shape.bounds
        found = self._tree.query(shapely.box(x0 - reach, y0 - reach, x1 + reach, y1 + reach))
        found = found[(self.heights[found, 0] <= height[1]) & (self.heights[found, 1] >= height[0])]
        return sorted(found[shapely.distance(self.outlines[found], shape) <= reach].tolist())
