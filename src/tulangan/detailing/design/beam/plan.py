"""Plans the longitudinal bars of every beam, given the columns' steel."""

from collections.abc import Collection, Hashable, Mapping, Sequence

from tulangan.detailing.design.beam import lanes
from tulangan.detailing.design.beam.bands import FACES, Band
from tulangan.detailing.design.beam.counts import needed_counts
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.estimate import Estimate
from tulangan.detailing.design.beam.filling import plan_band
from tulangan.detailing.design.beam.grouping import grouped
from tulangan.detailing.design.beam.levels import placing_order, plan_levels
from tulangan.detailing.design.beam.records import Arrangement, BandPlan, Counts, Sizes, StripPlan
from tulangan.detailing.design.beam.section import (
    SpanSection,
    compression_flange,
    shared,
)
from tulangan.detailing.design.beam.sides import Sides, side_bars
from tulangan.detailing.design.beam.sizes import choose_diameters, sizes_for
from tulangan.detailing.design.context import Context, is_special
from tulangan.detailing.design.slab.at_beams import crossing_bands
from tulangan.detailing.rebar.setting_out import Interval, merged

_MOST_TRIES = 4
# A size that fell short costs this many times more, and more again by how far it fell short.
_SHORT = 8.0
_MOST_SHORTFALL = 3.0


class BeamPlanner:
    """Plans all bands, again and again as the columns settle, redoing only what has changed.

    `raised` are the bands that the last plan gave more steel than they need, to be like others.
    """

    def __init__(self, context: Context, demands: SpanDemands, bands: Sequence[Band]) -> None:
        self._context, self._demands, self._bands = context, demands, bands
        self._slab_bands = crossing_bands(context.slabs)
        self._order = placing_order(context, demands, bands)
        self.raised: set[int] = set()
        self._slabs = [self._slab_depths(band) for band in bands]
        self._estimates = [
            Estimate(context, demands, *pair) for pair in zip(bands, self._slabs, strict=True)
        ]
        self._sizes: dict[Hashable, Sizes] = {}
        self._needed: dict[Hashable, tuple[Counts, float]] = {}
        self._plans: dict[Hashable, BandPlan] = {}
        self._shortfalls: dict[tuple[int, float], float] = {}

    def _slab_depths(self, band: Band) -> tuple[Interval, ...]:
        spans = self._context.frame.spans
        return merged(
            (round(max(spans[i].top) - high, 1), round(max(spans[i].top) - low, 1))
            for i in band.spans
            for low, high in self._slab_bands.get(i, ())
        )

    def plan(
        self, columns: Mapping[int, lanes.ColumnSteel], apart: Collection[int]
    ) -> tuple[BandPlan, ...]:
        """`apart` are the bands that take no more steel than they need themselves."""
        if not self._bands:
            return ()
        ways = [lanes.in_the_way(self._context, band, columns) for band in self._bands]
        diameters: list[float] = []
        for _ in range(_MOST_TRIES):
            if (chosen := self._diameters(ways)) == diameters:
                break
            diameters = chosen
            arrangements = self._arrangements(ways, diameters, columns)
            needed = [self._counts(b, arranged) for b, arranged in enumerate(arrangements)]
        shared_counts = grouped(self._context, arrangements, needed, apart)
        self.raised = {b for b, own in enumerate(needed) if (shared_counts[b] > own).any()}
        return tuple(map(self._plan, arrangements, shared_counts))

    def _diameters(self, ways: Sequence[lanes.InTheWay]) -> list[float]:
        """A size that was tried and fell short gives way to any that may do better."""
        costs = [
            {
                bar: cost * (_SHORT * short**3 if (short := self._shortfalls.get((b, bar))) else 1)
                for bar, cost in estimate.costs(way).items()
            }
            for b, (estimate, way) in enumerate(zip(self._estimates, ways, strict=True))
        ]
        return choose_diameters(self._context, self._bands, costs)

    def _arrangements(
        self,
        ways: Sequence[lanes.InTheWay],
        diameters: Sequence[float],
        columns: Mapping[int, lanes.ColumnSteel],
    ) -> list[Arrangement]:
        context, bands, sizes = self._context, self._bands, []
        for key in zip(range(len(bands)), ways, diameters, strict=True):
            if key not in self._sizes:
                self._sizes[key] = sizes_for(context, self._demands, bands[key[0]], *key[1:])
            sizes.append(self._sizes[key])
        sides = side_bars(context, self._demands, bands, sizes)
        depths = plan_levels(context, bands, sizes, sides, self._slab_bands, columns, self._order)
        return [self._arranged(b, sizes[b], depths[b], sides) for b in range(len(bands))]

    def _counts(self, b: int, arranged: Arrangement) -> Counts:
        key = (b, arranged.sizes, arranged.strips)
        if key not in self._needed:
            self._needed[key] = needed_counts(self._context, self._demands, arranged)
        needed, ratio = self._needed[key]
        if ratio > 1:
            self._shortfalls[b, arranged.sizes.diameter] = min(ratio, _MOST_SHORTFALL)
        return needed

    def _plan(self, arranged: Arrangement, needed: Counts) -> BandPlan:
        band = arranged.band
        stations = self._demands.stations[list(band.spans)].round(1).tobytes()
        breaks = tuple((strip.first, strip.last) for strip in band.strips)
        key = (arranged.sizes, arranged.strips, arranged.sections, band.classes, breaks, stations)
        full = (key, arranged.slab, needed.tobytes())
        if full not in self._plans:
            self._plans[full] = plan_band(self._context, self._demands, arranged, needed)
        return self._plans[full]

    def _arranged(
        self,
        b: int,
        sizes: Sizes,
        depths: Sequence[tuple[float, ...]],
        sides: Mapping[tuple[int, int], Sides],
    ) -> Arrangement:
        band, context = self._bands[b], self._context
        strips = tuple(
            StripPlan(sides[b, s].diameter if (b, s) in sides else sizes.diameter, layers, ())
            for s, layers in enumerate(depths)
        )
        sections = []
        for n, i in enumerate(band.spans):
            span = context.frame.spans[i]
            top, bottom = (
                tuple(depth + band.strips[s].drop(span) for depth in depths[s])
                for s in (band.strip_at[n, face] for face in FACES)
            )
            section = SpanSection(
                span.b,
                span.h,
                span.fc,
                context.materials.fy,
                compression_flange(span),
                sizes.diameter,
                max(sizes.capacity, 2),
                (top, bottom),
                is_special(band.classes[n]),
                cantilever=span.role == "cantilever",
            )
            sections.append(shared(section))
        return Arrangement(band, sizes, strips, tuple(sections), self._slabs[b])
