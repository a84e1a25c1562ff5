"""Clauses, verdicts and remedies of slab panels."""

import math
from dataclasses import replace

import pytest
from shapely import box
from slab_floors import analysed, designed, floor
from small_buildings import beam, slab, wall, weight

from tulangan.detailing.design.slab import rules
from tulangan.detailing.design.slab.at_beams import crossing_bands, slab_steel
from tulangan.detailing.design.slab.checks import flexure_checks
from tulangan.detailing.design.slab.demand import Peak
from tulangan.detailing.design.slab.plan import plan_slabs
from tulangan.detailing.design.slab.run import design_slabs
from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.model.building import Weight
from tulangan.detailing.model.slab_design import Mat
from tulangan.detailing.sni.sni2847 import slabs


def failures(design):
    return {check.rule.id: check.remedy.en for check in design.checks if not check.ok}


def check_of(design, rule):
    return next(check for check in design.checks if check.rule is rule)


def test_surakarta_slab_strength():
    """The study's D10-150 at d 90, f'c 30 and fy 420."""
    bending, _ = flexure_checks(rules.SAGGING_X, Peak(0.0), Mat(10, 150, 90), 90, 30, 420)
    assert bending.capacity == pytest.approx(16.96, rel=0.005)


def test_surakarta_slab_fails_its_own_moment():
    bending, _ = flexure_checks(rules.HOGGING_X, Peak(21.6e3), Mat(10, 150, 25), 100, 30, 420)
    assert bending.capacity == pytest.approx(18.94, rel=0.005)
    assert not bending.ok


def test_over_reinforced_mat_fails_its_strain():
    """a = 1.327·420/17 = 32.8, c = 38.6 and εt = 0.003·(70 − 38.6)/38.6."""
    _, strain = flexure_checks(rules.HOGGING_X, Peak(0.0), Mat(13, 100, 30), 70, 20, 420)
    assert strain.capacity == pytest.approx(0.00244, abs=2e-5)
    assert not strain.ok


def test_least_thickness_tables():
    assert [slabs.one_way_thickness(3360, n, 420) for n in (0, 1, 2)] == [168, 140, 120]
    assert slabs.one_way_thickness(3360, 2, 280) == 120
    assert slabs.cantilever_thickness(1500, 560) == pytest.approx(180)
    assert slabs.two_way_thickness(6000, 4000, 5, 420) == pytest.approx(6600 / 49.5)
    assert slabs.two_way_thickness(6000, 4000, 1, 420) == pytest.approx(6600 / 42)
    assert slabs.two_way_thickness(6000, 4000, 1, 420, weak_edge=True) == pytest.approx(7260 / 42)
    assert [slabs.two_way_thickness(3000, 3000, alpha, 420) for alpha in (2, 2.1)] == [125, 90]


def test_least_steel_ratio():
    assert [slabs.least_ratio(fy) for fy in (280, 420, 550)] == pytest.approx(
        [0.002, 0.0018, 0.0014]
    )


def test_inertia_of_a_t_beam():
    """300 x 500 with two overhangs of 380 x 120: the centroid lies 178.2 under the top."""
    web = 300 * 500**3 / 12 + 150_000 * (250 - 178.2) ** 2
    flange = 760 * 120**3 / 12 + 91_200 * (178.2 - 60) ** 2
    assert slabs.beam_inertia(300, 500, 120, 2) == pytest.approx(web + flange, rel=1e-3)


def test_single_panel_is_designed_as_simply_supported():
    """Wood-Armer adds a little to the table's 0.044·q·l² away from the centre."""
    _, (design,), _ = designed(floor())
    pressure = 1.2 * (2.88e-3 + 1.5e-3) + 1.6 * 2.5e-3
    assert design.forces.pressure == pytest.approx(pressure)
    assert 1.0 <= design.forces.sagging[0] / (0.044 * pressure * 4700**2) <= 1.10
    assert (design.kind, failures(design), any(design.continuous)) == ("two-way", {}, False)
    depths = [check_of(design, rule).values["d"] for rule in (rules.SAGGING_X, rules.SAGGING_Y)]
    assert depths == [95, 85]


def test_thin_slab_fails_and_its_remedy_passes():
    """8.3.1.2: 5700·1.1/45 = 139.3."""
    _, (thin,), _ = designed(floor((6000.0,), (6000.0,), beam=(300.0, 600.0)))
    assert failures(thin) == {"slab.thickness-two-way": "needs 140 thick"}
    _, (mended,), _ = designed(floor((6000.0,), (6000.0,), beam=(300.0, 600.0), slab=140.0))
    assert (thin.needs_thickness, failures(mended)) == (140, {})


def test_overloaded_slab_fails_in_strength_and_its_remedy_passes():
    heavy = "loads.roof_dead=15", "loads.roof_live=20"
    _, (weak,), _ = designed(floor(beam=(300.0, 700.0)), *heavy)
    assert {"slab.shear", "slab.sagging-y"} <= set(failures(weak))
    _, (mended,), _ = designed(floor(beam=(300.0, 700.0), slab=weak.needs_thickness), *heavy)
    assert failures(mended) == {}


def test_flexible_beams_do_not_pass_as_supports():
    _, (design,), _ = designed(floor(beam=(250.0, 250.0), slab=180.0))
    remedy = failures(design)["slab.support-stiffness"]
    _, (mended,), _ = designed(floor(beam=(250.0, float(remedy.split()[-2])), slab=180.0))
    assert failures(mended) == {}


def test_narrow_edge_beam_cannot_take_the_bottom_bars():
    _, (design,), detailed = designed(floor((4000.0,), (4000.0,), beam=(150.0, 500.0)))
    assert failures(design) == {"slab.embedment": "its 150 wide beam needs to be 200 wide"}
    assert [notice.code for notice in detailed.notices] == ["slab-hooks-short"]


def test_secondary_beams_make_one_way_panels():
    _, designs, _ = designed(floor((5000.0,), (6000.0,), secondary=(250.0, 450.0)))
    assert [design.kind for design in designs] == ["one-way"] * 2
    assert check_of(designs[0], rules.ONE_WAY_THICKNESS).demand == pytest.approx(2500 / 24)


def test_long_cantilever_needs_a_tenth_of_its_reach():
    _, designs, _ = designed(floor(outline=box(-150, -150, 6650, 5150)))
    overhang = next(design for design in designs if design.kind == "cantilever")
    assert check_of(overhang, rules.ONE_WAY_THICKNESS).demand == pytest.approx(150)
    assert overhang.needs_thickness == 150
    assert overhang.forces.hogging[0] >= overhang.forces.pressure * 1500**2 / 2


def test_slab_with_a_long_free_edge_fails_in_deflection():
    building = floor((7000.0,), (5000.0,), beam=(300.0, 700.0))
    beams = tuple(beam for beam in building.beams if (beam.start[1], beam.end[1]) != (0, 0))
    _, (design,), _ = designed(replace(building, beams=beams))
    assert "slab.deflection-long-term" in failures(design)


def test_masonry_on_a_panel_is_in_its_moments():
    wall = Weight(
        named_element("Bata", "", ""), "masonry", box(2425, 500, 2575, 4500), 3500, 6500, 30e3
    )
    _, (bare,), _ = designed(floor())
    _, (loaded,), _ = designed(replace(floor(), weights=(wall,)))
    # More than if it were spread over the panel, and less than if one strip spanned under it.
    added = loaded.forces.sagging[0] - bare.forces.sagging[0]
    assert 1.2 * 0.044 * 30e3 < added < 1.2 * 7.5 * 4700 / 4


def test_flat_plate_is_skipped_with_its_reason():
    building = floor((5000.0, 5000.0), (5000.0, 5000.0), slab=200.0)
    edge = [b for b in building.beams if not any(b.start[i] == b.end[i] == 5000 for i in (0, 1))]
    _, designs, detailed = designed(replace(building, beams=tuple(edge)))
    assert designs
    assert all("punching" in design.skipped.en and design.steel is None for design in designs)
    assert not detailed.sets


@pytest.mark.parametrize("grouping", [3, 10])
def test_sharing_marks_costs_no_more_than_is_allowed(grouping):
    building = floor((5500.0, 3500.0, 4500.0, 5000.0), (5000.0, 4000.0), slab=130.0)
    _, apart, own = designed(building, "detailing.grouping=0", "loads.roof_live=5")
    _, shared, more = designed(building, f"detailing.grouping={grouping}", "loads.roof_live=5")
    assert len({d.mark for d in shared}) <= len({d.mark for d in apart}) - (grouping == 10)
    assert sum(s.mass for s in more.sets) <= (1 + grouping / 100) * sum(s.mass for s in own.sets)
    labels = {(d.mark, *(mat.label for mat in d.steel.bottom + d.steel.top)) for d in shared}
    assert len(labels) == len({d.mark for d in shared})


def test_beams_are_told_the_steel_and_the_levels_that_are_then_placed():
    plan = plan_slabs(*analysed(floor()))
    _, detailed = design_slabs(plan, ())
    first_axis = [s for s in detailed.sets if s.angle == 0]
    bottom = sum(s.count for s in first_axis if s.role == "bottom")
    top = max(s.count for s in first_axis if s.role == "top")
    assert slab_steel(plan)[0] >= (bottom + top) * 78.5 / 4700
    bands = crossing_bands(plan)
    across_x = {(3400, 3410), (3470, 3480)}
    assert sorted(bands.values(), key=min) == [across_x] * 2 + [{(3410, 3420), (3460, 3470)}] * 2


def test_a_short_overhang_is_no_continuity():
    """Tabel 7.3.1.1: l/20 for a simple span, where two continuous ends would give l/28."""
    building = floor((3000.0,), (8000.0,), beam=(300.0, 800.0), outline=box(-500, -150, 3500, 8150))
    _, designs, _ = designed(building)
    inner = next(design for design in designs if design.kind == "one-way")
    assert check_of(inner, rules.ONE_WAY_THICKNESS).demand == pytest.approx(3000 / 20)
    assert failures(inner) == {"slab.thickness-one-way": "needs 150 thick"}


def test_a_slab_at_mid_depth_adds_little_to_its_beam():
    """The overhangs are then 190 wide, and add only their own inertia."""
    expected = 300 * 500**3 / 12 + 380 * 120**3 / 12
    assert slabs.beam_inertia(300, 500, 120, 2, upstand=190) == pytest.approx(expected)


def test_a_slab_too_thin_for_its_four_layers_fails():
    _, (design,), _ = designed(floor((1200.0,), (4000.0,), slab=70.0))
    assert check_of(design, rules.ROOM).demand == 2 * 20 + 4 * 10
    assert failures(design) == {"slab.room": "needs 80 thick"}


@pytest.mark.parametrize(
    ("fc", "setting", "rule"),
    [
        (15.0, "materials.fy=420", "slab.concrete"),
        (25.0, "materials.fy=600", "slab.steel-grade"),
        (25.0, "materials.slab_cover=15", "slab.cover"),
    ],
)
def test_materials_outside_the_code_fail(fc, setting, rule):
    building = floor((4000.0,), (4000.0,))
    building = replace(building, slabs=(replace(building.slabs[0], fc=fc),))
    _, (design,), _ = designed(building, setting)
    assert set(failures(design)) == {rule}


def test_a_heavy_wall_on_a_ledge_needs_more_length_than_its_bars_have():
    """80 kN/m at 200 from the face stresses the top bars fully; ld is 305 and the ledge 250."""
    wall = Weight(
        named_element("Bata", "", ""), "masonry", box(5300, 0, 5400, 5000), 3500, 6500, 400e3
    )
    building = floor(slab=150.0, outline=box(-150, -150, 5400, 5150))
    _, designs, _ = designed(replace(building, weights=(wall,)))
    ledge = next(design for design in designs if design.kind == "cantilever")
    assert "slab.cantilever-development" in failures(ledge)


@pytest.mark.parametrize(("reach", "listed"), [(250, True), (400, False)])
def test_a_ledge_under_the_least_development_length_is_listed_as_not_checked(reach, listed):
    _, _, detailed = designed(floor(slab=150.0, outline=box(-150, -150, 5150 + reach, 5150)))
    assert any(item.clause.endswith("25.4.10.1") for item in detailed.unchecked) == listed


def test_the_short_span_has_the_outer_bars_whichever_way_it_runs():
    _, (along_y,), one = designed(floor((5500.0,), (3500.0,)))
    _, (along_x,), other = designed(floor((3500.0,), (5500.0,)))
    assert [mat.depth for mat in along_x.steel.bottom + along_x.steel.top] == [95, 85, 25, 35]
    assert along_y.steel.bottom + along_y.steel.top == (
        along_x.steel.bottom[::-1] + along_x.steel.top[::-1]
    )
    assert sum(s.mass for s in one.sets) == pytest.approx(sum(s.mass for s in other.sets))


BALCONY = floor(slab=160.0, outline=box(4850, -150, 6650, 5150))  # reaches 1500 from its beam


def root_moment(building):
    _, designs, _ = designed(building)
    return next(d for d in designs if d.kind == "cantilever").forces.hogging[0]


@pytest.mark.parametrize(
    ("kind", "member", "load", "lever"),
    [
        ("beams", beam((6750, -150), (6750, 5150), 3500, 200, 600), 24e-6 * 200 * 600, 1600),
        ("beams", beam((6575, -150), (6575, 5150), 4300, 150, 800), 24e-6 * 150 * 800, 1425),
        ("walls", wall((6700, -150), (6700, 5150), 2600, 3500, 100), 24e-6 * 100 * 900, 1550),
        ("weights", weight("masonry", (6575, -150, 6725, 5150), 3500, 6000, 26_500), 5.0, 1500),
    ],
    ids=["fascia beyond the tip", "upstand", "wall hung from the tip", "masonry half over it"],
)
def test_all_of_a_load_at_the_tip_bends_a_cantilever(kind, member, load, lever):
    """By statics 1.2·P·a. The peak along the root lies a little above that mean."""
    loaded = replace(BALCONY, **{kind: (*getattr(BALCONY, kind), member)})
    added = root_moment(loaded) - root_moment(BALCONY)
    assert 1.0 <= added / (1.2 * load * lever) <= 1.25


def test_a_dropped_balcony_is_clamped_to_a_beam_that_is_checked_for_its_torque():
    building = floor()
    balcony = slab((5000, 250, 6350, 4750), 3450)
    frame, _, detailed = designed(replace(building, slabs=(*building.slabs, balcony)))
    (panel,) = (panel for panel in frame.panels if panel.element == balcony.element)
    torque = sum(s.amount * s.lever for s in panel.area.lines if frame.spans[s.span].twisted)
    assert abs(torque) == pytest.approx(4500 * 1350**2 / 2, rel=0.05)
    assert not any("torsion" in item.what.en for item in detailed.unchecked)


def test_a_perimeter_wall_that_may_stand_on_a_cantilever_is_listed_as_not_checked():
    covered = replace(BALCONY, weights=(weight("roof", (-150, -150, 6650, 5150), 6000, 7000, 1e3),))
    for load, listed in ((0, False), (5, True)):
        *_, detailed = designed(covered, f"loads.perimeter_wall={load}")
        assert any("perimeter_wall" in item.what.en for item in detailed.unchecked) == listed


@pytest.mark.parametrize("with_arm", [False, True])
def test_the_beam_between_two_cantilevers_is_listed_as_not_checked_whatever_else_twists_it(
    with_arm,
):
    """A cantilever beam's torque is checked, but that is not the torque of the slabs."""
    building = floor(outline=box(4000, 600, 6000, 3600))
    arm = (beam((5000, 4200), (6500, 4200), 3500, 250, 400),) * with_arm
    frame, designs, detailed = designed(replace(building, beams=(*building.beams, *arm)))
    assert [design.kind for design in designs] == ["cantilever"] * 2
    (root,) = {e.index for panel in frame.panels for e in panel.edges if e.support == "beam"}
    assert frame.spans[root].twisted == with_arm
    assert any(item.clause.endswith("22.7.3.1") for item in detailed.unchecked)


@pytest.mark.parametrize(("thickness", "casting"), [(300.0, 1.0), (350.0, 1.3)])
def test_top_bars_over_300_of_concrete_need_a_longer_development(thickness, casting):
    """25.4.2.3 with ψt of Tabel 25.4.2.4, and ψs = 0.8. cb is the cover and half the bar."""
    building = floor(slab=thickness, beam=(300.0, 700.0), outline=box(-150, -150, 6650, 5150))
    _, designs, _ = designed(building, "materials.slab_bars=13")
    overhang = next(design for design in designs if design.kind == "cantilever")
    ld = 420 * casting * 0.8 * 13 / (1.1 * math.sqrt(25) * (20 + 13 / 2) / 13)
    assert check_of(overhang, rules.TIP_DEVELOPMENT).values["ld"] == pytest.approx(ld)
