"""Finds lanes for a row of parallel bars among the bars that are already placed.

A row has its own axes: each bar lies flat in a plane of constant y, and may only move along y.
`crowding` says where a bar fits among the segments that `Obstacles` gives, and `choose_lanes` gives
every bar of the row the nearest such lane that keeps the spacing limits.
"""

import math

import numpy as np

from tulangan.detailing.model.geometry import Array, Flags, Indices

LANE_STEP = 5.0
BLOCKED = 1e9  # the cost of a lane with no room; a shift costs its square in mm
_OUT_OF_LIMITS = 1e12
_TOUCH = 0.75  # bars may touch, and chords stand in for arcs


def legs_of(line: Array, slope: float = 0.0) -> Array:
    """Rows of (x, z, x, z, slope) for a centre line given as (x, y, z) points.

    A leg moves `slope` along x for each unit of y, as the end of a bar at a skew edge does.
    """
    flat = line[:, ::2]
    return np.column_stack([flat[:-1], flat[1:], np.full(len(line) - 1, slope)])


def crowding(segments: Array, legs: Array, diameter: float, lanes: Array) -> Indices:
    """How often a bar made of `legs` meets a segment, in each of the rising `lanes`.

    To move bars along another axis than y, swap that axis with y in the segments and the legs.
    """
    _, blocked = blocked_lanes(segments, legs, diameter, lanes)
    return times_blocked(blocked, len(lanes))


def times_blocked(blocked: Indices, lanes: int) -> Indices:
    """How many of the ranges that `blocked_lanes` gives hold each lane."""
    opened, closed = (np.bincount(ends, minlength=lanes + 1) for ends in blocked.T)
    counts: Indices = (opened - closed).cumsum()[:-1]
    return counts


def blocked_lanes(
    segments: Array, legs: Array, diameter: float, lanes: Array
) -> tuple[Indices, Indices]:
    """Each meeting of a leg and a segment: the segment, and the range of `lanes` where they meet.

    A range is a row of (first lane, lane past the last). They come in the order of the segments.
    """
    leg, segment = _near_pairs(segments, legs, diameter)
    x, z, to_x, to_z, slope = legs.T.take(leg, axis=1)
    rows = segments.T.take(segment, axis=1)
    # Each is [start or end of the segment, pair].
    xs, ys, zs, radius = rows[0:4:3], rows[1:5:3], rows[2:6:3], rows[6]
    length = np.hypot(to_x - x, to_z - z)
    cos, sin = (to_x - x) / length, (to_z - z) / length
    dx, dz = xs - slope * ys - x, zs - z
    along, across = dx * cos + dz * sin, dz * cos - dx * sin
    reach = (radius + (diameter / 2 - _TOUCH)) * np.hypot(1.0, slope * sin)
    enter_a, leave_a = _passage(along[0], along[1], _TOUCH - radius, length + radius - _TOUCH)
    enter_b, leave_b = _passage(across[0], across[1], -reach, reach)
    enter = np.maximum(np.maximum(enter_a, enter_b), 0.0)
    leave = np.minimum(np.minimum(leave_a, leave_b), 1.0)
    one, other = (ys[0] + (ys[1] - ys[0]) * share for share in (enter, leave))
    clear, meet = radius + (diameter / 2 - 1e-3), enter < leave
    sides = np.array([np.minimum(one, other) - clear, np.maximum(one, other) + clear])
    return segment[meet], lanes.searchsorted(sides[:, meet]).T


def _near_pairs(segments: Array, legs: Array, diameter: float) -> tuple[Indices, Indices]:
    """The legs and segments whose boxes meet, looking along the row: a small share of them all."""
    x, z, to_x, to_z, slope = legs.T[:, :, None]
    x0, y0, z0, x1, y1, z1, radius = segments.T
    if slope.any():
        x0, x1 = x0 - slope * y0, x1 - slope * y1
    reach = (2 * radius.max(initial=0.0) + diameter / 2) * np.hypot(1.0, slope)
    near = np.minimum(x0, x1) < np.maximum(x, to_x) + reach
    near &= np.maximum(x0, x1) > np.minimum(x, to_x) - reach
    near &= np.minimum(z0, z1) < np.maximum(z, to_z) + reach
    near &= np.maximum(z0, z1) > np.minimum(z, to_z) - reach
    segment, leg = near.T.nonzero()
    return leg, segment


def _passage(start: Array, end: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The fractions of the way from `start` to `end` between which a value is in its range."""
    change = end - start
    change[np.abs(change) < 1e-9] = 1e-9
    one, other = (low - start) / change, (high - start) / change
    return np.minimum(one, other), np.maximum(one, other)


def choose_lanes(
    lanes: Array,
    cost: Array,
    wanted: Array,
    most_shift: float,
    gaps: tuple[float, float],
    ends: tuple[float, float] = (math.inf, -math.inf),
) -> Indices:
    """An index into `lanes`, which are `LANE_STEP` apart, for each of the rising `wanted` places.

    The sum of the lanes' `cost` and the squared shifts is least. Neighbours stay between the two
    `gaps` apart, the first bar at or below `ends[0]` and the last at or above `ends[1]`; these
    limits outrank even a `BLOCKED` lane.
    """
    width = int(most_shift / LANE_STEP)
    nearest = np.rint((wanted - lanes[0]) / LANE_STEP).astype(np.intp)
    options = np.clip(nearest[:, None] + np.arange(-width, width + 1), 0, len(lanes) - 1)
    places = lanes[options]
    own = cost[options] + (places - wanted[:, None]) ** 2
    own[0] += _OUT_OF_LIMITS * (places[0] > ends[0])
    own[-1] += _OUT_OF_LIMITS * (places[-1] < ends[1])
    chosen: Indices = options[np.arange(len(wanted)), _cheapest_row(places, own, gaps)]
    return chosen


def _cheapest_row(places: Array, cost: Array, gaps: tuple[float, float]) -> Indices:
    """An option for each bar, from [bar, option].

    Each bar first takes its cheapest. Neighbours whose gap is then out of limits are tied into a
    chain and chosen together, until no other gap is.
    """
    picked: Indices = cost.argmin(axis=1)
    bars, tied = np.arange(len(places)), np.zeros(len(places) - 1, bool)
    while (broken := _out_of_limits(np.diff(places[bars, picked]), gaps) & ~tied).any():
        tied |= broken
        for first, last in np.flatnonzero(np.diff(tied, prepend=0, append=0)).reshape(-1, 2):
            if broken[first:last].any():
                chain = slice(first, last + 1)
                picked[chain] = _cheapest_chain(places[chain], cost[chain], gaps)
    return picked


def _out_of_limits(apart: Array, gaps: tuple[float, float]) -> Flags:
    return (apart < gaps[0]) | (apart > gaps[1])


def _cheapest_chain(places: Array, cost: Array, gaps: tuple[float, float]) -> list[int]:
    """By dynamic programming, from the first bar to the last."""
    total, came_from, options = cost[0], [], np.arange(places.shape[1])
    for bar in range(1, len(places)):
        outside = _out_of_limits(places[bar][:, None] - places[bar - 1], gaps)
        ways = np.where(outside, total + _OUT_OF_LIMITS, total)
        came_from.append(ways.argmin(axis=1))
        total = ways[options, came_from[-1]] + cost[bar]
    picked = [int(total.argmin())]
    for step in reversed(came_from):
        picked.append(int(step[picked[-1]]))
    return picked[::-1]
