"""What each slab panel carries besides its floor loads: walls, stairs and other weights.

A weight that lies over a panel loads it where it lies. A part that lies over nothing, such as a
fascia on the tip of a cantilever or a stair in an opening, hangs on the free edges and the members
that it touches.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import Polygon

from tulangan.detailing.framing.floors.panels import Floors
from tulangan.detailing.framing.geometry.plan import Interval, polygons_of
from tulangan.detailing.framing.tolerances import LEAST_PANEL, SAME_FLOOR, SNAP
from tulangan.detailing.model.frame import Panel

# A hanging weight acts on the strip of it that lies this near to the edge. So a fascia keeps its
# lever arm, and a stair, which rests at its other end too, bears close to the edge.
_EDGE_STRIP = 400.0


class PanelWeights:
    """Gathers each panel's `standing`: footprints with their weights."""

    def __init__(self, floors: Floors) -> None:
        self._floors = floors
        self._standing: dict[int, list[tuple[Polygon, float]]] = defaultdict(list)
        self._free_edges: dict[int, shapely.Geometry] = {}

    def add(self, outline: Polygon, height: Interval, weight: float) -> None:
        """The weight bears on the lowest floor that lies at or within `height`."""
        panels = self._floors.panels
        near = self._floors.panels_around(outline, height, SNAP)
        if not near:
            return
        lowest = min(panels[i].top for i in near)
        near = [i for i in near if panels[i].top <= lowest + 2 * SAME_FLOOR]
        least = min(LEAST_PANEL**2, outline.area / 2)
        for i in near:
            for part in polygons_of(outline & panels[i].outline):
                if part.area >= least:
                    self._standing[i].append((part, weight * part.area / outline.area))
        if not any(outline.dwithin(self._free_edge(i), SNAP) for i in near):
            return
        supports = self._floors.supports
        found = supports.around(outline, (lowest - SAME_FLOOR, lowest + SAME_FLOOR), 2 * SNAP)
        on_members = shapely.union_all(shapely.buffer(supports.outlines[found], SNAP))
        held = shapely.union_all([on_members, *(panels[i].outline for i in near)])
        for part in polygons_of(outline - held):
            if part.area >= least:
                self._hang(part, weight * part.area / outline.area, near, on_members)

    def _hang(
        self, part: Polygon, weight: float, panels: Sequence[int], members: shapely.Geometry
    ) -> None:
        """Each edge and the members take their share by the length over which they touch it."""

        def beside(holder: shapely.Geometry) -> list[Polygon]:
            touches = part.dwithin(holder, SNAP)
            return polygons_of(part & holder.buffer(_EDGE_STRIP)) if touches else []

        strips = [(i, strip) for i in panels for strip in beside(self._free_edge(i))]
        whole = sum(strip.area for _, strip in strips) + sum(s.area for s in beside(members))
        for i, strip in strips:
            self._standing[i].append((strip, weight * strip.area / whole))

    def _free_edge(self, i: int) -> shapely.Geometry:
        if i not in self._free_edges:
            self._free_edges[i] = _free_edges(self._floors.panels[i])
        return self._free_edges[i]

    def tell_panels(self) -> None:
        for i, standing in self._standing.items():
            self._floors.panels[i] = replace(self._floors.panels[i], standing=tuple(standing))


def _free_edges(panel: Panel) -> shapely.Geometry:
    """Those of the outside, and round the openings."""
    outside = [(edge.start, edge.end) for edge in panel.edges if edge.support == "free"]
    return shapely.MultiLineString([*outside, *(hole.coords for hole in panel.outline.interiors)])
