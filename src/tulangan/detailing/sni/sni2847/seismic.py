"""Earthquake-resistant frames (chapter 18): beams, columns and joints."""

import math
from collections.abc import Sequence

from tulangan.detailing.sni.sni2847.materials import root_fc

OVERSTRENGTH = 1.25  # on fy, for Mpr (18.6.5.1) and for the bar forces in a joint (18.8.2.1)
PHI_JOINT = 0.85  # 21.2.4.3
FIRST_HOOP = 50.0  # from a face, 18.4.2.4 and 18.6.4.4
HINGE_DEPTHS = 2.0  # 18.4.2.4 and 18.6.4.1
SPECIAL_BEAM_SPAN = 4.0  # least ln/d, 18.6.2.1(a)
SPECIAL_BEAM_RATIO = 0.025  # 18.6.3.1
HELD_BAR_SPACING = 350.0  # 18.6.4.2 and 18.7.5.2(e)
HELD_BAR_SPACING_HEAVY = 200.0  # 18.7.5.2(f)
SPECIAL_COLUMN_SIDE = 300.0  # 18.7.2.1(a)
SPECIAL_COLUMN_ASPECT = 0.4  # 18.7.2.1(b)
SPECIAL_COLUMN_RATIO = 0.06  # 18.7.4.1
COLUMN_LAP_MARGIN = 0.25  # of the clear height, free of laps at each end, 18.7.4.3
HOOPS_INTO_FOOTING = 300.0  # 18.13.2.3
STRONG_COLUMN = 1.2  # 18.7.3.2
THROUGH_BAR_DEPTHS = 20.0  # 18.8.2.3
CONFINING_SHARE = 0.75  # of a joint's face, 18.8.4.2
ORDINARY_SHORT_COLUMN = 5.0  # lu/c1, 18.3.3
INTERMEDIATE_BEAM_QUAKE = 2.0  # on E, 18.4.2.3(b)
CANTILEVER_UPLIFT = 0.2  # of its dead load, in categories D to F, SNI 1726 7.4.4

# Least sagging over hogging strength at a face, and least strength anywhere over the greatest at
# a face: 18.6.3.2 and 18.4.2.2.
SPECIAL_MOMENT_SHARES = (1 / 2, 1 / 4)
INTERMEDIATE_MOMENT_SHARES = (1 / 3, 1 / 5)


def special_beam_width(h: float) -> float:
    """Least bw, 18.6.2.1(b)."""
    return min(0.3 * h, 250.0)


def special_beam_overhang(c1: float, c2: float) -> float:
    """How far a beam may stand out beside its column, 18.6.2.1(c)."""
    return min(c2, 0.75 * c1)


def special_hinge_spacing(d: float, db: float) -> float:
    """18.6.4.4."""
    return min(d / 4, 6 * db, 150.0)


def intermediate_hinge_spacing(d: float, db: float, hoop: float) -> float:
    """18.4.2.4."""
    return min(d / 4, 8 * db, 24 * hoop, 300.0)


def beam_lap_spacing(d: float) -> float:
    """18.6.3.3."""
    return min(d / 4, 100.0)


def sway_shear(first: float, second: float, clear: float) -> float:
    """The shear that two end moments give, 18.6.5.1 and 18.7.6.1.1."""
    return (first + second) / clear


def concrete_shear_lost(sway: float, total: float, pu: float, gross: float, fc: float) -> bool:
    """Whether Vc = 0 in a hinge zone, 18.6.5.2 and 18.7.6.2.1."""
    return sway >= total / 2 and pu < gross * fc / 20


def column_end_length(depth: float, clear: float) -> float:
    """lo, 18.7.5.1 and 18.4.3.3."""
    return max(depth, clear / 6, 450.0)


def special_column_spacing(least_side: float, db: float, hx: float) -> float:
    """Within lo, 18.7.5.3."""
    return min(least_side / 4, 6 * db, min(max(100 + (350 - hx) / 3, 100.0), 150.0))


def special_column_middle_spacing(db: float) -> float:
    """Beyond lo, 18.7.5.5."""
    return min(6 * db, 150.0)


def intermediate_column_spacing(least_side: float, db: float, hoop: float) -> float:
    """so, 18.4.3.3."""
    return min(8 * db, 24 * hoop, least_side / 2, 300.0)


def heavily_loaded(pu: float, gross: float, fc: float) -> bool:
    """18.7.5.2(f) and Tabel 18.7.5.4."""
    return pu > 0.3 * gross * fc or fc > 70


def strength_factor(fc: float) -> float:
    """kf, 18.7.5.4."""
    return max(fc / 175 + 0.6, 1.0)


def hoop_confinement(
    gross: float, core: float, fc: float, fyt: float, pu: float = 0.0, held: int = 4
) -> float:
    """Least Ash/(s·bc), Tabel 18.7.5.4(a) to (c)."""
    ratio = max(0.3 * (gross / core - 1), 0.09) * fc / fyt
    if heavily_loaded(pu, gross, fc):
        return max(ratio, 0.2 * strength_factor(fc) * held / (held - 2) * pu / (fyt * core))
    return ratio


def ring_confinement(gross: float, core: float, fc: float, fyt: float, pu: float = 0.0) -> float:
    """Least rho_s of a spiral or round hoops, Tabel 18.7.5.4(d) to (f)."""
    ratio = max(0.45 * (gross / core - 1), 0.12) * fc / fyt
    if heavily_loaded(pu, gross, fc):
        return max(ratio, 0.35 * strength_factor(fc) * pu / (fyt * core))
    return ratio


def joint_factor(confined: Sequence[bool]) -> float:
    """gamma of Tabel 18.8.4.1, from the faces in order round the joint."""
    if all(confined):
        return 1.7
    return 1.2 if (confined[0] and confined[2]) or (confined[1] and confined[3]) else 1.0


def joint_width(column_width: float, depth: float, bw: float, eccentricity: float) -> float:
    """Effective width, 18.8.4.3."""
    return max(min(column_width, bw + depth, column_width - 2 * abs(eccentricity)), 0.0)


def joint_strength(factor: float, area: float, fc: float) -> float:
    """phi·Vn, 18.8.4.1."""
    return PHI_JOINT * factor * root_fc(fc) * area


def joint_depth(beam_depth: float) -> float:
    """Least depth of a joint, 18.8.2.4."""
    return beam_depth / 2


def tie_beam_side(clear: float) -> float:
    """Least side of a tie beam, 18.13.3.2."""
    return min(clear / 20, 450.0)


def tie_beam_spacing(least_side: float) -> float:
    """18.13.3.2."""
    return min(least_side / 2, 300.0)


def tie_beam_force(sds: float, column_load: float) -> float:
    """The pull or push between two footings, SNI 1726 7.13.6.2."""
    return 0.1 * sds * column_load


def shear_without_diagonals(clear: float, b: float, h: float, fc: float) -> float:
    """The Vu from which a coupling beam needs diagonal bars, 18.10.7.2."""
    return 0.33 * root_fc(fc) * b * h if clear / h < 2 else math.inf


def ordinary_joint_spacing(shallowest_beam: float) -> float:
    """Widest spacing of the hoops in any joint, 15.4.2.2."""
    return shallowest_beam / 2
