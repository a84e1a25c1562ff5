"""Moves a column's inner bars a little, so that the beams' bars find lanes between them."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product

from tulangan.detailing.design.column.layout import Layout, Limb, ring_of
from tulangan.detailing.rebar.hoops import free_bar_pitch, nested, tie_pitch
from tulangan.detailing.rebar.setting_out import Interval, free_before, merged, packed
from tulangan.detailing.sni.sni2847.anchorage import column_clear_spacing
from tulangan.detailing.sni.sni2847.seismic import HELD_BAR_SPACING, HELD_BAR_SPACING_HEAVY

_SHIFTS = sorted(range(-60, 61, 5), key=abs)
# A lane is worth this many mm of unevenness, and a mm lost at a hoop's corner this many.
_LANE_WORTH = 400.0
_CORNER_WORTH = 6.0
# A beam with under two lanes can have no cage, which counts as this many lanes lost.
_NO_CAGE = 5
_TIE = 1e-6


@dataclass(frozen=True, slots=True, order=True)
class Passing:
    """Beam bars that cross a column, in the section's coordinate across them.

    They may lie from `low` to `high`, outside `blocked`. Those that end here are `hooked`.
    """

    low: float
    high: float
    pitch: float
    bar: float
    wanted: int
    blocked: tuple[Interval, ...]
    hooked: bool


# Those whose lanes lie along the section's y axis, and along its z axis.
Beams = tuple[tuple[Passing, ...], tuple[Passing, ...]]


def blocked_by(lines: tuple[float, ...], layout: Layout, beam: Passing) -> list[Interval]:
    """A hook also needs to pass the crosstie on the low side of each inner bar."""
    bar = (layout.bar + beam.bar) / 2
    leg = nested(layout.bar, layout.hoop) + (layout.hoop + beam.bar) / 2
    inner = lines[1:-1] if beam.hooked and not layout.ring else ()
    return [(at - (leg if at in inner else bar), at + bar) for at in lines]


def _lanes(lines: tuple[float, ...], layout: Layout, beam: Passing) -> list[float]:
    blocked = merged([*beam.blocked, *blocked_by(lines, layout, beam)])
    lanes = packed(beam.low, beam.high, beam.pitch, blocked)
    return [*lanes[:-1], free_before(beam.high, blocked)] if lanes else []


def _merit(lines: tuple[float, ...], layout: Layout, beam: Passing) -> float:
    lanes = _lanes(lines, layout, beam)
    if len(lanes) < 2:
        return _LANE_WORTH * (len(lanes) - _NO_CAGE)
    lost = lanes[0] - beam.low + beam.high - lanes[-1]
    return _LANE_WORTH * min(len(lanes), beam.wanted) - _CORNER_WORTH * lost


def _ring_merit(ring: Layout, beams: Beams) -> float:
    return sum(_merit(lines_of(ring, axis), ring, beam) for axis in (0, 1) for beam in beams[axis])


def lines_of(layout: Layout, axis: int) -> tuple[float, ...]:
    return tuple(sorted({bar[axis] for bar in layout.bars}))


def lane_share(layout: Layout, beams: Beams) -> float:
    """The part of the lanes wanted that the layout leaves; 0 if any beam has under two."""
    shares = []
    for axis in (0, 1):
        for beam in beams[axis]:
            count = len(_lanes(lines_of(layout, axis), layout, beam))
            shares.append(min(count / beam.wanted, 1.0) if count > 1 else 0.0)
    return (sum(shares) / len(shares) if all(shares) else 0.0) if shares else 1.0


@lru_cache(maxsize=4096)
def nudged(layout: Layout, beams: Beams, aggregate: float) -> Layout:
    """The layout stays symmetric."""
    if layout.ring:
        radius = (layout.ring[0][0] ** 2 + layout.ring[0][1] ** 2) ** 0.5
        rings = [layout, replace(layout, ring=ring_of(radius, len(layout.ring), 0.0))]
        return max(rings, key=lambda ring: _ring_merit(ring, beams))
    if layout.section.shape != "rect":
        return layout
    limb = layout.limbs[0]
    y, z = (_best_lines(limb.lines[axis], layout, beams[axis], aggregate) for axis in (0, 1))
    return replace(layout, limbs=(Limb(limb.bounds, (y, z)),))


def _best_lines(
    even: tuple[float, ...], layout: Layout, beams: tuple[Passing, ...], aggregate: float
) -> tuple[float, ...]:
    # No lines leave a beam better off than none, so a trial ends once it can no longer win.
    unhindered = [_merit((), layout, beam) for beam in beams]
    best, most = even, sum(_merit(even, layout, beam) for beam in beams)
    for lines, unevenness in _shifted(even, layout.bar, layout.hoop, aggregate):
        merit = sum(unhindered) - unevenness
        for beam, at_best in zip(beams, unhindered, strict=True):
            if merit <= most + _TIE:
                break
            merit -= at_best - _merit(lines, layout, beam)
        if merit > most + _TIE:
            best, most = lines, merit
    return best


@lru_cache(maxsize=256)
def _shifted(
    even: tuple[float, ...], bar: float, hoop: float, aggregate: float
) -> list[tuple[tuple[float, ...], int]]:
    """Every allowed way to move the two innermost lines of each side, and how far they moved."""
    half = [at for at in even if at > 1.0]
    free, pitch = min(len(half) - 1, 2), even[1] - even[0]
    floors = (tie_pitch(hoop), free_bar_pitch(bar, hoop), lapped_pitch(bar, aggregate))
    closest = next((floor for floor in floors if floor <= pitch), pitch)
    limits = (HELD_BAR_SPACING_HEAVY, HELD_BAR_SPACING, pitch)
    widest = next(limit for limit in limits if limit >= pitch)
    found = []
    for shifts in product(_SHIFTS, repeat=free) if free else ():
        inner = [round(at + shift) for at, shift in zip(half, shifts, strict=False)]
        rest = len(half) - free
        outer = [round(inner[-1] + (half[-1] - inner[-1]) * i / rest) for i in range(1, rest)]
        side = [float(at) for at in (*inner, *outer, half[-1])]
        lines = (*(-at for at in side[::-1]), *[0.0] * (len(even) % 2), *side)
        if all(closest <= b - a <= widest for a, b in pairwise(lines)):
            found.append((lines, sum(map(abs, shifts))))
    return found


def lapped_pitch(bar: float, aggregate: float) -> float:
    """The least pitch that keeps 25.2.3's gap beside a corner bar's lap, which lies diagonally."""
    return column_clear_spacing(bar, aggregate) + bar * (1 + math.sqrt(0.5))
