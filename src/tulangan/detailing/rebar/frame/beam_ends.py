"""The beams' bars at a node: the ends that need hooks, and the lengths that are in the way."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.design.beam.bands import Band, Face
from tulangan.detailing.design.beam.ends import EndNeed
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Span
from tulangan.detailing.model.geometry import Point3, turned
from tulangan.detailing.rebar.frame.passages import Passage
from tulangan.detailing.rebar.frame.surroundings import NEAR, direction, relative
from tulangan.detailing.rebar.hook_fitting.ends import SHORT_END_SETBACK, BarEnd, Group
from tulangan.detailing.rebar.hook_fitting.obstacles import NO_FAMILY, Rod
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.rebar.main_bars import moved

_TILTS = [math.radians(degrees) for degrees in (6, 12, 20, 30, 45, 65, 90)]
# How far a hook may be drawn back: in a support, at a cantilever's tip, and round an edge beam.
_MOST_SETBACK, _TIP_SETBACK, _EDGED_TIP_SETBACK = 300, 100, 45
# Families below this number are whole bands.
_LAYER_FAMILIES = 100

# A band, one of its strips, and 0 for the strip's start or 1 for its end.
StripEnd = tuple[int, int, int]
# A layer and a lane.
SlotKey = tuple[int, float]


@dataclass(frozen=True, slots=True)
class EndingLayer:
    """The ends of `group` are those of these `slots`."""

    strip_end: StripEnd
    face: Face
    slots: tuple[SlotKey, ...]
    group: Group

    @property
    def rank(self) -> tuple[bool, int, bool]:
        """Outer layers first, the top before the bottom, and side bars last."""
        return self.face == "side", self.slots[0][0], self.face == "bottom"


def beams_at_node(
    context: Context,
    bands: Sequence[Band],
    passages: Sequence[Passage],
    needs: Mapping[StripEnd, EndNeed],
    origin: Point3,
) -> tuple[list[EndingLayer], tuple[Rod, ...]]:
    """The layers that end here, in the order in which they choose, and the bars in the way."""
    families: dict[tuple[int, int | None], int] = {}
    layers: list[EndingLayer] = []
    rods: list[Rod] = []
    for passage in passages:
        band = bands[passage.band]
        family = families.setdefault((passage.band, passage.end), len(families))
        if passage.end is None:
            reach = passage.over[0] - NEAR, passage.over[1] + NEAR
            rods += _rods(context, band, passage, reach, NO_FAMILY, origin)
            continue
        strip_end = passage.band, passage.index, passage.end
        need, face = needs[strip_end], _face(_span(context, band, passage), passage)
        # Other bands' hooks take these bars to reach as far as they can.
        depth = need.room - need.behind
        reach = (face - NEAR, face + depth) if passage.end else (face - depth, face + NEAR)
        rods += _rods(context, band, passage, reach, family, origin)
        for slots, ends in _groups(context, band, passage, need, origin):
            own = _LAYER_FAMILIES + len(layers)
            rods += [_least_rod(end, own) for end in ends]
            group = Group(ends, frozenset((family, own)))
            layers.append(EndingLayer(strip_end, passage.strip.face, slots, group))
    return sorted(layers, key=lambda layer: layer.rank), tuple(rods)


def _span(context: Context, band: Band, passage: Passage) -> Span:
    """The span that the strip ends in."""
    strip = passage.strip
    return context.frame.spans[band.spans[strip.last - 1 if passage.end else strip.first]]


def _face(span: Span, passage: Passage) -> float:
    return span.end if passage.end else span.start


def _point(context: Context, band: Band, passage: Passage, slot: SlotKey, at: float) -> Point3:
    run, (layer, lane) = context.frame.runs[band.run], slot
    z = passage.strip.elevation(at, passage.bars.depths[layer])
    return *run.point(at, band.offset + lane), z


def _rods(
    context: Context,
    band: Band,
    passage: Passage,
    reach: tuple[float, float],
    family: int,
    origin: Point3,
) -> Iterator[Rod]:
    for slot in passage.slots:
        start = _point(context, band, passage, (slot.layer, slot.lane), reach[0])
        end = _point(context, band, passage, (slot.layer, slot.lane), reach[1])
        yield Rod(relative(start, origin), relative(end, origin), passage.bars.diameter, family)


def _least_rod(end: BarEnd, family: int) -> Rod:
    """The part of a bar that is there whatever its anchor, which its own beam's hooks must miss."""
    reach = max(end.before_bend, 1.0)
    return Rod(end.at, moved(end.at, end.along, reach), end.diameter, family)


def _groups(
    context: Context, band: Band, passage: Passage, need: EndNeed, origin: Point3
) -> Iterator[tuple[tuple[SlotKey, ...], tuple[BarEnd, ...]]]:
    """One for each layer; side bars hook sideways, so each is on its own."""
    run, strip, bar = context.frame.runs[band.run], passage.strip, passage.bars.diameter
    span, way = _span(context, band, passage), 1 if passage.end else -1
    face, along = _face(span, passage), direction(*turned((way, 0.0), run.angle), way * strip.slope)
    edged = any(abs(carried.at - face) < span.h for carried in span.carried)
    least, most, straight = _embedments(need, edged=edged)
    for layer, depth in enumerate(passage.bars.depths):
        slots = sorted((layer, slot.lane) for slot in passage.slots if slot.layer == layer)
        fits = depth + hook_leg(bar) + band.cover <= span.h
        hooked = not need.behind or _hooked_at_a_tip(strip.face, need, edged=edged, fits=fits)
        ends = []
        for slot in slots:
            side = -1 if slot[1] > sum(lane for _, lane in slots) / len(slots) else 1
            tails = _tails(strip.face, strip.slope, run.angle, side) if hooked else ()
            at = relative(_point(context, band, passage, slot, face), origin)
            ends.append(BarEnd(at, along, tails, bar, least, most, straight))
        if strip.face == "side":
            yield from (((slot,), (end,)) for slot, end in zip(slots, ends, strict=True))
        elif ends:
            yield tuple(slots), tuple(ends)


def _embedments(need: EndNeed, *, edged: bool) -> tuple[float, float, float | None]:
    """From the face: the least and the most with a hook, and the length that needs none."""
    least, most = math.ceil(need.hooked - need.behind), math.floor(need.room - need.behind)
    least = max(least, most - _MOST_SETBACK) if least <= most else most - SHORT_END_SETBACK
    if need.behind:
        return max(least, most - (_EDGED_TIP_SETBACK if edged else _TIP_SETBACK)), most, None
    return least, most, need.straight if need.straight <= most else None


def _hooked_at_a_tip(face: Face, need: EndNeed, *, edged: bool, fits: bool) -> bool:
    """An edge beam on a cantilever's tip must lie inside the hooks of both faces."""
    if face == "top":
        return fits or need.straight > need.room
    return face == "bottom" and edged and fits


@lru_cache(maxsize=1024)
def _tails(face: Face, slope: float, angle: float, side: int) -> tuple[Point3, ...]:
    """Into the beam's depth first, and then tilted to either side; a side bar's go across first."""
    up = (1 if face == "bottom" else -1) / math.hypot(1.0, slope)
    tilts = [0.0, *(sign * tilt for tilt in _TILTS for sign in (side, -side))]
    tilts = [side * math.pi / 2, *tilts, math.pi] if face == "side" else tilts
    return tuple(
        direction(*turned((-slope * up * math.cos(t), math.sin(t)), angle), up * math.cos(t))
        for t in tilts
    )
