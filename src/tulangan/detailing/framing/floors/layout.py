"""One slab laid out in plan: its panels, their edges, and the floor area that each answers for.

Nothing here knows a height or a member's number, so like floors share one layout.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import shapely
from shapely import LinearRing, Polygon

from tulangan.detailing.framing.floors.tributary import CentreLine, Share, Tributaries
from tulangan.detailing.framing.geometry.plan import Axis, Interval, polygons_of, without
from tulangan.detailing.framing.geometry.solids import polygon_of
from tulangan.detailing.framing.tolerances import EXACT, LEAST_PANEL, TOUCH
from tulangan.detailing.model.frame import Edge
from tulangan.detailing.model.geometry import Point2

_GRID = 0.001  # corners are snapped to this
_PROBE = 8.0  # a support is looked for this far outside a panel's edge
_WIDEST_SUPPORT = 800.0


@dataclass(frozen=True, slots=True)
class SlabSupport:
    """What holds a slab, in plan.

    A beam or wall has a `centre_line`. A column that neither reaches takes floor at `bare_column`.
    """

    kind: Literal["beam", "wall", "column"]
    corners: tuple[Point2, ...]
    centre_line: CentreLine | None = None
    bare_column: Point2 | None = None


@dataclass
class PlanPanel:
    """A panel. Its edges and shares give their supports as indices into those of `lay_out`."""

    outline: Polygon
    edges: list[Edge]
    shares: list[Share] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    """`floor` is the slab with the tops of the beams and walls beside it."""

    floor: shapely.Geometry
    panels: list[PlanPanel]


def _grown(shape: shapely.Geometry, by: float) -> shapely.Geometry:
    return shapely.buffer(shape, by, join_style="mitre")


def lay_out(
    slab: Polygon, taken: Sequence[shapely.Geometry], supports: Sequence[SlabSupport]
) -> Layout:
    """`taken` is floor that other slabs answer for. A slab that nothing holds has no panels."""
    outlines = [polygon_of(support.corners) for support in supports]
    under, others = _union(outlines), _union(taken)
    # Growing and shrinking again closes the gaps between the slab and its supports.
    closed = _grown(_grown(_union([slab, under]), 2 * TOUCH), -2 * TOUCH)
    clear = _less(_union([closed & _grown(slab, 4 * TOUCH)]), _union([under, others]))
    # The reverse wipes out the slivers beside beams and columns.
    parts = polygons_of(_grown(_grown(clear, -LEAST_PANEL / 2 + EXACT), LEAST_PANEL / 2 - EXACT))
    parts = sorted(map(_tidy, parts), key=lambda p: [round(p.bounds[k]) for k in (1, 0, 3, 2)])
    tree = shapely.STRtree(outlines)
    panels = [PlanPanel(part, _edges(part, supports, tree)) for part in parts]
    held = sorted({e.index for panel in panels for e in panel.edges if e.index is not None})
    if not held:
        return Layout(slab, [])
    tops = _union([outlines[i] for i in held if supports[i].centre_line]) & _grown(
        slab, _WIDEST_SUPPORT
    )
    floor = _less(_union([slab, tops, *parts]), others)
    _share_out(floor, panels, supports)
    return Layout(floor, panels)


def _union(shapes: Sequence[shapely.Geometry]) -> shapely.Geometry:
    """On a fine grid, so that faces that nearly coincide do coincide."""
    parts = [part for shape in shapes for part in polygons_of(shape)]
    return _areas_of(shapely.union_all(parts, grid_size=_GRID))


def _less(shape: shapely.Geometry, holes: shapely.Geometry) -> shapely.Geometry:
    return _areas_of(shapely.difference(shape, holes, grid_size=_GRID))


def _areas_of(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.MultiPolygon(polygons_of(shape))


def _tidy(outline: Polygon) -> Polygon:
    """Anticlockwise from its lowest corner, with no needless corners and no round-off."""
    rounded = shapely.transform(outline.simplify(EXACT / 2), lambda xy: xy.round(2) + 0.0)
    return shapely.orient_polygons(shapely.normalize(rounded if rounded.is_valid else outline))


def _edges(outline: Polygon, supports: Sequence[SlabSupport], tree: shapely.STRtree) -> list[Edge]:
    edges: list[Edge] = []
    for k, ring in enumerate((outline.exterior, *outline.interiors)):
        sides = list(pairwise(ring.coords))
        near: list[list[int]] = [[] for _ in sides]
        for side, i in tree.query(shapely.linestrings(sides), "dwithin", 2 * _PROBE).T.tolist():
            near[side].append(i)
        own = [e for s, n in zip(sides, near, strict=True) for e in _side(*s, supports, sorted(n))]
        if k == 0 or any(edge.support != "free" for edge in own):
            edges += own
    return edges


def _side(
    start: Point2, end: Point2, supports: Sequence[SlabSupport], near: Sequence[int]
) -> list[Edge]:
    """A straight side, split by what lies just outside it."""
    length = math.dist(start, end)
    axis = Axis.towards(start, end)
    chords = [
        (max(chord[0], 0.0), min(chord[1], length), i)
        for i in near
        if (chord := axis.chord(supports[i].corners, -_PROBE, 0.0))
    ]
    least = min(TOUCH, length / 2)
    found: list[tuple[Interval, int | None]] = []
    for a, b, i in sorted(
        chords, key=lambda c: (supports[c[2]].kind != "column", round(c[0] - c[1]))
    ):
        found += [(p, i) for p in without((a, b), (p for p, _ in found)) if p[1] - p[0] >= least]
    found += [
        (p, None) for p in without((0.0, length), (p for p, _ in found)) if p[1] - p[0] >= least
    ]
    found.sort(key=lambda f: f[0])
    points = [start, *(axis.point(part[0]) for part, _ in found[1:]), end]
    return [
        Edge(p, q, "free" if i is None else supports[i].kind, i)
        for (p, q), (_, i) in zip(pairwise(points), found, strict=False)
    ]


def _share_out(
    floor: shapely.Geometry, panels: Sequence[PlanPanel], supports: Sequence[SlabSupport]
) -> None:
    """Cuts the floor along the centre lines, divides each cell, and credits it to a panel."""
    centre_lines = {i: b.centre_line for i, b in enumerate(supports) if b.centre_line}
    bare_columns = {i: b.bare_column for i, b in enumerate(supports) if b.bare_column}
    numbers = [*centre_lines, *bare_columns]
    tributaries = Tributaries(list(centre_lines.values()), list(bare_columns.values()))
    lines = shapely.union_all([floor.boundary, *tributaries.cuts], grid_size=_GRID)
    cells = polygons_of(shapely.polygonize(shapely.get_parts(lines)))
    cells = [c for c in cells if c.area > 1.0 and floor.contains(c.representative_point())]
    cells.sort(key=lambda c: [round(v) for v in c.bounds])
    tree = shapely.STRtree([panel.outline for panel in panels])

    def divided(cell: Polygon, part: shapely.Geometry | None = None) -> list[Share]:
        return [replace(s, support=numbers[s.support]) for s in tributaries.divide(cell, part)]

    for cell in cells:
        within = {i: panels[i].outline & cell for i in sorted(tree.query(cell).tolist())}
        within = {i: _areas_of(part) for i, part in within.items() if part.area > TOUCH**2}
        if len(within) == 1 and all(part.area > cell.area / 2 for part in within.values()):
            panels[next(iter(within))].shares += divided(cell)
            continue
        for i, part in within.items():
            panels[i].shares += divided(cell, part)
        # What lies over the beams goes to the panel beside it.
        rest = _less(cell, _union(list(within.values()))) if within else None
        for share in divided(cell, rest):
            middle = shapely.Point(_middle(share, supports[share.support]))
            panels[min(tree.query_nearest(middle))].shares.append(share)


def _middle(share: Share, support: SlabSupport) -> Point2:
    if support.centre_line is None:
        return support.bare_column or support.corners[0]
    return support.centre_line.axis.point(
        (share.start + share.end) / 2, support.centre_line.offset + share.lever
    )


def reach_across(
    edges: Iterable[Edge], holes: Iterable[LinearRing], edge: Edge
) -> tuple[float, bool]:
    """The clear width of a panel at the middle of one of its `edges`, and whether it ends free."""
    (x0, y0), (x1, y1) = edge.start, edge.end
    ray = Axis.at(((x0 + x1) / 2, (y0 + y1) / 2), math.atan2(y1 - y0, x1 - x0) + math.pi / 2)
    rings = [(e.start, e.end, e.support == "free") for e in edges]
    rings += [(p, q, True) for hole in holes for p, q in pairwise(hole.coords)]
    hits = []
    for p, q, free in rings:
        (s0, l0), (s1, l1) = ray.local(p), ray.local(q)
        if (l0 <= 0) != (l1 <= 0) and (s := s0 + (s1 - s0) * l0 / (l0 - l1)) > EXACT:
            hits.append((round(s, 2), free))
    return min(hits, default=(0.0, True))
