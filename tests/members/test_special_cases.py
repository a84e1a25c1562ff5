"""Members beyond the regular frame. Each is also checked by hand from its placed bars."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import pytest
from hand_check import faults
from hand_formulas import ld
from placed_steel import KINDS, area, build, limbed
from printed_formulas import evaluated
from pytest import approx
from small_buildings import beam, building_of, column, footing, ring, slab

from tulangan.detailing.design.run import design_structure
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.geometry import Section

FLOOR = (-150, -150, 6150, 4150)
CORNERS = [(x, y) for x in (0, 6000) for y in (0, 4000)]


def storey(bottom=0, top=3600, size=500, section=None, floor=FLOOR, **beams):
    columns = [column(x, y, bottom, top, size, section) for x, y in CORNERS]
    return [*columns, *ring(z=top, **beams), *([slab(floor, top)] if floor else [])]


def assert_formulas_hold(check):
    for step in check.rule.steps:
        names = {step.symbol, *re.findall(r"\{([^{}]+)\}", step.formula)}
        if step.formula and not step.formula.startswith("φMn(") and names <= check.values.keys():
            printed = check.values[step.symbol]
            assert evaluated(step.formula, check.values) == approx(printed, 0.005, 1e-6), step


def designed(*members, system="SRPMK", failing=(), **tables):
    built = build(building_of(*members), system, **tables)
    assert built.failing == set(failing)
    assert faults(built) == []
    for check in (c for kind in KINDS for m in getattr(built.design, kind) for c in m.checks):
        assert_formulas_hold(check)
    return built


def index_of(built, member, kind="spans"):
    members = getattr(built.frame, kind)
    return next(i for i, found in enumerate(members) if member.element in found.elements)


def checks_of(built, member, kind="spans"):
    return {c.rule.id: c for c in getattr(built.design, kind)[index_of(built, member, kind)].checks}


def loaded(member, kn_per_m):
    return {"guid": member.element.guid, "line_load": kn_per_m}


def gaps(hoops, low=-math.inf, high=math.inf):
    return [b.at - a.at for a, b in pairwise(hoops) if low <= a.at and b.at <= high]


@pytest.mark.slow
def test_an_intermediate_frame_gets_its_own_rules_and_fewer_hoops_than_a_special_one():
    site = {"site": {"ss": 0.4, "s1": 0.12, "class": "SD"}}
    special, middling = (designed(*storey(), system=s, **site) for s in ("SRPMK", "SRPMM"))
    assert "beam.nominal-shear" in middling.checks("spans").keys() - special.checks("spans")
    assert "joint.shear" in special.checks("joints").keys() - middling.checks("joints")
    assert "column.confinement" not in middling.checks("lifts")
    ties = [
        sum(s.mass for s in built.sets if s.role in ("hoop", "crosstie"))
        for built in (special, middling)
    ]
    assert ties[1] < 0.8 * ties[0]


def test_only_a_short_column_of_an_ordinary_frame_is_designed_for_its_end_moments():
    """18.3.3: lu is 2200 in the lower storey and 3500 in the upper, against 5 x 500."""
    built = designed(*storey(top=2700), *storey(2700, 6700), system="SRPMB")
    for lift, design in zip(built.frame.lifts, built.design.lifts, strict=True):
        shear = next(c for c in design.checks if c.rule.id == "column.shear")
        assert (shear.values["Ve"] > 0) == (lift.clear < 2500)


@pytest.mark.parametrize(("ties", "share"), [("hoops", 0.65 * 0.80), ("spiral", 0.75 * 0.85)])
def test_a_round_column_earns_the_spirals_strength_only_with_a_spiral(ties, share):
    built = designed(*storey(section=Section.circle(650)), detailing={"round_columns": ties})
    steel = sum(bar[2] for bar in built.column_bars(0, 1))
    squash = 0.85 * 25 * (area(650) - steel) + 420 * steel
    assert built.checks("lifts")["column.axial"].capacity == approx(share * squash / 1e3)
    spirals = [s for s in built.sets if s.role == "spiral"]
    assert bool(spirals) == (ties == "spiral")
    assert all(25 <= s.spacing - s.shape.diameter <= 75 for s in spirals)
    both = built.analysis.forces.lifts[0, Case.DEAD, 0, [Action.SHEAR_Y, Action.SHEAR_Z]]
    assert built.checks("lifts")["column.shear"].values["Va"] > 1.4 * math.hypot(*both) / 1e3


@pytest.mark.parametrize(("shape", "system"), [("L", "SRPMM"), ("T", "SRPMB")])
def test_an_l_or_t_column_has_a_bar_in_each_outer_corner_and_a_hoop_in_each_limb(shape, system):
    section = limbed(shape, 700, 700, 350)
    built = designed(*storey(section=section), system=system)
    bars, outline = built.column_bars(0, 1), section.outline
    for before, at, after in zip(
        outline[-1:] + outline, outline, outline[1:] + outline, strict=False
    ):
        if (at[0] - before[0]) * (after[1] - at[1]) > (at[1] - before[1]) * (after[0] - at[0]):
            assert min(math.dist(at, bar[:2]) for bar in bars) < 100
    sizes = {tuple(round(v, -1) for v in hoop.size) for hoop in built.column_hoops(0)}
    assert sizes == {(620, 270), (270, 620)}


@pytest.mark.slow
def test_where_a_column_steps_in_both_sets_of_bars_are_anchored_through_the_joint():
    lower = storey(size=650)
    built = designed(*lower, *storey(3600, 7200, size=500))
    below = index_of(built, lower[0], "lifts")
    assert checks_of(built, lower[0], "lifts")["column.anchorage"].ok
    assert all(line.hooks[1] and line.ends[1] < 3600 for line in built.column_lines(below))
    dowels = built.column_lines(built.frame.stacks[built.frame.lifts[below].stack].lifts[1])
    # 18.8.5.3: straight through a joint, 2.5 times the hook's length.
    assert dowels and all(3600 - d.ends[0] >= 2.5 * 420 * d.diameter / (5.4 * 5) for d in dowels)


def test_a_column_held_one_way_by_a_landing_beam_buckles_over_its_whole_height_the_other_way():
    members = [*storey(top=7000, size=350), beam((0, 0), (6000, 0), 3500)]
    built = build(building_of(*members), "SRPMB")
    check = checks_of(built, members[0], "lifts")["column.second-order"]
    assert (check.values["klu"], check.values["Cm"]) == (6500, 1)
    assert check.values["λ"] == approx(6500 / (350 / 12**0.5))


def test_a_column_that_nothing_holds_at_its_top_buckles_over_twice_its_height():
    post = column(0, 0, 3600, 6100, 350)
    built = build(building_of(*storey(), post), "SRPMB")
    assert checks_of(built, post, "lifts")["column.second-order"].values["klu"] == 5000


def test_a_cantilever_is_designed_by_statics_for_its_load_and_for_being_thrown_upwards():
    arm = beam((6000, 0), (8250, 0), 3600)
    built = designed(*storey(), arm, override=[loaded(arm, 20)])
    checks, w = checks_of(built, arm), 20 + 0.3 * 0.5 * 24
    for rule, name, factor in (("beam.hogging", "1.4D", 1.4), ("beam.sagging", "-0.2D", 0.2)):
        combination, x = re.fullmatch(r"(.*); x = (.*) m", checks[rule].combination).groups()
        assert combination == name
        assert checks[rule].values["M"] == approx(factor * w * (2 - float(x)) ** 2 / 2, rel=0.01)
    assert not checks.keys() & {"beam.capacity-shear", "beam.face-balance", "beam.span-depth"}
    tops = built.beam_lines(index_of(built, arm), ("top",))
    assert all(line.ends[0] < 6250 - ld(line.diameter, 420, 25, True) for line in tops)


def test_a_cantilever_with_its_flange_in_tension_has_twice_the_least_steel():
    """9.6.1.2. The load is too great for the waiver of 9.6.1.3."""
    arms = [beam((6000, y), (8250, y), 3600, b=200) for y in (0, 4000)]
    members = storey(floor=(-1000, -1000, 8250, 5000))
    built = designed(*members, *arms, loads={"roof_dead": 3}, system="SRPMB")
    lines = built.beam_lines(index_of(built, arms[0]), ("top",))
    at_root = [line for line in lines if line.ends[0] < 6250]
    d = 500 - sum(line.across[1] for line in at_root) / len(at_root)
    assert sum(area(line.diameter) for line in at_root) >= 1.4 * 400 * d / 420


def test_a_sloped_beams_plumb_hoops_count_for_less():
    """1 in 3: sin α + cos α is 0.632, and the spacing along the beam is 1.054 of that in plan."""
    rafters = [beam((0, y, 3600), (6000, y, 5600)) for y in (0, 4000)]
    posts = [column(x, y, 0, 3600 + x / 3, 500) for x, y in CORNERS]
    eaves = [beam((x, 0), (x, 4000), 3600 + x / 3) for x in (0, 6000)]
    built = designed(*posts, *rafters, *eaves, override=[loaded(r, 15) for r in rafters])
    values = checks_of(built, rafters[0])["beam.capacity-shear"].values
    assert values["kα"] == approx(0.632 / 1.054, rel=0.005)
    assert values["ln"] == approx(5.5 * 1.054, rel=0.005)


@pytest.mark.slow
def test_a_tie_beam_holds_a_tenth_of_sds_times_its_columns_load():
    ties = ring(z=0, b=300, h=400)
    pads = [footing(x, y, -900, 0, 1000) for x, y in CORNERS]
    built = designed(*storey(), *ties, *pads, loads={"roof_dead": 25})
    index, checks = index_of(built, ties[1]), checks_of(built, ties[1])
    assert built.frame.spans[index].role == "tie" and "beam.capacity-shear" not in checks
    load = 1.4 * built.analysis.forces.lifts[:, Case.DEAD, 0, Action.AXIAL].max()
    pull, hogging = 0.1 * 0.684 * load, checks["beam.hogging"].values
    assert hogging["Mt"] * 1e6 >= pull / 2 * 0.9 * hogging["d"] > 0
    assert max(gaps(built.beam_hoops(index))) <= 150.1
    assert checks["beam.tie-size"].ok


def test_a_girder_carries_all_the_torque_of_an_arm_that_has_no_backspan():
    arm, members = beam((3000, 0), (3000, -1650), 3600, 250, 450), storey(floor=None, h=600)
    # The girder's twist lets the arm droop too far.
    tables = {"override": [loaded(arm, 30)], "failing": ["beam.long-term-deflection"]}
    built, girder = designed(*members, arm, system="SRPMB", **tables), members[5]
    index, values = index_of(built, girder), checks_of(built, girder)["beam.torsion"].values
    # Half goes to each end. It is far over phi·Tcr, which is 22.3 kNm.
    tu = 1.4 * (30 + 0.25 * 0.45 * 24) * 1.65**2 / 2 / 2
    assert values["Tu"] == approx(tu, rel=0.03) and tu > 30
    hoops = built.beam_hoops(index)
    width, height = (side - hoops[0].diameter for side in hoops[0].size)
    at_s = tu * 1e6 / (0.75 * 1.7 * width * height * 420)
    assert max(gaps(hoops)) <= min(area(hoops[0].diameter) / at_s, (width + height) / 4)
    lines = built.beam_lines(index, ("top", "bottom", "side"))
    rows = sorted({round(line.across[1]) for line in lines})
    assert max(b - a for a, b in pairwise(rows)) <= 300
    # At mid-span, the steel for torsion and for bending together.
    steel = sum(area(line.diameter) for line in lines if line.ends[0] < 3000 < line.ends[1])
    sagging = 1.4 * built.analysis.forces.spans[index, Case.DEAD, :, Action.BEND_Z].max()
    assert steel >= at_s * 2 * (width + height) + sagging / (0.9 * 420 * 540)


def test_a_girder_that_only_holds_a_beams_end_is_designed_for_its_cracking_torque():
    """Then the beam must stand as if it were pinned, with wL²/8 between the girders' faces."""
    joist, members = beam((1500, 0), (1500, 4000), 3600, 300, 500), storey(floor=None, h=600)
    tables = {"override": [loaded(joist, 75)], "analysis": {"torsion_stiffness": 1}}
    built = designed(*members, joist, system="SRPMB", **tables)
    girder, w = checks_of(built, members[5]), 1.4 * (75 + 0.3 * 0.5 * 24)
    assert girder["beam.torsion"].values["Tu"] == approx(0.75 * 0.33 * 5 * 18, rel=1e-3)
    assert built.design.spans[index_of(built, joist)].moments.most.max() >= w * 3700**2 / 8 - 1
    assert girder["beam.hanger"].demand >= (1 - 100 / 600) * w * 3.7 / 2
    assert max(gaps(built.beam_hoops(index_of(built, members[5])), 1100, 1900)) <= 100.1


def test_two_beams_side_by_side_do_not_count_the_same_hanger_hoops_twice():
    """Each reaction is lifted over 900 mm, and 400 mm of the other's 900 lie within that."""
    joists = [beam((x, 0), (x, 4000), 3600, 300, 600) for x in (2750, 3250)]
    members, override = storey(floor=None, h=600), [loaded(joist, 30) for joist in joists]
    built = designed(*members, *joists, system="SRPMB", override=override)
    reaction = 1.4 * (30 + 0.3 * 0.6 * 24) * 3.7 / 2
    hanger = checks_of(built, members[5])["beam.hanger"]
    assert hanger.ok and hanger.demand >= reaction * (1 + 400 / 900)


def test_bars_that_a_beam_needs_in_compression_have_a_leg_beside_them():
    """9.7.6.4.4. Two legs would carry the shear of this wide, shallow beam."""
    members = storey(floor=None, size=700, b=600, h=300)
    built = build(building_of(*members), "SRPMB", override=[loaded(members[5], 65) | {"bar": 22}])
    index, hogging = index_of(built, members[5]), checks_of(built, members[5])["beam.hogging"]
    # Without the bottom bars, c/d would be over the 0.375 of a tension-controlled section.
    assert hogging.values["As"] * 420 / (0.85 * 25 * 600 * 0.85) > 0.375 * hogging.values["dt"]
    assert max(built.beam_hoops(index)[0].legs) > 2


def test_hoops_that_carry_sideways_shear_lie_within_half_the_sideways_depth():
    """Tabel 9.7.6.2.2, across a 300 mm beam: phi·Vc is about 75 kN, and d under 250 mm."""
    built = build(building_of(*storey(floor=None)), "SRPMB")
    forces = built.analysis.forces.spans.copy()
    forces[0, Case.DEAD, :, Action.SHEAR_Y] = 90e3 / 1.4
    pushed = replace(built.analysis, forces=replace(built.analysis.forces, spans=forces))
    span = design_structure(built.frame, pushed, built.settings)[1].spans[0]
    assert next(c for c in span.checks if c.rule.id == "beam.lateral-shear").ok
    widest = [max(zone.spacing for zone in s.zones) for s in (span, built.design.spans[0])]
    assert widest[0] <= 250 / 2 < widest[1]


def test_a_slender_beams_deflection_is_bransons():
    joist = beam((0, 2000), (6000, 2000), 3600, 250, 300)
    tables = {"override": [loaded(joist, 4)], "analysis": {"torsion_stiffness": 0.001}}
    members, rule = storey(floor=None), "beam.long-term-deflection"
    built = designed(*members, joist, system="SRPMB", failing=[rule], **tables)
    lines = built.beam_lines(index_of(built, joist))
    top, bottom = ([b for b in lines if b.role == role] for role in ("top", "bottom"))
    steel, d = sum(area(b.diameter) for b in bottom), sum(b.across[1] for b in bottom) / len(bottom)
    w, n_as, gross = 4 + 0.25 * 0.3 * 24, 200 / 23.5 * steel, 250 * 300**3 / 12
    kd = (math.sqrt(n_as**2 + 2 * 250 * n_as * d) - n_as) / 250
    cracked = 250 * kd**3 / 3 + n_as * (d - kd) ** 2
    moment = built.analysis.forces.spans[index_of(built, joist), Case.DEAD, :, Action.BEND_Z].max()
    inertia = cracked + (gross - cracked) * (0.62 * 5 * gross / 150 / moment) ** 3
    creep = 2 / (1 + 50 * sum(area(b.diameter) for b in top) / (250 * d))
    # From the chord between the girders' faces, 5700 apart.
    sag = (moment * 5700**2 / 8 - w * 5700**4 / 384) / (23500 * inertia)
    check = checks_of(built, joist)[rule]
    assert (check.demand, check.capacity) == approx((creep * sag, 5700 / 480), rel=0.01)
    assert check.values["needs_h"] > 300


@pytest.mark.parametrize(("walled", "limit"), [(None, 240), (0, 480), (1, 480)])
def test_a_wall_on_either_half_of_a_span_brings_the_stricter_deflection_limit(walled, limit):
    """Tabel 24.2.2, on the 5700 between the girders' faces."""
    halves = [beam((x, 2000), (x + 3000, 2000), 3600, 250, 300) for x in (0, 3000)]
    override = [] if walled is None else [loaded(halves[walled], 1)]
    model = building_of(*storey(floor=None), *halves)
    built = build(model, "SRPMB", override=override, analysis={"torsion_stiffness": 0.001})
    assert index_of(built, halves[0]) == index_of(built, halves[1])
    assert checks_of(built, halves[1])["beam.long-term-deflection"].capacity == approx(5700 / limit)


def test_a_beam_over_900_deep_has_skin_bars_down_its_sides():
    members = storey(top=4200, size=700, b=400, h=1000)
    built = designed(*members, system="SRPMB")
    lines = built.beam_lines(index_of(built, members[5]), ("top", "bottom", "side"))
    rows = sorted({round(line.across[1]) for line in lines})
    assert max(b - a for a, b in pairwise(rows)) <= 380 - 2.5 * 50


@pytest.mark.slow
def test_a_transfer_beam_and_its_columns_take_the_overstrength_and_are_confined_throughout():
    lower, planted = storey(top=5000, size=700, b=500, h=800), column(3000, 0, 5000, 8600, 400)
    large_bars = [{"guid": [member.element.guid for member in lower[:4]], "bar": 25}]
    built = build(building_of(*lower, *storey(5000, 8600), planted), override=large_bars)
    assert faults(built) == []
    girder = index_of(built, lower[5])
    cases = built.analysis.forces.spans[girder, :, :, Action.BEND_Z]
    swing = 3 * (cases[Case.QUAKE_X] + 0.3 * cases[Case.QUAKE_Y])
    moments = built.design.spans[girder].moments
    assert (-moments.hogging_strength >= swing - (1.2 + 0.2 * 0.684) * cases[Case.DEAD]).all()
    assert checks_of(built, lower[5])["beam.long-term-deflection"].ok
    under, aside = (built.design.lifts[index_of(built, lower[n], "lifts")] for n in (0, 1))
    spacings = [{z.spacing for z in lift.zones if z.kind != "joint"} for lift in (under, aside)]
    assert len(spacings[0]) == 1 < len(spacings[1])
    unchecked = {u.clause: u.guids for u in built.design.unchecked}
    assert unchecked["SNI 2847 18.7.5.6"] == (planted.element.guid,)


@pytest.mark.slow
def test_the_bars_that_an_override_names_are_the_bars_that_are_placed():
    members = storey(size=600)
    post, girder = members[0], members[5]
    override = [
        {"guid": post.element.guid, "bar": 22, "bars": 16, "hoop": 13},
        {"guid": girder.element.guid, "bar": 19, "bars": 3, "hoop": 13},
    ]
    built = designed(*members, override=override)
    lift, span = index_of(built, post, "lifts"), index_of(built, girder)
    bars = built.column_bars(lift, 1)
    assert len(bars) >= 16 and {bar[2] for bar in bars} == {area(22)}
    through = [b for b in built.beam_lines(span) if b.ends[0] < 0 and b.ends[1] > 6000]
    assert len(through) >= 6 and {line.diameter for line in through} == {19}
    assert {h.diameter for h in built.column_hoops(lift) + built.beam_hoops(span)} == {13}


@pytest.mark.parametrize(
    ("member", "said", "rule"),
    [
        (0, {"hoop": 8}, "material.tie-bar"),
        (0, {"bar": 40}, "material.lapped-bar"),
        (0, {"bar": 32, "bars": 16}, "column.lap-steel"),
        (5, {"bar": 32}, "beam.anchorage"),
    ],
)
def test_an_override_that_breaks_the_code_fails_and_is_told_what_would_mend_it(member, said, rule):
    members = storey(top=7000)
    override = [{"guid": members[member].element.guid, **said}]
    built = build(building_of(*members), "SRPMB", override=override)
    check = checks_of(built, members[member], "spans" if member else "lifts")[rule]
    assert not check.ok and check.remedy.en.startswith("needs")


@pytest.mark.slow
def test_an_override_that_asks_for_more_bars_than_fit_is_reported():
    members = storey()
    guids = [members[n].element.guid for n in (0, 5)]
    built = build(building_of(*members), "SRPMB", override=[{"guid": guids, "bars": 60}])
    notice = next(n for n in built.design.notices if n.code == "override-bars-not-met")
    assert set(notice.guids) == set(guids)


@pytest.mark.slow
def test_what_applies_but_is_not_checked_is_listed():
    """A heavy load moves a hinge into the span; a beam beside its columns misses their cores."""
    lower = storey(size=400)
    lower[5] = beam((0, -220), (6000, -220), 3600)
    upper = [replace(m, fc=40) if n < 4 else m for n, m in enumerate(storey(3600, 7200, 400))]
    built = build(building_of(*lower, *upper), override=[loaded(upper[5], 40)])
    listed = {u.clause.split()[-1]: set(u.guids) for u in built.design.unchecked}
    assert listed["15.3"] == {m.element.guid for m in upper[:4]}
    assert listed["18.8.3.3"] == {lower[5].element.guid}
    assert upper[5].element.guid in listed["18.6.4.1(b)"]
    assert upper[4].element.guid not in listed["18.6.4.1(b)"]
