"""A section each way through the largest panel of each type."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely

from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.frame import Panel
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, fitted, together
from tulangan.drawings.sheet.primitives import Box, corners
from tulangan.drawings.views.common.bars import bar_end, draw_bars, draw_dots
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import bar_tag
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ACROSS, ALONG, ELEVATION, UP, Axes
from tulangan.drawings.views.geometry.concrete import footprint, merged, slices
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.plans.floor import middle_of
from tulangan.drawings.views.slabs.schedule import slab_types

_SCALE = 25
_BEYOND = 700.0  # past the faces of the supports
_BELOW, _ABOVE = 200.0, 400.0  # of the supports, under and over the slab
_SUPPORTS: dict[str, MemberKind] = {"beam": "span", "wall": "pier", "column": "lift"}


def slab_sections(context: Context) -> Iterator[Group]:
    panels = context.frame.panels
    for group in slab_types(context):
        index = max(group, key=lambda i: round(panels[i].outline.area, -4))
        draws = [partial(_section, context, index, group, way) for way in (0, 1)]
        yield from together([fitted(draw, _SCALE, context.paper) for draw in draws], context.paper)


def _around(panel: Panel) -> Iterator[Member]:
    """Its supports, and the panels beyond them."""
    for edge in panel.edges:
        if edge.index is not None and edge.support != "free":
            yield _SUPPORTS[edge.support], edge.index
        if edge.beyond is not None:
            yield "panel", edge.beyond


def _section(context: Context, index: int, group: Sequence[int], way: int, scale: float) -> View:
    frame, panel, canvas = context.frame, context.frame.panels[index], Canvas(scale)
    middle = middle_of(panel.outline)
    axes = Axes((*middle, panel.top), context.design.panels[index].angle + way * math.pi / 2)
    cut = slices(frame, ("panel", index), axes) or [footprint(frame, ("panel", index), axes)]
    start, _, end, _ = shapely.total_bounds(cut)
    around: list[Member] = [("panel", index), *_around(panel)]
    parts = [part for member in dict.fromkeys(around) for part in slices(frame, member, axes)]
    window = start - _BEYOND, -panel.thickness - _BELOW, end + _BEYOND, _ABOVE
    concrete = merged(parts)
    outline(canvas, concrete, Layer.CONCRETE, window)
    x0, _, x1, _ = shapely.clip_by_rect(concrete, *window).bounds
    canvas.keep_clear(corners((x0, -panel.thickness, x1, 0.0)))
    ends = np.array([axes.in_building((x, y)) for x in (x0, x1) for y in (-300, 300)])
    low, high = (*ends.min(axis=0), panel.top - panel.thickness), (*ends.max(axis=0), panel.top)
    pieces = context.bar_index.pieces(context.bar_index.near(low, high, ["panel"]), axes)
    along = [p for p in pieces if abs(math.sin(p.pose.turn)) < 0.05]
    seen = _nearest_bars(along)
    draw_bars(canvas, seen, ELEVATION, window, thick=True)
    dots = draw_dots(
        canvas, [p for p in pieces if p not in along], ELEVATION, 0.0, window, Layer.OTHER
    )
    canvas.dimension(-panel.thickness, 0.0, x0 - 5 * scale, vertical=True, origin=x0 - scale)
    canvas.dimension(start, end, window[1] - 9 * scale, origin=window[1] - scale)
    _reaches(canvas, seen, (start, end))
    _tags(canvas, seen, dots, (start, -panel.thickness, end, 0.0))
    return _with_title(context, canvas, index, group, way, axes)


def _with_title(
    context: Context, canvas: Canvas, index: int, group: Sequence[int], way: int, axes: Axes
) -> View:
    mark, say = context.mark(("panel", index)), context.say
    panel, middle = context.frame.panels[index], axes.origin[:2]
    title = say(
        f"SLAB {mark}: SECTION ALONG WAY {way + 1}", f"PELAT {mark}: POTONGAN ARAH {way + 1}"
    )
    degrees = round(math.degrees(axes.angle)) % 180
    heading = {0: "X", 90: "Y"}.get(degrees, f"X+{degrees}°")
    place = (
        f"{context.level_name(panel.level)}, {say('grid', 'as')} {context.locator.point(middle)}"
    )
    caption = say(f"Drawn: {place}, along {heading}.", f"Digambar: {place}, searah {heading}.")
    members: list[Member] = [("panel", other) for other in group]
    return titled(context, canvas, title, [mark], caption, members)


def _nearest_bars(pieces: Sequence[Piece]) -> list[Piece]:
    """Of each row that the cut passes through, the bar that lies nearest to it."""
    seen: list[Piece] = []
    nearest = [(np.abs(piece.stations(ACROSS)), piece) for piece in pieces]
    for off, piece in sorted(nearest, key=lambda entry: entry[0].min()):
        (a, b), rivals = piece.reach(ALONG), [p for p in seen if p.role == piece.role]
        hidden = any(
            abs(p.reach(ALONG)[0] - a) + abs(p.reach(ALONG)[1] - b) < 0.3 * (b - a) for p in rivals
        )
        if off.min() <= 0.75 * (piece.spacing or 100.0) and not hidden:
            seen.append(piece.only([int(off.argmin())]))
    return seen


def _reaches(canvas: Canvas, bars: Sequence[Piece], faces: tuple[float, float]) -> None:
    """How far the top bars reach from the faces."""
    stops = []
    for piece in (p for p in bars if p.role == "top"):
        for end, other in (piece.reach(ALONG), piece.reach(ALONG)[::-1]):
            if faces[0] + 100 < end < faces[1] - 100:
                stops.append(end)
                bar_end(canvas, (end, piece.reach(UP)[1]), other - end, up=False)
    if stops:
        canvas.chain([*faces, *stops], 13 * canvas.scale, origin=canvas.scale)
        for x in (*faces, *stops):
            canvas.avoid((x, canvas.scale), (x, 13 * canvas.scale))


def _tags(
    canvas: Canvas,
    bars: Sequence[Piece],
    dots: Sequence[tuple[Piece, tuple[float, float]]],
    slab: Box,
) -> None:
    k, (start, soffit, end, _) = canvas.scale, slab
    targets = []
    for piece in bars:
        a, b = max(piece.reach(ALONG)[0], start), min(piece.reach(ALONG)[1], end)
        if b - a > 200:
            points = piece.crossings(ALONG, a + 0.4 * (b - a))[:1]
            targets += [(piece, (x, z)) for x, _, z in points]
    rows: dict[tuple[str, str], list[tuple[Piece, tuple[float, float]]]] = {}
    for piece, at in dots:
        if start < at[0] < end:
            rows.setdefault((piece.mark, piece.role), []).append((piece, at))
    targets += [sorted(row, key=lambda dot: dot[1])[len(row) * 2 // 3] for row in rows.values()]
    for piece, (x, z) in targets:
        side = 1 if z > soffit / 2 else -1
        y = (0.0 if side > 0 else soffit) + side * 5 * k
        spots = [(x + dx * k, y + side * dy * k) for dy in (0, 4.4) for dx in (3, 12, -12, 22, -22)]
        spacing = f"-{piece.spacing:.0f}" if piece.spacing else ""
        bar_tag(canvas, piece.mark, f"D{piece.diameter:.0f}{spacing}", spots, to=(x, z))
