"""The hoops and crossties of a span."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tulangan.detailing.design.beam.bands import Band, slope_of
from tulangan.detailing.design.beam.hoops import SpanHoops
from tulangan.detailing.design.beam.laps import needs_laps
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.section import TOP
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.geometry import Array, Point3, turned
from tulangan.detailing.rebar import hoops
from tulangan.detailing.rebar.beads import beads
from tulangan.detailing.rebar.setting_out import (
    Interval,
    free_after,
    free_before,
    march_from_both_ends,
    merged,
)
from tulangan.detailing.sni.sni2847.anchorage import clear_spacing
from tulangan.detailing.sni.sni2847.seismic import FIRST_HOOP

# A point in plan, a plan angle and a diameter; an upright bar has no angle.
CrossingBar = tuple[tuple[float, float], float | None, float]


def span_set(
    context: Context,
    band: Band,
    index: int,
    shape: BarShape,
    offsets: tuple[Point3, ...],
    role: BarRole,
    spacing: float | None = None,
) -> BarSet:
    """Its origin is the top of the band's centre line, at the span's start."""
    span, run, materials = (
        context.frame.spans[index],
        context.frame.runs[band.run],
        context.materials,
    )
    origin = (*run.point(span.start, band.offset), span.top[0])
    fy = materials.fyt if role in ("hoop", "crosstie") else materials.fy
    return BarSet(
        shape, offsets, origin, run.angle, role, fy, ("span", index), span.elements[0].guid, spacing
    )


@dataclass(frozen=True, slots=True)
class BeamSet:
    """A hoop of that centre-line size about (`y`, `z`), and the lanes that have a crosstie.

    The flags tell which hooks must be bent further to miss a bar or its lap.
    """

    width: float
    height: float
    hoop: float
    y: float
    z: float
    slope: float
    ties: tuple[float, ...]
    shallow: bool
    narrow: bool
    tight: bool

    @property
    def tie_layers(self) -> int:
        """Ties that are too close for their hooks stand one behind the other."""
        pitch = min((b - a for a, b in pairwise(self.ties)), default=math.inf)
        return min(max(math.ceil(hoops.tie_pitch(self.hoop) / pitch), 1), len(self.ties))


def hoop_set(member: Member) -> BeamSet:
    plan, tube, slope = member.plan, member.tube, round(slope_of(member.span), 6)
    secant = math.hypot(1.0, slope)
    centre = member.section.depths[TOP][0] + (tube.height - plan.diameter - plan.hoop) / 2
    y, z = round((plan.lanes[0] + plan.lanes[-1]) / 2, 1), round(-centre * secant, 1)
    sizes = round(tube.width, 1), round(tube.height * secant, 1)
    between = tube.height - plan.diameter - plan.hoop
    shallow = between < hoops.under_hook(plan.diameter, plan.hoop)
    narrow, *ties = (_hook_meets_a_lap(member, lane) for lane in plan.held[:-1])
    return BeamSet(*sizes, plan.hoop, y, z, slope, plan.held[1:-1], shallow, narrow, any(ties))


def _hook_meets_a_lap(member: Member, lane: float) -> bool:
    """Whether a 135° hook round this lane reaches the next bar's lap, which cannot turn aside."""
    plan, band, bar = member.plan, member.band, member.plan.diameter
    beside, *beyond = (at for at in plan.lanes if at > lane)
    if not needs_laps(member.context, band, bar):
        return False
    apart = bar + clear_spacing(bar, member.context.materials.aggregate)
    turns = bool(beyond) and math.hypot(beyond[0] - beside - bar / 2**0.5, bar / 2**0.5) >= apart
    return beside - lane < hoops.lane_pitch(bar, plan.hoop) + bar and not turns


@lru_cache(maxsize=1024)
def in_section(own: BeamSet) -> Array:
    """Rows of lane, height above the span's top and radius, along every hoop and tie."""
    placed = _offsets(own, (0.0, 0.0), (0.0, 0.0)).items()
    clouds = [
        beads(shape.polyline(0.2) + at, own.hoop) for (shape, _), ats in placed for at in set(ats)
    ]
    return np.hstack(clouds)[1:].T


def span_hoops(member: Member, design: SpanHoops, crossing: Iterable[CrossingBar]) -> list[BarSet]:
    span, own = member.span, hoop_set(member)
    hoop, clear = own.hoop, round(span.clear, 1)
    behind = 0 if design.end_legs == design.middle_legs == 2 else own.tie_layers
    blocked = _blocked(member, crossing, (behind + 0.5) * hoop, 1.5 * hoop + hoops.SET_SLACK)
    stretches = tuple(
        (round(z.start - span.start, 1), round(z.end - span.start, 1), z.spacing)
        for z in design.zones
    )
    free = [s.kind == "free" for s in member.band.supports[member.n : member.n + 2]]
    first, last = (member.band.cover + 2.5 * hoop if tip else FIRST_HOOP for tip in free)
    first = free_after(first, blocked) if free[0] else first
    last = clear - free_before(clear - last, blocked) if free[1] else last
    at = march_from_both_ends(
        first, clear - last, stretches, blocked, (behind + 2) * hoop + hoops.SET_SLACK
    )
    if clear < first + last:
        at = (clear / 2,)
    middle = (design.end_length, clear - design.end_length)
    tied = tuple(
        x for x in at if (design.middle_legs if middle[0] < x < middle[1] else design.end_legs) > 2
    )
    return [
        span_set(
            member.context, member.band, member.index, shape, offsets, role, design.end_spacing
        )
        for (shape, role), offsets in _offsets(own, at, tied).items()
    ]


def _upright(shape: BarShape) -> BarShape:
    """Across the run, with the hoop's hooks at the top right."""
    return hoops.reoriented(shape, (0, 1, 0), (0, 0, -1), (1, 0, 0))


@lru_cache(maxsize=1 << 14)
def _offsets(
    own: BeamSet, at: tuple[float, ...], tied: tuple[float, ...]
) -> dict[tuple[BarShape, BarRole], tuple[Point3, ...]]:
    height, hoop, z, slope = own.height, own.hoop, own.z, own.slope
    offsets: dict[tuple[BarShape, BarRole], list[Point3]] = defaultdict(list)
    outer = _upright(
        hoops.closed_hoop(own.width, height, hoop, shallow=own.shallow, narrow=own.narrow)
    )
    offsets[outer, "hoop"] = [(x, own.y, round(z + slope * x, 1)) for x in at]
    for j, lane in enumerate(own.ties):
        back, beside = hoop * (1 + j % own.tie_layers), round(lane - hoops.bend_radius(hoop), 1)
        for parity in (0, 1):
            shape = _upright(
                hoops.crosstie(height, hoop, flipped=(j + parity) % 2 == 1, tight=own.tight)
            )
            places = (x - back for x in tied[parity::2])
            offsets[shape, "crosstie"] += [(x, beside, round(z + slope * x, 1)) for x in places]
    return {key: tuple(points) for key, points in offsets.items() if points}


def _blocked(
    member: Member, crossing: Iterable[CrossingBar], back: float, front: float
) -> tuple[Interval, ...]:
    """Where a set, which reaches `back` and `front` of its place, would meet a crossing bar."""
    run = member.context.frame.runs[member.band.run]
    x0, y0 = run.point(member.span.start, member.band.offset)
    half, blocked = member.band.b / 2, []
    for (x, y), angle, diameter in crossing:
        along, left = turned((x - x0, y - y0), -run.angle)
        places, reach = [along], diameter / 2
        if angle is not None:
            sine, cosine = math.sin(angle - run.angle), math.cos(angle - run.angle)
            if abs(sine) < 0.2:
                continue
            places = [along + (side - left) * cosine / sine for side in (-half, half)]
            reach /= abs(sine)
        blocked.append(
            (round(min(places) - reach - front, 1), round(max(places) + reach + back, 1))
        )
    return merged(blocked)
