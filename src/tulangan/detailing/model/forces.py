"""Member forces by load case, and the combinations that turn them into design values.

A section has axes y and z. A span's y points to the left of its run and z up; a lift's y lies at
its `angle` in plan and z a quarter turn anticlockwise from there; a wall leg's y runs from its
start to its end.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from tulangan.detailing.model.geometry import Array


class Case(IntEnum):
    """LIVE_HIGH and LIVE_LOW bound every live-load pattern, LIVE (all spans loaded) included.

    The quake cases are magnitudes. They hold the scaling, accidental torsion and the P-delta
    amplifier of SNI 1726, but neither rho nor Omega0.
    """

    DEAD = 0
    LIVE = 1
    LIVE_HIGH = 2
    LIVE_LOW = 3
    ROOF = 4
    RAIN = 5
    WIND_X = 6
    WIND_Y = 7
    QUAKE_X = 8
    QUAKE_Y = 9


class Action(IntEnum):
    """AXIAL is positive in compression.

    BEND_Y compresses the +y side and BEND_Z the +z side, so a span's BEND_Z is sagging. Each shear
    is the rate of change of its bending along the run, or upwards.
    """

    AXIAL = 0
    SHEAR_Y = 1
    SHEAR_Z = 2
    TORSION = 3
    BEND_Y = 4
    BEND_Z = 5


@dataclass(frozen=True, slots=True)
class Combination:
    """Factors on the cases. The vertical earthquake is in `dead`; rho or Omega0 in the quakes."""

    name: str
    dead: float
    live: float = 0.0
    roof: float = 0.0
    rain: float = 0.0
    wind_x: float = 0.0
    wind_y: float = 0.0
    quake_x: float = 0.0
    quake_y: float = 0.0

    @property
    def seismic(self) -> bool:
        return bool(self.quake_x or self.quake_y)


@dataclass(frozen=True)
class Forces:
    """Arrays of [member, case, station, action], in N and N·mm.

    A span's stations, `stations[span]`, are distances along its run that never fall. The first and
    last lie on the faces, and a point load has one on each side. Lifts have two:
    the bottom and the top of their clear height. So have the `legs` and `lines` of
    `Analysis.walls`; a line has only the axial force, and the shear and bending along its y.

    `displacements` is [node, case, 6]: along and about X, Y and Z.
    `stability` is [lift]: the storey's index Q of SNI 2847 6.6.4.4.1 in its worse direction, and
    `amplified` the least P-delta factor that its quake cases already hold.
    """

    stations: Array
    spans: Array
    lifts: Array
    displacements: Array
    stability: Array
    amplified: Array
    legs: Array = field(default_factory=lambda: np.zeros((0, len(Case), 2, len(Action))))
    lines: Array = field(default_factory=lambda: np.zeros((0, len(Case), 2, len(Action))))


def combine(by_case: Array, combinations: Sequence[Combination]) -> tuple[Array, Array]:
    """Centre and half-width of each combined value, which may lie anywhere between.

    The case axis of `by_case`, third from last, becomes the combination axis.
    """
    centre = np.zeros((len(combinations), len(Case)))
    swing = np.zeros_like(centre)
    for row, c in enumerate(combinations):
        centre[row, [Case.DEAD, Case.ROOF, Case.RAIN]] = c.dead, c.roof, c.rain
        centre[row, [Case.WIND_X, Case.WIND_Y]] = c.wind_x, c.wind_y
        centre[row, [Case.LIVE_HIGH, Case.LIVE_LOW]] = c.live / 2
        swing[row, [Case.LIVE_HIGH, Case.LIVE_LOW]] = c.live / 2, -c.live / 2
        swing[row, [Case.QUAKE_X, Case.QUAKE_Y]] = abs(c.quake_x), abs(c.quake_y)
    flat = by_case.reshape(*by_case.shape[:-2], by_case.shape[-2] * by_case.shape[-1])
    shape = (*by_case.shape[:-3], len(combinations), *by_case.shape[-2:])
    return (centre @ flat).reshape(shape), (swing @ flat).reshape(shape)


def distinct(combinations: Sequence[Combination]) -> tuple[Combination, ...]:
    """One of each set that differs only in the quakes' signs, which `combine` covers anyway."""
    kept: dict[tuple[float, ...], Combination] = {}
    for c in combinations:
        key = (c.dead, c.live, c.roof, c.rain, c.wind_x, c.wind_y, abs(c.quake_x), abs(c.quake_y))
        kept.setdefault(key, c)
    return tuple(kept.values())
