"""Bars drawn out beside their member, each in line with its place and with its legs written on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.rebar.schedule.forms import bent_form
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.clipping import FAR, clipped
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.signs import RIGHT, Sign, Style, text_sign
from tulangan.drawings.views.common.bars import bar_layer
from tulangan.drawings.views.common.symbols import break_line, tag_sign, tag_width
from tulangan.drawings.views.geometry.axes import ALONG, UP
from tulangan.drawings.views.geometry.bundles import Bundle, Sheaf, sheaves

# In mm on paper.
_TAG_ROW = 4.2
_GAP = 5.0


class _Note(NamedTuple):
    """A tag or a length, with the spots that it may take."""

    sign: Sign
    spots: list[Point2]


@dataclass(frozen=True)
class ExplodedBars:
    """Under a beam, or to the right of a column if `upright`, between the ends of `window`.

    Coordinates here are along the member and up from it; a column is a beam turned on end.
    """

    scale: float
    window: tuple[float, float]
    upright: bool = False

    def draw(self, canvas: Canvas, groups: Sequence[tuple[str, Sequence[Bundle]]]) -> None:
        """Group after group, in lanes that begin where the canvas ends, each with its name."""
        k = self.scale
        edge = (-canvas.box[2] if self.upright else canvas.box[1]) - k
        bars = (
            b for _, group in groups for b in group if b.piece.reach(ALONG)[0] >= self.window[0]
        )
        start = min([self.window[0], *(bundle.reach[0] for bundle in bars)])
        for name, group in groups:
            first = edge
            for lane in _lanes(sheaves(group) if self.upright else [(b,) for b in group], k):
                tags = max(map(len, lane)) * _TAG_ROW + 1.2
                line = edge - max(max(sheaf[0].box[3] for sheaf in lane) + 1.5 * k, tags * k)
                for sheaf in lane:
                    bar, notes = _drawn_bar(self, sheaf, line)
                    canvas.add(bar)
                    for sign, spots in notes:
                        canvas.place(sign, spots)
                edge = line - max(1.5 * k - min(sheaf[0].box[1] for sheaf in lane), 3.8 * k)
            if name and group:
                self._brace(canvas, name, start, first - k, edge + k)

    def _brace(self, canvas: Canvas, name: str, start: float, top: float, bottom: float) -> None:
        k, x = self.scale, start - 5 * self.scale
        points = (x + k, top), (x, top), (x, bottom), (x + k, bottom)
        canvas.line((self._place(*point) for point in points), Layer.LEADER)
        canvas.label(name.replace(" ", "\n"), [self._place(x - k, (top + bottom) / 2)], RIGHT)

    def _place(self, along: float, up: float) -> Point2:
        return (-up, along) if self.upright else (along, up)

    def _bar(self, sheaf: Sheaf, line: float) -> tuple[Canvas, list[_Note]]:
        """With its longest leg at the height `line`."""
        canvas, k, (start, end), bar = Canvas(self.scale), self.scale, self.window, sheaf[0]
        low, high = bar.piece.reach(UP if self.upright else ALONG)
        # A bar that ends in the view stays whole, though it is longer for being laid level.
        window = start if low < start else -FAR, -FAR, end if high > end else FAR, FAR
        parts = clipped(bar.corners, window)
        for part in parts:
            canvas.line((self._place(x, line + y) for x, y in part), bar_layer(bar.piece))
            for x, y in (tip for tip in (part[0], part[-1]) if tip not in bar.corners):
                break_line(canvas, *(self._place(x, line + y + dy) for dy in (-0.7 * k, 0.7 * k)))
        legs = [leg for part in parts for leg in pairwise(part)]
        for hook in (leg for leg in legs if leg[0][0] == leg[1][0]):
            canvas.avoid(*(self._place(x, line + y) for x, y in hook))
        if not legs:
            return canvas, []
        a, b = max(legs, key=lambda leg: math.dist(*leg))
        tags = self._tags(sheaf, (a[0], line + a[1]), (b[0], line + b[1]))
        return canvas, [*tags, *self._lengths(sheaf, line, window[::2])]

    def _tags(self, sheaf: Sheaf, a: Point2, b: Point2) -> Iterator[_Note]:
        """One over another, above the leg from `a` to `b`."""
        shares = 0.5, 0.3, 0.7, 0.05, 0.95
        on_bar = [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in shares]
        for row, bundle in enumerate(reversed(sheaf)):
            tag = tag_sign(bundle.piece.mark, bundle.long_text, 90.0 * self.upright, self.scale)
            rise = (2.6 + row * _TAG_ROW) * self.scale
            yield _Note(tag, [self._place(x, y + rise) for x, y in on_bar])

    def _lengths(self, sheaf: Sheaf, line: float, shown: tuple[float, float]) -> Iterator[_Note]:
        """Of the legs of a bent bar: the least and the greatest, where the sheaf's marks differ."""
        k, angle, centre = self.scale, 90.0 * self.upright, sum(sheaf[0].reach) / 2
        legs = zip(*(_leg_lengths(bundle.piece.shape) for bundle in sheaf), strict=False)
        sides = list(zip(legs, pairwise(sheaf[0].corners), strict=False))
        for lengths, (a, b) in sides if len(sides) > 1 else ():
            low, high = max(min(a[0], b[0]), shown[0]), min(max(a[0], b[0]), shown[1])
            if low > high:
                continue
            x, y = (low + high) / 2, line + (a[1] + b[1]) / 2
            text = "–".join(dict.fromkeys((f"{min(lengths):.0f}", f"{max(lengths):.0f}")))
            if abs(b[0] - a[0]) > abs(b[1] - a[1]):
                spots = [self._place(x, y + side * 2.0 * k) for side in (-1, 1)]
                yield _Note(text_sign(text, Style(angle=angle), k), spots)
            else:
                outward = math.copysign(2.0 * k, x - centre)
                spots = [self._place(x + side * outward, y) for side in (1, -1)]
                yield _Note(text_sign(text, Style(angle=90.0 - angle), k), spots)


_drawn_bar = lru_cache(maxsize=4096)(ExplodedBars._bar)


@lru_cache(maxsize=4096)
def _leg_lengths(shape: BarShape) -> tuple[float, ...]:
    """The schedule's legs in the order of the shape's corners; none where they do not pair up."""
    legs = tuple(leg.length for leg in bent_form(shape).legs)
    sides = [math.dist(a, b) for a, b in pairwise(shape.corners)]
    if len(legs) != len(sides):
        return ()
    return min(legs, legs[::-1], key=lambda way: math.dist(way, sides))


def _lanes(bars: Sequence[Sheaf], scale: float) -> list[list[Sheaf]]:
    """Each bar goes in the first lane that has room for it and for its tag."""
    lanes: list[list[Sheaf]] = []
    ends: list[float] = []
    for sheaf in bars:
        (start, end), tag = sheaf[0].reach, tag_width(sheaf[0].piece.mark, sheaf[0].long_text)
        middle, half = (start + end) / 2, (max(end - start, tag * scale) + _GAP * scale) / 2
        lane = next((i for i, taken in enumerate(ends) if taken <= middle - half), len(lanes))
        if lane == len(lanes):
            lanes.append([])
            ends.append(0.0)
        lanes[lane].append(sheaf)
        ends[lane] = middle + half
    return lanes
