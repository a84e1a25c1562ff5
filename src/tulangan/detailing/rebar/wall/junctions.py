"""How a leg's level bars end: round its last pair, in the wall that crosses, or in a column."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Array, Point2, round_up
from tulangan.detailing.model.walls import Junction
from tulangan.detailing.rebar.hoops import bend_radius
from tulangan.detailing.rebar.wall.leg import LegCage
from tulangan.detailing.rebar.wall.rows import Piece, Rows, thickness_in_lanes
from tulangan.detailing.sni.sni2847 import anchorage

_COLUMN_CAGE = 80.0  # from a column's face to the inside of its bars
_IN_LINE = 0.3  # the sine of the angle under which two walls continue each other
_CLOSEST_DOWELS = 60.0
_WIDEST_DOWELS = 300.0
_WELL_COVERED = 2.5  # (cb + Ktr)/db of a dowel inside a cage


@lru_cache(maxsize=4096)
def hairpin(length: float, width: float, bar: float) -> BarShape:
    """Closed at the origin, and open towards `length`, which may be negative."""
    y = max(width / 2, bend_radius(bar) + 2)
    corners = (length, -y, 0.0), (0.0, -y, 0.0), (0.0, y, 0.0), (length, y, 0.0)
    return BarShape(bar, corners, bend_radius(bar))


@lru_cache(maxsize=4096)
def straight(length: float, bar: float) -> BarShape:
    return BarShape(bar, ((0.0, 0.0, 0.0), (length, 0.0, 0.0)))


@dataclass(frozen=True)
class End:
    """The horizontal bars go `beyond` the leg's end, or else `dowels` do so, in one of those ways.

    The dowels stop at `top`, under the beams of the joint.
    """

    beyond: float | None = None
    dowels: tuple[tuple[Piece, ...], ...] = ()
    spacing: float = 0.0
    top: float = math.inf


@dataclass(frozen=True)
class Junctions:
    """`cages` are those of all legs. `segments` are the bars in the way, in the leg's axes."""

    cages: Mapping[int, LegCage]
    cage: LegCage
    segments: Array

    def through(self, end: int, bar: float) -> float | None:
        """How far past an end a bar's centre line goes, to the far curtain of a crossing wall."""
        leg, junction = self.cage.leg, self.cage.leg.ends[end]
        if junction is None or junction.kind != "leg":
            return None
        other = self.cages[junction.index]
        turn = other.leg.angle - leg.angle
        if (sin := abs(math.sin(turn))) < _IN_LINE:
            return None
        skew = leg.thickness / 4 * abs(math.cos(turn))
        return junction.depth - (other.steel.seat - bar / 2 + skew) / sin

    def extent(self, pairs: Point2, bar: float, beyond: tuple[float | None, ...]) -> Point2:
        """Of the centre line of a bar that goes round those pairs, and perhaps on past an end."""
        (first, last), own, radius = pairs, self.cage.steel.places, bend_radius(bar)
        start, end = first - radius, last + radius
        if beyond[0] is not None and first == own[0]:
            start = -beyond[0]
        if beyond[1] is not None and last == own[-1]:
            end = self.cage.leg.length + beyond[1]
        return round(start, 1), round(end, 1)

    def end(self, end: int) -> End:
        leg, junction = self.cage.leg, self.cage.leg.ends[end]
        if junction is None:
            return End()
        if junction.kind == "lift":
            return self._in_column(end, junction)
        if (through := self.through(end, self.cage.steel.horizontal.diameter)) is not None:
            return End(through)
        # Of two walls in line, the bars of the thinner go on into the other for a lap.
        other = self.cages[junction.index]
        if (leg.thickness, self.cage.index) < (other.leg.thickness, other.index):
            lap = self.cage.level_lap(min(leg.fc, other.leg.fc))
            return End(min(lap + 100, junction.depth - _COLUMN_CAGE))
        return End()

    def _weaker(self, column: Junction) -> float:
        """The f'c of the wall or of the column, for bars that are anchored in both."""
        return min(self.cage.leg.fc, self.cage.context.frame.lifts[column.index].fc)

    def _in_column(self, end: int, column: Junction) -> End:
        """As deep as the column's bars allow. Dowels do better where those bar the way, and for
        hoops, which are too close together to pass between the column's own.
        """
        cage, bar = self.cage, self.cage.steel.horizontal.diameter
        most = max(column.depth - _COLUMN_CAGE, column.depth / 2)
        fy, fc = cage.context.materials.fy, self._weaker(column)
        hooked = anchorage.hook_length(bar, fy, fc, covered=True)
        step = np.abs(self.segments[:, 3:6] - self.segments[:, :3])
        uprights = self.segments[(step[:, 2] > 100) & (step[:, 2] > 3 * step[:, :2].max(axis=1))]
        rows, way, costs = Rows(uprights, cage.height), 1 if end == 0 else -1, {}
        for reach in np.linspace(most, min(hooked, most), 5).round().tolist():
            x = -reach if end == 0 else cage.leg.length + reach
            piece = Piece(hairpin(way * reach, cage.width(bar), bar), "horizontal", x)
            costs[reach] = np.count_nonzero(rows.clashes([piece]))
            if not costs[reach]:
                break
        best = min(costs, key=costs.__getitem__)
        dowelled = (
            self._dowelled(end, column, uprights) if costs[best] or cage.steel.hooped else None
        )
        return dowelled or End(best)

    def _dowelled(self, end: int, column: Junction, uprights: Array) -> End | None:
        """Two straight bars at each level, with all the area that the storey's shear needs."""
        cage, materials, needed = self.cage, self.cage.context.materials, self.cage.steel.shear_bars
        top = max(cage.context.frame.lifts[column.index].soffit - cage.leg.bottom, cage.height / 2)
        share = min(top / cage.height, 1.0)
        for bar in sorted(
            (d for d in materials.wall_bars if d <= cage.steel.seat / 2), reverse=True
        ):
            grade = bar, materials.fy, self._weaker(column)
            ld = anchorage.development_length(*grade, top=True, confinement=_WELL_COVERED)
            lap = anchorage.lap_length(*grade, top=True, confinement=_WELL_COVERED)
            spacing = (
                min(share * needed.spacing * (bar / needed.diameter) ** 2, _WIDEST_DOWELS) // 5 * 5
            )
            in_wall = min(round_up(lap, 10.0), cage.leg.length - cage.steel.cover)
            if ld <= min(column.depth - materials.cover, in_wall) and spacing >= _CLOSEST_DOWELS:
                in_column = round_up(ld, 5.0)
                x = round(-in_column if end == 0 else cage.leg.length - in_wall, 1)
                shape = straight(round(in_wall + in_column), bar)
                pairs = self._dowel_lanes(bar, (x, x + shape.length), uprights)
                ways = (
                    (
                        Piece(shape, "dowel", x, a),
                        Piece(shape, "dowel", x, b, thickness_in_lanes(bar) * (a == b)),
                    )
                    for a, b in pairs
                )
                return End(None, tuple(ways), spacing, top)
        return None

    def _dowel_lanes(self, bar: float, stretch: Point2, uprights: Array) -> list[Point2]:
        """The freest pairs of lanes: beside the horizontal bars, or inside the curtains' laps.

        The last is one lane twice, for a bundle.
        """
        cage = self.cage
        lower = self.cages[cage.index if cage.below is None else cage.below]
        lapped = max(cage.diameters) + max(lower.diameters)
        inside = max(cage.leg.thickness / 2 - cage.steel.seat - lapped - bar / 2, 0.0) // 2 * 2
        inner = np.arange(-inside, inside + 1, 2.0)
        lanes = np.r_[-cage.width(bar) / 2, inner, cage.width(bar) / 2]
        own = uprights[(uprights[:, 0] > stretch[0] - bar) & (uprights[:, 0] < stretch[1] + bar)]
        ys, clear = own[:, [1, 4]], own[:, 6] + bar / 2 - 1
        hit = (lanes[:, None] > ys.min(axis=1) - clear) & (lanes[:, None] < ys.max(axis=1) + clear)
        cost = hit @ np.abs(own[:, 5] - own[:, 2])
        apart = lanes - lanes[:, None]
        total = np.where(
            apart >= bar + anchorage.LAYER_GAP, cost + cost[:, None] - apart / 1e3, np.inf
        )
        best, within = (
            np.unravel_index(int(t.argmin()), t.shape) for t in (total, total[1:-1, 1:-1])
        )
        found = [(lanes[best[0]], lanes[best[1]]), (lanes[0], lanes[-1])]
        if np.isfinite(total[1:-1, 1:-1].min()):
            found.append((inner[within[0]], inner[within[1]]))
        found.append((lanes[(cost + np.abs(lanes) / 1e3).argmin()],) * 2)
        return list(dict.fromkeys((float(a), float(b)) for a, b in found))
