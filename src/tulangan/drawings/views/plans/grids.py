"""The grid lines of a plan, with their bubbles and dimensions."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import clipped, inside
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box
from tulangan.drawings.views.common.symbols import grid_bubble

_SQUARE = 1e-3  # the sine below which a line counts as lying along X or Y
_NEAR = 500.0
_ON_GRID = 5.0


class _GridLine(NamedTuple):
    """Its bubble stands at the `end`, which is the upper or the left one."""

    name: str
    start: Point2
    end: Point2
    heading: Point2


def draw_grids(canvas: Canvas, frame: Frame, spans: Sequence[int], window: Box) -> None:
    """Bubbles and grid dimensions above and to the left; beams off the grid below and right."""
    k, (x0, y0, x1, y1) = canvas.scale, window
    lines = list(_grid_lines(frame, window, k))
    for line in lines:
        canvas.line((line.start, line.end), Layer.GRID)
        canvas.avoid(line.start, line.end)
    for line in lines:
        grid_bubble(canvas, line.name, line.end, line.heading)
    xs, ys = ([line.end[i] for line in lines if abs(line.heading[i]) < _SQUARE] for i in (0, 1))
    for stations, at, vertical in ((xs, y1 + 9 * k, False), (ys, x0 - 9 * k, True)):
        _chain(canvas, stations, at, vertical, window)
        if len(set(stations)) > 2:
            outer = at + (-7 if vertical else 7) * k
            canvas.dimension(min(stations), max(stations), outer, vertical)
    beam_xs, beam_ys = _beam_lines(frame, spans, window)
    sides = (xs, beam_xs, y0 - 10 * k, False), (ys, beam_ys, x1 + 12 * k, True)
    for grids, beams, at, vertical in sides:
        if off := [beam for beam in beams if all(abs(beam - grid) > _ON_GRID for grid in grids)]:
            _chain(canvas, [*grids, *off], at, vertical, window)


def _grid_lines(frame: Frame, window: Box, k: float) -> Iterator[_GridLine]:
    """Those that pass near the window, each right across it."""
    x0, y0, x1, y1 = window
    reach = x0 - 20 * k, y0 - 4 * k, x1 + 4 * k, y1 + 20 * k
    near = x0 - _NEAR, y0 - _NEAR, x1 + _NEAR, y1 + _NEAR
    for grid in frame.grids:
        (x, y), length = grid.start, math.dist(grid.start, grid.end)
        if not length or not clipped((grid.start, grid.end), near):
            continue
        dx, dy = (grid.end[0] - x) / length, (grid.end[1] - y) / length
        if (dy if abs(dy) > abs(dx) else -dx) < 0:
            dx, dy = -dx, -dy
        far = length + x1 - x0 + y1 - y0 + 100 * k
        for line in clipped(((x - far * dx, y - far * dy), (x + far * dx, y + far * dy)), reach):
            yield _GridLine(grid.label, line[0], line[-1], (dx, dy))


def _chain(canvas: Canvas, stations: list[float], at: float, vertical: bool, window: Box) -> None:
    x0, y0, x1, y1 = window
    canvas.chain(stations, at, vertical)
    canvas.avoid(*(((at, y0), (at, y1)) if vertical else ((x0, at), (x1, at))))


def _beam_lines(frame: Frame, spans: Sequence[int], window: Box) -> tuple[list[float], list[float]]:
    """The X of the beams along Y, and the Y of those along X, no two closer than a beam's width."""
    lines: tuple[list[float], list[float]] = [], []
    for span in (frame.spans[i] for i in spans):
        run = frame.runs[span.run]
        middle = run.point((span.start + span.end) / 2, span.offset)
        for axis, sine in enumerate((math.cos(run.angle), math.sin(run.angle))):
            fresh = all(abs(middle[axis] - other) > span.b for other in lines[axis])
            if abs(sine) < _SQUARE and fresh and inside(middle, window):
                lines[axis].append(middle[axis])
    return lines
