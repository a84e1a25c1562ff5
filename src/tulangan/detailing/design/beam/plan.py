"""Plans the longitudinal bars of every beam, given the columns' steel."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence

from tulangan.detailing.design.beam import lanes, twist
from tulangan.detailing.design.beam.bands import FACES, Band, is_special
from tulangan.detailing.design.beam.counts import Setting, needed_counts, plan_band
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.grouping import grouped
from tulangan.detailing.design.beam.levels import Sides, placing_order, plan_levels
from tulangan.detailing.design.beam.records import BandPlan, Counts, Sizes, StripPlan
from tulangan.detailing.design.beam.section import (
    BOTTOM,
    TOP,
    SpanSection,
    compression_flange,
    overhangs,
    shared,
)
from tulangan.detailing.design.beam.sizes import Estimate, choose_diameters, sizes_for
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint.actions import Faces, FaceStrength
from tulangan.detailing.design.slab.at_beams import crossing_bands, slab_steel
from tulangan.detailing.rebar.setting_out import Interval, merged

_MOST_TRIES = 4
_SHORT = 8.0


class BeamPlanner:
    """Plans all bands, again and again as the columns settle, redoing only what has changed."""

    def __init__(self, context: Context, demands: SpanDemands, bands: Sequence[Band]) -> None:
        self._context, self._demands, self._bands = context, demands, bands
        self._slab_bands = crossing_bands(context.slabs)
        self._order = placing_order(context, demands, bands)
        self._slab_steel: dict[int, float] = defaultdict(float)
        for panel, steel in zip(
            context.frame.panels, slab_steel(context.slabs).tolist(), strict=True
        ):
            for span in (
                e.index for e in panel.edges if e.support == "beam" and e.index is not None
            ):
                self._slab_steel[span] = max(self._slab_steel[span], steel)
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
            settings = self._settings(ways, diameters, columns)
            needed = [self._counts(b, setting) for b, setting in enumerate(settings)]
        shared_counts = grouped(self._context, settings, needed, apart)
        self.raised = {b for b, own in enumerate(needed) if (shared_counts[b] > own).any()}
        return tuple(map(self._plan, settings, shared_counts))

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

    def _settings(
        self,
        ways: Sequence[lanes.InTheWay],
        diameters: Sequence[float],
        columns: Mapping[int, lanes.ColumnSteel],
    ) -> list[Setting]:
        context, bands, sizes = self._context, self._bands, []
        for key in zip(range(len(bands)), ways, diameters, strict=True):
            if key not in self._sizes:
                self._sizes[key] = sizes_for(context, self._demands, bands[key[0]], *key[1:])
            sizes.append(self._sizes[key])
        sides = self._sides(sizes)
        depths = plan_levels(context, bands, sizes, sides, self._slab_bands, columns, self._order)
        return [self._setting(b, sizes[b], depths[b], sides) for b in range(len(bands))]

    def _counts(self, b: int, setting: Setting) -> Counts:
        key = (b, setting.sizes, setting.strips)
        if key not in self._needed:
            self._needed[key] = needed_counts(self._context, self._demands, setting)
        needed, ratio = self._needed[key]
        if ratio > 1:
            self._shortfalls[b, setting.sizes.diameter] = min(ratio, 3.0)
        return needed

    def _plan(self, setting: Setting, needed: Counts) -> BandPlan:
        band = setting.band
        stations = self._demands.stations[list(band.spans)].round(1).tobytes()
        breaks = tuple((strip.first, strip.last) for strip in band.strips)
        key = (setting.sizes, setting.strips, setting.sections, band.classes, breaks, stations)
        full = (key, setting.slab, needed.tobytes())
        if full not in self._plans:
            self._plans[full] = plan_band(self._context, self._demands, setting, needed)
        return self._plans[full]

    def _sides(self, all_sizes: Sequence[Sizes]) -> dict[tuple[int, int], Sides]:
        context, torsion, sides = self._context, self._demands.torsion, {}
        for b, (band, sizes) in enumerate(zip(self._bands, all_sizes, strict=True)):
            inset = 2 * band.cover + sizes.hoop
            for s, strip in enumerate(band.strips):
                wanted = []
                for i in band.spans[strip.first : strip.last] if strip.face == "side" else ():
                    span = context.frame.spans[i]
                    tube = twist.Tube(max(band.b - inset, 30.0), max(span.h - inset, 30.0))
                    if rows := twist.side_rows(span, torsion[i], tube):
                        steel = twist.torsion_steel(context, span, torsion[i], tube)
                        bar = twist.side_diameter(context, steel, rows, tube, sizes.diameter)
                        wanted.append((rows, bar))
                if wanted:
                    sides[b, s] = Sides(max(r for r, _ in wanted), max(d for _, d in wanted))
        return sides

    def _setting(
        self,
        b: int,
        sizes: Sizes,
        depths: Sequence[tuple[float, ...]],
        sides: Mapping[tuple[int, int], Sides],
    ) -> Setting:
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
        return Setting(band, sizes, strips, tuple(sections), self._slabs[b])

    def faces(self, plans: Sequence[BandPlan]) -> Faces:
        known: dict[Hashable, FaceStrength] = {}
        faces: dict[int, tuple[FaceStrength, FaceStrength]] = {}
        for band, plan in zip(self._bands, plans, strict=True):
            ends = plan.present[:, :, [0, -1]].transpose(0, 2, 1).tolist()
            for i, section, counts in zip(band.spans, plan.sections, ends, strict=True):
                slab, pair = self._slab_bars(i), []
                for top, bottom in counts:
                    key = (id(section), top, bottom, slab)
                    if key not in known:
                        known[key] = _face(section, top, bottom, slab)
                    pair.append(known[key])
                faces[i] = (pair[0], pair[1])
        return tuple(faces[i] for i in range(len(faces)))

    def _slab_bars(self, index: int) -> tuple[tuple[float, float], ...]:
        """Depth and area of the slab's bars in the flange, taken nearer its top than its middle."""
        span, steel = self._context.frame.spans[index], self._slab_steel.get(index, 0.0)
        return tuple(
            (max(round(max(span.top) - slab.top + 0.4 * slab.thickness), 0), round(steel * width))
            for slab, width in overhangs(span)
            if steel > 0 and max(span.top) - slab.top < span.h / 2
        )


def _face(
    section: SpanSection, top: int, bottom: int, slab: tuple[tuple[float, float], ...]
) -> FaceStrength:
    hogging, sagging = section.strength(TOP, top, bottom), section.strength(BOTTOM, bottom, top)
    return FaceStrength(
        steel=(section.area(top), section.area(bottom)),
        nominal=(hogging.nominal, sagging.nominal),
        with_slab=(section.with_slab(top, bottom, slab), sagging.nominal),
        probable=(
            section.strength(TOP, top, bottom, probable=True).nominal,
            section.strength(BOTTOM, bottom, top, probable=True).nominal,
        ),
        bar=section.diameter,
    )
