"""The strength of a layout with bars of one size."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.section.exact import load_factors
from tulangan.detailing.design.section.interaction import Reinforced, Surface, surface
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import columns
from tulangan.detailing.sni.sni2847.flexure import PHI_TENSION
from tulangan.detailing.sni.sni2847.seismic import OVERSTRENGTH

_SAMPLES = np.linspace(0, 1, 9)
# Bounds on the errors of the grids; docs/verification.md has the measured ones. The first is on
# the design strength along the line of a load, the others on the nominal moment at an axial force.
_DESIGN_ERROR = 0.05
_NOMINAL_TOO_HIGH, _NOMINAL_TOO_LOW = 0.004, 0.012


@dataclass(frozen=True)
class Strength:
    layout: Layout
    diameter: float
    fc: float
    fy: float
    spiral: bool

    @property
    def steel(self) -> float:
        return len(self.layout.bars) * bar_area(self.diameter)

    @property
    def symmetric(self) -> bool:
        return self.layout.section.shape in ("rect", "round")

    @property
    def most_axial(self) -> float:
        gross = self.layout.section.area
        return columns.most_axial(gross, self.steel, self.fc, self.fy, spiral=self.spiral)

    @property
    def most_tension(self) -> float:
        return PHI_TENSION * self.steel * self.fy

    def _section(self, fy: float) -> Reinforced:
        bars = tuple((y, z, bar_area(self.diameter)) for y, z in self.layout.bars)
        return Reinforced((self.layout.section.outline,), bars, self.fc, fy)

    @cached_property
    def design(self) -> Surface:
        return surface(self._section(self.fy), spiral=self.spiral)

    @cached_property
    def nominal(self) -> Surface:
        return surface(self._section(self.fy), factored=False)

    @cached_property
    def probable(self) -> Surface:
        return surface(self._section(OVERSTRENGTH * self.fy), factored=False)

    def design_moments(self, loads: Array) -> Array:
        """phi·Mn for each load (P, My, Mz), at its axial force and towards its moment.

        The grid can read high, so a load that it only just passes is solved exactly. If that fails
        it, the strength given is the exact one at the load's own eccentricity.
        """
        moments, strengths = np.hypot(loads[1], loads[2]), self.design.strength(*loads)
        raised = 1 + _DESIGN_ERROR
        close = (moments <= strengths) & (raised * moments > self.design.strength(*raised * loads))
        if close.any():
            factors = load_factors(self._section(self.fy), loads[:, close], spiral=self.spiral)
            exact = np.maximum(factors, 1 / raised) * moments[close]
            strengths[close] = np.where(factors < 1, exact, strengths[close])
        return strengths

    def ratios(self, loads: Array) -> Array:
        """Demand over strength of each (P, My, Mz): the worse of its moment and its axial force."""
        axial, my, mz = loads
        bending = np.hypot(my, mz) / np.maximum(self.design_moments(loads), 1.0)
        alone = np.maximum(axial / self.most_axial, -axial / self.most_tension)
        ratios: Array = np.maximum(bending, alone)
        return ratios


@lru_cache(maxsize=2048)
def strength(layout: Layout, diameter: float, fc: float, fy: float, spiral: bool) -> Strength:
    return Strength(layout, diameter, fc, fy, spiral)


def over_range(of: Surface, axial: Array, turn: Array) -> Array:
    """[..., sample]: strength towards `turn`, either way, over the axial range `axial[..., 2]`.

    It errs low, as the strong-column rule needs.
    """
    forces = axial[..., :1] + _SAMPLES * (axial[..., 1:] - axial[..., :1])
    y, z = np.cos(turn)[..., None], np.sin(turn)[..., None]
    read = np.concatenate([of.strength(forces, y, z), of.strength(forces, -y, -z)], axis=-1)
    return read / (1 + _NOMINAL_TOO_HIGH)


def greatest_in_range(of: Surface, axial: Array) -> Array:
    """[row, axis]: the most strength along y and z, either way, within the range `axial[row]`.

    It lies at the nose of the curve, or at the end of the range that is nearest to it. It errs
    high, as the capacity shear needs.
    """
    y, z = np.array([[1.0, -1.0, 0.0, 0.0], [0.0, 0.0, 1.0, -1.0]])
    noses = of.axial[of.strength(of.axial[:, None], y, z).argmax(axis=0)]
    strengths = of.strength(np.clip(noses, axial[:, :1], axial[:, 1:]), y, z)
    greatest: Array = strengths.reshape(-1, 2, 2).max(axis=2) / (1 - _NOMINAL_TOO_LOW)
    return greatest
