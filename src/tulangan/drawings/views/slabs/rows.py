"""The bars of a slab panel gathered into rows, each of which the plan draws as one bar."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from tulangan.detailing.model.geometry import Point2, Point3
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.primitives import bounds
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ACROSS, ALONG, UP, Axes, readable
from tulangan.drawings.views.geometry.pieces import Piece

_ROW_GAP = 2.6  # spacings between two sets that still lie in one row

_OWN_ROW = 4  # bars of one mark that are worth a label of their own

# Where in its row the bar is drawn: at the first of these shares that no other bar is near.
_SHARES = {
    "bottom": (0.08, 0.25, 0.42, 0.6),
    "top": (0.76, 0.92, 0.6, 0.42, 0.25),
    "distribution": (0.45, 0.3, 0.55, 0.1),
}

_MOST_MARKS = 4


class Sample(NamedTuple):
    """One bar of a row with its hooks folded flat, and where it lies `across` the row."""

    corners: tuple[Point2, ...]
    across: float


@dataclass(frozen=True, eq=False)
class BarRow:
    """Parallel bars side by side, in axes that lie along them; `centre` is their panel's.

    `faces` are the panel's extent across the bars.
    """

    pieces: tuple[Piece, ...]
    axes: Axes
    centre: Point3
    faces: tuple[float, float]

    @cached_property
    def main(self) -> Piece:
        return max(self.pieces, key=lambda piece: piece.count)

    @cached_property
    def stations(self) -> list[float]:
        return sorted(np.concatenate([piece.stations(ACROSS) for piece in self.pieces]).tolist())

    @cached_property
    def samples(self) -> list[Sample]:
        """Bars that may stand for the row, best first."""
        order, samples = np.argsort(self.main.stations(ACROSS)).tolist(), []
        corners = self.main.pose.corners.tolist()
        (_, across, level), _ = max(pairwise(corners), key=lambda leg: math.dist(*leg))
        for share in _SHARES.get(self.main.role, (0.5,)):
            dx, dy, _ = self.main.shifts[order[int(share * len(order))]].tolist()
            folded = tuple([(x + dx, y + dy + z - level) for x, y, z in corners])
            samples.append(Sample(folded, across + dy))
        return samples

    @property
    def upper(self) -> bool:
        if self.main.role in ("top", "bottom", "distribution"):
            return self.main.role != "bottom"
        return self.main.reach(UP)[1] > self.centre[UP]

    @property
    def marks(self) -> str:
        """Bars cut to a slanting edge have a mark each."""
        marks = sorted({piece.mark for piece in self.pieces}, key=natural)
        return ",".join(marks) if len(marks) <= _MOST_MARKS else f"{marks[0]}…{marks[-1]}"

    @cached_property
    def spaced(self) -> bool:
        return bool(self.main.spacing) and len(self.stations) >= _OWN_ROW

    @cached_property
    def strips(self) -> list[tuple[float, float]]:
        """Where its bars lie across the panel; none if they simply fill it, or are few."""
        at, widest = self.stations, 1.6 * (self.main.spacing or 0.0)
        cuts = [0, *(i for i in range(1, len(at)) if at[i] - at[i - 1] > widest), len(at)]
        filled = len(cuts) == 2 and max(at[0] - self.faces[0], self.faces[1] - at[-1]) <= widest
        return [(at[a], at[b - 1]) for a, b in pairwise(cuts)] if self.spaced and not filled else []

    @property
    def text(self) -> str:
        count, size = len(self.stations), f"D{self.main.diameter:.0f}"
        return f"{count}× {size}-{self.main.spacing:.0f}" if self.spaced else f"{count}{size}"

    @property
    def crossing(self) -> float:
        """Where along the bars the line of the row's width is drawn."""
        start, end = self.main.reach(ALONG)
        if self.main.role != "top":
            return start + (0.9 if self.main.role == "bottom" else 0.8) * (end - start)
        return start + (0.97 if start + end < 2 * self.centre[ALONG] + 1 else 0.03) * (end - start)


# The same object for the same row on another floor, so that its drawing can be cached.
_row = lru_cache(maxsize=8192)(BarRow)


def bar_rows(context: Context, panel: int) -> list[BarRow]:
    slab, sets = context.frame.panels[panel], context.result.bars.sets
    by_angle: defaultdict[float, list[int]] = defaultdict(list)
    for index in context.bar_index.of([("panel", panel)]):
        by_angle[readable(sets[index].angle)].append(index)
    rows, (middle, outline) = [], _plan_of(slab.outline.wkb)
    for degrees, indices in by_angle.items():
        axes = Axes((0.0, 0.0, 0.0), math.radians(degrees))
        pieces = context.bar_index.pieces(indices, Axes((0.0, 0.0, slab.top), axes.angle))
        centre = *axes.of_plan(middle), -slab.thickness / 2
        faces = bounds([axes.of_plan(point) for point in outline])[1::2]
        rows += [_row(row, axes, centre, faces) for row in _parallel_rows(pieces)]
    return rows


@lru_cache(maxsize=1024)
def _plan_of(wkb: bytes) -> tuple[Point2, list[Point2]]:
    """The centroid and the corners of a panel."""
    outline = shapely.from_wkb(wkb)
    return outline.centroid.coords[0], outline.exterior.coords[:]


def _parallel_rows(pieces: Sequence[Piece]) -> list[tuple[Piece, ...]]:
    kinds: defaultdict[Hashable, list[Piece]] = defaultdict(list)
    for piece in pieces:
        kinds[piece.role, piece.diameter, piece.spacing].append(piece)
    bands = (band for alike in kinds.values() for band in _bands(alike))
    return [tuple(row) for band in bands for row in _split(band)]


def _bands(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Sets that follow on from each other, across the bars."""
    bands: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda p: p.reach(ACROSS)):
        start, end = piece.reach(ALONG)
        for band in bands:
            a, b = band[-1].reach(ALONG)
            gap = piece.reach(ACROSS)[0] - max(p.reach(ACROSS)[1] for p in band)
            abreast = min(b, end) - max(a, start) > 0.6 * min(b - a, end - start)
            if abreast and gap < _ROW_GAP * (piece.spacing or 100.0):
                band.append(piece)
                break
        else:
            bands.append([piece])
    return bands


def _split(band: Sequence[Piece]) -> list[list[Piece]]:
    """A row for each mark with many bars; the odd bars join the row that they lie beside."""
    rows: list[list[Piece]] = []
    for piece in band:
        many = [p.mark for p in (*(rows[-1] if rows else ()), piece) if p.count >= _OWN_ROW]
        if rows and len(set(many)) < 2:
            rows[-1].append(piece)
        else:
            rows.append([piece])
    return rows
