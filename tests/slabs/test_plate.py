"""The plate solution against published coefficients, closed forms and statics."""

import math

import numpy as np
import pytest

from tulangan.detailing.design.slab.demand import wood_armer
from tulangan.detailing.design.slab.element import POISSON
from tulangan.detailing.design.slab.plate import solve_plate
from tulangan.detailing.design.slab.task import deck_tasks
from tulangan.detailing.model.analysis import PanelLoad
from tulangan.detailing.model.forces import Combination
from tulangan.detailing.model.slab_plan import Bay, Bearing, Deck, Outline, PointLoad, Side

SPAN = 4000.0


def polygon(points, held=None):
    pairs = zip(points, points[1:] + points[:1], held or [True] * len(points), strict=True)
    return Outline((tuple(Side(*pair) for pair in pairs),))


def rectangle(x, y, held=None):
    return polygon([(0.0, 0.0), (x, 0.0), (x, y), (0.0, y)], held)


def pinned(plate, load=0):
    """The factors that free every link."""
    turns = np.linalg.solve(plate.holding[:, 2:], -plate.holding[:, load])
    return np.concatenate([np.eye(2)[load], turns])


def at(plate, point):
    return np.linalg.norm(plate.mesh.nodes - point, axis=1).argmin()


# PBI 1971 Tabel 13.3.1: 1000·M/(q·lx²) for Mlx, Mly, -Mtx and -Mty. The last figure is
# 1000·w·D/(q·lx⁴) from Timoshenko and Woinowsky-Krieger's clamped plate.
@pytest.mark.parametrize(
    ("ratio", "span", "support", "deflection"),
    [
        (1.0, (21, 21), (52, 52), 1.27),
        (1.5, (36, 17), (76, 57), 2.20),
        (2.0, (41, 12), (83, 57), 2.53),
    ],
)
def test_clamped_rectangle_matches_the_tables(ratio, span, support, deflection):
    plate = solve_plate(rectangle(SPAN, ratio * SPAN))
    moments = plate.moments[:, :2, 0] * 1000 / SPAN**2
    assert moments[at(plate, (SPAN / 2, ratio * SPAN / 2))] == pytest.approx(span, abs=0.8)
    excess = -moments.min(axis=0) / support
    assert ((excess >= 1.0) & (excess <= 1.05)).all()
    assert plate.deflections[:, 0].max() * 1000 / SPAN**4 == pytest.approx(deflection, rel=0.02)


# PBI 1971, free on four sides: Mlx and Mly.
@pytest.mark.parametrize(("ratio", "span"), [(1.0, (44, 44)), (1.5, (78, 43)), (2.0, (100, 37))])
def test_simply_supported_rectangle_matches_the_tables(ratio, span):
    plate = solve_plate(rectangle(SPAN, ratio * SPAN))
    centre = plate.moments[at(plate, (SPAN / 2, ratio * SPAN / 2)), :2] @ pinned(plate)
    assert centre * 1000 / SPAN**2 == pytest.approx(span, abs=0.8)


def test_reaction_of_a_simply_supported_square_is_0_42_qa():
    plate = solve_plate(rectangle(SPAN, SPAN))
    assert (plate.shears @ pinned(plate)).max() == pytest.approx(0.42 * SPAN, rel=0.04)


def test_equilateral_triangle_matches_its_closed_form():
    """Simply supported, of height a: M = (1 + ν)·q·a²/54 at the centre."""
    side = 2 * SPAN / math.sqrt(3)
    plate = solve_plate(polygon([(0.0, 0.0), (side, 0.0), (side / 2, SPAN)]))
    centre = plate.moments[at(plate, (side / 2, SPAN / 3)), :2] @ pinned(plate)
    assert centre.mean() == pytest.approx((1 + POISSON) * SPAN**2 / 54, rel=0.02)


def test_many_sided_panel_is_not_clamped_by_its_corners():
    """A simply supported circle: M = (3 + ν)·q·r²/16 at the centre."""
    turns = [2 * math.pi * i / 40 for i in range(40)]
    points = [(SPAN * (1 + math.cos(t)), SPAN * (1 + math.sin(t))) for t in turns]
    plate = solve_plate(polygon(points))
    most = (plate.moments[:, 0] @ pinned(plate)).max()
    assert most == pytest.approx((3 + POISSON) * SPAN**2 / 16, rel=0.04)


def test_line_load_on_a_one_way_strip_gives_pl_over_4():
    wall = tuple(PointLoad((SPAN / 2, y), 100.0) for y in range(50, 1000, 100))
    plate = solve_plate(rectangle(SPAN, 1000.0, [False, True, False, True]), wall)
    middle = np.abs(plate.mesh.nodes[:, 0] - SPAN / 2) < 1
    assert (plate.moments[middle, 0] @ pinned(plate, 1)).mean() == pytest.approx(SPAN / 4, rel=0.03)


def test_a_load_beyond_the_tip_keeps_its_lever_arm():
    """The couples that hold the root add up to P·a."""
    fascia = tuple(PointLoad((1700.0, y), 100.0) for y in range(100, 2000, 200))
    plate = solve_plate(rectangle(1500.0, 2000.0, [False, False, False, True]), fascia)
    assert abs(plate.holding[:, 1].sum()) == pytest.approx(1000 * 1700)


def test_wood_armer_moments():
    moments = np.array([[10.0, 4.0, 3.0], [10.0, -8.0, 4.0], [-10.0, -8.0, 4.0], [0.0, 0.0, -5.0]])
    expected = np.array([[13, 7], [12, 0], [0, 0], [5, 5]])
    assert wood_armer(moments.T) == pytest.approx(expected.T)


def strip(spans, dead, live, overhang=False):
    """A narrow strip over beams, which bends as a continuous beam. Its own weight is 2.4 kPa."""
    bays, x = [], 0.0
    for i, span in enumerate(spans):
        far = None if overhang and i == len(spans) - 1 else i + 1
        outline = rectangle(span, 500.0, [False, far is not None, False, True])
        load = PanelLoad(dead - 2.4e-3, live, 0.0, 0.0)
        bays.append(Bay(outline, (x, 0.0), (None, far, None, i), 100.0, 25.0, load, (10.0,)))
        x += span + 200.0
    beams = (Bearing("beam", 200.0, 400.0, 400.0, 500.0),) * (len(spans) + (not overhang))
    plates = [solve_plate(bay.outline) for bay in bays]
    tasks = deck_tasks(Deck(tuple(bays), beams), plates, [Combination("D + L", 1.0, 1.0)])
    return [task.demand for task in tasks]


def test_three_equal_spans_take_the_patterned_coefficients():
    """Dead: 0.080, 0.025 and -0.100. Live at its worst: 0.101, 0.075 and -0.117."""
    end, middle, _ = strip([SPAN] * 3, 3e-3, 6e-3)
    assert end.sagging[0].value == pytest.approx((0.080 * 3e-3 + 0.101 * 6e-3) * SPAN**2, rel=0.03)
    assert middle.sagging[0].value == pytest.approx(
        (0.025 * 3e-3 + 0.075 * 6e-3) * SPAN**2, rel=0.03
    )
    assert 1.0 <= middle.hogging[0].value / ((0.100 * 3e-3 + 0.117 * 6e-3) * SPAN**2) <= 1.12


def test_short_span_takes_the_hogging_of_its_long_neighbour():
    """By three moments, M = q·(l1³ + l2³)/(8·(l1 + l2))."""
    _, short = strip([5000.0, 1500.0], 5e-3, 0.0)
    assert 1.0 <= short.hogging[0].value / (5e-3 * (5000**3 + 1500**3) / (8 * 6500)) <= 1.12


def test_cantilever_hangs_from_its_back_span():
    back, overhang = strip([2000.0, 1500.0], 5e-3, 0.0, overhang=True)
    for demand in (back, overhang):
        assert 1.0 <= demand.hogging[0].value / (5e-3 * 1500**2 / 2) <= 1.12
    assert overhang.shear.value == pytest.approx(5e-3 * 1500, rel=0.02)


def test_cantilever_with_no_back_span_is_clamped():
    (overhang,) = strip([1500.0], 5e-3, 0.0, overhang=True)
    assert 1.0 <= overhang.hogging[0].value / (5e-3 * 1500**2 / 2) <= 1.12


def beside(*heights):
    """A square bay, and across one beam from it bays of these heights, all under 5 kPa."""
    load = PanelLoad(2.6e-3, 0.0, 0.0, 0.0)
    bays, y = [Bay(rectangle(SPAN, SPAN), (0.0, 0.0), (1, 0, 2, 3), 100.0, 25.0, load, (10.0,))], 0
    for i, height in enumerate(heights):
        bearings = (4 + 3 * i, 5 + 3 * i, 6 + 3 * i, 0)
        outline, at = rectangle(height, height), (SPAN + 200, y)
        bays.append(Bay(outline, at, bearings, 100.0, 25.0, load, (10.0,)))
        y += height + 200.0
    beams = (Bearing("beam", 200.0, 400.0, 400.0, SPAN),) * (4 + 3 * len(heights))
    plates = [solve_plate(bay.outline) for bay in bays]
    tasks = deck_tasks(Deck(tuple(bays), beams), plates, [Combination("D", 1.0, 0.0)])
    return [task.demand.hogging[0].value / (5e-3 * SPAN**2) for task in tasks]


def test_two_equal_squares_clamp_their_common_edge():
    """Timoshenko and Woinowsky-Krieger, one edge built in and three simply supported: 0.084."""
    assert beside(SPAN) == pytest.approx([0.084, 0.084], rel=0.04)


def test_a_beam_that_ends_against_a_panel_makes_no_spike():
    """The beam holds the large bay there about as a built-in edge would, at 0.084."""
    assert all(0.084 <= moment <= 0.084 * 1.2 for moment in beside(1900.0, 1900.0))
