"""Positions along a line that keep a spacing and miss what is in the way."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

Interval = tuple[float, float]
# From, to, and the widest spacing between them.
Stretch = tuple[float, float, float]

_TOUCH = 1e-6


def merged(intervals: Iterable[Interval], gap: float = 0.0) -> tuple[Interval, ...]:
    """In order, with those less than `gap` apart joined."""
    joined: list[Interval] = []
    for low, high in sorted(intervals):
        if joined and low < joined[-1][1] + gap:
            joined[-1] = (joined[-1][0], max(joined[-1][1], high))
        else:
            joined.append((low, high))
    return tuple(joined)


def free_after(position: float, blocked: Sequence[Interval]) -> float:
    """`blocked` is merged; a position may touch an interval."""
    for low, high in blocked:
        if position < high:
            return high if low + _TOUCH < position else position
    return position


def free_before(position: float, blocked: Sequence[Interval]) -> float:
    for low, high in blocked:
        if position < high - _TOUCH:
            return min(low, position)
    return position


def packed(low: float, high: float, pitch: float, blocked: Sequence[Interval]) -> list[float]:
    """As many positions as fit, each as low as it can be."""
    positions = []
    at = free_after(low, blocked)
    while at <= high + _TOUCH:
        positions.append(at)
        at = free_after(at + pitch, blocked)
    return positions


@lru_cache(maxsize=1 << 14)
def spread(low: float, high: float, count: int, blocked: tuple[Interval, ...]) -> tuple[float, ...]:
    """`count` free positions from the lowest to the highest, as far apart as they can be."""
    last = free_before(high, blocked)
    close, wide = 1.0, high - low + 1.0
    while wide - close > 0.01:
        pitch = (close + wide) / 2
        fits = len(packed(low, last, pitch, blocked)) >= count
        close, wide = (pitch, wide) if fits else (close, pitch)
    positions = [*packed(low, last, close, blocked)[: count - 1], last]
    for i in range(count - 2, 0, -1):
        middle = (positions[i - 1] + positions[i + 1]) / 2
        options = (free_after(middle, blocked), free_before(middle, blocked), positions[i])
        positions[i] = min(options, key=lambda at: abs(at - middle))
    return tuple(positions)


@lru_cache(maxsize=1 << 14)
def march(
    first: float,
    last: float,
    stretches: tuple[Stretch, ...],
    blocked: tuple[Interval, ...],
    closest: float,
) -> tuple[float, ...]:
    """Positions from `first` to `last` that are never further apart than the stretches allow.

    They stay out of `blocked` and at least `closest` apart, except where that would open a gap:
    a clash gets reported, but a missing hoop would not.
    """
    if last - first < closest:
        return (first,)
    positions = [first]
    while (reach := _reach(positions[-1], stretches)) < last - _TOUCH:
        free = free_before(reach, blocked)
        positions.append(free if free > positions[-1] + _TOUCH else reach)
    positions.append(last)
    for i in range(len(positions) - 2, 0, -1):
        before, after = positions[i - 1], positions[i + 1]
        if after - positions[i] < closest:
            middle = min(math.floor((before + after) / 2), after - closest)
            options = (middle, free_after(middle, blocked), free_before(after - closest, blocked))
            positions[i] = next(
                (
                    at
                    for at in options
                    if positions[0] < at <= after - closest
                    and free_after(at, blocked) == at
                    and _reach(at, stretches) >= after - _TOUCH
                ),
                positions[i],
            )
    return tuple(sorted(positions))


def march_from_both_ends(
    first: float,
    last: float,
    stretches: Sequence[Stretch],
    blocked: tuple[Interval, ...],
    closest: float,
) -> tuple[float, ...]:
    """Each end zone is set out from its own face, so that the odd gap falls in the middle."""
    start, _, spacing = stretches[-1]
    count = math.floor((last - start) / spacing) if len(stretches) > 1 else 0
    own = [last - spacing * i for i in range(count, -1, -1)]
    if len(own) < 2 or any(a < x < b for x in own for a, b in blocked):
        own = [last]
    return (*march(first, own[0], tuple(stretches), blocked, closest), *own[1:])


def _reach(at: float, stretches: Sequence[Stretch]) -> float:
    """The furthest next position: a step stops at a closer stretch unless it keeps its spacing."""
    return min(
        (max(start, at + spacing) for start, end, spacing in stretches if end > at + _TOUCH),
        default=math.inf,
    )
