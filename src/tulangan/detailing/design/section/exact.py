"""The strength of a section under one given load, solved for rather than read from a grid.

At a fixed axial force the design surface can be met several times, because phi folds it. Along a
line from the origin it is met once: the nominal surface is convex, and phi only scales it along
such lines. So the neutral axis is found at the load's own eccentricities.
"""

import numpy as np
from scipy.spatial import KDTree

from tulangan.detailing.design.section.interaction import Reinforced, mesh, resultants
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.flexure import strength_reduction

_MOST_STEPS = 30
# Radians between the load and the resultant of its neutral axis.
_TOLERANCE = 1e-6
# In the axis' angle and the logarithm of its depth: for derivatives, and the longest step.
_NUDGE, _STRIDE = 1e-6, 0.25


def load_factors(section: Reinforced, loads: Array, *, spiral: bool = False) -> Array:
    """What each load, [P My Mz, load], can be multiplied by before it reaches the design strength.

    It is 0 where no neutral axis is found, which can happen close to pure tension.
    """
    # Moments are divided by a lever, so that all three are forces of like size.
    units = np.array([4.0, *section.extent]) / 4
    sizes = np.linalg.norm(loads.T / units, axis=1)
    ways = loads.T / units / sizes[:, None]
    axes, factors = _nearest_axes(section, ways, units), np.zeros(len(ways))
    strides, left = np.full(len(ways), _STRIDE), np.arange(len(ways))
    last = np.full(len(ways), np.inf)
    for _ in range(_MOST_STEPS):
        trials = axes[left, None] + np.array([[0.0, 0.0], [_NUDGE, 0.0], [0.0, _NUDGE]])
        angles, depths = trials.reshape(-1, 2).T
        *actions, strain = resultants(section, angles, np.exp(depths)[:, None], relative=True)
        forces = (np.hstack(actions) / units).reshape(-1, 3, 3)
        strengths = np.linalg.norm(forces, axis=2)
        misses = forces / strengths[..., None] - ways[left, None]
        miss = np.linalg.norm(misses[:, 0], axis=1)
        found = miss < _TOLERANCE
        phi = strength_reduction(strain[::3, 0], section.fy, spiral=spiral)
        factors[left[found]] = (phi * strengths[:, 0] / sizes[left])[found]
        if found.all():
            break
        # Newton's method can hop to and fro over a bar's yield point; shorter steps end that.
        strides[left[miss > 0.9 * last[left]]] /= 2
        last[left] = miss
        axes[left] += _newton_steps(misses, strides[left])
        left = left[~found]
    return factors


def _nearest_axes(section: Reinforced, ways: Array, units: Array) -> Array:
    """[load, 2]: the angle and log depth of the mesh point that lies most nearly along each way."""
    known = mesh(section)
    points = np.stack(known.resultants[:3], axis=-1).reshape(-1, 3) / units
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    _, nearest = KDTree(points, balanced_tree=False).query(ways)
    angle, depth = np.divmod(nearest, len(known.depths))
    return np.column_stack([known.angles[angle], np.log(known.depths[depth])])


def _newton_steps(misses: Array, strides: Array) -> Array:
    """[load, 2] from `misses`, which is [load, as it is or with either unknown nudged, 3]."""
    slopes = (misses[:, 1:] - misses[:, :1]) / _NUDGE
    normal = slopes @ slopes.swapaxes(1, 2) + 1e-12 * np.eye(2)
    steps = -np.linalg.solve(normal, slopes @ misses[:, 0, :, None])[..., 0]
    shortened: Array = steps / np.maximum(abs(steps).max(axis=1) / strides, 1.0)[:, None]
    return shortened
