"""The steel of a column at a node, dowels included, as the beams must pass it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.column.chains import bar_chains
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Array, Point2, turned
from tulangan.detailing.rebar.beads import beads
from tulangan.detailing.rebar.frame.column_hoops import set_pieces

_SHIFTS = (12.0, 20.0, 28.0, 36.0, 48.0)
_TURNS = np.radians([0, 25, -25, 50, -50, 90, -90]).tolist()
# A centre and an angle in plan.
Pose = tuple[Point2, float]


def pose(lift: Lift) -> Pose:
    return lift.centre, lift.angle


def in_plan(points: Sequence[Point2] | Array, at: Pose) -> Array:
    cos, sin = math.cos(at[1]), math.sin(at[1])
    placed: Array = np.array(points).reshape(-1, 2) @ np.array([[cos, sin], [-sin, cos]]) + at[0]
    return placed


def chains(context: Context, plans: Sequence[LiftPlan]) -> list[tuple[int | None, list[int]]]:
    """Every run of lifts that bars pass through, with the lift that its dowels go into."""
    layouts = [plan.layout for plan in plans]
    found: list[tuple[int | None, list[int]]] = []
    for stack in context.frame.stacks:
        parts = bar_chains(context, stack.lifts, layouts)
        found += zip([None, *(part[-1] for part in parts)], parts, strict=False)
    return found


def feet(
    context: Context, plans: Sequence[LiftPlan], below: int | None, lift: int
) -> tuple[Point2, ...]:
    """Where the lowest bars of a chain go down, in its own section's axes."""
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
        overlap = np.maximum(near[:, 2] + bar / 2 - 0.8 - apart, 0.0) * near[:, 2] ** 4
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


def column_steel(context: Context, plans: Sequence[LiftPlan]) -> dict[int, ColumnSteel]:
    lifts, steel = context.frame.lifts, {}
    for index, (lift, plan) in enumerate(zip(lifts, plans, strict=True)):
        steel[lift.nodes[1]] = _steel(
            pose(lift), plan.hoops.set, plan.ends[1].diameter, plan.hoops.joint, ()
        )
        if index == context.frame.stacks[lift.stack].lifts[0]:
            steel.setdefault(
                lift.nodes[0],
                _steel(pose(lift), plan.hoops.set, plan.ends[0].diameter, plan.hoops.joint, ()),
            )
    for below, (first, *_) in chains(context, plans):
        if below is not None:
            points = (
                in_plan(feet(context, plans, below, first), pose(lifts[first])).round(1).tolist()
            )
            dowels = tuple((x, y, plans[first].ends[0].diameter) for x, y in points)
            lower = plans[below]
            steel[lifts[below].nodes[1]] = _steel(
                pose(lifts[below]),
                lower.hoops.set,
                lower.ends[1].diameter,
                lower.hoops.joint,
                dowels,
            )
    return steel


@lru_cache(maxsize=1 << 14)
def _steel(
    at: Pose,
    legs: HoopSet,
    bar: float,
    spacing: float,
    dowels: tuple[tuple[float, float, float], ...],
) -> ColumnSteel:
    layout = legs.layout
    points = in_plan(layout.bars, at)
    bars = np.vstack(
        [np.column_stack([points, np.full(len(points), bar)]), np.reshape(dowels, (-1, 3))]
    )
    ties = [
        [*in_plan(np.array(p.shape.corners[1:3])[:, :2] + p.at[:2], at).ravel(), legs.diameter]
        for p in set_pieces(legs)
        if p.parity == 0
    ]
    return ColumnSteel(bars, np.reshape(ties, (-1, 5)), points, legs.thickness, spacing)
