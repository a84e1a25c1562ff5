"""A leg's level bars: the hoops and crossties of its zones, and its horizontal bars."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from tulangan.detailing.model.bars import BarRole
from tulangan.detailing.model.geometry import Array, Point2, round_up
from tulangan.detailing.model.wall_design import BoundaryZone
from tulangan.detailing.rebar.hoops import bend_radius, closed_hoop, reoriented
from tulangan.detailing.rebar.wall.junctions import Junctions, hairpin, straight
from tulangan.detailing.rebar.wall.leg import Bar, LegCage
from tulangan.detailing.rebar.wall.rows import Piece, Rows, Taken, thickness_in_lanes, tie_way
from tulangan.detailing.rebar.wall.uprights import inner_bar, inner_lanes

_HALF_TURN = (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0), (0.0, 0.0, 1.0)
_HOOK_ROOM = 110.0  # along the wall, that a hook takes
_PAST_LAP = 400.0  # the least of a U bar that lies outside its lap

# The ways in which one course can be made between two ends.
Course = Callable[[float, float], list[list[Piece]]]


class Courses:
    """`cages` are those of all legs. `segments` are the bars in the way, in this leg's axes.

    A leg that `fails` anyway gets the nearest cage that fits. One that passes keeps every bar.
    """

    def __init__(
        self, cages: Mapping[int, LegCage], index: int, segments: Array, fails: bool
    ) -> None:
        self.cage, self._segments = cages[index], segments
        self.leg, self.steel = self.cage.leg, self.cage.steel
        self._junctions = Junctions(cages, self.cage, segments)
        self._ends = [self._junctions.end(end) for end in (0, 1)]
        top_cover = self.steel.cover if self.cage.above is None else 0.0
        self.rows = Rows(segments, self.cage.height - top_cover, may_omit=fails)

    def seen_from(self, other: "Courses") -> Iterator[Taken]:
        """The rows that come near the other leg, in its axes."""
        half = other.leg.thickness / 2
        before, after = (j.depth if j else 0.0 for j in other.leg.ends)
        for taken in self.rows.taken:
            x0, y0, x1, y1 = taken.box
            corners = [other.leg.local(self.leg.point(x, y)) for x in (x0, x1) for y in (y0, y1)]
            xs, ys = zip(*corners, strict=True)
            box = min(xs), min(ys), max(xs), max(ys)
            if (
                box[0] < other.leg.length + after
                and box[2] > -before
                and box[1] < half
                and box[3] > -half
            ):
                yield Taken(box, taken.levels + self.leg.bottom - other.leg.bottom, taken.diameter)

    def dowels(self) -> Iterator[Bar]:
        for end in (end for end in self._ends if end.dowels):
            for way, z in self.rows.place(end.dowels, end.spacing, top=end.top):
                yield from (piece.at_level(z, end.spacing) for piece in end.dowels[way])

    def zones(self) -> Iterator[Bar]:
        """A boundary element's hoops go on into the wall that it meets, round that wall's bars."""
        standing: dict[float, list[float]] = {}
        for zone in sorted(self.steel.zones, key=lambda zone: zone.spacing):
            bar, goes_on = zone.diameter, zone.kind == "confined" or zone.start == zone.end
            beyond = tuple(self._junctions.through(end, bar) if goes_on else None for end in (0, 1))
            if self.steel.hooped:
                beyond = tuple(end.beyond for end in self._ends)
            extent = self._junctions.extent((zone.start, zone.end), bar, beyond)
            hoops, levels = self._row(partial(self._hoop, bar, "hoop"), extent, zone.spacing)
            yield from hoops
            # The tie next to the hoop's hooks has the least choice, so it goes first.
            way = 1 if extent[0] >= self.leg.length - extent[1] else -1
            for pair in self._passed(extent, bar)[::way]:
                if zone.start <= self.steel.places[pair] <= zone.end:
                    yield from self._across(pair, bar, zone.spacing, levels)
            if zone.legs[1] > 2 and zone.end > zone.start:
                yield from self._along(zone, levels, standing)

    def horizontals(self) -> Iterator[Bar]:
        steel, bars = self.steel, self.steel.horizontal
        if steel.hooped:
            return
        ends, beyond = (steel.places[0], steel.places[-1]), tuple(e.beyond for e in self._ends)
        extent = self._junctions.extent(ends, bars.diameter, beyond)
        courses, levels = self._row(self._lapped, extent, bars.spacing)
        yield from courses
        for pair in self._passed(extent, bars.diameter) if steel.web_ties else ():
            if not any(zone.start <= steel.places[pair] <= zone.end for zone in steel.zones):
                yield from self._across(pair, steel.tie_diameter, bars.spacing, levels)

    def _passed(self, extent: Point2, bar: float) -> list[int]:
        """The pairs that a bar goes past without bending round them."""
        low, high = extent[0] + bend_radius(bar) + 1, extent[1] - bend_radius(bar) - 1
        return [pair for pair, x in enumerate(self.steel.places) if low < x < high]

    def _hoop(self, bar: float, role: BarRole, start: float, end: float) -> list[list[Piece]]:
        """Its hooks are best at the end that lies deeper within the leg."""
        shape = closed_hoop(round(end - start, 1), self.cage.width(bar), bar)
        shapes = [shape, reoriented(shape, *_HALF_TURN)]
        way = 1 if start >= self.leg.length - end else -1
        return [[Piece(own, role, round((start + end) / 2, 2))] for own in shapes[::way]]

    def _lapped(self, start: float, end: float) -> list[list[Piece]]:
        """A U bar from each end, with straight bars between if the stock is too short."""
        bar, stock = self.steel.horizontal.diameter, self.cage.context.stock
        lap, width, length = self.cage.level_lap(self.leg.fc), self.cage.width(bar), end - start
        longest = (stock - width) / 2
        if length < lap + _PAST_LAP or (self.steel.closed and length < longest - width):
            return self._hoop(bar, "horizontal", start, end)
        leg, between = round_up((length + lap) / 2, 10.0), []
        if leg > longest:
            leg, middle = lap + _PAST_LAP, length - 2 * _PAST_LAP
            count = math.ceil((middle - lap) / (stock - lap - 10))
            shape = straight(round_up((middle - lap) / count + lap, 10.0), bar)
            for n in range(count):
                x = round(start + _PAST_LAP + n * (middle - lap) / count, 1)
                between.append([(shape, x, side * width / 2) for side in (-1, 1)])
        chain = [
            [(hairpin(leg, width, bar), start, 0.0)],
            *between,
            [(hairpin(-leg, width, bar), end, 0.0)],
        ]
        return [
            [
                Piece(shape, "horizontal", x, y, thickness_in_lanes(bar) * ((n + first) % 2))
                for n, link in enumerate(chain)
                for shape, x, y in link
            ]
            for first in (0, 1)
        ]

    def _row(self, course: Course, extent: Point2, spacing: float) -> tuple[list[Bar], list[float]]:
        """Courses that meet a small opening are closed on each side of it."""
        ways, clear, bars = course(*extent), self.steel.seat, list[Bar]()
        placed = self.rows.place(ways, spacing)
        for way, z in placed:
            pieces = ways[way]
            cuts = sorted(
                (hole.start - clear, hole.end + clear)
                for hole in self.cage.holes
                if hole.bottom - clear - 15 < z < hole.top + clear
                and hole.start - clear < extent[1]
                and hole.end + clear > extent[0]
            )
            if cuts:
                ends = [extent[0], *(x for cut in cuts for x in cut), extent[1]]
                parts = zip(ends[::2], ends[1::2], strict=True)
                made = [course(a, b) for a, b in parts if b - a > _HOOK_ROOM]
                pieces = [piece for own in made for piece in own[min(way, len(own) - 1)]]
            bars += [piece.at_level(z, spacing) for piece in pieces]
        return bars, [z for _, z in placed]

    def _ties(
        self, ways: Sequence[Sequence[Piece]], spacing: float, hoops: Sequence[float], odd: int
    ) -> Iterator[Bar]:
        xs = [way[0].x + x for way in ways for x, _, _ in way[0].shape.corners]
        clear = self.steel.seat
        holes = [
            h for h in self.cage.holes if min(xs) - clear < h.end and h.start < max(xs) + clear
        ]
        for piece, z in self.rows.place_ties(ways, spacing, hoops, odd):
            if not any(hole.bottom - clear < z < hole.top + clear for hole in holes):
                yield piece.at_level(z, spacing)

    def _across(self, pair: int, bar: float, spacing: float, hoops: list[float]) -> Iterator[Bar]:
        x, length = self.steel.places[pair], self.leg.length
        inwards = 1 if x < length / 2 else -1
        sides = (inwards, -inwards) if _HOOK_ROOM < x < length - _HOOK_ROOM else (inwards,)
        ways = [tie_way((x, 0.0), self.cage.width(bar), bar, 0, side) for side in sides]
        return self._ties(ways, spacing, hoops, pair)

    def _along(
        self, zone: BoundaryZone, hoops: list[float], standing: dict[float, list[float]]
    ) -> Iterator[Bar]:
        """Crossties along a thick wall, each between two bars of its own."""
        ends, bar = (zone.start, zone.end), zone.diameter
        known = (standing[x] for x in ends if len(standing.get(x, ())) == zone.legs[1] - 2)
        lanes = next(known, None) or inner_lanes(self.cage, zone, self._segments)
        for x in ends:
            yield from (inner_bar(self.cage, x, y) for y in lanes if y not in standing.get(x, ()))
            standing[x] = lanes
        length = round(zone.end - zone.start + self.steel.vertical.diameter + bar, 1)
        for y in lanes:
            sides = (1, -1) if y >= 0 else (-1, 1)
            ways = [tie_way((sum(ends) / 2, y), length, bar, 1, side) for side in sides]
            yield from self._ties(ways, zone.spacing, hoops, 0)
