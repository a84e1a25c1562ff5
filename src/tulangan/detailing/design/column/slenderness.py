"""The second-order moments of columns: sway (6.6.4.6) and bowing between the ends (6.6.4.5)."""

from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.column.bracing import buckling_lengths
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.sni.sni2847 import columns
from tulangan.detailing.sni.sni2847.materials import concrete_modulus

_BENDS = [Action.BEND_Y, Action.BEND_Z]
SHEARS = [Action.SHEAR_Y, Action.SHEAR_Z]


@dataclass(frozen=True)
class Magnified:
    """`moments` is [lift, combination, end, axis, least or most].

    `working` has the report's values for each lift's greatest magnifier, and `by` its combination.
    """

    moments: Array
    working: dict[str, Array]
    by: Indices


def sway_factors(context: Context) -> Array:
    """[lift, case]: delta_s on the moments of sway, beyond what the analysis has put in."""
    forces = context.analysis.forces
    sway = columns.sway_magnifier(forces.stability)
    factors = np.ones((len(forces.lifts), len(Case)))
    factors[:, [Case.WIND_X, Case.WIND_Y]] = sway[:, None]
    factors[:, [Case.QUAKE_X, Case.QUAKE_Y]] = np.maximum(sway / forces.amplified, 1.0)[:, None]
    return factors


def magnify(context: Context, centre: Array, swing: Array) -> Magnified:
    """`centre` and `swing` are [lift, combination, end, action], and already hold the sway factors.

    Arrays in here are [lift, combination, axis], or are broadcast to that.
    """
    forces, lifts = context.analysis.forces, context.frame.lifts
    combinations = context.with_overstrength
    clear = np.array([max(lift.clear, 1.0) for lift in lifts])
    area = np.array([lift.section.area for lift in lifts])[:, None, None]
    depth = np.array([(lift.section.b, lift.section.h) for lift in lifts]).reshape(-1, 1, 2)
    modulus = np.array([concrete_modulus(lift.fc) for lift in lifts])[:, None, None]
    moments_of_area = np.array([lift.section.second_moments for lift in lifts]).reshape(-1, 3)
    inertia, length = _weakest(moments_of_area)[:, None], buckling_lengths(context)[:, None]

    pu = np.maximum((centre + swing)[..., Action.AXIAL].max(axis=2, keepdims=True), 0.0)
    dead = np.outer(forces.lifts[:, Case.DEAD, 0, Action.AXIAL], [c.dead for c in combinations])
    sustained = np.clip(dead[..., None] / np.maximum(pu, 1.0), 0.0, 1.0)
    buckling = columns.buckling_load(columns.stiffness(modulus, inertia, sustained), length)

    ratio = _end_ratio(centre[..., _BENDS], swing[..., _BENDS], swing[..., SHEARS], clear)
    # A lift's own end moments say nothing of how a longer length is bent.
    ratio = np.where(length > clear[:, None, None] + 1, -1.0, ratio)
    stability = forces.stability[:, None, None]
    sway, braced_limit = columns.sway_magnifier(stability), columns.braced_slenderness_limit(ratio)
    limit = np.where(sway > 1, columns.SWAY_SLENDERNESS_LIMIT, braced_limit)
    slenderness = length / np.sqrt(inertia / area)
    slender = slenderness > limit

    moments = np.stack([(centre - swing)[..., _BENDS], (centre + swing)[..., _BENDS]], axis=-1)
    least = columns.least_moment(pu, depth) * slender
    small = abs(moments).max(axis=(2, 4)) < least
    cm = np.where(small, 1.0, columns.moment_gradient(ratio))
    delta = np.where(slender, columns.braced_magnifier(cm, pu, buckling), 1.0)
    either_way = least[:, :, None, :, None] * np.array([-1.0, 1.0])
    moments = np.where(small[:, :, None, :, None], either_way, moments)

    lateral = np.array([c.seismic or bool(c.wind_x or c.wind_y) for c in combinations])
    sway = np.where(lateral[:, None], sway, 1.0)
    working = {"klu": length, "Ig": inertia, "Ag": area, "λ": slenderness, "λmax": limit}
    working |= {"Ec": modulus, "βdns": sustained, "Pc": buckling / 1e3, "Pu": pu / 1e3}
    working |= {"Cm": cm, "δ": delta, "Q": stability, "δs": sway}
    # Among equal magnifiers the most slender case is shown.
    rank = delta * sway + 1e-6 * slenderness / limit
    by, axis = np.divmod(rank.reshape(len(lifts), 2 * len(combinations)).argmax(axis=1), 2)
    worst = (np.arange(len(lifts)), by, axis)
    working = {name: np.broadcast_to(value, rank.shape)[worst] for name, value in working.items()}
    return Magnified(moments * delta[:, :, None, :, None], working, by)


def _weakest(moments_of_area: Array) -> Array:
    """[lift, axis]. A section whose principal axes are skew buckles about the weaker of them."""
    yy, zz, yz = moments_of_area.T
    weak = (yy + zz) / 2 - np.hypot((yy - zz) / 2, yz)
    return np.where((abs(yz) > 1e-6 * yy)[:, None], weak[:, None], moments_of_area[:, :2])


def _end_ratio(centre: Array, swing: Array, shear: Array, clear: Array) -> Array:
    """M1/M2 as [lift, combination, axis], for the sway direction that gives the larger M2.

    Spectral moments have no sign, but their shear tells the curvature: it is double where the
    shear over the height exceeds either end moment.
    """
    double = shear.max(axis=2) * clear[:, None, None] > swing.max(axis=2)
    signed = swing * np.stack([np.ones_like(double), np.where(double, -1.0, 1.0)], axis=2)
    one, other = centre + signed, centre - signed
    ends = np.where((abs(one).max(axis=2) >= abs(other).max(axis=2))[:, :, None], one, other)
    product_ = ends[:, :, 0] * ends[:, :, 1]
    larger = abs(ends).max(axis=2)
    ratio: Array = np.where(larger > 1.0, -product_ / np.maximum(larger, 1.0) ** 2, -1.0)
    return ratio
