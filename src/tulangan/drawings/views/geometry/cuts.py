"""Where to cut a member, and which hoops lie there."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tulangan.drawings.views.geometry.axes import PLAN
from tulangan.drawings.views.geometry.bar_index import OFF_HALF
from tulangan.drawings.views.geometry.pieces import Piece, Pose


def nearest_ring(pieces: Sequence[Piece], axis: int, at: float) -> list[Piece]:
    """The hoop nearest to `at`, with the crossties tied to it."""
    return _nearest_ring(tuple([piece for piece in pieces if piece.transverse]), axis, at)


@lru_cache(maxsize=4096)
def _nearest_ring(pieces: tuple[Piece, ...], axis: int, at: float) -> list[Piece]:
    hoops = [piece for piece in pieces if piece.role == "hoop"]
    if hoops := [piece for piece in hoops if piece.overlaps(axis, at - 5, at + 5)] or hoops:
        stations = np.concatenate([piece.stations(axis) for piece in hoops])
        at = float(stations[np.abs(stations - at).argmin()])
    ring = []
    for piece in pieces:
        if piece.role == "spiral":
            ring += _one_turn(piece, axis, at)
        elif piece.overlaps(axis, at - 100, at + 100):
            reach = min(4 * piece.diameter, 0.49 * (piece.spacing or math.inf))
            places = enumerate(piece.stations(axis).tolist())
            if chosen := [i for i, station in places if abs(station - at) <= reach]:
                ring.append(piece.only(chosen))
    return ring


def _one_turn(piece: Piece, axis: int, at: float) -> list[Piece]:
    line, pitch = piece.pose.line, piece.spacing or 100.0
    turn = line[np.abs(line[:, axis] + piece.shifts[0, axis] - at) <= 0.6 * pitch]
    return [Piece(piece.kind, piece.owner, Pose(turn, turn), piece.shifts)] if len(turn) > 1 else []


def hoop_stations(pieces: Sequence[Piece], axis: int) -> list[float]:
    """One station for each set of hoops. Overlapping hoops that lie side by side are one set."""
    return _hoop_stations(tuple([piece for piece in pieces if piece.role == "hoop"]), axis)


@lru_cache(maxsize=4096)
def _hoop_stations(pieces: tuple[Piece, ...], axis: int) -> list[float]:
    hoops, flat = [], [other for other in PLAN if other != axis]
    for piece in pieces:
        part = tuple(math.floor(end + OFF_HALF) for other in flat for end in piece.reach(other))
        own = part, piece.owner, piece.diameter
        hoops += [(at, *own) for at in piece.stations(axis).tolist()]
    stations, parts, owner = [-math.inf], set[tuple[int, ...]](), None
    for at, part, member, diameter in sorted(hoops):
        if part in parts or member != owner or at - stations[-1] > 3.5 * diameter:
            stations.append(at)
            parts, owner = set(), member
        parts.add(part)
    return stations[1:]


def clearest(pieces: Sequence[Piece], axis: int, stations: Sequence[float], bars: int) -> float:
    """The first station that cuts exactly that number of bars, or else the closest number."""
    misses: list[int] = []
    for at in stations:
        misses.append(abs(sum([piece.passing(axis, at) for piece in pieces]) - bars))
        if not misses[-1]:
            break
    return stations[misses.index(min(misses))]
