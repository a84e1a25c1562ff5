"""Where a column's dowels pass the steel of a different column under it, seen in plan."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tulangan.detailing.design.column.chains import Chain
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Array, Point2, turned, turning
from tulangan.detailing.rebar.beads import beads
from tulangan.detailing.rebar.frame.column_ties import set_pieces

# How far and which way, from straight inwards, a dowel may be cranked.
_SHIFTS = (12.0, 20.0, 28.0, 36.0, 48.0)
_TURNS = np.radians([0, 25, -25, 50, -50, 90, -90]).tolist()
_ALLOWED_OVERLAP = 0.8
# A centre and an angle in plan.
Pose = tuple[Point2, float]


def pose(lift: Lift) -> Pose:
    return lift.centre, lift.angle


def in_plan(points: Sequence[Point2] | Array, at: Pose) -> Array:
    placed: Array = np.array(points).reshape(-1, 2) @ turning(at[1])[:2, :2] + at[0]
    return placed


def feet(context: Context, plans: Sequence[LiftPlan], chain: Chain) -> tuple[Point2, ...]:
    """Where the lowest bars of a chain go down, in its own section's axes."""
    below, lift = chain.below, chain.lifts[0]
    if below is None:
        return plans[lift].layout.bars
    lower, upper = context.frame.lifts[below], context.frame.lifts[lift]
    x, y = turned(
        (lower.centre[0] - upper.centre[0], lower.centre[1] - upper.centre[1]), -upper.angle
    )
    seen = ((round(x, 1), round(y, 1)), lower.angle - upper.angle)
    bars = plans[below].ends[1].diameter, plans[lift].ends[0].diameter
    return _feet(plans[below].hoops.set, seen, plans[lift].hoops.set, *bars)


@lru_cache(maxsize=1024)
def _feet(
    lower: HoopSet, seen: Pose, upper: HoopSet, lower_bar: float, bar: float
) -> tuple[Point2, ...]:
    """A dowel that would hit the steel below is cranked the least that clears it."""
    points = in_plan(lower.layout.bars, seen)
    bars = np.column_stack([points, np.full(len(points), lower_bar / 2)])
    steel = np.vstack([bars, from_above(lower, seen), from_above(upper, ((0.0, 0.0), 0.0))])
    found = []
    for (y, z), inward in upper.layout.inward.items():
        ways = [turned(inward, turn) for turn in _TURNS]
        trials = np.array([(y, z), *((y + s * a, z + s * b) for s in _SHIFTS for a, b in ways)])
        near = steel[np.hypot(steel[:, 0] - y, steel[:, 1] - z) < _SHIFTS[-1] + bar + lower_bar]
        apart = np.linalg.norm(trials[:, None] - near[:, :2], axis=2)
        # The power makes a main bar count far more than a hoop.
        overlap = np.maximum(near[:, 2] + bar / 2 - _ALLOWED_OVERLAP - apart, 0.0) * near[:, 2] ** 4
        foot = trials[overlap.max(axis=1, initial=0.0).argmin()].round(1)
        found.append((float(foot[0]), float(foot[1])))
        steel = np.vstack([steel, [*foot, bar / 2]])
    return tuple(found)


@lru_cache(maxsize=256)
def from_above(legs: HoopSet, at: Pose) -> Array:
    """Rows of x, y and radius, along every bar of a set."""
    lines = [beads(p.shape.polyline(0.2) + p.at, legs.diameter)[:2].T for p in set_pieces(legs)]
    points = in_plan(np.vstack(lines), at)
    return np.column_stack([points, np.full(len(points), legs.diameter / 2)])
