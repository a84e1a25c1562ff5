"""Chooses the lightest hoops that a lift's demands allow."""

import math
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.design.column import hoop_limits as limits
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.hoop_set import HoopSet, hoop_sets
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.context import HOOP_GAP, round_spacing
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.rebar.hoops import SET_SLACK
from tulangan.detailing.sni.sni2847 import columns

# About this share of a lift's height, with its joint and its lap, has the end spacing.
_END_SHARE = 0.7
# Closer hoops are harder to fix and to cast between, so they count as more steel.
_EASY_SPACING = 100.0
# Factors on the cost: of hooks that run into the next bar, of a set between the beams' outer
# layers, which costs one of them its depth all along the floor, and of hoops that fail a check.
_CROWDED, _SPLIT_BUNDLE, _FAILING = 2.5, 1.6, 20.0


@dataclass(frozen=True, slots=True)
class Hoops:
    """`cost` is steel area per mm of height, raised for what is hard to build or falls short."""

    set: HoopSet
    end: float
    middle: float
    joint: float
    spiral: bool
    cost: float


@dataclass(frozen=True, slots=True)
class _Option:
    """A set at the widest spacings that detailing allows; no spacing may be under `closest`."""

    set: HoopSet
    closest: float
    end: float
    middle: float


@lru_cache(maxsize=1 << 14)
def choose_hoops(layout: Layout, bar: float, sizes: tuple[float, ...], need: HoopDemand) -> Hoops:
    """Sets are tried in order of the least that they can cost, until none left can do better."""
    options = _options(layout, bar, sizes, need.frame_class, need.spiral)
    best: Hoops | None = None
    for least, n in sorted((_least_cost(option, need), n) for n, option in enumerate(options)):
        if best and best.cost <= least:
            break
        spaced = _spaced(options[n], need)
        best = spaced if best is None or spaced.cost < best.cost else best
    assert best is not None
    return best


@lru_cache(maxsize=4096)
def _options(
    layout: Layout, bar: float, sizes: tuple[float, ...], frame_class: FrameClass, spiral: bool
) -> list[_Option]:
    least = columns.least_tie(max(bar, layout.bar))
    options = []
    for size in [size for size in sizes if size >= least] or [max(sizes)]:
        for hoops in hoop_sets(layout, bar, size):
            closest = hoops.thickness + HOOP_GAP - SET_SLACK
            end, middle = (
                min(limits.detailing_limits(hoops, frame_class, spiral, at_end=at_end).values())
                for at_end in (True, False)
            )
            options.append(_Option(hoops, closest, end, round_spacing(middle, closest)))
    return options


def _cost(hoops: HoopSet, end: float, middle: float) -> float:
    steel = hoops.length * bar_area(hoops.diameter) * (_END_SHARE / end + (1 - _END_SHARE) / middle)
    return float(steel * max(_EASY_SPACING / end, 1.0) ** 0.8 * (_CROWDED if hoops.crowded else 1))


def _least_cost(option: _Option, need: HoopDemand) -> float:
    """With confinement but without shear, which can only add to it."""
    hoops = option.set
    widest = min(option.end, limits.confining_spacing(hoops, need))
    end = round_spacing(widest, option.closest)
    return _cost(hoops, end, option.middle) * _penalty(max(end / widest, _unheld(hoops, need)))


def _unheld(hoops: HoopSet, need: HoopDemand) -> float:
    """Above 1 where the legs hold too few bars, 18.7.5.2."""
    if not need.special or hoops.layout.ring:
        return 0.0
    free = hoops.free_bars > 0 and limits.must_hold_every_bar(hoops, need)
    return max(hoops.hx / limits.hx_limit(hoops, need), 2.0 if free else 0.0)


def _penalty(ratio: float) -> float:
    """Of hoops that fail, those that come nearest are preferred."""
    return _FAILING * min(ratio, 5.0) ** 3 if ratio > 1 + 1e-9 else 1.0


def _spaced(option: _Option, need: HoopDemand) -> Hoops:
    hoops, even = option.set, need.spiral or need.throughout
    confining, widest = limits.confining_spacing(hoops, need), []
    for at_end in (True, False):
        vcs = limits.concrete_shears(hoops, need, at_end=at_end)
        widest.append(
            min(
                *limits.lift_limits(hoops, need, vcs, at_end=at_end).values(),
                limits.shear_spacing(hoops, need, vcs),
                confining if at_end or even else math.inf,
                limits.crank_spacing(hoops, need) if at_end else math.inf,
            )
        )
    widest.append(min(*limits.joint_limits(hoops, need).values(), confining))
    end, middle, joint = (round_spacing(spacing, option.closest) for spacing in widest)
    end = min(end, middle)
    middle = end if even else middle
    cost = _cost(hoops, end, middle)
    cost *= _SPLIT_BUNDLE if joint - hoops.thickness < need.bundle else 1.0
    ratio = max(end / widest[0], middle / widest[1], joint / widest[2], _unheld(hoops, need))
    return Hoops(hoops, end, middle, joint, need.spiral, cost * _penalty(ratio))
