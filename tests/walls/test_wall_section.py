"""The strength of wall sections, against a published example and the columns' biaxial surface."""

import numpy as np
import pytest
import shapely

from tulangan.detailing.design.section.interaction import Reinforced, resultants, surface
from tulangan.detailing.design.section.uniaxial import curves
from tulangan.detailing.design.wall.forces import Points
from tulangan.detailing.design.wall.options import LegSection, bar_options
from tulangan.detailing.model.bars import bar_area

INCH, KIP, KSI = 25.4, 4448.22, 6.89476
KIP_FOOT = 12 * INCH * KIP


def ring(shape):
    return (tuple(shapely.geometry.polygon.orient(shape).exterior.coords[:-1]),)


def test_the_wall_of_the_etabs_verification_is_just_at_its_strength():
    """CSI's example ACI 318-14 Wall-001: 12 x 60 in, Pu 735 kip, Mu 1504 kip·ft, D/C 1.007."""
    depths, areas = np.array([[2, 2], [16, 0.4], [30, 0.4], [44, 0.4], [58, 2]]).T
    strips = np.array([[-30 * INCH, 30 * INCH, 12 * 60 * INCH**2]])
    found = curves(strips, (30 - depths[None]) * INCH, areas[None] * INCH**2, 4 * KSI, 60 * KSI)
    ratios = found.ratios(np.full(2, 735 * KIP), np.array([1504, -1504]) * KIP_FOOT)
    assert ratios[0] == pytest.approx([1.007, 1.007], rel=0.015)
    assert found.depth_at(1011.2 * KIP, 1) == pytest.approx(29.45 * INCH, rel=0.015)


@pytest.mark.parametrize(("sense", "angle"), [(-1, np.pi), (1, 0.0)])
def test_a_tee_has_the_strength_that_its_outline_gives(sense, angle):
    outline = shapely.box(-1000, -150, 3000, 150) | shapely.box(-1300, -2000, -1000, 2000)
    bars = [(x, 0.0, 600.0) for x in range(-900, 3000, 200)] + [(-1150.0, 0.0, 12000.0)]
    at, _, areas = np.array(bars).T[:, None]
    found = curves(np.array([[-1000, 3000, 1.2e6], [-1300, -1000, 1.2e6]]), at, areas, 30, 420)
    section = Reinforced(ring(outline), tuple(bars), 30, 420)
    for c in (120.0, 700.0, 1500.0, 3000.0):
        axial, moment, _, _ = (a.item() for a in resultants(section, np.r_[angle], np.r_[c]))
        assert found.depth_at(axial, sense) == pytest.approx(c, rel=0.03)
        assert found.most_moment(axial, axial, sense) == pytest.approx(sense * moment, rel=0.01)


def test_a_flange_in_tension_deepens_the_neutral_axis_at_the_tip_of_the_web():
    at, web = np.arange(-1900.0, 2000, 200)[None], np.full((1, 20), 400.0)
    plain = curves(np.array([[-2000, 2000, 1.2e6]]), at, web, 30, 420)
    strips = np.array([[-2000, 2000, 1.2e6], [-2300, -2000, 1.2e6]])
    tee = curves(strips, np.c_[at, -2150], np.c_[web, 8000], 30, 420)
    # 8000 x 420 more to balance, by the block and by web bars that turn from tension.
    extra = 8000 * 420 / (0.85 * 30 * 0.836 * 300 + 2 * 2 * 420)
    assert tee.depth_at(2e6, 1) - plain.depth_at(2e6, 1) == pytest.approx(extra, rel=0.05)
    assert tee.depth_at(2e6, -1) < 300


@pytest.mark.parametrize("seed", range(6))
def test_adding_the_two_ratios_never_overrates_a_leg_in_biaxial_bending(seed):
    rng = np.random.default_rng(seed)
    length, t = 200.0 * rng.integers(4, 25), float(rng.choice([200, 300, 400]))
    places = tuple(np.linspace(60, length - 60, int(length / 200) + 1).tolist())
    options = bar_options(places, LegSection(length, t, 33.0, 30.0, 420.0), (13.0, 16.0, 19.0))
    row = rng.integers(len(options.total))
    bars = tuple(
        (x - length / 2, side * (t / 2 - 33 - 1.5 * options.end_bars[row]), bar_area(d))
        for x, d in zip(places, options.diameters[row], strict=True)
        for side in (-1, 1)
    )
    exact = surface(
        Reinforced(ring(shapely.box(-length / 2, -t / 2, length / 2, t / 2)), bars, 30, 420)
    )
    axial = rng.uniform(-0.7 * 420 * options.total[row], 0.9 * options.most_axial[row], 200)
    turn = rng.uniform(0, np.pi / 2, 200)
    my, mz = length * np.cos(turn), t * np.sin(turn)
    size = exact.strength(axial, my, mz) / np.hypot(my, mz)

    def ratios(share):
        points = Points(axial, share * size * my, share * size * mz, np.zeros(200, int))
        return np.add(*options.ratios(points))[row]

    # The surface itself is good to about 1 %. A straight line between its axes keeps over half.
    assert ratios(1.0).min() > 0.99
    assert ratios(0.5).max() < 1.0
