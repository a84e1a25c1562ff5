"""Extra bars along free edges and openings, and across their re-entrant corners (8.5.4)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.slab_plan import SMALL_OPENING, Side
from tulangan.detailing.rebar.slab import ends
from tulangan.detailing.rebar.slab.bands import Band, Crossing, bands, in_axes
from tulangan.detailing.rebar.slab.ends import End
from tulangan.detailing.rebar.slab.reinforced import ReinforcedDeck
from tulangan.detailing.rebar.slab.row import LaidRow, Limits, Piece, row_at

_SHORTEST_EDGE = 100.0
_FACET = 600.0  # sides shorter than this may be pieces of a curve
_FACETS_TURN = math.radians(40)
_CORNERS_BULGE = 10.0  # the cover round the corners of a curve reaches this far past its facets
_PITCH = 60.0  # of the trimming bars
_LEAST_BARS = 2
_ON_AXIS = 2e-3
_SHARP_CORNER = math.sin(math.radians(45))
_DIAGONAL_REACH = 1.5  # times ld, each way from the corner


def trimming_rows(reinforced: ReinforcedDeck, b: int, *, outer_edges: bool) -> Iterator[LaidRow]:
    """`outer_edges` is false for a cantilever, whose free edges carry nothing along them."""
    bay = reinforced.deck.bays[b]
    for number, ring in enumerate(bay.outline.rings):
        for side, beyond in _trimmed(ring) if number or outer_edges else ():
            yield from _along(reinforced, b, side, beyond, top=False)
            if not _shares_a_level(reinforced, b, side):
                yield from _along(reinforced, b, side, beyond, top=True)
        for before, side in zip(ring[-1:] + ring[:-1], ring, strict=True):
            (ux, uy), (vx, vy) = before.direction, side.direction
            crowded = any(_shares_a_level(reinforced, b, own) for own in (before, side))
            if not (side.held or before.held or crowded) and ux * vy - uy * vx < -_SHARP_CORNER:
                yield from _across(reinforced, b, side.start, math.atan2(uy + vy, ux + vx))


def _is_skew(side: Side) -> bool:
    return min(map(abs, side.direction)) > _ON_AXIS


def _shares_a_level(reinforced: ReinforcedDeck, b: int, side: Side) -> bool:
    """Skew bars lie between the mats. Where few levels fit there, those of a side take only one."""
    diameter = max(mat.diameter for mat in reinforced.steels[b].bottom)
    high, low = reinforced.core(b, diameter)
    return _is_skew(side) and low - high < 3 * diameter


def _trimmed(ring: Sequence[Side]) -> Iterator[tuple[Side, float]]:
    """The free sides that get bars, and how far these pass each end before they count as anchored.

    Round a curve, the bars along one facet serve its neighbours too.
    """
    curves: list[list[Side]] = []
    for i, side in enumerate(ring):
        if side.held:
            continue
        joins = i and not ring[i - 1].held and max(side.length, ring[i - 1].length) < _FACET
        if joins and math.dist(curves[-1][0].direction, side.direction) < _FACETS_TURN:
            curves[-1].append(side)
        else:
            curves.append([side])
    for curve in curves:
        middle, lengths = len(curve) // 2, [side.length for side in curve]
        if sum(lengths) >= _SHORTEST_EDGE:
            yield curve[middle], max(sum(lengths[:middle]), sum(lengths[middle + 1 :]))


def _along(
    reinforced: ReinforcedDeck, b: int, side: Side, beyond: float, *, top: bool
) -> Iterator[LaidRow]:
    """Each side takes half of the bars that a small opening cuts, and never fewer than two."""
    bay, steel, (cos, sin) = reinforced.deck.bays[b], reinforced.steels[b], side.direction
    mat = (steel.top if top else steel.bottom)[abs(sin) > abs(cos)]
    count = max(_LEAST_BARS, math.ceil(SMALL_OPENING / mat.spacing / 2))
    count *= 2 if _shares_a_level(reinforced, b, side) else 1
    if _is_skew(side):
        mat = replace(mat, depth=reinforced.core(b, mat.diameter)[not top])
    mat = replace(mat, spacing=_PITCH)
    angle = math.atan2(sin, cos)
    x, y = turned((bay.at[0] + side.start[0], bay.at[1] + side.start[1]), -angle)
    past = ends.development(mat, bay.fc, reinforced.materials, top=top) + count * _PITCH + beyond
    reach = x - past, x + side.length + past

    def closed(band: Band, crossing: Crossing) -> tuple[End, End]:
        if top:
            start = reinforced.top_end(b, crossing.start, -1, mat)
            end = reinforced.top_end(b, crossing.end, 1, mat)
        else:
            start = reinforced.bottom_end(b, crossing.start, -1)
            end = reinforced.bottom_end(b, crossing.end, 1)
        return _cut_to(reach, band, crossing, start, end)

    crossed = list(_beside(reinforced, b, angle, (x + side.length / 2, y), count))
    lap = reinforced.lap((b,), mat)
    parts: dict[int, list[Piece]] = {}
    for band, crossing in crossed:
        cut = ends.from_stock(*closed(band, crossing), band, mat.diameter, lap, reinforced.stock)
        for number, (start, end) in enumerate(cut):
            parts.setdefault(number, []).append(Piece(band.low, band.high, start, end))
    for pieces in parts.values():
        limits = Limits(sinks=reinforced.sinks((b,), mat, top=top))
        inside = reinforced.inside(pieces, mat, angle)
        row, origin = row_at(mat, inside, _lanes(pieces, count), limits, angle)
        yield LaidRow(row, origin, angle, "trimming", (b,))


def _across(reinforced: ReinforcedDeck, b: int, corner: Point2, angle: float) -> Iterator[LaidRow]:
    """Near mid-depth, and within the panel."""
    bay, mat = reinforced.deck.bays[b], reinforced.steels[b].bottom[reinforced.outer]
    high, low = reinforced.core(b, mat.diameter)
    if high > low:
        return
    # On the levels of the skew bars, or it would fill two of them.
    mat = Mat(mat.diameter, _PITCH, low - (low - high) // (2 * mat.diameter) * mat.diameter)
    x, y = turned((bay.at[0] + corner[0], bay.at[1] + corner[1]), -angle)
    half = _DIAGONAL_REACH * ends.development(mat, bay.fc, reinforced.materials, top=False)
    pieces = []
    for band, crossing in _beside(reinforced, b, angle, (x, y + _PITCH / 3), _LEAST_BARS):
        start, end = ends.free_end(crossing.start, -1), ends.free_end(crossing.end, 1)
        cut = _cut_to((x - half, x + half), band, crossing, start, end)
        pieces.append(Piece(band.low, band.high, *cut))
    if pieces:
        steps = (n * mat.diameter for n in (-1, 1, -2, 2))
        limits = Limits(sinks=tuple(s for s in steps if high <= mat.depth + s <= low))
        row, origin = row_at(mat, pieces, _lanes(pieces, _LEAST_BARS), limits, angle)
        yield LaidRow(row, origin, angle, "diagonal", (b,))


def _beside(
    reinforced: ReinforcedDeck, b: int, angle: float, point: Point2, count: int
) -> Iterator[tuple[Band, Crossing]]:
    """The slab that lies just to the left of a point, band by band, for as long as it lasts."""
    x, y = point
    low = y + reinforced.materials.slab_cover + max(reinforced.deck.bays[b].bars) / 2
    for band in bands(
        in_axes(reinforced.formwork.boundaries[b], angle), (low, low + (count + 1) * _PITCH)
    ):
        at = band.middle
        if band.high - low < _CORNERS_BULGE:
            continue
        found = [c for c in band.crossings if c.start.at(at) < x < c.end.at(at)]
        if not found:
            return
        yield band, found[0]


def _cut_to(
    reach: tuple[float, float], band: Band, crossing: Crossing, start: End, end: End
) -> tuple[End, End]:
    """A bar stops at `reach` if that lies well within the slab, and else has the given ends."""
    sides = band.low, band.high
    if reach[0] - ends.SPARE > max(map(crossing.start.at, sides)):
        start = End(reach[0], spare=ends.SPARE)
    if reach[1] + ends.SPARE < min(map(crossing.end.at, sides)):
        end = End(reach[1], spare=ends.SPARE)
    return start, end


def _lanes(pieces: list[Piece], count: int) -> list[float]:
    """As many as a narrow strip of slab has room for."""
    low, high = pieces[0].low, pieces[-1].high
    return [low + i * _PITCH for i in range(count) if low + i * _PITCH <= high]
