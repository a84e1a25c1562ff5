"""The smallest bar that makes each lift strong enough, for a given layout."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.column.capacity import BeamSum, continues, seismic_axial, stands_free
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.hooks import top_hook
from tulangan.detailing.design.column.laps import lap_fits
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.column.nudging import lapped_pitch
from tulangan.detailing.design.column.strength import Strength, over_range, strength
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.sni.sni2847 import columns, seismic

# Every bar is lapped at one level, which doubles the steel there.
_MOST_RATIO = columns.MOST_RATIO / 2
# A lift this tall is a storey, and must have room for a lap; a stub's bars just run through.
_STOREY = 2000.0
_MODERATE_RATIO = 0.02
# In bar diameters: the spare depth in which all of a roof joint's hooks can pass one another.
_HOOK_LEVELS = 9


@dataclass(frozen=True)
class Needs:
    """The demands, and rows of the strong-column rule.

    In a row, the bars of `lift` must give `moment` towards `turn`, from the sections under the
    axial ranges `axial[row, 0]` and, where `both`, `axial[row, 1]`.
    """

    demands: LiftDemands
    lift: Indices
    moment: Array
    turn: Array
    axial: Array
    both: Array


def needs_of(context: Context, demands: LiftDemands, sums: Sequence[BeamSum]) -> Needs:
    lifts, axial = context.frame.lifts, seismic_axial(demands)
    rows: list[tuple[int, float, float, int, int, int, float]] = []
    for beams in sums:
        joint = context.frame.joints[beams.joint]
        below, above, moment = joint.below, joint.above, seismic.STRONG_COLUMN * beams.nominal
        assert below is not None
        turn = beams.angle - lifts[below].angle
        if above is None or stands_free(context, above):
            rows.append((below, moment, turn, 1, below, 1, 0.0))
        elif continues(lifts[below], lifts[above]):
            rows.append((below, moment, turn, 1, above, 0, 1.0))
        else:
            sizes = [lifts[i].section.area ** 1.5 for i in (below, above)]
            share = sizes[0] / sum(sizes)
            rows.append((below, moment * share, turn, 1, below, 1, 0.0))
            turn = beams.angle - lifts[above].angle
            rows.append((above, moment * (1 - share), turn, 0, above, 0, 0.0))
    table = np.array(rows).reshape(-1, 7)
    lift, end, other, other_end = table[:, [0, 3, 4, 5]].astype(np.intp).T
    ranges = np.stack([axial[lift, end], axial[other, other_end]], axis=1)
    return Needs(demands, lift, table[:, 1], table[:, 2], ranges, table[:, 6])


def choose_diameters(
    context: Context, needs: Needs, layout: Layout, lifts: Sequence[int]
) -> tuple[Array, Array]:
    """Each lift's diameter, and its shortfall: a number that is above 1 where no size will do.

    A lift that no size makes stronger than its beams has to grow anyway. It gets what its own
    forces need and no more than moderate steel beyond that, so that its cage can be built.
    """
    materials, frame = context.materials, context.frame
    fixed = np.array([context.override(frame.lifts[i].elements).bar or 0.0 for i in lifts])
    grades, indices = np.array([frame.lifts[i].fc for i in lifts]), np.array(lifts)
    diameters, modest = np.zeros(len(lifts)), np.zeros(len(lifts))
    own, against_beams = np.full((2, len(lifts)), np.inf)
    usable = _usable(context, layout)
    for bar in sorted({*usable, *fixed[fixed > 0].tolist()}):
        weak = np.maximum(own, against_beams) > 1
        rows = np.flatnonzero((fixed == bar) | ((fixed == 0) & weak & (bar in usable)))
        allowed = np.array(
            [_fits(context, i, layout, bar) for i in indices[rows].tolist()], np.bool_
        )
        rows = rows[allowed | (diameters[rows] == 0)]
        light = len(layout.bars) * bar_area(bar) <= _MODERATE_RATIO * layout.section.area
        modest[rows[(own[rows] > 1) | light]] = diameters[rows] = bar
        for fc in np.unique(grades[rows]).tolist():
            same = rows[grades[rows] == fc]
            bars = strength(layout, bar, fc, materials.fy, context.has_spiral(layout.section))
            own[same], against_beams[same] = _ratios(bars, needs, indices[same])
    diameters = np.where(against_beams > 1, modest, diameters)
    ratio = len(layout.bars) * np.pi * diameters**2 / 4 / layout.section.area
    crowding = np.array([lapped_pitch(d, materials.aggregate) for d in diameters]) / layout.pitch
    shortfalls = [own, np.minimum(against_beams, 1.01), columns.LEAST_RATIO / ratio, crowding]
    return diameters, np.maximum.reduce(shortfalls)


def _usable(context: Context, layout: Layout) -> list[float]:
    sizes = sorted(context.materials.main_bars)
    ratio = {d: len(layout.bars) * bar_area(d) / layout.section.area for d in sizes}
    roomy = [d for d in sizes if lapped_pitch(d, context.materials.aggregate) <= layout.pitch]
    light = [d for d in roomy if ratio[d] <= _MOST_RATIO] or sizes[:1]
    return [d for d in light if ratio[d] >= columns.LEAST_RATIO] or light[-1:]


def _fits(context: Context, index: int, layout: Layout, bar: float) -> bool:
    lift = context.frame.lifts[index]
    if lift.clear > _STOREY and not lap_fits(context, index, layout, bar):
        return False
    joint = context.joint_above.get(index)
    if joint is None:
        return True
    above = context.frame.joints[joint].above
    if above is not None and continues(lift, context.frame.lifts[above]):
        return True
    if hook_leg(bar) > max(lift.section.b, lift.section.h) - layout.cover:
        return False
    return top_hook(context, index, bar).length <= lift.top - lift.soffit - layout.cover


def cramped_hooks(
    context: Context, layout: Layout, lifts: Sequence[int], diameters: Array
) -> float:
    """The share of the roof joints where the hooks lack the depth to pass over one another."""
    cramped: list[float] = []
    for index, bar in zip(lifts, diameters.tolist(), strict=True):
        lift, joint = context.frame.lifts[index], context.joint_above.get(index)
        if joint is not None and context.frame.joints[joint].above is None:
            spare = lift.top - lift.soffit - layout.cover - top_hook(context, index, bar).length
            cramped.append(min(max(1 - spare / (_HOOK_LEVELS * bar), 0.0), 1.0))
    return sum(cramped) / max(len(cramped), 1)


def _ratios(bars: Strength, needs: Needs, lifts: Indices) -> tuple[Array, Array]:
    """Demand over strength, under the lifts' own forces and by the strong-column rule."""
    points = needs.demands.points(lifts, symmetric=bars.symmetric)
    against_beams = np.zeros(len(lifts))
    rows = np.flatnonzero(np.isin(needs.lift, lifts))
    if len(rows):
        weakest = over_range(bars.nominal, needs.axial[rows], needs.turn[rows, None]).min(axis=-1)
        given = np.maximum(weakest[:, 0] + weakest[:, 1] * needs.both[rows], 1.0)
        order = np.argsort(lifts)
        owner = order[np.searchsorted(lifts, needs.lift[rows], sorter=order)]
        np.maximum.at(against_beams, owner, needs.moment[rows] / given)
    return bars.ratios(points).max(axis=(1, 2, 3)), against_beams
