"""Slab panels as they are analysed and laid out: in plan only, so that like floors are equal.

A bay is a panel without its column notches and its height. A deck is the bays of one floor that are
continuous with each other. Each distinct deck is designed once, and lies at one or more places.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import Literal

from shapely import MultiPoint, Polygon

from tulangan.detailing.model.analysis import PanelLoad
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.slab_design import Mat

CONTINUOUS = 0.85  # a side with this share of slab across its bearing counts as continuous
SMALL_OPENING = 400.0  # up to this size an opening is not analysed: trimming bars replace those cut
_FILLS_ITS_BOX = 0.999
_MOST_BETWEEN_SUPPORTS = 0.55  # of a cantilever's area


@dataclass(frozen=True, slots=True)
class Bearing:
    """A beam or wall under a slab. Its concrete ends `soffit` below the slab's top.

    `length` is the clear span of a beam, counted twice for a cantilever.
    """

    kind: Literal["beam", "wall"]
    width: float
    depth: float
    soffit: float
    length: float


@dataclass(frozen=True, slots=True)
class Segment:
    start: Point2
    end: Point2

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> Point2:
        length = self.length
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length


@dataclass(frozen=True, slots=True)
class Side(Segment):
    """A straight piece of a boundary, with the slab on its left; `held` by a beam or wall."""

    held: bool


@dataclass(frozen=True)
class Outline:
    """A panel without the notches of its columns, from the low corner of its box.

    The first ring is the outside.
    """

    rings: tuple[tuple[Side, ...], ...]

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        return tuple(side for ring in self.rings for side in ring)

    @cached_property
    def polygon(self) -> Polygon:
        outside, *holes = ([side.start for side in ring] for ring in self.rings)
        return Polygon(outside, holes)

    @cached_property
    def size(self) -> Point2:
        _, _, x, y = self.polygon.bounds
        return x, y

    @cached_property
    def is_box(self) -> bool:
        """A rectangle along the axes, whole, and held all round."""
        filled = self.polygon.area > _FILLS_ITS_BOX * self.size[0] * self.size[1]
        return filled and len(self.rings) == 1 and all(side.held for side in self.sides)

    @cached_property
    def is_cantilever(self) -> bool:
        """Whether about half of the panel, or more, hangs outside its supports."""
        if self.is_box:
            return False
        ends = [point for side in self.sides if side.held for point in (side.start, side.end)]
        between = MultiPoint(ends).convex_hull.intersection(self.polygon)
        return bool(between.area <= _MOST_BETWEEN_SUPPORTS * self.polygon.area)


@dataclass(frozen=True, slots=True)
class PointLoad:
    at: Point2
    force: float


@dataclass(frozen=True, slots=True)
class Bay:
    """A panel in its deck. `bearings[i]` is what holds `outline.sides[i]`, as a deck's index.

    `standing` is the dead load of the walls and stairs on it, in the outline's coordinates.
    `bars` are the diameters that it may have, smallest first.
    """

    outline: Outline
    at: Point2
    bearings: tuple[int | None, ...]
    thickness: float
    fc: float
    load: PanelLoad
    bars: tuple[float, ...]
    standing: tuple[PointLoad, ...] = ()


@dataclass(frozen=True)
class Deck:
    """Panels with one top and the same bar directions that run on into each other."""

    bays: tuple[Bay, ...]
    bearings: tuple[Bearing, ...]

    @cached_property
    def borne(self) -> tuple[tuple[tuple[int, int], ...], ...]:
        """For each bearing, the (bay, side) pairs that lie on it."""
        pairs: list[list[tuple[int, int]]] = [[] for _ in self.bearings]
        for b, bay in enumerate(self.bays):
            for s, bearing in enumerate(bay.bearings):
                if bearing is not None:
                    pairs[bearing].append((b, s))
        return tuple(map(tuple, pairs))

    @cached_property
    def backed(self) -> tuple[tuple[float, ...], ...]:
        """For each side of each bay, the share of its length that has slab across the bearing."""
        return self._shares(cantilevers=True)

    @cached_property
    def restrained(self) -> tuple[tuple[float, ...], ...]:
        """As `backed`, but without cantilevers, which turn with the side and do not hold it."""
        return self._shares(cantilevers=False)

    def _shares(self, *, cantilevers: bool) -> tuple[tuple[float, ...], ...]:
        shares = [[0.0] * len(bay.bearings) for bay in self.bays]
        for pairs in self.borne:
            for (b, s), (other, t) in permutations(pairs, 2):
                if cantilevers or not self.bays[other].outline.is_cantilever:
                    low, high = facing(self.bays[b], s, self.bays[other], t)
                    shares[b][s] += max(high - low, 0.0) / self.bays[b].outline.sides[s].length
        return tuple(map(tuple, shares))


def facing(bay: Bay, side: int, other: Bay, other_side: int) -> tuple[float, float]:
    """The distances along a side between which another lies across their bearing."""
    own, far = bay.outline.sides[side], other.outline.sides[other_side]
    cos, sin = own.direction
    x0, y0 = (bay.at[i] + own.start[i] - other.at[i] for i in (0, 1))
    # A side across the bearing runs the other way, so its end comes first.
    first, last = ((x - x0) * cos + (y - y0) * sin for x, y in (far.end, far.start))
    return max(first, 0.0), min(last, own.length)


@dataclass(frozen=True, slots=True)
class DeckPlace:
    """Where a deck lies: its axes are the building's, turned by `angle` about the origin.

    `panels` and `members` are the Frame's panels, and spans or piers, of its bays and bearings.
    """

    deck: int
    angle: float
    top: float
    panels: tuple[int, ...]
    members: tuple[int, ...]


MatName = tuple[Literal["bottom", "top", "distribution"], int]


@dataclass(frozen=True, slots=True)
class AsPlaced:
    """What a mat gave up to clear other bars.

    `row_loss` is the most depth that a row's bars lost on average, and `summed_loss` adds up each
    row's loss times its width. `mats` are those of the rows, which a neighbour may make heavier.
    """

    widest_gap: float
    row_loss: float = 0.0
    summed_loss: float = 0.0
    mats: frozenset[Mat] = frozenset()

    def joined(self, other: "AsPlaced") -> "AsPlaced":
        gap, loss = max(self.widest_gap, other.widest_gap), max(self.row_loss, other.row_loss)
        return AsPlaced(gap, loss, self.summed_loss + other.summed_loss, self.mats | other.mats)

    def depth_lost(self, width: float) -> float:
        """At most this much, by the centroid of the bars that cross any section of a bay."""
        return min(self.row_loss, self.summed_loss / width)
