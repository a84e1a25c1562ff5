"""The longitudinal bars of a strip: their ends, their laps and their pieces."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from tulangan.detailing.design.beam import laps
from tulangan.detailing.design.beam.bands import Band, Strip
from tulangan.detailing.design.beam.ends import EndNeed, end_need
from tulangan.detailing.design.beam.member import Member
from tulangan.detailing.design.beam.records import Slot, StripPlan
from tulangan.detailing.design.beam.section import BOTTOM, TOP
from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Point2, Point3
from tulangan.detailing.rebar.frame.beam_ends import SlotKey
from tulangan.detailing.rebar.frame.beam_hoops import BeamSet, hoop_set, in_section, span_set
from tulangan.detailing.rebar.hook_fitting.ends import Anchor
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius
from tulangan.detailing.rebar.laps.lines import Lap, Line, Window
from tulangan.detailing.rebar.laps.sides import lap_ways
from tulangan.detailing.rebar.main_bars import anchored, main_bar, moved
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847.anchorage import clear_spacing

# In bar diameters: the least straight length after a lap's crank.
_PAST_THE_CRANK = 4
SlotAnchors = Mapping[SlotKey, Anchor]


@dataclass(frozen=True, slots=True)
class _Piece:
    """One bar of a slot. It starts with `lap`, if any, and belongs to the strip's span `host`."""

    ends: Interval
    lap: Interval | None
    host: int


@dataclass(frozen=True, eq=False)
class StripBars:
    """Strip `index` of band `band_index`; `members` are its spans."""

    band_index: int
    index: int
    members: Sequence[Member]

    @cached_property
    def band(self) -> Band:
        return self.members[0].band

    @cached_property
    def strip(self) -> Strip:
        return self.band.strips[self.index]

    @cached_property
    def bars(self) -> StripPlan:
        return self.members[0].plan.strips[self.index]

    @cached_property
    def faces(self) -> Interval:
        return self.members[0].span.start, self.members[-1].span.end

    @cached_property
    def needs(self) -> tuple[EndNeed, EndNeed]:
        return self._need(0), self._need(1)

    def _need(self, end: int) -> EndNeed:
        member, strip = self.members[-end], self.strip
        stress = 1.0
        if strip.face != "side":
            face = TOP if strip.face == "top" else BOTTOM
            free = self.band.supports[strip.last if end else strip.first].kind == "free"
            station = -(1 - end if free else end)
            counts = member.plan.effective[member.n][:, station].tolist()
            strength = member.section.strength(face, counts[face], counts[1 - face]).design
            stress = float(member.moments[face, station]) / strength
        reach = max(abs(slot.lane) for slot in self.bars.slots)
        n = strip.last if end else strip.first
        return end_need(
            member.context, self.band, n, not end, strip.face, self.bars.diameter, reach, stress
        )

    @cached_property
    def extent(self) -> Interval:
        """Of a bar with both its hooks straightened, at their deepest."""
        bar = self.bars.diameter
        hook = hook_leg(bar) - bar / 2 - (2 - math.pi / 2) * hook_radius(bar)
        before, after = (
            max(n.room - n.behind + hook, min(n.straight, n.room) - n.behind) for n in self.needs
        )
        return self.faces[0] - before, self.faces[1] + after

    def _length(self, piece: Interval) -> float:
        along = min(piece[1], self.extent[1]) - max(piece[0], self.extent[0])
        return along * abs(self.strip.inward)

    def _is_long(self, piece: Interval) -> bool:
        return self._length(piece) > self.members[0].context.stock

    def unlapped(self) -> Iterator[tuple[float, float]]:
        """Diameter and length of each bar that needs no lap."""
        pieces = (piece for slot in self.bars.slots for piece in slot.pieces)
        return ((self.bars.diameter, self._length(p)) for p in pieces if not self._is_long(p))

    @cached_property
    def _long_slots(self) -> list[Slot]:
        return [slot for slot in self.bars.slots if any(map(self._is_long, slot.pieces))]

    @cached_property
    def line(self) -> Line | None:
        """The bars that need laps, measured along them from the first face."""
        long = self._long_slots
        if not long:
            return None
        member, bar, secant = self.members[0], self.bars.diameter, abs(self.strip.inward)
        lap = laps.lap_length(member.context, self.band, member.plan, self.index, long)

        def along(at: float) -> float:
            return round((at - self.faces[0]) * secant, 3)

        windows = tuple(
            Window(along(w.low), along(w.high), lap, bar, w.penalty)
            for w in laps.windows(member.context, self.band, self.index, lap / secant, bar)
        )
        return Line(along(self.extent[0]), along(self.extent[1]), bar, len(long), windows)

    def in_run(self, plan: Sequence[Lap]) -> list[Interval]:
        secant = abs(self.strip.inward)
        return [
            (self.faces[0] + lap.start / secant, self.faces[0] + lap.end / secant) for lap in plan
        ]

    def sets(
        self, lapped: Sequence[Interval], anchors: tuple[SlotAnchors, SlotAnchors]
    ) -> list[BarSet]:
        offsets: dict[tuple[int, BarShape], list[Point3]] = defaultdict(list)
        pieces = cache(lambda whole: list(self._pieces(whole, lapped)))
        for slot in self.bars.slots:
            for piece in (piece for whole in slot.pieces for piece in pieces(whole)):
                shape, (x, y, z) = main_bar(self._corners(slot, piece, anchors), self.bars.diameter)
                offsets[piece.host, shape].append((x, round(y + slot.lane, 1), z))
        context = self.members[0].context
        return [
            span_set(
                context, self.band, self.members[host].index, shape, tuple(at), self.strip.face
            )
            for (host, shape), at in offsets.items()
        ]

    def _pieces(self, whole: Interval, lapped: Sequence[Interval]) -> Iterator[_Piece]:
        starts = [member.span.start for member in self.members]
        shortest = (laps.CRANK + _PAST_THE_CRANK) * self.bars.diameter
        own = [(a, b) for a, b in lapped if whole[0] < a and b < whole[1] and self._is_long(whole)]
        for lap, end in zip([None, *own], [*(b for _, b in own), whole[1]], strict=True):
            start, end = (lap[0], max(end, lap[1] + shortest)) if lap else (whole[0], end)
            middle = (max(start, self.faces[0]) + min(end, self.faces[1])) / 2
            yield _Piece((start, end), lap, max(bisect.bisect(starts, middle) - 1, 0))

    def _corners(
        self, slot: Slot, piece: _Piece, anchors: tuple[SlotAnchors, SlotAnchors]
    ) -> tuple[Point3, ...]:
        """From the slot's lane, at the top of its host's start."""
        strip, bar, span = self.strip, self.bars.diameter, self.members[piece.host].span
        angle = self.members[0].context.frame.runs[self.band.run].angle
        depth = self.bars.depths[slot.layer]

        def point(at: float) -> Point3:
            return at - span.start, 0.0, strip.elevation(at, depth) - span.top[0]

        def finish(end: int) -> list[Point3]:
            if math.isfinite(piece.ends[end]):
                return [point(piece.ends[end])]
            way, anchor = 1 if end else -1, anchors[end][slot.layer, slot.lane]
            along = way, 0.0, way * strip.slope
            return anchored(point(self.faces[end]), along, anchor, bar, angle)

        if piece.lap is None:
            return *finish(0)[::-1], *finish(1)
        across, up = self._lap_ways[slot.layer, slot.lane]
        beside = [moved(point(at), (0.0, across, up * abs(strip.inward)), bar) for at in piece.lap]
        return *beside, point(piece.lap[1] + laps.CRANK * bar), *finish(1)

    @cached_property
    def _lap_ways(self) -> dict[SlotKey, Point2]:
        """By layer and lane, as seen in the shallowest span."""
        member = min(self.members, key=lambda member: member.span.h)
        band, plan, span = self.band, member.plan, member.span

        def place(index: int, slot: Slot) -> Point2:
            z = band.strips[index].elevation(span.start, plan.strips[index].depths[slot.layer])
            return slot.lane, round(z - span.top[0], 1)

        indices = [band.strip_at[member.n, face] for face in ("top", "bottom", "side")]
        bars = [
            (*place(i, slot), plan.strips[i].diameter / 2)
            for i in indices
            for slot in plan.strips[i].slots
        ]
        long, inward = self._long_slots, (0.0, math.copysign(1.0, self.strip.inward))
        ways = _ways_in(
            hoop_set(member),
            tuple((place(self.index, slot), inward) for slot in long),
            self.bars.diameter,
            clear_spacing(self.bars.diameter, member.context.materials.aggregate),
            tuple(bars),
            plan.slab,
        )
        return {(slot.layer, slot.lane): way for slot, way in zip(long, ways, strict=True)}


@lru_cache(maxsize=4096)
def _ways_in(
    hoops: BeamSet,
    lapped: tuple[tuple[Point2, Point2], ...],
    bar: float,
    gap: float,
    bars: tuple[Point3, ...],
    slab: tuple[Interval, ...],
) -> list[Point2]:
    heights = [(-far, -near) for near, far in slab]
    return lap_ways(lapped, bar, gap, np.array(bars), in_section(hoops), heights)
