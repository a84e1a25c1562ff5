"""Beams joined end to end into straight lines, and the stations at which things meet them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product, starmap
from typing import Literal

import shapely

from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.plan import Axis, Interval, clamp, overlap, without
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import Solids, beam_height, plan_length, plumb_depth
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import EXACT, PARALLEL, RISE, SNAP, TOUCH
from tulangan.detailing.model.building import Beam, Column, Slab
from tulangan.detailing.model.geometry import Point2

_WIDEST_SUPPORT = 2500.0  # between two beams that still continue each other
_SAME_SLOPE = 0.01


@dataclass(frozen=True, slots=True)
class Piece:
    """A beam, or the part of it that no larger one takes, in its line's coordinates."""

    beam: Beam
    start: float
    end: float
    offset: float
    top: float
    slope: float
    depth: float

    def top_at(self, along: float) -> float:
        return self.top + self.slope * (along - self.start)

    def height_at(self, along: float) -> Interval:
        top = self.top_at(clamp(along, self.start, self.end))
        return top - self.depth, top

    def cut(self, start: float, end: float) -> "Piece":
        return Piece(self.beam, start, end, self.offset, self.top_at(start), self.slope, self.depth)


@dataclass(slots=True)
class Station:
    """Something that meets a line from `near` to `far`, and either holds it or rests on it.

    `index` is the stack, the pier or the other line. `extent` is that of a wall in the line's own
    plane, whose two ends are a station each. A beam that holds the line has a `flexibility` there,
    and is `mutual` if the line also holds it.
    """

    kind: Literal["column", "wall", "footing", "beam", "free"]
    at: float
    near: float
    far: float
    hub: int
    holds: bool
    index: int = -1
    extent: Interval | None = None
    flexibility: float = 0.0
    mutual: bool = False


@dataclass
class Line:
    """`walled` lists the stretches that lie on or in a wall."""

    axis: Axis
    pieces: list[Piece]
    stations: list[Station] = field(default_factory=list)
    walled: list[Interval] = field(default_factory=list)

    @property
    def start(self) -> float:
        return self.pieces[0].start

    @property
    def end(self) -> float:
        return self.pieces[-1].end

    def piece_at(self, along: float) -> Piece:
        if len(self.pieces) == 1:
            return self.pieces[0]
        return min(self.pieces, key=lambda p: max(p.start - along, along - p.end))

    def ends_at(self, station: Station) -> bool:
        return self.start > station.near - SNAP or self.end < station.far + SNAP


def piece_of(beam: Beam, axis: Axis) -> Piece:
    ends = (*axis.local(beam.start), beam.start[2]), (*axis.local(beam.end), beam.end[2])
    (s0, l0, z0), (s1, l1, z1) = sorted(ends)
    return Piece(beam, s0, s1, (l0 + l1) / 2, z0, (z1 - z0) / (s1 - s0), plumb_depth(beam))


def piece_corners(axis: Axis, piece: Piece, beyond: float = 0.0) -> tuple[Point2, ...]:
    return axis.corners(piece.start - beyond, piece.end + beyond, piece.offset, piece.beam.b)


class Pieces:
    """Every piece with its line's index, and as a prism lengthened by the snapping distance."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.of_lines = [(i, piece) for i, line in enumerate(lines) for piece in line.pieces]
        self.prisms = Prisms.of_corners(
            [piece_corners(lines[i].axis, piece, SNAP) for i, piece in self.of_lines],
            [beam_height(piece.beam) for _, piece in self.of_lines],
        )


def join_beams(beams: Sequence[Beam], solids: Solids, notices: Notices) -> list[Line]:
    axes = [Axis.through(beam.start, beam.end) for beam in beams]
    own = [piece_of(beam, axis) for beam, axis in zip(beams, axes, strict=True)]
    rays = Prisms.of_corners(
        [piece_corners(a, p, _WIDEST_SUPPORT / 2) for a, p in zip(axes, own, strict=True)],
        [beam_height(beam) for beam in beams],
    )
    groups, kinks = Groups(len(beams)), []
    for i, j in rays.pairs(rays, 0.0, 0.0):
        if i < j and abs(axes[i].sine_to(axes[j])) <= PARALLEL:
            other = piece_of(beams[j], axes[i])
            if not _continues(axes[i], own[i], other, solids, notices):
                continue
            if (kink := abs(own[i].slope - other.slope)) < _SAME_SLOPE:
                groups.join(i, j)
            else:
                kinks.append((round(kink, 2), i, j))
    # A rafter and the tie beam under it leave the same column, but cannot be in one line.
    members = {group[0]: group for group in groups.sets()}
    for _, i, j in sorted(kinks):
        first, second = sorted((groups.find(i), groups.find(j)))
        lines = ([piece_of(beams[k], axes[i]) for k in members[g]] for g in (first, second))
        if first != second and not any(starmap(_one_over_other, product(*lines))):
            groups.join(i, j)
            members[first] += members.pop(second)
    return [_line_of([beams[i] for i in group]) for group in groups.sets()]


def _one_over_other(one: Piece, other: Piece) -> bool:
    low, high = max(one.start, other.start), min(one.end, other.end)
    apart = (overlap(one.height_at(s), other.height_at(s)) < 0 for s in (low, high))
    return high - low > SNAP and any(apart)


def _continues(axis: Axis, one: Piece, other: Piece, solids: Solids, notices: Notices) -> bool:
    """Whether two parallel beams go on from each other, directly or through a support."""
    one, other = sorted((one, other), key=lambda p: p.start)
    gap = other.start - one.end
    common = overlap(one.height_at(other.start), other.height_at(other.start))
    aside = abs(one.offset - other.offset)
    if common < RISE or aside > max(one.beam.b, other.beam.b) / 2 + EXACT:
        return False
    alike = abs(one.slope - other.slope) < _SAME_SLOPE and common >= min(one.depth, other.depth) / 2
    if alike and gap <= EXACT:
        return True
    first, second = (
        {
            i
            for i in solids.around(shapely.Point(axis.point(s, p.offset)), _grown(p, s), SNAP)
            if not isinstance(solids.members[i], Slab)
            and solids.members[i] is not one.beam
            and solids.members[i] is not other.beam
        }
        for p, s in ((one, one.end), (other, other.start))
    )
    shared = [solids.members[i] for i in first & second]
    if any(isinstance(m, Column) for m in shared):
        return True
    # A short beam in the gap continues the line by itself.
    across = [
        m
        for m in shared
        if not isinstance(m, Column | Slab)
        and abs(axis.sine_to(Axis.through(m.start, m.end))) > PARALLEL
    ]
    if alike and not across and gap <= SNAP:
        notices.add("end-snapped", (one.beam.element, other.beam.element))
    return alike and (gap <= SNAP or bool(across))


def _grown(piece: Piece, along: float) -> Interval:
    bottom, top = piece.height_at(along)
    return bottom - RISE, top + RISE


def _line_of(beams: Sequence[Beam]) -> Line:
    """Where beams overlap along the line, the larger section counts."""
    ends = [p for beam in beams for p in (beam.start, beam.end)]
    longest = max(beams, key=lambda b: round(plan_length(b)))
    heading = Axis.through(longest.start, longest.end)
    axis = Axis.at(heading.point(min(heading.local(p)[0] for p in ends)), heading.angle)
    pieces: list[Piece] = []
    for whole in sorted(
        (piece_of(beam, axis) for beam in beams),
        key=lambda p: (-round(p.beam.b * p.beam.h), round(p.start - p.end)),
    ):
        parts = without((whole.start, whole.end), ((p.start, p.end) for p in pieces))
        pieces += [whole.cut(a, b) for a, b in parts if b - a > TOUCH or not pieces]
    return Line(axis, sorted(pieces, key=lambda p: p.start))
