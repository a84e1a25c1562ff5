"""Sets out rows of flat bars, such as hoops, clear of the frame's bars and of each other.

Shapes lie in the x-y plane and a row runs along z. A row steps as far as its spacing allows, and
falls short where that would put it on another bar.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tulangan.detailing.model.bars import BarRole, BarShape
from tulangan.detailing.model.geometry import Array, Point2, round_up
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.beads import beads
from tulangan.detailing.rebar.dodge import crowding
from tulangan.detailing.rebar.hoops import bend_radius, crosstie, reoriented
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.wall.leg import Bar

_STEP = 2.5  # between the levels that are tried, which are called lanes
_FIRST = 25.0  # the lowest level of a hoop
_EDGE = 10.0  # the least from either end of a row
_LONGEST_REACH = 1200.0  # of a leg's bars into what it runs into
_OFF_ITS_HOOP = 0.01  # the cost of a crosstie that is not beside a hoop; a clash costs 1
_CHORD_TURN = 0.8  # radians of a bend that one chord stands for
_LONG_SLOPE = 150.0  # a bar that both rises and runs further than this is sloping
_MOST_OF_A_ROW = 0.75  # the share of its courses that must remain for any to be left out
_TOUCH = 0.75  # bars may overlap by this much and still only touch
_SWAPPED = [0, 2, 1, 3, 5, 4, 6]  # y and z of a segment, as `crowding` moves bars along y


@dataclass(frozen=True, slots=True)
class Piece:
    """One bar of a row's course, moved to (x, y) and lying `rise` above the course's level."""

    shape: BarShape
    role: BarRole
    x: float
    y: float = 0.0
    rise: float = 0.0

    def at_level(self, z: float, spacing: float) -> Bar:
        return Bar(self.shape, (self.x, self.y, z + self.rise), self.role, spacing)


@dataclass(frozen=True)
class Taken:
    """Bars of that `diameter` lie at `levels` within a `box` of (x0, y0, x1, y1)."""

    box: tuple[float, float, float, float]
    levels: Array
    diameter: float


def segments_near(obstacles: Obstacles, leg: Leg) -> Array:
    """The placed bars in a leg and in what it runs into, in its axes and from its bottom."""
    before, after = (min(j.depth, _LONGEST_REACH) if j else 0.0 for j in leg.ends)
    half, height = leg.thickness / 2, leg.top - leg.bottom
    low, high = np.array([-before, -half]), np.array([leg.length + after, half])
    corners = np.array([leg.point(x, y) for x in (low[0], high[0]) for y in (-half, half)])
    near = obstacles.near(np.r_[corners.min(0), leg.bottom], np.r_[corners.max(0), leg.top])
    rows = obstacles.segments(near, (*leg.start, leg.bottom), leg.angle, (0.0, height))
    return _within(rows, low, high)


def _within(segments: Array, low: Array, high: Array) -> Array:
    a, b, radius = segments[:, :2], segments[:, 3:5], segments[:, 6:]
    meets = (np.minimum(a, b) - radius < high) & (np.maximum(a, b) + radius > low)
    return np.asarray(segments[meets.all(axis=1)])


def tie_way(middle: Point2, length: float, bar: float, axis: int, side: int) -> list[Piece]:
    """A crosstie on the two bars about `middle`, its hooks to that `side` along x or y."""
    towards = (float(side), 0.0, 0.0) if axis == 0 else (0.0, float(side), 0.0)
    along = (0.0, 1.0, 0.0) if axis == 0 else (1.0, 0.0, 0.0)
    x, y = (at - way * bend_radius(bar) for at, way in zip(middle, towards, strict=False))
    shapes = (crosstie(length, bar, flipped=flipped) for flipped in (False, True))
    return [Piece(reoriented(s, towards, along, (0.0, 0.0, 1.0)), "crosstie", x, y) for s in shapes]


def thickness_in_lanes(diameter: float) -> float:
    """The rise, in whole lanes, of a bar that lies on another."""
    return round_up(diameter - _TOUCH, _STEP)


@lru_cache(maxsize=4096)
def _layers(shape: BarShape) -> list[tuple[Array, Array, float]]:
    """Legs, box and rise of the flat part, and of a hook that lies on top of it."""
    line, half = shape.polyline(_CHORD_TURN), shape.diameter / 2
    z = np.c_[line[:-1, 2], line[1:, 2]]
    legs = np.c_[line[:-1, :2], line[1:, :2], np.zeros(len(z))]
    layers = []
    for own, rise in ((z.min(axis=1) < half, 0.0), (z.max(axis=1) > half, float(z.max()))):
        if own.any():
            points = legs[own, :4].reshape(-1, 2)
            layers.append((legs[own], np.r_[points.min(0) - half, points.max(0) + half], rise))
    return layers


def _covering(centres: Array, reaches: Array, lanes: Array) -> Array:
    """How many of the stretches hold each lane."""
    enter, leave = (np.searchsorted(lanes, centres + side * reaches) for side in (-1, 1))
    steps = np.bincount(enter, minlength=len(lanes) + 1) - np.bincount(
        leave, minlength=len(lanes) + 1
    )
    return np.asarray(steps.cumsum()[:-1])


class Rows:
    """Levels lie between 0 and `top`. `segments` are the bars in the way, in the same axes.

    With `may_omit`, a few courses of a row that find no free level are left out, and counted.
    """

    def __init__(self, segments: Array, top: float, may_omit: bool = False) -> None:
        self._may_omit, self.omitted = may_omit, 0
        step = np.abs(segments[:, 3:6] - segments[:, :3])
        sloping = np.minimum(step[:, 2], step[:, :2].max(axis=1)) > _LONG_SLOPE
        self._segments, self._top = segments[~sloping], top
        # A long sloping bar is taken as a string of balls, which leaves the true room beside it.
        strings = (beads(row[:6].reshape(2, 3), 2 * row[6]) for row in segments[sloping])
        self._balls = np.hstack([np.empty((4, 0)), *strings])
        self._lanes = np.arange(0.0, max(top, _FIRST + _EDGE), _STEP)
        self.taken: list[Taken] = []
        self.others: list[Taken] = []

    def clashes(self, pieces: Sequence[Piece]) -> Array:
        """About how many bars a course meets in each lane."""
        cost = np.zeros(len(self._lanes))
        for piece in pieces:
            diameter, shift = piece.shape.diameter, np.array([piece.x, piece.y] * 2)
            for own_legs, own_box, rise in _layers(piece.shape):
                lanes, box, legs = (
                    self._lanes + (piece.rise + rise),
                    own_box + shift,
                    own_legs.copy(),
                )
                legs[:, :4] += shift
                if len(near := _within(self._segments, box[:2], box[2:])):
                    cost += np.log2(1 + crowding(near[:, _SWAPPED], legs, diameter, lanes))
                if self._balls.size:
                    cost += _covering(*self._past_balls(legs, box, diameter), lanes) > 0
                x0, y0, x1, y1 = box.tolist()
                if met := [
                    t
                    for t in (*self.others, *self.taken)
                    if t.box[0] < x1 and t.box[2] > x0 and t.box[1] < y1 and t.box[3] > y0
                ]:
                    levels = np.concatenate([t.levels for t in met])
                    apart = np.repeat([t.diameter for t in met], [len(t.levels) for t in met])
                    cost += _covering(levels, (apart + diameter) / 2 - _TOUCH, lanes)
        return cost

    def _past_balls(self, legs: Array, box: Array, diameter: float) -> tuple[Array, Array]:
        """The levels of the balls that the legs pass, and how far they must keep from each."""
        x, y, _, radius = balls = self._balls
        inside = (x > box[0] - radius) & (x < box[2] + radius)
        x, y, z, radius = balls[:, inside & (y > box[1] - radius) & (y < box[3] + radius)]
        x0, y0, x1, y1, _ = legs.T[:, :, None]
        dx, dy = x1 - x0, y1 - y0
        share = np.clip(((x - x0) * dx + (y - y0) * dy) / (dx**2 + dy**2), 0.0, 1.0)
        aside = ((x - x0 - share * dx) ** 2 + (y - y0 - share * dy) ** 2).min(axis=0)
        left = (radius + diameter / 2 - _TOUCH) ** 2 - aside
        return z[left > 0], np.sqrt(left[left > 0])

    def place(
        self,
        ways: Sequence[Sequence[Piece]],
        spacing: float,
        end_gap: float = np.inf,
        top: float = np.inf,
    ) -> list[tuple[int, float]]:
        """A way and a level for each course. A later way is used where the earlier are blocked."""
        placed = self._choose(
            ways, spacing, _FIRST, (min(top, self._top), end_gap), np.zeros(len(self._lanes))
        )
        self._take(ways, placed)
        return placed

    def place_ties(
        self, ways: Sequence[Sequence[Piece]], spacing: float, hoops: Sequence[float], odd: int
    ) -> list[tuple[Piece, float]]:
        """Crossties, right beside their `hoops` where they can be.

        A way is the side of its bars that a tie passes. Its two pieces are turned end for end, and
        take turns.
        """
        thick = thickness_in_lanes(ways[0][0].shape.diameter)
        next_to = np.rint(np.add.outer(hoops, (-thick, thick)) / _STEP).astype(np.intp)
        away = np.full(len(self._lanes), _OFF_ITS_HOOP)
        away[np.clip(next_to, 0, len(away) - 1)] = 0.0
        placed = self._choose(
            ways, spacing, _EDGE, (self._top, self._top - hoops[-1] + thick), away
        )
        self._take([way[:1] for way in ways], placed)
        return [(ways[way][(n + odd) % 2], z) for n, (way, z) in enumerate(placed)]

    def _choose(
        self,
        ways: Sequence[Sequence[Piece]],
        spacing: float,
        first: float,
        ends: tuple[float, float],
        extra: Array,
    ) -> list[tuple[int, float]]:
        """`ends` are the top, and the most that the last may be under it.

        The last is also near enough to the first of a like row above.
        """
        rise = max(piece.rise + _layers(piece.shape)[-1][2] for piece in ways[0])
        count = max(int((ends[0] - _EDGE - rise) / _STEP), int(_FIRST / _STEP)) + 1
        closest, costs = 2 * ways[0][0].shape.diameter + rise, []
        for way in ways:
            costs.append(self.clashes(way) + extra)
            cost = np.min(costs, axis=0)
            lanes = list(_march(cost[:count].tobytes(), spacing, first, closest, ends))
            if not cost[lanes].any():
                break
        free = [lane for lane in lanes if cost[lane] < 1]
        if self._may_omit and len(free) >= _MOST_OF_A_ROW * len(lanes):
            self.omitted, lanes = self.omitted + len(lanes) - len(free), free
        chosen = np.array(costs)[:, lanes].argmin(axis=0).tolist()
        return [(way, lane * _STEP) for way, lane in zip(chosen, lanes, strict=True)]

    def _take(self, ways: Sequence[Sequence[Piece]], placed: Sequence[tuple[int, float]]) -> None:
        for n, pieces in enumerate(ways):
            levels = np.array([z for way, z in placed if way == n])
            for piece in pieces if len(levels) else ():
                for _, box, rise in _layers(piece.shape):
                    x0, y0, x1, y1 = (box + [piece.x, piece.y] * 2).tolist()
                    at = levels + (piece.rise + rise)
                    self.taken.append(Taken((x0, y0, x1, y1), at, piece.shape.diameter))


@lru_cache(maxsize=4096)
def _march(
    costs: bytes, spacing: float, first: float, closest: float, ends: tuple[float, float]
) -> tuple[int, ...]:
    """The lanes of a row, each the furthest free one in reach. `costs` are bytes, to be cached."""
    cost, (top, end_gap) = np.frombuffer(costs).tolist(), ends
    step, gap, last = int(spacing / _STEP), int(closest / _STEP), len(cost) - 1
    lowest = min(int(first / _STEP), last)
    lanes = [min(range(lowest, max(min(step, last), lowest) + 1), key=cost.__getitem__)]
    enough = min((top - min(spacing - lanes[0] * _STEP, end_gap)) / _STEP, last - gap + 1)
    while (at := lanes[-1]) < enough:
        window = range(min(at + step, last), at + min(gap, step) - 1, -1)
        lanes.append(window[0] if not cost[window[0]] else min(window, key=cost.__getitem__))
    return tuple(lanes)
