"""Bodies of elements. Plain extrusions and face sets are read directly, the rest by the kernel."""

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import compress
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.ifc.reading.entities import PLACEMENT, SHAPE
from tulangan.detailing.ifc.reading.faces import (
    FACETED,
    enclosed,
    faceted,
    is_sound,
    mended,
    outward,
    triangulated,
)
from tulangan.detailing.ifc.reading.form import Body, Form
from tulangan.detailing.ifc.reading.kernel import meshed
from tulangan.detailing.ifc.reading.placements import IDENTITY, Placements
from tulangan.detailing.model.geometry import Array, Section

_NOT_BODIES = {"Axis", "FootPrint", "Box", "Annotation", "Profile", "Clearance", "CoG", "Plan"}
_NOT_SOLIDS = ("IfcCurve", "IfcGeometricSet", "IfcPoint", "IfcBoundingBox")
_FARTHEST = 1e11  # mm

Ring = tuple[tuple[float, ...], ...]


class Solids:
    """Meshes each distinct shape once. Broken geometry raises one of `entities.DAMAGE`."""

    def __init__(self, placements: Placements, scale: float) -> None:
        self._placements = placements
        self._scale = scale
        self._items: dict[int, tuple[Array, Array] | None] = {}
        self._profiles: dict[int, tuple[Ring, ...] | None] = {}
        self._extrusions: dict[Hashable, Array] = {}
        self._loose: set[int] = set()
        self._forms: dict[Hashable, Form] = {}

    def body(self, products: Sequence[Any]) -> Body | None:
        """The solids of the products as one body in world mm, their openings not taken out."""
        pieces: list[tuple[Array, Array]] = []
        world = IDENTITY
        for product in products:
            placement, shape = product.get_argument(PLACEMENT), product.get_argument(SHAPE)
            world = self._placements.world(placement)
            pieces += self._pieces(_body_items(shape), world)
        if not pieces:
            return None
        anchor = pieces[0][1][:3, 3]
        x, y, z = [value * self._scale for value in anchor.tolist()]
        if not abs(x) + abs(y) + abs(z) < _FARTHEST:
            raise ValueError("the solid lies nowhere on earth")
        return Body(self._form(pieces, anchor), (x, y, z), math.atan2(world[1, 0], world[0, 0]))

    def _form(self, pieces: list[tuple[Array, Array]], anchor: Array) -> Form:
        shifts = [(m[:3, 3] - anchor).tobytes() for _, m in pieces[1:]]
        key = (*[(id(mesh), m[:3, :3].tobytes()) for mesh, m in pieces], *shifts)
        if key not in self._forms:
            placed = [(mesh, m[:3, :3], (m[:3, 3] - anchor) * self._scale) for mesh, m in pieces]
            parts = [mesh @ (turn.T * self._scale) + shift for mesh, turn, shift in placed]
            loose = [id(mesh) in self._loose for mesh, _, _ in placed]
            solids = [outward(part) for part, apart in zip(parts, loose, strict=True) if not apart]
            if any(loose):  # surfaces, which may only close when taken together
                solids.append(mended(np.concatenate(list(compress(parts, loose)))))
            form = Form(tuple(solids))
            if any(loose) and not is_sound(solids[-1]):
                form = Form(form.parts, sum(map(enclosed, form.aligned.parts)))
            if not (form.volume > 1 and max(form.size) < _FARTHEST):
                raise ValueError("the solid has no volume, or no sensible size")
            self._forms[key] = form
        return self._forms[key]

    def _pieces(self, items: Sequence[Any], matrix: Array) -> Iterator[tuple[Array, Array]]:
        for item in items:
            kind = item.is_a()
            if kind == "IfcMappedItem":
                yield from self._pieces(item[0][1][3], matrix @ self._placements.mapping(item))
                continue
            key = item.id()
            if key not in self._items:
                self._items[key] = self._mesh(item, kind)
            if (known := self._items[key]) is not None:
                yield known[0], matrix @ known[1]

    def _mesh(self, item: Any, kind: str) -> tuple[Array, Array] | None:
        """Triangles close to their own origin, and the matrix that puts them in place."""
        if kind == "IfcExtrudedAreaSolid" and (extrusion := self._extrusion(item)):
            return extrusion
        if any(item.is_a(name) for name in _NOT_SOLIDS):
            return None
        triangles = faceted(item) if kind in FACETED else meshed(item) * (1000 / self._scale)
        matrix = np.eye(4)
        matrix[:3, 3] = triangles[0, 0]
        mesh = triangles - triangles[0, 0]
        if not is_sound(mesh):
            self._loose.add(id(mesh))
        return mesh, matrix

    def _extrusion(self, item: Any) -> tuple[Array, Array] | None:
        profile, position, direction, depth = map(item.get_argument, range(4))
        number = profile.id()
        if number not in self._profiles:
            self._profiles[number] = self._rings(profile)
        if not (rings := self._profiles[number]):
            return None
        key = rings, direction.get_argument(0), depth
        mesh = self._extrusions.get(key)
        if mesh is None:
            mesh = self._extrusions[key] = _extruded(*key)
        return mesh, self._placements.local(position)

    def _rings(self, profile: Any) -> tuple[Ring, ...] | None:
        """A profile's outline and voids, or None if it has arcs or is of another kind."""
        kind = profile.is_a()
        if kind == "IfcRectangleProfileDef":
            outline = Section.rectangle(profile[3], profile[4]).outline
        elif kind == "IfcCircleProfileDef":
            outline = Section.circle(2 * profile[3]).outline
        elif kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
            voids = profile[3] if kind.endswith("Voids") else ()
            rings = tuple(_corners(curve) for curve in (profile[2], *voids))
            return rings if all(rings) else None
        else:
            return None
        (a, b, _, x), (c, d, _, y) = self._placements.local(profile[2])[:2].tolist()
        return (tuple((a * u + b * v + x, c * u + d * v + y) for u, v in outline),)


def _body_items(shape: Any) -> Sequence[Any]:
    if shape is None:
        return ()
    named = [(each.get_argument(1), each) for each in shape.get_argument(2)]
    chosen = [each for name, each in named if name == "Body"]
    chosen = chosen or [each for name, each in named if name not in _NOT_BODIES][:1]
    return [item for representation in chosen for item in representation.get_argument(3)]


def _corners(curve: Any) -> Ring:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return tuple(point[0][:2] for point in curve[0])
    if kind != "IfcIndexedPolyCurve":
        return ()
    points, segments = curve[0][0], curve[1]
    if not segments:
        return tuple(point[:2] for point in points)
    if any(segment.is_a("IfcArcIndex") for segment in segments):
        return ()
    return tuple(points[i - 1][:2] for segment in segments for i in segment[0])


def _extruded(rings: tuple[Ring, ...], direction: tuple[float, ...], depth: float) -> Array:
    profile = Polygon(rings[0], rings[1:])
    if not profile.is_valid:
        profile = shapely.make_valid(profile, method="structure", keep_collapsed=False)
    if not (profile.area > 0 and depth > 0):
        raise ValueError("the extrusion is flat")
    profile = shapely.orient_polygons(profile)
    rise = np.array(direction) * (depth / math.hypot(*direction))
    cap = _with_z(triangulated(profile))
    faces = [cap[:, ::-1], cap + rise]
    for ring in shapely.get_rings(shapely.get_parts(profile)):
        points = _with_z(shapely.get_coordinates(ring))
        p, q = points[:-1], points[1:]
        faces += [np.stack([p, q, q + rise], axis=1), np.stack([p, q + rise, p + rise], axis=1)]
    return np.concatenate(faces)


def _with_z(points: Array) -> Array:
    return np.concatenate([points, np.zeros((*points.shape[:-1], 1))], axis=-1)
