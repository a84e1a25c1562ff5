"""Buildings with walls: the system chosen, the shares of shear, and the parts that stand alone."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest
from stick_frames import FC, Sticks, grid, settings

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Wall
from tulangan.detailing.model.forces import Action, Case

ALONG_X = (((6000, 0), (12000, 0)), ((6000, 15000), (12000, 15000)))
ALONG_Y = (((0, 5000), (0, 10000)), ((18000, 5000), (18000, 10000)))


@cache
def walled(lines=ALONG_X + ALONG_Y, storeys=4):
    top = 3600.0 * storeys
    walls = (
        Wall(named_element(f"W{i}", "", ""), *ends, 0, top, 250, FC) for i, ends in enumerate(lines)
    )
    return build_frame(replace(grid(storeys, 3, 3), walls=tuple(walls)), settings())


def run(frame, system="auto", **tables):
    return analyse(frame, settings(building={"system": system}, **tables))


def failing(analysis):
    return {check.rule for check in analysis.checks if not check.ok}


def shear_x(frame, analysis, level):
    """The X shears of a storey's columns and of its walls along X, added up."""
    lifts = [i for i, lift in enumerate(frame.lifts) if lift.level == level]
    legs = [
        i
        for i, leg in enumerate(analysis.walls.legs)
        if frame.piers[leg.piers[0]].level == level and leg.start[1] == leg.end[1]
    ]
    members = analysis.forces.lifts[lifts], analysis.forces.legs[legs]
    return [forces[:, Case.QUAKE_X, 0, Action.SHEAR_Y].sum() for forces in members]


@pytest.mark.parametrize(
    ("ss", "s1", "name"),
    [
        (0.2, 0.05, "interactive-ordinary"),
        (0.4, 0.1, "dual-SRPMM-ordinary-wall"),
        (0.9, 0.4, "dual-SRPMM-special-wall"),
    ],
)
def test_auto_takes_the_lightest_dual_system_of_the_category(ss, s1, name):
    found = run(walled(), site={"ss": ss, "s1": s1, "class": "SC"})
    assert found.seismic.system.name == name
    assert found.seismic.ta == pytest.approx(0.0488 * 14.4**0.75)
    assert found.seismic.storeys[0].drift_limit == pytest.approx(0.02 * 3600)
    assert not failing(found)


def test_the_frames_of_a_dual_system_take_a_quarter_of_every_storey_s_shear():
    found = run(walled(), "dual-SRPMK-special-wall")
    assert found.seismic.storeys[0].x.frame_share < 0.2
    for row in found.seismic.storeys:
        columns, walls = shear_x(walled(), found, row.level)
        assert columns >= 0.25 * row.x.modal_shear
        assert walls == pytest.approx(row.x.wall_share * row.x.modal_shear, rel=0.15)


def test_the_walls_of_a_building_frame_take_all_of_it():
    found = run(walled(), "frame-special-wall")
    assert (found.basis.frame_class, found.basis.wall_class) == ("gravity", "special")
    for row in found.seismic.storeys:
        assert shear_x(walled(), found, row.level)[1] >= 0.99 * row.x.modal_shear


def test_they_take_the_whole_overturning_moment_too_with_no_help_from_the_columns():
    sticks = Sticks()
    for start, end in pairwise([(0, 0), (3000, 0), (3000, 3000), (0, 3000), (0, 0)]):
        sticks.wall(start, end, 0, 9000)
        sticks.weigh((*start, 9000), 1e5)
    for y in (0, 3000):
        sticks.column(6000, y, 0, 9000)
        sticks.beam((3000, y, 9000), (6000, y, 9000), h=1200.0)
    found = run(sticks.frame(), "bearing-special-wall", analysis={"procedure": "static"})
    moment = next(r.forces[Case.QUAKE_X, 4] for r in found.reactions if r.kind == "wall")
    assert moment == pytest.approx(9000 * found.seismic.x.static_shear, rel=0.001)
    assert found.forces.lifts[:, Case.QUAKE_X, 0, Action.AXIAL].min() * 4500 > 0.01 * moment


def test_walls_in_one_direction_leave_a_moment_frame_in_the_other():
    frame = walled(ALONG_X)
    found = run(frame)
    assert found.seismic.system.name == "dual-SRPMK-special-wall"
    assert found.seismic.storeys[0].drift_limit == pytest.approx(0.02 * 3600 / 1.3)
    assert rules.SYSTEM_PERMITTED in failing(run(frame, "dual-SRPMM-special-wall"))
    assert {rules.SYSTEM_COMPLETE, rules.WALLS_LEAD} <= failing(run(frame, "frame-special-wall"))


def test_walls_that_stop_short_cannot_take_the_three_quarters_of_an_interactive_system():
    walls = (
        Wall(named_element(f"W{i}", "", ""), *ends, 0, 3 * 3600.0, 250, FC)
        for i, ends in enumerate(ALONG_X + ALONG_Y)
    )
    frame = build_frame(replace(grid(4, 3, 3), walls=tuple(walls)), settings())
    site = {"ss": 0.2, "s1": 0.05, "class": "SC"}
    assert run(frame, site=site).seismic.system.kind == "dual"
    assert failing(run(frame, "interactive-ordinary", site=site)) == {rules.SYSTEM_COMPLETE}


def test_a_system_must_match_the_building():
    assert rules.WALLS_IN_FRAME in failing(run(walled(), "SRPMK"))
    assert rules.SYSTEM_COMPLETE in failing(run(walled(()), "dual-SRPMK-special-wall"))


def box_core(storeys):
    sticks, corners = Sticks(), [(0, 0), (5000, 0), (5000, 4000), (0, 4000), (0, 0)]
    for storey in range(storeys):
        for start, end in pairwise(corners):
            sticks.wall(start, end, 4000 * storey, 4000 * (storey + 1))
            sticks.weigh((*start, 4000 * (storey + 1)), 1e5)
    return sticks.frame()


def test_a_tall_box_of_walls_is_a_bearing_system_beyond_its_height_limit():
    found = run(box_core(13))
    assert found.seismic.system.name == "bearing-special-wall"
    (height,) = [check for check in found.checks if check.rule is rules.SYSTEM_HEIGHT]
    assert (height.demand, height.capacity, height.ok) == (52, 48, False)


def test_a_core_s_reaction_is_its_weight_base_shear_and_overturning_moment():
    found = run(box_core(3), analysis={"procedure": "static"})
    (foot,), shear = found.reactions, found.seismic.y.static_shear
    moment = sum(row.y.static_force * row.elevation for row in found.seismic.storeys)
    assert foot.kind == "wall"
    assert foot.forces[Case.DEAD] == pytest.approx([0, 0, 12e5, 0, 0, 0], abs=1)
    assert foot.forces[Case.QUAKE_Y, [1, 3, 5]] == pytest.approx(
        [shear, moment, 0.05 * 5000 * shear]
    )


def test_a_core_s_reaction_is_combined_from_its_own_modal_values_not_from_its_legs():
    found = run(box_core(8))
    along_x, _, upwards = found.reactions[0].forces[Case.QUAKE_X, :3]
    assert along_x == pytest.approx(found.seismic.storeys[0].x.modal_shear, rel=1e-4)
    assert upwards < 1e-6 * found.forces.legs[:4, Case.QUAKE_X, 0, Action.AXIAL].max()
