"""Where a beam's bars may be lapped, and how long the lap is."""

import math
from collections.abc import Sequence
from itertools import pairwise

from tulangan.detailing.design.beam.bands import Band, Face
from tulangan.detailing.design.beam.ends import is_top_bar
from tulangan.detailing.design.beam.records import BandPlan, Slot
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.rebar.laps.lines import NOT_ALLOWED, Window
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import anchorage, seismic

# The length of a crank for each mm that it moves a bar aside.
CRANK = 6.0
# A bottom bar's lap lies in this part of the span from either end, but not at the face itself.
_BY_THE_SUPPORT = 0.4
_OFF_THE_FACE = 100.0
# What a lap costs beyond its steel, in stock bars, where it meets a carried beam.
_UNDER_A_BEAM = 3.0


def needs_laps(context: Context, band: Band, bar: float) -> bool:
    """Whether a bar along the whole band, with a hook at each end, is longer than the stock."""
    return band.supports[-1].far - band.supports[0].near + 2 * hook_leg(bar) > context.stock


def lap_ranges(span: Span, frame_class: FrameClass | None, face: Face) -> list[Interval]:
    """Out of the hinges (18.6.3.3); else top bars in mid-span and bottom bars by the supports."""
    if is_special(frame_class):
        hinge = seismic.HINGE_DEPTHS * span.h
        return [(span.start + hinge, span.end - hinge)]
    if face != "bottom":
        return [(span.start + span.clear / 4, span.end - span.clear / 4)]
    reach = _BY_THE_SUPPORT * span.clear
    return [
        (span.start + _OFF_THE_FACE, span.start + reach),
        (span.end - reach, span.end - _OFF_THE_FACE),
    ]


def lap_length(
    context: Context, band: Band, plan: BandPlan, index: int, slots: Sequence[Slot]
) -> float:
    """Class B, for these slots all lapped at one place."""
    strip, bars = band.strips[index], plan.strips[index]
    spans = [context.frame.spans[i] for i in band.spans[strip.first : strip.last]]
    rows = [sorted(s.lane for s in slots if s.layer == layer) for layer in range(len(bars.depths))]
    half_pitch = min((b - a for row in rows for a, b in pairwise(row)), default=math.inf) / 2
    cb = min(half_pitch, band.cover + plan.hoop + bars.diameter / 2)
    confinement = cb / bars.diameter
    if all(map(is_special, band.classes[strip.first : strip.last])) and strip.face != "side":
        spacing, legs = seismic.beam_lap_spacing(math.inf), 2 * bar_area(plan.hoop)
        confinement = anchorage.confinement_term(bars.diameter, cb, legs, spacing, len(slots))
    length = anchorage.lap_length(
        bars.diameter,
        context.materials.fy,
        min(span.fc for span in spans),
        top=any(is_top_bar(span, strip.face) for span in spans),
        confinement=max(confinement, anchorage.TABLE_CONFINEMENT),
    )
    return round_up(length, 50.0)


def windows(context: Context, band: Band, index: int, lap: float, bar: float) -> tuple[Window, ...]:
    """Good places first, and in each span a last resort, which fails its check if it is used."""
    strip, found = band.strips[index], list[Window]()
    for n in range(strip.first, strip.last):
        span = context.frame.spans[band.spans[n]]
        crossed = sorted((c.at - c.width / 2, c.at + c.width / 2) for c in span.carried)
        own = len(found)
        for low, high in lap_ranges(span, band.classes[n], strip.face):
            high = min(high, span.end - CRANK * bar)
            starts = [low, *(max(b, low) for _, b in crossed)]
            ends = [*(min(a - CRANK * bar, high) for a, _ in crossed), high]
            clear = [(a, b - lap) for a, b in zip(starts, ends, strict=True) if b - lap >= a]
            found += [Window(a, b, lap, bar) for a, b in clear]
            if not clear and high - lap >= low:
                found.append(Window(low, high - lap, lap, bar, _UNDER_A_BEAM))
        if len(found) == own or span.clear > context.stock / 2:
            middle = (span.start + span.end - lap) / 2
            spread = max(span.clear - lap - 2 * CRANK * bar, 0.0) / 2 * (len(found) > own)
            found.append(Window(middle - spread, middle + spread, lap, bar, NOT_ALLOWED))
    return tuple(sorted(found, key=lambda w: w.low))
