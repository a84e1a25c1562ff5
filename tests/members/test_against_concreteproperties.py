"""Column strength against concreteproperties, on seeded random sections and directions."""

import math
import random

import numpy as np
import pytest
import shapely
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from concreteproperties.results import UltimateBendingResults
from hand_formulas import beta1, phi
from placed_steel import area, limbed
from sectionproperties.pre.geometry import Geometry

from tulangan.detailing.design.column.layout import even_layout
from tulangan.detailing.design.column.strength import Strength, greatest_in_range, over_range
from tulangan.detailing.design.section.exact import load_factors
from tulangan.detailing.design.section.interaction import Reinforced, resultants
from tulangan.detailing.model.geometry import Section


def random_column(seed):
    pick = random.Random(seed).choice
    b, h = pick(range(350, 901, 50)), pick(range(350, 901, 50))
    shape = ("rect", "rect", "round", "L", "T")[seed % 5]
    if shape in ("L", "T"):
        section = limbed(shape, b + 400, h + 300, pick((300, 350)))
    else:
        section = Section.rectangle(b, h) if shape == "rect" else Section.circle(b)
    bar = pick((16, 19, 22, 25, 29))
    layout = even_layout(section, pick((200, 260, 340)), 40, bar, 10)
    spiral = shape == "round" and pick((True, False))
    return Strength(layout, bar, pick((21, 25, 30, 35, 45, 60)), pick((280, 420, 520)), spiral)


def reinforced(column):
    bars = tuple((y, z, area(column.diameter)) for y, z in column.layout.bars)
    return Reinforced((column.layout.section.outline,), bars, column.fc, column.fy)


def twin(column):
    block = profiles.RectangularStressBlock(column.fc, 0.85, beta1(column.fc), 0.003)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinear(25e3), "grey", block, 0)
    steel = SteelBar("steel", 0, profiles.SteelElasticPlastic(column.fy, 2e5, 10), "black")
    geometry = Geometry(shapely.Polygon(column.layout.section.outline), concrete)
    for y, z in column.layout.bars:
        geometry = add_bar(geometry, area(column.diameter), steel, y, z, n=8)
    return ConcreteSection(geometry, moment_centroid=(0, 0))


def differences(seed):
    """Ours over theirs less one at a random neutral axis: nominal, factored and solved exactly.

    Their axial force and moment direction are looked up on our two surfaces.
    """
    column, draw = random_column(seed), random.Random(-seed).uniform
    theta = draw(-math.pi, math.pi)
    up = np.array([-math.sin(theta), math.cos(theta)])
    heights = np.array(column.layout.section.outline) @ up
    c, reference = draw(0.12, 0.85) * np.ptp(heights), twin(column)
    found = reference.calculate_ultimate_section_actions(c, UltimateBendingResults("", theta=theta))
    strain = 0.003 * ((heights.max() - (np.array(column.layout.bars) @ up).min()) / c - 1)
    factor = phi(strain, column.fy, 0.75 if column.spiral else 0.65)
    load = factor * np.array([[found.n], [found.m_y], [found.m_x]])
    exact = load_factors(reinforced(column), load, spiral=column.spiral).item() - 1
    return [
        float(surface.strength(k * found.n, found.m_y, found.m_x)) / (k * found.m_xy) - 1
        for surface, k in ((column.nominal, 1.0), (column.design, factor))
    ] + [exact]


@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(n, marks=pytest.mark.slow) for n in range(5, 100))]
)
def test_strength_agrees_within_one_per_cent(seed):
    nominal, factored, exact = differences(seed)
    assert abs(nominal) < 0.01 and factored < 0.01 and abs(exact) < 0.001
    # phi folds the surface of an L or T over itself, and only its innermost sheet is counted on.
    assert factored > -0.01 or random_column(seed).layout.section.shape in ("L", "T")


def failures(column, angles, depths):
    """The nominal (P, My, Mz) of neutral axes, one for each angle and depth, and their phi."""
    *actions, strain = resultants(reinforced(column), angles, depths[:, None], relative=True)
    return np.hstack(actions).T, phi(strain[:, 0], column.fy, 0.75 if column.spiral else 0.65)


@pytest.mark.parametrize(
    "seed", [n if n % 17 == 0 else pytest.param(n, marks=pytest.mark.slow) for n in range(100)]
)
def test_no_load_beyond_the_design_strength_passes(seed):
    """Each neutral axis gives a load at which the column fails, so 0.02 % more must not pass."""
    column, draw = random_column(seed), np.random.default_rng(seed).uniform
    nominal, factor = failures(column, draw(0, math.tau, 1800), draw(0.01, 1.2, 1800))
    loads = 1.0002 * factor * nominal
    assert (column.design.strength(*loads) > np.hypot(*loads[1:])).any(), "the grid passes some"
    assert column.ratios(loads).min() > 1
    # Nor is everything refused: 2 % less passes, but for outer folds and the axial limits.
    assert np.median(column.ratios(0.98 * factor * nominal)) < 1


@pytest.mark.parametrize("seed", [14, 26, 48, 82])
def test_capacity_design_reads_nominal_moments_on_the_safe_side(seed):
    """Low for the strong-column rule, and high for the shear that the end moments give."""
    column, draw = random_column(seed), np.random.default_rng(seed).uniform
    angles = np.r_[np.zeros(500), draw(0, math.tau, 1500)]
    (axial, my, mz), _ = failures(column, angles, draw(0.01, 1.2, 2000))
    ranges, moments = np.column_stack([axial, axial]), np.hypot(my, mz)
    usual = (axial > -column.most_tension / 2) & (axial < column.most_axial)
    assert (over_range(column.nominal, ranges, np.arctan2(mz, my))[:, 0] <= moments)[usual].all()
    greatest = greatest_in_range(column.nominal, ranges)[:, 0]
    assert (greatest >= moments)[usual & (abs(mz) < 1e-3 * moments)].all()


def test_the_greatest_moment_over_a_range_of_axial_force_is_not_missed_between_samples():
    surface = random_column(3).probable
    ranges = np.array([(0, 9e6), (0, 5e5), (8e6, 9e6)])
    for (low, high), found in zip(ranges, greatest_in_range(surface, ranges), strict=True):
        axial = np.linspace(low, high, 2000)
        searched = max(surface.strength(axial, way, 0).max() for way in (1, -1))
        assert searched <= found[0] < 1.02 * searched
