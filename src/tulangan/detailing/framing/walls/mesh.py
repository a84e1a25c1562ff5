"""The nodes of the walls, and the stations at which beams meet them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from tulangan.detailing.framing.beams.lines import Line, Pieces, Station
from tulangan.detailing.framing.geometry.plan import Interval, clamp, merged, overlap
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import (
    EXACT,
    LEAST_STRIP,
    PARALLEL,
    RISE,
    SAME_FLOOR,
    SAME_LEVEL,
    SNAP,
    TOUCH,
    WIDEST_STRIP,
)
from tulangan.detailing.framing.walls.cutting import DraftPier, pier_prisms
from tulangan.detailing.framing.walls.junctions import Bonds, Spot

# A beam gets a node of its own on a wall unless there is one this near.
_BEAM_LINK = 400.0


@dataclass(frozen=True, slots=True)
class Contact:
    """A line meets a pier over `chord`; if it crosses it, `along` is the place on the wall."""

    line: int
    pier: int
    chord: Interval
    along: float | None
    height: Interval


@dataclass(frozen=True, slots=True)
class Rows:
    """A pier's hubs at its bottom and top; `cuts` are their distances along its plane."""

    cuts: list[float]
    bottom: list[int]
    top: list[int]


def meet_piers(lines: Sequence[Line], pieces: Pieces, piers: Sequence[DraftPier]) -> list[Contact]:
    found: dict[tuple[int, int], Contact] = {}
    for i, j in pieces.prisms.pairs(pier_prisms(piers), TOUCH, RISE):
        number, piece = pieces.of_lines[i]
        axis, pier = lines[number].axis, piers[j]
        if abs(axis.sine_to(pier.axis)) <= 5 * PARALLEL:
            ends = [axis.local(pier.axis.point(s, pier.offset)) for s in (pier.start, pier.end)]
            aside = min(abs(left - piece.offset) for _, left in ends)
            if aside > (piece.beam.b + pier.thickness) / 2 + TOUCH:
                continue
            chord: Interval | None = min(ends)[0], max(ends)[0]
            along = None
        else:
            chord = axis.chord(pier.corners, piece.offset, piece.beam.b + 2 * TOUCH)
            middle = axis.point(sum(chord) / 2, piece.offset) if chord else axis.origin
            along = clamp(pier.axis.local(middle)[0], pier.start, pier.end)
        if chord and overlap(chord, (piece.start, piece.end)) >= -SNAP:
            height = piece.height_at(sum(chord) / 2)
            if overlap(height, (pier.bottom, pier.top)) >= -RISE:
                found.setdefault((number, j), Contact(number, j, chord, along, height))
    return list(found.values())


def mesh_piers(
    piers: Sequence[DraftPier], bonds: Bonds, contacts: Sequence[Contact], hubs: Hubs
) -> list[Rows]:
    """Every storey of a plane is cut at the same places, so that the storeys conform."""
    cuts = _cuts(piers, bonds, contacts)
    made: dict[tuple[int, int], dict[float, int]] = defaultdict(dict)
    rows = []
    for pier in piers:
        first, last = (min(cuts[pier.plane], key=lambda c: abs(c - s)) for s in pier.reach)
        own = [c for c in cuts[pier.plane] if first <= c <= last]
        both = []
        for z in (pier.bottom, pier.top):
            row = made[pier.plane, round(z)]
            for cut in own:
                if cut not in row:
                    row[cut] = hubs.add((*pier.axis.point(cut, pier.offset), z))
            both.append([row[cut] for cut in own])
        hubs.held += both[0] if pier.grounded else []
        rows.append(Rows(own, *both))

    def hub_at(spot: Spot) -> int | None:
        row = made[spot.plane, round(spot.z)]
        cut = min(row, key=lambda c: abs(c - spot.along), default=math.inf)
        return row[cut] if abs(cut - spot.along) <= 2 * _BEAM_LINK else None

    for spot, stack in bonds.stacks:
        if stack.seats and (hub := hub_at(spot)) is not None:
            hubs.attach(hub, stack.seat_at(spot.z).hub)
    for one, other in bonds.walls:
        if (hub := hub_at(one)) is not None and (second := hub_at(other)) is not None:
            hubs.attach(hub, second)
    _close_triangles(rows, hubs)
    return rows


def _close_triangles(rows: Sequence[Rows], hubs: Hubs) -> None:
    """A narrow strip whose two nodes became one at a junction is closed at its other end too."""
    joins = -1
    while joins != hubs.joins:
        joins = hubs.joins
        for row in rows:
            for strip in zip(pairwise(row.bottom), pairwise(row.top), strict=True):
                if any(hubs.find(one) == hubs.find(other) for one, other in strip):
                    for pair in strip:
                        hubs.attach(*pair)


def _cuts(
    piers: Sequence[DraftPier], bonds: Bonds, contacts: Sequence[Contact]
) -> dict[int, list[float]]:
    """Junctions come first, then ends, then beams; a place too near an earlier one shares it."""
    wanted = [(s.plane, pin, LEAST_STRIP) for s in piers for pin in s.pins if pin is not None]
    by_length = sorted(piers, key=lambda s: round(s.end - s.start))
    wanted += [(s.plane, end, LEAST_STRIP * 2 / 3) for s in by_length for end in s.reach]
    spots = [spot for spot, _ in bonds.stacks] + [spot for pair in bonds.walls for spot in pair]
    wanted += [(spot.plane, spot.along, LEAST_STRIP) for spot in spots]
    wanted += [(piers[c.pier].plane, c.along, _BEAM_LINK) for c in contacts if c.along is not None]
    cuts: dict[int, list[float]] = defaultdict(list)
    for plane, along, apart in wanted:
        if all(abs(along - cut) >= apart - EXACT for cut in cuts[plane]):
            cuts[plane].append(along)
    for pier in by_length:
        low, high = pier.reach
        inner = any(low + LEAST_STRIP <= c <= high - LEAST_STRIP for c in cuts[pier.plane])
        if not inner and 4 * LEAST_STRIP <= high - low <= WIDEST_STRIP + EXACT:
            cuts[pier.plane].append((low + high) / 2)
    for own in cuts.values():
        for low, high in pairwise(sorted(own)):
            count = math.ceil((high - low - EXACT) / WIDEST_STRIP)
            own += [low + (high - low) * k / count for k in range(1, count)]
        own.sort()
    return cuts


def station_piers(
    lines: Sequence[Line],
    piers: Sequence[DraftPier],
    rows: Sequence[Rows],
    contacts: Sequence[Contact],
    hubs: Hubs,
    notices: Notices,
) -> None:
    """A wall holds the beams that reach it, but rests on those at its bottom."""
    lengthwise: dict[int, list[tuple[Interval, list[Station]]]] = defaultdict(list)
    for contact in contacts:
        line, index, (soffit, top) = lines[contact.line], contact.pier, contact.height
        pier, chord = piers[index], contact.chord
        at_bottom = soffit <= pier.bottom + RISE
        holds = pier.grounded or not at_bottom
        upper = not at_bottom and pier.top - top <= top - pier.bottom
        row = rows[index].top if upper else rows[index].bottom
        if holds and min(pier.top - top, soffit - pier.bottom) > SAME_LEVEL:
            notices.add("beam-between-floors", [line.piece_at(chord[0]).beam.element])
        if contact.along is not None:
            away = [abs(cut - contact.along) for cut in rows[index].cuts]
            hub = row[away.index(min(away))]
            line.stations.append(Station("wall", sum(chord) / 2, *chord, hub, holds, index))
            continue
        places = [line.axis.local(hubs.at(hub))[0] for hub in row]
        nodes = [
            Station("wall", s, s, s, hub, False, index) for s, hub in zip(places, row, strict=True)
        ]
        line.stations += [n for n in nodes if line.start - SNAP <= n.at <= line.end + SNAP]
        if holds:
            lengthwise[contact.line].append((chord, nodes))
    for number, own in lengthwise.items():
        for extent in merged((chord for chord, _ in own), SAME_FLOOR):
            nodes = [n for chord, row in own if overlap(chord, extent) > 0 for n in row]
            _station_wall(lines[number], extent, nodes, piers)


def _station_wall(
    line: Line, extent: Interval, nodes: Sequence[Station], piers: Sequence[DraftPier]
) -> None:
    """A wall in the line's plane holds it at both ends of the stretch that they share."""
    line.walled.append(extent)
    low, high = (clamp(s, *extent) for s in (line.start, line.end))
    for end, inwards in ((low, 1), (high, -1)):
        node = min(nodes, key=lambda node: abs(node.at - end))
        hub, index = node.hub, node.index
        if high - low < piers[index].thickness:
            inwards = 1 if end - extent[0] < extent[1] - end else -1
            end = extent[0] if inwards > 0 else extent[1]
        near, far = sorted((end, clamp(end + inwards * piers[index].thickness, *extent)))
        line.stations.append(Station("wall", (near + far) / 2, near, far, hub, True, index, extent))
