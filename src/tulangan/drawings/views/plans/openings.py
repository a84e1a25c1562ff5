"""The openings in a floor: crossed on every plan, and dimensioned on the framing plan."""

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely import Polygon

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.primitives import Box
from tulangan.drawings.views.geometry.concrete import merged

_SLIT = 75.0  # half the width of the narrowest opening; a gap along a beam is none
_TOUCHING = 5.0
_SAME_AREA = 1.02
_LINE_AWAY = 4.0  # mm on paper, from an opening to its dimensions


def find_openings(concrete: Sequence[Polygon]) -> list[Polygon]:
    """The voids that these members enclose, from a duct to a whole bay."""
    voids = [
        Polygon(ring) for part in shapely.get_parts(merged(concrete)) for ring in part.interiors
    ]
    wide = (v.buffer(-_SLIT, join_style="mitre").buffer(_SLIT, join_style="mitre") for v in voids)
    return [part for void in wide for part in shapely.get_parts(void) if part.area]


def diagonals(opening: Polygon) -> Iterator[tuple[Point2, ...]]:
    a, b, c, d = shapely.oriented_envelope(opening).exterior.coords[:4]
    lines = shapely.MultiLineString([(a, c), (b, d)]).intersection(opening)
    return (tuple(line.coords) for line in shapely.get_parts(lines))


def dimension_opening(canvas: Canvas, opening: Polygon, panels: Sequence[Polygon]) -> None:
    """Its size and its distance from the nearer faces of its panel; only the size if it is skew.

    A bay without a slab gets none: the grid and the beams give its size.
    """
    panel = min(panels, key=opening.distance)
    if opening.distance(panel) > _TOUCHING:
        return
    envelope = shapely.oriented_envelope(opening)
    if opening.envelope.area <= _SAME_AREA * envelope.area:
        for axis in (0, 1):
            _chain(canvas, opening.bounds, panel.bounds, axis)
    else:
        a, b, c = envelope.exterior.coords[:3]
        short, long = sorted((math.dist(a, b), math.dist(b, c)))
        canvas.label(f"{long:.0f} x {short:.0f}", [envelope.centroid.coords[0]])


def _chain(canvas: Canvas, opening: Box, panel: Box, axis: int) -> None:
    """Along X or Y, on the side where the panel has more room."""
    start, end, first, last = *opening[axis::2], *panel[axis::2]
    gap, face = min((start - first, first), (last - end, last))
    stations = [start, end, face] if gap > _TOUCHING else [start, end]
    low, high, panel_low, panel_high = *opening[1 - axis :: 2], *panel[1 - axis :: 2]
    edge, side = (high, 1) if panel_high - high >= low - panel_low else (low, -1)
    line = edge + side * _LINE_AWAY * canvas.scale
    canvas.chain(stations, line, bool(axis), edge + side * canvas.scale)
    ends = [(at, line) for at in (min(stations), max(stations))]
    canvas.avoid(*((y, x) if axis else (x, y) for x, y in ends))
