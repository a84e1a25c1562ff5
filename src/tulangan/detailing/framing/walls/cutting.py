"""Walls cut at floors and openings into draft piers and lintels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from shapely import Polygon

from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.plan import Axis, Interval, merged, overlap, without
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import plan_length, prisms_of
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import (
    EXACT,
    LEAST_LINTEL,
    LEAST_STRIP,
    PARALLEL,
    SAME_FLOOR,
    SAME_LEVEL,
    SMALL_OPENING,
    SNAP,
    TOUCH,
)
from tulangan.detailing.model.building import Beam, Opening, Wall
from tulangan.detailing.model.geometry import Point2

_DEEPEST_FLOOR = 1500.0  # between a wall and the next above it in one plane
_HIGHEST_PARAPET = 1500.0


@dataclass(frozen=True, slots=True)
class _Face:
    """A wall in its plane's coordinates; a hole is a stretch and a height."""

    wall: Wall
    stretch: Interval
    offset: float
    holes: tuple[tuple[Interval, Interval], ...]


@dataclass(eq=False)
class DraftPier:
    """Solid wall from one row of nodes to the next. The first of `walls` gives the section.

    `pins` are where its end nodes lie, if not at its ends. Piers of a `plane` share an axis.
    """

    plane: int
    axis: Axis
    start: float
    end: float
    offset: float
    bottom: float
    top: float
    walls: list[Wall]
    grounded: bool
    pins: list[float | None] = field(default_factory=lambda: [None, None])

    @property
    def thickness(self) -> float:
        return self.walls[0].thickness

    @property
    def corners(self) -> tuple[Point2, ...]:
        return self.axis.corners(self.start, self.end, self.offset, self.thickness)

    @property
    def reach(self) -> Interval:
        """From its first node to its last."""
        first, last = self.pins
        return self.start if first is None else first, self.end if last is None else last


def pier_prisms(piers: Sequence[DraftPier]) -> Prisms:
    return Prisms.of_corners([s.corners for s in piers], [(s.bottom, s.top) for s in piers])


def cut_walls(
    walls: Sequence[Wall], elevations: Sequence[float], ground: Ground, notices: Notices
) -> tuple[list[DraftPier], list[Beam]]:
    """The piers, and the concrete over openings as beams."""
    piers: list[DraftPier] = []
    lintels: list[Beam] = []
    for plane, members in enumerate(_planes(walls)):
        longest = max(members, key=lambda w: round(plan_length(w)))
        axis = Axis.through(longest.start, longest.end)
        faces = [_face(wall, axis, notices) for wall in members]
        edges = sorted(
            s for f in faces for part in (f.stretch, *(h[0] for h in f.holes)) for s in part
        )
        solid: list[DraftPier] = []
        spanning: list[DraftPier] = []
        for stretch in pairwise(edges):
            if stretch[1] - stretch[0] > EXACT:
                strip = _Strip(plane, axis, stretch, faces, elevations, ground, notices)
                for pier, is_lintel in strip.parts():
                    (spanning if is_lintel else solid).append(pier)
        for pier in _joined(solid):
            if pier.end - pier.start >= LEAST_STRIP:
                piers.append(pier)
            else:
                notices.add("wall-part-weighs", [w.element for w in pier.walls])
        for lintel in _joined(spanning):
            if _has_beam(lintel, ground):
                notices.add("wall-part-weighs", [w.element for w in lintel.walls])
            elif lintel.end - lintel.start >= LEAST_STRIP:
                lintels.append(_as_beam(lintel))
    return piers, lintels


def _planes(walls: Sequence[Wall]) -> list[list[Wall]]:
    """Walls that continue each other, sideways or upwards."""
    axes = [Axis.through(wall.start, wall.end) for wall in walls]
    prisms, groups = prisms_of(walls), Groups(len(walls))
    for i, j in prisms.pairs(prisms, SNAP, _DEEPEST_FLOOR):
        aside = min(abs(axes[i].local(p)[1]) for p in (walls[j].start, walls[j].end))
        in_line = aside <= max(walls[i].thickness, walls[j].thickness) / 2 + TOUCH
        if in_line and abs(axes[i].sine_to(axes[j])) <= PARALLEL:
            groups.join(i, j)
    return [[walls[i] for i in group] for group in groups.sets()]


def is_small(hole: Opening) -> bool:
    """Too small to split a wall."""
    return max(hole.end - hole.start, hole.top - hole.bottom) <= SMALL_OPENING


def _face(wall: Wall, axis: Axis, notices: Notices) -> _Face:
    (s0, l0), (s1, l1) = axis.local(wall.start), axis.local(wall.end)
    way, holes = (1 if s1 > s0 else -1), []
    for hole in wall.openings:
        if is_small(hole):
            notices.add("wall-small-opening", [wall.element])
        else:
            a, b = sorted((s0 + way * hole.start, s0 + way * hole.end))
            holes.append(((a, b), (hole.bottom, hole.top)))
    return _Face(wall, (min(s0, s1), max(s0, s1)), (l0 + l1) / 2, tuple(holes))


class _Strip:
    """An upright strip of a plane in which nothing changes along the wall."""

    def __init__(
        self,
        plane: int,
        axis: Axis,
        stretch: Interval,
        faces: Sequence[_Face],
        elevations: Sequence[float],
        ground: Ground,
        notices: Notices,
    ) -> None:
        self.plane, self.axis, self.stretch = plane, axis, stretch
        self.elevations, self.ground, self.notices = elevations, ground, notices
        middle = sum(stretch) / 2
        here = [f for f in faces if f.stretch[0] < middle < f.stretch[1]]
        self.solid = [
            (height, f)
            for f in here
            for height in without(
                (f.wall.bottom, f.wall.top), (z for s, z in f.holes if s[0] < middle < s[1])
            )
            if height[1] - height[0] > TOUCH
        ]

    def _outline(self, face: _Face) -> Polygon:
        """The middle of the strip, clear of whatever stands beside it."""
        inset = (self.stretch[1] - self.stretch[0]) * 0.49
        ends = self.stretch[0] + inset, self.stretch[1] - inset
        return Polygon(self.axis.corners(*ends, face.offset, face.wall.thickness / 2))

    def _heights(self) -> list[Interval]:
        """Unbroken concrete, counting the beams and slabs that lie on the wall."""
        heights = []
        for (bottom, top), face in self.solid:
            if all(abs(top - z) > EXACT for z in self.elevations):
                top = max(top, self.ground.solids.floor_over(self._outline(face), top, SNAP))
            heights.append((bottom, top))
        return merged(heights, SNAP)

    def parts(self) -> Iterator[tuple[DraftPier, bool]]:
        """Each pier of the strip, and whether it is a lintel."""
        heights = self._heights()
        for k, (low, high) in enumerate(heights):
            face = min(self.solid, key=lambda s: abs(s[0][0] - low))[1]
            grounded = k == 0 and self._is_grounded(face, low)
            rows = self._rows(
                low, high, grounded, heights[k + 1][0] if heights[k + 1 :] else math.inf
            )
            lintel = None if grounded else _lintel(low, high, rows, low > face.wall.bottom)
            if lintel:
                yield from self._pier(lintel, False, True)
            for i, band in enumerate(pairwise(rows)):
                yield from self._pier(band, grounded and i == 0, False)
            used = max([low, *rows, *(lintel or ())])
            if high - used > SAME_FLOOR or not (lintel or rows[1:]):
                rest = [f for height, f in self.solid if overlap(height, (used, high)) > TOUCH]
                if rest:
                    self.notices.add("wall-part-weighs", [f.wall.element for f in rest])
            elif rows[1:] and used - high > TOUCH:
                self.notices.add("wall-snapped", [face.wall.element])

    def _is_grounded(self, face: _Face, low: float) -> bool:
        outline = self._outline(face)
        if low > face.wall.bottom + SAME_FLOOR or not self.ground.holds(outline, low):
            return False
        if self.ground.assumes(outline, low):
            self.notices.add("base-stepped", [face.wall.element])
        return True

    def _rows(self, low: float, high: float, grounded: bool, resumes: float) -> list[float]:
        """The elevations of its nodes. The wall `resumes` over an opening, or never."""
        rows = [z for z in self.elevations if low - SAME_FLOOR <= z <= high + SAME_FLOOR]
        if grounded:
            rows = [low, *(z for z in rows if z - low >= SAME_LEVEL)]
        if not rows:
            return rows
        is_sill = resumes < min((z for z in self.elevations if z > high), default=math.inf)
        least = SAME_LEVEL if grounded and len(rows) == 1 else _HIGHEST_PARAPET
        return [*rows, high] if high - rows[-1] > least and not is_sill else rows

    def _pier(
        self, band: Interval, grounded: bool, lintel: bool
    ) -> Iterator[tuple[DraftPier, bool]]:
        shares = [(overlap(height, band), face) for height, face in self.solid]
        most = max(share for share, _ in shares)
        faces = [face for share, face in shares if share > min(SAME_FLOOR, most / 2) > 0]
        if faces:
            faces.sort(key=lambda f: -round(overlap((f.wall.bottom, f.wall.top), band), -2))
            walls = [face.wall for face in faces]
            place = self.plane, self.axis, *self.stretch, faces[0].offset
            yield DraftPier(*place, *band, walls, grounded), lintel


def _lintel(low: float, high: float, rows: Sequence[float], over_hole: bool) -> Interval | None:
    """The concrete under the lowest floor that it reaches, with the sill above if that is all."""
    if not rows or rows[0] - low < LEAST_LINTEL:
        return None
    if len(rows) == 1:
        return low, high if high - rows[0] <= _HIGHEST_PARAPET else rows[0]
    # A wall that begins just under a floor and goes on up stands on that floor.
    return (low, rows[0]) if over_hole or rows[0] - low > SAME_FLOOR else None


def _joined(strips: Sequence[DraftPier]) -> list[DraftPier]:
    """Like strips side by side are one pier."""
    piers: list[DraftPier] = []
    for strip in sorted(strips, key=lambda s: (round(s.bottom), round(s.top), s.start)):
        last = piers[-1] if piers else None
        if last is None or not _adjoins(last, strip):
            piers.append(strip)
            continue
        if last.end - last.start < LEAST_STRIP <= strip.end - strip.start:
            last.walls, strip.walls, last.offset = strip.walls, last.walls, strip.offset
        last.end = strip.end
        last.grounded |= strip.grounded
        last.walls += [w for w in strip.walls if not any(w is known for known in last.walls)]
    return piers


def _adjoins(one: DraftPier, other: DraftPier) -> bool:
    if abs(one.bottom - other.bottom) + abs(one.top - other.top) > TOUCH:
        return False
    alike = (
        abs(one.thickness - other.thickness) <= EXACT
        and abs(one.offset - other.offset) <= TOUCH
        and one.walls[0].fc == other.walls[0].fc
    )
    narrow = min(one.end - one.start, other.end - other.start) < LEAST_STRIP
    return other.start - one.end <= SNAP and (alike or narrow)


def _has_beam(lintel: DraftPier, ground: Ground) -> bool:
    """Whether a modelled beam already spans the opening."""
    solids, outline = ground.solids, Polygon(lintel.corners)
    found = solids.around(outline, (lintel.bottom, lintel.top + TOUCH))
    covered = sum(
        solids.outlines[i].intersection(outline).area
        for i in found
        if isinstance(beam := solids.members[i], Beam)
        and abs(lintel.axis.sine_to(Axis.through(beam.start, beam.end))) <= PARALLEL
    )
    return bool(covered > outline.area / 4)


def _as_beam(lintel: DraftPier) -> Beam:
    wall = lintel.walls[0]
    start, end = (lintel.axis.point(s, lintel.offset) for s in (lintel.start, lintel.end))
    depth = lintel.top - lintel.bottom
    return Beam(
        wall.element, (*start, lintel.top), (*end, lintel.top), wall.thickness, depth, wall.fc
    )
