"""The design record of each span, lift and joint: its steel as placed, and the checks of that."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from tulangan.detailing.design.beam import checks as beam_checks
from tulangan.detailing.design.beam.bands import FACES
from tulangan.detailing.design.beam.deflection import deflection_checks, under_masonry
from tulangan.detailing.design.beam.hoops import SpanHoops
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.records import BandPlan
from tulangan.detailing.design.beam.section import BOTTOM, TOP
from tulangan.detailing.design.column import checks as column_checks
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.column.zones import end_length
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.design.frame.anchorage import beam_anchorage, column_anchorage
from tulangan.detailing.design.joint.actions import Faces
from tulangan.detailing.design.joint.checks import joint_checks, place
from tulangan.detailing.design.materials import material_checks
from tulangan.detailing.design.remedies import beam_remedy, column_remedy
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.reinforcement import (
    BeamCut,
    JointDesign,
    Layer,
    LiftDesign,
    MomentDiagram,
    SpanDesign,
)
from tulangan.detailing.rebar.frame.cages import Cages, PlacedSpan


def span_designs(context: Context, cages: Cages) -> list[SpanDesign]:
    """Without marks."""
    masonry, anchorage = under_masonry(context), beam_anchorage(cages)
    return [
        _span_design(cages.spans[index], anchorage[index], index in masonry)
        for index in range(len(context.frame.spans))
    ]


def _span_design(placed: PlacedSpan, anchorage: Iterable[Check], masonry: bool) -> SpanDesign:
    member, hoops, span = placed.member, placed.hoops, placed.member.span
    checks, strengths = beam_checks.flexure_checks(member, placed.laps)
    checks += (*hoops.checks, *anchorage, *beam_checks.spacing_checks(member, placed.laps))
    checks += (*beam_checks.size_checks(member), *deflection_checks(member, masonry))
    fy, special = member.context.materials.fy, is_special(member.frame_class)
    checks += material_checks(span.fc, fy, member.band.cover, special)
    # Where a face is never in tension, the diagram shows the envelope of the analysis.
    envelope = np.where(member.moments, member.moments, member.demands.moments[member.index])
    return SpanDesign(
        mark="",
        cover=member.band.cover,
        cuts=_cuts(member, hoops),
        zones=hoops.zones,
        laps=tuple(
            ("top" if face == TOP else "bottom", *lap)
            for face in (TOP, BOTTOM)
            for lap in placed.laps[face]
        ),
        moments=MomentDiagram(
            member.stations, -envelope[TOP], envelope[BOTTOM], -strengths[TOP], strengths[BOTTOM]
        ),
        checks=tuple([c if c.ok else beam_remedy(c, span) for c in governing(checks)]),
    )


def _cuts(member: Member, hoops: SpanHoops) -> tuple[BeamCut, BeamCut, BeamCut]:
    span, band, plan = member.span, member.band, member.plan
    strips = [band.strip_at[member.n, face] for face in (*FACES, "side")]
    top, bottom, side = (band.strips[strip].drop(span) for strip in strips)
    shift = band.offset - span.offset
    sides = _layers(plan, strips[2], len(member.side.slots), shift, side, 1)

    def cut(station: int, legs: int, spacing: float) -> BeamCut:
        counts = member.steel.present[station]
        upper = _layers(plan, strips[TOP], counts[TOP], shift, top, 1)
        lower = _layers(plan, strips[BOTTOM], counts[BOTTOM], shift, span.h - bottom, -1)
        return BeamCut(upper, lower, sides, plan.hoop, legs, spacing)

    middle = int(abs(member.stations - (span.start + span.end) / 2).argmin())
    return (
        cut(0, hoops.end_legs, hoops.end_spacing),
        cut(middle, hoops.middle_legs, hoops.middle_spacing),
        cut(-1, hoops.end_legs, hoops.end_spacing),
    )


@lru_cache(maxsize=1 << 12)
def _layers(
    plan: BandPlan, strip: int, count: int, shift: float, plane: float, inward: int
) -> tuple[Layer, ...]:
    """The first `count` bars of a strip whose `plane` lies that deep below the span's top."""
    bars, lanes = plan.strips[strip], defaultdict[int, list[float]](list)
    for slot in bars.slots[:count]:
        lanes[slot.layer].append(slot.lane + shift)
    return tuple(
        Layer(bars.diameter, plane + inward * bars.depths[layer], tuple(sorted(at)))
        for layer, at in lanes.items()
    )


def lift_designs(
    context: Context, demands: LiftDemands, plans: Sequence[LiftPlan], cages: Cages
) -> list[LiftDesign]:
    """Without marks."""
    strengths, anchorage = column_checks.strength_checks(demands, plans), column_anchorage(cages)
    designs = []
    for i, (lift, plan) in enumerate(zip(context.frame.lifts, plans, strict=True)):
        checks = [*strengths[i], *column_checks.hoop_checks(context, demands, i, plan)]
        checks += (*column_checks.detailing_checks(context, demands, i, plan), *anchorage[i])
        checks += material_checks(lift.fc, context.materials.fy, plan.layout.cover, context.special)
        if lap := cages.lift_laps.get(i):
            checks += column_checks.lap_checks(context, i, plan, lap)
        legs = plan.hoops.set
        designs.append(
            LiftDesign(
                mark="",
                cover=plan.layout.cover,
                diameter=plan.diameter,
                bars=plan.layout.bars,
                hoop_diameter=legs.diameter,
                legs=(legs.legs(0), legs.legs(1)),
                spiral=plan.hoops.spiral,
                end_length=end_length(lift),
                zones=cages.lift_zones[i],
                lap=lap,
                checks=tuple(
                    c if c.ok or c.remedy else column_remedy(c, lift.section)
                    for c in governing(checks)
                ),
                end_diameters=(plan.ends[0].diameter, plan.ends[1].diameter),
            )
        )
    return designs


def joint_designs(
    context: Context, demands: LiftDemands, plans: Sequence[LiftPlan], faces: Faces, cages: Cages
) -> list[JointDesign]:
    """Without marks."""
    checks = joint_checks(context, demands, plans, faces, dict(_through_bars(context, cages)))
    return [
        JointDesign("", place(joint), joint.above is None, governing(own))
        for joint, own in zip(context.frame.joints, checks, strict=True)
    ]


def _through_bars(context: Context, cages: Cages) -> Iterator[tuple[int, list[tuple[int, float]]]]:
    spans: Mapping[int, Sequence[int]] = {s.band_index: s.band.spans for s in cages.strips}
    for i, joint in enumerate(context.frame.joints):
        own = {span for span, _ in joint.ends}
        passing = [p for p in cages.passages.get(joint.node, ()) if p.end is None]
        yield i, [(s, p.bars.diameter) for p in passing for s in own.intersection(spans[p.band])]
