"""Where each set of bars lies and how it looks. Each shape and each repeat is written once."""

import math
from collections import defaultdict
from itertools import filterfalse

import numpy as np

from tulangan.detailing.ifc.emit import listed, reals
from tulangan.detailing.ifc.writing.sweeps import direction, point, swept_solid
from tulangan.detailing.ifc.writing.target import Floor, Target
from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Point3

_COLOURS = {
    "beam": (0.16, 0.38, 0.75),
    "column": (0.45, 0.27, 0.65),
    "slab": (0.10, 0.58, 0.52),
    "wall": (0.42, 0.52, 0.16),
    "link": (0.90, 0.62, 0.12),
    "failing": (0.88, 0.08, 0.08),
}


class Bodies:
    def __init__(self, target: Target) -> None:
        self._target, self._out = target, target.out
        self._maps: dict[tuple[BarShape, str], str] = {}
        self._moves: dict[Point3, str] = {}
        self._mapped: dict[str, dict[Point3, str]] = defaultdict(dict)
        self._bodies: dict[tuple[int, int, str], str] = {}
        self._poses: dict[tuple[Floor | None, Point3, float], str] = {}
        self._axes: dict[tuple[Floor | None, float], str] = {}
        self._rows: dict[Floor | None, list[list[float]]] = {}
        self._points: dict[Point3, str] = {}

    def body(self, bar_set: BarSet, colour: str) -> str:
        # Like members share the very same offsets, which are too many to hash for every set.
        key = id(bar_set.shape), id(bar_set.offsets), colour
        body = self._bodies.get(key)
        if body is None:
            items = self._items(bar_set.shape, bar_set.offsets, colour)
            body = self._bodies[key] = self._representation("MappedRepresentation", items)
        return self._out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({self._out.add(body)}))")

    def placement(self, bar_set: BarSet, floor: Floor | None) -> str:
        """Relative to the storey, so that the bars move with it and their numbers stay small."""
        key = floor, bar_set.origin, bar_set.angle
        pose = self._poses.get(key)
        if pose is None:
            pose = self._poses[key] = self._pose(*key)
        return self._out.add(pose)

    def _pose(self, floor: Floor | None, origin: Point3, angle: float) -> str:
        target = self._target
        if floor not in self._rows:
            self._rows[floor] = (floor.matrix if floor else target.world)[:3].tolist()
        x, y, z = origin[0] * target.length, origin[1] * target.length, origin[2] * target.length
        u, v, w = [a * x + b * y + c * z + d for a, b, c, d in self._rows[floor]]
        at = self._points.get((u, v, w))
        if at is None:
            at = self._points[u, v, w] = point(target, [u, v, w])
        axes = self._out.shared(f"IFCAXIS2PLACEMENT3D({at},{self._turn(floor, angle)})")
        return f"IFCLOCALPLACEMENT({floor.placement if floor else '$'},{axes})"

    def _turn(self, floor: Floor | None, angle: float) -> str:
        if (floor, angle) not in self._axes:
            turn = np.array(self._rows[floor])[:, :3]
            up, along = turn[:, 2], turn @ (math.cos(angle), math.sin(angle), 0.0)
            plain = math.dist(up, (0, 0, 1)) + math.dist(along, (1, 0, 0)) < 1e-9
            self._axes[floor, angle] = (
                "$,$" if plain else ",".join(direction(self._target, v) for v in (up, along))
            )
        return self._axes[floor, angle]

    def _items(self, shape: BarShape, offsets: tuple[Point3, ...], colour: str) -> str:
        """A mapped item for each bar."""
        source = self._map(shape, colour)
        known = self._mapped[source]
        for offset in filterfalse(known.__contains__, offsets):
            known[offset] = self._out.shared(f"IFCMAPPEDITEM({source},{self._move(offset)})")
        return listed(map(known.__getitem__, offsets))

    def _move(self, offset: Point3) -> str:
        if offset not in self._moves:
            at = point(self._target, [value * self._target.length for value in offset])
            operator = f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{at},$,$)"
            self._moves[offset] = self._out.shared(operator)
        return self._moves[offset]

    def _map(self, shape: BarShape, colour: str) -> str:
        if (shape, colour) not in self._maps:
            out = self._out
            solid = swept_solid(self._target, shape)
            out.add(f"IFCSTYLEDITEM({solid},({self._style(colour)}),$)")
            origin = out.shared(f"IFCAXIS2PLACEMENT3D({point(self._target, [0.0] * 3)},$,$)")
            body = out.add(self._representation("AdvancedSweptSolid", f"({solid})"))
            self._maps[shape, colour] = out.add(f"IFCREPRESENTATIONMAP({origin},{body})")
        return self._maps[shape, colour]

    def _representation(self, kind: str, items: str) -> str:
        return f"IFCSHAPEREPRESENTATION({self._target.context},'Body','{kind}',{items})"

    def _style(self, colour: str) -> str:
        share = self._out.shared
        rgb = share(f"IFCCOLOURRGB($,{reals(_COLOURS[colour], 2)[1:-1]})")
        look = share(f"IFCSURFACESTYLERENDERING({rgb},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        style = share(f"IFCSURFACESTYLE('Tulangan {colour}',.BOTH.,({look}))")
        if self._target.old_schema:
            return share(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))")
        return style
