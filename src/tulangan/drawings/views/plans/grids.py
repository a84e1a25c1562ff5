"""The grid lines of a plan, with their bubbles and dimensions."""

import math
from collections.abc import Sequence

from tulangan.detailing.model.frame import Frame
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import clipped, inside
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box
from tulangan.drawings.views.common.symbols import grid_bubble

_SQUARE = 1e-3  # the sine below which a line counts as lying along X or Y


def draw_grids(canvas: Canvas, frame: Frame, spans: Sequence[int], window: Box) -> None:
    """Bubbles and grid dimensions above and to the left; beams off the grid below and right."""
    k, (x0, y0, x1, y1) = canvas.scale, window
    reach = x0 - 20 * k, y0 - 4 * k, x1 + 4 * k, y1 + 20 * k
    near = x0 - 500, y0 - 500, x1 + 500, y1 + 500
    xs, ys, bubbles = [], [], []
    for grid in frame.grids:
        length = math.dist(grid.start, grid.end)
        if not length or not clipped((grid.start, grid.end), near):
            continue
        dx, dy = (grid.end[0] - grid.start[0]) / length, (grid.end[1] - grid.start[1]) / length
        if (dy if abs(dy) > abs(dx) else -dx) < 0:
            dx, dy = -dx, -dy
        far = length + x1 - x0 + y1 - y0 + 100 * k
        (x, y), upright, level = grid.start, abs(dx) < _SQUARE, abs(dy) < _SQUARE
        for line in clipped(((x - far * dx, y - far * dy), (x + far * dx, y + far * dy)), reach):
            canvas.line(line, Layer.GRID)
            canvas.avoid(line[0], line[-1])
            bubbles.append((grid.label, line[-1], (dx, dy)))
            xs += [line[-1][0]] * upright
            ys += [line[-1][1]] * level
    for label, end, outward in bubbles:
        grid_bubble(canvas, label, end, outward)
    for stations, line_at, vertical in ((xs, y1 + 9 * k, False), (ys, x0 - 9 * k, True)):
        canvas.chain(stations, line_at, vertical)
        canvas.avoid(
            *(((line_at, y0), (line_at, y1)) if vertical else ((x0, line_at), (x1, line_at)))
        )
        if len(set(stations)) > 2:
            outer = line_at + (-7 if vertical else 7) * k
            canvas.dimension(min(stations), max(stations), outer, vertical)
    beam_xs, beam_ys = _beam_lines(frame, spans, window)
    for grid_at, beam_at, line_at, vertical in (
        (xs, beam_xs, y0 - 10 * k, False),
        (ys, beam_ys, x1 + 12 * k, True),
    ):
        off = [at for at in beam_at if all(abs(at - other) > 5 for other in grid_at)]
        if off:
            canvas.chain([*grid_at, *off], line_at, vertical)
            canvas.avoid(
                *(((line_at, y0), (line_at, y1)) if vertical else ((x0, line_at), (x1, line_at)))
            )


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
