"""Solids as triangles, and the measurements that members are recovered from."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon

from tulangan.detailing.model.geometry import Array, Point3, turning

# A face whose unit normal has a smaller component than this along an axis is parallel to it.
PARALLEL = 0.02
_SAME_DIRECTION = math.radians(0.2)
_HAIRLINE = 0.6  # mm
_BIAS = 0.0037  # mm: see `tidy`


@dataclass(frozen=True, eq=False)
class Form:
    """The shape of an element apart from its position; equal elements share one.

    Each part is a closed solid: an (n, 3, 3) array of outward triangles, in mm. Where one does
    not close, `estimate` stands in for the volume.
    """

    parts: tuple[Array, ...]
    estimate: float | None = None

    @cached_property
    def triangles(self) -> Array:
        return self.parts[0] if len(self.parts) == 1 else np.concatenate(self.parts)

    @cached_property
    def normals(self) -> Array:
        """Each as long as its triangle's area."""
        return area_normals(self.triangles)

    @cached_property
    def areas(self) -> Array:
        return np.asarray(np.sqrt((self.normals**2).sum(axis=1)))

    @cached_property
    def volume(self) -> float:
        if self.estimate is not None:
            return self.estimate
        return float((self.triangles[:, 0] * self.normals).sum() / 3)

    @cached_property
    def low(self) -> Point3:
        x, y, z = self.triangles.min(axis=(0, 1)).tolist()
        return x, y, z

    @cached_property
    def high(self) -> Point3:
        x, y, z = self.triangles.max(axis=(0, 1)).tolist()
        return x, y, z

    @cached_property
    def size(self) -> Point3:
        x, y, z = (high - low for low, high in zip(self.low, self.high, strict=True))
        return x, y, z

    @cached_property
    def is_box(self) -> bool:
        """Whether it is one box along the axes."""
        return len(self.parts) == 1 and self.volume > 0.99999 * math.prod(self.size)

    @cached_property
    def plan(self) -> Geometry:
        return self.shadow(2)

    @cached_property
    def heading(self) -> float:
        """The direction in plan, from 0 to π, along which most of the upright faces run."""
        upright = np.abs(self.normals[:, 2]) < 0.3 * self.areas
        if not upright.any():
            return 0.0
        x, y = self.normals[upright, :2].T
        return commonest(np.arctan2(x, -y), self.areas[upright], math.pi)

    @cached_property
    def aligned(self) -> "Form":
        """Turned so that its heading is X."""
        return self.turned(-self.heading)

    def turned(self, angle: float) -> "Form":
        return self.mapped(turning(angle).T) if angle else self

    def mapped(self, matrix: Array) -> "Form":
        return Form(tuple(part @ matrix.T for part in self.parts), self.estimate)

    def shadow(self, axis: int) -> Geometry:
        """Its outline seen along an axis, in the two other axes."""
        a, b = (i for i in range(3) if i != axis)
        if self.is_box:
            return shapely.box(self.low[a], self.low[b], self.high[a], self.high[b])
        facing = self.normals[:, axis] > 1e-6 * self.areas
        return merged(shapely.polygons(self.triangles[facing][:, :, (a, b)]))

    def cut(self, axis: int, at: float) -> Geometry:
        """Its section across an axis, in the two other axes."""
        return merged([_cut(part, axis, at) for part in self.parts])

    def stations(self, axis: int, longest: float = math.inf) -> list[tuple[float, float]]:
        """Stretches along an axis, in each of which the section changes smoothly or not at all."""
        ends = np.unique(self.triangles[:, :, axis].round(1))
        if len(ends) > 60:
            ends = ends[np.linspace(0, len(ends) - 1, 60).astype(int)]
        stretches: list[tuple[float, float]] = []
        for start, end in pairwise(ends.tolist()):
            if end - start > 0.5:
                cuts = np.linspace(start, end, int((end - start) / longest) + 2).tolist()
                stretches += pairwise(cuts)
        return stretches


@dataclass(frozen=True, slots=True)
class Body:
    """A form in its place. `facing` is the direction in plan of the element's own X axis."""

    form: Form
    at: Point3
    facing: float = 0.0

    @property
    def bottom(self) -> float:
        return self.at[2] + self.form.low[2]

    @property
    def top(self) -> float:
        return self.at[2] + self.form.high[2]

    @property
    def plan(self) -> Geometry:
        return moved(self.form.plan, self.at[0], self.at[1])


def area_normals(triangles: Array) -> Array:
    u, v = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    after, before = (1, 2, 0), (2, 0, 1)
    return np.asarray(u[:, after] * v[:, before] - u[:, before] * v[:, after]) / 2


def commonest(angles: Array, weights: Array, period: float) -> float:
    """The angle, from 0 to `period`, that has the most weight close to it."""
    angles = np.mod(angles + 1e-9, period) - 1e-9
    order = np.argsort(angles)
    angles, weights = angles[order], weights[order]
    ring = np.concatenate([angles - period, angles, angles + period])
    total = np.concatenate([[0.0], np.cumsum(np.tile(weights, 3))])

    def within(reach: float) -> Array:
        ends = np.searchsorted(ring, angles + reach), np.searchsorted(ring, angles - reach)
        return np.asarray(total[ends[0]] - total[ends[1]])

    best = float(angles[np.argmax(within(_SAME_DIRECTION) + within(1e-6) / 100)])
    return 0.0 if abs(best) < 1e-9 else best


def merged(shapes: Iterable[Geometry]) -> Geometry:
    """The union, without hairline gaps or corners that lie on a straight edge."""
    whole = shapely.union_all(list(shapes), grid_size=0.001)
    whole = shapely.set_precision(whole, 0)
    closed = whole.buffer(_HAIRLINE, join_style="mitre").buffer(-_HAIRLINE, join_style="mitre")
    return closed.simplify(0.2)


def polygons(shape: Geometry, least_area: float = 1.0) -> list[Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [p for p in parts if isinstance(p, Polygon) and p.area >= least_area]


def moved(shape: Geometry, x: float, y: float) -> Geometry:
    return shapely.transform(shape, lambda points: np.add(points, (x, y)))


def tidy(length: float) -> float:
    """To 0.1 mm. The bias keeps a length that ends in 0.05 from rounding either way by noise."""
    return round((length + _BIAS) * 10) / 10


def tidy_outline(outline: Polygon) -> Polygon:
    """Rounded like `tidy`, anticlockwise, and starting from a corner that noise cannot change."""
    rounded = shapely.transform(outline, lambda points: (points + _BIAS).round(1) + 0.0)
    if not rounded.is_valid:
        rounded = max(polygons(shapely.make_valid(rounded)), key=shapely.area, default=outline)
    return shapely.orient_polygons(rounded.normalize())


def _cut(triangles: Array, axis: int, at: float) -> Geometry:
    above = triangles[:, :, axis] > at
    crossing = above != above[:, (1, 2, 0)]
    if not crossing.any():
        return Polygon()
    p, q = triangles[crossing], triangles[:, (1, 2, 0)][crossing]
    share = (at - p[:, axis]) / (q[:, axis] - p[:, axis])
    points = np.delete(p + share[:, None] * (q - p), axis, axis=1)
    lines = shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=0.01)
    area = shapely.build_area(lines)
    # A mesh that is not watertight leaves the ring open.
    return shapely.multipoints(points).convex_hull.buffer(0) if area.is_empty else area
