"""Axial force with bending about one axis, for many arrangements of steel at once (22.2).

Axial force is positive in compression. A positive moment compresses the high end, and is taken
about the origin of the distances.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.flexure import TENSION_CONTROLLED_STRAIN, strength_reduction
from tulangan.detailing.sni.sni2847.materials import (
    CRUSHING_STRAIN,
    STEEL_MODULUS,
    STRESS_BLOCK,
    beta1,
)

SENSES = (-1, 1)  # of the moment: the low end in compression, or the high one
# A chord between two points can read high: by 0.26 % at worst, on 200 random walls.
_BETWEEN_POINTS = 1.003


@dataclass(frozen=True)
class Curves:
    """Nominal strengths, [arrangement, sense, point], from pure tension to pure compression.

    `depth` is c. Moments are divided by `lever` to be of a size with the axial forces.
    """

    depth: Array
    axial: Array
    moment: Array
    phi: Array
    lever: float

    @cached_property
    def _outline(self) -> tuple[Array, Array, Array]:
        """The design curves' corners in order round the origin: angle, and its x and y."""
        x = (self.phi * self.moment / self.lever).reshape(len(self.phi), -1)
        y = (self.phi * self.axial).reshape(x.shape)
        angle = np.arctan2(y, x)
        order = angle.argsort(axis=1)
        angle, x, y = (np.take_along_axis(a, order, axis=1) for a in (angle, x, y))
        # Rows are laid end to end, more than a turn apart, so that one search serves them all.
        angle = np.c_[angle[:, -1] - 2 * np.pi, angle, angle[:, 0] + 2 * np.pi]
        angle += self._apart
        return angle.ravel(), *(np.c_[a[:, -1], a, a[:, 0]].ravel() for a in (x, y))

    @property
    def _apart(self) -> Array:
        return np.asarray(20.0 * np.arange(len(self.phi))[:, None])

    def ratios(self, axial: Array, moment: Array) -> Array:
        """[arrangement, demand]: each demand over the design strength at its eccentricity."""
        angles, xs, ys = self._outline
        x = moment / self.lever
        after = np.searchsorted(angles, np.arctan2(axial, x) + self._apart)
        x0, y0, x1, y1 = xs[after - 1], ys[after - 1], xs[after], ys[after]
        span, size = x0 * y1 - x1 * y0, np.hypot(x0, y0)
        ratios: Array = np.hypot(x, axial) / size
        np.divide(x * (y1 - y0) - axial * (x1 - x0), span, out=ratios, where=span > 1e-9 * size**2)
        return ratios * _BETWEEN_POINTS

    def depth_at(self, axial: float, sense: int) -> float:
        """c of the first arrangement, at that nominal axial force."""
        row = SENSES.index(sense)
        return float(np.interp(axial, self.axial[0, row], self.depth[0, row]))

    def most_moment(self, low: float, high: float, sense: int) -> float:
        """The first arrangement's greatest Mn between two axial forces."""
        axial, moment = (a[0, SENSES.index(sense)] for a in (self.axial, sense * self.moment))
        return float(np.interp(np.clip(axial, low, high), axial, moment).max())


def curves(strips: Array, at: Array, areas: Array, fc: float, fy: float) -> Curves:
    """`strips` are rows of (low, high, area) of concrete; bars are [arrangement, bar]."""
    sense = np.array(SENSES, dtype=float)[:, None]
    edge = np.array([[-strips[:, 0].min()], [strips[:, 1].max()]])
    bar_depth = edge - sense * at[:, None]
    deepest = bar_depth.max(axis=2, keepdims=True)
    c = deepest * _depths(fy)
    block, stress = beta1(fc) * c[..., None], STRESS_BLOCK * fc

    size = strips[:, 1] - strips[:, 0]
    near = (edge - np.stack([-strips[:, 0], strips[:, 1]]))[:, None]
    inside = np.clip(block - near, 0.0, size)
    push = stress * inside * (strips[:, 2] / size)
    concrete = push.sum(axis=3), (push * (edge[..., None] - near - inside / 2)).sum(axis=3)

    depth = bar_depth[:, :, None]
    steel = np.clip(STEEL_MODULUS * CRUSHING_STRAIN * (1 - depth / c[..., None]), -fy, fy)
    steel -= stress * (depth < block)
    force, turning = (
        np.einsum("rscb,rb->rsc", np.broadcast_to(steel, (len(areas), *steel.shape[1:])), weights)
        for weights in (areas, areas * at)
    )
    phi = strength_reduction(CRUSHING_STRAIN * (deepest / c - 1), fy)
    return Curves(
        np.broadcast_to(c, force.shape),
        concrete[0] + force,
        sense * concrete[1] + turning,
        np.broadcast_to(phi, force.shape),
        float(edge.sum()) / 4,
    )


@lru_cache(maxsize=8)
def _depths(fy: float) -> Array:
    """c over the depth of the furthest bar, with the two at which phi begins and ends to fall."""
    ductile, balanced = (
        CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)
        for strain in (TENSION_CONTROLLED_STRAIN, fy / STEEL_MODULUS)
    )
    return np.concatenate(
        [
            [1e-6],
            np.geomspace(0.004, ductile, 28)[:-1],
            np.linspace(ductile, balanced, 9)[:-1],
            np.linspace(balanced, 1.3, 10),
            [1.45, 1.7, 2.0, 2.5, 4.0, 50.0],
        ]
    )
