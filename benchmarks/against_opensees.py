"""Periods and CQC responses of a building with rigid floors and offset mass, against OpenSees.

Run `python benchmarks/against_opensees.py`. It exits with 1 if a figure differs by over 1 %.
"""

import sys
from unittest.mock import patch

import numpy as np
import openseespy.opensees as ops
from opensees_twin import GRAVITY, SETTINGS, Tower, Twin, build_twin

from tulangan.detailing.analysis.fem import beam_element
from tulangan.detailing.analysis.fem.structure import Layout
from tulangan.detailing.analysis.loads.gravity import gravity_loads
from tulangan.detailing.analysis.run import build_dynamics
from tulangan.detailing.analysis.seismic.lateral_loads import lateral_loads
from tulangan.detailing.model.forces import Action
from tulangan.detailing.settings.schema import AnalysisOptions
from tulangan.detailing.sni.sni1726.hazard import site_hazard
from tulangan.detailing.sni.sni1726.systems import SYSTEMS

TOWER = Tower(storeys=10, bays_x=4, bays_y=3, lean=2.0)
MODES = 21
SDS, SD1, R = 0.684, 0.76 * 2 / 3, 8


def ours(rigid_zone: float) -> dict[str, np.ndarray]:
    frame = TOWER.frame_with_point_masses()
    layout = Layout.of(frame, AnalysisOptions(rigid_zone=rigid_zone))
    dynamics = build_dynamics(layout, gravity_loads(frame, SETTINGS, layout.segments))
    corner = next(
        i for i, lift in enumerate(frame.lifts) if lift.centre == (0, 0) and lift.level == 1
    )
    found = {"12 periods": dynamics.modes.periods[:12]}
    for axis, name in enumerate("XY"):
        lateral = lateral_loads(dynamics, axis, site_hazard(SETTINGS), SYSTEMS["SRPMK"], 1.0, 1.4)
        moved, lines = lateral.modal.moved, dynamics.storeys.lines
        at_corner = (lines.places == 0).all(axis=1)
        drifts = np.linalg.norm(lines.drift_ratios(moved, axis), axis=1) * lines.height
        forces = dynamics.structure.magnitudes(moved, np.zeros((len(moved), 1))).lifts[corner, 0]
        found[f"base shear {name}"] = np.array([lateral.direction.modal_shear])
        found[f"corner drifts {name}"] = drifts[at_corner][np.argsort(lines.storey[at_corner])]
        found[f"corner column N, M {name}"] = forces[[Action.AXIAL, Action.BEND_Y + axis]]
    return found


def theirs(twin: Twin) -> dict[str, np.ndarray]:
    periods = 2 * np.pi / np.sqrt(ops.eigen(MODES))
    ops.modalProperties()
    times = np.linspace(0, 6, 6001)
    plateau = SDS * np.minimum(1, 0.4 + 0.6 * times / (0.2 * SD1 / SDS))
    values = np.minimum(plateau, SD1 / np.maximum(times, 1e-6)) * GRAVITY / R
    ops.timeSeries("Path", 1, "-time", *times, "-values", *values)
    found = {"12 periods": periods[:12]}
    for axis, name in enumerate("XY"):
        by_mode = []
        for mode in range(1, MODES + 1):
            ops.responseSpectrumAnalysis(1, axis + 1, "-mode", mode)
            shear = sum(ops.eleForce(tag, axis + 1) for tag in twin.columns[0])
            ends = [ops.eleNodes(storey[0]) for storey in twin.columns]
            drifts = [ops.nodeDisp(j, axis + 1) - ops.nodeDisp(i, axis + 1) for i, j in ends]
            forces = ops.eleForce(twin.columns[0][0])
            by_mode.append([shear, *drifts, forces[2], forces[4 - axis]])
        combined = cqc(np.array(by_mode), periods)
        found[f"base shear {name}"] = combined[:1]
        found[f"corner drifts {name}"] = combined[1:-2]
        found[f"corner column N, M {name}"] = combined[-2:]
    return found


def cqc(by_mode: np.ndarray, periods: np.ndarray) -> np.ndarray:
    """Der Kiureghian's double sum, written out apart from the product's."""
    total = np.zeros(by_mode.shape[1])
    for a, first in zip(periods, by_mode, strict=True):
        for b, second in zip(periods, by_mode, strict=True):
            r = a / b
            rho = 0.02 * r**1.5 / ((1 + r) * ((1 - r) ** 2 + 0.01 * r))
            total += rho * first * second
    return np.sqrt(total)


def main() -> int:
    with_shear = ours(0.0), theirs(build_twin(TOWER))
    with patch.object(beam_element, "SHEAR_AREA", 1e9):
        with_zones = ours(0.5), theirs(build_twin(TOWER, rigid_zone=0.5))
    worst = 0.0
    for title, (own, peer) in (("shear deformation", with_shear), ("end zones", with_zones)):
        print(f"With {title}: first value, ours and OpenSees', and the largest difference")
        for name, values in own.items():
            error = float(np.abs(values / peer[name] - 1).max())
            worst = max(worst, error)
            print(f"  {name:22} {values[0]:12.6g} {peer[name][0]:12.6g} {error:9.3%}")
    return int(not worst <= 0.01)


if __name__ == "__main__":
    sys.exit(main())
