"""Chooses each band's bar and hoop diameters."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from tulangan.detailing.design.beam import lanes
from tulangan.detailing.design.beam.bands import Band, override_of, tops_its_columns
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.records import Sizes
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import shear, torsion

# Hoops get more legs until they can lie _EASY_HOOPS apart, and a thicker bar under _CLOSE_HOOPS.
_CLOSE_HOOPS = 75.0
_EASY_HOOPS = 100.0
# Mpr over Mu, as a guess: 1.25 fy, no phi, and bars that are rounded up.
_PROBABLE_OVER_FACTORED = 1.55


def choose_diameters(
    context: Context, bands: Sequence[Band], costs: Sequence[Mapping[float, float]]
) -> list[float]:
    """As few sizes as serve all bands of a width within half of the grouping allowance."""
    allowed = 1 + context.settings.detailing.grouping / 200
    pools: dict[tuple[float, bool, bool], dict[int, dict[float, float]]] = defaultdict(dict)
    for i, (band, own) in enumerate(zip(bands, costs, strict=True)):
        most = min(own.values()) * allowed
        kind = band.b, any(band.classes), tops_its_columns(context, band)
        pools[kind][i] = {d: cost for d, cost in own.items() if cost <= most}
    chosen = [0.0] * len(bands)
    for pool in pools.values():
        while pool:
            sizes = sorted({d for own in pool.values() for d in own})
            served = {d: [i for i, own in pool.items() if d in own] for d in sizes}
            size = max(sizes, key=lambda d: (len(served[d]), -sum(pool[i][d] for i in served[d])))
            for i in served[size]:
                chosen[i] = size
                del pool[i]
    return chosen


def sizes_for(
    context: Context, demands: SpanDemands, band: Band, way: lanes.InTheWay, bar: float
) -> Sizes:
    """With the thinnest hoop, and the fewest legs, that need not come too close."""
    materials = context.materials
    fixed = override_of(context, band).hoop
    for_shear, for_torsion = _hoop_steel(context, demands, band)
    options: list[Sizes] = []
    for hoop in (fixed,) if fixed else sorted(materials.hoop_bars):
        reach = lanes.lane_reach(band.b, band.cover, bar, hoop)
        pitch = lanes.lane_pitch(bar, hoop, materials.aggregate)
        low, high, blocked, count = lanes.open_lanes(reach, pitch, bar, way)
        if count < 2 and options:
            break
        for legs in range(2, max(count, 2) + 1):
            spacing = bar_area(hoop) / max(float((for_shear / legs + for_torsion).max()), 1e-6)
            if spacing >= _EASY_HOOPS:
                break
        options.append(Sizes(bar, hoop, legs, low, high, blocked, count))
        if spacing >= _CLOSE_HOOPS:
            break
    return options[-1]


def dimensions(context: Context, band: Band) -> tuple[Array, Array, Array]:
    """The depth, clear length and f'c of each span."""
    spans = [context.frame.spans[i] for i in band.spans]
    h, clear, fc = np.array([(s.h, max(s.clear, 1.0), s.fc) for s in spans]).T
    return h, clear, fc


def _hoop_steel(context: Context, demands: SpanDemands, band: Band) -> tuple[Array, Array]:
    """Av/s and At/s of each span, with a guess at the shear of its probable moments."""
    rows, fyt = list(band.spans), context.materials.fyt
    h, clear, fc = dimensions(context, band)
    d = np.maximum(h - band.cover - 45, h / 2)
    vu = demands.shear[rows].max(axis=1)
    vc = np.array([shear.concrete_shear(band.b, *pair) for pair in zip(d, fc, strict=True)])
    if band.special:
        hogging, sagging = demands.moments[rows][:, :, [0, -1]].max(axis=2).T
        sway = _PROBABLE_OVER_FACTORED * (hogging + np.maximum(sagging, 0.6 * hogging)) / clear
        gravity = abs(demands.gravity_shear[rows]).max(axis=(1, 2))
        framed = np.array([c is not None for c in band.classes])
        vu, vc = np.maximum(vu, (sway + gravity) * framed), vc * ~(framed & (sway > gravity))
    most = np.array([shear.most_steel_shear(band.b, *pair) for pair in zip(d, fc, strict=True)])
    vs = np.clip(vu / shear.PHI_SHEAR - vc, 0.0, most)
    tube = np.maximum(band.b - 2 * band.cover - 10, 30) * np.maximum(h - 2 * band.cover - 30, 30)
    twist = demands.torsion[rows] / tube * torsion.hoop_steel(1.0, 1.0, fyt)
    return vs / d / shear.steel_shear(1.0, 1.0, 1.0, fyt), twist
