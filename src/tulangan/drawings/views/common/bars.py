"""Putting bars and concrete on a canvas, cut off at a window."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import EVERYWHERE, clipped, inside
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Block, Box, Line, bounds
from tulangan.drawings.views.geometry.axes import Plane
from tulangan.drawings.views.geometry.pieces import Piece

_ON_EDGE = 3.0  # diameters: a hoop that looks thinner than this is seen on edge
_REPEATS = 3


def bar_layer(piece: Piece) -> Layer:
    return (
        Layer.HOOP
        if piece.transverse
        else Layer.OTHER
        if piece.role in ("side", "horizontal")
        else Layer.MAIN
    )


def draw_bars(
    canvas: Canvas,
    pieces: Iterable[Piece],
    plane: Plane,
    window: Box = EVERYWHERE,
    thick: bool = False,
    layer: Layer | None = None,
) -> None:
    """Projected on the plane, at their true thickness if `thick`. A row of bars is one block."""
    drawn: defaultdict[tuple[Point2, ...], set[Point2]] = defaultdict(set)
    left, bottom, right, top = window
    for piece in pieces:
        shape = piece.pose.outline(plane)
        if len(shape) < 2:
            continue
        shape = _on_edge(shape, piece.diameter) if piece.transverse else shape
        line = Line(shape, layer or bar_layer(piece), False, piece.diameter if thick else 0.0)
        (x0, y0, x1, y1), seen, whole = bounds(shape), drawn[shape], []
        for x, y in piece.shifts[:, plane].round().tolist():
            if x + x1 <= left or x + x0 >= right or y + y1 <= bottom or y + y0 >= top:
                continue
            if (x, y) in seen:
                continue
            seen.add((x, y))
            if left <= x + x0 and x + x1 <= right and bottom <= y + y0 and y + y1 <= top:
                whole.append((x, y))
            else:
                for part in clipped(tuple([(x + a, y + b) for a, b in shape]), window):
                    canvas.line(part, line.layer, width=line.width)
        _repeat(canvas, piece.role.upper(), line, whole)


def _repeat(canvas: Canvas, name: str, line: Line, places: Sequence[Point2]) -> None:
    if len(places) < _REPEATS:
        for x, y in places:
            canvas.line([(a + x, b + y) for a, b in line.points], line.layer, width=line.width)
    else:
        x0, y0 = places[0]
        canvas.insert(_row(name, line, tuple([(x - x0, y - y0) for x, y in places])), (x0, y0))


@lru_cache(maxsize=2048)
def _row(name: str, line: Line, places: tuple[Point2, ...]) -> Block:
    copies = (tuple([(a + x, b + y) for a, b in line.points]) for x, y in places)
    return Block(name, tuple([Line(points, *line[1:]) for points in copies]))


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
