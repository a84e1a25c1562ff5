"""One-way shear (22.5, 9.6.3 and 9.7.6)."""

from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield

PHI_SHEAR = 0.75  # also for torsion, Tabel 21.2.1
CUT_OFF_SHEAR_SHARE = 2 / 3  # of phi·Vn, where a bar stops in a tension zone, 9.7.3.5(a)
ROUND_DEPTH = 0.8  # d over the diameter of a round section, 22.5.2.2


def concrete_shear(bw: float, d: float, fc: float, axial_stress: float = 0.0) -> float:
    """Vc, 22.5.5.1, 22.5.6.1 and 22.5.7.1. `axial_stress` is Nu/Ag, negative in tension."""
    factor = 1 + axial_stress / (14 if axial_stress >= 0 else 3.5)
    return 0.17 * max(factor, 0.0) * root_fc(fc) * bw * d


def steel_shear(area: float, spacing: float, d: float, fyt: float) -> float:
    """Vs, 22.5.10.5.3."""
    return area * shear_yield(fyt) * d / spacing


def most_steel_shear(bw: float, d: float, fc: float) -> float:
    """The Vs that the section's size allows, 22.5.1.2."""
    return 0.66 * root_fc(fc) * bw * d


def needs_stirrups(vu: float, vc: float) -> bool:
    """Whether Av,min applies, 9.6.3.1 and 10.6.2.1."""
    return vu > PHI_SHEAR * vc / 2


def least_stirrups(bw: float, fc: float, fyt: float) -> float:
    """Av,min/s, Tabel 9.6.3.3; also 9.6.4.2, 10.6.2.2 and 15.4.2."""
    return float(max(0.062 * fc**0.5, 0.35)) * bw / shear_yield(fyt)


def stirrups_in_depth(vs: float, bw: float, d: float, fc: float) -> float:
    """The spaces that a required Vs asks for within d, Tabel 9.7.6.2.2 and 10.7.6.5.2."""
    return 4.0 if vs > 0.33 * root_fc(fc) * bw * d else 2.0


def stirrup_spacing(vs: float, bw: float, d: float, fc: float) -> float:
    """Widest spacing for a required Vs, by the same tables."""
    return min(d, 1200.0) / stirrups_in_depth(vs, bw, d, fc)


def plumb_hoop_share(slope: float) -> float:
    """The Vs of plumb hoops in a sloped beam over that of square ones at the same spacing in plan.

    It is sin α + cos α of 22.5.10.5.4 where they lean with the crack, as they do at one end.
    """
    return max(1 - abs(slope), 0.01) / (1 + slope**2)
