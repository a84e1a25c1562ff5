"""The steel of a column at a node, dowels included, as the beams must pass it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.column.chains import find_chains
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.geometry import Point3
from tulangan.detailing.rebar.frame.column_ties import set_pieces
from tulangan.detailing.rebar.frame.dowels import Pose, feet, in_plan, pose


def column_steel(context: Context, plans: Sequence[LiftPlan]) -> dict[int, ColumnSteel]:
    """By node: the lift under it with the dowels of the next, or else the lift on it."""
    frame, dowels = context.frame, dict[int, tuple[Point3, ...]]()
    for chain in find_chains(context, [plan.layout for plan in plans]):
        if chain.below is not None:
            first = chain.lifts[0]
            points = in_plan(feet(context, plans, chain), pose(frame.lifts[first])).round(1)
            bar = plans[first].ends[0].diameter
            dowels[chain.below] = tuple((x, y, bar) for x, y in points.tolist())

    def at_end(index: int, end: int, more: tuple[Point3, ...]) -> ColumnSteel:
        plan, at = plans[index], pose(frame.lifts[index])
        return _steel(at, plan.hoops.set, plan.ends[end].diameter, plan.hoops.joint, more)

    lowest = (stack.lifts[0] for stack in frame.stacks)
    steel = {frame.lifts[i].nodes[0]: at_end(i, 0, ()) for i in lowest}
    return steel | {c.nodes[1]: at_end(i, 1, dowels.get(i, ())) for i, c in enumerate(frame.lifts)}


@lru_cache(maxsize=1 << 14)
def _steel(
    at: Pose,
    legs: HoopSet,
    bar: float,
    spacing: float,
    dowels: tuple[Point3, ...],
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
