"""Flexure: strength reduction, limits on steel, flanges and crack control."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.materials import STEEL_MODULUS

PHI_TENSION = 0.90  # this and the next three: Tabel 21.2.2
PHI_TIED = 0.65
PHI_SPIRAL = 0.75
TENSION_CONTROLLED_STRAIN = 0.005
LEAST_BEAM_STRAIN = 0.004  # 9.3.3.1
BEAM_AXIAL_SHARE = 0.10  # of f'c·Ag; above it a member is no beam, 9.5.2.1
MINIMUM_STEEL_WAIVER = 4 / 3  # 9.6.1.3
SKIN_DEPTH = 900.0  # deeper beams need skin bars, 9.7.2.3
SUPPORT_EMBEDMENT = 150.0  # of bottom bars, 9.7.3.8.1
UNBRACED_WIDTHS = 50.0  # between lateral supports, 9.2.3.1
EARTH_COVER = 75.0  # cast against the ground, Tabel 20.6.1.3.1
DEEP_BEAM_SPAN = 4.0  # clear span over depth, 9.9.1.1(a)
DEEP_BEAM_LOAD = 2.0  # depths from a face to a point load, 9.9.1.1(b)


def strength_reduction(strain: ArrayLike, fy: float, *, spiral: bool = False) -> Array:
    """phi for moment and axial force from the net tensile strain, Tabel 21.2.2."""
    least, yielding = PHI_SPIRAL if spiral else PHI_TIED, fy / STEEL_MODULUS
    share = (np.asarray(strain) - yielding) / (TENSION_CONTROLLED_STRAIN - yielding)
    phi: Array = least + (PHI_TENSION - least) * np.clip(share, 0.0, 1.0)
    return phi


def least_steel(bw: float, d: float, fc: float, fy: float) -> float:
    """As,min of a beam, 9.6.1.2."""
    return max(0.25 * math.sqrt(fc), 1.4) * bw * d / fy


def least_steel_width(bw: float, overhangs: float) -> float:
    """The bw of As,min in a statically determinate beam whose flange is in tension, 9.6.1.2."""
    return min(bw + overhangs, 2 * bw)


def flange_overhang(thickness: float, clear_to_web: float, ln: float, *, both_sides: bool) -> float:
    """Effective slab width on one side of a web, Tabel 6.3.2.1."""
    if both_sides:
        return min(8 * thickness, clear_to_web / 2, ln / 8)
    return min(6 * thickness, clear_to_web / 2, ln / 12)


def crack_spacing(fy: float, clear_cover: float) -> float:
    """Widest spacing of the bars nearest a tension face, Tabel 24.3.2, with fs = ⅔fy."""
    stress_ratio = 280 / (2 / 3 * fy)
    return min(380 * stress_ratio - 2.5 * clear_cover, 300 * stress_ratio)


def cut_off_extension(d: float, db: float) -> float:
    """How far a bar runs past the point where it is no longer needed, 9.7.3.3."""
    return max(d, 12 * db)


def continuing_share(*, top: bool, simple_support: bool) -> float:
    """The share of a face's most steel that runs the whole span.

    At the bottom 9.7.3.8.1, 9.7.3.8.2 and 9.7.7.1(a). At the top a third, which meets 9.7.3.8.4
    wherever the point of inflection lies, and 9.7.7.1(b).
    """
    return 1 / 3 if top or simple_support else 1 / 4


def compression_tie_spacing(db: float, hoop: float, least_side: float) -> float:
    """Widest spacing of the ties round bars in compression, 9.7.6.4.3 and 25.7.2.1."""
    return min(16 * db, 48 * hoop, least_side)


def exposed_cover(db: float) -> float:
    """Cover of a formed face against the ground, Tabel 20.6.1.3.1."""
    return 50.0 if db >= 19 else 40.0
