"""Walls cut in plan: each distinct straight wall, corner or core of a storey as a whole."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from shapely import Polygon

from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.walls import Leg
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.layers import Layer
from tulangan.drawings.sheet.layout import Group, View, fitted
from tulangan.drawings.sheet.primitives import bounds, corners
from tulangan.drawings.sheet.signs import Style
from tulangan.drawings.views.common.bars import draw_bars, draw_dots
from tulangan.drawings.views.common.outlines import outline
from tulangan.drawings.views.common.symbols import bar_tag
from tulangan.drawings.views.common.titles import titled
from tulangan.drawings.views.context import member_style
from tulangan.drawings.views.geometry.axes import PLAN, UP, Axes
from tulangan.drawings.views.geometry.concrete import lift_outline, merged
from tulangan.drawings.views.geometry.cuts import clearest
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.typical import Typical
from tulangan.drawings.views.walls.legs import LONGEST_JUNCTION, Walls, leg_axes, leg_outline

# Shares of a storey's height: a leg is cut at the first that misses the laps.
CUT_HEIGHTS = 0.7, 0.8, 0.6, 0.9
_SCALE = 20
_BEYOND = 250.0  # of what the walls run into
_LONG = 3000.0  # a longer leg has each kind of bar tagged in both its halves
_SAME_BAR = 100.0  # across the wall, within which two level bars count as one
_SQUARE = 1e-3  # the sine below which a leg lies along X or Y

_Dot = tuple[Piece, Point2]


def wall_sections(walls: Walls) -> Iterator[Group]:
    for typical in walls.sections:
        yield Group.of(fitted(_Section(walls, typical).draw, _SCALE, walls.context.paper))


@dataclass(frozen=True)
class _Cut:
    """One leg. `axes` lie along it within the view, and `outward` is its side that faces out."""

    index: int
    leg: Leg
    axes: Axes
    outward: int
    course: Sequence[Piece]
    dots: Sequence[_Dot]

    def spots(self, canvas: Canvas, x: float, side: int, away: float) -> list[Point2]:
        """Beside the leg, `away` from its face on paper or further, and towards its middle."""
        k, inward = canvas.scale, 1 if x < self.leg.length / 2 else -1
        return [
            self.axes.in_building((x + inward * dx * k, side * (self.leg.thickness / 2 + dy * k)))
            for dy in (away, away + 4.4, away + 8.8)
            for dx in (0, 6, 13, 20, -10, -20)
        ]


@dataclass(frozen=True)
class _Section:
    walls: Walls
    typical: Typical

    def draw(self, scale: float) -> View:
        walls, context, canvas = self.walls, self.walls.context, Canvas(scale)
        cores = [walls.cores[index] for index in self.typical.indices]
        axes = walls.core_axes(cores[0])
        centre = self._concrete(canvas, cores[0], axes)
        cuts = [self._cut(canvas, index, axes, centre) for index in cores[0]]
        for step in (_dimension, self._name_uprights, _name_course, self._name_leg):
            for cut in cuts:
                step(canvas, cut)
        members = walls.members(leg for core in cores for leg in core)
        longest = [max(core, key=lambda leg: round(walls.legs[leg].length)) for core in cores]
        storeys: dict[str, list[tuple[int, int]]] = {}
        for leg in longest:
            storeys.setdefault(walls.place(leg), []).append(walls.floors(leg))
        grid = context.say("grid", "as")
        caption = "; ".join(f"{grid} {at}: {context.storeys(own)}" for at, own in storeys.items())
        title = f"{context.say('WALL SECTION', 'POTONGAN DINDING')} {self.typical.name}"
        return titled(context, canvas, title, [self.typical.name], caption, members)

    def _concrete(self, canvas: Canvas, core: Sequence[int], axes: Axes) -> Point2:
        """With the ends of the walls and columns that it runs into. Returns its middle."""
        legs, frame = [self.walls.legs[index] for index in core], self.walls.context.frame
        own = [tuple(map(axes.of_plan, leg_outline(leg))) for leg in legs]
        met = [
            leg_outline(self.walls.legs[end.index])
            if end.kind == "leg"
            else lift_outline(frame.lifts[end.index])
            for leg in legs
            for end in leg.ends
            if end
        ]
        reach = _BEYOND + max(
            (min(e.depth, LONGEST_JUNCTION) for leg in legs for e in leg.ends if e), default=0
        )
        x0, y0, x1, y1 = bounds([point for points in own for point in points])
        others = [tuple(map(axes.of_plan, points)) for points in met]
        concrete = merged([Polygon(points) for points in (*own, *others)])
        outline(canvas, concrete, Layer.CONCRETE, (x0 - reach, y0 - reach, x1 + reach, y1 + reach))
        for points in own:
            canvas.keep_clear(points)
        for points in others:
            canvas.keep_clear(points if len(points) == 4 else corners(bounds(points)))
        return (x0 + x1) / 2, (y0 + y1) / 2

    def _cut(self, canvas: Canvas, index: int, axes: Axes, centre: Point2) -> _Cut:
        """Draws one course of the level bars, and the upright ones."""
        bar_index, leg = self.walls.context.bar_index, self.walls.legs[index]
        pieces = bar_index.pieces(bar_index.of(self.walls.members([index])), axes)
        upright = [piece for piece in pieces if piece.upright and piece.role != "trimming"]
        heights = [leg.bottom + share * (leg.top - leg.bottom) for share in CUT_HEIGHTS]
        at = clearest(upright, UP, heights, 2 * len(self.walls.steel[index].places))
        along = leg_axes(leg)
        own = Axes((*axes.of_plan(along.origin[:2]), 0.0), along.angle - axes.angle)
        places = [along.of_plan(leg.point(x))[0] for x in self.walls.steel[index].places]
        level = [piece for piece in pieces if not piece.upright and piece.role != "trimming"]
        level.sort(key=lambda piece: piece.transverse)
        course = _course(level, at, own, places)
        draw_bars(canvas, course, PLAN, thick=True)
        outward = -1 if own.of_plan(centre)[1] > 1 else 1
        return _Cut(index, leg, own, outward, course, draw_dots(canvas, upright, PLAN, at))

    def _name_uprights(self, canvas: Canvas, cut: _Cut) -> None:
        """By size alone, as their marks change from storey to storey."""
        steel, style = self.walls.steel[cut.index], Style(angle=math.degrees(cut.axes.angle))
        dots = []
        for piece, at in cut.dots:
            x, y = cut.axes.of_plan(at)
            inner = abs(y) + steel.seat + 2 * piece.diameter < cut.leg.thickness / 2
            dots.append((inner, (x, y), piece.diameter))
        for (inner, diameter), row in groupby(sorted(dots), key=lambda dot: dot[::2]):
            places = [at for _, at, _ in row]
            text = f"{len(places)}D{diameter:.0f}"
            if diameter == steel.vertical.diameter and len(places) > 4 and not inner:
                text += f" ({steel.vertical.label})"
            outer = [at for at in places if at[1] * cut.outward > 0] or places
            x, y = outer[len(outer) // 2]
            spots = cut.spots(canvas, x, cut.outward, 4.0)
            canvas.label(text, spots, style, to=cut.axes.in_building((x, y)))

    def _name_leg(self, canvas: Canvas, cut: _Cut) -> None:
        leg, failing = cut.leg, self.walls.fails(cut.index)
        name = f"{self.walls.mark(cut.index)} ({leg.thickness:.0f} x {leg.length:.0f})"
        style = member_style(failing, angle=math.degrees(cut.axes.angle))
        spots = cut.spots(canvas, leg.length / 2, -cut.outward, 15.0)
        canvas.label(self.walls.context.flagged(name, failing), spots, style)


def _dimension(canvas: Canvas, cut: _Cut) -> None:
    """The leg's ends, and the outside of the hoops that confine it."""
    angle, k, stations = cut.axes.angle, canvas.scale, [0.0, cut.leg.length]
    if abs(math.sin(2 * angle)) > _SQUARE:
        return
    for piece in (piece for piece in cut.course if piece.role == "hoop"):
        for bar in range(piece.count):
            xs = [cut.axes.of_plan((x, y))[0] for x, y, _ in piece.corners(bar)]
            ends = min(xs) - piece.diameter / 2, max(xs) + piece.diameter / 2
            stations += [x for x in ends if 100 < x < cut.leg.length - 100]
    vertical, face = abs(math.sin(angle)) > 0.5, cut.leg.thickness / 2
    origin, line = (
        cut.axes.in_building((0.0, cut.outward * (face + away * k)))[not vertical]
        for away in (8, 13)
    )
    canvas.chain(
        (cut.axes.in_building((x, 0.0))[vertical] for x in stations), line, vertical, origin
    )


def _name_course(canvas: Canvas, cut: _Cut) -> None:
    side, angle = -cut.outward, math.degrees(cut.axes.angle)
    targets = sorted(_targets(cut, side), key=lambda dot: dot[1])
    for n, (piece, (x, y)) in enumerate(targets):
        spacing = f"-{piece.spacing:.0f}" if piece.spacing else ""
        text = f"D{piece.diameter:.0f}{spacing}"
        # A short leg's tags are spread along it, so that their leaders do not cross.
        along = x if cut.leg.length > _LONG else (n + 0.5) / len(targets) * cut.leg.length
        spots = cut.spots(canvas, along, side, 4.5)
        bar_tag(canvas, piece.mark, text, spots, angle, to=cut.axes.in_building((x, y)))


def _course(pieces: Sequence[Piece], at: float, axes: Axes, places: Sequence[float]) -> list[Piece]:
    """At each place in plan, the bar that is nearest to the cut; of two that alternate, one.

    A crosstie may pass either side of its pair of bars, which stand at `places` along the axes.
    """
    nearest: dict[Hashable, tuple[float, Piece, int]] = {}
    for piece in pieces:
        off = np.abs(piece.stations(UP) - at)
        middle = np.add(piece.pose.low, piece.pose.high)[:2] / 2
        for bar in np.flatnonzero(off <= (piece.spacing or 100.0)).tolist():
            x, y = axes.of_plan(tuple(piece.shifts[bar, :2] + middle))
            pair = int(np.abs(np.subtract(places, x)).argmin())
            key = piece.role, piece.mark, pair, round(y / _SAME_BAR)
            if key not in nearest or off[bar] < nearest[key][0]:
                nearest[key] = off[bar], piece, bar
    return [piece.only([bar]) for _, piece, bar in nearest.values()]


def _targets(cut: _Cut, side: int) -> Iterator[_Dot]:
    """A point on one bar of each mark and spacing in the leg's axes; two in a long leg."""
    found: dict[Hashable, list[_Dot]] = {}
    for piece in cut.course:
        points = [cut.axes.of_plan((x, y)) for x, y, _ in piece.corners()]
        longest = max(math.dist(*leg) for leg in pairwise(points))
        legs = (leg for leg in pairwise(points) if math.dist(*leg) > 0.9 * longest)
        a, b = max(legs, key=lambda leg: side * (leg[0][1] + leg[1][1]))
        x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        key = piece.mark, piece.spacing, _LONG < cut.leg.length < 2 * x
        found.setdefault(key, []).append((piece, (x, y)))
    return (sorted(row, key=lambda dot: dot[1])[len(row) // 4] for row in found.values())
