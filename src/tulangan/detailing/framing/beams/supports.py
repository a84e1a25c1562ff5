"""Where lines of beams meet columns and footings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from tulangan.detailing.framing.beams.lines import Line, Pieces, Station
from tulangan.detailing.framing.columns.stacks import DraftStack
from tulangan.detailing.framing.geometry.plan import Interval, clamp, overlap, ring_of
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import column_corners
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.tolerances import SNAP, TOUCH


@dataclass(frozen=True, slots=True)
class Meeting:
    """A line passes through a stack over `chord`, its top at `z`."""

    line: int
    stack: int
    chord: Interval
    z: float


def meet_stacks(
    lines: Sequence[Line],
    pieces: Pieces,
    stacks: Sequence[DraftStack],
    hulls: Prisms,
) -> list[Meeting]:
    """Also tells each stack the heights at which beams join it."""
    found: dict[tuple[int, int], Meeting] = {}
    for i, j in pieces.prisms.pairs(hulls, TOUCH, SNAP):
        number, piece = pieces.of_lines[i]
        axis, stack = lines[number].axis, stacks[j]
        height = piece.height_at(axis.local(stack.columns[0].centre)[0])
        if overlap(height, stack.height) < -SNAP:
            continue
        # The joint has the section of the column under it; one that steps aside may still touch.
        for k in dict.fromkeys((stack.piece_under(height[0]), stack.piece_under(height[1] + SNAP))):
            chord = axis.chord(
                column_corners(stack.columns[k]), piece.offset, piece.beam.b + 2 * TOUCH
            )
            if chord and overlap(chord, (piece.start, piece.end)) >= -SNAP:
                faces = [piece.height_at(s) for s in chord]
                stack.meets.append((min(f[0] for f in faces), max(f[1] for f in faces)))
                found.setdefault((number, j), Meeting(number, j, chord, height[1]))
                break
    return list(found.values())


def station_stacks(
    lines: Sequence[Line],
    stacks: Sequence[DraftStack],
    meetings: Sequence[Meeting],
    on_walls: set[int],
) -> None:
    """A stack holds every line but those at its foot, unless the ground or a wall holds that."""
    for meeting in meetings:
        line, stack = lines[meeting.line], stacks[meeting.stack]
        seat = stack.seat_at(meeting.z)
        holds = stack.grounded or meeting.stack in on_walls or seat is not stack.seats[0]
        near, far = meeting.chord
        centre = stack.columns[stack.piece_under(seat.bottom)].centre
        at = clamp(line.axis.local(centre)[0], near, far)
        # A pedestal with no column on it is part of the foundation.
        kind: Literal["column", "footing"] = "column" if len(stack.seats) > 1 else "footing"
        line.stations.append(Station(kind, at, near, far, seat.hub, holds, meeting.stack))


def station_footings(lines: Sequence[Line], pieces: Pieces, ground: Ground, hubs: Hubs) -> None:
    """A footing holds a line that reaches it, unless a column or wall on it already does."""
    made: dict[tuple[int, ...], int] = {}
    for i, j in pieces.prisms.pairs(ground.footings, 0.0, TOUCH):
        number, piece = pieces.of_lines[i]
        line = lines[number]
        chord = line.axis.chord(
            tuple(ring_of(ground.footings.outlines[j])), piece.offset, piece.beam.b
        )
        if chord is None or any(
            s.holds and overlap((s.near, s.far), chord) > 0 for s in line.stations
        ):
            continue
        at = (chord[0] + chord[1]) / 2
        place = (*line.axis.point(at, piece.offset), piece.height_at(at)[1])
        key = tuple(round(value) for value in place)
        if key not in made:
            made[key] = hubs.add(place, fixed=True)
        line.stations.append(Station("footing", at, *chord, made[key], True))
