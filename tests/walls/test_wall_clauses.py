"""Clause values worked by hand from the formulas of SNI 2847 chapter 11 and 18.10."""

import math

import numpy as np
import pytest

from tulangan.detailing.sni.sni1726.walls import anchorage_force, face_force
from tulangan.detailing.sni.sni2847 import seismic, walls


@pytest.mark.parametrize(("aspect", "alpha"), [(1.0, 0.25), (1.5, 0.25), (1.75, 0.21), (3.0, 0.17)])
def test_the_concrete_of_a_squat_special_wall_takes_more_shear(aspect, alpha):
    assert walls.shear_coefficient(aspect, special=True) == pytest.approx(alpha)
    assert walls.shear_coefficient(aspect, special=False) == 0.17


def test_shear_stress_adds_the_steel_up_to_the_cap_and_counts_no_grade_over_420():
    alpha = np.array(0.17)
    assert walls.shear_stress(alpha, 0.0025, 25, 550, special=True) == pytest.approx(0.85 + 1.05)
    assert walls.shear_stress(alpha, 0.02, 25, 420, special=True) == pytest.approx(3.3)
    assert walls.shear_stress(alpha, 0.02, 25, 420, special=False) == pytest.approx(4.15)


def test_net_tension_takes_the_concretes_shear_away_and_compression_adds_none():
    assert walls.tension_factor(np.array([5.0, -1.0, -4.0])) == pytest.approx([1, 0.71, 0])


@pytest.mark.parametrize(
    ("aspect", "special", "ratio"),
    [(2.0, True, 0.005), (2.1, True, 0.0025), (1.5, False, 0.00375), (0.2, False, 0.005)],
)
def test_a_squat_wall_needs_vertical_steel_to_match_its_horizontal(aspect, special, ratio):
    assert walls.least_vertical_ratio(0.005, aspect, special=special) == pytest.approx(ratio)


def test_the_neutral_axis_limit_takes_a_drift_of_half_a_per_cent_at_least():
    assert walls.boundary_depth(6000, 0.01) == pytest.approx(6000 / 9)
    assert walls.boundary_depth(6000, 0.001) == pytest.approx(6000 / 4.5)


def test_a_boundary_element_has_its_length_height_and_width():
    assert [walls.boundary_length(c, 6000) for c in (1000, 2000)] == [500, 1400]
    assert [walls.hinge_height(6000, mu, 1e6) for mu in (1e10, 4e10)] == [6000, 10000]
    assert walls.boundary_width(4000, 2000, 6000, one_hinge=True) == 250
    assert walls.boundary_width(4000, 2250, 6000, one_hinge=True) == 300
    assert walls.boundary_width(4000, 2250, 6000, one_hinge=False) == 250


def test_a_boundary_elements_hoops_follow_the_column_rules_with_a_third_of_its_thickness():
    assert seismic.hoop_confinement(1.1, 1.0, 28, 420) == pytest.approx(0.006)
    assert seismic.hoop_confinement(1.5, 1.0, 28, 420) == pytest.approx(0.01)
    spacings = [walls.boundary_hoop_spacing(*v) for v in ((240, 25, 150), (600, 13, 150))]
    assert spacings == [80, 78]
    assert walls.boundary_hoop_spacing(600, 25, 290) == 120
    assert [walls.boundary_held_spacing(t) for t in (300, 600)] == [200, 350]


def test_a_tied_edge_has_closer_hoops_where_it_yields():
    assert walls.tied_edge_ratio(420) == pytest.approx(1 / 150)
    assert [walls.tied_edge_spacing(db, yielding=True) for db in (16, 29)] == [96, 150]
    assert [walls.tied_edge_spacing(db, yielding=False) for db in (16, 29)] == [128, 200]


def test_a_flange_reaches_half_way_to_the_next_web_or_a_quarter_of_the_height():
    assert walls.flange_width(5000, 40000) == 2500
    assert walls.flange_width(math.inf, 8000) == 2000


def test_diagonals_carry_shear_by_their_slope_up_to_the_cap():
    assert walls.diagonal_shear(2000, 420, math.radians(30)) == pytest.approx(840e3)
    assert walls.most_coupling_shear(400, 1000, 25) == pytest.approx(1660e3)


def test_forces_square_to_a_wall_have_their_floors():
    assert [face_force(sds, 1.0) for sds in (0.1, 1.0)] == [0.1, 0.4]
    assert [anchorage_force(sds, 1.5) for sds in (0.1, 1.0)] == pytest.approx([0.3, 0.6])
