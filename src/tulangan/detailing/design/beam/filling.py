"""Fills a band's lanes and layers with bars that give each station the count that it needs."""

import math

import numpy as np

from tulangan.detailing.design.beam import lanes
from tulangan.detailing.design.beam.counts import (
    moment_shares,
)
from tulangan.detailing.design.beam.cutoff import Extension, counted, cut_off
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.ends import development
from tulangan.detailing.design.beam.records import (
    Arrangement,
    BandPlan,
    Counts,
    Slot,
    StripPlan,
)
from tulangan.detailing.design.beam.section import BOTTOM, TOP, SpanSection
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.setting_out import spread
from tulangan.detailing.sni.sni2847 import flexure

_EVERYWHERE = ((-math.inf, math.inf),)


def plan_band(
    context: Context, demands: SpanDemands, arranged: Arrangement, needed: Counts
) -> BandPlan:
    """Adds what the counts ask of each other, and cuts the bars off, until nothing changes."""
    band, sizes = arranged.band, arranged.sizes
    stations = demands.stations[list(band.spans)]
    needed = _placeable(arranged, needed)
    while True:
        count = min(
            max(sizes.capacity, 2), max(int(needed.max()), sizes.legs, _crack_lanes(arranged))
        )
        used = tuple(round(lane, 1) for lane in spread(sizes.low, sizes.high, count, sizes.blocked))
        held = lanes.held_lanes(
            used, sizes.diameter, arranged.widest_pitch, sizes.legs, special=band.special
        )
        needed = np.maximum(needed, len(held))
        plan = _filled(context, arranged, stations, needed, used, held)
        raised = _placeable(arranged, np.maximum(needed, _balanced(arranged, plan, needed)))
        if (raised <= np.maximum(plan.effective, needed)).all():
            return plan
        needed = np.maximum(needed, raised)


def _crack_lanes(arranged: Arrangement) -> int:
    sizes, widest = arranged.sizes, arranged.widest_pitch
    for count in range(2, sizes.capacity):
        if np.diff(spread(sizes.low, sizes.high, count, sizes.blocked)).max() <= widest:
            return count
    return max(sizes.capacity, 2)


def _placeable(arranged: Arrangement, needed: Counts) -> Counts:
    """Raised to a count that can be placed, and held to the most that can."""
    allowed = np.empty_like(needed)
    for n, section in enumerate(arranged.sections):
        for face, ladder in enumerate(section.ladders):
            rung = np.minimum(
                np.searchsorted(ladder.counts, needed[n, face]), len(ladder.counts) - 1
            )
            allowed[n, face] = ladder.counts[rung]
    return allowed


def _balanced(arranged: Arrangement, plan: BandPlan, needed: Counts) -> Counts:
    """What 18.6.3.2, 18.4.2.2 and 9.7.3.8 ask. All bars at a face count against them, and only
    developed ones for them."""
    wanted = np.zeros_like(needed)
    band, peaks = arranged.band, needed.max(axis=2).tolist()
    for n, section in enumerate(arranged.sections):
        at_face, anywhere = moment_shares(band.classes[n])
        simple = n in (0, len(band.spans) - 1) and band.classes[n] is None
        ends = plan.present[n][:, [0, -1]].T.tolist()
        strongest = max(
            section.strength(f, end[f], end[1 - f]).nominal for end in ends for f in (0, 1)
        )
        for face in (TOP, BOTTOM):
            share = flexure.continuing_share(top=face == TOP, simple_support=simple)
            through = math.ceil(share * peaks[n][face] - 1e-9)
            wanted[n, face] = max(through, _count_for(section, face, anywhere * strongest, 2))
        for station, (top, bottom) in zip((0, -1), ends, strict=True) if at_face else ():
            hogging = section.strength(TOP, top, bottom).nominal
            above, developed = plan.effective[n, :, station].tolist()
            if section.strength(BOTTOM, developed, above).nominal < at_face * hogging:
                count = max(_count_for(section, BOTTOM, at_face * hogging, above), developed + 1)
                wanted[n, BOTTOM, station] = max(wanted[n, BOTTOM, station], count)
    return wanted


def _count_for(section: SpanSection, face: int, nominal: float, opposite: int) -> int:
    counts: list[int] = section.ladders[face].counts.tolist()
    enough = (n for n in counts if section.strength(face, n, opposite).nominal >= nominal)
    return next(enough, counts[-1])


def _filled(
    context: Context,
    arranged: Arrangement,
    stations: Array,
    needed: Counts,
    used: tuple[float, ...],
    held: tuple[float, ...],
) -> BandPlan:
    band, bar = arranged.band, arranged.sizes.diameter
    rest = sorted((lane for lane in used if lane not in held), key=abs)
    order = [held[0], held[-1], *held[1:-1], *rest]
    per_layer = arranged.sections[0].per_layer
    present, effective, strips = np.zeros_like(needed), np.zeros_like(needed), []
    for strip, levels in zip(band.strips, arranged.strips, strict=True):
        if strip.face == "side":
            aside = (bar - levels.diameter) / 2
            pair = (used[0] - aside, used[-1] + aside)
            slots = [
                Slot(row, lane, _EVERYWHERE) for row in range(len(levels.depths)) for lane in pair
            ]
        else:
            rows, face = slice(strip.first, strip.last), TOP if strip.face == "top" else BOTTOM
            spans = [context.frame.spans[i] for i in band.spans[rows]]
            extension = Extension(
                max(development(context, span, strip.face, bar) for span in spans),
                max(flexure.cut_off_extension(s.h - levels.depths[0], bar) for s in spans),
            )
            pieces = cut_off(stations[rows], needed[rows, face], extension, per_layer)
            present[rows, face] = counted(stations[rows], pieces, 0.0)
            effective[rows, face] = counted(stations[rows], pieces, extension.full)
            slots = [Slot(i // per_layer, order[i % per_layer], p) for i, p in enumerate(pieces)]
        strips.append(StripPlan(levels.diameter, levels.depths, tuple(slots)))
    hoop, sections = arranged.sizes.hoop, arranged.sections
    return BandPlan(
        bar, hoop, used, held, tuple(strips), sections, present, effective, arranged.slab
    )
