"""Bars drawn out beside their member, each in line with its place and with its legs written on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.rebar.schedule.forms import bent_form, whole
from tulangan.drawings.sheet.canvas import RIGHT, Canvas, Style
from tulangan.drawings.sheet.clipping import clipped
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.primitives import Box, bounds
from tulangan.drawings.views.common.bars import bar_layer
from tulangan.drawings.views.common.symbols import bar_tag, break_line, tag_width
from tulangan.drawings.views.geometry.axes import ALONG, UP
from tulangan.drawings.views.geometry.pieces import Piece

_SAME_PLACE = 150.0  # mm within which bars of one mark are drawn as one
_NEARLY = 400.0  # and within which the upright bars of several marks are
_SLOPED, _HOOK = 0.04, 4.0  # rise over run of the longest leg
# On paper.
_TAG_ROW = 4.2
_GAP = 5.0


@dataclass(frozen=True)
class Bundle:
    """Bars of one mark side by side. `corners` are along the member and square to it."""

    pieces: tuple[Piece, ...]
    corners: tuple[Point2, ...]

    @property
    def piece(self) -> Piece:
        return self.pieces[0]

    @property
    def text(self) -> str:
        return f"{sum(piece.count for piece in self.pieces)}D{self.piece.diameter:.0f}"

    @property
    def long_text(self) -> str:
        return f"{self.text} L={whole(self.piece.bars.shape.length):.0f}"

    @cached_property
    def box(self) -> Box:
        return bounds(self.corners)

    @property
    def reach(self) -> tuple[float, float]:
        return self.box[0], self.box[2]


# Bundles that are drawn as one bar.
_Sheaf = list[Bundle]


def bundles(pieces: Sequence[Piece], upright: bool = False) -> list[Bundle]:
    """An upright member's bars are each turned to show their bends."""
    found: dict[tuple[str, str], list[Bundle]] = {}
    axis = UP if upright else ALONG
    for piece in pieces:
        kin = found.setdefault((piece.mark, piece.role), [])
        for group in _in_line(piece, axis):
            reach = group.reach(axis)
            for i, old in enumerate(kin):
                if math.dist(old.piece.reach(axis), reach) < _SAME_PLACE:
                    kin[i] = Bundle((*old.pieces, group), old.corners)
                    break
            else:
                kin.append(Bundle((group,), _flat(group, upright)))
    return sorted((bundle for kin in found.values() for bundle in kin), key=lambda b: b.reach)


def sheaves(uprights: Sequence[Bundle]) -> list[_Sheaf]:
    found: list[_Sheaf] = []
    for bundle in uprights:
        for sheaf in found:
            kinds = [(len(b.corners), b.piece.diameter) for b in (sheaf[0], bundle)]
            if kinds[0] == kinds[1] and math.dist(sheaf[0].reach, bundle.reach) < _NEARLY:
                sheaf.append(bundle)
                break
        else:
            found.append([bundle])
    return found


@lru_cache(maxsize=4096)
def leg_lengths(shape: BarShape) -> tuple[float, ...]:
    """The schedule's legs in the order of the shape's corners; none where they do not pair up."""
    legs = tuple(leg.length for leg in bent_form(shape).legs)
    sides = [math.dist(a, b) for a, b in pairwise(shape.corners)]
    if len(legs) != len(sides):
        return ()
    return min(legs, legs[::-1], key=lambda way: math.dist(way, sides))


@dataclass(frozen=True)
class ExplodedBars:
    """The room under a beam, or to the right of a column if `upright`, between two stations."""

    canvas: Canvas
    window: tuple[float, float]
    upright: bool = False

    def draw(self, groups: Sequence[tuple[str, Sequence[Bundle]]]) -> None:
        """Group after group, in lanes that begin where the canvas ends, each with its name."""
        k, box = self.canvas.scale, self.canvas.box
        edge = (-box[2] if self.upright else box[1]) - k
        bars = (
            b for _, group in groups for b in group if b.piece.reach(ALONG)[0] >= self.window[0]
        )
        start = min([self.window[0], *(bundle.reach[0] for bundle in bars)])
        for name, group in groups:
            first = edge
            for lane in _lanes(sheaves(group) if self.upright else [[b] for b in group], k):
                tags = max(map(len, lane)) * _TAG_ROW + 1.2
                line = edge - max(max(sheaf[0].box[3] for sheaf in lane) + 1.5 * k, tags * k)
                for sheaf in lane:
                    self._bar(sheaf, line)
                edge = line - max(1.5 * k - min(sheaf[0].box[1] for sheaf in lane), 3.8 * k)
            if name and group:
                self._brace(name, start, first - k, edge + k)

    def _brace(self, name: str, start: float, top: float, bottom: float) -> None:
        k = self.canvas.scale
        x = start - 5 * k
        points = (x + k, top), (x, top), (x, bottom), (x + k, bottom)
        self.canvas.line((self._place(*point) for point in points), Layer.LEADER)
        self.canvas.label(name.replace(" ", "\n"), [self._place(x - k, (top + bottom) / 2)], RIGHT)

    def _place(self, along: float, up: float) -> Point2:
        return (-up, along) if self.upright else (along, up)

    def _bar(self, sheaf: _Sheaf, line: float) -> None:
        k, (start, end), axis = self.canvas.scale, self.window, UP if self.upright else ALONG
        low, high = sheaf[0].piece.reach(axis)
        # A bar that ends in the view stays whole, though it is longer for being laid level.
        window = start if low < start else -1e9, -1e9, end if high > end else 1e9, 1e9
        parts = clipped(sheaf[0].corners, window)
        if not parts:
            return
        for part in parts:
            self.canvas.line((self._place(x, line + y) for x, y in part), bar_layer(sheaf[0].piece))
            for x, y in (end for end in (part[0], part[-1]) if end not in sheaf[0].corners):
                break_line(
                    self.canvas, *(self._place(x, line + y + dy) for dy in (-0.7 * k, 0.7 * k))
                )
        a, b = max((leg for part in parts for leg in pairwise(part)), key=lambda s: math.dist(*s))
        for hook in (leg for part in parts for leg in pairwise(part) if leg[0][0] == leg[1][0]):
            self.canvas.avoid(*(self._place(x, line + y) for x, y in hook))
        on_bar = [
            (a[0] + s * (b[0] - a[0]), line + a[1] + s * (b[1] - a[1]))
            for s in (0.5, 0.3, 0.7, 0.05, 0.95)
        ]
        for row, bundle in enumerate(reversed(sheaf)):
            spots = [self._place(x, y + (2.6 + row * _TAG_ROW) * k) for x, y in on_bar]
            bar_tag(self.canvas, bundle.piece.mark, bundle.long_text, spots, 90.0 * self.upright)
        self._legs(sheaf, line, window[::2])

    def _legs(self, sheaf: _Sheaf, line: float, shown: tuple[float, float]) -> None:
        """Where the marks of a sheaf differ in a leg, its least and greatest length."""
        k, angle, centre = self.canvas.scale, 90.0 * self.upright, sum(sheaf[0].reach) / 2
        legs = zip(*(leg_lengths(bundle.piece.bars.shape) for bundle in sheaf), strict=False)
        sides = list(zip(legs, pairwise(sheaf[0].corners), strict=False))
        for lengths, (a, b) in sides if len(sides) > 1 else ():
            low, high = max(min(a[0], b[0]), shown[0]), min(max(a[0], b[0]), shown[1])
            if low > high:
                continue
            x, y = (low + high) / 2, line + (a[1] + b[1]) / 2
            text = "–".join(
                dict.fromkeys(f"{length:.0f}" for length in (min(lengths), max(lengths)))
            )
            if abs(b[0] - a[0]) > abs(b[1] - a[1]):
                spots = [self._place(x, y + side * 2.0 * k) for side in (-1, 1)]
                self.canvas.label(text, spots, Style(angle=angle))
            else:
                outward = math.copysign(2.0 * k, x - centre)
                spots = [self._place(x + side * outward, y) for side in (1, -1)]
                self.canvas.label(text, spots, Style(angle=90.0 - angle))


def _in_line(piece: Piece, axis: int) -> list[Piece]:
    shifts = piece.shifts[:, axis].tolist()
    groups: dict[int, list[int]] = {}
    for i, shift in enumerate(shifts):
        groups.setdefault(round((shift - shifts[0]) / _SAME_PLACE), []).append(i)
    return [piece] if len(groups) == 1 else [piece.only(group) for group in groups.values()]


def _flat(piece: Piece, upright: bool) -> tuple[Point2, ...]:
    """The sharp corners, with the longest leg at height zero. A sloped bar is laid level."""
    points = piece.corners().tolist()
    if upright:
        plan = [(x - points[0][0], y - points[0][1]) for x, y, _ in points]
        dx, dy = max(plan, key=lambda offset: math.hypot(*offset))
        asides = [(x * dx + y * dy) / max(math.hypot(dx, dy), 1.0) for x, y in plan]
        flat = [(point[UP], aside) for point, aside in zip(points, asides, strict=True)]
    else:
        flat = [(x, z) for x, _, z in points]
    a, b = max(pairwise(flat), key=lambda leg: math.dist(*leg))
    if not upright and _SLOPED < abs(b[1] - a[1]) / max(abs(b[0] - a[0]), 1.0) < _HOOK:
        x0, y0, slope = (
            (a[0] + b[0]) / 2,
            (a[1] + b[1]) / 2,
            math.atan((b[1] - a[1]) / (b[0] - a[0])),
        )
        level = (turned((x - x0, y - y0), -slope) for x, y in flat)
        return tuple((round(x0 + x, 1), round(y, 1)) for x, y in level)
    return tuple((round(x, 1), round(y - (a[1] + b[1]) / 2, 1)) for x, y in flat)


def _lanes(bars: Sequence[_Sheaf], scale: float) -> list[list[_Sheaf]]:
    """Each bar goes in the first lane that has room for it and for its tag."""
    lanes: list[list[_Sheaf]] = []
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
