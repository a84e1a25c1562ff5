"""The earthquake along one axis: static or modal forces, accidental torsion and drifts."""

from dataclasses import dataclass

import numpy as np

from tulangan.detailing.analysis.fem.structure import Response, Structure
from tulangan.detailing.analysis.seismic.dynamics import Dynamics
from tulangan.detailing.analysis.seismic.mass import TURNING
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.seismic import Direction, Hazard, System
from tulangan.detailing.sni.sni1726 import static
from tulangan.detailing.sni.sni1726.spectrum import acceleration, correlation


@dataclass(frozen=True)
class Push:
    """[mass, column] forces and the displacements of all nodes under them."""

    forces: Array
    moved: Array

    def times(self, factor: float) -> "Push":
        return Push(self.forces * factor, self.moved * factor)


@dataclass(frozen=True)
class LateralLoads:
    """The static and the modal forces along one axis, before scaling and accidental torsion.

    The columns of `modal` are uncorrelated: the root of their sum of squares is the CQC.
    `twist_ratio` and `edge_ratio` are by storey: the edge's drift, and its displacement, over the
    mean of both edges, with Ax = 1. They are NaN without a rigid floor.
    """

    axis: int
    direction: Direction
    static: Push
    modal: Push
    twist_ratio: Array
    edge_ratio: Array


def lateral_loads(
    dynamics: Dynamics, axis: int, hazard: Hazard, system: System, ta: float, cu: float
) -> LateralLoads:
    modes, weight = dynamics.modes, dynamics.weight
    computed = float(modes.periods[np.argmax(modes.shares[:, axis].round(9))])
    period = static.design_period(computed, ta, cu)
    cs = static.response_coefficient(
        hazard.spectrum, hazard.s1, period, system.r, hazard.importance
    )
    k, shear = static.distribution_exponent(period), cs.value * weight
    pushed = _pushed(dynamics, shear * dynamics.lateral_pattern(axis, k))
    modal = _modal(dynamics, axis, hazard, system.r)
    modal_shear = float(np.linalg.norm(dynamics.storey_shears(modal.forces, axis)[0]))
    direction = Direction(
        computed_period=computed,
        period=period,
        coefficient=cs,
        k=k,
        static_shear=shear,
        modal_shear=modal_shear,
        scale=static.modal_scale(shear, modal_shear, hazard.edition),
        drift_scale=static.drift_scale(cs, weight, modal_shear, hazard.edition),
        mass_share=float(modes.shares[:, axis].sum()),
    )
    torsion = accidental_torsion(dynamics, axis, pushed, np.ones(len(dynamics.storeys.levels)))
    both = pushed.moved + torsion.moved * [1, -1]
    lines = dynamics.storeys.lines
    twist = _edge_ratios(dynamics, axis, lines.drift_ratios(both, axis))
    edges = _edge_ratios(dynamics, axis, both[6 * lines.top + axis])
    return LateralLoads(axis, direction, pushed, modal, twist, edges)


def _pushed(dynamics: Dynamics, forces: Array) -> Push:
    return Push(forces, dynamics.moved(forces))


def _modal(dynamics: Dynamics, axis: int, hazard: Hazard, r: float) -> Push:
    """7.9.1. The modes are mixed by the square root of their CQC correlation matrix."""
    modes = dynamics.modes
    excited = modes.shares[:, axis] > 1e-14
    periods = modes.periods[excited]
    reduced = acceleration(hazard.spectrum, periods) * static.GRAVITY * hazard.importance / r
    values, vectors = np.linalg.eigh(correlation(periods))
    root = vectors * np.sqrt(np.maximum(values, 0))
    mix = (modes.participation[excited, axis] * reduced)[:, None] * root
    moved = dynamics.structure.solver.expand @ (modes.displacements[:, excited] @ mix)
    return Push(modes.forces[:, excited] @ mix, moved)


def accidental_torsion(dynamics: Dynamics, axis: int, pushed: Push, ax: Array) -> Push:
    """7.8.4.2: a torque on each rigid floor; elsewhere the storey's forces lean to one side."""
    masses, frame = dynamics.masses, dynamics.structure.layout.frame
    storey = np.maximum(dynamics.storeys.of_level[masses.level], 0)
    pushes = pushed.forces[:, 0] * ax[storey] * static.ECCENTRICITY
    forces = np.zeros_like(pushes)
    for turning in np.flatnonzero(masses.kind == TURNING):
        bounds = frame.diaphragms[masses.diaphragm[turning]].outline.bounds
        forces[turning] = pushes[turning - TURNING + axis] * (bounds[3 - axis] - bounds[1 - axis])
    loose = (masses.diaphragm < 0) & (pushes > 0)
    for each in np.unique(storey[loose]):
        on = loose & (storey == each)
        across = masses.points[on, 1 - axis]
        arms = (across - np.average(across, weights=pushes[on])) * (1 if axis else -1)
        if np.ptp(across) > 1.0:
            torque = pushes[on].sum() * np.ptp(across)
            forces[on] = torque * pushes[on] * arms / (pushes[on] @ arms**2)
    return _pushed(dynamics, forces[:, None])


def _edge_ratios(dynamics: Dynamics, axis: int, by_line: Array) -> Array:
    """By storey, the worst over its rigid floors and over the columns of `by_line`."""
    ratios = np.full(len(dynamics.storeys.levels), np.nan)
    for storey, edges in dynamics.at_edges(by_line, axis):
        worst = (np.abs(edges).max(axis=0) / np.maximum(np.abs(edges.mean(axis=0)), 1e-15)).max()
        ratios[storey] = np.fmax(ratios[storey], worst)
    return ratios


@dataclass(frozen=True)
class Quake:
    """The design earthquake along one axis: `sway`'s magnitude plus that of `torsion`.

    `for_drift` holds the factors on the two that give the elastic drifts.
    """

    lateral: LateralLoads
    sway: Push
    torsion: Push
    ax: Array
    for_drift: tuple[float, float]

    def response(self, dynamics: Dynamics, variant: Structure | None = None) -> Response:
        """Of the cracked structure, or of a variant of it under the same inertia forces."""
        parts = []
        for part in (self.sway, self.torsion):
            moved = dynamics.moved(part.forces, variant) if variant else part.moved
            # Masses sit on free nodes, so none of these loads goes straight into a support.
            loads = np.zeros((len(moved), 1))
            parts.append((variant or dynamics.structure).magnitudes(moved, loads))
        return parts[0].merged(parts[1], np.add)

    def drift_of(self, sway: Array, torsion: Array) -> Array:
        """Combines one quantity's [item, column] values under the two pushes."""
        of_sway, of_torsion = self.for_drift
        combined = of_sway * np.linalg.norm(sway, axis=1) + of_torsion * np.abs(torsion[:, 0])
        return np.asarray(combined)


def design_quake(dynamics: Dynamics, lateral: LateralLoads, modal: bool, amplify: bool) -> Quake:
    """Accidental torsion is always static, from forces that sum to the design base shear."""
    direction = lateral.direction
    ratios = np.nan_to_num(lateral.edge_ratio)
    ax = np.array([static.torsion_amplifier(ratio) if amplify else 1.0 for ratio in ratios])
    torsion = accidental_torsion(dynamics, lateral.axis, lateral.static, ax)
    if not modal:
        return Quake(lateral, lateral.static, torsion, ax, (1.0, 1.0))
    of_static = direction.scale * direction.modal_shear / direction.static_shear
    unscaled = direction.drift_scale / direction.scale
    sway = lateral.modal.times(direction.scale)
    return Quake(lateral, sway, torsion.times(of_static), ax, (unscaled, unscaled))
