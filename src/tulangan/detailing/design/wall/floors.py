"""The slabs and beams on top of the walls, and the clear heights that they leave."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tulangan.detailing.framing.tolerances import SNAP
from tulangan.detailing.model.frame import Frame, Span
from tulangan.detailing.model.walls import Leg, WallLine, WallPlan

# A beam works in a direction when it lies within 60° of it.
_ALONG = 0.5


class SlabEdge(NamedTuple):
    thickness: float
    length: float


class Floors:
    def __init__(self, frame: Frame, plan: WallPlan) -> None:
        self._frame, self._legs = frame, plan.legs
        self._spans_at: dict[int, list[Span]] = defaultdict(list)
        for span in frame.spans:
            for node, _ in span.nodes:
                self._spans_at[node].append(span)
        self._edges_on: dict[int, list[SlabEdge]] = defaultdict(list)
        for panel in frame.panels:
            for edge in panel.edges:
                if edge.support == "wall" and edge.index is not None:
                    length = math.dist(edge.start, edge.end)
                    self._edges_on[edge.index].append(SlabEdge(panel.thickness, length))

    def top_nodes(self, legs: Sequence[int]) -> list[int]:
        piers = self._frame.piers
        return [node for i in legs for k in self._legs[i].piers for node in piers[k].top_nodes]

    def beams(self, legs: Sequence[int]) -> list[Span]:
        return [span for node in self.top_nodes(legs) for span in self._spans_at[node]]

    def slab_edges(self, leg: Leg) -> tuple[SlabEdge, ...]:
        return tuple(edge for pier in leg.piers for edge in self._edges_on[pier])

    def slab_thickness(self, leg: Leg) -> float:
        """Of the thinnest slab on it, or 0."""
        return min((edge.thickness for edge in self.slab_edges(leg)), default=0.0)

    def holds(self, line: WallLine) -> bool:
        """Whether a floor or a cross beam braces its top. Without slabs, every level does."""
        frame, nodes = self._frame, self.top_nodes(line.webs)
        floored = not frame.panels or any(frame.nodes[n].diaphragm is not None for n in nodes)
        return floored or bool(self._beams_along(line, line.angle + math.pi / 2))

    def under_lintels(self, line: WallLine, web: Leg) -> float:
        """The height beside an opening, or else that under the slab."""
        lintels = (span for span in self.beams(line.webs) if span.role == "coupling")
        return _under(web, lintels, self.slab_thickness(web))

    def under_beams(self, line: WallLine, web: Leg, angle: float) -> float:
        """The height under the beams that run at about that angle in plan."""
        return _under(web, self._beams_along(line, angle), 0.0)

    def _beams_along(self, line: WallLine, angle: float) -> list[Span]:
        runs = self._frame.runs
        beams = self.beams(line.webs)
        return [span for span in beams if abs(math.cos(runs[span.run].angle - angle)) > _ALONG]


def _under(leg: Leg, beams: Iterable[Span], otherwise: float) -> float:
    return max(leg.top - leg.bottom - max((span.h for span in beams), default=otherwise), SNAP)
