"""Keeps bars inside the concrete where a skew support ends at the edge of the floor."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from tulangan.detailing.model.geometry import turned
from tulangan.detailing.model.slab_plan import Bay, Deck
from tulangan.detailing.rebar.slab.ends import SPARE, End
from tulangan.detailing.rebar.slab.row import Piece

_SKEW = 0.05  # the slope from which an end counts as skew
_LOOK_BACK = 1500.0  # from a bar's end, the length that is tested for leaving the concrete
_LONGEST_MITRE = 3.0  # times the wider support


def concrete_of(deck: Deck) -> Polygon:
    """The bays with their supports, in plan."""
    parts = [part for bay in deck.bays for part in _bay_and_supports(deck, bay)]
    return shapely.union_all(shapely.buffer(parts, 1.0, join_style="mitre"))


def _bay_and_supports(deck: Deck, bay: Bay) -> Iterator[Polygon]:
    yield shapely.transform(bay.outline.polygon, lambda points: points + bay.at)
    widths = (0.0 if i is None else deck.bearings[i].width for i in bay.bearings)
    width = dict(zip(bay.outline.sides, widths, strict=True))
    for ring in bay.outline.rings:
        for before, side in zip(ring[-1:] + ring[:-1], ring, strict=True):
            if not side.held:
                continue
            start, end = np.add(side.start, bay.at), np.add(side.end, bay.at)
            normals = np.array([(s.direction[1], -s.direction[0]) for s in (before, side)])
            back, out = normals[0] * width[before], normals[1] * width[side]
            yield Polygon([start, end, end + out, start + out])
            if before.held and np.linalg.det(normals) > _SKEW:
                tip = np.linalg.solve(normals, [width[before], width[side]])
                tip *= min(_LONGEST_MITRE * max(width[before], width[side]) / np.hypot(*tip), 1.0)
                yield shapely.MultiPoint(
                    [start, start + back, start + tip, start + out]
                ).convex_hull


def is_skew(piece: Piece) -> bool:
    return max(abs(piece.start.slope), abs(piece.end.slope)) > _SKEW


def kept_inside(piece: Piece, concrete: Polygon, angle: float, cover: float) -> list[Piece]:
    """The lanes that would run out of the floor past a skew support end square, short of it."""
    firsts = _stopped(piece, -1, concrete, angle, cover)
    return [part for first in firsts for part in _stopped(first, 1, concrete, angle, cover)]


def _stopped(piece: Piece, way: int, concrete: Polygon, angle: float, cover: float) -> list[Piece]:
    end, other = (piece.end, piece.start) if way > 0 else (piece.start, piece.end)
    if abs(end.slope) <= _SKEW:
        return [piece]
    rises = way * end.slope > 0
    y = piece.high - 1.0 if rises else piece.low + 1.0
    tip = end.at(y) + way * (end.spare + cover)
    back = end.at(y) - way * min(_LOOK_BACK, abs(end.at(y) - other.at(y)) / 2)
    outside = shapely.LineString([turned((x, y), angle) for x in (back, tip)]).difference(concrete)
    if outside.is_empty:
        return [piece]
    xs = shapely.get_coordinates(outside) @ [math.cos(angle), math.sin(angle)]
    stop = way * (float((way * xs).min()) - cover)
    if way * (end.at(y) + way * end.spare - stop) < SPARE / 4:
        return [piece]
    split = min(max((stop - way * end.spare - end.x) / end.slope, piece.low), piece.high)
    below, above = replace(piece, high=split), replace(piece, low=split)
    kept, cut = (below, above) if rises else (above, below)
    square = End(stop, hook=end.hook)
    cut = replace(cut, end=square) if way > 0 else replace(cut, start=square)
    return sorted((p for p in (kept, cut) if p.high > p.low), key=lambda p: p.low)
