"""Where beams meet beams, and which of them carries the others.

The analysis joins them all rigidly. Who carries whom decides only where spans begin and end, and
goes by which would deflect least under a load at the junction.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from tulangan.detailing.framing.beams.lines import Line, Piece, Pieces, Station
from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.plan import overlap
from tulangan.detailing.framing.levels import floor_near
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.tolerances import LEAST_STRIP, PARALLEL, RISE, SNAP, TOUCH

# A beam up to this many times as flexible as the stiffest merely crosses it.
_COMPARABLE = 3.0
# Engineers read a beam between columns as the carrier, so the flexibility of others is multiplied:
# a cantilever, a beam between beams, and an overhang from a beam with a back span or with none.
_CANTILEVER = 4.0
_OFF_COLUMNS = 30.0
_BACK_SPAN = 1000.0
_BY_TORSION = 1e5
# Beams that meet end to end at less than this angle make a kink, not a corner.
_KINK = math.sin(math.radians(40))

Junction = list[tuple[int, Station]]


def find_junctions(
    lines: Sequence[Line],
    pieces: Pieces,
    elevations: Sequence[float],
    hubs: Hubs,
) -> list[Junction]:
    """Gives lines a station at each junction. Those at a column or wall are settled here."""
    ends: list[tuple[int, Station]] = []
    seen: set[tuple[int, int]] = set()
    held = [{hubs.find(s.hub) for s in line.stations if s.holds} for line in lines]
    for i, j in pieces.prisms.pairs(pieces.prisms, TOUCH, RISE / 2):
        (a, one), (b, other) = pieces.of_lines[i], pieces.of_lines[j]
        if a >= b or (a, b) in seen:
            continue
        pair = _meeting(lines[a], one, lines[b], other)
        if pair is None:
            continue
        seen.add((a, b))
        pair[0].index, pair[1].index = b, a
        holders = _holder(lines[a], pair[0]), _holder(lines[b], pair[1])
        if all(holders) or any(h and hubs.find(h.hub) in held[a] & held[b] for h in holders):
            continue
        for holder, line, station in ((holders[0], b, pair[1]), (holders[1], a, pair[0])):
            if holder:
                station.hub, station.holds = holder.hub, True
                lines[line].stations.append(station)
        if not any(holders):
            z = floor_near(elevations, one.height_at(pair[0].at)[1])
            hub = hubs.add((*lines[a].axis.point(pair[0].at, one.offset), z))
            pair[0].hub = pair[1].hub = hub
            ends += [(a, pair[0]), (b, pair[1])]
    return _gathered(lines, ends, hubs)


def _meeting(line: Line, one: Piece, cross: Line, other: Piece) -> tuple[Station, Station] | None:
    sine = abs(line.axis.sine_to(cross.axis))
    tips = [
        (math.dist(p, q), p, q)
        for p in (line.axis.point(s, line.piece_at(s).offset) for s in (line.start, line.end))
        for q in (cross.axis.point(s, cross.piece_at(s).offset) for s in (cross.start, cross.end))
    ]
    gap, p, q = min(tips)
    if sine < _KINK and gap <= SNAP + (one.beam.b + other.beam.b) / 2:
        point, sine = ((p[0] + q[0]) / 2, (p[1] + q[1]) / 2), 1.0
    elif sine > 10 * PARALLEL:
        point = line.axis.crossing(one.offset, cross.axis, other.offset)
    else:
        return None
    stations = []
    for own, piece, width in ((line, one, other.beam.b), (cross, other, one.beam.b)):
        at, half = own.axis.local(point)[0], width / 2 / max(sine, 0.25)
        if overlap((at - half, at + half), (piece.start, piece.end)) < -SNAP - piece.beam.b / 2:
            return None
        stations.append(Station("beam", at, at - half, at + half, -1, False))
    if overlap(one.height_at(stations[0].at), other.height_at(stations[1].at)) < -RISE / 2:
        return None
    return stations[0], stations[1]


def _holder(line: Line, station: Station) -> Station | None:
    """The column, wall or footing that holds the line right at a junction."""
    walled = any(a <= station.at <= b for a, b in line.walled)
    return min(
        (
            s
            for s in line.stations
            if s.kind != "beam"
            and (
                (s.holds and s.near - TOUCH <= station.at <= s.far + TOUCH)
                or (walled and s.kind == "wall")
            )
        ),
        key=lambda s: abs(s.at - station.at),
        default=None,
    )


def _gathered(lines: Sequence[Line], ends: Junction, hubs: Hubs) -> list[Junction]:
    """Junctions that all but coincide, with each other or with a column's foot, are one."""
    groups = Groups(len(ends))
    by_line: dict[int, list[int]] = {}
    for k, (number, _) in enumerate(ends):
        by_line.setdefault(number, []).append(k)
        groups.join(k, k ^ 1)  # the two ends of one meeting stand side by side
    for number, own in by_line.items():
        own.sort(key=lambda k: ends[k][1].at)
        for k, following in pairwise(own):
            if ends[following][1].at - ends[k][1].at <= LEAST_STRIP:
                groups.join(k, following)
        for foot in lines[number].stations:
            for k in own if not foot.holds else ():
                reach = LEAST_STRIP if foot.kind == "wall" else (foot.far - foot.near) / 2 + TOUCH
                if abs(ends[k][1].at - foot.at) <= reach:
                    hubs.attach(foot.hub, ends[k][1].hub)
    junctions = []
    for group in groups.sets():
        members: dict[int, Station] = {}
        for number, station in (ends[k] for k in group):
            hubs.join(station.hub, ends[group[0]][1].hub)
            kept = members.setdefault(number, station)
            kept.near, kept.far = min(kept.near, station.near), max(kept.far, station.far)
        for number, station in members.items():
            lines[number].stations.append(station)
        junctions.append(list(members.items()))
    return junctions


@dataclass(frozen=True, slots=True)
class _Flexibility:
    """Deflection under a unit load, times E: its `true` value, and its `rank` in the choice.

    A beam `spans` the place if it is held on both sides.
    """

    rank: float
    true: float
    spans: bool = False
    by_torsion: bool = False


def _flexibility(line: Line, at: float) -> _Flexibility:
    held = [s for s in line.stations if s.holds]
    before = max((s for s in held if s.at <= at), key=lambda s: s.at, default=None)
    after = min((s for s in held if s.at > at), key=lambda s: s.at, default=None)
    beam = line.piece_at(at).beam
    inertia = beam.b * beam.h**3 / 12
    if before and after:
        a, b = at - before.at, after.at - at
        true = (a * b) ** 2 / (3 * inertia * (a + b)) + (
            before.flexibility * b + after.flexibility * a
        ) / (a + b)
        direct = before.kind != "beam" or after.kind != "beam"
        return _Flexibility(true * (1 if direct else _OFF_COLUMNS), true, spans=True)
    root = before or after
    if root is None:
        return _Flexibility(math.inf, math.inf)
    true = abs(at - root.at) ** 3 / (3 * inertia) + root.flexibility
    if root.kind != "beam":
        return _Flexibility(true * _CANTILEVER, true)
    if len(held) > 1:
        return _Flexibility(true * _BACK_SPAN, true)
    return _Flexibility(true * _BY_TORSION, true, by_torsion=True)


def settle_junctions(lines: Sequence[Line], junctions: Sequence[Junction]) -> None:
    """Marks the stations at which a beam holds another, from the stiffest junction on."""
    on_line: dict[int, list[int]] = {}
    for k, junction in enumerate(junctions):
        for number, _ in junction:
            on_line.setdefault(number, []).append(k)
    queue = [
        (_rounded(min(_flexibility(lines[n], s.at).rank for n, s in junction)), k)
        for k, junction in enumerate(junctions)
    ]
    heapq.heapify(queue)
    settled: set[int] = set()
    while queue and queue[0][0] < math.inf:
        k = heapq.heappop(queue)[1]
        if k in settled:
            continue
        settled.add(k)
        for number in _settle(lines, junctions[k]):
            for other in (o for o in on_line[number] if o not in settled):
                at = next(s.at for n, s in junctions[other] if n == number)
                heapq.heappush(queue, (_rounded(_flexibility(lines[number], at).rank), other))


def _rounded(rank: float) -> float:
    """Equal junctions are taken in the order of their place, not of their round-off."""
    return float(f"{rank:.3g}")


def _settle(lines: Sequence[Line], junction: Junction) -> list[int]:
    """Returns the lines that gained a support."""
    flexibility = {n: _flexibility(lines[n], s.at) for n, s in junction}
    least = min(g.rank for g in flexibility.values())
    rivals = [(n, s) for n, s in junction if flexibility[n].rank <= _COMPARABLE * least]
    carrier, seat = min(
        rivals, key=lambda r: (not flexibility[r[0]].spans, _rounded(flexibility[r[0]].rank))
    )
    carrying, gained = flexibility[carrier], []
    for number, station in junction:
        if number == carrier:
            continue
        line = lines[number]
        corner = line.ends_at(station) and lines[carrier].ends_at(seat)
        kinked = abs(line.axis.sine_to(lines[carrier].axis)) < _KINK
        if corner and not carrying.spans and (kinked or carrying.by_torsion):
            seat.holds, seat.mutual, seat.flexibility, seat.index = (
                True,
                True,
                carrying.true,
                number,
            )
            station.mutual = True
            gained.append(carrier)
        elif any(n == number for n, _ in rivals) and (
            flexibility[number].spans or not carrying.spans
        ):
            continue
        station.holds, station.flexibility, station.index = True, carrying.true, carrier
        gained.append(number)
    return gained
