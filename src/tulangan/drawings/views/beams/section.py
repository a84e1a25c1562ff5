"""A beam cut across, at a support or in the span."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.callouts import CutTexts, cut_texts, diagonals_text
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.sheet.signs import LEFT
from tulangan.drawings.views.common.bars import draw_bars, draw_dots
from tulangan.drawings.views.common.symbols import bar_tag, tag_width
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ALONG, END
from tulangan.drawings.views.geometry.concrete import plumb_depth, top_at
from tulangan.drawings.views.geometry.cuts import clearest, hoop_stations, nearest_ring
from tulangan.drawings.views.geometry.pieces import Piece

_FROM_FACE = 150.0  # of the cut at a support
_MOST_SHIFT = 0.3  # of the clear span, that a cut is moved to miss a lap


@dataclass(frozen=True)
class Cut:
    """`place` is 0, 1 or 2 for the start, middle or end of the span, and `at` is along its run.

    `pieces` are in axes that lie along the run at the height `datum`.
    """

    span: int
    place: int
    at: float
    pieces: Sequence[Piece]
    datum: float

    @cached_property
    def ring(self) -> list[Piece]:
        """The nearest hoop with its crossties."""
        return nearest_ring(self.pieces, ALONG, self.at)


def find_cuts(context: Context, index: int, pieces: Sequence[Piece], datum: float) -> list[Cut]:
    """At a hoop near the start, the middle and the end, clear of laps and cut-offs if it can be."""
    span, designs = context.frame.spans[index], context.design.spans[index].cuts
    near = tuple([piece for piece in pieces if piece.overlaps(ALONG, span.start, span.end)])
    counts = (sum([len(layer.lanes) for layer in (*d.top, *d.side, *d.bottom)]) for d in designs)
    stations = _stations(near, span.start, span.end, tuple(counts))
    return [Cut(index, place, at, near, datum) for place, at in enumerate(stations)]


@lru_cache(maxsize=2048)
def _stations(
    pieces: tuple[Piece, ...], start: float, end: float, counts: tuple[int, ...]
) -> list[float]:
    """Where the cut passes through exactly these `counts` of main bars."""
    mains = [piece for piece in pieces if not piece.transverse and piece.role != "diagonal"]
    hoops = [at for at in hoop_stations(pieces, ALONG) if start < at < end]
    inset, found = min(_FROM_FACE, (end - start) / 4), []
    for nominal, count in zip((start + inset, (start + end) / 2, end - inset), counts, strict=True):
        tried = sorted([(round(abs(at - nominal)), at) for at in hoops])
        stations = [at for off, at in tried if off <= _MOST_SHIFT * (end - start)] or [nominal]
        found.append(clearest(mains, ALONG, stations, count))
    return found


def draw_section(context: Context, cut: Cut, scale: float, labelled: bool) -> Canvas:
    """Seen along the run, so that its left is on the left."""
    span, canvas = context.frame.spans[cut.span], Canvas(scale)
    top = top_at(span, cut.at) - cut.datum
    box = -span.offset - span.b / 2, top - plumb_depth(span), -span.offset + span.b / 2, top
    mains = [p for p in cut.pieces if not p.transverse and p.overlaps(ALONG, cut.at, cut.at)]
    canvas.rectangle(box, Layer.CONCRETE)
    canvas.keep_clear(corners(box))
    ring = [piece.mirrored for piece in cut.ring]
    draw_bars(canvas, ring, END, thick=True)
    dots = draw_dots(canvas, [piece.mirrored for piece in mains], END, cut.at)
    canvas.dimension(box[0], box[2], box[1] - 5.5 * scale, origin=box[1] - scale)
    line, cover = box[0] - 3.5 * scale, context.design.spans[cut.span].cover
    if labelled and (heights := _hoop_heights(ring, box, cover)):
        canvas.chain(heights, line, True, box[0] - scale)
        line -= 4.5 * scale
    canvas.dimension(box[1], box[3], line, vertical=True, origin=box[0] - scale)
    if labelled:
        design = context.design.spans[cut.span]
        middle = box[2], (box[1] + box[3]) / 2
        texts = cut_texts(design, cut.place)
        _name_long_bars(canvas, texts, diagonals_text(design), dots, box[2])
        _name_hoops(canvas, texts.hoops, ring, middle)
    return canvas


def _hoop_heights(ring: Sequence[Piece], box: Box, cover: float) -> list[float]:
    """Faces and hoop, where the hoop is set in to let the bars of another beam cross."""
    hoop = next((piece for piece in ring if piece.role == "hoop"), None)
    if hoop is None:
        return []
    low, high = hoop.reach(END[1])
    low, high = low - hoop.diameter / 2, high + hoop.diameter / 2
    set_in = max(low - box[1], box[3] - high) > cover + 2
    return [box[1], low, high, box[3]] if set_in else []


def _name_long_bars(
    canvas: Canvas,
    texts: CutTexts,
    diagonals: str,
    dots: Sequence[tuple[Piece, Point2]],
    face: float,
) -> None:
    k, x = canvas.scale, face + 3 * canvas.scale
    for role, text, rise in (
        ("top", texts.top, 1.5),
        ("bottom", texts.bottom, -1.5),
        ("side", texts.side, 0.75),
        ("diagonal", diagonals, 1.5),
    ):
        points = [at for piece, at in dots if piece.role == role]
        if points:
            target = max(points, key=lambda at: (round(at[0], -2), rise * at[1]))
            canvas.label(text, [(x, target[1] + rise * k)], LEFT, to=target)


def _name_hoops(canvas: Canvas, text: str, ring: Sequence[Piece], side: Point2) -> None:
    """The hoop beside the middle of the right `side`, and the crossties above."""
    k, x = canvas.scale, side[0] + 3 * canvas.scale
    hoop = next((piece for piece in ring if piece.role == "hoop"), None)
    if hoop:
        edge, middle = hoop.reach(END[0])[1], x + tag_width(hoop.mark, text) * k / 2
        spots = [(middle, side[1] + step * k) for step in (-3.5, -6, 0, 4, 7)]
        bar_tag(canvas, hoop.mark, text, spots, to=(edge, side[1] - 3.5 * k))
    over = hoop.reach(END[1])[1] + 6.5 * k if hoop else canvas.box[3]
    ties = sorted((p for p in ring if p.role == "crosstie"), key=lambda p: p.reach(END[1])[1])
    for piece in {piece.mark: piece for piece in ties}.values():
        (x0, x1), top = piece.reach(END[0]), piece.reach(END[1])[1]
        spots = [((x0 + x1) / 2 + dx * k, over) for dx in (0, -14, 14)]
        bar_tag(canvas, piece.mark, f"D{piece.diameter:.0f}", spots, to=((x0 + x1) / 2, top))
