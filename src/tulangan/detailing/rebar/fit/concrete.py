"""The frame's concrete as upright prisms that can tell whether a point lies in them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import shapely

from tulangan.detailing.model.frame import Frame, Run, Span, Support
from tulangan.detailing.model.geometry import Array, Flags, Point2, Point3, turned

_SEAM = 0.5  # mm by which prisms are grown, so that no gap is left where two meet
_FOUNDATION = 3000.0  # mm, down and to each side

_Ring = tuple[Point2, ...]


@dataclass(frozen=True)
class Prism:
    """In its own axes: `rings` (the outline, then the holes) from `-depth` up to 0.

    The axes are turned by `angle`, and the top and bottom rise by `slope` along their x.
    """

    rings: tuple[_Ring, ...]
    depth: float
    angle: float = 0.0
    slope: float = 0.0

    @cached_property
    def _polygon(self) -> shapely.Polygon:
        polygon = shapely.Polygon(self.rings[0], self.rings[1:]).buffer(_SEAM, join_style="mitre")
        shapely.prepare(polygon)
        return polygon

    @cached_property
    def _rectangle(self) -> tuple[float, float, float, float] | None:
        x0, y0, x1, y1 = self._polygon.bounds
        full = self._polygon.area > (x1 - x0) * (y1 - y0) - 1
        return (x0, y0, x1, y1) if full else None

    @cached_property
    def bounds(self) -> tuple[Point3, Point3]:
        xs, ys = zip(*(turned(point, self.angle) for point in self.rings[0]), strict=True)
        zs = [self.slope * x for x, _ in self.rings[0]]
        low = min(xs) - _SEAM, min(ys) - _SEAM, min(zs) - self.depth - _SEAM
        return low, (max(xs) + _SEAM, max(ys) + _SEAM, max(zs) + _SEAM)

    @cached_property
    def fills_its_bounds(self) -> bool:
        """Whether it is a level box that lies square to X and Y."""
        square = abs(math.sin(2 * self.angle)) < 1e-9
        return square and not self.slope and self._rectangle is not None

    def holds(self, points: Array) -> Flags:
        """`points` are [xyz, point], from the prism's origin."""
        x, y, z = points
        if self.angle:
            cos, sin = math.cos(self.angle), math.sin(self.angle)
            x, y = x * cos + y * sin, y * cos - x * sin
        if self.slope:
            z = z - self.slope * x
        inside: Flags = (z <= _SEAM) & (z >= -self.depth - _SEAM)
        if self._rectangle:
            x0, y0, x1, y1 = self._rectangle
            inside &= (x >= x0) & (x <= x1) & (y >= y0) & (y <= y1)
        else:
            inside[inside] = shapely.contains_xy(self._polygon, x[inside], y[inside])
        return inside


def concrete(frame: Frame) -> Iterator[tuple[Prism, Point3]]:
    """Prisms and their origins. They overlap.

    The foundation is not designed here, so whatever stands on the base is given a wide one.
    """
    for run in frame.runs:
        for i, index in enumerate(run.spans):
            yield from _span(frame.spans[index], run, run.supports[i], run.supports[i + 1])
    for lift in frame.lifts:
        prism = Prism((lift.section.outline,), round(lift.top - lift.bottom, 2), lift.angle)
        yield prism, (*lift.centre, lift.top)
    for stack in frame.stacks:
        if stack.stands_on == "base":
            lift = frame.lifts[stack.lifts[0]]
            yield _foundation(0.0, 0.0), (*lift.centre, lift.bottom)
    for pier in frame.piers:
        angle = math.atan2(pier.end[1] - pier.start[1], pier.end[0] - pier.start[0])
        ring = _oblong(0.0, pier.length, pier.thickness)
        yield Prism((ring,), round(pier.top - pier.bottom, 2), angle), (*pier.start, pier.top)
        if any(frame.nodes[node].fixed for node in pier.bottom_nodes):
            yield _foundation(pier.length, angle), (*pier.start, pier.bottom)
    yield from _wall_corners(frame)
    for panel in frame.panels:
        x, y = panel.outline.bounds[:2]
        rings = (
            shapely.get_coordinates(ring) - (x, y) for ring in shapely.get_rings(panel.outline)
        )
        rounded = tuple(tuple(map(tuple, ring.round(2).tolist())) for ring in rings)
        yield Prism(rounded, panel.thickness), (x, y, panel.top)


def _oblong(start: float, end: float, width: float) -> _Ring:
    start, end, half = round(start, 2), round(end, 2), width / 2
    return (start, -half), (end, -half), (end, half), (start, half)


def _foundation(length: float, angle: float) -> Prism:
    ring = _oblong(-_FOUNDATION, length + _FOUNDATION, 2 * _FOUNDATION)
    return Prism((ring,), _FOUNDATION, angle)


def _span(span: Span, run: Run, before: Support, after: Support) -> Iterator[tuple[Prism, Point3]]:
    """A beam's concrete goes on through its supports, and takes in any slab that lies on it."""
    start = min(span.start, before.near, before.far) - span.start
    end = max(span.end, after.near, after.far) - span.start
    ring, origin = _oblong(start, end, span.b), run.point(span.start, span.offset)
    slope = (span.top[1] - span.top[0]) / span.clear if span.clear > 0 else 0.0
    yield Prism((ring,), span.h * math.hypot(1.0, slope), run.angle, slope), (*origin, span.top[0])
    for flange in (span.left, span.right):
        if flange and flange.top > max(span.top) + _SEAM:
            yield Prism((ring,), flange.thickness, run.angle), (*origin, flange.top)
    for support, sign in ((before, -1), (after, 1)):
        if support.kind == "footing":
            face = run.point(span.start if sign < 0 else span.end, span.offset)
            block = _oblong(0.0, sign * _FOUNDATION, _FOUNDATION)
            yield Prism((block,), _FOUNDATION, run.angle), (*face, max(span.top))


def _wall_corners(frame: Frame) -> Iterator[tuple[Prism, Point3]]:
    """Centre lines that meet in a corner leave out its outer quarter."""
    ends: dict[tuple[int, int, int], list[tuple[int, float]]] = {}
    for index, pier in enumerate(frame.piers):
        for (x, y), (x2, y2) in ((pier.start, pier.end), (pier.end, pier.start)):
            key = round(x), round(y), pier.level
            ends.setdefault(key, []).append((index, math.atan2(y - y2, x - x2)))
    for (x, y, _), meeting in ends.items():
        for index, angle in meeting if len(meeting) > 1 else ():
            pier = frame.piers[index]
            reach = max(frame.piers[other].thickness for other, _ in meeting if other != index) / 2
            prism = Prism((_oblong(0.0, reach, pier.thickness),), pier.top - pier.bottom, angle)
            yield prism, (x, y, pier.top)
