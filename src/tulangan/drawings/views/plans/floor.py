"""What every plan of a floor shows: its concrete, openings and grid lines."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import shapely
from shapely import Polygon
from shapely.ops import polylabel

from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import inside, stroke
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Block, Box, Fill, Line, bounds, corners
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.geometry.concrete import (
    lift_outline,
    merged,
    panel_outline,
    pier_outline,
    span_ends,
    span_outline,
)
from tulangan.drawings.views.plans.grids import draw_grids
from tulangan.drawings.views.plans.openings import diagonals, find_openings

# Lines that give way to the labels of a plan.
MINOR_LINES = {Layer.GRID, Layer.LEADER, Layer.BEYOND}


@dataclass
class Floor:
    """A level's beams and slabs, and the columns and walls under it."""

    spans: list[int] = field(default_factory=list)
    panels: list[int] = field(default_factory=list)
    lifts: list[int] = field(default_factory=list)
    piers: list[int] = field(default_factory=list)

    @property
    def members(self) -> list[Member]:
        return [
            *(("span", i) for i in self.spans),
            *(("panel", i) for i in self.panels),
            *(("lift", i) for i in self.lifts),
            *(("pier", i) for i in self.piers),
        ]


def floors_of(frame: Frame) -> dict[int, Floor]:
    floors: defaultdict[int, Floor] = defaultdict(Floor)
    for index, span in enumerate(frame.spans):
        floors[span.level].spans.append(index)
    for index, panel in enumerate(frame.panels):
        floors[panel.level].panels.append(index)
    for index, lift in enumerate(frame.lifts):
        floors[lift.level].lifts.append(index)
    for index, pier in enumerate(frame.piers):
        floors[pier.level].piers.append(index)
    return dict(sorted(floors.items()))


def plan_outline(frame: Frame, member: Member) -> tuple[Point2, ...]:
    kind, index = member
    if kind == "span":
        return span_outline(frame, frame.spans[index], *span_ends(frame, index))
    if kind == "lift":
        return lift_outline(frame.lifts[index])
    if kind == "pier":
        return pier_outline(frame.piers[index])
    return panel_outline(frame.panels[index])


@dataclass
class _Shared:
    """What is worked out once for all the floors that look the same."""

    canvases: dict[Hashable, Canvas] = field(default_factory=dict)
    openings: list[Polygon] | None = None


class FloorPlans:
    """Hands out the plan of each level. Levels whose concrete is the same share its drawing."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._shared = frame, defaultdict[Hashable, _Shared](_Shared)
        self.floors = floors_of(frame)
        self._plans: dict[int, FloorPlan] = {}

    def __getitem__(self, level: int) -> "FloorPlan":
        if level not in self._plans:
            frame, floor = self._frame, self.floors[level]
            outlines = {member: plan_outline(frame, member) for member in floor.members}
            edges = _slab_edges(frame, floor)
            shapes = frozenset((kind, _rounded(points)) for (kind, _), points in outlines.items())
            shape = shapes, frozenset(map(_rounded, edges))
            self._plans[level] = FloorPlan(
                frame, floor, outlines, edges, shape, self._shared[shape]
            )
        return self._plans[level]


def _rounded(points: Sequence[Point2]) -> tuple[int, ...]:
    return tuple([round(value) for point in points for value in point])


def _slab_edges(frame: Frame, floor: Floor) -> list[tuple[Point2, ...]]:
    """Those that no member of this floor shows: free ones, and those borne from another level."""
    panels = [frame.panels[i] for i in floor.panels]
    shown = {"beam": set(floor.spans), "wall": set(floor.piers), "column": set(floor.lifts)}
    holes = [tuple(hole.coords) for panel in panels for hole in panel.outline.interiors]
    edges = (edge for panel in panels for edge in panel.edges)
    return holes + [(e.start, e.end) for e in edges if e.index not in shown.get(e.support, ())]


@dataclass(frozen=True)
class FloorPlan:
    """The concrete of a floor. `shape` is equal for floors that look the same."""

    frame: Frame
    floor: Floor
    outlines: dict[Member, tuple[Point2, ...]]
    edges: list[tuple[Point2, ...]]
    shape: Hashable
    _shared: _Shared

    def extent(self, more: Sequence[Point2] = ()) -> Box:
        return bounds([*(point for points in self.outlines.values() for point in points), *more])

    @cached_property
    def _bearing(self) -> Polygon:
        return merged([Polygon(p) for member, p in self.outlines.items() if member[0] != "panel"])

    @property
    def slabs(self) -> list[Polygon]:
        return [self.frame.panels[index].outline for index in self.floor.panels]

    @property
    def openings(self) -> list[Polygon]:
        if self._shared.openings is None:
            slabs = self.slabs
            self._shared.openings = find_openings([self._bearing, *slabs]) if slabs else []
        return self._shared.openings

    def canvas(self, scale: float, window: Box, layer: Layer) -> Canvas:
        """Beams as one outline, columns and walls shaded; no text will stand on any of them."""
        key = scale, window, layer
        if key not in self._shared.canvases:
            canvas = self._shared.canvases[key] = Canvas(scale)
            for (kind, _), points in self.outlines.items():
                if kind in ("lift", "pier"):
                    _shade(canvas, "COLUMN" if kind == "lift" else "WALL", points, window)
                if kind != "panel":
                    canvas.keep_clear(corners(bounds(points)) if kind == "lift" else points)
            outline(canvas, self._bearing, layer, window)
            crosses = [line for opening in self.openings for line in diagonals(opening)]
            for lines, pen in ((self.edges, layer), (crosses, Layer.BEYOND)):
                for line in lines:
                    stroke(canvas, line, pen, window)
            for side in (side for edge in self.edges for side in pairwise(edge)):
                canvas.avoid(*side)
            draw_grids(canvas, self.frame, self.floor.spans, window)
        return self._shared.canvases[key].copy()


def _shade(canvas: Canvas, name: str, points: tuple[Point2, ...], window: Box) -> None:
    parts = [points]
    if not all(inside(point, window) for point in points):
        shown = shapely.get_parts(shapely.clip_by_rect(Polygon(points), *window))
        parts = [tuple(part.exterior.coords[:-1]) for part in shown]
    for part in parts:
        x, y = part[0]
        own = tuple((round(a - x), round(b - y)) for a, b in part)
        canvas.insert(Block.of(name, Fill(own, Layer.CUT), Line(own, Layer.CONCRETE, True)), (x, y))


@lru_cache(maxsize=1024)
def _middle(wkb: bytes) -> Point2:
    outline = shapely.from_wkb(wkb)
    centre = outline.centroid
    room = outline.boundary.distance(centre) if outline.contains(centre) else 0.0
    if room < 0.8 * outline.area / outline.length:
        centre = polylabel(outline, 50.0)
    return centre.x, centre.y


def middle_of(outline: Polygon) -> Point2:
    """A point well inside a panel: its centroid, unless that is near an edge or an opening."""
    return _middle(outline.wkb)
