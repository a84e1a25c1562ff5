"""SNI 2847:2019 as a checker would write it out. Nothing here comes from the product."""

import math
from functools import cache

import numpy as np
import shapely

from tulangan.detailing.model.forces import Case

QUAKES = slice(-4, None)  # the rows of `combinations` that hold an earthquake


def beta1(fc):
    return min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85)


def phi(strain, fy, least=0.65):
    return np.interp(strain, (fy / 2e5, 0.005), (least, 0.9))


def ld(db, fy, fc, top=False, confinement=1.5):
    """25.4.2.3, before its least value of 300."""
    factors = (1.3 if top else 1.0) * (0.8 if db <= 19 else 1.0)
    return fy * factors * db / (1.1 * math.sqrt(fc) * min(confinement, 2.5))


def ldh(db, fy, fc, special):
    """18.8.5.1, or 25.4.3.1 with the side cover that a support gives."""
    factor = 1 / 5.4 if special else 0.24 * 0.7
    return max(factor * fy * db / math.sqrt(fc), 8 * db, 150)


def ldc(db, fy, fc):
    return max(0.24 * fy / math.sqrt(fc), 0.043 * fy) * db


@cache
def beam_strength(b, layers, fc, fy, flange=(0.0, 0.0)):
    """Mn and phi. `layers` are (depth from the compressed face, area)."""
    low, high = 0.0, max(depth for depth, _ in layers)
    deepest = high
    for _ in range(30):
        c = (low + high) / 2
        a = beta1(fc) * c
        slab = min(a, flange[1])
        forces = [(0.85 * fc * b * a, a / 2), (0.85 * fc * flange[0] * slab, slab / 2)]
        for depth, steel in layers:
            stress = max(min(600 * (c - depth) / c, fy), -fy) - 0.85 * fc * (depth < a)
            forces.append((steel * stress, depth))
        low, high = (c, high) if sum(force for force, _ in forces) < 0 else (low, c)
    return -sum(f * depth for f, depth in forces), float(phi(0.003 * (deepest - c) / c, fy))


@cache
def _meridians(outline, bars, fc, fy, least_phi):
    """[angle, depth] of P, My and Mz, from a mesh of fibres."""
    shape = shapely.Polygon(outline)
    y0, z0, y1, z1 = shape.bounds
    ys, zs = np.linspace(y0, y1, 25), np.linspace(z0, z1, 25)
    cells = shapely.intersection(
        shapely.box(ys[:-1, None], zs[:-1], ys[1:, None], zs[1:]).ravel(), shape
    )
    cells = cells[shapely.area(cells) > 1]
    fibres, areas = shapely.get_coordinates(shapely.centroid(cells)), shapely.area(cells)
    steel, found = np.array(bars), []
    for angle in np.linspace(0, math.tau, 72, endpoint=False):
        up = np.array([math.cos(angle), math.sin(angle)])
        heights = np.array(outline) @ up
        c = (np.ptp(heights) * np.r_[np.linspace(0.01, 1, 45), 1.15, 1.3, 1.6, 3])[:, None]
        a, cell = beta1(fc) * c, math.hypot(up[0] * (ys[1] - ys[0]), up[1] * (zs[1] - zs[0]))
        concrete = 0.85 * fc * areas * np.clip((a - heights.max() + fibres @ up) / cell + 0.5, 0, 1)
        depths = heights.max() - steel[:, :2] @ up
        pushes = steel[:, 2] * (np.clip(600 * (1 - depths / c), -fy, fy) - 0.85 * fc * (depths < a))
        factor = phi(0.003 * (depths.max() / c[:, 0] - 1), fy, least_phi) if least_phi else 1.0
        moments = concrete @ fibres + pushes @ steel[:, :2]
        found.append(np.array([concrete.sum(axis=1) + pushes.sum(axis=1), *moments.T]) * factor)
    return found


def column_strength(outline, bars, fc, fy, axial, turn, least_phi=None):
    """The moment towards `turn` at each axial force; nominal unless `least_phi` is given."""
    axial, turn = np.broadcast_arrays(np.atleast_1d(axial), turn)
    meridians = _meridians(outline, bars, fc, fy, least_phi)
    my, mz = (
        np.array([np.interp(axial, np.maximum.accumulate(m[0]), m[i]) for m in meridians]).T
        for i in (1, 2)
    )
    return np.array(
        [
            np.interp(t, np.arctan2(z, y), np.hypot(y, z), period=math.tau)
            for t, y, z in zip(turn, my, mz, strict=True)
        ]
    )


def combinations(cases, basis, sway=1.0, quake=None):
    """The least and the most of each combination of SNI 1726 4.2.2.

    `cases` has the case first. `sway` magnifies the earthquake, and `quake` replaces rho.
    """
    dead, top = cases[Case.DEAD], (cases[Case.ROOF], cases[Case.RAIN])
    live = np.array([cases[Case.LIVE_LOW], cases[Case.LIVE_HIGH]])
    found = [1.4 * dead + 0 * live]
    found += [1.2 * dead + a * live + b * roof for roof in top for a, b in ((1.6, 0.5), (1, 1.6))]
    for x, y in ((1, 0.3), (0.3, 1)):
        size = sway * (quake or basis.rho) * (x * cases[Case.QUAKE_X] + y * cases[Case.QUAKE_Y])
        swing = np.array([-size, size])
        found.append((1.2 + 0.2 * basis.sds) * dead + live + swing)
        found.append((0.9 - 0.2 * basis.sds) * dead + swing)
    return np.array(found)


def sway_factor(built, index):
    """What 6.6.4.6.2(a) adds to the P-delta factor of the analysis."""
    q, held = built.analysis.forces.stability[index], built.analysis.forces.amplified[index]
    return max(1 / (1 - q) / held, 1.0) if q > 0.05 else 1.0
