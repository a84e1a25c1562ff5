"""Plans the mats of a deck as rows of bars."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from shapely import LineString

from tulangan.detailing.model.geometry import Array, turned
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.slab_plan import MatName
from tulangan.detailing.rebar.slab import ends
from tulangan.detailing.rebar.slab.bands import Band, Crossing, Face
from tulangan.detailing.rebar.slab.ends import End
from tulangan.detailing.rebar.slab.reinforced import AXES, ReinforcedDeck
from tulangan.detailing.rebar.slab.row import LaidRow, Limits, Piece, even_lanes, row_at

_NARROWEST_ROW = 40.0
_MOST_JUMP = 450.0  # of the bars' ends from one band to the next, within one row
_FACE_SLACK = 60.0  # two faces this much farther apart than a support is wide still meet over it
_TIP_INSET = 50.0  # from the tips of the top bars to the first distribution bar
_SPACING_STEP = 25.0
_THICKER_BAR_WORTH = 0.9  # of its area, for the depth that it loses


@dataclass(frozen=True, slots=True)
class _Run:
    """The bar that every lane of a band holds. Runs of equal `kind` in touching bands are a row."""

    mat: Mat
    bays: tuple[int, ...]
    piece: Piece
    kind: tuple[object, ...]


def mat_rows(reinforced: ReinforcedDeck) -> Iterator[LaidRow]:
    """In the order in which they are placed."""
    along, axes = reinforced.formwork.bands, (reinforced.outer, 1 - reinforced.outer)
    for axis in axes:
        for bands in along[axis].by_bay:
            runs = (_bottom_runs(reinforced, band, axis) for band in bands)
            yield from _rows(reinforced, runs, ("bottom", axis))
    for axis in axes:
        runs = (_top_runs(reinforced, band, axis) for band in along[axis].across_bays)
        yield from _rows(reinforced, runs, ("top", axis))
    for axis in axes:
        for b, pieces in enumerate(along[axis].boundaries):
            yield from _distribution(reinforced, b, pieces, axis)


def _bottom_runs(reinforced: ReinforcedDeck, band: Band, axis: int) -> Iterator[_Run]:
    for crossing in band.crossings:
        b = crossing.bay
        start, end = (
            reinforced.bottom_end(b, crossing.start, -1),
            reinforced.bottom_end(b, crossing.end, 1),
        )
        yield from _lapped(reinforced, band, reinforced.steels[b].bottom[axis], (b,), start, end)


def _lapped(
    reinforced: ReinforcedDeck,
    band: Band,
    mat: Mat,
    bays: tuple[int, ...],
    start: End,
    end: End,
    lap_at: Sequence[float] = (),
    kind: object = None,
) -> Iterator[_Run]:
    lap = reinforced.lap(bays, mat)
    parts = ends.from_stock(start, end, band, mat.diameter, lap, reinforced.stock, lap_at)
    for number, (first, last) in enumerate(parts):
        yield _Run(mat, bays, Piece(band.low, band.high, first, last), (bays, kind, number))


def _top_runs(reinforced: ReinforcedDeck, band: Band, axis: int) -> Iterator[_Run]:
    """A top bar goes on over each support that has slab beyond, until a bay lets it stop."""
    chain: list[Crossing] = []
    tip: End | None = None
    for crossing in band.crossings:
        if chain and not _meet(reinforced, chain[-1].end, crossing.start, band, axis):
            yield from _top_bar(reinforced, band, axis, chain, tip, None)
            chain, tip = [], None
        chain.append(crossing)
        reach = reinforced.steels[crossing.bay].reach[axis]
        if reach is not None:
            stop = End(crossing.start.at(band.middle) + reach, spare=ends.SPARE)
            yield from _top_bar(reinforced, band, axis, chain, tip, stop)
            chain, tip = [crossing], End(crossing.end.at(band.middle) - reach, spare=ends.SPARE)
    if chain:
        yield from _top_bar(reinforced, band, axis, chain, tip, None)


def _meet(reinforced: ReinforcedDeck, one: Face, other: Face, band: Band, axis: int) -> bool:
    if one.bearing is None or other.bearing is None:
        return False
    width = max(reinforced.deck.bearings[face].width for face in (one.bearing, other.bearing))
    gap = (other.at(band.middle) - one.at(band.middle)) / (width + _FACE_SLACK)
    least, most = sorted((one.stretch, other.stretch))
    if not least < gap <= most:
        return gap <= least
    # Between the faces of two supports that meet at an angle there may be a hole.
    ends = [turned((face.at(band.middle), band.middle), AXES[axis]) for face in (one, other)]
    return bool(reinforced.formwork.concrete.contains(LineString(ends)))


def _serving(mats: Sequence[Mat], widest: float) -> Mat:
    """The thickest bar, close enough to stand for each mat though it lies a little deeper."""
    thickest = max(mats, key=lambda mat: mat.diameter)
    stand_ins = (
        mat.spacing * max((thickest.diameter / mat.diameter) ** 2 * _THICKER_BAR_WORTH, 1.0)
        for mat in mats
    )
    spacing = min(*stand_ins, widest - _SPACING_STEP) // _SPACING_STEP * _SPACING_STEP
    return Mat(thickest.diameter, max(spacing, min(mat.spacing for mat in mats)), thickest.depth)


def _top_bar(
    reinforced: ReinforcedDeck,
    band: Band,
    axis: int,
    chain: Sequence[Crossing],
    first_tip: End | None,
    last_tip: End | None,
) -> Iterator[_Run]:
    bays = tuple(crossing.bay for crossing in chain)
    widest = min(reinforced.widest[b] for b in bays)
    mat = _serving([reinforced.steels[b].top[axis] for b in bays], widest)
    start = first_tip or reinforced.top_end(bays[0], chain[0].start, -1, mat)
    end = last_tip or reinforced.top_end(bays[-1], chain[-1].end, 1, mat)
    middles = [(c.start.at(band.middle) + c.end.at(band.middle)) / 2 for c in chain]
    kind = first_tip is None, last_tip is None
    for run in _lapped(reinforced, band, mat, bays, start, end, middles, kind):
        # A lapped piece answers only to the bays that it lies in, and belongs to its middle one.
        low, high = run.piece.start.at(band.middle), run.piece.end.at(band.middle)
        inside = [
            (abs(middle - (low + high) / 2), c.bay)
            for c, middle in zip(chain, middles, strict=True)
            if c.start.at(band.middle) < high and c.end.at(band.middle) > low
        ]
        yield _Run(mat, tuple(b for _, b in sorted(inside)) or bays, run.piece, run.kind)


def _rows(
    reinforced: ReinforcedDeck, by_band: Iterable[Iterable[_Run]], name: MatName
) -> Iterator[LaidRow]:
    face, axis = name
    bands = reinforced.formwork.bands[axis]
    for run, pieces in _stacked(by_band):
        low, high = pieces[0].low, pieces[-1].high
        beside = [all(bands.has_support_along(b, y) for b in run.bays) for y in (low, high)]
        if high - low < (run.mat.spacing / 2 if any(beside) else _NARROWEST_ROW):
            continue
        widest = min(reinforced.widest[b] for b in run.bays)
        margins = widest / (1 if beside[0] else 2), widest / (1 if beside[1] else 2)
        limits = Limits(widest, margins, reinforced.sinks(run.bays, run.mat, top=face == "top"))
        lanes = even_lanes(low, high, run.mat.spacing)
        pieces = reinforced.inside(pieces, run.mat, AXES[axis])
        row, origin = row_at(run.mat, pieces, lanes, limits, AXES[axis])
        yield LaidRow(row, origin, AXES[axis], face, run.bays, name)


def _stacked(by_band: Iterable[Iterable[_Run]]) -> list[tuple[_Run, list[Piece]]]:
    rows: list[tuple[_Run, list[Piece]]] = []
    by_kind: dict[object, list[list[Piece]]] = {}
    for runs in by_band:
        for run in runs:
            piece, like = run.piece, by_kind.setdefault(run.kind, [])
            pieces = next((p for p in like if _touch(p[-1], piece)), None)
            if pieces is None:
                like.append([piece])
                rows.append((run, like[-1]))
            elif _alike(pieces[-1].start, piece.start) and _alike(pieces[-1].end, piece.end):
                pieces[-1] = replace(pieces[-1], high=piece.high)
            else:
                pieces.append(piece)
    return rows


def _touch(below: Piece, above: Piece) -> bool:
    """Where the ends jump, as at an opening, a new row starts: each part needs its own spacing."""
    y = above.low
    jumps = abs(below.start.at(y) - above.start.at(y)), abs(below.end.at(y) - above.end.at(y))
    return below.high == y and max(jumps) <= _MOST_JUMP


def _alike(one: End, other: End) -> bool:
    same_line = abs(one.x - other.x) < 1.0 and abs(one.slope - other.slope) < 1e-9
    return same_line and (one.hook, one.spare) == (other.hook, other.spare)


def _distribution(
    reinforced: ReinforcedDeck, b: int, pieces: Array, axis: int
) -> Iterator[LaidRow]:
    steel = reinforced.steels[b]
    mat, reach, across = steel.distribution[axis], steel.reach[axis], steel.reach[1 - axis]
    if mat is None or reach is None:
        return
    (x0, y0), (x1, y1) = pieces[:, :2].min(axis=0).tolist(), pieces[:, :2].max(axis=0).tolist()
    if across is None:
        lanes = even_lanes(y0, y1, mat.spacing)
    else:
        count = math.ceil((across - 2 * _TIP_INSET) / mat.spacing)
        insets = [across - _TIP_INSET - i * mat.spacing for i in range(count)]
        lanes = [y0 + inset for inset in reversed(insets)] + [y1 - inset for inset in insets]
    inset = max(reach - reinforced.lap((b,), steel.top[axis]), 0.0)
    start, end = End(x0 + inset, spare=ends.SPARE), End(x1 - inset, spare=ends.SPARE)
    limits = Limits(sinks=reinforced.sinks((b,), mat, top=True))
    for run in _lapped(reinforced, Band(y0, y1, ()), mat, (b,), start, end):
        row, origin = row_at(mat, [run.piece], lanes, limits, AXES[axis])
        yield LaidRow(row, origin, AXES[axis], "distribution", (b,), ("distribution", axis))
