"""Cuts bays into bands, in each of which every bar meets the same faces in the same order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from tulangan.detailing.model.geometry import Array, turning
from tulangan.detailing.model.slab_plan import Bay, Outline

_THINNEST_BAND = 2.0
_SQUARE = 1e-3
_FREE = -1


@dataclass(frozen=True, slots=True)
class Face:
    """The line x = `x` + `slope`·y; a free edge has no `bearing`."""

    x: float
    slope: float
    bearing: int | None

    def at(self, y: float) -> float:
        return self.x + self.slope * y

    @property
    def stretch(self) -> float:
        """The length along a bar of one mm square to the face."""
        return math.hypot(1.0, self.slope)


@dataclass(frozen=True, slots=True)
class Crossing:
    """A bar passes through a bay from one face to the next."""

    bay: int
    start: Face
    end: Face


@dataclass(frozen=True, slots=True)
class Band:
    """`crossings` are in order along x."""

    low: float
    high: float
    crossings: tuple[Crossing, ...]

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


def boundary(bay: Bay, number: int, inset: float) -> Array:
    """Rows of (x, y, x, y, bearing, bay) round the part of a bay that bars may lie in.

    Free edges are moved in by `inset`, and their bearing is -1.
    """
    pieces = _inset_boundary(bay.outline, inset)
    bearings = np.array([_FREE if b is None else b for b in (*bay.bearings, None)])
    ends = pieces[:, :4] + np.tile(bay.at, 2)
    return np.column_stack([ends, bearings[pieces[:, 4].astype(int)], np.full(len(ends), number)])


@lru_cache(maxsize=512)
def _inset_boundary(outline: Outline, inset: float) -> Array:
    free = [(side.start, side.end) for side in outline.sides if not side.held]
    if not free:
        return np.array([(*side.start, *side.end, s) for s, side in enumerate(outline.sides)])
    margins = shapely.buffer(shapely.linestrings(free), inset, cap_style="square")
    field = outline.polygon.difference(shapely.union_all(margins)).simplify(0.5)
    rings = [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(field))]
    if not rings:
        return np.empty((0, 5))
    ends = np.vstack([np.hstack([ring[:-1], ring[1:]]) for ring in rings])
    lines = shapely.linestrings([(side.start, side.end) for side in outline.sides])
    gaps = shapely.distance(shapely.points((ends[:, :2] + ends[:, 2:]) / 2)[:, None], lines)
    return np.column_stack([ends, np.where(gaps.min(axis=1) < 1.0, gaps.argmin(axis=1), _FREE)])


def in_axes(pieces: Array, angle: float) -> Array:
    """The same boundary in axes turned by `angle`."""
    ends = pieces[:, :4].reshape(-1, 2) @ turning(-angle)[:2, :2]
    return np.column_stack([ends.reshape(-1, 4).round(3), pieces[:, 4:]])


def bands(pieces: Array, within: tuple[float, float] = (-math.inf, math.inf)) -> Iterator[Band]:
    """From the lowest y to the highest."""
    levels: list[float] = []
    lines: list[list[float]] = pieces.tolist()
    for y in sorted({min(max(y, within[0]), within[1]) for line in lines for y in line[1:4:2]}):
        if not levels or y - levels[-1] >= _THINNEST_BAND:
            levels.append(y)
    for low, high in pairwise(levels):
        # Corners within the thinnest band of `low` were merged into it, so look above them.
        y = (max(low, min(low + _THINNEST_BAND, high - 0.01)) + high) / 2
        met = [(int(line[5]), _face(line, y)) for line in lines if (line[1] < y) != (line[3] < y)]
        met.sort(key=lambda found: (found[0], found[1].at(y)))
        pairs = zip(met[::2], met[1::2], strict=True)
        crossings = [Crossing(bay, start, end) for (bay, start), (_, end) in pairs]
        yield Band(low, high, tuple(sorted(crossings, key=lambda c: c.start.at(y))))


def _face(line: Sequence[float], y: float) -> Face:
    """A piece of boundary that crosses y. One that is all but square to the bars is made so."""
    x0, y0, x1, y1, bearing, _ = line
    slope = (x1 - x0) / (y1 - y0)
    x = x0 + slope * (y - y0)
    if abs(slope) < _SQUARE:
        slope = 0.0
    return Face(x - slope * y, slope, None if bearing == _FREE else int(bearing))


class Bands:
    """The bays of a deck cut into bands for the bars along one direction."""

    def __init__(self, boundaries: Sequence[Array], angle: float) -> None:
        self.boundaries = [in_axes(pieces, angle) for pieces in boundaries]
        self.by_bay = [list(bands(pieces)) for pieces in self.boundaries]
        self.across_bays = list(bands(np.vstack(self.boundaries)))
        self._support_ends = [own[own[:, 4] != _FREE, 1:4:2].tolist() for own in self.boundaries]

    def has_support_along(self, bay: int, y: float) -> bool:
        """Whether a support of the bay runs along x at this y."""
        near = 2 * _THINNEST_BAND
        return any(abs(a - y) < near and abs(b - y) < near for a, b in self._support_ends[bay])
