"""Draft piers trimmed and split at the columns and the other walls that they meet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tulangan.detailing.framing.columns.stacks import DraftStack
from tulangan.detailing.framing.geometry.plan import Interval, overlap
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import column_corners
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import LEAST_PANEL, SAME_FLOOR, SNAP, TOUCH
from tulangan.detailing.framing.walls.cutting import DraftPier, pier_prisms

# A wall that keeps its concrete at a junction is not split into a pier shorter than this.
_LEAST_PIER = 600.0
_IN_LINE = math.sin(math.radians(20))  # walls at less than this angle meet only end to end


@dataclass(frozen=True, slots=True)
class Spot:
    """A place on a plane of walls."""

    plane: int
    along: float
    z: float


@dataclass
class Bonds:
    """Spots that are one node with each other, or with a stack."""

    walls: list[tuple[Spot, Spot]] = field(default_factory=list)
    stacks: list[tuple[Spot, DraftStack]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Crossing:
    """Another member fills `stretch` of a pier, with its centre `at` a distance along it.

    A pier that `yields` leaves that concrete to the other, and one that `takes` grows to fill it.
    """

    at: float
    stretch: Interval
    yields: bool
    takes: bool = False


def fit_piers(
    piers: Sequence[DraftPier], stacks: Sequence[DraftStack], hulls: Prisms, notices: Notices
) -> tuple[list[DraftPier], Bonds]:
    prisms, bonds = pier_prisms(piers), Bonds()
    crossings: list[list[_Crossing]] = [[] for _ in piers]
    for i, j in prisms.pairs(hulls, SNAP, SAME_FLOOR):
        crossings[i] += _meet_stack(piers[i], stacks[j], bonds)
    at_stacks = [[c.stretch for c in own] for own in crossings]
    pairs = prisms.pairs(prisms, SNAP, TOUCH)
    beside: dict[int, list[Interval]] = {i: [] for i in range(len(piers))}
    for i, j in pairs:
        if piers[i].plane == piers[j].plane and _side_by_side(piers[i], piers[j]):
            beside[i].append((piers[j].start, piers[j].end))
    for i, j in pairs:
        if i < j and piers[i].plane != piers[j].plane:
            found = _meet_pier(piers[i], piers[j], beside[i], beside[j], bonds)
            for k, crossing in zip((i, j), found, strict=False):
                if not any(overlap(crossing.stretch, taken) > 0 for taken in at_stacks[k]):
                    crossings[k].append(crossing)
    fitted = [
        part for s, own in zip(piers, crossings, strict=True) for part in _fit(s, own, notices)
    ]
    return fitted, bonds


def _side_by_side(one: DraftPier, other: DraftPier) -> bool:
    return overlap((one.bottom, one.top), (other.bottom, other.top)) > SAME_FLOOR


def _meet_stack(pier: DraftPier, stack: DraftStack, bonds: Bonds) -> list[_Crossing]:
    column = stack.columns[stack.piece_under((pier.bottom + pier.top) / 2)]
    corners = column_corners(column)
    chord = pier.axis.chord(corners, pier.offset, pier.thickness + 2 * TOUCH)
    if chord is None or overlap(chord, (pier.start, pier.end)) < -SNAP:
        return []
    at = pier.axis.local(column.centre)[0]
    foot, head = stack.height
    beside = overlap((pier.bottom, pier.top), stack.height) > SAME_FLOOR
    if not beside and overlap(chord, (pier.start, pier.end)) < TOUCH:
        return []
    for z in (pier.bottom, pier.top):
        if foot - SAME_FLOOR <= z <= head + SAME_FLOOR:
            bonds.stacks.append((Spot(pier.plane, at, z), stack))
    fills = pier.axis.chord(corners, pier.offset, 0.0) is not None
    whole = foot - SAME_FLOOR <= pier.bottom and pier.top <= head + 2 * SAME_FLOOR
    return [_Crossing(at, chord, fills)] if whole else []


def _meet_pier(
    one: DraftPier,
    other: DraftPier,
    own: Sequence[Interval],
    others: Sequence[Interval],
    bonds: Bonds,
) -> list[_Crossing]:
    """`own` and `others` are the stretches of each pier and its neighbours in its plane."""
    sine, pair = abs(one.axis.sine_to(other.axis)), (one, other)
    if sine < _IN_LINE:
        gap, a, b = min(
            (math.dist(one.axis.point(a, one.offset), other.axis.point(b, other.offset)), a, b)
            for a in (one.start, one.end)
            for b in (other.start, other.end)
        )
        if gap <= SNAP + (one.thickness + other.thickness) / 2:
            _bond(one, a, other, b, bonds)
        return []
    point = one.axis.crossing(one.offset, other.axis, other.offset)
    ats = [pier.axis.local(point)[0] for pier in pair]
    halves = other.thickness / 2 / sine, one.thickness / 2 / sine
    stretches = [(at - half, at + half) for at, half in zip(ats, halves, strict=True)]
    if any(overlap(s, (w.start, w.end)) < -SNAP for s, w in zip(stretches, pair, strict=True)):
        return []
    _bond(one, ats[0], other, ats[1], bonds)
    if abs(one.bottom - other.bottom) + abs(one.top - other.top) > 2 * SAME_FLOOR:
        return []
    through = [
        min(p[0] for p in parts) < s[0] - SNAP and max(p[1] for p in parts) > s[1] + SNAP
        for s, parts in zip(stretches, (own, others), strict=True)
    ]
    ranks = [(through[k], round(w.thickness), round(w.end - w.start)) for k, w in enumerate(pair)]
    owner = 0 if ranks[0] >= ranks[1] else 1
    return [
        _Crossing(ats[k], stretches[k], k != owner, k == owner and not through[k]) for k in (0, 1)
    ]


def _bond(one: DraftPier, at: float, other: DraftPier, other_at: float, bonds: Bonds) -> None:
    for z in (one.bottom, one.top):
        for other_z in (other.bottom, other.top):
            if abs(z - other_z) <= SAME_FLOOR:
                bonds.walls.append((Spot(one.plane, at, z), Spot(other.plane, other_at, other_z)))


def _fit(pier: DraftPier, crossings: Sequence[_Crossing], notices: Notices) -> list[DraftPier]:
    """Trims the ends and splits the pier at what crosses it."""
    parts = [replace(pier, pins=[None, None])]
    for c in sorted(crossings, key=lambda c: c.at):
        part, (low, high) = parts[-1], c.stretch
        if low > pier.end + TOUCH or high < pier.start - TOUCH:
            notices.add("wall-snapped", [w.element for w in pier.walls])
        before, after = low - part.start, part.end - high
        if min(before, after) <= LEAST_PANEL:
            if before <= after:
                part.pins[0] = c.at if part.pins[0] is None else part.pins[0]
                part.start = high if c.yields else low if c.takes else part.start
            else:
                part.pins[1] = c.at
                part.end = low if c.yields else high if c.takes else part.end
        elif c.yields or min(before, after) >= _LEAST_PIER:
            rest = replace(part, start=high if c.yields else c.at, pins=[c.at, part.pins[1]])
            part.end, part.pins[1] = (low if c.yields else c.at), c.at
            parts.append(rest)
    return [part for part in parts if part.end - part.start >= LEAST_PANEL]
