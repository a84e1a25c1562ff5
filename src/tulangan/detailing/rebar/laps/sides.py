"""On which side of a bar its lapped partner lies, so that it misses the hooks of the hoops."""

import math
from collections.abc import Sequence

import numpy as np

from tulangan.detailing.model.geometry import Array, Point2, turned
from tulangan.detailing.rebar.setting_out import Interval

_TURNS = [
    0.0,
    *(math.radians(s * d) for d in (45, 30, 15, 60, 75, 90, 135) for s in (1, -1)),
    math.pi,
]
_TOUCH = 0.8
# For each mm. The code's gap comes first: its check assumes no less than an inward lap leaves.
_GAP_COST, _HOOP_COST, _SLAB_COST = 1e5, 1e3, 1e1


def lap_ways(
    lapped: Sequence[tuple[Point2, Point2]],
    diameter: float,
    gap: float,
    bars: Array,
    hoops: Array,
    slab: Sequence[Interval] = (),
) -> list[Point2]:
    """A unit vector for each of `lapped`, which are places in a section with their way inwards.

    `bars`, the lapped ones among them, and `hoops` are rows of x, y and radius. `slab` are the
    ranges of y that slab bars pass through.
    """
    places, inwards = (np.array(part) for part in zip(*lapped, strict=True))
    partners = np.column_stack([places + inwards * diameter, np.full(len(places), diameter / 2)])
    ways = []
    for i, (place, inward) in enumerate(lapped):
        options = [turned(inward, turn) for turn in _TURNS]
        trials = places[i] + np.array(options) * diameter
        apart = np.linalg.norm(bars[:, :2] - place, axis=1) > 1.0
        gaps = _gaps(trials, diameter, np.vstack([bars[apart], np.delete(partners, i, axis=0)]))
        cost = _GAP_COST * np.maximum(min(gap, gaps[0]) - gaps - 0.1, 0.0) + np.arange(len(trials))
        near = hoops[abs(hoops[:, :2] - place).max(axis=1, initial=0.0) < 2 * diameter + 10]
        cost += _HOOP_COST * np.maximum(-_gaps(trials, diameter, near) - _TOUCH, 0.0)
        if len(hoops):
            beyond = np.maximum(
                hoops[:, :2].min(axis=0) - trials, trials - hoops[:, :2].max(axis=0)
            )
            cost[beyond.max(axis=1) > -diameter / 2] = np.inf
        for low, high in slab:
            inside = np.minimum(trials[:, 1] - low, high - trials[:, 1]) + diameter / 2
            cost += _SLAB_COST * np.maximum(inside - _TOUCH, 0.0)
        best = int(cost.argmin())
        partners[i, :2] = trials[best]
        ways.append(options[best])
    return ways


def _gaps(trials: Array, diameter: float, steel: Array) -> Array:
    apart = np.linalg.norm(trials[:, None] - steel[:, :2], axis=2)
    gaps: Array = (apart - steel[:, 2]).min(axis=1, initial=np.inf) - diameter / 2
    return gaps
