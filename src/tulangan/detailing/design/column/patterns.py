"""How many bars the columns of each section get."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.crossings import Crossings
from tulangan.detailing.design.column.diameters import (
    Needs,
    choose_diameters,
    cramped_hooks,
)
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.hoops import Hoops, choose_hoops
from tulangan.detailing.design.column.layout import even_layout, pitches
from tulangan.detailing.design.column.nudging import lane_share, nudged
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array, Section

# Lost lanes push beam bars into a second layer: the whole loss costs this much more column steel.
_LANE_COST = 0.8
# Roof joints with no room for the hooks cost this much more.
_CRAMPED_COST = 2.0
# Fewer, larger bars are quicker to fix: each bar costs this much area.
_BAR_COST = 70.0
_WITH_LAPS = 1.25
# Once a sound pattern is found, the search ends at one with this many times its cost in steel.
_TOO_DEAR = 1.3
_TRIAL_BAR = 22.0


@dataclass(frozen=True, eq=False)
class Family:
    """Lifts of one section, for which the project file asks the same least number of bars."""

    section: Section
    least_bars: int
    lifts: list[int]


@dataclass(frozen=True, slots=True)
class Pattern:
    """The widest pitch of a family's bars, and the largest sizes that its layout allows for."""

    pitch: float
    bar: float
    hoop: float


@dataclass(frozen=True, slots=True, order=True)
class _Score:
    """Less is better, and each field counts before the next."""

    blocks_a_beam: bool
    weak: bool
    weak_and_crowded: bool
    weakness: float
    cost: float


def families(context: Context) -> list[Family]:
    lifts: dict[tuple[Section, int], list[int]] = defaultdict(list)
    for i, lift in enumerate(context.frame.lifts):
        lifts[lift.section, context.override(lift.elements).bars or 0].append(i)
    return [Family(section, least, own) for (section, least), own in lifts.items()]


def hoop_sizes(context: Context, lift: int) -> tuple[float, ...]:
    fixed = context.override(context.frame.lifts[lift].elements).hoop
    return (fixed,) if fixed else context.materials.hoop_bars


def choose_pattern(
    context: Context, family: Family, needs: Needs, faces: Faces, crossings: Crossings
) -> Pattern:
    """Tries ever more bars, and weighs their steel against the lanes that they leave the beams."""
    materials, section = context.materials, family.section
    options, beams = pitches(section, materials.cover), crossings.commonest(family.lifts)
    tried: dict[Pattern, _Score] = {}
    for pitch in options:
        trial = even_layout(section, pitch, materials.cover, _TRIAL_BAR, min(materials.hoop_bars))
        if len(trial.bars) < family.least_bars and pitch != options[-1]:
            continue
        diameters, shortfalls = choose_diameters(context, needs, trial, family.lifts)
        heavy, usual = _sample_hoops(context, family, needs, faces, pitch, diameters)
        bar, hoop = float(diameters.max()), max(heavy.set.diameter, usual.set.diameter)
        layout = even_layout(section, pitch, materials.cover, bar, hoop)
        share = lane_share(nudged(layout, beams, materials.aggregate), beams)
        main = len(trial.bars) * (np.mean([bar_area(d) for d in diameters]) + _BAR_COST)
        steel = float(_WITH_LAPS * main + (heavy.cost + 3 * usual.cost) / 4)
        cost = steel * (1 + _LANE_COST * (1 - share))
        cost *= 1 + _CRAMPED_COST * cramped_hooks(context, layout, family.lifts, diameters)
        # Where none is strong enough, one that is nearly as strong may be far easier to build.
        weakness = float(np.ceil(np.clip(shortfalls - 1, 0, 1) * 4).sum())
        crowded = weakness > 0 and (heavy.set.crowded or usual.set.crowded)
        score = _Score(share == 0, weakness > 0, crowded, weakness * (2 - share), cost)
        tried[Pattern(pitch, bar, hoop)] = score
        best = min(tried.values())
        if not (best.blocks_a_beam or best.weak) and steel > _TOO_DEAR * best.cost:
            break
    return min(tried, key=tried.__getitem__)


def _sample_hoops(
    context: Context, family: Family, needs: Needs, faces: Faces, pitch: float, diameters: Array
) -> list[Hoops]:
    """Of the heaviest lift and of a middling one."""
    demands, materials = needs.demands, context.materials
    axial = demands.axial[family.lifts]
    order = np.argsort(axial.max(axis=(1, 2, 3)))
    bar = float(diameters.max())
    layout = even_layout(family.section, pitch, materials.cover, bar, min(materials.hoop_bars))
    sample = []
    for row in (int(order[-1]), int(order[len(order) // 2])):
        lift = family.lifts[row]
        y, z = demands.shear[lift].max(axis=0).tolist()
        need = HoopDemand(
            context.analysis.basis.frame_class,
            context.frame.lifts[lift].fc,
            materials.fyt,
            float(axial[row].min()),
            float(axial[row].max()),
            (y, z),
            (y, z),
            math.inf,
            context.has_spiral(family.section),
            capacity.bundle(context, faces, lift),
        )
        sample.append(choose_hoops(layout, float(diameters[row]), hoop_sizes(context, lift), need))
    return sample
