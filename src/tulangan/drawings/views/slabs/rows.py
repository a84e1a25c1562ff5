"""The bars of a slab panel gathered into rows, each of which the plan draws as one bar."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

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

    def samples(self) -> Iterator[tuple[list[Point2], float]]:
        """Bars that may stand for the row, with hooks folded flat, and where each lies across."""
        order = np.argsort(self.main.stations(ACROSS))
        for share in _SHARES.get(self.main.role, (0.5,)):
            corners = self.main.corners(order[int(share * len(order))]).tolist()
            (_, across, level), _ = max(pairwise(corners), key=lambda leg: math.dist(*leg))
            yield [(x, y + z - level) for x, y, z in corners], across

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

    @property
    def spaced(self) -> bool:
        return bool(self.main.bars.spacing) and len(self.stations) >= _OWN_ROW

    @property
    def strips(self) -> list[tuple[float, float]]:
        """Where its bars lie across the panel; none if they simply fill it, or are few."""
        at, widest = self.stations, 1.6 * (self.main.bars.spacing or 0.0)
        cuts = [0, *(i for i in range(1, len(at)) if at[i] - at[i - 1] > widest), len(at)]
        filled = len(cuts) == 2 and max(at[0] - self.faces[0], self.faces[1] - at[-1]) <= widest
        return [(at[a], at[b - 1]) for a, b in pairwise(cuts)] if self.spaced and not filled else []

    @property
    def text(self) -> str:
        count, size = len(self.stations), f"D{self.main.diameter:.0f}"
        return f"{count}× {size}-{self.main.bars.spacing:.0f}" if self.spaced else f"{count}{size}"

    @property
    def crossing(self) -> float:
        """Where along the bars the line of the row's width is drawn."""
        start, end = self.main.reach(ALONG)
        if self.main.role != "top":
            return start + (0.9 if self.main.role == "bottom" else 0.8) * (end - start)
        return start + (0.97 if start + end < 2 * self.centre[ALONG] + 1 else 0.03) * (end - start)


def bar_rows(context: Context, panel: int) -> list[BarRow]:
    kinds: dict[Hashable, list[Piece]] = {}
    for index in context.bar_index.of([("panel", panel)]):
        bars = context.result.bars.sets[index]
        angle = math.radians(readable(bars.angle))
        (piece,) = context.bar_index.pieces([index], Axes((0.0, 0.0, 0.0), angle))
        kinds.setdefault((angle, bars.role, piece.diameter, bars.spacing), []).append(piece)
    rows, slab = [], context.frame.panels[panel]
    middle, outline = slab.outline.centroid.coords[0], slab.outline.exterior.coords[:]
    for pieces in kinds.values():
        axes = Axes((0.0, 0.0, 0.0), math.radians(readable(pieces[0].bars.angle)))
        centre = *axes.of_plan(middle), slab.top - slab.thickness / 2
        faces = bounds([axes.of_plan(point) for point in outline])[1::2]
        for band in _bands(pieces):
            rows += [BarRow(tuple(row), axes, centre, faces) for row in _split(band)]
    return rows


def _bands(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Sets that follow on from each other, across the bars."""
    bands: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda p: p.reach(ACROSS)):
        start, end = piece.reach(ALONG)
        for band in bands:
            a, b = band[-1].reach(ALONG)
            gap = piece.reach(ACROSS)[0] - max(p.reach(ACROSS)[1] for p in band)
            abreast = min(b, end) - max(a, start) > 0.6 * min(b - a, end - start)
            if abreast and gap < _ROW_GAP * (piece.bars.spacing or 100.0):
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
