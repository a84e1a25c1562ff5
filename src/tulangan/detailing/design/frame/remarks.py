"""What the design of beams and columns leaves to the engineer."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.section import TOP
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.check import Unchecked
from tulangan.detailing.model.frame import Lift, Span, guids_of
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.rebar.frame.cages import Cages
from tulangan.detailing.sni.sni2847 import columns, flexure, seismic, torsion
from tulangan.detailing.sni.sni2847.materials import LEAST_FC
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR

_DEEP_BEAMS = Unchecked(
    "SNI 2847 9.9",
    Text(
        "Strut-and-tie action of deep beams; they are designed as slender ones",
        "Aksi strut-and-tie pada balok tinggi; balok ini didesain sebagai balok langsing",
    ),
)
_COMPRESSION_BARS = Unchecked(
    "SNI 2847 9.7.6.4.4",
    Text(
        "Ties at every other compression bar of a beam that needs those bars; add crossties",
        "Pengikat pada setiap tulangan tekan berselang di balok yang memerlukan tulangan tekan; "
        "tambahkan ikat silang",
    ),
)
_COLUMN_TORSION = Unchecked(
    "SNI 2847 10.5.4",
    Text("Torsion above the threshold in columns", "Torsi di atas ambang batas pada kolom"),
)
_HOOPS_AT_BREAKS = Unchecked(
    "SNI 2847 18.7.5.6",
    Text(
        "Column hoops carried on into the beam or wall that a column stands on, "
        "or into a wall that stands on it",
        "Penerusan sengkang kolom ke dalam balok atau dinding tempat kolom berdiri, "
        "atau ke dalam dinding yang berdiri di atasnya",
    ),
)
_WEAK_FLOORS = Unchecked(
    "SNI 2847 15.3",
    Text(
        "A column's load through a floor of much weaker concrete; "
        "cast the joint in the column's concrete",
        "Penyaluran beban kolom melalui lantai dengan mutu beton jauh lebih rendah; "
        "cor joint dengan beton kolom",
    ),
)
_HINGES_IN_SPANS = Unchecked(
    "SNI 2847 18.6.4.1(b)",
    Text(
        "Hoops and laps at a sagging hinge that gravity load moves beyond 2h from the face",
        "Sengkang dan sambungan lewatan di sendi plastis positif yang bergeser lebih dari "
        "2h dari muka kolom akibat beban gravitasi",
    ),
)
_BARS_BESIDE_CORES = Unchecked(
    "SNI 2847 18.8.3.3",
    Text(
        "Confinement of beam bars that pass outside a column's core",
        "Pengekangan tulangan balok yang lewat di luar inti kolom",
    ),
)
_STARTERS = Unchecked(
    "SNI 2847 16.3.5, 25.4.9",
    Text(
        "Development of column starters in the footing: their hooks are sized for tension, in "
        "concrete as strong as the column's",
        "Penyaluran stek kolom dalam fondasi: kaitnya dihitung terhadap tarik, dalam beton "
        "semutu kolom",
    ),
)


def unchecked(context: Context, demands: LiftDemands, cages: Cages) -> Iterator[Unchecked]:
    frame, beams = context.frame, [placed.member for placed in cages.spans.values()]
    special = [m for m in beams if m.frame_class == "SRPMK" and m.span.role != "coupling"]
    for remark, members in (
        (_DEEP_BEAMS, filter(_is_deep, frame.spans)),
        (_COMPRESSION_BARS, (m.span for m in beams if _has_unheld_compression_bars(m))),
        (_COLUMN_TORSION, _twisted(frame.lifts, demands.torsion.tolist())),
        (_HOOPS_AT_BREAKS, _at_breaks(context)),
        (_WEAK_FLOORS, _over_weak_floors(context)),
        (_HINGES_IN_SPANS, (m.span for m in special if _yields_within_span(m))),
        (_BARS_BESIDE_CORES, (m.span for m in special if _passes_beside_a_column(m))),
        (_STARTERS, _short_in_a_weak_footing(cages)),
    ):
        if guids := guids_of(members):
            yield replace(remark, guids=guids)


def _has_unheld_compression_bars(member: Member) -> bool:
    """Only the lanes of a special frame are laid out so that every other bar is held."""
    plan = member.plan
    if member.band.special or not any(member.steel.needs_compression_steel):
        return False
    for left, right in pairwise(plan.held):
        free = [lane for lane in plan.lanes if left < lane < right]
        reach = max((max(lane - left, right - lane) for lane in free), default=0.0)
        if len(free) > 1 or reach - plan.diameter > columns.FREE_BAR_REACH:
            return True
    return False


def _is_deep(span: Span) -> bool:
    """Short for its depth, or with a column standing near a face, 9.9.1.1."""
    length = span.clear * (2 if span.role == "cantilever" else 1)
    loads = (min(c.at - span.start, span.end - c.at) for c in span.carried if c.kind == "column")
    near = min(loads, default=math.inf) < flexure.DEEP_BEAM_LOAD * span.h
    return span.role != "coupling" and (length <= flexure.DEEP_BEAM_SPAN * span.h or near)


def _twisted(lifts: Iterable[Lift], torques: Iterable[float]) -> Iterator[Lift]:
    for lift, tu in zip(lifts, torques, strict=True):
        outline = lift.section.outline
        perimeter = sum(map(math.dist, outline, (*outline[1:], outline[0])))
        if tu > PHI_SHEAR * torsion.threshold_of(lift.section.area, perimeter, lift.fc):
            yield lift


def _passes_beside_a_column(member: Member) -> bool:
    """Whether a bar lies outside the hoops of a column that the span meets."""
    shift, cover = member.band.offset - member.span.offset, member.context.materials.cover
    return any(
        abs(limb.eccentricity + shift + lane) > limb.width / 2 - cover
        for limb in member.columns_met
        for lane in (member.plan.lanes[0], member.plan.lanes[-1])
    )


def _yields_within_span(member: Member) -> bool:
    """Whether, as a special frame sways, the beam's sagging hinge forms beyond its end zone.

    With both faces at their strength, gravity may lift the moment past what the span can take.
    """
    steel, span, at = member.steel, member.span, member.stations
    least, most = member.demands.gravity_shear[member.index]
    simple = member.integral(np.where(most > -least, most, least))
    strengths = steel.sagging_strengths
    for near, far in ((0, -1), (-1, 0)):
        away, hogging = abs(at - at[near]), steel.bending(TOP, steel.present[far]).nominal
        sway = strengths[near] - away * ((strengths[near] + hogging) / max(span.clear, 1.0))
        if away[((sway + simple) / strengths).argmax()] > seismic.HINGE_DEPTHS * span.h:
            return True
    return False


def _at_breaks(context: Context) -> Iterator[Lift]:
    """Columns that stand on a beam or wall, or that a wall stops on."""
    frame = context.frame
    if context.analysis.basis.frame_class != "SRPMB":
        yield from (frame.lifts[s.lifts[0]] for s in frame.stacks if s.stands_on != "base")
        stops = {node for pier in frame.piers for node in pier.bottom_nodes}
        stops -= {node for pier in frame.piers for node in pier.top_nodes}
        yield from (lift for lift in frame.lifts if lift.nodes[1] in stops)


def _over_weak_floors(context: Context) -> Iterator[Lift]:
    frame = context.frame
    for joint in frame.joints:
        if joint.below is not None and joint.above is not None:
            lift = frame.lifts[joint.above]
            if lift.fc > columns.FLOOR_GRADE_RATIO * context.floor_grade(joint):
                yield lift


def _short_in_a_weak_footing(cages: Cages) -> Iterator[Lift]:
    """Starters that the weakest structural concrete would not develop; a footing's is not known."""
    for chain in cages.chains:
        starters = chain.bars.starters
        needed = replace(starters.hook, fc=LEAST_FC).in_a_footing
        if starters.on_base and any(foot.embedment < needed for foot in chain.feet):
            yield starters.lift


def notices(cages: Cages) -> Iterator[Notice]:
    if short := guids_of(_short_of_their_override(cages)):
        yield Notice(
            "override-bars-not-met",
            Text(
                f"{len(short)} members have fewer bars than their override asks for: "
                "no more fit in the section, or the code allows no more.",
                f"{len(short)} komponen mendapat tulangan lebih sedikit daripada yang diminta "
                "override: penampang tidak memuat lebih banyak, atau standar tidak mengizinkannya.",
            ),
            short,
        )
    lacking = [chain.bars for chain in cages.chains if chain.bars.starters.lacks_foundation]
    if lacking:
        depth = round_up(max(bars.starters.hook.in_a_footing for bars in lacking), 10.0)
        yield Notice(
            "starters-end-at-base",
            Text(
                f"The model has no footing deep enough under {len(lacking)} columns, so their "
                f"starter bars are drawn and scheduled down to the base only. Carry them at least "
                f"{depth:.0f} mm into the foundation and end them in a 90° hook.",
                f"Model tidak memuat fondasi yang cukup dalam di bawah {len(lacking)} kolom, "
                f"sehingga stek digambar dan dihitung hanya sampai dasar kolom. Teruskan stek "
                f"minimal {depth:.0f} mm ke dalam fondasi dan akhiri dengan kait 90°.",
            ),
            guids_of(bars.lowest for bars in lacking),
        )


def _short_of_their_override(cages: Cages) -> Iterator[Span | Lift]:
    for placed in cages.spans.values():
        member = placed.member
        asked = member.context.override(member.span.elements).bars
        if asked and min(map(min, member.steel.present)) < asked:
            yield member.span
    for bars in (chain.bars for chain in cages.chains):
        for index in bars.lifts:
            lift = bars.context.frame.lifts[index]
            asked = bars.context.override(lift.elements).bars
            if asked and len(bars.plans[index].layout.bars) < asked:
                yield lift
