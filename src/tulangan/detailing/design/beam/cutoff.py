"""Where each bar of a strip starts and stops."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.beam.records import Counts
from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.rebar.setting_out import Interval, merged

_STEP = 100.0
# No bar stops this near a face, where the first hoop is, and none leaves a gap this short.
_NEAR_FACE = 300.0
_SHORT_GAP = 1000.0
# Bars of one layer whose ends lie within this are cut alike.
_ALIKE = 900.0


@dataclass(frozen=True, slots=True)
class Extension:
    """`develop` is ld and `shift` the extension of 9.7.3.3.

    A bar counts at a station only if it reaches the longer of the two beyond it. That develops the
    bars that go on past every cut-off as well (9.7.3.4).
    """

    develop: float
    shift: float

    @property
    def full(self) -> float:
        return max(self.develop, self.shift)


def cut_off(
    stations: Array, needed: Counts, extension: Extension, per_layer: int
) -> list[tuple[Interval, ...]]:
    """The lengths of each slot, from the counts needed at the stations, both [span, station].

    Each slot's lengths lie within those of the slot before it.
    """
    faces = stations[:, [0, -1]].tolist()
    at, width = stations.ravel().tolist(), stations.shape[1]
    slots: list[tuple[Interval, ...]] = [((-math.inf, math.inf),)] * int(needed.min())
    for slot in range(len(slots), int(needed.max())):
        edges = np.flatnonzero(np.diff(needed.ravel() > slot, prepend=False, append=False)).tolist()
        pieces = []
        for first, after in zip(edges[::2], edges[1::2], strict=True):
            last = after - 1
            before, beyond = first - (first % width > 0), last + (after % width > 0)
            start = min(at[before] - extension.shift, at[first] - extension.develop)
            end = max(at[beyond] + extension.shift, at[last] + extension.develop)
            pieces.append((-_stop(-start, [(-b, -a) for a, b in faces[::-1]]), _stop(end, faces)))
        joined = merged(pieces, _SHORT_GAP)
        alike = _ALIKE if slot % per_layer else 0.0
        slots.append(tuple(dict.fromkeys(_like(piece, slots[-1], alike) for piece in joined)))
    return slots


def _stop(end: float, faces: Sequence[Sequence[float]]) -> float:
    """The end moved on to a round distance from a face, and clear of the supports."""
    for start, stop in faces:
        rounded = start + round_up(max(end - start, _NEAR_FACE), _STEP)
        if rounded <= stop - _NEAR_FACE:
            return rounded
    return math.inf


def _like(piece: Interval, outer: Sequence[Interval], within: float) -> Interval:
    low, high = next(o for o in outer if o[0] <= piece[0] and piece[1] <= o[1])
    same_start = low == piece[0] or piece[0] - low <= within
    same_end = high == piece[1] or high - piece[1] <= within
    return (low, high) if same_start and same_end else piece


def counted(stations: Array, slots: Sequence[Sequence[Interval]], margin: float) -> Counts:
    """The bars at each station that reach at least `margin` beyond it both ways."""
    pieces = np.array([piece for slot in slots for piece in slot])
    at = stations[..., None]
    inside = (at >= pieces[:, 0] + margin - 1e-6) & (at <= pieces[:, 1] - margin + 1e-6)
    counts: Counts = inside.sum(axis=-1)
    return counts
