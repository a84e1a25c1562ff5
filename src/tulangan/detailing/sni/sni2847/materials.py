"""Concrete and steel properties (chapters 19 to 22)."""

import math

STEEL_MODULUS = 200_000.0  # 20.2.2.2
CRUSHING_STRAIN = 0.003  # 22.2.2.1
STRESS_BLOCK = 0.85  # of f'c, 22.2.2.4.1
CONCRETE_WEIGHT = 24e-6  # N/mm³, the customary value for reinforced concrete
LEAST_FC = 17.0  # Tabel 19.2.1.1
LEAST_FC_SPECIAL = 21.0  # the same, in special frames and walls
MOST_FY = 550.0  # Tabel 20.2.2.4a
MOST_FY_SPECIAL = 420.0  # the same, in special frames and walls
LEAST_FRAME_COVER = 40.0  # of beams and columns indoors, Tabel 20.6.1.3.1


def concrete_modulus(fc: float) -> float:
    """Ec, 19.2.2.1."""
    return 4700 * math.sqrt(fc)


def rupture_modulus(fc: float) -> float:
    """fr, 19.2.3.1."""
    return 0.62 * math.sqrt(fc)


def beta1(fc: float) -> float:
    """Depth of the stress block over that of the neutral axis, Tabel 22.2.2.4.3."""
    return 0.65 if fc >= 55 else min(0.85, 0.85 - 0.05 * (fc - 28) / 7)


def root_fc(fc: float) -> float:
    """√fc as shear, torsion and development may use it: 22.5.3.1, 22.7.2.1 and 25.4.1.4."""
    return min(math.sqrt(fc), 8.3)


def shear_yield(fyt: float) -> float:
    """The yield strength that shear and torsion steel may count on, Tabel 20.2.2.4a."""
    return min(fyt, 420.0)
