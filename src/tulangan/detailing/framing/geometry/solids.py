"""The building's members as prisms, in an order that does not depend on the file's."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from shapely import Polygon

from tulangan.detailing.framing.geometry.plan import Axis, Interval
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.model.building import Beam, Building, Column, Slab, Wall
from tulangan.detailing.model.geometry import Point2, Section

Member = Column | Beam | Slab | Wall

# Floors repeat in plan, so outlines are remembered.
_KNOWN_OUTLINES = 4096


def in_order(building: Building) -> Building:
    """Members sorted by place, and beams all drawn along +X or +Y."""

    def key(*values: float) -> tuple[int, ...]:
        return tuple(map(round, values))

    columns = sorted(
        building.columns, key=lambda c: (key(c.bottom, *c.centre, c.top), c.element.guid)
    )
    beams = sorted(
        map(_forwards, building.beams),
        key=lambda b: (key(b.start[2], *b.start[:2], *b.end, b.h, b.b), b.element.guid),
    )
    slabs = sorted(
        building.slabs, key=lambda s: (key(s.top, -s.thickness, *s.outline.bounds), s.element.guid)
    )
    walls = sorted(
        building.walls,
        key=lambda w: (key(w.bottom, *prism_of(w)[0].bounds, w.top), w.element.guid),
    )
    footings = sorted(
        building.footings, key=lambda f: (key(f.top, *f.outline.bounds), f.element.guid)
    )
    weights = sorted(
        building.weights, key=lambda w: (key(w.bottom, w.top, *w.outline.bounds), w.element.guid)
    )
    return replace(
        building,
        columns=tuple(columns),
        beams=tuple(beams),
        slabs=tuple(slabs),
        walls=tuple(walls),
        footings=tuple(footings),
        weights=tuple(weights),
    )


def _forwards(beam: Beam) -> Beam:
    if Axis.through(beam.start, beam.end).origin == (beam.start[0], beam.start[1]):
        return beam
    return replace(beam, start=beam.end, end=beam.start)


def plan_length(member: Beam | Wall) -> float:
    return math.dist(member.start[:2], member.end[:2])


def plumb_depth(beam: Beam) -> float:
    """The depth measured vertically, which a slope makes greater than h."""
    if beam.start[2] == beam.end[2]:
        return beam.h
    return beam.h * math.dist(beam.start, beam.end) / max(plan_length(beam), 1.0)


def beam_height(beam: Beam) -> Interval:
    """From its lowest soffit to its highest top."""
    one, other = beam.start[2], beam.end[2]
    return min(one, other) - plumb_depth(beam), max(one, other)


@lru_cache(maxsize=_KNOWN_OUTLINES)
def _strip(start: Point2, end: Point2, width: float) -> Polygon:
    return Polygon(Axis.through(start, end).corners(0.0, math.dist(start, end), 0.0, width))


@lru_cache(maxsize=_KNOWN_OUTLINES)
def section_corners(centre: Point2, angle: float, section: Section) -> tuple[Point2, ...]:
    axis = Axis.at(centre, angle)
    return tuple(axis.point(*p) for p in section.outline)


@lru_cache(maxsize=_KNOWN_OUTLINES)
def polygon_of(corners: tuple[Point2, ...]) -> Polygon:
    return Polygon(corners)


def column_corners(column: Column) -> tuple[Point2, ...]:
    return section_corners(column.centre, column.angle, column.section)


def prism_of(member: Member) -> tuple[Polygon, Interval]:
    """The outline in plan, and the lowest and highest elevation."""
    if isinstance(member, Column):
        return polygon_of(column_corners(member)), (member.bottom, member.top)
    if isinstance(member, Beam):
        return _strip(member.start[:2], member.end[:2], member.b), beam_height(member)
    if isinstance(member, Slab):
        return member.outline, (member.top - member.thickness, member.top)
    return _strip(member.start, member.end, member.thickness), (member.bottom, member.top)


def prisms_of(members: Sequence[Member]) -> Prisms:
    found = [prism_of(member) for member in members]
    return Prisms([outline for outline, _ in found], [height for _, height in found])


class Solids(Prisms):
    """All the structural concrete above the footings."""

    def __init__(self, building: Building) -> None:
        self.members: list[Member] = [
            *building.columns,
            *building.walls,
            *building.slabs,
            *building.beams,
        ]
        found = [prism_of(member) for member in self.members]
        super().__init__([outline for outline, _ in found], [height for _, height in found])

    def floor_over(self, outline: Polygon, top: float, gap: float) -> float:
        """The top of the beams and slabs that cap concrete ending at `top`, or else `top`."""
        capping = (
            float(self.heights[i, 1])
            for i in self.around(outline, (top, top + gap))
            if isinstance(self.members[i], Beam | Slab)
        )
        return max(capping, default=top)
