"""Any section under axial force and biaxial bending.

Axial force is positive in compression. A moment (My, Mz) compresses the side that it points to,
and is taken about the origin of the section's axes.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from tulangan.detailing.model.geometry import Array, Point2
from tulangan.detailing.sni.sni2847.flexure import strength_reduction
from tulangan.detailing.sni.sni2847.materials import (
    CRUSHING_STRAIN,
    STEEL_MODULUS,
    STRESS_BLOCK,
    beta1,
)

_DIRECTIONS = 72
# Where the outline has a re-entrant corner, phi puts sharp dents in the contours.
_DIRECTIONS_IF_NOTCHED = 360
_LEVELS = 160
# A fall of strength between grid points counts as sudden beyond this share of the strength.
_CLIFF = 0.02
# Neutral-axis depths over the section's own, closest where the strength turns fastest.
_DEPTHS = np.r_[1e-4, np.geomspace(0.005, 0.1, 12)[:-1], np.linspace(0.1, 1, 55), 1.1, 1.2, 1.35]
_DEPTHS = np.r_[_DEPTHS, 1.6, 2.5, 50.0]


@dataclass(frozen=True)
class Reinforced:
    """`rings` are outlines, anticlockwise, and holes, clockwise. `bars` are (y, z, area)."""

    rings: tuple[tuple[Point2, ...], ...]
    bars: tuple[tuple[float, float, float], ...]
    fc: float
    fy: float

    @cached_property
    def sides(self) -> tuple[Array, Array]:
        """The start and the end of every side, each [side, yz]."""
        return np.vstack(self.rings), np.vstack([np.roll(ring, -1, axis=0) for ring in self.rings])

    @cached_property
    def extent(self) -> Point2:
        width, depth = np.ptp(self.sides[0], axis=0).tolist()
        return width, depth

    @cached_property
    def notched(self) -> bool:
        """Whether it has a re-entrant corner or a hole."""
        return not all(map(_is_convex, self.rings))


def resultants(
    section: Reinforced, angles: Array, depths: Array, *, relative: bool = False
) -> tuple[Array, Array, Array, Array]:
    """Pn, Mny, Mnz and the net tensile strain, each [angle, depth].

    An angle points from the neutral axis to the most compressed fibre. Depths are in mm, or
    `relative` to the section's extent in that direction.
    """
    (starts, ends), bars = section.sides, np.array(section.bars)
    up = np.column_stack([np.cos(angles), np.sin(angles)])
    across = np.column_stack([np.sin(angles), -np.cos(angles)])
    heights = up @ starts.T
    top = heights.max(axis=1, keepdims=True)
    c = depths * (top - heights.min(axis=1, keepdims=True) if relative else np.ones_like(top))
    block_edge = top - beta1(section.fc) * c
    area, first_across, first_up = _above(
        block_edge, across @ starts.T, heights, across @ ends.T, up @ ends.T
    )
    stress = STRESS_BLOCK * section.fc
    bar_heights = (up @ bars[:, :2].T)[:, None, :]
    strain = CRUSHING_STRAIN * (1 - (top[..., None] - bar_heights) / c[..., None])
    diameter = np.sqrt(4 * bars[:, 2] / np.pi)
    displaced = np.clip((bar_heights - block_edge[..., None]) / diameter + 0.5, 0, 1)
    steel = np.clip(STEEL_MODULUS * strain, -section.fy, section.fy) - stress * displaced
    force = steel * bars[:, 2]
    my, mz = (
        stress * (first_up * up[:, i, None] + first_across * across[:, i, None])
        + force @ bars[:, i]
        for i in (0, 1)
    )
    return stress * area + force.sum(axis=2), my, mz, -strain.min(axis=2)


def _above(edge: Array, u0: Array, t0: Array, u1: Array, t1: Array) -> tuple[Array, Array, Array]:
    """Area and first moments of the part with t above `edge`, by Green's theorem on each side."""
    rise = t1 - t0
    slope = np.divide(u1 - u0, rise, out=np.zeros_like(rise), where=abs(rise) > 1e-9)[:, None]
    u0, t0, t1 = u0[:, None], t0[:, None], t1[:, None]
    ta, tb = np.maximum(t0, edge[..., None]), np.maximum(t1, edge[..., None])
    ua, ub, dt = u0 + slope * (ta - t0), u0 + slope * (tb - t0), tb - ta
    return (
        (dt * (ua + ub)).sum(axis=2) / 2,
        (dt * (ua * ua + ua * ub + ub * ub)).sum(axis=2) / 6,
        (dt * (ua * (2 * ta + tb) + ub * (ta + 2 * tb))).sum(axis=2) / 6,
    )


@dataclass(frozen=True)
class Mesh:
    """The `resultants` of neutral axes at `angles` all round, and at relative `depths`."""

    angles: Array
    depths: Array
    resultants: tuple[Array, Array, Array, Array]


@lru_cache(maxsize=64)
def mesh(section: Reinforced) -> Mesh:
    width, depth = section.extent
    count = _DIRECTIONS_IF_NOTCHED if section.notched else _DIRECTIONS
    even = np.linspace(-np.pi, np.pi, count, endpoint=False)
    angles = np.arctan2(np.sin(even) / depth, np.cos(even) / width)
    return Mesh(angles, _DEPTHS, resultants(section, angles, _DEPTHS, relative=True))


@dataclass(frozen=True)
class Surface:
    """Moment strength on a grid of axial forces and moment directions.

    Directions are spaced evenly after My and Mz are divided by `scale`, which keeps a long thin
    section as exact as a square one.
    """

    axial: Array
    radius: Array
    scale: Point2

    def strength(self, axial: ArrayLike, my: ArrayLike, mz: ArrayLike) -> Array:
        """The size of the greatest moment along (my, mz) at that axial force; 0 beyond its ends."""
        turn = np.arctan2(np.asarray(mz) / self.scale[1], np.asarray(my) / self.scale[0])
        step = self.axial[1] - self.axial[0]
        level = np.clip((np.asarray(axial) - self.axial[0]) / step, 0, len(self.axial) - 1 - 1e-9)
        sector = (turn + np.pi) / (2 * np.pi) * (self.radius.shape[1] - 1 - 1e-9)
        i, j = level.astype(int), sector.astype(int)
        p, q, r = level - i, sector - j, self.radius
        radius = (1 - p) * ((1 - q) * r[i, j] + q * r[i, j + 1])
        radius += p * ((1 - q) * r[i + 1, j] + q * r[i + 1, j + 1])
        size: Array = radius * np.hypot(np.cos(turn) * self.scale[0], np.sin(turn) * self.scale[1])
        return size


def surface(section: Reinforced, *, factored: bool = True, spiral: bool = False) -> Surface:
    """The design strength, or the nominal one. The cap of Pn,max is the caller's to apply."""
    (width, depth), (axial, my, mz, strain) = section.extent, mesh(section).resultants
    if factored:
        phi = strength_reduction(strain, section.fy, spiral=spiral)
        axial, my, mz = phi * axial, phi * my, phi * mz
    # Where phi falls faster than Pn rises the curve folds back; its inner branch is kept.
    axial = np.minimum.accumulate(axial[:, ::-1], axis=1)[:, ::-1]
    levels = np.linspace(axial[:, 0].max(), axial[:, -1].min(), _LEVELS)
    ys, zs = _at_levels(levels, axial, my / width), _at_levels(levels, axial, mz / depth)
    radius = _polar(ys, zs)
    radius[[0, -1]] = 0.0
    radius = _without_cliffs(radius) if factored and section.notched else radius
    return Surface(levels, np.hstack([radius, radius[:, :1]]), section.extent)


def _is_convex(ring: tuple[Point2, ...]) -> bool:
    sides = np.roll(ring, -1, axis=0) - ring
    following = np.roll(sides, -1, axis=0)
    return bool((sides[:, 0] * following[:, 1] >= sides[:, 1] * following[:, 0] - 1e-6).all())


def _at_levels(levels: Array, axial: Array, moment: Array) -> Array:
    return np.array([np.interp(levels, p, m) for p, m in zip(axial, moment, strict=True)]).T


def _polar(y: Array, z: Array) -> Array:
    """The distance to each row's closed contour by direction; 0 if it misses the origin.

    A contour that doubles back is met by a ray more than once, and the nearest meeting counts.
    """
    rows, rays = y.shape[0], 2 * y.shape[1]
    turn = np.arctan2(z, y)
    steps = (np.diff(turn, append=turn[:, :1]) + np.pi) % (2 * np.pi) - np.pi
    start, end = ((at + np.pi) * rays / (2 * np.pi) for at in (turn, turn + steps))
    first = np.ceil(np.minimum(start, end) - 1e-6).astype(int).ravel()
    counts = np.floor(np.maximum(start, end) + 1e-6).astype(int).ravel() - first + 1
    chord = np.repeat(np.arange(len(first)), counts)
    ray = (np.arange(len(chord)) + (first + counts - np.cumsum(counts))[chord]) % rays
    ya, za, yb, zb = (np.roll(v, n, axis=1).ravel()[chord] for n in (0, -1) for v in (y, z))
    angles = np.linspace(-np.pi, np.pi, rays, endpoint=False)
    across = np.cos(angles)[ray] * (zb - za) - np.sin(angles)[ray] * (yb - ya)
    meeting = np.sqrt(np.minimum(ya * ya + za * za, yb * yb + zb * zb))
    np.divide(ya * zb - yb * za, across, out=meeting, where=abs(across) > 1e-9 * meeting)
    radius = np.full(rows * rays, np.inf)
    np.minimum.at(radius, chord // y.shape[1] * rays + ray, meeting)
    return np.where(steps.sum(axis=1, keepdims=True) > np.pi, radius.reshape(rows, rays), 0.0)


def _without_cliffs(radius: Array) -> Array:
    """A point at the top of a sudden step takes the value at its foot.

    Else a force that lies just past the step would be given part of the strength before it.
    """
    safe = radius.copy()
    for axis in (0, 1):
        for way in (1, -1):
            behind, ahead, further = (np.roll(radius, n * way, axis) for n in (1, -1, -2))
            drop = radius - ahead
            beside = np.minimum(abs(behind - radius), abs(ahead - further))
            cliff = drop > 2 * beside + _CLIFF * radius
            safe = np.where(cliff, np.minimum(safe, ahead), safe)
    return safe
