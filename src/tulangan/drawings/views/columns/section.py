"""A column cut across, and the shapes of the hoops and crossties at that cut."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from tulangan.detailing.model.geometry import Section
from tulangan.drawings.callouts import main_text, zones_of
from tulangan.drawings.members import stack_members
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box, bounds, corners
from tulangan.drawings.sheet.signs import LEFT, PLAIN, UPRIGHT
from tulangan.drawings.views.common.bar_shapes import bent_sketch
from tulangan.drawings.views.common.bars import draw_bars, draw_dots
from tulangan.drawings.views.common.symbols import bar_tag, tag_width
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import PLAN, UP, Axes
from tulangan.drawings.views.geometry.cuts import clearest, nearest_ring
from tulangan.drawings.views.geometry.pieces import Piece


@dataclass(frozen=True)
class ColumnCut:
    """`pieces` are in the section's own axes."""

    lift: int
    at: float
    pieces: Sequence[Piece]
    ring: Sequence[Piece]

    @property
    def shapes(self) -> list[tuple[Piece, str]]:
        """A bar of each mark in one set of hoops and crossties, with their number and size."""
        counts, pieces = Counter[str](), {piece.mark: piece for piece in self.ring}
        for piece in self.ring:
            counts[piece.mark] += piece.count
        ordered = (pieces[mark] for mark in sorted(pieces, key=natural))
        return [(piece, f"{counts[piece.mark]}D{piece.diameter:.0f}") for piece in ordered]


def column_cut(context: Context, index: int, kinds: Sequence[str]) -> ColumnCut:
    """In the highest zone of such a kind, and outside the lap where that zone allows it."""
    frame, lift, design = context.frame, context.frame.lifts[index], context.design.lifts[index]
    zones = zones_of(design, kinds)
    start, end = (zones[-1].start, zones[-1].end) if zones else (lift.bottom, lift.soffit)
    sets = context.bar_index.between(
        context.bar_index.of(stack_members(frame.stacks[lift.stack])), start, end
    )
    pieces = context.bar_index.pieces(sets, Axes((*lift.centre, 0.0), lift.angle))
    uprights = [piece for piece in pieces if not piece.transverse]
    tried = [start + (end - start) * share for share in (0.5, 0.3, 0.7, 0.05, 0.95)]
    at = clearest(uprights, UP, tried, len(design.bars))
    return ColumnCut(index, at, uprights, nearest_ring(pieces, UP, at))


def _concrete(canvas: Canvas, section: Section) -> Box:
    points = section.outline
    if section.shape == "round":
        canvas.circle((0.0, 0.0), section.b / 2, Layer.CONCRETE)
    else:
        canvas.line(points, Layer.CONCRETE, closed=True)
    canvas.keep_clear(corners(bounds(points)))
    return bounds(points)


def draw_bar_key(section: Section, pieces: Sequence[Piece], at: float, scale: float) -> Canvas:
    """Which mark stands where at the height `at`, and which way its hooks point."""
    canvas = Canvas(scale)
    x0, y0, x1, y1 = _concrete(canvas, section)
    draw_bars(canvas, pieces, PLAN, layer=Layer.BEHIND)
    for piece, (x, y) in draw_dots(canvas, pieces, PLAN, at):
        aside = canvas.width_of(piece.mark) / 2 + scale
        sides = [
            (min(y1 - y, y - y0) - 1, (x, y1 + aside if y > 0 else y0 - aside), UPRIGHT),
            (min(x1 - x, x - x0), (x1 + aside if x > 0 else x0 - aside, y), PLAIN),
        ]
        _, spot, style = min(sides)
        canvas.label(piece.mark, [spot], style, home=(x, y))
    return canvas


def draw_section(context: Context, cut: ColumnCut, scale: float, labelled: bool = False) -> Canvas:
    canvas, section = Canvas(scale), context.frame.lifts[cut.lift].section
    x0, y0, x1, y1 = _concrete(canvas, section)
    draw_bars(canvas, cut.ring, PLAN, thick=True)
    dots = [at for _, at in draw_dots(canvas, cut.pieces, PLAN, cut.at)]
    inner = section.outline if section.shape in ("L", "T") else ()
    canvas.chain([x0, x1, *(x for x, _ in inner)], y0 - 5.5 * scale, origin=y0 - scale)
    canvas.chain([y0, y1, *(y for _, y in inner)], x0 - 3.5 * scale, True, x0 - scale)
    if labelled and dots:
        design, target = context.design.lifts[cut.lift], max(dots, key=sum)
        canvas.label(
            main_text(design, 1), [(x1 + 3 * scale, target[1] + 2 * scale)], LEFT, to=target
        )
        for n, (piece, text) in enumerate(cut.shapes):
            x = x1 + (2 + tag_width(piece.mark, text) / 2) * scale
            bar_tag(canvas, piece.mark, text, [(x, y1 - (8 + 4.4 * n) * scale)])
    return canvas


def draw_ties(shapes: Sequence[tuple[Piece, str]], scale: float) -> Canvas:
    """Each bar's shape with its mark and text, two to a row."""
    canvas, x, top = Canvas(scale), 0.0, 0.0
    for n, (piece, text) in enumerate(shapes):
        if n and n % 2 == 0:
            x, top = 0.0, canvas.box[1] - 2 * scale
        part = bent_sketch(piece.shape, scale)
        middle = (part.box[0] + part.box[2]) / 2
        bar_tag(part, piece.mark, text, [(middle, part.box[1] - 2.4 * scale)])
        width, height = (side * scale for side in part.size)
        canvas.paste(part, (x + width / 2, top - height / 2))
        x += width + 2.0 * scale
    return canvas
