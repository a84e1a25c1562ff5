"""Rigid diaphragms: the slabs of a level that move as one."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import shapely
from shapely import Polygon

from tulangan.detailing.framing.floors.panels import Floor, Floors
from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.members import Members
from tulangan.detailing.framing.tolerances import SAME_LEVEL, SNAP
from tulangan.detailing.model.frame import Diaphragm


def add_diaphragms(floors: Floors, members: Members) -> list[Diaphragm]:
    """Slabs of a level that touch, or share two nodes, are one. A landing has none."""
    by_level: dict[int, list[Floor]] = defaultdict(list)
    for floor in floors.floors:
        level = floors.panels[floor.panels[0]].level
        if level and abs(floor.slab.top - members.elevations[level]) <= SAME_LEVEL:
            by_level[level].append(floor)
    diaphragms: list[Diaphragm] = []
    for level, own in sorted(by_level.items()):
        for group in sorted(_connected(own), key=lambda g: -round(sum(f.outline.area for f in g))):
            nodes = [
                n
                for n in sorted({n for floor in group for n in floor.nodes})
                if (node := members.nodes[n]).level == level
                and abs(node.at[2] - members.elevations[level]) <= SAME_LEVEL
                and node.diaphragm is None
                and not node.fixed
            ]
            if len(nodes) < 2:
                continue
            for n in nodes:
                members.nodes[n] = replace(members.nodes[n], diaphragm=len(diaphragms))
            diaphragms.append(Diaphragm(level, _one_outline(group)))
    return diaphragms


def _connected(floors: Sequence[Floor]) -> list[list[Floor]]:
    groups, at_node = Groups(len(floors)), defaultdict(list)
    for i, floor in enumerate(floors):
        for node in floor.nodes:
            at_node[node].append(i)
    shared = Counter(pair for own in at_node.values() for pair in combinations(own, 2))
    for (i, j), count in shared.items():
        if count > 1:
            groups.join(i, j)
    prisms = Prisms(
        [f.outline for f in floors], [(f.slab.top - f.slab.thickness, f.slab.top) for f in floors]
    )
    for i, j in prisms.pairs(prisms, 1.0, 0.0):
        if i < j and (floors[i].outline.buffer(1.0) & floors[j].outline.boundary).length > 5 * SNAP:
            groups.join(i, j)
    return [[floors[i] for i in group] for group in groups.sets()]


def _one_outline(floors: Sequence[Floor]) -> Polygon:
    whole = shapely.union_all([floor.outline for floor in floors])
    if not isinstance(whole, Polygon):
        whole = whole.buffer(2 * SNAP, join_style="mitre").buffer(-2 * SNAP, join_style="mitre")
    return whole if isinstance(whole, Polygon) else whole.convex_hull
