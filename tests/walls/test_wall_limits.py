"""Walls that are pierced, stepped or misnamed must not pass as if they were plain."""

import math
from dataclasses import replace

import pytest
from printed_formulas import wrong_steps
from shapely.affinity import rotate
from small_buildings import beam, building_of, column, footing, ring, slab, wall
from small_walls import (
    PINWHEEL,
    STOREY,
    bars_of,
    between_columns,
    check_of,
    legs_of,
    run,
    storeys_of,
)
from stick_frames import settings

from tulangan.detailing.analysis import rules as building
from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.wall import rules
from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.geometry import turned

HEAVY = {"floor_dead": 6}


def pierced(hole):
    result = run(storeys_of(6, *PINWHEEL, thickness=300, openings=[hole]), loads=HEAVY)
    return result, *next(pair for pair in legs_of(result) if pair[0].start == PINWHEEL[0][0])


def stepped(cut, thinner, at):
    """Six storeys. From storey `at` the walls are shorter by `cut`, and `thinner`."""
    shorter = [(a, (x - cut * (y == a[1]), y - cut * (x == a[0]))) for a, (x, y) in PINWHEEL]
    lower = storeys_of(6, *PINWHEEL, thickness=350)
    upper = storeys_of(6, *shorter, thickness=350 - thinner)
    result = run([*lower[: 5 * at], *upper[5 * at :]], loads=HEAVY)
    return result, [design for _, design in legs_of(result)[::4]]


def failing(checks):
    return {check.rule for check in checks if not check.ok}


def test_an_opening_that_cuts_the_edge_bars_fails_on_the_bars_that_are_left():
    result, leg, design = pierced(Opening(300, 850, 300, 850))
    assert failing(design.checks) == {rules.NET_BENDING, rules.PIERCED_BOUNDARY}
    placed = sum(
        math.pi * d**2 / 4
        for d, line in bars_of(result, leg, "vertical", "trimming")
        if line[:, 2].min() < 600 < line[:, 2].max()
    )
    assert check_of(design, rules.NET_BENDING).values["Ast"] <= placed


def test_a_trimmed_opening_in_the_middle_of_the_web_costs_no_strength():
    result, _, design = pierced(Opening(1750, 2250, 1400, 1900))
    assert not failing(design.checks) and not wrong_steps(result)
    whole, net = (check_of(design, rule).ratio for rule in (rules.BENDING, rules.NET_BENDING))
    assert net == pytest.approx(whole, rel=0.05)


def test_a_thinner_wall_is_checked_for_the_moment_from_below_its_foot():
    _, designs = stepped(cut=0, thinner=50, at=2)
    # 0.8 lw is one storey, so this is the moment at the foot of the storey below.
    own, carried = (check_of(designs[2], rule) for rule in (rules.BENDING, rules.FLANGED))
    assert carried.ok and carried.values["Mu"] > 1.25 * abs(own.values["Mu"])


def test_a_boundary_element_goes_on_past_a_setback_until_the_stress_is_under_its_lower_limit():
    result, designs = stepped(cut=950, thinner=0, at=4)
    edge = check_of(designs[4], rules.BOUNDARY_LENGTH)
    assert 0.15 < edge.values["σ"] / edge.values["f'c"] < 0.2
    assert [zone.kind for zone in designs[4].steel.zones] == ["confined"] * 2
    assert not designs[5].steel.zones
    assert any("changes its plan" in item.what.en for item in result.unchecked)


def test_a_deep_beam_shortens_a_wall_pier_and_raises_its_shear():
    def shear(depth):
        members = [*storeys_of(1, ((3000, 4500), (3600, 4500)), *PINWHEEL)]
        members += [
            column(6500, 4500, 0, STOREY),
            beam((3600, 4500), (6500, 4500), STOREY, h=depth),
        ]
        result = run(members, override=[{"type": "wall", "bar": 19}])
        _, design = min(legs_of(result), key=lambda pair: pair[0].length)
        return check_of(design, rules.SHEAR).demand

    assert shear(900) / shear(400) == pytest.approx((STOREY - 400) / (STOREY - 900), rel=0.05)


def test_a_column_in_a_special_wall_is_lapped_and_anchored_for_a_quarter_more_than_fy():
    result = between_columns()
    for lift, design in zip(result.frame.lifts, result.design.lifts, strict=True):
        bar, root = design.end_diameters[0], math.sqrt(lift.fc)
        # 25.4.2.3 at the best (cb + Ktr)/db that the cover gives, and 25.4.3.1.
        grip = min((design.cover + design.hoop_diameter + bar / 2) / bar, 2.5)
        ld = 1.25 * 420 * (0.8 if bar <= 19 else 1) * bar / (1.1 * root * grip)
        assert design.lap[1] - design.lap[0] >= 1.3 * ld
        feet = [s for s in result.bars.sets if s.host == lift.elements[0].guid]
        lowest = min(s.placed(s.shape.polyline())[..., 2].min() for s in feet)
        assert -lowest + bar / 2 >= 0.24 * 1.25 * 420 * bar / root
    assert any("horizontal bars in a column" in item.what.en for item in result.unchecked)


@pytest.mark.parametrize(
    ("system", "faults"),
    [("frame-special-wall", {building.WALLS_BEAR}), ("bearing-special-wall", set())],
)
def test_walls_with_no_frame_do_not_get_the_r_of_a_building_frame(system, faults):
    result = run(storeys_of(1, *PINWHEEL), building={"system": system})
    assert failing(result.analysis.checks) == faults


def short_walls(bottom, top, fc):
    """Four walls of 2 m under a slab."""
    ends = [((1000, y), (3000, y)) for y in (0, 4000)] + [((x, 1000), (x, 3000)) for x in (0, 4000)]
    walls = [replace(wall(*own, bottom, top), fc=fc) for own in ends]
    return [*walls, slab((-200, -200, 4200, 4200), top, 200)]


@pytest.mark.parametrize(("depth", "fc", "listed"), [(800, 17, False), (600, 40, True)])
def test_starter_hooks_are_made_for_the_weakest_footing_or_else_say_what_they_need(
    depth, fc, listed
):
    members = [*short_walls(0, 3000, 40.0), footing(2000, 2000, -depth, size=6000)]
    result = run(members, override=[{"type": "wall", "bar": 16}])
    ldh = 0.24 * 1.25 * 420 * 16 / math.sqrt(fc)
    for leg, design in legs_of(result):
        assert check_of(design, rules.ANCHORAGE).values["ldh"] == pytest.approx(ldh)
        feet = [line[:, 2].min() - d / 2 for d, line in bars_of(result, leg, "dowel")]
        assert -max(feet) >= ldh
    assert any("concrete of a footing" in item.what.en for item in result.unchecked) == listed


def test_starters_are_lapped_for_the_weaker_concrete_of_the_wall_that_they_end_in():
    lower = [replace(m, thickness=300) for m in short_walls(0, 3000, 21.0)[:4]]
    members = [*lower, short_walls(0, 3000, 21.0)[4], *short_walls(3000, 6000, 50.0)]
    result = run(members, override=[{"type": "wall", "bar": 16}])
    leg, design = legs_of(result)[-1]
    assert check_of(design, rules.ANCHORAGE).demand == math.ceil(0.24 * 420 * 16 / math.sqrt(21))
    # Class B above the hinge, with the most that 25.4.2.3 grants for cover.
    lap = 1.3 * 420 * 0.8 * 16 / (1.1 * math.sqrt(21) * 2.5)
    assert -max(line[:, 2].min() for _, line in bars_of(result, leg, "dowel")) >= lap


def test_bars_that_go_on_into_a_weaker_wall_are_lapped_for_its_concrete():
    thin = replace(wall((0, 0), (2000, 0), thickness=200), fc=50.0)
    thick = replace(wall((2000, 0), (4000, 0), thickness=300), fc=21.0)
    result = run([thin, thick, *short_walls(0, 3000, 50.0)[1:]])
    leg, design = min(legs_of(result), key=lambda pair: math.dist(pair[0].start, (0, 0)))
    db = design.steel.horizontal.diameter
    # Class B for a top bar, with the most that 25.4.2.3 grants for cover.
    lap = 1.3 * 420 * 1.3 * 0.8 * db / (1.1 * math.sqrt(21) * 2.5)
    ends = [line[:, 0].max() for _, line in bars_of(result, leg, "horizontal")]
    assert max(ends) - leg.length >= lap


def test_dowels_between_a_wall_and_a_weaker_column_are_developed_in_its_concrete():
    columns = [replace(column(x, y, size=700), fc=21.0) for x in (0, 6000) for y in (0, 4000)]
    walls = [replace(wall((0, y), (6000, y), thickness=300), fc=50.0) for y in (0, 4000)]
    result = run([*columns, *ring(), slab((0, 0, 6000, 4000)), *walls])
    leg, _ = legs_of(result)[0]
    level = [(d, line[:, 0]) for d, line in bars_of(result, leg, "dowel") if line[:, 0].min() < 0]
    assert level
    for db, xs in level:
        # 25.4.2.3 for a top bar inside a cage: ld in the column, and a Class B lap in the wall.
        ld = 420 * 1.3 * 0.8 * db / (1.1 * math.sqrt(21) * 2.5)
        assert -xs.min() >= ld and xs.max() >= 1.3 * ld


def test_a_skew_wall_moves_as_far_in_its_plane_as_a_square_one():
    """The four walls are as stiff one way as any other, so turning them changes nothing."""

    def displacement(angle):
        *walls, floor = short_walls(0, 6000, 25.0)
        walls = [replace(w, start=turned(w.start, angle), end=turned(w.end, angle)) for w in walls]
        floor = replace(floor, outline=rotate(floor.outline, angle, (0, 0), use_radians=True))
        frame = build_frame(building_of(*walls, floor), settings())
        return Demands(Context(frame, analyse(frame, settings()), settings())).lines[0].displacement

    assert 1 <= displacement(math.pi / 4) / displacement(0.0) < 1.15
