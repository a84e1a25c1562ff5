"""What lies across each edge of a panel, and what the slab is to each beam: flange or torque."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tulangan.detailing.framing.floors.layout import PlanPanel, reach_across
from tulangan.detailing.framing.geometry.plan import Axis, Interval, overlap
from tulangan.detailing.framing.members import Members
from tulangan.detailing.framing.tolerances import SAME_FLOOR, SNAP, TOUCH
from tulangan.detailing.model.frame import (
    Edge,
    Flange,
    Panel,
    Span,
    Spread,
)


@dataclass(frozen=True, slots=True)
class _Side:
    """A panel's edge on one side of a span or pier."""

    panel: int
    edge: int
    left: bool
    stretch: Interval


def link_neighbours(panels: list[Panel], plans: Sequence[PlanPanel], members: Members) -> set[int]:
    """Gives edges their neighbours and spans their flanges; returns the spans that slabs twist."""
    beyond: dict[tuple[int, int], int] = {}
    reaches: dict[tuple[int, int], tuple[float, bool]] = {}
    for (kind, index), own in _sides(panels, members).items():
        for side in own:
            facing = [
                (overlap(side.stretch, o.stretch), o.panel)
                for o in own
                if o.left != side.left
                and abs(panels[o.panel].top - panels[side.panel].top) <= SAME_FLOOR
            ]
            if facing and max(facing)[0] > TOUCH:
                beyond[side.panel, side.edge] = max(facing)[1]
        if kind == "beam":
            span = members.spans[index]
            left, right = (
                _flange([s for s in own if s.left == which], span, panels, plans, reaches)
                for which in (True, False)
            )
            members.spans[index] = replace(span, left=left, right=right)
    levered: set[int] = set()
    for i, panel in enumerate(panels):
        edges = tuple(
            Edge(e.start, e.end, e.support, e.index, beyond[i, k]) if (i, k) in beyond else e
            for k, e in enumerate(panel.edges)
        )
        panels[i] = _levered(replace(panel, edges=edges), plans[i], members, levered)
    return levered


def _sides(panels: Sequence[Panel], members: Members) -> dict[tuple[str, int], list[_Side]]:
    sides: dict[tuple[str, int], list[_Side]] = defaultdict(list)
    axes = [Axis.at(run.origin, run.angle) for run in members.runs]
    for i, panel in enumerate(panels):
        for k, edge in enumerate(panel.edges):
            if edge.index is None or edge.support == "column":
                continue
            if edge.support == "beam":
                axis = axes[members.spans[edge.index].run]
            else:
                axis = Axis.through(members.piers[edge.index].start, members.piers[edge.index].end)
            (a, l0), (b, l1) = axis.local(edge.start), axis.local(edge.end)
            if abs(b - a) > abs(l1 - l0):
                sides[edge.support, edge.index].append(_Side(i, k, b > a, (min(a, b), max(a, b))))
    return sides


def _flange(
    sides: Sequence[_Side],
    span: Span,
    panels: list[Panel],
    plans: Sequence[PlanPanel],
    reaches: dict[tuple[int, int], tuple[float, bool]],
) -> Flange | None:
    """The slab along a side of the span, if it runs along half of it at least."""
    if sum(s.stretch[1] - s.stretch[0] for s in sides) < span.clear / 2:
        return None
    side = max(sides, key=lambda s: round(s.stretch[1] - s.stretch[0]))
    plan, panel = plans[side.panel], panels[side.panel]
    key = id(plan), side.edge
    if key not in reaches:
        reaches[key] = reach_across(plan, plan.edges[side.edge])
    return Flange(panel.thickness, panel.top, *reaches[key])


def _levered(panel: Panel, plan: PlanPanel, members: Members, levered: set[int]) -> Panel:
    """A slab held along one line only, with none behind it, hangs on its beam's torsion."""
    held = [
        e
        for e in panel.edges
        if e.support in ("beam", "wall") and math.dist(e.start, e.end) > 2 * SNAP
    ]
    headings = [math.atan2(e.end[1] - e.start[1], e.end[0] - e.start[0]) for e in held]
    if any(math.cos(heading - headings[0]) < math.sqrt(0.5) for heading in headings):
        return panel
    spans = {
        e.index for e in held if e.support == "beam" and e.beyond is None and e.index is not None
    }
    on_beams = {e.index for e in plan.edges if e.support == "beam"}
    for index in spans:
        members.spans[index] = replace(members.spans[index], twisted=True)
    levered |= spans
    levers = {(s.start, s.end, s.at_start): s.lever for s in plan.shares if s.support in on_beams}
    lines = tuple(
        replace(s, lever=levers.get((s.start, s.end, s.at_start), 0.0)) if s.span in spans else s
        for s in panel.area.lines
    )
    return replace(panel, area=Spread(lines, panel.area.nodes))
