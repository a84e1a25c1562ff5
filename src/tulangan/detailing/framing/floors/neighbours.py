"""What lies across each edge of a panel, and what the slab is to each beam: flange or torque."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tulangan.detailing.framing.floors.layout import PlanPanel, reach_across
from tulangan.detailing.framing.geometry.plan import Axis, Interval, overlap
from tulangan.detailing.framing.members import Members
from tulangan.detailing.framing.tolerances import SAME_FLOOR, SAME_TOP, SNAP, TOUCH
from tulangan.detailing.model.frame import Edge, Flange, Panel, Span, Spread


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
    for i, panel in enumerate(panels):
        edges = tuple(
            Edge(e.start, e.end, e.support, e.index, beyond[i, k]) if (i, k) in beyond else e
            for k, e in enumerate(panel.edges)
        )
        panels[i] = replace(panel, edges=edges)
    return _twist_spans(panels, plans, members)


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
        reaches[key] = reach_across(plan.edges, plan.outline.interiors, plan.edges[side.edge])
    return Flange(panel.thickness, panel.top, *reaches[key])


def _twist_spans(panels: list[Panel], plans: Sequence[PlanPanel], members: Members) -> set[int]:
    """A cantilever hangs on its beam's torsion unless its top bars run on into the slab behind.

    They cannot at a step, as at a dropped balcony. The beam between two cantilevers is left out:
    its torque depends on which side is loaded, and the slabs list it as not checked.
    """
    distinct = {id(plan): plan for plan in plans}
    one_sided = {key: _is_held_along_one_line(plan) for key, plan in distinct.items()}
    cantilevers = {i for i, plan in enumerate(plans) if one_sided[id(plan)]}
    twisted: set[int] = set()
    for i in cantilevers:
        panel = panels[i]
        spans = {
            edge.index
            for edge in filter(_holds, panel.edges)
            if edge.support == "beam"
            and edge.index is not None
            and edge.beyond not in cantilevers
            and (edge.beyond is None or abs(panels[edge.beyond].top - panel.top) > SAME_TOP)
        }
        panels[i] = _with_levers(panel, plans[i], spans)
        twisted |= spans
    for index in twisted:
        members.spans[index] = replace(members.spans[index], twisted=True)
    return twisted


def _holds(edge: Edge) -> bool:
    return edge.support in ("beam", "wall") and math.dist(edge.start, edge.end) > 2 * SNAP


def _is_held_along_one_line(plan: PlanPanel) -> bool:
    """Its held edges all run within 45° of the first."""
    headings = [Axis.towards(e.start, e.end).angle for e in plan.edges if _holds(e)]
    return all(math.cos(heading - headings[0]) >= math.sqrt(0.5) for heading in headings)


def _with_levers(panel: Panel, plan: PlanPanel, spans: set[int]) -> Panel:
    """Its area acts on these spans at its true distance from them."""
    on_beams = {e.index for e in plan.edges if e.support == "beam"}
    levers = {(s.start, s.end, s.at_start): s.lever for s in plan.shares if s.support in on_beams}
    lines = tuple(
        replace(s, lever=levers.get((s.start, s.end, s.at_start), 0.0)) if s.span in spans else s
        for s in panel.area.lines
    )
    return replace(panel, area=Spread(lines, panel.area.nodes))
