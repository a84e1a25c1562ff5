"""Concrete outlines on a canvas, closed by break lines where a window cuts them."""

import math
from functools import lru_cache
from itertools import pairwise

import shapely
from shapely import LineString, Polygon

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import EVERYWHERE, clipped
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box
from tulangan.drawings.views.common.symbols import break_line


def outline(canvas: Canvas, shape: Polygon, layer: Layer, window: Box = EVERYWHERE) -> None:
    """Where the window cuts the shape, a break line closes it."""
    lines, breaks = _outline(shape.wkb, window)
    for line in lines:
        canvas.line(line, layer)
    for start, end in breaks:
        break_line(canvas, start, end)


@lru_cache(maxsize=256)
def _outline(wkb: bytes, window: Box) -> tuple[list[tuple[Point2, ...]], list[tuple[Point2, ...]]]:
    shape, breaks = shapely.from_wkb(wkb), list[tuple[Point2, ...]]()
    rings = map(_points, shapely.get_rings(shapely.get_parts(shape)))
    if window != EVERYWHERE:
        edges = shapely.get_parts(shapely.box(*window).exterior.intersection(shape))
        breaks += [leg for edge in edges for leg in pairwise(_points(edge)) if math.dist(*leg) > 1]
    return [part for ring in rings for part in clipped(ring, window)], breaks


def _points(line: LineString) -> tuple[Point2, ...]:
    return tuple(map(tuple, shapely.get_coordinates(line).tolist()))
