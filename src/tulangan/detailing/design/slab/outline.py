"""A panel's boundary, made plain enough to analyse.

The notches of columns are filled in, so the slab spans between its beams and walls and draws no
support from a column. That is on the safe side, and it makes the panels of all storeys alike.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from shapely import LinearRing, Point, Polygon

from tulangan.detailing.model.frame import Edge
from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.model.slab_plan import Outline, Segment, Side

_SAME_POINT = 0.5
_SLIVER = 60.0
_PARALLEL = 0.02
_MOST_JOG = 300.0  # between the faces of two supports that go on past a column
_SQUARED_OPENING = 1000.0  # a round hole up to this size is trimmed as a square
_WRAP = 44.4  # degrees: just short of 45, so that a diagonal edge always rounds the same way
_MAIN_SHARE = 0.15  # of the perimeter: this much along X or Y keeps the bars along X and Y


@dataclass(frozen=True, slots=True)
class Traced:
    """`edges[i]` is the index of the panel's edge that holds `outline.sides[i]`."""

    outline: Outline
    at: Point2
    edges: tuple[int | None, ...]


@dataclass(frozen=True, slots=True)
class _Piece(Segment):
    """`edge` is the panel's edge that holds it. A `notch` is a column's face, or a sliver."""

    edge: int | None
    notch: bool = False


def is_held(edge: Edge) -> bool:
    return edge.support in ("beam", "wall") and edge.index is not None


def main_angle(edges: Sequence[Edge]) -> float:
    """The direction that most of the boundary follows, within 45° of X."""
    lengths: dict[int, float] = {}
    angles: dict[int, float] = {}
    for edge in edges:
        if edge.support != "column":
            dx, dy = edge.end[0] - edge.start[0], edge.end[1] - edge.start[1]
            angle = (math.degrees(math.atan2(dy, dx)) + _WRAP) % 90 - _WRAP
            lengths[round(angle)] = lengths.get(round(angle), 0.0) + math.hypot(dx, dy)
            angles.setdefault(round(angle), angle)
    if lengths.get(0, 0.0) >= _MAIN_SHARE * sum(lengths.values()):
        return 0.0
    return math.radians(round(angles[max(lengths, key=lengths.__getitem__)], 2))


def trace(edges: Sequence[Edge], holes: Sequence[LinearRing], angle: float) -> Traced | None:
    """The outline in axes turned by `angle`, or None if the edges enclose nothing."""
    rings = list(_edge_rings(edges))
    starts = [Point(ring[0].start) for ring in rings]
    rings += [_opening(h) for h in holes if all(h.distance(p) > _SAME_POINT for p in starts)]
    if not rings:
        return None
    for candidate in ([_filled(ring) for ring in rings], rings):
        traced = _in_axes([_joined(ring) for ring in candidate], angle)
        if traced is not None:
            return traced
    return None


def _edge_rings(edges: Sequence[Edge]) -> Iterator[list[_Piece]]:
    ring: list[_Piece] = []
    for i, edge in enumerate(edges):
        length = math.dist(edge.start, edge.end)
        if length > _SAME_POINT:
            notch = edge.support == "column" or length < _SLIVER
            ring.append(_Piece(edge.start, edge.end, i if is_held(edge) else None, notch))
        if len(ring) > 2 and math.dist(edge.end, ring[0].start) <= _SAME_POINT:
            yield ring
            ring = []
    if len(ring) > 2:
        yield ring


def _opening(hole: LinearRing) -> list[_Piece]:
    """Bars are trimmed square round a small round hole, as they are on site."""
    shape = Polygon(hole).simplify(5.0)
    x0, y0, x1, y1 = shape.bounds
    if len(shape.exterior.coords) > 7 and max(x1 - x0, y1 - y0) <= _SQUARED_OPENING:
        shape = shape.envelope
    points = list(shape.exterior.coords)[:: -1 if shape.exterior.is_ccw else 1]
    return [_Piece(a, b, None) for a, b in pairwise(points)]


def _filled(ring: list[_Piece]) -> list[_Piece]:
    """Each run of notch pieces gives way to its two neighbours, drawn on until they meet."""
    kept = [i for i, piece in enumerate(ring) if not piece.notch]
    if len(kept) < 3:
        return ring
    pieces = {i: ring[i] for i in kept}
    links: dict[int, list[_Piece]] = {}
    for i, j in zip(kept, kept[1:] + kept[:1], strict=True):
        run = ring[i + 1 : j] if i < j else ring[i + 1 :] + ring[:j]
        if not run:
            continue
        corner = _meeting(ring[i], ring[j], sum(piece.length for piece in run))
        if corner is not None:
            pieces[i], pieces[j] = replace(pieces[i], end=corner), replace(pieces[j], start=corner)
        elif _is_jog(ring[i], ring[j]):
            links[i] = [_Piece(ring[i].end, ring[j].start, ring[i].edge)]
        else:
            links[i] = run
    return [piece for i in kept for piece in (pieces[i], *links.get(i, ()))]


def _cross(a: Point2, b: Point2) -> float:
    return a[0] * b[1] - a[1] * b[0]


def _meeting(before: _Piece, after: _Piece, within: float) -> Point2 | None:
    u, v = before.direction, after.direction
    if abs(_cross(u, v)) < _PARALLEL:
        return None
    gap = after.start[0] - before.end[0], after.start[1] - before.end[1]
    ahead, behind = _cross(gap, v) / _cross(u, v), _cross(u, gap) / _cross(u, v)
    if min(ahead, behind) < -_SAME_POINT or max(ahead, behind) > 2 * within:
        return None
    return before.end[0] + ahead * u[0], before.end[1] + ahead * u[1]


def _is_jog(before: _Piece, after: _Piece) -> bool:
    """Two supports that go on in nearly one line past a column."""
    u, v = before.direction, after.direction
    gap = after.start[0] - before.end[0], after.start[1] - before.end[1]
    onward = u[0] * v[0] + u[1] * v[1] > 0.9 and abs(_cross(u, gap)) <= _MOST_JOG
    return onward and before.edge is not None and after.edge is not None


def _joined(ring: list[_Piece]) -> list[_Piece]:
    joined: list[_Piece] = []
    for piece in ring:
        if piece.length <= _SAME_POINT:
            continue
        last = joined[-1] if joined else None
        if last and last.edge == piece.edge and math.dist(last.direction, piece.direction) < 1e-3:
            joined[-1] = replace(last, end=piece.end)
        else:
            joined.append(piece)
    return joined


def _in_axes(rings: list[list[_Piece]], angle: float) -> Traced | None:
    if any(len(ring) < 3 for ring in rings):
        return None
    corners = [[turned(piece.start, -angle) for piece in ring] for ring in rings]
    x0, y0 = min(p[0] for p in corners[0]), min(p[1] for p in corners[0])
    sides = []
    for ring, points in zip(rings, corners, strict=True):
        local = [(float(round(x - x0)), float(round(y - y0))) for x, y in points]
        ends = zip(ring, local, local[1:] + local[:1], strict=True)
        sides.append([(Side(a, b, p.edge is not None), p.edge) for p, a, b in ends if a != b])
    if any(len(ring) < 3 for ring in sides):
        return None
    outline = Outline(tuple(tuple(side for side, _ in ring) for ring in sides))
    if not outline.polygon.is_valid:
        return None
    at = round(x0, 1) + 0.0, round(y0, 1) + 0.0
    return Traced(outline, at, tuple(edge for ring in sides for _, edge in ring))
