"""What lies on the outside of the building: roof panels, and the spans round each level."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import shapely
from shapely import Polygon

from tulangan.detailing.framing.floors.panels import Floors
from tulangan.detailing.framing.geometry.plan import polygons_of
from tulangan.detailing.framing.members import Members
from tulangan.detailing.framing.tolerances import SAME_LEVEL, TOUCH
from tulangan.detailing.model.building import Weight


def mark_roofs(floors: Floors, roofs: Sequence[Weight]) -> None:
    """A panel is a roof if no slab or roof lies over most of it."""
    covers = [(f.slab.top, Polygon(f.slab.outline.exterior)) for f in floors.floors]
    covers += [(roof.top, roof.outline) for roof in roofs]
    covers.sort(key=lambda cover: -cover[0])
    over: shapely.Geometry = Polygon()
    for floor in sorted(floors.floors, key=lambda f: -f.slab.top):
        while covers and covers[0][0] > floor.slab.top + SAME_LEVEL:
            over = shapely.union(over, covers.pop(0)[1])
        if over.covers(floor.slab.outline):
            continue
        for i in floor.panels:
            panel = floors.panels[i]
            if (panel.outline & over).area < panel.outline.area / 2:
                floors.panels[i] = replace(panel, is_roof=True)


def mark_perimeter(members: Members) -> None:
    """The spans on the outside of the area that a level's beams and walls enclose."""
    by_level: dict[int, list[int]] = defaultdict(list)
    for i, span in enumerate(members.spans):
        by_level[span.level].append(i)
    walls: dict[int, list[tuple[int, ...]]] = defaultdict(list)
    for pier in members.piers:
        walls[pier.level].append(pier.top_nodes)
    known: dict[Hashable, list[bool]] = {}
    for level, own in by_level.items():
        chains = [tuple(n for n, _ in members.spans[i].nodes) for i in own] + walls[level]
        paths = tuple(tuple(members.nodes[n].at[:2] for n in chain) for chain in chains)
        if paths not in known:
            lines = [shapely.LineString(path) for path in paths]
            cells = shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=0.01)))
            inner = shapely.union_all(polygons_of(cells)).buffer(-TOUCH)
            middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
            known[paths] = (~shapely.intersects(inner, middles)).tolist()
        for i, outside in zip(own, known[paths], strict=False):
            span = members.spans[i]
            if outside and not (span.role == "cantilever" and span.left and span.right):
                members.spans[i] = replace(span, perimeter=True)
