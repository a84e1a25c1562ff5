"""The whole seismic analysis of SNI 1726 chapter 7, from the modes to the two quake cases."""

from dataclasses import dataclass

import numpy as np

from tulangan.detailing.analysis.fem.structure import Response
from tulangan.detailing.analysis.seismic.drift import storey_sways
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.irregularities import find_irregularities
from tulangan.detailing.analysis.seismic.lateral_loads import design_quake, lateral_loads
from tulangan.detailing.analysis.seismic.member_forces import amplify, quake_responses
from tulangan.detailing.analysis.seismic.system import LoadSharing, choose_system
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import Hazard, Mode, Seismic, StoreyRow, Sway
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni1726 import drift, irregularity, static
from tulangan.detailing.sni.sni1726.systems import redundancy


@dataclass(frozen=True)
class Earthquake:
    seismic: Seismic
    responses: list[Response]


def analyse_earthquake(
    dynamics: Dynamics, hazard: Hazard, settings: Settings, sharing: LoadSharing, gravity: Array
) -> Earthquake:
    """`gravity` is each storey's Px."""
    category, importance = hazard.category, hazard.importance
    system = choose_system(settings.building.system, sharing, category, dynamics.height)
    ct, exponent = static.period_parameters(system.kind == "frame" and not sharing.has_walls)
    hn = static.period_height(dynamics.storeys.heights, dynamics.storeys.weights)
    ta = static.approximate_period(hn, ct, exponent)
    cu = static.upper_limit_coefficient(hazard.spectrum.sd1)
    laterals = [lateral_loads(dynamics, axis, hazard, system, ta, cu) for axis in (0, 1)]

    twist = max(np.nan_to_num(lateral.twist_ratio).max() for lateral in laterals)
    twisted = bool(twist > irregularity.TORSION) and irregularity.amplifies_torsion(category)
    rho = settings.building.redundancy or redundancy(category)
    if twist > irregularity.EXTREME_TORSION:
        rho = max(rho, redundancy(category))
    modal = settings.analysis.procedure == "modal"
    quakes = [design_quake(dynamics, lateral, modal, twisted) for lateral in laterals]
    sways = [
        storey_sways(dynamics, quake, gravity, system.cd, importance, twisted) for quake in quakes
    ]
    frame_only = system.kind == "frame" or (system.kind == "dual" and not sharing.walls_lead)
    allowed = drift.drift_limit(1.0, hazard.risk_category, category, frame_only, rho)
    rows = _rows(dynamics, gravity, allowed, *sways)
    modes = zip(dynamics.modes.periods.tolist(), dynamics.modes.shares.tolist(), strict=True)
    seismic = Seismic(
        hazard=hazard,
        system=system,
        chosen=settings.building.system == "auto",
        procedure=settings.analysis.procedure,
        rho=rho,
        weight=dynamics.weight,
        height=dynamics.height,
        period_height=hn,
        ct=ct,
        exponent=exponent,
        ta=ta,
        cu=cu,
        theta_limit=drift.stability_limit(system.cd),
        modes=tuple(Mode(period, *shares) for period, shares in modes),
        ritz=dynamics.modes.ritz,
        x=laterals[0].direction,
        y=laterals[1].direction,
        storeys=rows,
        irregularities=find_irregularities(dynamics, rows, category),
    )
    responses = [
        amplify(dynamics, response, np.array([sway.amplifier for sway in along]))
        for response, along in zip(
            quake_responses(dynamics, quakes, system, sharing), sways, strict=True
        )
    ]
    return Earthquake(seismic, responses)


def _rows(
    dynamics: Dynamics, gravity: Array, drift_ratio: float, x: list[Sway], y: list[Sway]
) -> tuple[StoreyRow, ...]:
    storeys, levels = dynamics.storeys, dynamics.structure.layout.frame.levels
    return tuple(
        StoreyRow(
            name=levels[level].name,
            level=level,
            elevation=levels[level].elevation,
            height=float(storeys.heights[i]),
            weight=float(storeys.weights[i]),
            gravity=float(gravity[i]),
            drift_limit=drift_ratio * float(storeys.heights[i]),
            x=x[i],
            y=y[i],
        )
        for i, level in enumerate(storeys.levels.tolist())
    )
