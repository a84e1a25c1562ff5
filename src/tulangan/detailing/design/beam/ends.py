"""What a strip's bars need in the support where they end, and what room it has."""

import math
from dataclasses import dataclass

from tulangan.detailing.design.beam.bands import Band, Face
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.model.frame import Span, Support
from tulangan.detailing.model.geometry import round_up, turned
from tulangan.detailing.sni.sni2847 import anchorage, flexure, seismic

# Room to move a hook about in a support that is far longer than it needs.
_SPARE = 250.0
# Before the bars are known: from the cover to the centre of a corner bar, and the strength in use.
_USUAL_INSET, _USUAL_STRESS = 35.0, 0.8
# From the top of a beam to the underside of its top bars, at the least.
_TOP_BARS_DOWN = 60.0
# Bottom bars with less than this share of their strength in use only need to enter the support.
_IDLE = 0.25


@dataclass(frozen=True, slots=True)
class EndNeed:
    """Lengths from the face: `hooked` or `straight` is needed, and `room` is there.

    At a free end they are measured from the cantilever's root, which is `behind` the face. `fc`
    is that of the concrete that anchors the bar.
    """

    hooked: float
    straight: float
    room: float
    fc: float
    behind: float = 0.0


def is_top_bar(span: Span, face: Face) -> bool:
    below = {"top": span.h - _TOP_BARS_DOWN, "side": span.h * 2 / 3, "bottom": 0.0}[face]
    return below > anchorage.TOP_BAR_CONCRETE


def development(context: Context, span: Span, face: Face, bar: float) -> float:
    """ld by Tabel 25.4.2.2: the lanes are db apart and every span has its least stirrups."""
    top = is_top_bar(span, face)
    return anchorage.development_length(bar, context.materials.fy, span.fc, top=top)


def hook_room(context: Context, band: Band, n: int, bar: float) -> tuple[float, float]:
    """The hook length needed at support `n`, and the room for it."""
    reach = band.b / 2 - band.cover - _USUAL_INSET
    need = end_need(context, band, n, n < len(band.spans), "top", bar, reach, _USUAL_STRESS)
    return need.hooked, need.room


def end_need(
    context: Context,
    band: Band,
    n: int,
    at_start: bool,
    face: Face,
    bar: float,
    reach: float,
    stress: float,
) -> EndNeed:
    """For a strip that starts or ends at support `n`, its bars up to `reach` from the centre.

    `stress` is the share of their strength in use there. Only a beam that is neither in the frame
    nor on the perimeter may count on it (25.4.10.2).
    """
    position = n if at_start else n - 1
    span, support = context.frame.spans[band.spans[position]], band.supports[n]
    if support.kind == "free":
        return _at_a_tip(context, band, span, face, bar, min(stress, 1.0))
    fy, frame_class = context.materials.fy, band.classes[position]
    fc = min(span.fc, _support_grade(context, support, span.fc))
    depth = span.start - support.near if at_start else support.far - span.end
    room = depth - max(anchorage.HOOK_TAIL_COVER, band.cover + min(context.materials.hoop_bars))
    if is_special(frame_class) and support.kind == "column" and face != "side":
        return EndNeed(anchorage.joint_embedment(bar, fy, fc), math.inf, room, fc)
    share = 1.0 if frame_class or span.perimeter or face == "side" else min(stress, 1.0)
    covered = _side_cover(context, band, support) - reach - bar / 2 >= anchorage.HOOK_SIDE_COVER
    hooked, straight = _for_its_stress(
        anchorage.hook_length(bar, fy, fc, covered=covered),
        development(context, span, face, bar) * math.sqrt(span.fc / fc),
        bar,
        share,
    )
    if is_special(frame_class) and face != "side":
        hooked, straight = (seismic.OVERSTRENGTH * length for length in (hooked, straight))
    elif face == "bottom" and share < _IDLE:
        straight = max(flexure.SUPPORT_EMBEDMENT, min(room, straight))
    if support.kind != "column":
        room = min(room, max(straight, hooked + _SPARE) + 50)
    return EndNeed(hooked, round_up(straight, 10.0), room, fc)


def _at_a_tip(
    context: Context, band: Band, span: Span, face: Face, bar: float, share: float
) -> EndNeed:
    hooked = anchorage.hook_length(bar, context.materials.fy, span.fc)
    lengths = _for_its_stress(hooked, development(context, span, face, bar), bar, share)
    return EndNeed(*lengths, span.clear - band.cover, span.fc, span.clear)


def _for_its_stress(
    hooked: float, straight: float, bar: float, share: float
) -> tuple[float, float]:
    """Both lengths for a bar with only a `share` of its strength in use, 25.4.10.1."""
    return (
        max(share * hooked, anchorage.least_hook(bar)),
        max(share * straight, anchorage.LEAST_DEVELOPMENT),
    )


def _support_grade(context: Context, support: Support, own: float) -> float:
    frame = context.frame
    if support.index is None:
        return own
    if support.kind == "column":
        joint = frame.joints[support.index]
        return min(frame.lifts[i].fc for i in (joint.below, joint.above) if i is not None)
    return (
        frame.piers[support.index].fc if support.kind == "wall" else frame.spans[support.index].fc
    )


def _side_cover(context: Context, band: Band, support: Support) -> float:
    """From the band's centre line to the nearer side of the concrete that it enters."""
    frame, run = context.frame, context.frame.runs[band.run]
    if support.index is None:
        return band.b / 2
    if support.kind == "column":
        joint = frame.joints[support.index]
        lift = frame.lifts[joint.lift]
        turns = (turned(corner, lift.angle) for corner in lift.section.outline)
        corners = [(lift.centre[0] + x, lift.centre[1] + y) for x, y in turns]
    elif support.kind == "wall":
        corners = [frame.piers[support.index].start, frame.piers[support.index].end]
    else:
        carrier = frame.runs[frame.spans[support.index].run]
        corners = [carrier.point(carrier.supports[0].near), carrier.point(carrier.supports[-1].far)]
    x, y = run.point(0.0, band.offset)
    lefts = [turned((a - x, b - y), -run.angle)[1] for a, b in corners]
    return max(min(max(lefts), -min(lefts)), band.b / 2 if support.kind != "column" else 0.0)
