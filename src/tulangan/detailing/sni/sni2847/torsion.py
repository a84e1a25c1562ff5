"""Torsion of solid rectangles (22.7, 9.6.4 and 9.7.5), with struts at 45°."""

import math

from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR

WIDEST_BAR_SPACING = 300.0  # round the perimeter, 9.7.5.1


def threshold_of(acp: float, pcp: float, fc: float, axial_stress: float = 0.0) -> float:
    """Tth of any solid section, Tabel 22.7.4.1(a). `axial_stress` is Nu/Ag, negative in tension."""
    factor = math.sqrt(max(1 + axial_stress / (0.33 * root_fc(fc)), 0.0))
    return 0.083 * root_fc(fc) * acp**2 / pcp * factor


def threshold_torsion(b: float, h: float, fc: float, axial_stress: float = 0.0) -> float:
    """Tth of a rectangle, Tabel 22.7.4.1(a)."""
    return threshold_of(b * h, 2 * (b + h), fc, axial_stress)


def cracking_torsion(b: float, h: float, fc: float) -> float:
    """Tcr, Tabel 22.7.5.1."""
    return 0.33 * root_fc(fc) * (b * h) ** 2 / (2 * (b + h))


def hoop_steel(tu: float, aoh: float, fyt: float) -> float:
    """At/s of one leg, 22.7.6.1(a) with Ao = 0.85·Aoh."""
    return tu / (PHI_SHEAR * 1.7 * aoh * shear_yield(fyt))


def longitudinal_steel(at_s: float, ph: float, fyt: float, fy: float) -> float:
    """Al, 22.7.6.1(b)."""
    return at_s * ph * shear_yield(fyt) / shear_yield(fy)


def least_longitudinal_steel(
    at_s: float, ph: float, b: float, h: float, fc: float, fyt: float, fy: float
) -> float:
    """Al,min, 9.6.4.3."""
    fyt, fy = shear_yield(fyt), shear_yield(fy)
    return 0.42 * math.sqrt(fc) * b * h / fy - max(at_s, 0.175 * b / fyt) * ph * fyt / fy


def combined_stress(vu: float, tu: float, bw: float, d: float, aoh: float, ph: float) -> float:
    """The left side of 22.7.7.1(a)."""
    return math.hypot(vu / (bw * d), tu * ph / (1.7 * aoh**2))


def stress_limit(vc: float, bw: float, d: float, fc: float) -> float:
    """The right side of 22.7.7.1(a)."""
    return PHI_SHEAR * (vc / (bw * d) + 0.66 * root_fc(fc))


def hoop_spacing(ph: float) -> float:
    """9.7.6.3.3."""
    return min(ph / 8, 300.0)


def least_bar(spacing: float) -> float:
    """Least diameter of a longitudinal bar, 9.7.5.2."""
    return max(0.042 * spacing, 10.0)
