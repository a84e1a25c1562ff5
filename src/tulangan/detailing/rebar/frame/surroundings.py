"""The concrete and the hoops round a node, measured from it so that like nodes come out equal."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import shapely

from tulangan.detailing.design.beam.bands import Band, face_elevation, slope_of
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.frame import Lift, Span
from tulangan.detailing.model.geometry import Point2, Point3, Section, turned
from tulangan.detailing.rebar.hook_fitting.obstacles import Placed, Prism, Steel, steel_of
from tulangan.detailing.sni.sni2847.flexure import EARTH_COVER

# No hook reaches further from its joint.
NEAR = 550.0
# A footing is taken to stand out at least this far round its column.
_FOOTING_MARGIN = 150.0
# No part of a hoop lies further than this from the plane that it is set out by.
_HOOP_THICKNESS = 35.0


def relative(point: Point3, origin: Point3) -> Point3:
    """Rounded, and with no negative zero, so that like points are equal."""
    return (
        round(point[0] - origin[0], 1) + 0.0,
        round(point[1] - origin[1], 1) + 0.0,
        round(point[2] - origin[2], 1) + 0.0,
    )


def direction(x: float, y: float, z: float) -> Point3:
    size = math.hypot(x, y, z)
    return round(x / size, 6) + 0.0, round(y / size, 6) + 0.0, round(z / size, 6) + 0.0


@lru_cache(maxsize=256)
def _grown(section: Section, by: float) -> tuple[Point2, ...]:
    polygon = shapely.Polygon(section.outline).buffer(by, join_style="mitre")
    polygon = max(shapely.get_parts(polygon), key=lambda part: part.area)
    return tuple(polygon.exterior.coords)[:-1] or ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0))


def _prism(corners: Sequence[Point2], bottom: float, top: float, origin: Point3) -> Prism:
    outline = tuple(relative((*corner, 0.0), origin)[:2] for corner in corners)
    low, high = max(bottom - origin[2], -4 * NEAR), min(top - origin[2], 2 * NEAR)
    return Prism(outline, round(low, 1), round(high, 1))


class Surroundings:
    def __init__(self, context: Context, bands: Sequence[Band], hoops: Sequence[BarSet]) -> None:
        frame = self._frame = context.frame
        self._lifts: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._spans: dict[int, dict[int, float]] = defaultdict(dict)
        self._piers: dict[int, list[int]] = defaultdict(list)
        self._hoops: dict[tuple[str, int], list[BarSet]] = defaultdict(list)
        for i, lift in enumerate(frame.lifts):
            for end, node in enumerate(lift.nodes):
                self._lifts[node].append((i, end))
        for band in bands:
            for n, i in enumerate(band.spans):
                span, (start, end) = frame.spans[i], band.nodes[n : n + 2]
                for node, at in (*span.nodes, (start, span.start), (end, span.end)):
                    self._spans[node][i] = at
        for i, pier in enumerate(frame.piers):
            for node in (*pier.bottom_nodes, *pier.top_nodes):
                self._piers[node].append(i)
        for bars in hoops:
            self._hoops[bars.member].append(bars)

    def concrete(self, node: int, margin: float) -> tuple[Prism, ...]:
        """Where a hook's centre line may lie, `margin` inside the faces."""
        frame, origin = self._frame, self._frame.nodes[node].at
        prisms = [
            p
            for i, end in self._lifts[node]
            for p in self._column(frame.lifts[i], i, end, origin, margin)
        ]
        prisms += [
            self._beam(frame.spans[i], i, at, origin, margin) for i, at in self._spans[node].items()
        ]
        for pier in (frame.piers[i] for i in self._piers[node]):
            line = shapely.LineString([pier.start, pier.end])
            outline = line.buffer(max(pier.thickness / 2 - margin, 5.0), cap_style="flat")
            top = pier.top - margin * (len(self._piers[node]) == 1)
            prisms.append(_prism(tuple(outline.exterior.coords)[:-1], pier.bottom, top, origin))
        return tuple(prisms)

    def _column(
        self, lift: Lift, index: int, end: int, origin: Point3, margin: float
    ) -> Iterator[Prism]:
        def outline(by: float) -> list[Point2]:
            turns = (turned(corner, lift.angle) for corner in _grown(lift.section, by))
            return [(lift.centre[0] + x, lift.centre[1] + y) for x, y in turns]

        stack = self._frame.stacks[lift.stack]
        if end:
            yield _prism(outline(-margin), lift.bottom, lift.top - margin, origin)
            return
        first = index == stack.lifts[0]
        low = lift.bottom - (0.0 if first and not stack.depth else margin)
        yield _prism(outline(-margin), low, lift.top, origin)
        if first and stack.stands_on == "base" and stack.depth:
            bottom = lift.bottom - stack.depth + EARTH_COVER
            yield _prism(outline(-margin), bottom, lift.bottom, origin)
            yield _prism(
                outline(_FOOTING_MARGIN - margin), bottom, bottom + 2 * EARTH_COVER, origin
            )

    def _beam(self, span: Span, index: int, at: float, origin: Point3, margin: float) -> Prism:
        """It goes on through its supports; a column's top may be all that lies there."""
        run = self._frame.runs[span.run]
        n = run.spans.index(index)
        low = run.supports[n].near + margin * (n == 0)
        high = run.supports[n + 1].far - margin * (n == len(run.spans) - 1)
        low, high = max(low, at - 3 * NEAR), min(high, at + 3 * NEAR)
        half = max(span.b / 2 - margin, 5.0)
        sides = ((low, -half), (high, -half), (high, half), (low, half))
        rise = slope_of(span) * (at - span.start)
        bottom, top = (face_elevation(span, face) + rise for face in ("bottom", "top"))
        corners = [run.point(along, span.offset + left) for along, left in sides]
        return _prism(corners, bottom + margin, top - margin, origin)

    def hoops(self, node: int, low: Sequence[float], high: Sequence[float]) -> list[Steel]:
        """For each member, the hoops that may lie between two corners."""
        frame, origin = self._frame, self._frame.nodes[node].at
        found = []
        for i, end in self._lifts[node]:
            lift = frame.lifts[i]
            near = (lift.soffit - NEAR, lift.top) if end else (-math.inf, lift.bottom + NEAR)
            start, stop = max(near[0], origin[2] + low[2]), min(near[1], origin[2] + high[2])
            between = start - lift.bottom, stop - lift.bottom
            found.append(_between(self._hoops["lift", i], 2, between, origin))
        for i, at in self._spans[node].items():
            span = frame.spans[i]
            run = frame.runs[span.run]
            x0, y0 = relative((*run.point(at), 0.0), origin)[:2]
            ahead = [
                turned((x - x0, y - y0), -run.angle)[0]
                for x in (low[0], high[0])
                for y in (low[1], high[1])
            ]
            between = (
                at - span.start + max(min(ahead), -NEAR),
                at - span.start + min(max(ahead), NEAR),
            )
            found.append(_between(self._hoops["span", i], 0, between, origin))
        return [steel_of((), placed) for placed in found if placed]


def _between(
    sets: Sequence[BarSet], axis: int, between: tuple[float, float], origin: Point3
) -> tuple[Placed, ...]:
    """The bars whose offset along an axis lies in a range."""
    low, high = between[0] - _HOOP_THICKNESS, between[1] + _HOOP_THICKNESS
    placed = []
    for bars in sets:
        if near := tuple([offset for offset in bars.offsets if low <= offset[axis] <= high]):
            at = _moved(near, bars.angle, relative(bars.origin, origin))
            placed.append(Placed(bars.shape, bars.angle, at))
    return tuple(placed)


@lru_cache(maxsize=1 << 13)
def _moved(offsets: tuple[Point3, ...], angle: float, by: Point3) -> tuple[Point3, ...]:
    return tuple(
        relative((*turned((x, y), angle), z), (-by[0], -by[1], -by[2])) for x, y, z in offsets
    )
