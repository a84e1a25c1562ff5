"""The number of bars that each station of a band needs."""

from collections.abc import Sequence

import numpy as np

from tulangan.detailing.design.beam import lanes, twist
from tulangan.detailing.design.beam.bands import FACES, Band, override_of
from tulangan.detailing.design.beam.demands import SpanDemands, torsion_face_force
from tulangan.detailing.design.beam.laps import lap_ranges, needs_laps
from tulangan.detailing.design.beam.records import Arrangement, Counts, StripPlan
from tulangan.detailing.design.beam.section import BOTTOM, TOP, SpanSection
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.setting_out import spread
from tulangan.detailing.sni.sni2847 import flexure, seismic

# Of d. A longer lever arm makes more moment of an axial force or of torsion, so this is safe.
_LONGEST_LEVER = 0.95


def moment_shares(frame_class: FrameClass | None) -> tuple[float, float]:
    if is_special(frame_class):
        return seismic.SPECIAL_MOMENT_SHARES
    return seismic.INTERMEDIATE_MOMENT_SHARES if frame_class == "SRPMM" else (0.0, 0.0)


def tube_of(section: SpanSection, width: float, hoop: float) -> twist.Tube:
    height = section.h - section.depths[TOP][0] - section.depths[BOTTOM][0] + section.diameter
    return twist.Tube(width + 2 * lanes.corner_inset(section.diameter, hoop), height + hoop)


def design_moments(
    context: Context,
    demands: SpanDemands,
    band: Band,
    strips: Sequence[StripPlan],
    sections: Sequence[SpanSection],
    width: float,
    hoop: float,
) -> Array:
    """[span, face, station], with the faces' share of the torsion steel."""
    forces = np.zeros(len(band.spans))
    for n, i in enumerate(band.spans):
        if demands.torsion[i]:
            tube, side = tube_of(sections[n], width, hoop), strips[band.strip_at[n, "side"]]
            steel = twist.torsion_steel(context, context.frame.spans[i], demands.torsion[i], tube)
            steel = twist.face_steel(steel, len(side.depths), side.diameter, tube)
            forces[n] = torsion_face_force(steel, context.materials.fy)
    levers = np.array(
        [_LONGEST_LEVER * (s.h - min(s.depths[TOP][0], s.depths[BOTTOM][0])) for s in sections]
    )
    return demands.face_moments(band.spans, levers, width, forces)


def needed_counts(
    context: Context, demands: SpanDemands, arranged: Arrangement
) -> tuple[Counts, float]:
    """[span, face, station], for strength and least steel.

    Also the worst ratio of what is asked to what the lanes and layers can give at most.
    """
    band, spans = arranged.band, context.frame.spans
    moments = design_moments(
        context,
        demands,
        band,
        arranged.strips,
        arranged.sections,
        arranged.width,
        arranged.sizes.hoop,
    )
    least = override_of(context, band).bars or 2
    lapped = needs_laps(context, band, arranged.sizes.diameter)
    needed = np.full(moments.shape, least, dtype=np.int64)
    sizes = arranged.sizes
    fullest = spread(sizes.low, sizes.high, max(sizes.capacity, 2), sizes.blocked)
    ratio = float(np.diff(fullest).max()) / max(arranged.widest_pitch, 1.0)
    for n, section in enumerate(arranged.sections):
        at = demands.stations[band.spans[n]]
        for face, name in enumerate(FACES):
            moment, ladder = moments[n, face], section.ladders[face]
            if lapped:
                ranges = lap_ranges(spans[band.spans[n]], band.classes[n], name)
                for low, high in ranges:
                    moment = np.where(
                        (at >= low) & (at <= high), moments[n, face] / lapped_share(section), moment
                    )
            rung = ladder.rung(moment)
            ratio = max(ratio, float(moments[n, face].max() / ladder.strengths[-1]))
            minimum = np.full(len(at), section.least_count(face))
            if not is_special(band.classes[n]):
                waived = ladder.counts[ladder.rung(moment * flexure.MINIMUM_STEEL_WAIVER)]
                minimum = np.minimum(minimum, waived)
            needed[n, face] = np.maximum.reduce([needed[n, face], ladder.counts[rung], minimum])
            needed[n, 1 - face] = np.maximum(needed[n, 1 - face], ladder.opposite[rung])
    return needed, ratio


def lapped_share(section: SpanSection) -> float:
    """The strength left in a lap, where one of each pair of bars lies a diameter further in."""
    return 1 - section.diameter / (section.h - max(depths[0] for depths in section.depths))
