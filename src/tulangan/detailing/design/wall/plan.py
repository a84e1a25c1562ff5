"""Settles the vertical bars of all legs with the needs of the flanged sections.

The bars give the neutral axis, that gives the boundary elements, and those may ask for closer or
thicker bars. The checks are made last, so they hold whether or not the turns have settled.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.flanged import CompressedEdge, FlangedSection, find_edges
from tulangan.detailing.design.wall.layout import StackLayout
from tulangan.detailing.design.wall.options import Verticals
from tulangan.detailing.design.wall.shear import LegShear
from tulangan.detailing.design.wall.steel import LegSteel
from tulangan.detailing.design.wall.verticals import LegNeeds, StackPlanner
from tulangan.detailing.design.wall.zones import SHORT_LEG, Reach, Zoning
from tulangan.detailing.model.reinforcement import LiftDesign
from tulangan.detailing.rebar.setting_out import merged

_MOST_TURNS = 5
_MOST_RAISE = 1.5  # on a leg's steel in one turn, where its flanged section is too weak
# A confined stretch is asked for with this to spare, so that the next turn seldom outgrows it.
_SPARE = 100.0


@dataclass(frozen=True)
class PlannedWalls:
    steels: Mapping[int, LegSteel]
    sections: Sequence[FlangedSection]
    edges: Sequence[tuple[CompressedEdge, ...]]


def plan_steel(
    demands: Demands, layouts: Sequence[StackLayout], lifts: Sequence[LiftDesign]
) -> PlannedWalls:
    legs = range(len(demands.legs))
    shears = [LegShear(demands, i) for i in legs]
    planners = [StackPlanner(demands, layout, shears) for layout in layouts]
    needs = {i: LegNeeds() for i in legs}
    for i in legs:
        if demands.on_line_of(i).pier == "column":
            needs[i] = LegNeeds(confined=((0.0, demands.plan.legs[i].length),))
    verticals: dict[int, Verticals] = {}
    sections: dict[int, FlangedSection] = {}
    changed = set(legs)
    for _ in range(_MOST_TURNS):
        replanned = set[int]()
        for planner in (p for p in planners if changed.intersection(p.layout.stack)):
            verticals.update(zip(planner.layout.stack, planner.plan(needs), strict=True))
            replanned.update(planner.layout.stack)
        for n, line in enumerate(demands.plan.lines):
            if any(part.kind != "column" and part.index in replanned for part in line.parts):
                sections[n] = FlangedSection(demands, n, verticals, lifts)
        edges = find_edges(list(sections.values()))
        reaches = _reaches(edges)
        before, needs = needs, _raised_needs(needs, list(sections.values()), reaches, verticals)
        if not (changed := {i for i in legs if needs[i] != before[i]}):
            break
    steels = {}
    for layout in layouts:
        for below, i in zip((layout.stack[0], *layout.stack), layout.stack, strict=False):
            section = sections[demands.line_of[i]]
            zoning = Zoning(demands, i, layout, verticals[i], verticals[below], reaches[i])
            shear = shears[i].with_strength(section.strengths, section.overstrength)
            steels[i] = LegSteel(zoning, shear)
    return PlannedWalls(dict(sorted(steels.items())), list(sections.values()), edges)


def _reaches(edges: Sequence[tuple[CompressedEdge, ...]]) -> dict[int, list[Reach]]:
    reaches = defaultdict(list)
    for line, both in enumerate(edges):
        for edge in both:
            for part, stretch in edge.reaches:
                if part.kind != "column":
                    reaches[part.index].append(Reach(line, edge, part, stretch))
    return reaches


def _raised_needs(
    needs: Mapping[int, LegNeeds],
    sections: Sequence[FlangedSection],
    reaches: Mapping[int, Sequence[Reach]],
    verticals: Mapping[int, Verticals],
) -> dict[int, LegNeeds]:
    """With the confined stretches and the steel that this turn found to be lacking."""
    more = dict(needs)
    for i, own in reaches.items():
        length = verticals[i].options.length
        for stretch in (reach.stretch for reach in own if reach.edge.confined):
            low, high = (0.0, length) if length <= SHORT_LEG else stretch
            if not any(a <= low and high <= b for a, b in more[i].confined):
                confined = merged((*more[i].confined, (low - _SPARE, high + _SPARE)))
                more[i] = replace(more[i], confined=confined)
    for section in sections:
        legs = [part.index for part in section.line.parts if part.kind != "column"]
        ratio = float(section.ratios.max())
        if ratio > 1 and all(verticals[i].ratio <= 1 for i in section.line.webs):
            for i in legs:
                area = verticals[i].area * min(ratio + 0.02, _MOST_RAISE)
                more[i] = replace(more[i], area=max(more[i].area, area))
    return more
