"""How a dimension is laid out: its extension lines, and the places that its figure may take."""

from functools import lru_cache

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.lettering import SMALL, text_width
from tulangan.drawings.sheet.primitives import OVERSHOOT, Dimension, Label
from tulangan.drawings.sheet.signs import Style, items_at, text_sign

_SHORT_EXTENSION = 1.0  # mm on paper
_LEVEL, _UPRIGHT = Style(layer=Layer.DIMENSION), Style(angle=90.0, layer=Layer.DIMENSION)


class DimensionPlan:
    """From `start` up to `end`; the other arguments are those of `Canvas.dimension`.

    `spots` are for its `figure`, best first. `middle` is on its line, and `box` holds its strokes.
    """

    def __init__(
        self,
        start: float,
        end: float,
        line: float,
        vertical: bool,
        origin: float | None,
        leads: bool,
        scale: float,
    ) -> None:
        text, middle, length = f"{end - start:.0f}", (start + end) / 2, end - start
        aside = (text_width(text, SMALL) / 2 + 1.2) * scale
        rise = (SMALL / 2 + 0.8) * scale * (-1 if vertical else 1)
        spots = [(middle, line + rise), (middle, line - rise)]
        if length < 2 * aside - 1.5 * scale:
            outside = [(end + aside, line + rise), (start - aside, line + rise)]
            spots = [*(reversed(outside) if leads else outside), *spots]
        elif length > 4 * aside:
            spots.insert(1, (middle + aside, line + rise))
        foot = line - _SHORT_EXTENSION * scale if origin is None else origin
        past = OVERSHOOT * scale
        low, high = (start - past, min(foot, line) - past), (end + past, max(foot, line) + past)
        points = [(start, foot), (end, foot), (middle, line), low, high, *spots]
        if vertical:
            points = [(y, x) for x, y in points]
        self._start, self._end, self.middle, low, high, *self.spots = points
        self.box = (*low, *high)
        self.figure = text_sign(text, _UPRIGHT if vertical else _LEVEL, scale)
        self._line, self._vertical = line, vertical
        self._drawn: dict[Point2, Dimension] = {}

    def drawn(self, at: Point2) -> Dimension:
        """With its figure at that place."""
        if at not in self._drawn:
            (label,) = items_at(self.figure, at)
            assert isinstance(label, Label)
            self._drawn[at] = Dimension(self._start, self._end, self._line, self._vertical, label)
        return self._drawn[at]


dimension_plan = lru_cache(maxsize=16384)(DimensionPlan)
