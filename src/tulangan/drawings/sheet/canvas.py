"""A view in the making. Every text goes through one placer, which never lets two overlap."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, count, pairwise

import shapely

from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.sheet.dimensions import dimension_plan
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.occupancy import Occupancy, Patch, Quad, patch_at, patch_of
from tulangan.drawings.sheet.primitives import (
    Block,
    Box,
    Circle,
    Insert,
    Item,
    Line,
    bounds,
    corners,
    moved,
    strip,
)
from tulangan.drawings.sheet.signs import PLAIN, WORD_GAP, Sign, Style, items_at, room_of, text_sign

_SEARCH_STEP = 2.0  # mm on paper
_NOTHING: Box = math.inf, math.inf, -math.inf, -math.inf


class Canvas:
    """Coordinates are full size; one mm on paper is `scale` of them."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.items: list[Item] = []
        self._boxes: list[Box] = [_NOTHING]
        self._taken = Occupancy()  # where no text may stand
        self._ruled = Occupancy()  # where one stands only if all its spots are on lines

    def copy(self) -> "Canvas":
        """To go on from the same beginning in several views."""
        twin = Canvas(self.scale)
        twin.items, twin._boxes = [*self.items], [self.box]
        twin._taken, twin._ruled = self._taken.copy(), self._ruled.copy()
        return twin

    @property
    def box(self) -> Box:
        if len(self._boxes) > 1:
            x0, y0, x1, y1 = zip(*self._boxes, strict=True)
            self._boxes = [(min(x0), min(y0), max(x1), max(y1))]
        return self._boxes[0]

    @property
    def size(self) -> Point2:
        """Of the content, on paper."""
        x0, y0, x1, y1 = self.box
        return max(x1 - x0, 0.0) / self.scale, max(y1 - y0, 0.0) / self.scale

    def line(
        self, points: Iterable[Point2], layer: Layer, closed: bool = False, width: float = 0.0
    ) -> None:
        points = tuple(points)
        self.items.append(Line(points, layer, closed, width))
        self._boxes.append(bounds(points))

    def rectangle(self, box: Box, layer: Layer) -> None:
        self.line(corners(box), layer, closed=True)

    def circle(self, at: Point2, radius: float, layer: Layer, filled: bool = False) -> None:
        self.items.append(Circle(at, radius, layer, filled))
        self._boxes.append((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius))

    def insert(self, block: Block, at: Point2) -> None:
        self.items.append(Insert(block, at))
        (x0, y0, x1, y1), (x, y) = block.box, at
        self._boxes.append((x0 + x, y0 + y, x1 + x, y1 + y))

    def add(self, other: "Canvas") -> None:
        """All of another canvas, where it was drawn. Views share a cached drawing this way."""
        self.items += other.items
        self._boxes.append(other.box)
        self._taken.patches += other._taken.patches
        self._ruled.patches += other._ruled.patches

    def paste(self, other: "Canvas", centre: Point2) -> None:
        """Another canvas of the same scale, into room that the caller has kept for it."""
        x0, y0, x1, y1 = other.box
        dx, dy = centre[0] - (x0 + x1) / 2, centre[1] - (y0 + y1) / 2
        self.items += [moved(item, dx, dy) for item in other.items]
        self._boxes.append((x0 + dx, y0 + dy, x1 + dx, y1 + dy))
        self._taken.patches.append(Patch(self._boxes[-1], self.scale))

    def as_block(self, name: str) -> Block:
        return Block(name, tuple(self.items), self.box)

    def as_sign(self, size: Point2, angle: float = 0.0) -> Sign:
        """For what was drawn about the origin, within that size on paper."""
        return Sign(tuple(self.items), room_of(size, angle, self.scale))

    def keep_clear(self, quad: Quad) -> None:
        """No later text is placed on this rectangle."""
        self._taken.patches.append(patch_of(quad, self.scale))

    def avoid(self, start: Point2, end: Point2) -> None:
        """A later text crosses this line only if none of its spots is clear of it."""
        self._ruled.patches.append(_line_patch(start, end, self.scale))

    def break_lines(self, layers: Collection[Layer]) -> None:
        """Straight lines on these layers get a gap wherever they would run through a text."""
        items: list[Item] = []
        for item in self.items:
            if type(item) is Line and item.layer in layers and len(item.points) == 2:
                items += _broken(
                    item, self._taken.lettering_on(_line_patch(*item.points, self.scale))
                )
            else:
                items.append(item)
        self.items = items

    def width_of(self, text: str, style: Style = PLAIN) -> float:
        x0, _, x1, _ = text_sign(text, Style(style.size, bold=style.bold), self.scale).room.box
        return x1 - x0 - 2 * WORD_GAP * self.scale

    def write(self, text: str, at: Point2, style: Style = PLAIN) -> None:
        """At a place that the caller knows to be free, such as a cell; `at` is at mid-height."""
        sign = text_sign(text, style, self.scale)
        placed = patch_at(sign.room, at)
        self.items += items_at(sign, at)
        self._taken.patches.append(placed)
        self._boxes.append(placed.box)

    def label(
        self,
        text: str,
        spots: Sequence[Point2],
        style: Style = PLAIN,
        to: Point2 | None = None,
        home: Point2 | None = None,
    ) -> None:
        """A text, set down as by `place`."""
        self.place(text_sign(text, style, self.scale), spots, to, home)

    def place(
        self,
        sign: Sign,
        spots: Sequence[Point2],
        to: Point2 | None = None,
        home: Point2 | None = None,
    ) -> Point2:
        """At the first free spot, else at the nearest free place, with a leader back to `home`.

        With `to` a leader is always drawn, and ends there. Returns where the sign went.
        """
        at = self._claim(sign.room, spots, to, home)
        self.items += items_at(sign, at)
        return at

    def dimension(
        self,
        start: float,
        end: float,
        line: float,
        vertical: bool = False,
        origin: float | None = None,
        leads: bool = False,
    ) -> None:
        """Between two X coordinates with its line at Y = `line`, or the reverse if `vertical`.

        The extension lines start at `origin`; without it they are short. A figure too long for
        its place stands past the end, or before the start of one that `leads` a chain.
        """
        if start > end:
            start, end = end, start
        if round(end - start):
            plan = dimension_plan(start, end, line, vertical, origin, leads, self.scale)
            at = self._claim(plan.figure.room, plan.spots, None, plan.middle)
            self.items.append(plan.drawn(at))
            self._boxes.append(plan.box)

    def chain(
        self,
        stations: Iterable[float],
        line: float,
        vertical: bool = False,
        origin: float | None = None,
    ) -> None:
        """Dimensions end to end. The long ones go first, so that the short ones give way."""
        pairs = list(pairwise(sorted({round(station) for station in stations})))
        for pair in sorted(pairs, key=lambda pair: pair[0] - pair[1]):
            self.dimension(*pair, line, vertical, origin, leads=pair == pairs[0] != pairs[-1])

    def _claim(
        self, room: Patch, spots: Sequence[Point2], to: Point2 | None, home: Point2 | None
    ) -> Point2:
        """The search ends at the latest outside the view, where all is free."""
        for at in spots:
            placed = patch_at(room, at)
            if self._taken.is_free(placed) and self._ruled.is_free(placed):
                break
        else:
            for at in chain(spots, _around(spots[0], _SEARCH_STEP * self.scale)):
                placed = patch_at(room, at)
                if self._taken.is_free(placed):
                    break
        self._taken.patches.append(placed)
        self._boxes.append(placed.box)
        if to is not None or at not in spots:
            self.add(_leader(placed, to or home or spots[0]))
        return at


@lru_cache(maxsize=16384)
def _line_patch(start: Point2, end: Point2, scale: float) -> Patch:
    (ax, ay), (bx, by), half = start, end, WORD_GAP * scale / 4
    if ax != bx and ay != by:
        return patch_of(strip(start, end, 2 * half), scale)
    x0, y0, x1, y1 = bounds((start, end))
    return Patch((x0 - half, y0 - half, x1 + half, y1 + half), scale)


@lru_cache(maxsize=8192)
def _leader(patch: Patch, target: Point2) -> Canvas:
    """From the middle of the side that is nearest to the target."""
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = patch.quad
    sums = (ax + bx, ay + by), (bx + cx, by + cy), (cx + dx, cy + dy), (dx + ax, dy + ay)
    x, y = min(sums, key=partial(math.dist, (2 * target[0], 2 * target[1])))
    canvas = Canvas(patch.scale)
    canvas.line(((x / 2, y / 2), target), Layer.LEADER)
    canvas.avoid((x / 2, y / 2), target)
    return canvas


@lru_cache(maxsize=4096)
def _broken(line: Line, patches: frozenset[Patch]) -> list[Line]:
    """Without its parts on the patches."""
    if not patches:
        return [line]
    texts = shapely.union_all(shapely.polygons(sorted(patch.quad for patch in patches)))
    parts = shapely.get_parts(shapely.LineString(line.points).difference(texts))
    return [line._replace(points=tuple(part.coords)) for part in parts if part.length]


def _around(centre: Point2, step: float) -> Iterator[Point2]:
    """Points on ever wider rings, those above and below the centre first."""
    for ring in count(1):
        for degrees in (90, 270, 60, 120, 240, 300, 30, 150, 210, 330, 0, 180):
            turn = math.radians(degrees)
            yield centre[0] + ring * step * math.cos(turn), centre[1] + ring * step * math.sin(turn)
