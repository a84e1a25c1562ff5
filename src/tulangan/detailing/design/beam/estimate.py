"""A quick estimate of the steel that a band would take in each size of bar.

It only ranks the sizes. Its round figures are weights, and no check rests on them.
"""

from collections.abc import Sequence

import numpy as np

from tulangan.detailing.design.beam import lanes
from tulangan.detailing.design.beam.bands import Band, override_of
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.ends import development, hook_room
from tulangan.detailing.design.beam.laps import lap_ranges
from tulangan.detailing.design.beam.sizes import dimensions
from tulangan.detailing.design.context import Context, round_spacing
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.hooks import hook_leg
from tulangan.detailing.rebar.hoops import under_hook
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847 import flexure, seismic

# Fewer, larger bars are quicker to fix: each bar costs this much area.
_BAR_COST = 25.0
# Inner layers and the column's crossties push a hook back from the far face.
_SETBACK = 60.0
_LEVER = 0.9  # of d
# Breaking a rule makes a size this many times dearer.
_BREACH = 10.0


class Estimate:
    """The steel area per mm that a band would take in each size, before its levels are known."""

    def __init__(
        self, context: Context, demands: SpanDemands, band: Band, slab: Sequence[Interval]
    ) -> None:
        """`slab` are the depths of the slab bars that cross the band."""
        materials, spans = context.materials, [context.frame.spans[i] for i in band.spans]
        fixed = override_of(context, band).bar
        self._context, self._band, self._hoop = context, band, min(materials.hoop_bars)
        self.bars = (fixed,) if fixed else materials.main_bars
        self._h, self._clear, fc = dimensions(context, band)
        sizes = np.array(self.bars, dtype=float)
        depths = np.array([self._inner_depth(bar, slab) for bar in self.bars])
        self._d = np.maximum(self._h - (depths + band.cover + self._hoop)[:, None] / 2, self._h / 2)
        steel = self._steel(demands)[None] / self._d[:, :, None, None]
        least = [flexure.least_steel(band.b, 1.0, grade, materials.fy) for grade in fc]
        steel = np.maximum(steel, (self._d * least)[:, :, None, None])
        self._counts = np.maximum(steel / bar_area(1.0) / sizes[:, None, None, None] ** 2, 2.0)
        self._develop = np.array(
            [development(context, spans[int(fc.argmin())], "top", bar) for bar in self.bars]
        )
        self._penalties = np.array(
            [self._penalty(*each) for each in zip(self.bars, depths, self._develop, strict=True)]
        )
        hooked = [n for n in sorted(band.hooked_supports) if band.supports[n].kind != "free"]
        rooms = [[hook_room(context, band, n, bar) for n in hooked] for bar in self.bars]
        self._spare = np.array([min((b - a for a, b in row), default=np.inf) for row in rooms])
        self._known: dict[tuple[int, ...], dict[float, float]] = {}

    def _inner_depth(self, bar: float, slab: Sequence[Interval]) -> float:
        """Of the top layer, should it pass under another beam's of the same size."""
        top = self._band.cover + self._hoop + bar
        for near, far in slab:
            top = far if near < top + bar and far > top else top
        return top + bar / 2

    def _steel(self, demands: SpanDemands) -> Array:
        """Steel area times d."""
        band, fy = self._band, self._context.materials.fy
        twist = demands.torsion[list(band.spans)] * 1.5 / band.b
        moments = demands.face_moments(band.spans, 0.7 * self._h, band.b / 2, twist)
        steel = moments / (flexure.PHI_TENSION * fy * _LEVER)
        if band.special:
            steel[:, 1, [0, -1]] = np.maximum(steel[:, 1, [0, -1]], steel[:, 0, [0, -1]] / 2)
        through: Array = np.maximum(steel, steel.max(axis=2, keepdims=True) / 3)
        return through

    def _penalty(self, bar: float, depth: float, develop: float) -> float:
        """For what the size breaks or makes awkward, whatever the count of bars."""
        band, hoop, context = self._band, self._hoop, self._context
        passed = [s.far - s.near for s in band.supports[1:-1] if s.kind == "column"]
        breaches = band.special and seismic.THROUGH_BAR_DEPTHS * bar > min(passed, default=np.inf)
        pitch = lanes.lane_pitch(bar, hoop, context.materials.aggregate)
        awkward = lanes.widest_pitch(context.materials.fy, depth, bar) < 2.5 * pitch
        tilted = hook_leg(bar) + bar > self._h.min() - 2 * (band.cover + hoop + bar)
        return float(
            _BREACH ** (breaches + self._lacks_laps(develop)) * 1.25 ** (awkward + int(tilted))
        )

    def _lacks_laps(self, develop: float) -> int:
        """Whether a stock bar cannot reach from one span with room for a lap to the next."""
        band, lap = self._band, 0.8 * develop
        if not band.special:
            return 0
        reached = band.supports[0].near - 400
        for i in band.spans:
            ((low, high),) = lap_ranges(self._context.frame.spans[i], "SRPMK", "top")
            if high - low >= lap and low + lap - reached <= self._context.stock:
                reached = high - lap
        return int(band.supports[-1].far + 400 - reached > self._context.stock)

    def costs(self, way: lanes.InTheWay) -> dict[float, float]:
        """Of each size that fits."""
        band, hoop, aggregate = self._band, self._hoop, self._context.materials.aggregate
        per_layer = tuple(
            lanes.open_lanes(
                lanes.lane_reach(band.b, band.cover, bar, hoop),
                lanes.lane_pitch(bar, hoop, aggregate),
                bar,
                way,
            )[3]
            for bar in self.bars
        )
        if per_layer not in self._known:
            costs, fitting = self._costs(np.array(per_layer)), self._fitting(np.array(per_layer))
            self._known[per_layer] = {self.bars[i]: float(costs[i]) for i in fitting}
        return self._known[per_layer]

    def _fitting(self, lane_counts: Array) -> list[int]:
        """The sizes that find lanes, anchorage and room for their hooks, or else the smallest.

        A beam that no size makes strong enough must still get a cage that can be built.
        """
        bars = np.array(self.bars)
        tips = np.array([hook_leg(bar) + 2 * (self._band.cover + self._hoop + bar) for bar in bars])
        keep = np.ones(len(bars), dtype=bool)
        for fits in (lane_counts >= 2, self._spare >= 0, tips <= self._h.min() + 80):
            keep = keep & fits if (keep & fits).any() else bars == bars[keep].min()
        return np.flatnonzero(keep).tolist()

    def _costs(self, lane_counts: Array) -> Array:
        band, hoop, h, clear = self._band, self._hoop, self._h, self._clear
        bars, per_layer = np.array(self.bars, dtype=float), np.maximum(lane_counts, 2)
        further_in = np.array([under_hook(bar, hoop) for bar in self.bars])[:, None] / self._d
        inner = np.maximum(self._counts - per_layer[:, None, None, None], 0.0)
        counts = np.ceil(self._counts + inner * further_in[:, :, None, None] / 0.75)
        most, develop = counts.max(axis=(1, 2, 3)), self._develop[:, None]
        extended = (counts.max(axis=3) - counts.min(axis=3)).sum(axis=2) * 2 * develop / clear
        lapped = counts.mean(axis=3).sum(axis=2) * (1 + develop / self._context.stock)
        costs = (lapped + extended).mean(axis=1) * (bar_area(1.0) * bars**2 + _BAR_COST)
        if band.special:
            limits = map(seismic.special_hinge_spacing, self._d.min(axis=1), self.bars)
            legs = np.where(np.minimum(per_layer, most) > 3, 3, 2)[:, None]
            hinges = (bar_area(hoop) * (legs * h + 2 * band.b) * 4 * h / clear).mean(axis=1)
            costs += hinges / [round_spacing(limit) for limit in limits]
        layers, fit = most / per_layer, 1 if h.min() < 360 else 2 if h.min() < 550 else 3
        costs *= self._penalties * (1 + 0.08 * (np.ceil(layers) - 1) ** 2)
        costs *= np.where(self._spare < _SETBACK * np.ceil(layers), 1.5, 1.0)
        breaches = (layers > fit) + 2 * np.clip(layers / fit - 1, 0, 1)
        total: Array = costs * _BREACH**breaches
        return total
