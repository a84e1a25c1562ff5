"""A leg's vertical bars.

A bar goes straight through the floor, among the beams' bars, and is then cranked to lie inside
the bar that it is lapped with.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tulangan.detailing.model.bars import BarRole
from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.geometry import Array, Point2
from tulangan.detailing.model.wall_design import BoundaryZone
from tulangan.detailing.rebar.dodge import crowding
from tulangan.detailing.rebar.hoops import bend_radius
from tulangan.detailing.rebar.wall.leg import Bar, LegCage, bent_bar
from tulangan.detailing.sni.sni2847 import walls

_CRANK_TO_LAP = 15.0  # from the top of a crank to the foot of the bar that it is lapped with
_SHORTEST = 300.0  # a shorter piece beside an opening is left out
INNER_SHIFT = 35.0  # the most that an inner bar adds to hx


def upright(
    cage: LegCage,
    pair: int,
    line: Sequence[Point2],
    role: BarRole,
    holes: Sequence[Opening],
    shift: float = 0.0,
) -> Iterator[Bar]:
    """`line` is (y, z). The bar stops short of each hole, and goes on beyond it."""
    x, bar, steel = cage.steel.places[pair] + shift, cage.diameters[pair], cage.steel
    gaps = [
        (hole.bottom - steel.seat, hole.top + steel.seat)
        for hole in holes
        if cage.stops_at(hole, x, bar)
    ]
    for part in _outside(line, sorted(gaps)) if gaps else [line]:
        yield bent_bar([(x, y, z) for y, z in part], bar, role, web_spacing(cage, pair))


def web_spacing(cage: LegCage, pair: int) -> float | None:
    steel = cage.steel
    in_web = cage.diameters[pair] == steel.vertical.diameter and len(steel.places) > 2
    return steel.vertical.spacing if in_web else None


def _both_faces(
    cage: LegCage, pair: int, line: Sequence[Point2], holes: Sequence[Opening]
) -> Iterator[Bar]:
    for side in (-1, 1):
        yield from upright(cage, pair, [(side * y, z) for y, z in line], "vertical", holes)


def _outside(line: Sequence[Point2], gaps: Sequence[Point2]) -> Iterator[list[Point2]]:
    ys, zs = zip(*line, strict=True)
    cuts = [zs[0], *(z for gap in gaps for z in gap), zs[-1]]
    for low, high in zip(cuts[::2], cuts[1::2], strict=True):
        low, high = max(low, zs[0]), min(high, zs[-1])
        if high - low >= _SHORTEST:
            heights = [low, *(z for z in zs if low + 20 < z < high - 20), high]
            yield [(float(np.interp(z, zs, ys)), z) for z in heights]


def _cranked(y: float, bottom: float, offset: float, lap: Point2) -> list[Point2]:
    level = lap[0] - _CRANK_TO_LAP
    inner = max(y - offset, 1.0)
    return [(y, bottom), (y, level - walls.CRANK * offset), (inner, level), (inner, lap[1])]


def verticals(cage: LegCage, above: LegCage | None) -> Iterator[Bar]:
    """Each goes up into its lap in the leg `above`. One too long for the stock is lapped again."""
    steel, height, holes = cage.steel, cage.height, list(cage.holes)
    for hole in above.holes if above else ():
        holes.append(Opening(hole.start, hole.end, hole.bottom + height, hole.top + height))
    for pair, bar in enumerate(cage.diameters):
        y, bottom, top = cage.lane(bar), min(steel.lap_start, height / 4), height - steel.seat
        if above:
            start = height + above.steel.lap_start
            top = min(start + above.lap(pair), height + above.height - steel.seat)
        while top - bottom > cage.context.stock - 50:
            end = bottom + min(cage.context.stock - 50, (top - bottom) * 2 / 3)
            line = _cranked(y, bottom, bar, (end - cage.lap(pair), end))
            yield from _both_faces(cage, pair, line, holes)
            bottom = end - cage.lap(pair)
        line = [(y, bottom), (y, top)]
        if above and top > start:
            line = _cranked(y, bottom, above.diameters[pair], (start, top))
        yield from _both_faces(cage, pair, line, holes)


def inner_lanes(cage: LegCage, zone: BoundaryZone, segments: Array) -> list[float]:
    """Where the bars stand that hold a zone's ties along the wall. They miss beams' bars."""
    bar, count = cage.steel.vertical.diameter, zone.legs[1]
    shifts = np.arange(-INNER_SHIFT, INNER_SHIFT + 1, 5.0) / (count - 2)
    uprights = np.array([(x, 0.0, x, cage.height, 0.0) for x in (zone.start, zone.end)])
    # With the bar on one side of the centre line and its tie on the other, both take least room.
    best = np.abs(shifts - bend_radius(zone.diameter) / 2)
    found = []
    for y in np.linspace(-cage.lane(bar), cage.lane(bar), count)[1:-1].tolist():
        cost = 100 * crowding(segments, uprights, bar, y + shifts) + best
        found.append(round(y + float(shifts[cost.argmin()]), 1))
    return found


def inner_bar(cage: LegCage, x: float, y: float) -> Bar:
    """It only holds a crosstie, so it is not lapped and no strength is counted on it."""
    ends = [(x, y, 5.0), (x, y, cage.height - (cage.steel.seat if cage.above is None else 5.0))]
    return bent_bar(ends, cage.steel.vertical.diameter, "vertical", None)
