"""Columns: axial limits, slenderness, ties and offsets (6.2, 6.6.4, 10, 22.4 and 25.7)."""

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847.flexure import PHI_SPIRAL, PHI_TIED
from tulangan.detailing.sni.sni2847.materials import STRESS_BLOCK

LEAST_RATIO = 0.01  # 10.6.1.1
MOST_RATIO = 0.08  # 10.6.1.1
LEAST_ROUND_BARS = 6  # 10.7.3.1
SWAY_INDEX = 0.05  # a storey sways above this Q, 6.6.4.3(b)
SWAY_SLENDERNESS_LIMIT = 22.0  # 6.2.5(a)
MOST_SECOND_ORDER = 1.4  # over the first-order moment, 6.2.6
FREE_BAR_REACH = 150.0  # clear, from a held bar, 25.7.2.3
SPIRAL_CLEAR_PITCH = (25.0, 75.0)  # 25.7.3.1
SPIRAL_LAP = 48.0  # bar diameters, Tabel 25.7.3.6
RING_OVERLAP = 150.0  # 25.7.2.4.1
OFFSET_TIE_REACH = 150.0  # 10.7.6.4.2
FREE_TOP_LENGTH = 2.0  # k of a column that nothing holds at its top, R6.2.5
FLOOR_GRADE_RATIO = 1.4  # a column's f'c over its floor's, 15.3.1
UNSTABLE = 50.0  # stands for the magnifier of a column or storey that buckles


def squash_load(gross: float, steel: float, fc: float, fy: float) -> float:
    """Po, 22.4.2.2."""
    return STRESS_BLOCK * fc * (gross - steel) + fy * steel


def most_axial(gross: float, steel: float, fc: float, fy: float, *, spiral: bool = False) -> float:
    """phi·Pn,max, Tabel 22.4.2.1."""
    return (PHI_SPIRAL * 0.85 if spiral else PHI_TIED * 0.80) * squash_load(gross, steel, fc, fy)


def sway_magnifier(index: Array) -> Array:
    """delta_s, 6.6.4.6.2(a); 1 in a storey that does not sway."""
    return np.where(index > SWAY_INDEX, 1 / np.maximum(1 - index, 1 / UNSTABLE), 1.0)


def braced_slenderness_limit(end_ratio: Array) -> Array:
    """6.2.5(b) and (c). `end_ratio` is M1/M2, negative in single curvature."""
    return np.minimum(34 + 12 * end_ratio, 40.0)


def stiffness(ec: Array, gross_inertia: Array, sustained: Array) -> Array:
    """(EI)eff, 6.6.4.4.4(a); `sustained` is beta_dns."""
    return 0.4 * ec * gross_inertia / (1 + sustained)


def buckling_load(ei: Array, length: Array) -> Array:
    """Pc, 6.6.4.4.2; `length` is k·lu."""
    return np.pi**2 * ei / length**2


def moment_gradient(end_ratio: Array) -> Array:
    """Cm, 6.6.4.5.3."""
    return 0.6 - 0.4 * end_ratio


def braced_magnifier(cm: Array, pu: Array, pc: Array) -> Array:
    """delta, 6.6.4.5.2; very large once the column buckles."""
    margin = 1 - pu / (0.75 * pc)
    return np.where(margin > 0, np.clip(cm / np.maximum(margin, 1e-9), 1.0, UNSTABLE), UNSTABLE)


def least_moment(pu: Array, depth: Array) -> Array:
    """M2,min, 6.6.4.5.4."""
    return pu * (15 + 0.03 * depth)


def least_tie(db: float) -> float:
    """25.7.2.2."""
    return 10.0 if db <= 32 else 13.0


def spiral_ratio(gross: float, core: float, fc: float, fyt: float) -> float:
    """Least rho_s, 25.7.3.3."""
    return 0.45 * (gross / core - 1) * fc / fyt


def offset_thrust(steel: float, fy: float, slope: float) -> float:
    """The force for the ties at a crank, 10.7.6.4.1."""
    return 1.5 * steel * fy * slope
