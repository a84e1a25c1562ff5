import math
from dataclasses import replace

import numpy as np
import pytest
from sample_cages import bar_set, coil, cranked, crosstie, hooked, hoop, straight
from scipy.spatial.transform import Rotation

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.schedule import BentForm, Leg
from tulangan.detailing.rebar import hoops
from tulangan.detailing.rebar.schedule.forms import bends_text, bent_form, legs_text
from tulangan.detailing.rebar.schedule.marks import mark_bars
from tulangan.detailing.rebar.schedule.sketch import sketch

FLAT = [
    straight(19, 5000),
    hooked(19, 6000, 300),
    cranked(),
    hoop(10, 220, 520),
    crosstie(10, 420),
    coil(10, 200, 1.25, 10),
    coil(10, 200, 20, 60),
]
TWISTED = BarShape(19, (*cranked().corners, (19.0, 300.0, 4000.0)), 66.5)


def moved(shape, seed, mirror=False, backwards=False):
    corners = Rotation.random(random_state=seed).apply(shape.corners) + 1000 * seed
    corners = (corners * [-1 if mirror else 1, 1, 1])[:: -1 if backwards else 1]
    return replace(shape, corners=tuple(map(tuple, corners.tolist())))


@pytest.mark.parametrize(
    ("shape", "code", "legs", "bends", "mandrel"),
    [
        (straight(19, 5000), "I", "5000", "", 0),
        (hooked(19, 6000, 300), "U", "300 + 6000 + 300", "90°, 90°", 6 * 19),
        # A hook is its 75 mm tail, half the 40 mm mandrel and one diameter.
        (crosstie(10, 420), "TIE", "105 + 420 + 105", "135°, 90°", 40),
        (
            hoop(10, 220, 520),
            "HOOP",
            "105 + 520 + 220 + 520 + 220 + 105",
            "135°, 90°, 90°, 90°, 135°",
            40,
        ),
        (coil(10, 200, 1.25, 10), "RING", f"{1.25 * math.tau * 200:.0f} (R200)", "", 0),
    ],
)
def test_legs_are_the_outside_dimensions_that_the_bar_was_made_to(
    shape, code, legs, bends, mandrel
):
    form = bent_form(shape)
    assert (form.code, legs_text(form), bends_text(form)) == (code, legs, bends)
    assert form.mandrel == mandrel


@pytest.mark.parametrize(("width", "height"), [(900, 80), (110, 210), (60, 60)])
def test_a_narrow_hoop_is_flat_though_one_leg_climbs_steeply(width, height):
    form = bent_form(hoops.closed_hoop(width, height, 10))
    assert form.code == "HOOP"
    assert {leg.length for leg in form.legs[1:-1]} == {width + 10, height + 10}


@pytest.mark.parametrize(("width", "height"), [(110, 110), (60, 140), (400, 110)])
def test_a_hoop_with_tighter_hooks_keeps_its_outside_sizes(width, height):
    form = bent_form(hoops.closed_hoop(width, height, 10, shallow=True, narrow=True))
    assert (form.code, form.legs[0].bend, form.legs[-2].bend) == ("HOOP", 165, 165)
    assert {leg.length for leg in form.legs[1:-1]} == {width + 10, height + 10}


def test_a_hooked_ring_is_one_curve_between_its_hooks():
    form = bent_form(hoops.coil(400, 10, 1.1 * math.tau, 11))
    assert (form.code, form.mandrel, bends_text(form)) == ("RING", 40, "135°, 135°")
    assert [leg.radius for leg in form.legs if leg.radius] == [200]


def test_a_crank_of_one_diameter_is_not_flattened_away():
    slope = round(2 * math.degrees(math.atan(1 / 6))) / 2
    assert [leg.bend for leg in bent_form(cranked()).legs] == [slope, -slope, 0]
    assert bent_form(TWISTED).code == "3D"


@pytest.mark.parametrize("corners_in_turn", [6, 12, 24])
def test_a_spiral_has_the_radius_pitch_and_length_of_its_helix(corners_in_turn):
    form = bent_form(coil(10, 200, 20, 60, corners_in_turn))
    [leg] = form.legs
    assert (form.code, form.pitch, leg.radius) == ("SPIRAL", 60, 200)
    assert leg.length == pytest.approx(20 * math.hypot(math.tau * 200, 60), rel=1e-3)


@pytest.mark.parametrize("shape", FLAT)
def test_a_bar_keeps_its_mark_in_any_pose_or_mirror_image(shape):
    poses = [moved(shape, seed, seed % 2, seed % 3 == 0) for seed in range(12)]
    assert set(mark_bars([bar_set(s) for s in (shape, *poses)]).marks) == {"1"}


def test_a_bar_bent_in_two_planes_differs_from_its_mirror_image_alone():
    same = [moved(TWISTED, seed, backwards=seed % 2) for seed in range(6)]
    marks = mark_bars([bar_set(s) for s in (*same, moved(TWISTED, 1, mirror=True))]).marks
    assert len(set(marks[:-1])) == 1
    assert marks[-1] != marks[0]


def test_diameter_grade_length_and_mandrel_each_part_marks():
    shape = hooked(19, 6000, 300)
    others = hooked(22, 6000, 300), hooked(19, 6002, 300), replace(shape, radius=90.0)
    sets = [bar_set(shape), bar_set(shape, fy=520.0), *map(bar_set, others)]
    assert len(set(mark_bars(sets).marks)) == 5


def test_a_crank_s_length_is_not_written_beside_that_of_its_short_lap():
    lap, crank, rest = sketch(
        BentForm("CRANK", (Leg(1201, 9.5), Leg(154, -9.5), Leg(9251)), 150)
    ).labels
    assert lap.side != crank.side == rest.side


def test_marks_do_not_depend_on_order_and_empty_sets_are_dropped():
    sets = [bar_set(shape) for shape in FLAT]
    backwards = mark_bars([bar_set(straight(8, 100), offsets=()), *sets[::-1]])
    assert backwards.marks == mark_bars(sets).marks[::-1]


@pytest.mark.parametrize("shape", [*FLAT, TWISTED])
def test_a_sketch_fills_its_box_and_gives_every_straight_leg(shape):
    form = bent_form(shape)
    drawn = sketch(form)
    line = np.array(drawn.line)
    assert (line >= 0).all() and (line <= (2, 1)).all()
    assert (np.ptp(line, axis=0) / (2, 1)).max() == pytest.approx(1, abs=1e-3)
    texts = {label.text for label in drawn.labels}
    assert texts >= {f"{leg.length:.0f}" for leg in form.legs if not leg.radius}
