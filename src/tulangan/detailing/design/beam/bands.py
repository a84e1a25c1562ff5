"""The parts of a run that straight bars can pass through."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tulangan.detailing.design.beam.meeting import Meetings
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.model.analysis import FrameClass
from tulangan.detailing.model.frame import Span, Support
from tulangan.detailing.settings.schema import Override
from tulangan.detailing.sni.sni2847.flexure import exposed_cover

Face = Literal["top", "bottom", "side"]
FACES: tuple[Face, Face] = ("top", "bottom")

# A bar runs straight past a step this small, with more cover on one side of it.
_SMALL_STEP = 25.0
_LONG_SUPPORT = 1500.0


@dataclass(frozen=True, slots=True)
class Strip:
    """Spans `first` up to `last` of a band, with one plane face: `z` at `at`, rising by `slope`.

    Depths go inwards from that plane; a side strip's go down from the top.
    """

    face: Face
    first: int
    last: int
    at: float
    z: float
    slope: float

    @property
    def inward(self) -> float:
        """The change of elevation for each mm of depth."""
        return math.hypot(1.0, self.slope) * (1 if self.face == "bottom" else -1)

    def elevation(self, along: float, depth: float) -> float:
        return self.z + self.slope * (along - self.at) + depth * self.inward

    def drop(self, span: Span) -> float:
        """How far inside the span's own face the strip's plane lies."""
        own = face_elevation(span, self.face)
        return round(max((self.elevation(span.start, 0.0) - own) / self.inward, 0.0), 1)


@dataclass(frozen=True)
class Band:
    """Consecutive spans that share one width `b` about one centre line, and so one set of lanes.

    `classes` gives the frame rules of each span, or None for one that only carries gravity.
    `nodes` are where the bars meet other steel in each support.
    """

    run: int
    spans: tuple[int, ...]
    supports: tuple[Support, ...]
    nodes: tuple[int, ...]
    b: float
    offset: float
    cover: float
    classes: tuple[FrameClass | None, ...]
    strips: tuple[Strip, ...]

    @cached_property
    def hooked_supports(self) -> frozenset[int]:
        return frozenset(n for s in self.strips if s.face != "side" for n in (s.first, s.last))

    @cached_property
    def special(self) -> bool:
        return any(map(is_special, self.classes))

    @cached_property
    def strip_at(self) -> dict[tuple[int, Face], int]:
        return {
            (n, strip.face): i
            for i, strip in enumerate(self.strips)
            for n in range(strip.first, strip.last)
        }


def tops_its_columns(context: Context, band: Band) -> bool:
    """In a special frame one column must then outdo both beams, so they can spare no steel."""
    joints = (context.frame.joints[s.index or 0] for s in band.supports if s.kind == "column")
    return band.special and any(joint.above is None for joint in joints)


def override_of(context: Context, band: Band) -> Override:
    """The spans of a band share their bars, so what is fixed for one is fixed for all."""
    return context.override([e for i in band.spans for e in context.frame.spans[i].elements])


def slope_of(span: Span) -> float:
    return (span.top[1] - span.top[0]) / max(span.clear, 1.0)


def length_of(span: Span) -> float:
    """The clear span along the beam."""
    return max(span.clear, 1.0) * math.hypot(1.0, slope_of(span))


def face_elevation(span: Span, face: Face) -> float:
    """At the span's start."""
    return span.top[0] - (span.h * math.hypot(1.0, slope_of(span)) if face == "bottom" else 0.0)


def find_bands(context: Context) -> tuple[Band, ...]:
    spans, meetings, bands = context.frame.spans, Meetings(context.frame), []
    for index, run in enumerate(context.frame.runs):
        members = [spans[i] for i in run.spans]
        for first, last in _parts(members, _one_width):
            bands.append(_band(context, meetings, index, first, last))
    return tuple(bands)


def _parts(spans: Sequence[Span], alike: Callable[[Sequence[Span]], bool]) -> list[tuple[int, int]]:
    """Stretches of like spans: the first of each, and the one after its last."""
    parts, first = [], 0
    for n in range(1, len(spans)):
        if not alike(spans[first : n + 1]):
            parts.append((first, n))
            first = n
    return [*parts, (first, len(spans))]


def _sides(spans: Sequence[Span]) -> tuple[float, float]:
    return max(s.offset - s.b / 2 for s in spans), min(s.offset + s.b / 2 for s in spans)


def _one_width(spans: Sequence[Span]) -> bool:
    right, left = _sides(spans)
    near = spans[-1].start - spans[-2].end <= _LONG_SUPPORT
    # A deep coupling beam may get diagonal bars in place of its whole cage.
    alone = any(s.role == "coupling" and s.clear < 2 * s.h for s in spans)
    return near and not alone and max(s.b for s in spans) - (left - right) <= _SMALL_STEP


def _planes(spans: Sequence[Span], face: Face) -> list[float]:
    """Each span's face, at both its ends, carried back along the first one's slope."""
    slope, at = slope_of(spans[0]), spans[0].start
    return [
        face_elevation(s, face) + slope_of(s) * (along - s.start) - slope * (along - at)
        for s in spans
        for along in (s.start, s.end)
    ]


def _strips(spans: Sequence[Span], face: Face) -> list[Strip]:
    faces: tuple[Face, ...] = FACES if face == "side" else (face,)

    def one_plane(part: Sequence[Span]) -> bool:
        return all(max(z) - min(z) <= _SMALL_STEP for z in (_planes(part, f) for f in faces))

    strips = []
    for first, last in _parts(spans, one_plane):
        z = (max if face == "bottom" else min)(_planes(spans[first:last], face))
        strips.append(Strip(face, first, last, spans[first].start, z, slope_of(spans[first])))
    return strips


def _band(context: Context, meetings: Meetings, index: int, first: int, last: int) -> Band:
    run = context.frame.runs[index]
    spans = [context.frame.spans[i] for i in run.spans[first:last]]
    supports, nodes = zip(*(meetings.met(run, n) for n in range(first, last + 1)), strict=True)
    right, left = _sides(spans)
    cover = context.materials.cover
    if any(span.role == "tie" for span in spans):
        cover = max(cover, exposed_cover(min(context.materials.main_bars)))
    classes = tuple(_class(context, s, supports[n : n + 2]) for n, s in enumerate(spans))
    strips = (*_strips(spans, "top"), *_strips(spans, "bottom"), *_strips(spans, "side"))
    offset = round((left + right) / 2, 1)
    own = run.spans[first:last]
    return Band(index, own, supports, nodes, round(left - right), offset, cover, classes, strips)


def _class(context: Context, span: Span, supports: Sequence[Support]) -> FrameClass | None:
    """A tie beam that the columns bend is a frame beam, by 18.13.3.3."""
    basis, nodes = context.analysis.basis, context.frame.nodes
    if span.role == "coupling":
        return "SRPMK" if basis.wall_class == "special" else "SRPMB"
    bent = any(s.kind == "column" and not nodes[s.node].fixed for s in supports)
    free = any(s.kind == "free" for s in supports)
    if span.role == "frame" or (span.role == "tie" and bent and not free):
        return basis.frame_class
    return None
