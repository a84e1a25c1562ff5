"""How an area of floor divides among its supports: every point goes to the nearest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from tulangan.detailing.framing.geometry.plan import Axis, Interval, overlap, ring_of, without
from tulangan.detailing.framing.tolerances import EXACT, SNAP, TOUCH
from tulangan.detailing.model.geometry import Point2

_STEP = 400.0  # between the Voronoi sites on a centre line
_MOST_STEPS = 12
_EVEN = 0.03  # steps whose widths are this alike become one share
_MOST_SIDES = 12


@dataclass(frozen=True, slots=True)
class CentreLine:
    """The centre line of a beam or wall: its own over `stretch`, and drawn on to `reach`."""

    axis: Axis
    offset: float
    stretch: Interval
    reach: Interval

    def line(self, over: Interval) -> LineString:
        return LineString([self.axis.point(s, self.offset) for s in over])


@dataclass(frozen=True, slots=True)
class Share:
    """Area per mm along a centre line, with its centroid `lever` to the left.

    On a bare column the area is `at_start`. `support` counts the centre lines, then the columns.
    """

    support: int
    start: float
    end: float
    at_start: float
    at_end: float
    lever: float

    @property
    def area(self) -> float:
        return (self.at_start + self.at_end) / 2 * (self.end - self.start)


class Tributaries:
    """Divides floor among beams and walls, and the bare columns that carry it without either."""

    def __init__(self, centre_lines: Sequence[CentreLine], bare_columns: Sequence[Point2]) -> None:
        self.centre_lines, self.bare_columns = centre_lines, bare_columns
        self.cuts = [centre_line.line(centre_line.reach) for centre_line in centre_lines]
        self._tree = shapely.STRtree([*self.cuts, *map(shapely.Point, bare_columns)])

    def divide(self, cell: Polygon, part: shapely.Geometry | None = None) -> list[Share]:
        """`cell` is floor that no support cuts in two; only its `part` counts, if given."""
        near = sorted(self._tree.query(cell, "dwithin", distance=SNAP).tolist())
        near = near or [int(self._tree.nearest(cell))]
        if part is not None:
            return self._by_points(part, near)
        shares = self._by_bisectors(cell, near) or self._by_points(cell, near)
        scale = cell.area / sum(share.area for share in shares)
        return [
            Share(s.support, s.start, s.end, s.at_start * scale, s.at_end * scale, s.lever)
            for s in shares
        ]

    def _by_bisectors(self, cell: Polygon, near: Sequence[int]) -> list[Share]:
        """Exact, for a convex cell whose sides are each all supported or all free."""
        if (
            cell.interiors
            or near[-1] >= len(self.centre_lines)
            or cell.convex_hull.area > cell.area * 1.0001
        ):
            return []
        ring = ring_of(shapely.orient_polygons(cell.simplify(EXACT)))
        inner = cell.buffer(-SNAP)
        if len(ring) > _MOST_SIDES or any(
            inner.intersects(self.centre_lines[i].line(self.centre_lines[i].stretch)) for i in near
        ):
            return []
        sides = [(Axis.towards(p, q), math.dist(p, q)) for p, q in pairwise([*ring, ring[0]])]
        held = [self._along(axis, length, near) for axis, length in sides]
        shares = []
        for (axis, length), own in zip(sides, held, strict=True):
            if not own:
                continue
            if sum(b - a for _, (a, b) in own) < length - TOUCH:
                return []
            limits = [
                _limit(axis, other, bool(h))
                for (other, _), h in zip(sides, held, strict=True)
                if other is not axis
            ]
            for index, stretch in own:
                shares += self._under(index, axis, stretch, [k for k in limits if k])
        complete = math.isclose(sum(s.area for s in shares), cell.area, rel_tol=2e-3)
        return shares if complete else []

    def _along(self, side: Axis, length: float, near: Sequence[int]) -> list[tuple[int, Interval]]:
        """The centre lines that lie on a side, each with its part of it."""
        found: list[tuple[int, Interval]] = []
        centre_lines = [
            (i, self.centre_lines[i])
            for i in near
            if abs(side.sine_to(self.centre_lines[i].axis)) < 0.01
        ]
        for i, centre_line, over in [(i, r, r.stretch) for i, r in centre_lines] + [
            (i, r, r.reach) for i, r in centre_lines
        ]:
            (a, l0), (b, l1) = sorted(
                side.local(centre_line.axis.point(s, centre_line.offset)) for s in over
            )
            if max(abs(l0), abs(l1)) <= TOUCH and overlap((a, b), (0.0, length)) > 0:
                free = without((max(a, 0.0), min(b, length)), (part for _, part in found))
                found += [(i, part) for part in free if part[1] - part[0] > 1e-3]
        return found

    def _under(
        self, index: int, side: Axis, stretch: Interval, limits: Sequence[tuple[float, float]]
    ) -> list[Share]:
        """The area between a side and the lowest of the lines that limit it."""

        def width(s: float) -> float:
            return max(min((c + m * s for c, m in limits), default=0.0), 0.0)

        kinks = {
            round(s, 6)
            for (c0, m0), (c1, m1) in combinations(limits, 2)
            if abs(m0 - m1) > 1e-9
            and stretch[0] + EXACT < (s := (c1 - c0) / (m0 - m1)) < stretch[1] - EXACT
            and c0 + m0 * s <= width(s) + 1e-3
        }
        axis, shares = self.centre_lines[index].axis, []
        way = 1 if side.cos * axis.cos + side.sin * axis.sin > 0 else -1
        for pair in pairwise((stretch[0], *sorted(kinks), stretch[1])):
            (s0, w0), (s1, w1) = sorted((axis.local(side.point(s))[0], width(s)) for s in pair)
            if s1 - s0 > 1e-3 and w0 + w1 > 0:
                lever = way * (w0 * w0 + w0 * w1 + w1 * w1) / (3 * (w0 + w1))
                shares.append(Share(index, s0, s1, w0, w1, lever))
        return shares

    def _by_points(self, cell: shapely.Geometry, near: Sequence[int]) -> list[Share]:
        """For any cell: the Voronoi areas of short steps along the centre lines."""
        sites: dict[tuple[int, int], tuple[Point2, int, Interval]] = {}
        for index in near:
            for point, step in self._sites(index):
                sites.setdefault(
                    (round(point[0] / TOUCH), round(point[1] / TOUCH)), (point, index, step)
                )
        parts = np.array([cell])
        if len(sites) > 1:
            points = shapely.multipoints([site[0] for site in sites.values()])
            regions = shapely.voronoi_polygons(points, extend_to=cell, ordered=True)
            parts = shapely.intersection(shapely.make_valid(shapely.get_parts(regions)), cell)
        shares: list[Share] = []
        for (_, index, (a, b)), part in zip(sites.values(), parts, strict=True):
            if part.area <= 0:
                continue
            width, lever = part.area / (b - a), 0.0
            if index < len(self.centre_lines):
                centre_line = self.centre_lines[index]
                lever = centre_line.axis.local(part.centroid.coords[0])[1] - centre_line.offset
            last = shares[-1] if shares else None
            if (
                last
                and (last.support, last.end) == (index, a)
                and math.isclose(last.at_end, width, rel_tol=_EVEN)
            ):
                area = last.area + part.area
                lever = (last.lever * last.area + lever * part.area) / area
                a, width = shares.pop().start, area / (b - last.start)
            shares.append(Share(index, a, b, width, width, lever))
        return shares

    def _sites(self, index: int) -> list[tuple[Point2, Interval]]:
        if index >= len(self.centre_lines):
            return [(self.bare_columns[index - len(self.centre_lines)], (0.0, 1.0))]
        centre_line = self.centre_lines[index]
        count = min(
            math.ceil((centre_line.stretch[1] - centre_line.stretch[0] - EXACT) / _STEP),
            _MOST_STEPS,
        )
        steps = pairwise(np.linspace(*centre_line.stretch, max(count, 1) + 1).tolist())
        return [(centre_line.axis.point((a + b) / 2, centre_line.offset), (a, b)) for a, b in steps]


def _limit(side: Axis, other: Axis, supported: bool) -> tuple[float, float] | None:
    """c and m of the width c + m·s at which a side's area meets another's, or a free edge."""
    closing = supported - (side.cos * other.cos + side.sin * other.sin)
    if closing < 1e-9:
        return None
    return other.local(side.origin)[1] / closing, other.sine_to(side) / closing
