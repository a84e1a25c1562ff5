"""Slabs cut into panels between the frame's members, each with its tributary area."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.framing.floors.layout import Layout, PlanPanel, SlabSupport, lay_out
from tulangan.detailing.framing.floors.neighbours import link_neighbours
from tulangan.detailing.framing.floors.tributary import CentreLine, Share
from tulangan.detailing.framing.geometry.plan import Axis, Interval
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import polygon_of, prisms_of, section_corners
from tulangan.detailing.framing.levels import level_at
from tulangan.detailing.framing.members import Members
from tulangan.detailing.framing.tolerances import EXACT, LEAST_PANEL, RISE, SAME_FLOOR, SNAP, TOUCH
from tulangan.detailing.model.building import Slab
from tulangan.detailing.model.frame import Edge, LineShare, NodeShare, Panel, Pier, Spread

_NODE_STEP = 300.0  # the area on a wall goes to its nodes in pieces this long
_NEIGHBOUR_GAP = 1600.0  # slabs this near may both claim the top of the beam between them
_PAST_NODE = 1000.0  # the most that a beam's centre line is drawn on into its support
_LEAST_SEAT = 1e4  # mm² of slab that must lie on a beam which is wholly below it


@dataclass
class Floor:
    """A slab that the frame holds: its area, its panels and the nodes that it touches."""

    slab: Slab
    outline: shapely.Geometry
    panels: list[int]
    nodes: list[int]


@dataclass
class Floors:
    """`supports` are the members that can hold a slab, each at the height where it can.

    `twisted` are the spans whose torsion holds a cantilever slab.
    """

    supports: Prisms
    floors: list[Floor] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    twisted: set[int] = field(default_factory=set)

    @cached_property
    def _prisms(self) -> Prisms:
        return Prisms([p.outline for p in self.panels], [(p.top, p.top) for p in self.panels])

    def panels_around(self, outline: Polygon, height: Interval, reach: float = 0.0) -> list[int]:
        """Those within `reach` in plan whose floor lies at or within `height`."""
        return self._prisms.around(outline, (height[0] - SAME_FLOOR, height[1] + SAME_FLOOR), reach)


def add_floors(slabs: Sequence[Slab], members: Members) -> Floors:
    supports, owners, heights = _supports(members)
    floors = Floors(Prisms([polygon_of(support.corners) for support in supports], heights))
    prisms, under = prisms_of(slabs), defaultdict(list)
    for i, j in prisms.pairs(floors.supports, LEAST_PANEL, RISE / 2):
        slab = slabs[i]
        lower = supports[j].kind == "beam" and heights[j][1] < slab.top - slab.thickness + EXACT
        if not lower or (slab.outline & floors.supports.outlines[j]).area > _LEAST_SEAT:
            under[i].append(j)
    neighbours = defaultdict(list)
    for i, j in prisms.pairs(prisms, _NEIGHBOUR_GAP, RISE):
        neighbours[i].append(j)
    plans: list[PlanPanel] = []
    layouts: dict[Hashable, Layout] = {}
    done: dict[int, shapely.Geometry] = {}
    for i, slab in enumerate(slabs):
        taken = [
            done[j] if j < i else slabs[j].outline - slab.outline
            for j in neighbours[i]
            if j != i and (j > i or j in done) and _one_surface(slab, slabs[j])
        ]
        own = [supports[j] for j in under[i]]
        key = slab.outline.wkb, tuple(t.wkb for t in taken), tuple(own)
        if key not in layouts:
            layouts[key] = lay_out(slab.outline, taken, _with_bare_columns_only(own))
        layout = layouts[key]
        if not layout.panels:
            continue
        done[i] = layout.floor
        numbers = [owners[j] for j in under[i]]
        first = len(floors.panels)
        floors.panels += [_panel(slab, p, own, numbers, members) for p in layout.panels]
        plans += layout.panels
        nodes = _nodes(slab, layout, own, numbers, members)
        floors.floors.append(Floor(slab, layout.floor, list(range(first, len(plans))), nodes))
    floors.twisted = link_neighbours(floors.panels, plans, members)
    return floors


def _one_surface(one: Slab, other: Slab) -> bool:
    """Whether two slabs cannot both be walked on where they overlap."""
    return abs(one.top - other.top) <= SAME_FLOOR


def _supports(members: Members) -> tuple[list[SlabSupport], list[int], list[Interval]]:
    """Each span, pier and lift, its own index, and the height at which it can hold a slab."""
    found: list[tuple[SlabSupport, int, Interval]] = []
    for run in members.runs:
        axis = Axis.at(run.origin, run.angle)
        for i, before, after in zip(run.spans, run.supports, run.supports[1:], strict=False):
            span = members.spans[i]
            low, high = span.nodes[0][1], span.nodes[-1][1]
            reach = (
                max(before.near, low - _PAST_NODE) - TOUCH,
                min(after.far, high + _PAST_NODE) + TOUCH,
            )
            low_end = before.near if before.kind == "beam" else low
            high_end = after.far if after.kind == "beam" else high
            corners = axis.corners(low_end, high_end, span.offset, span.b)
            support = SlabSupport(
                "beam", corners, CentreLine(axis, span.offset, (low, high), reach)
            )
            # A sloping beam must be at the slab's height at both ends.
            found.append((support, i, (max(span.top) - span.h, min(span.top))))
    for i, pier in enumerate(members.piers):
        axis = Axis.towards(pier.start, pier.end)
        low, high = (axis.local(members.nodes[pier.top_nodes[k]].at)[0] for k in (0, -1))
        reach = min(low, 0.0) - pier.thickness, max(high, pier.length) + pier.thickness
        corners = axis.corners(0.0, pier.length, 0.0, pier.thickness)
        support = SlabSupport("wall", corners, CentreLine(axis, 0.0, (low, high), reach))
        found.append((support, i, (pier.bottom + SAME_FLOOR + RISE, pier.top + RISE)))
    for i, lift in enumerate(members.lifts):
        corners = section_corners(lift.centre, lift.angle, lift.section)
        found.append(
            (SlabSupport("column", corners, bare_column=lift.centre), i, (lift.soffit, lift.top))
        )
    return [f[0] for f in found], [f[1] for f in found], [f[2] for f in found]


def _with_bare_columns_only(supports: Sequence[SlabSupport]) -> list[SlabSupport]:
    """A column takes floor directly only where no beam or wall reaches it."""
    centre_lines = [b.centre_line.line(b.centre_line.reach) for b in supports if b.centre_line]
    columns = [i for i, b in enumerate(supports) if b.bare_column]
    if not centre_lines or not columns:
        return list(supports)
    outlines = [polygon_of(supports[i].corners) for i in columns]
    reached = shapely.STRtree(centre_lines).query(outlines, "dwithin", distance=SNAP)[0]
    idle = {columns[k] for k in reached.tolist()}
    return [SlabSupport(b.kind, b.corners) if i in idle else b for i, b in enumerate(supports)]


def _row(pier: Pier, z: float) -> tuple[int, ...]:
    return pier.top_nodes if pier.top - z <= z - pier.bottom else pier.bottom_nodes


def _panel(
    slab: Slab,
    plan: PlanPanel,
    supports: Sequence[SlabSupport],
    numbers: Sequence[int],
    members: Members,
) -> Panel:
    lines, nodes = [], defaultdict[int, float](float)
    for s in plan.shares:
        support, index = supports[s.support], numbers[s.support]
        if support.kind == "beam":
            lines.append(LineShare(index, s.start, s.end, s.at_start, s.at_end))
        elif support.centre_line:
            row = _row(members.piers[index], slab.top)
            places = [support.centre_line.axis.local(members.nodes[n].at)[0] for n in row]
            for node, part in zip(row, _to_nodes(s, places), strict=True):
                nodes[node] += part
        else:
            nodes[members.lifts[index].nodes[1]] += s.area
    area = Spread(tuple(lines), tuple(NodeShare(n, a) for n, a in sorted(nodes.items()) if a > 0))
    edges = tuple(
        Edge(e.start, e.end, e.support, None if e.index is None else numbers[e.index])
        for e in plan.edges
    )
    return Panel(
        element=slab.element,
        level=level_at(members.elevations, slab.top),
        outline=plan.outline,
        edges=edges,
        top=slab.top,
        thickness=slab.thickness,
        fc=slab.fc,
        is_roof=False,
        area=area,
        finishes=slab.finishes,
    )


def _to_nodes(share: Share, places: Sequence[float]) -> list[float]:
    """By the lever rule."""
    count = math.ceil((share.end - share.start) / _NODE_STEP)
    middles = (np.arange(count) + 0.5) / count
    areas = (share.at_start + (share.at_end - share.at_start) * middles) / count
    along = share.start + (share.end - share.start) * middles
    ordered = np.maximum.accumulate(places)
    return [
        float(areas @ np.interp(along, ordered, unit)) * (share.end - share.start)
        for unit in np.eye(len(places))
    ]


def _nodes(
    slab: Slab,
    layout: Layout,
    supports: Sequence[SlabSupport],
    numbers: Sequence[int],
    members: Members,
) -> list[int]:
    found: set[int] = set()
    columns: set[int] = set()
    for support, index in zip(supports, numbers, strict=True):
        if support.kind == "beam":
            found.update(node for node, _ in members.spans[index].nodes)
        elif support.kind == "wall":
            found.update(_row(members.piers[index], slab.top))
        else:
            columns.add(members.lifts[index].nodes[1])
    others = sorted(found - columns)
    points = shapely.points(np.array([members.nodes[n].at[:2] for n in others]).reshape(-1, 2))
    near = shapely.dwithin(layout.floor, points, 2 * SNAP).tolist()
    return sorted(columns | {n for n, within in zip(others, near, strict=True) if within})
