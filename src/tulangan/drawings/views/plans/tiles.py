"""The scale of a plan, and its division into tiles where one sheet does not hold it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from tulangan.detailing.model.frame import Frame
from tulangan.drawings.sheet.layout import View, fitted
from tulangan.drawings.sheet.primitives import Box
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.plans.floor import Floor

PLAN_SCALES = 50, 75, 100

# On paper: what the grids, dimensions and title add to a plan's width and height.
_SURROUND = 62.0, 84.0

_OVERLAP = 600.0

_SMALL_FLOOR = 14000.0

_SHORT_SPAN = 2500.0


@dataclass(frozen=True)
class Tile:
    """Lines are drawn in `window`; a member is labelled by the tile whose `own` part holds it."""

    window: Box
    own: Box
    suffix: str


def plan_scales(frame: Frame, floor: Floor, box: Box) -> tuple[int, ...]:
    """A larger scale is tried for a small floor, and for one with many short spans to label."""
    short = sum(frame.spans[i].clear < _SHORT_SPAN for i in floor.spans)
    small = max(box[2] - box[0], box[3] - box[1]) < _SMALL_FLOOR or 5 * short > len(floor.spans)
    return PLAN_SCALES if small else PLAN_SCALES[-1:]


def tiled(
    context: Context,
    box: Box,
    scales: Sequence[float],
    draw: Callable[[Tile, float], View],
    most: int = 1,
) -> list[View]:
    """At the last of the scales only if each of the others needs more than `most` sheets."""
    sizes = box[2] - box[0], box[3] - box[1]

    def tiles(scale: float) -> list[int]:
        rooms = ((r - lost) * scale for r, lost in zip(context.paper.room, _SURROUND, strict=True))
        return [
            1 if size <= room else math.ceil(size / (room - 2 * _OVERLAP))
            for size, room in zip(sizes, rooms, strict=True)
        ]

    larger = [scale for scale in scales[:-1] if math.prod(tiles(scale)) <= most]
    scale = min(larger, key=lambda scale: math.prod(tiles(scale)), default=scales[-1])
    nx, ny = tiles(scale)
    views = []
    for n, (j, i) in enumerate(product(reversed(range(ny)), range(nx)), 1):
        x0, x1 = (box[0] + sizes[0] * (i + end) / nx for end in (0, 1))
        y0, y1 = (box[1] + sizes[1] * (j + end) / ny for end in (0, 1))
        window = (
            max(x0 - _OVERLAP, box[0] - 5),
            max(y0 - _OVERLAP, box[1] - 5),
            min(x1 + _OVERLAP, box[2] + 5),
            min(y1 + _OVERLAP, box[3] + 5),
        )
        tile = Tile(window, (x0, y0, x1, y1), f" ({n}/{nx * ny})" if nx * ny > 1 else "")
        views.append(fitted(partial(draw, tile), scale, context.paper))
    return views
