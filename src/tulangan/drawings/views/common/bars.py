"""Bars on a canvas: projected as lines, or cut as dots."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import filterfalse

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import EVERYWHERE, clipped, inside
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Block, Box, Line, bounds
from tulangan.drawings.views.geometry.axes import Plane
from tulangan.drawings.views.geometry.pieces import Piece

_ON_EDGE = 3.0  # diameters: a hoop that looks thinner than this is seen on edge
_REPEATS = 3  # bars in a row that are worth a block

_Points = tuple[Point2, ...]


def bar_layer(piece: Piece) -> Layer:
    if piece.transverse:
        return Layer.HOOP
    return Layer.OTHER if piece.role in ("side", "horizontal") else Layer.MAIN


def draw_bars(
    canvas: Canvas,
    pieces: Iterable[Piece],
    plane: Plane,
    window: Box = EVERYWHERE,
    thick: bool = False,
    layer: Layer | None = None,
) -> None:
    """Projected on the plane, at their true thickness if `thick`. A row of bars is one block."""
    canvas.add(_projected(tuple(pieces), plane, window, thick, layer, canvas.scale))


@lru_cache(maxsize=1024)
def _projected(
    pieces: tuple[Piece, ...],
    plane: Plane,
    window: Box,
    thick: bool,
    layer: Layer | None,
    scale: float,
) -> Canvas:
    """A bar that lies right behind one of the same outline is left out."""
    canvas, drawn = Canvas(scale), defaultdict[_Points, set[Point2]](set)
    for piece in pieces:
        outline, places = _outline_and_places(piece, plane)
        if len(outline) > 1:
            seen, pen = drawn[outline], layer or bar_layer(piece)
            if fresh := tuple(filterfalse(seen.__contains__, places)):
                seen.update(fresh)
                line = Line(outline, pen, False, piece.diameter if thick else 0.0)
                canvas.add(_copies(piece.role.upper(), line, fresh, window, scale))
    return canvas


@lru_cache(maxsize=16384)
def _outline_and_places(piece: Piece, plane: Plane) -> tuple[_Points, _Points]:
    outline = piece.pose.outline(plane)
    if piece.transverse and len(outline) > 1:
        outline = _on_edge(outline, piece.diameter)
    return outline, tuple(dict.fromkeys(map(tuple, piece.shifts[:, plane].round().tolist())))


@lru_cache(maxsize=8192)
def _copies(name: str, line: Line, places: _Points, window: Box, scale: float) -> Canvas:
    """The line at each of the places, cut off at the window."""
    canvas, whole = Canvas(scale), []
    (x0, y0, x1, y1), (left, bottom, right, top) = bounds(line.points), window
    for x, y in places:
        if x + x1 <= left or x + x0 >= right or y + y1 <= bottom or y + y0 >= top:
            continue
        if left <= x + x0 and x + x1 <= right and bottom <= y + y0 and y + y1 <= top:
            whole.append((x, y))
        else:
            for part in clipped(_shifted(line.points, x, y), window):
                canvas.line(part, line.layer, width=line.width)
    if len(whole) < _REPEATS:
        for x, y in whole:
            canvas.line(_shifted(line.points, x, y), line.layer, width=line.width)
    else:
        x, y = whole[0]
        canvas.insert(_row(name, line, _shifted(whole, -x, -y)), (x, y))
    return canvas


@lru_cache(maxsize=2048)
def _row(name: str, line: Line, places: _Points) -> Block:
    return Block.of(name, *(Line(_shifted(line.points, x, y), *line[1:]) for x, y in places))


def _shifted(points: Sequence[Point2], dx: float, dy: float) -> _Points:
    return tuple([(x + dx, y + dy) for x, y in points])


def draw_dots(
    canvas: Canvas,
    pieces: Iterable[Piece],
    plane: Plane,
    at: float,
    window: Box = EVERYWHERE,
    layer: Layer = Layer.MAIN,
) -> list[tuple[Piece, Point2]]:
    """The bars that pass through the plane, where the third coordinate is `at`."""
    dots = []
    for piece in pieces:
        for point in piece.crossings(3 - sum(plane), at):
            x, y = round(point[plane[0]], 1), round(point[plane[1]], 1)
            if inside((x, y), window):
                canvas.circle((x, y), piece.diameter / 2, layer, filled=True)
                dots.append((piece, (x, y)))
    return dots


def _on_edge(points: tuple[Point2, ...], diameter: float) -> tuple[Point2, ...]:
    """A hoop seen on edge is one stroke, though its two hooks lie side by side."""
    x0, y0, x1, y1 = bounds(points)
    if x1 - x0 < min(_ON_EDGE * diameter, y1 - y0):
        return ((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1)
    if y1 - y0 < min(_ON_EDGE * diameter, x1 - x0):
        return (x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2)
    return points


def bar_end(canvas: Canvas, at: Point2, towards: float, up: bool) -> None:
    """The tick that shows where a straight bar stops; it leans back along the bar."""
    k = 0.9 * canvas.scale
    canvas.line((at, (at[0] + math.copysign(k, towards), at[1] + (k if up else -k))), Layer.MAIN)
