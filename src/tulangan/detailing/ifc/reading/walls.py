"""From a solid to straight walls with rectangular openings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon

from tulangan.detailing.ifc.reading.findings import UnfitError
from tulangan.detailing.ifc.reading.form import PARALLEL, Body, Form, merged, moved, polygons
from tulangan.detailing.model.geometry import Flags, Point2, turned

_THICKEST = 1200.0
# A hole this low or narrow is a slab's slot or a sleeve; one this size at an edge, a beam's pocket.
_SLOT = 320.0
_POCKET = (650.0, 1000.0)

Box = tuple[float, float, float, float]


@dataclass(frozen=True, slots=True)
class Leaf:
    """A straight piece in axes turned by `angle` about the form's origin; `face` is in x and z."""

    angle: float
    middle: float
    thickness: float
    face: Geometry

    def point(self, along: float, left: float = 0.0) -> Point2:
        return turned((along, self.middle + left), self.angle)


def leaves(form: Form) -> list[Leaf]:
    """One for a straight wall, and one for each leg of a bent one."""
    along = form.aligned
    (_, right, _), (_, left, _) = along.low, along.high
    if along.is_box:
        return [Leaf(form.heading, (left + right) / 2, left - right, along.shadow(1))]
    sides = np.abs(along.normals[:, 1]) > (1 - PARALLEL**2 / 200) * along.areas
    if left - right < _THICKEST and sides.any():
        face = along.shadow(1)
        right, left = (_main_face(along, sides & (along.normals[:, 1] * s > 0)) for s in (-1, 1))
        if left - right > 1 and along.volume < 1.15 * face.area * (left - right):
            return [Leaf(form.heading, (left + right) / 2, left - right, face)]
    return _legs(form)


def _main_face(form: Form, facing: Flags) -> float:
    if not facing.any():
        raise UnfitError("leaning")
    offsets = form.triangles[facing][:, 0, 1]
    _, first, group = np.unique(offsets.round(), return_index=True, return_inverse=True)
    return float(offsets[first[np.argmax(np.bincount(group, form.areas[facing]))]])


def _legs(form: Form) -> list[Leaf]:
    """Pairs each edge of the plan with the one across the wall from it."""
    tilted = (np.abs(form.normals[:, 2]) > PARALLEL * form.areas) & (
        np.abs(form.normals[:, 2]) < 0.5 * form.areas
    )
    if form.areas[tilted].sum() > 0.2 * form.areas.sum():
        raise UnfitError("leaning")
    rings = shapely.get_rings(shapely.orient_polygons(polygons(form.plan)))
    edges = [edge for ring in rings for edge in pairwise(ring.coords)]
    left, found = form.plan, []
    for start, end in sorted(edges, key=lambda edge: -round(math.dist(*edge))):
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        (a, y), (b, _) = turned(start, -angle), turned(end, -angle)
        across = (
            p[1] - y
            for p, q in ([turned(point, -angle) for point in edge] for edge in edges)
            if abs(p[1] - q[1]) < 1 and p[1] > y + 1 and min(p[0], b) - max(q[0], a) > 1
        )
        thickness = min(across, default=math.inf)
        if thickness > _THICKEST or b - a < 2 * thickness:
            continue
        corners = ((a, y), (b, y), (b, y + thickness), (a, y + thickness))
        strip = Polygon([turned(corner, angle) for corner in corners])
        if left.intersection(strip).area > 0.3 * strip.area:
            left = left.difference(strip)
            section = form.turned(-angle).cut(1, y + thickness / 2)
            face = section.intersection(shapely.box(a, form.low[2], b, form.high[2]))
            found.append(Leaf(angle, y + thickness / 2, thickness, face))
    bends = [abs(math.sin(p.angle - q.angle)) for p in found for q in found]
    if not found or left.area > 0.1 * form.plan.area or any(0.01 < s < 0.3 for s in bends):
        raise UnfitError("curved")
    return found


def opened(leaf: Leaf, body: Body, openings: Sequence[Body]) -> Geometry:
    """The leaf's face, less the openings that go through the middle of its thickness."""
    holes = []
    for opening in openings:
        form = opening.form.turned(-leaf.angle)
        x, y = turned((opening.at[0] - body.at[0], opening.at[1] - body.at[1]), -leaf.angle)
        if form.low[1] + y < leaf.middle < form.high[1] + y:
            holes.append(moved(form.shadow(1), x, opening.at[2] - body.at[2]))
    if not holes:
        return leaf.face
    left = leaf.face.difference(merged(holes))
    return left.buffer(-1, join_style="mitre").buffer(1, join_style="mitre")


def holes_in(face: Geometry) -> tuple[Box, list[Box], bool]:
    """The wall's rectangle, the rectangles missing from it, and whether small ones were filled."""
    if face.is_empty:
        raise UnfitError("shape")
    x0, z0, x1, z1 = face.bounds
    missing = polygons(face.envelope.difference(face), least_area=100)
    boxes = [box for hole in missing for box in _rectangles(hole)]
    kept = []
    for a, low, b, high in boxes:
        at_edge = high > z1 - 1 or a < x0 + 1 or b > x1 - 1
        pocket = at_edge and b - a <= _POCKET[0] and high - low <= _POCKET[1]
        if high - low > _SLOT and not pocket and (b - a > _SLOT or high - low > _POCKET[1]):
            kept.append((a, low, b, high))
    # Under a sloping top the wall ends at its lowest point.
    top = min(
        (low for a, low, b, high in kept if b - a > x1 - x0 - 1 and high > z1 - 1), default=z1
    )
    if top - z0 < 1:
        raise UnfitError("shape")
    inside = [(a, low, b, min(high, top)) for a, low, b, high in kept if low < top - 1]
    return (x0, z0, x1, top), inside, len(kept) < len(boxes)


def _rectangles(hole: Polygon) -> list[Box]:
    """Upright strips of a hole with square corners; any other is taken as its bounding box."""
    points = shapely.get_coordinates(hole.simplify(0.5).exterior)
    if (np.abs(np.diff(points, axis=0)).min(axis=1) > 1).any():
        return [hole.bounds]
    _, bottom, _, top = hole.bounds
    cuts = np.unique(shapely.get_coordinates(hole)[:, 0].round(1)).tolist()
    strips = [(a, b) for a, b in pairwise(cuts) if b - a > 1]
    return [
        (a, part.bounds[1], b, part.bounds[3])
        for a, b in strips
        for part in polygons(hole.intersection(shapely.box(a + 0.3, bottom, b - 0.3, top)))
    ]
