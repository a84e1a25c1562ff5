"""Lines cut off at the edges of a rectangular window."""

from collections.abc import Sequence
from itertools import pairwise

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box, bounds

FAR = 1e12  # beyond any building
EVERYWHERE: Box = (-FAR, -FAR, FAR, FAR)


def inside(point: Sequence[float], window: Box) -> bool:
    return window[0] <= point[0] <= window[2] and window[1] <= point[1] <= window[3]


def clipped(points: tuple[Point2, ...], window: Box) -> list[tuple[Point2, ...]]:
    if len(points) < 2:
        return []
    (x0, y0, x1, y1), (left, bottom, right, top) = bounds(points), window
    if left <= x0 and x1 <= right and bottom <= y0 and y1 <= top:
        return [points]
    if x1 < left or x0 > right or y1 < bottom or y0 > top:
        return []
    parts: list[list[Point2]] = []
    for leg in pairwise(points):
        if shown := _clipped_leg(*leg, window):
            if parts and parts[-1][-1] == shown[0]:
                parts[-1].append(shown[1])
            else:
                parts.append(list(shown))
    return list(map(tuple, parts))


def _clipped_leg(a: Point2, b: Point2, window: Box) -> tuple[Point2, Point2] | None:
    first, last, dx, dy = 0.0, 1.0, b[0] - a[0], b[1] - a[1]
    for at, step, low, high in ((a[0], dx, *window[::2]), (a[1], dy, *window[1::2])):
        if step:
            one, other = (low - at) / step, (high - at) / step
            if step < 0:
                one, other = other, one
            first, last = one if one > first else first, other if other < last else last
        elif not low <= at <= high:
            return None
    if last - first < 1e-9:
        return None
    start = (a[0] + first * dx, a[1] + first * dy) if first else a
    return start, (a[0] + last * dx, a[1] + last * dy) if last < 1 else b


def stroke(canvas: Canvas, points: tuple[Point2, ...], layer: Layer, window: Box) -> None:
    for part in clipped(points, window):
        canvas.line(part, layer)
