"""What the earthquake does to each storey: shear, drift and stability."""

import math

import numpy as np

from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.lateral_loads import LateralLoads, Quake
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import Sway
from tulangan.detailing.sni.sni1726.drift import (
    design_drift,
    p_delta_amplifier,
    stability_coefficient,
)


def storey_sways(
    dynamics: Dynamics,
    quake: Quake,
    gravity: Array,
    cd: float,
    importance: float,
    at_edges: bool,
) -> list[Sway]:
    """`gravity` is each storey's Px."""
    storeys, lateral, axis = dynamics.storeys, quake.lateral, quake.lateral.axis
    lines, averaging = storeys.lines, storeys.averaging[axis]
    shears = dynamics.storey_shears(lateral.static.forces, axis)[:, 0]
    modal = np.linalg.norm(dynamics.storey_shears(lateral.modal.forces, axis), axis=1)
    stiffness = at_centre = np.maximum(shears, 1e-6) / _static_drifts(dynamics, lateral)
    shares = dynamics.wall_shares(lateral.static.moved[:, 0], axis)

    pushes = quake.sway.moved, quake.torsion.moved
    ratios = [lines.drift_ratios(moved, axis) for moved in pushes]
    worst = np.zeros(len(shears))
    np.maximum.at(worst, lines.storey, quake.drift_of(*ratios))
    if at_edges:
        swayed, twisted = (dynamics.at_edges(each, axis) for each in ratios)
        for (storey, sway), (_, torsion) in zip(swayed, twisted, strict=True):
            worst[storey] = max(worst[storey], quake.drift_of(sway, torsion).max())
        # The Δ in θ is the design drift of 7.8.6, with the shear that causes it.
        causing = np.linalg.norm(dynamics.storey_shears(quake.sway.forces, axis), axis=1)
        causing = np.maximum(causing * quake.for_drift[0], 1e-6)
        stiffness = np.minimum(at_centre, causing / np.maximum(worst * storeys.heights, 1e-12))
    centred = storeys.plain & (not at_edges)
    elastic = np.where(centred, quake.drift_of(*(averaging @ r for r in ratios)), worst)
    elastic = elastic * storeys.heights
    moved = quake.drift_of(*(averaging @ each[6 * lines.top + axis] for each in pushes))

    sways = []
    for i, height in enumerate(storeys.heights.tolist()):
        theta = stability_coefficient(float(gravity[i]), float(stiffness[i]), height)
        amplifier, twist = p_delta_amplifier(theta), float(lateral.twist_ratio[i])
        sways.append(
            Sway(
                static_force=float(shears[i] - shears[i + 1 : i + 2].sum()),
                static_shear=float(shears[i]),
                modal_shear=float(modal[i] * lateral.direction.scale),
                displacement=design_drift(float(moved[i]), cd, importance),
                elastic_drift=float(elastic[i]),
                drift=design_drift(float(elastic[i]), cd, importance) * amplifier,
                drift_at="centre" if centred[i] else "line",
                theta=theta,
                amplifier=amplifier,
                torsion_ratio=None if math.isnan(twist) else twist,
                ax=float(quake.ax[i]),
                stiffness=float(stiffness[i]),
                centre_stiffness=float(at_centre[i]),
                wall_share=float(shares[i]),
                frame_share=1 - float(shares[i]),
            )
        )
    return sways


def _static_drifts(dynamics: Dynamics, lateral: LateralLoads) -> Array:
    """What gives a storey's stiffness. Of several floors, the one that drifts most counts."""
    storeys = dynamics.storeys
    by_line = storeys.lines.drift_ratios(lateral.static.moved, lateral.axis)[:, 0]
    ratios = np.abs(storeys.averaging[lateral.axis] @ by_line)
    for storey, on in dynamics.floors:
        if not storeys.plain[storey]:
            ratios[storey] = max(ratios[storey], abs(by_line[on].mean()))
    return np.asarray(np.maximum(ratios * storeys.heights, 1e-12))
