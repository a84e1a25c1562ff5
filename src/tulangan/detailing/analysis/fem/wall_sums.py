"""The forces on legs and on flanged sections, as linear maps of those on piers and lifts.

They are summed mode by mode, since the magnitudes that a spectrum gives cannot be added.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from tulangan.detailing.analysis.fem.algebra import block_matrix
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.model.walls import Leg, Part, WallLine, WallPlan

_Block = tuple[int, int, Array]


@dataclass(frozen=True)
class WallSums:
    """Rows and columns run over member, station and action; `lifts` are those in any line."""

    lifts: Indices
    legs_of_piers: sparse.csr_array
    lines_of_legs: sparse.csr_array
    lines_of_lifts: sparse.csr_array

    def of(self, piers: Array, lifts: Array) -> tuple[Array, Array]:
        legs = self.legs_of_piers @ piers
        return legs, self.lines_of_legs @ legs + self.lines_of_lifts @ lifts


def wall_sums(frame: Frame, plan: WallPlan) -> WallSums:
    piers, legs, lifts = [], [], []
    for index, leg in enumerate(plan.legs):
        for i in leg.piers:
            pier, block = frame.piers[i], np.eye(6)
            arm = leg.local(pier.start)[0] + (pier.length - leg.length) / 2
            block[Action.BEND_Y, Action.AXIAL] = arm
            piers.append((index, i, block))
    columns = sorted({p.index for line in plan.lines for p in line.parts if p.kind == "column"})
    place = {lift: n for n, lift in enumerate(columns)}
    for index, line in enumerate(plan.lines):
        for part in line.parts:
            if part.kind == "column":
                lift = frame.lifts[part.index]
                block = _onto(line, lift.angle, line.along(lift.centre))
                lifts.append((index, place[part.index], block))
            else:
                leg = plan.legs[part.index]
                onto = _onto(line, leg.angle, line.along(leg.point(leg.length / 2)))
                legs.append((index, part.index, onto @ _share(leg, part)))
    return WallSums(
        np.array(columns, dtype=np.intp),
        _matrix(piers, len(plan.legs), len(frame.piers)),
        _matrix(legs, len(plan.lines), len(plan.legs)),
        _matrix(lifts, len(plan.lines), len(columns)),
    )


def _onto(line: WallLine, angle: float, arm: float) -> Array:
    """From a member's actions to those in the line's plane."""
    cos, sin, block = math.cos(angle - line.angle), math.sin(angle - line.angle), np.zeros((6, 6))
    block[Action.AXIAL, Action.AXIAL] = 1.0
    block[Action.SHEAR_Y, [Action.SHEAR_Y, Action.SHEAR_Z]] = cos, -sin
    block[Action.BEND_Y, [Action.AXIAL, Action.BEND_Y, Action.BEND_Z]] = arm, cos, -sin
    return block


def _share(leg: Leg, part: Part) -> Array:
    """What the stretch that is taken carries, about the leg's centre, of a linear stress."""
    length = leg.length
    a, b = (at / length - 0.5 for at in part.taken)
    block = (b - a) * np.eye(6)
    block[Action.AXIAL, Action.BEND_Y] = 6 * (b**2 - a**2) / length
    block[Action.BEND_Y, Action.AXIAL] = (b**2 - a**2) / 2 * length
    block[Action.BEND_Y, Action.BEND_Y] = 4 * (b**3 - a**3)
    return block


def _matrix(blocks: Iterable[_Block], rows: int, columns: int) -> sparse.csr_array:
    both = [(2 * i + station, 2 * k + station, b) for i, k, b in blocks for station in (0, 1)]
    at = np.array([entry[:2] for entry in both], dtype=np.intp).reshape(-1, 2)
    values = np.array([entry[2] for entry in both]).reshape(-1, 6, 6)
    return block_matrix(values, at[:, 0], at[:, 1], (2 * rows, 2 * columns))
