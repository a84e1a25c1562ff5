"""Walls designed in whole buildings, and checked again from their placed bars alone."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from printed_formulas import evaluated, wrong_steps
from scipy.optimize import brentq
from small_buildings import slab, wall
from small_walls import (
    PINWHEEL,
    STOREY,
    bars_of,
    between_columns,
    check_of,
    legs_of,
    low_core,
    run,
    short_piers,
    squat_walls,
    storeys_of,
    straight_walls,
)

from tulangan.detailing.design.wall import rules
from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.forces import Action, Case, combine

FY = 420


def area(diameter):
    return math.pi * diameter**2 / 4


def standing(result, leg, z):
    """(x, y, diameter) of the leg's vertical bars at a height."""
    return [
        (line[0, 0], line[0, 1], d)
        for d, line in bars_of(result, leg, "vertical")
        if line[:, 2].min() < z < line[:, 2].max()
    ]


def nominal(leg, bars, c, fy=FY):
    """Pn, Mn and φ with the end at x = 0 in compression, by 22.2 and Tabel 21.2.2."""
    a = min((0.85 - 0.05 * max(leg.fc - 28, 0) / 7) * c, leg.length)
    forces = [(0.85 * leg.fc * a * leg.thickness, a / 2)]
    for x, _, d in bars:
        stress = max(-fy, min(fy, 600 * (c - x) / c)) - 0.85 * leg.fc * (x < a)
        forces.append((stress * area(d), x))
    strain = 0.003 * (max(x for x, _, _ in bars) - c) / c
    phi = min(max(0.65 + 0.25 * (strain - 0.0021) / 0.0029, 0.65), 0.9)
    return sum(f for f, _ in forces), sum(f * (leg.length / 2 - x) for f, x in forces), phi


def depth_at(leg, bars, axial, factored=False):
    def excess(c):
        pn, _, phi = nominal(leg, bars, c)
        return pn * (phi if factored else 1) - axial

    return brentq(excess, 1, 1e4)


def bounds(result, index):
    centre, swing = combine(result.analysis.forces.legs[index], result.analysis.combinations)
    return centre - swing, centre + swing


def by_length(result):
    return sorted(legs_of(result), key=lambda pair: pair[0].length)


def levels(result, leg, x, *roles):
    """The heights and diameters of the level bars that cross the leg's left curtain at x."""
    return sorted(
        (line[:, 2].min(), d)
        for d, line in bars_of(result, leg, *roles)
        for a, b in pairwise(line)
        if min(a[0], b[0]) < x < max(a[0], b[0]) and min(a[1], b[1]) > leg.thickness / 2 - 60
    )


@pytest.mark.parametrize("mild", [False, True])
def test_a_passing_wall_has_the_bars_for_its_bending_and_shear(mild):
    result = straight_walls(mild=mild)
    assert result.analysis.basis.wall_class == ("ordinary" if mild else "special")
    for index, (leg, design) in enumerate(legs_of(result)):
        assert all(check.ok for check in design.checks)
        bars, (least, most) = standing(result, leg, 0.7 * STOREY), bounds(result, index)
        size, gross = np.maximum(-least, most), leg.length * leg.thickness
        assert sum(area(d) for *_, d in bars) >= 0.0025 * gross
        for axial in (least, most):
            loads = zip(axial[..., Action.AXIAL].flat, size[..., Action.BEND_Y].flat, strict=True)
            for pu, mu in set(loads):
                c = depth_at(leg, bars, pu, factored=True)
                assert math.prod(nominal(leg, bars, c)[1:]) >= mu
        courses = levels(result, leg, leg.length / 3, "horizontal")
        widest = np.diff([z for z, _ in courses]).max()
        rho = 2 * area(courses[0][1]) / (leg.thickness * widest)
        assert widest <= 450 and rho >= 0.0025
        stress = 0.17 * math.sqrt(leg.fc) + rho * FY
        strength = 0.75 * 0.8 * stress if mild else 0.6 * min(stress, 0.66 * math.sqrt(leg.fc))
        phi = 1.0 if mild else check_of(design, rules.SHEAR).values["φ"] / 0.6
        assert phi * strength * gross >= size[..., Action.SHEAR_Y].max()


def test_the_boundary_elements_are_where_the_neutral_axis_asks_and_are_confined():
    result = straight_walls()
    (leg, _), system = legs_of(result)[0], result.analysis.seismic.system
    bars, seismic = (
        standing(result, leg, 0.7 * STOREY),
        [c.seismic for c in result.analysis.combinations],
    )
    pu = bounds(result, 0)[1][seismic][..., Action.AXIAL].max()
    c = depth_at(leg, bars, pu)
    drift = result.analysis.forces.displacements[:, Case.QUAKE_X, 0].max() * system.cd / leg.height
    assert c >= leg.length / (900 * max(drift, 0.005))

    hoops = [(d, line) for d, line in bars_of(result, leg, "hoop") if line[:, 0].min() < 200]
    bar, line = hoops[0]
    assert line[:, 0].max() >= max(c - 0.1 * leg.length, c / 2)
    inside = [(x, y, d) for x, y, d in bars if x < line[:, 0].max()]
    spacing = np.diff(sorted(line[:, 2].min() for _, line in hoops)).max()
    assert spacing <= min(leg.thickness / 3, 6 * min(d for *_, d in inside), 150)
    assert np.diff(sorted({x for x, *_ in inside})).max() <= 2 / 3 * leg.thickness
    long, wide = np.ptp(line[:, :2], axis=0) + bar
    gross = leg.thickness * (line[:, 0].max() + bar / 2)
    ratio = max(0.3 * (gross / (long * wide) - 1), 0.09) * leg.fc / FY
    ties = [
        own for _, own in bars_of(result, leg, "crosstie") if own[:, 0].max() < line[:, 0].max()
    ]
    across = [own for own in ties if np.ptp(own[:, 1]) > leg.thickness / 2]
    assert (2 + len(across) / len(hoops)) * area(bar) >= ratio * spacing * long
    assert (2 + (len(ties) - len(across)) / len(hoops)) * area(bar) >= ratio * spacing * wide
    kinds = [
        {z.kind for z in own.steel.zones} for g, own in legs_of(result) if g.start == leg.start
    ]
    assert ["confined" in own for own in kinds] == [True, True, False, False, False, False]


def test_laps_in_the_hinge_develop_a_quarter_more_than_the_yield_strength():
    result = straight_walls()
    lower, upper = [leg for leg, _ in legs_of(result) if leg.start == PINWHEEL[0][0]][:2]
    tops = {round(line[0, 0]): line[:, 2].max() for _, line in bars_of(result, lower, "vertical")}
    for d, line in bars_of(result, upper, "vertical"):
        grip = min((upper.thickness / 2 - abs(line[0, 1])) / d, 2.5)
        ld = 1.25 * FY * (0.8 if d <= 19 else 1) * d / (1.1 * math.sqrt(upper.fc) * grip)
        assert tops[round(line[0, 0])] - STOREY - line[0, 2] >= 1.3 * ld


def test_shear_takes_the_lower_phi_unless_the_wall_yields_in_bending_first():
    found = set()
    for result in (straight_walls(), squat_walls()):
        for index, (leg, design) in enumerate(legs_of(result)):
            check, (least, most) = check_of(design, rules.SHEAR), bounds(result, index)
            bars, pu = standing(result, leg, 0.7 * STOREY), least[..., Action.AXIAL].min()
            mn = nominal(leg, bars, depth_at(leg, bars, pu))[1]
            at_mn = check.demand * mn / np.maximum(-least, most)[..., Action.BEND_Y].max()
            assert check.values["φ"] == 0.6 or check.values["Vn"] >= at_mn
            found.add(check.values["φ"])
    assert found == {0.6, 0.75}


def test_a_wall_too_thin_for_its_boundary_element_fails_and_says_how_thick_it_must_be():
    _, design = legs_of(straight_walls(thickness=150))[0]
    check = check_of(design, rules.BOUNDARY_WIDTH)
    assert not check.ok and check.demand >= (STOREY - 200) / 16
    assert design.needs_thickness >= check.demand
    assert straight_walls(thickness=150).status == "fail"


def test_a_squat_wall_is_judged_by_its_stress():
    _, design = legs_of(squat_walls())[0]
    check = check_of(design, rules.PLAIN_EDGE_STRESS)
    assert check_of(design, rules.PLAIN_EDGE_DEPTH) is None
    by_hand = 1e3 * check.values["P"] / (4000 * 250) + 6e6 * check.values["M"] / (250 * 4000**2)
    assert check.demand == pytest.approx(by_hand) and check.capacity == 0.2 * 25
    assert check_of(design, rules.SHEAR).values["αc"] == pytest.approx(0.234)


def test_a_flange_counts_to_a_quarter_of_the_height_with_that_share_of_its_weight():
    tee = ((4500, 125), (4500, 4000)), ((0, 0), (9000, 0)), ((0, 9000), (9000, 9000))
    analysis = run(storeys_of(1, *tee)).analysis
    index, line = next(
        (n, g) for n, g in enumerate(analysis.walls.lines) if len(g.parts) > 1 and g.angle > 1
    )
    web, flange = line.parts
    assert flange.area == pytest.approx((250 + 2 * STOREY / 4) * 250)
    assert line.length == pytest.approx(4125)
    axial = analysis.forces.legs[[web.index, flange.index], Case.DEAD, 0, Action.AXIAL]
    expected = axial[0] + axial[1] * flange.area / (9000 * 250)
    assert analysis.forces.lines[index, Case.DEAD, 0, Action.AXIAL] == pytest.approx(expected)


def test_a_c_wall_with_its_flanges_takes_the_whole_moment_of_the_core_mode_by_mode():
    analysis = low_core().analysis
    index, line = max(enumerate(analysis.walls.lines[:6]), key=lambda pair: pair[1].length)
    assert [part.kind for part in line.parts] == ["web", "flange", "flange"]
    foot = min(analysis.reactions, key=lambda r: math.dist(r.at[:2], line.origin))
    whole = foot.forces[Case.QUAKE_Y, 3]
    assert analysis.forces.lines[index, Case.QUAKE_Y, 0, Action.BEND_Y] == pytest.approx(whole)
    assert analysis.forces.legs[line.webs[0], Case.QUAKE_Y, 0, Action.BEND_Y] < 0.8 * whole


def test_short_piers_get_closed_hoops_and_the_shortest_are_detailed_as_columns():
    (short, as_column), (_, as_pier), *_ = by_length(short_piers())
    assert as_pier.steel.closed and as_pier.steel.horizontal.spacing <= 150
    (zone,) = as_column.steel.zones
    assert zone.kind == "confined" and zone.spacing <= 250 / 4
    assert sum(2 * area(d) for d in as_column.steel.diameters) >= 0.01 * 600 * 250
    clear = STOREY - 200
    assert clear / 4 <= as_column.steel.lap_start <= 3 * clear / 4 - max(as_column.steel.laps)
    assert (
        check_of(as_column, rules.SHEAR).demand
        > 2 * 1.25 * 0.4 * 0.01 * 600 * 250 * FY * 0.6 / clear
    )
    assert short.length == pytest.approx(600)


def test_a_pier_like_a_column_has_the_hoops_for_its_probable_moments_about_the_weak_axis():
    result = short_piers()
    leg, design = by_length(result)[0]
    check, index = check_of(design, rules.PIER_CROSS_SHEAR), result.analysis.walls.legs.index(leg)
    seismic = [c.seismic for c in result.analysis.combinations]
    pu = bounds(result, index)[1][seismic][..., Action.AXIAL].max()
    sideways = replace(leg, start=(0, 0), end=(leg.thickness, 0), thickness=leg.length)
    bars = [(125 + y, x, d) for x, y, d in standing(result, leg, 0.6 * STOREY)]
    c = brentq(lambda c: nominal(sideways, bars, c, 1.25 * FY)[0] - pu, 1, 1e3)
    ve = 2 * nominal(sideways, bars, c, 1.25 * FY)[1] / (STOREY - 200)
    assert check.demand == pytest.approx(ve / 1e3, rel=0.02)
    # The load is under Ag·f'c/20, so the concrete counts for nothing (18.7.6.2.1).
    assert pu < leg.area * leg.fc / 20 and check.values["Vc"] == 0
    legs = len(list(bars_of(result, leg, "hoop"))) + len(
        list(bars_of(result, leg, "hoop", "crosstie"))
    )
    steel = legs * area(design.steel.zones[0].diameter) / STOREY
    assert check.ok and check.capacity <= 0.75 * steel * FY * (leg.thickness - 40) / 1e3
    for step in check.rule.steps:
        assert evaluated(step.formula, check.values) == pytest.approx(check.values[step.symbol])
    assert check_of(by_length(result)[1][1], rules.PIER_CROSS_SHEAR) is None


def test_a_coupling_beam_has_the_diagonals_for_its_shear():
    result = low_core()
    coupled = [i for i, design in enumerate(result.design.spans) if design.diagonals]
    required = 0
    for index, span in enumerate(result.frame.spans):
        centre, swing = combine(result.analysis.forces.spans[index], result.analysis.combinations)
        vu = (abs(centre) + swing)[..., Action.SHEAR_Z].max()
        if span.role == "coupling" and vu >= 0.33 * math.sqrt(span.fc) * span.b * span.h:
            required += 1
            assert index in coupled and all(c.ok for c in result.design.spans[index].checks)
            own = [s for s in result.bars.sets if s.member == ("span", index)]
            shear, count = 0.0, 0
            for bars in (s for s in own if s.role == "diagonal"):
                dx, _, dz = np.subtract(*bars.shape.corners[:2])
                shear += bars.count * area(bars.shape.diameter) * FY * abs(dz) / math.hypot(dx, dz)
                count += bars.count
            assert count >= 8 and 0.85 * shear >= vu
            hoops = sorted(x for s in own if s.role == "hoop" for x, _, _ in s.offsets)
            assert np.diff(hoops).max() <= 150 and hoops[-1] - hoops[0] > span.clear - 150
    assert required >= 2


def test_the_cores_bars_are_covered_and_few_clash():
    result = low_core()
    assert {o.status for o in result.outcomes if o.kind == "wall"} == {"pass"}
    assert not [f for f in result.fit.low_cover if result.bars.sets[f.set].member[0] == "pier"]
    assert result.fit.clashes.bars < 0.015 * result.bars.count
    for leg, _ in legs_of(result)[:6]:
        assert max(line[:, 2].min() for _, line in bars_of(result, leg, "dowel")) < -300
    assert "wall-starters-end-at-base" not in {notice.code for notice in result.notices}


def test_straight_walls_have_no_clash_and_say_that_their_starters_lack_a_footing():
    result = straight_walls()
    sets = result.bars.sets
    walls_only = [
        c for c in result.fit.clashes.found if all(sets[i].member[0] == "pier" for i in c.sets)
    ]
    assert walls_only == []
    assert "wall-starters-end-at-base" in {notice.code for notice in result.notices}


def test_horizontal_bars_go_through_a_corner_to_the_far_curtain():
    result = low_core()
    leg = next(leg for leg, _ in legs_of(result) if leg.ends[0])
    reach = [line[:, 0].min() for _, line in bars_of(result, leg, "horizontal", "hoop")]
    assert sum(x < -leg.thickness + 45 for x in reach) >= (leg.top - leg.bottom) / 450
    assert min(reach) >= -leg.thickness + 20


def test_a_small_opening_is_kept_free_of_bars_and_trimmed():
    hole = Opening(1700, 2200, 1400, 1900)
    result = run(storeys_of(2, *PINWHEEL, openings=[hole]))
    leg = next(leg for leg, _ in legs_of(result) if leg.start == PINWHEEL[0][0])
    for _, line in bars_of(result, leg, "vertical", "horizontal", "dowel", "hoop", "trimming"):
        x, _, z = np.vstack([np.linspace(a, b, 80) for a, b in pairwise(line)]).T
        assert not ((x > 1680) & (x < 2220) & (z > 1380) & (z < 1920)).any()
    trimming = list(bars_of(result, leg, "trimming"))
    assert len(trimming) == 8 and min(d for d, _ in trimming) >= 16
    assert min(math.dist(*line) for _, line in trimming) >= 500 + 2 * 600
    assert any("small openings" in item.what.en for item in result.unchecked)


def test_a_wall_longer_and_taller_than_the_stock_is_lapped():
    tall = [wall((0, y), (26000, y), 0, 7000, 450) for y in (0, 5000)]
    tall += [wall((x, 225), (x, 4775), 0, 7000, 450) for x in (225, 25775)]
    result = run([*tall, slab((0, -225, 26000, 5225), 7000, 200)], detailing={"stock_length": 6})
    assert max(bars.shape.length for bars in result.bars.sets) <= 6000
    leg = max((leg for leg, _ in legs_of(result)), key=lambda leg: leg.length)
    counts = {len(levels(result, leg, x, "horizontal")) for x in range(500, 26000, 250)}
    assert min(counts) >= 7000 / 450 and max(counts) == 2 * min(counts)


def test_a_wall_between_columns_is_tied_into_them_and_bends_with_them():
    result = between_columns()
    leg, design = legs_of(result)[0]
    assert [end.kind for end in leg.ends] == ["lift", "lift"]
    assert result.analysis.walls.lines[0].length == pytest.approx(6400)
    assert check_of(design, rules.FLANGED).values["Ast"] > sum(
        2 * area(d) for d in design.steel.diameters
    )
    into = [d for d, line in bars_of(result, leg, "horizontal", "dowel") if line[:, 0].min() < -150]
    assert 2 * sum(map(area, into)) >= 0.0025 * leg.thickness * 3000


def test_a_wall_on_a_thinner_one_gets_starters_that_lie_in_it():
    lower, upper = (storeys_of(2, *PINWHEEL, thickness=t) for t in (200, 300))
    result = run([*lower[:5], *upper[5:]])
    leg, design = legs_of(result)[-1]
    assert check_of(design, rules.ANCHORAGE).ok
    dowels = list(bars_of(result, leg, "dowel"))
    assert len(dowels) == 2 * len(design.steel.places)
    assert all(abs(line[0, 1]) + d / 2 <= 80 and line[:, 2].min() <= -300 for d, line in dowels)


def test_the_project_file_can_fix_a_walls_bars():
    assert {d for _, design in legs_of(squat_walls()) for d in design.steel.diameters} == {22}


def test_every_formula_of_the_walls_gives_the_result_that_is_printed_beside_it():
    assert wrong_steps(low_core()) == wrong_steps(straight_walls()) == {}
