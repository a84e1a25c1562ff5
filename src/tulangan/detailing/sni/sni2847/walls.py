"""Structural walls (chapter 11), and special walls, wall piers and coupling beams (18.10)."""

import math

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield
from tulangan.detailing.sni.sni2847.seismic import OVERSTRENGTH

LEAST_RATIO = 0.0025  # each way, 11.6.2 and 18.10.2.1
LEAST_COVER = 20.0  # indoors, Tabel 20.6.1.3.1
TIED_RATIO = 0.01  # more vertical steel than this needs ties, 11.7.4.1
OPENING_BAR = 16.0  # two of them go round an opening, 11.7.5.1
RADIUS_OF_GYRATION = 0.3  # of a rectangle's depth, 6.2.5.1
DEPTH_SHARE = 0.8  # d over lw, 11.5.4.2
BAR_EXTENSION = 0.8  # of lw, past the point where a bar is no longer needed, 18.10.2.3(a)
SLENDER = 2.0  # hw/lw, 18.10.4.3 and 18.10.6.2
PHI_BRITTLE_SHEAR = 0.60  # 21.2.4.1
PHI_DIAGONALS = 0.85  # 21.2.4.4
STRESS_NEEDS_BOUNDARY = 0.20  # of f'c, 18.10.6.3
STRESS_ENDS_BOUNDARY = 0.15
BOUNDARY_IN_WEB = 300.0  # past a flange, 18.10.6.4(d)
BOUNDARY_IN_FOOTING = 300.0  # 18.10.6.4(g)
CLOSE_HOOPS = 100.0  # the so of 18.7.5.3 that any hx allows
CRANK = 6.0  # length over offset, 10.7.4.1
PIER_ASPECT = 6.0  # lw/bw up to which a tall segment is a wall pier, 2.3
COLUMN_PIER_ASPECT = 2.5  # lw/bw up to which it is detailed as a column, 18.10.8.1
PIER_HOOP_SPACING = 150.0  # 18.10.8.1(d)
DIAGONAL_SPAN = 4.0  # ln/h under which diagonal bars may be used, 18.10.7.1 and 18.10.7.3
LEAST_DIAGONALS = 4  # in each group, 18.10.7.4(b)
COUPLING_LEG_SPACING = 200.0  # 18.10.7.4(d)


def flange_width(clear_to_web: float, hw: float) -> float:
    """Effective width from the face of a web, 18.10.5.2."""
    return min(clear_to_web / 2, 0.25 * hw)


def developed_stress(fy: float, *, yielding: bool) -> float:
    """The stress that laps and anchorages are made for, 18.10.2.3(c)."""
    return OVERSTRENGTH * fy if yielding else fy


def most_spacing(thickness: float) -> float:
    """Of the bars of a curtain, either way, 11.7.2.1, 11.7.3.1 and 18.10.2.1."""
    return min(3 * thickness, 450.0)


def shear_spacings(lw: float) -> tuple[float, float]:
    """Of vertical and horizontal bars, where an ordinary wall needs shear steel, 11.7.2.1."""
    return lw / 3, lw / 5


def least_vertical_ratio(rho_t: float, aspect: float, *, special: bool) -> float:
    """rho_l for `rho_t` and hw/lw: 18.10.4.3, or 11.6.2(a)."""
    share = float(aspect <= SLENDER) if special else min(max(0.5 * (2.5 - aspect), 0.0), 1.0)
    return LEAST_RATIO + share * max(rho_t - LEAST_RATIO, 0.0)


def shear_coefficient(aspect: float, *, special: bool) -> float:
    """alpha_c for hw/lw, 18.10.4.1; Tabel 11.5.4.6 gives an ordinary wall 0.17."""
    return float(np.interp(aspect, (1.5, 2.0), (0.25, 0.17))) if special else 0.17


def tension_factor(axial_stress: Array) -> Array:
    """On the concrete's shear, for Nu/Ag negative in tension, Tabel 11.5.4.6."""
    return np.clip(1 + 0.29 * axial_stress, 0.0, 1.0)


def shear_stress(alpha: Array, rho_t: float, fc: float, fy: float, *, special: bool) -> Array:
    """Vn/Acv of 18.10.4.1, or Vn/(h·d) of 11.5.4.4."""
    strength = alpha * root_fc(fc) + rho_t * shear_yield(fy)
    return np.minimum(strength, shear_cap(special=special) * root_fc(fc))


def shear_cap(*, special: bool) -> float:
    """The most Vn/(Acv·√f'c): 18.10.4.4's figure for segments that act together, or 11.5.4.3."""
    return 0.66 if special else 0.83


def most_sliding_stress(fc: float) -> float:
    """Vn/Ac across a roughened joint, where the friction coefficient is 1, Tabel 22.9.4.4."""
    return min(0.2 * fc, 3.3 + 0.08 * fc, 11.0)


def boundary_depth(lw: float, drift_ratio: float) -> float:
    """The c from which a special boundary element is needed, for δu/hw, 18.10.6.2(a)."""
    return lw / (600 * 1.5 * max(drift_ratio, 0.005))


def hinge_height(lw: float, mu: float, vu: float) -> float:
    """18.10.6.2(b)."""
    return max(lw, mu / (4 * vu)) if vu > 0 else math.inf


def boundary_length(c: float, lw: float) -> float:
    """From the compressed edge, 18.10.6.4(a)."""
    return max(c - 0.1 * lw, c / 2)


def boundary_width(hu: float, c: float, lw: float, *, one_hinge: bool) -> float:
    """18.10.6.4(b) and (c)."""
    return max(hu / 16, 300.0 if one_hinge and c >= 3 / 8 * lw else 0.0)


def boundary_held_spacing(thickness: float) -> float:
    """hx, 18.10.6.4(e)."""
    return min(350.0, 2 / 3 * thickness)


def boundary_hoop_spacing(least_side: float, db: float, hx: float) -> float:
    """18.10.6.4(e) and 18.7.5.3."""
    return min(least_side / 3, 6 * db, min(max(100 + (350 - hx) / 3, 100.0), 150.0))


def tied_edge_ratio(fy: float) -> float:
    """The ratio of vertical steel over which an unconfined edge needs hoops, 18.10.6.5(a)."""
    return 2.8 / fy


def tied_edge_spacing(db: float, *, yielding: bool) -> float:
    """18.10.6.5(a)."""
    return min(6 * db, 150.0) if yielding else min(8 * db, 200.0)


def diagonal_shear(area: float, fy: float, angle: float) -> float:
    """Vn of two groups of `area` each, 18.10.7.4(a)."""
    return 2 * area * fy * math.sin(angle)


def most_coupling_shear(b: float, h: float, fc: float) -> float:
    """The most Vn, 18.10.7.4(a)."""
    return 0.83 * root_fc(fc) * b * h


def coupling_hoop_spacing(db: float) -> float:
    """For diagonal bars of `db` and hoops round the whole section, 18.10.7.4(d)."""
    return min(6 * db, 150.0)
