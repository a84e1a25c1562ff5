"""A row of parallel bars as it is planned, before it meets the cages of beams and columns."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.model.bars import BarRole, bar_area
from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.model.slab_plan import MatName
from tulangan.detailing.rebar.slab.ends import End, moved


@dataclass(frozen=True, slots=True)
class Piece:
    """The lanes from `low` to `high`, whose bars all run between the same two lines."""

    low: float
    high: float
    start: End
    end: End


@dataclass(frozen=True, slots=True)
class Limits:
    """Bars stay at most `widest` apart, and within `margins` of the row's two sides.

    `sinks` are the moves in depth that a bar may make where no lane is free, best first.
    """

    widest: float = math.inf
    margins: tuple[float, float] = (math.inf, math.inf)
    sinks: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Row:
    """Bars along x, in lanes from y = 0 on. Like rows are equal wherever they lie."""

    mat: Mat
    pieces: tuple[Piece, ...]
    lanes: tuple[float, ...]
    limits: Limits

    @property
    def volume(self) -> float:
        """Of its steel, hooks aside."""
        length = 0.0
        for piece in self.pieces:
            lanes = self.lanes[
                bisect_left(self.lanes, piece.low) : bisect_left(self.lanes, piece.high)
            ]
            start, end = piece.start, piece.end
            length += len(lanes) * (end.x - start.x) + sum(lanes) * (end.slope - start.slope)
        return length * bar_area(self.mat.diameter)


@dataclass(frozen=True, slots=True)
class LaidRow:
    """A row on its deck. It belongs to the first of `bays`, and is their mat `name`."""

    row: Row
    origin: Point2
    angle: float
    role: BarRole
    bays: tuple[int, ...]
    name: MatName | None = None


def even_lanes(low: float, high: float, spacing: float) -> list[float]:
    """No farther apart than `spacing`, and half a gap from each side."""
    count = max(math.ceil((high - low - 1.0) / spacing), 1)
    return [low + (i + 0.5) * (high - low) / count for i in range(count)]


def row_at(
    mat: Mat, pieces: Sequence[Piece], lanes: Sequence[float], limits: Limits, angle: float
) -> tuple[Row, Point2]:
    """The row measured from its own corner, and where that corner lies on the deck."""
    y = pieces[0].low
    x = pieces[0].start.at(y)
    own = tuple(
        Piece(round(p.low - y, 1), round(p.high - y, 1), moved(p.start, x, y), moved(p.end, x, y))
        for p in pieces
    )
    row = Row(mat, own, tuple(np.subtract(lanes, y).round(1).tolist()), limits)
    return row, turned((x, y), angle)
