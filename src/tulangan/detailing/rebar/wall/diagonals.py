"""The cage of a coupling beam: two crossing groups of bars, in hoops round the whole section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import Point2, round_up
from tulangan.detailing.model.reinforcement import Diagonals
from tulangan.detailing.rebar.hoops import bend_radius, closed_hoop, nested, reoriented
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.wall.leg import Bar, bent_bar, gathered, steel_grade
from tulangan.detailing.rebar.wall.rows import Piece, Rows, tie_way
from tulangan.detailing.sni.sni2847.seismic import FIRST_HOOP

_STUB = 150.0  # of the level bars in each wall: too short to develop them
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def row_pitch(bar: float) -> float:
    """Of a group's rows, measured plumb. It lets hoops and crossties pass between them."""
    return round_up(2 * bar + 65, 5.0)


@dataclass(frozen=True)
class Hooping:
    """`legs` counts the upright legs and the level ones. Each ends on a bar as thick as itself."""

    span: Span
    cover: float
    diameter: float
    spacing: float
    legs: tuple[int, int]

    @property
    def core(self) -> Point2:
        return self.span.b - 2 * self.cover, self.span.h - 2 * self.cover

    def lanes(self, axis: int) -> list[float]:
        """Of the level bars, from the centre: across the beam for axis 0, and up it for 1."""
        reach = (self.core[axis] - self.diameter) / 2 - nested(self.diameter, self.diameter)
        lanes = np.linspace(-reach, reach, self.legs[axis])
        # An upright tie and its bars lie on each side of the lane, and so take the least room.
        lanes[1:-1] += bend_radius(self.diameter) / 2 * (axis == 0)
        return [round(at, 1) for at in lanes.tolist()]

    def widest_gap(self, axis: int) -> float:
        """Between the bars that neighbouring legs hold."""
        return float(np.diff(self.lanes(axis)).max())

    def face(self, axis: int) -> float:
        """From the centre to a level bar that lies against a straight leg."""
        return self.core[axis] / 2 - 1.5 * self.diameter


@dataclass(frozen=True)
class Coupling:
    """The diagonal bars lie within `half_width` of the centre line.

    They are `bent` level in the wall at the start or the end where that has no storey above.
    """

    index: int
    hooping: Hooping
    diagonals: Diagonals
    half_width: float
    bent: tuple[bool, bool]


def coupling_sets(context: Context, coupling: Coupling, obstacles: Obstacles) -> list[BarSet]:
    span, materials = coupling.hooping.span, context.materials
    run = context.frame.runs[span.run]
    origin = (*run.point(span.start, span.offset), span.top[0] - span.h / 2)

    def sets(bars: Iterator[Bar]) -> list[BarSet]:
        return [
            BarSet(
                shape,
                offsets,
                origin,
                run.angle,
                role,
                steel_grade(materials, role),
                ("span", coupling.index),
                span.elements[0].guid,
                spacing,
            )
            for shape, offsets, role, spacing in gathered(bars)
        ]

    long = sets(_diagonal_bars(coupling))
    ends = np.array([run.point(at, span.offset) for at in (span.start, span.end)])
    low = np.r_[ends.min(axis=0) - span.b / 2, origin[2] - span.h / 2]
    near = obstacles.within(low, np.r_[ends.max(axis=0) + span.b / 2, span.top[0]])
    near.add(long)
    everything = near.near(low, np.full(3, np.inf))
    segments = near.segments(everything, origin, run.angle, (-span.h / 2, span.h / 2))
    rows = Rows(segments[:, [1, 2, 0, 4, 5, 3, 6]], span.clear)
    return [*long, *sets(_level_bars(coupling.hooping)), *sets(_hoops(coupling.hooping, rows))]


def _diagonal_bars(coupling: Coupling) -> Iterator[Bar]:
    """Each group has two upright planes of bars, and those of the other pass beside them."""
    own, clear = coupling.diagonals, coupling.hooping.span.clear
    outer = max(coupling.half_width, 2 * own.diameter) - own.diameter / 2
    rows, rise = own.count // 2, clear / 2 * math.tan(own.angle)
    dx, dz = own.embedment * math.cos(own.angle), own.embedment * math.sin(own.angle)
    for high, way in enumerate((-1, 1)):
        head, foot = (clear / 2 + side * clear / 2 for side in (way, -way))
        line = [(foot - way * dx, -rise - dz), (head + way * dx, rise + dz)]
        if coupling.bent[high]:
            line[1:] = [(head, rise), (head + way * own.embedment, rise)]
        for y in (way * outer, -way * (outer - own.diameter)):
            for row in range(rows):
                lift = (row - (rows - 1) / 2) * row_pitch(own.diameter)
                corners = [(x, y, z + lift) for x, z in line]
                yield bent_bar(corners, own.diameter, "diagonal", None)


def _level_bars(hooping: Hooping) -> Iterator[Bar]:
    """Those in the middle of the top and bottom stop at the faces, short of the wall's own."""
    (across, up), clear = (hooping.lanes(axis) for axis in (0, 1)), hooping.span.clear

    def bar(y: float, z: float, stub: float, role: BarRole) -> Bar:
        return bent_bar([(-stub, y, z), (clear + stub, y, z)], hooping.diameter, role, None)

    for side in (-1, 1):
        face: BarRole = "top" if side > 0 else "bottom"
        yield from (bar(side * hooping.face(0), z, _STUB, "side") for z in up[1:-1])
        yield from (bar(y, side * up[-1], _STUB, face) for y in (across[0], across[-1]))
        yield from (bar(y, side * hooping.face(1), 0.0, face) for y in across[1:-1])


def _hoops(hooping: Hooping, rows: Rows) -> Iterator[Bar]:
    bar, spacing = hooping.diameter, hooping.spacing
    width, height = (side - bar for side in hooping.core)

    def upright(piece: Piece, at: float) -> Bar:
        return Bar(reoriented(piece.shape, _Y, _Z, _X), (at, piece.x, piece.y), piece.role, spacing)

    # The side that rises over the hook is the bottom, so that level ties fit on both sides.
    hoop = Piece(reoriented(closed_hoop(height, width, bar), _Y, _X, _Z), "hoop", 0.0)
    stations = [at for _, at in rows.place([[hoop]], spacing, FIRST_HOOP)]
    yield from (upright(hoop, at) for at in stations)
    ties = [[tie_way((y, 0.0), height, bar, 0, 1)] for y in hooping.lanes(0)[1:-1]]
    for z in hooping.lanes(1)[1:-1]:
        ties.append([tie_way((0.0, z), width, bar, 1, s) for s in ((1, -1) if z < 0 else (-1, 1))])
    for odd, ways in enumerate(ties):
        yield from (upright(*tie) for tie in rows.place_ties(ways, spacing, stations, odd))
