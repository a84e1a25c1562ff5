"""The seismic procedure on whole frames: scaling, torsion, drift, P-delta and irregularities."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from shapely import box
from stick_frames import GROSS, E, G, Sticks, grid, settings

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.errors import InputError
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.model.geometry import Section

SDS, H, SIDE = 0.684, 3000.0, 6000.0
CORNERS = tuple(product((0, SIDE), repeat=2))
NEAR_FAULT = {"ss": 2.0, "s1": 0.8, "class": "SD"}
STATIC = {"procedure": "static"}


def about(value):
    return pytest.approx(value, rel=0.002)


def run(model, **tables):
    given = settings(**tables)
    return analyse(build_frame(model, given), given)


def failing(analysis):
    assert all(check.remedy for check in analysis.checks if not check.ok)
    return {check.rule for check in analysis.checks if not check.ok}


def present(analysis):
    return {each.code for each in analysis.seismic.irregularities if each.present}


def table(weights, size=400):
    """A rigid floor on four cantilevers, with a weight on each; returns one's stiffness too."""
    sticks = Sticks()
    for (x, y), weight in zip(CORNERS, weights, strict=True):
        sticks.column(x, y, 0, H, Section.rectangle(size, size))
        sticks.weigh((x, y, H), weight)
    sticks.floor(H, box(0, 0, SIDE, SIDE))
    return sticks.frame(), 1 / (H**3 / (3 * E * size**4 / 12) + H / (G * size**2 * 5 / 6))


NO_TWIST = GROSS | {"torsion_stiffness": 0.001}


@pytest.mark.parametrize("procedure", ["modal", "static"])
def test_one_storey_by_hand_with_accidental_torsion(procedure):
    frame, k = table([1e5] * 4)
    found = analyse(frame, settings(analysis=NO_TWIST | {"procedure": procedure}))
    shear, (row,) = SDS / 8 * 4e5, found.seismic.storeys
    assert (found.seismic.x.static_shear, found.seismic.x.modal_shear) == about((shear, shear))
    # A torque of 0.05·V·a on four springs at a/2 each way adds V/80 to each.
    assert found.forces.lifts[:, Case.QUAKE_X, 0, Action.SHEAR_Y] == about(
        [shear * (1 / 4 + 1 / 80)] * 4
    )
    assert row.x.torsion_ratio == about(1.05)
    assert (row.x.drift, row.x.drift_at) == (about(5.5 * shear / (4 * k)), "centre")
    assert row.x.theta == about(4e5 / (4 * k * H))
    assert row.drift_limit == about(0.02 * H / 1.3)
    assert found.forces.stability == about([1.4 * row.x.theta] * 4)


def test_offset_mass_is_a_torsional_irregularity_with_ax_and_drift_at_the_edge():
    frame, k = table([0.1e5, 1.9e5, 0.1e5, 1.9e5])
    found = analyse(frame, settings(analysis=NO_TWIST | STATIC, building={"redundancy": 1.0}))
    # The edge moves by 1 + e/a of the mean, with e/a = 0.45 + 0.05·Ax.
    (row,), ax = found.seismic.storeys, (1.5 / 1.2) ** 2
    assert (row.x.torsion_ratio, row.x.ax) == about((1.5, ax))
    assert row.x.elastic_drift == about(SDS / 8 * 4e5 / (4 * k) * (1.45 + 0.05 * ax))
    assert present(found) == {"H1a", "H1b"}
    assert found.basis.rho == 1.3
    assert "redundancy-raised" in {notice.code for notice in found.notices}
    assert rules.IRREGULARITY in failing(analyse(frame, settings(site=NEAR_FAULT)))


@pytest.mark.parametrize("overhang", [0.0, 1500.0])
def test_torsion_drift_and_theta_are_taken_at_the_edge_of_the_slab(overhang):
    frame, k = table([0.5e5, 1.5e5, 0.5e5, 1.5e5])
    slab = replace(frame.diaphragms[0], outline=box(0, -overhang, SIDE, SIDE + overhang))
    found = analyse(replace(frame, diaphragms=(slab,)), settings(analysis=NO_TWIST | STATIC))
    # With a floor w times as wide as the columns, its edge moves by 1 + w·e/a of the mean.
    (row,), w = found.seismic.storeys, 1 + 2 * overhang / SIDE
    ratio = 1 + w * (0.25 + 0.05 * w)
    edge = 1 + w * (0.25 + 0.05 * w * (ratio / 1.2) ** 2)
    assert row.x.torsion_ratio == about(ratio)
    assert row.x.elastic_drift == about(SDS / 8 * 4e5 / (4 * k) * edge)
    assert row.x.theta == about(4e5 / (4 * k * H) * edge)
    assert row.x.centre_stiffness == about(4 * k / (1 + 2 * 0.25**2))


def test_p_delta_amplifies_forces_and_drift_and_fails_past_its_limit():
    k = table([1] * 4, 250)[1]
    frame, _ = table([0.15 * k * H] * 4, 250)
    quiet = {"ss": 0.2, "s1": 0.05, "class": "SC"}
    found = analyse(frame, settings(site=quiet, analysis=NO_TWIST | STATIC))
    sway = found.seismic.storeys[0].x
    assert found.seismic.system.name == "SRPMB"
    assert sway.drift == about(2.5 * sway.static_shear / (4 * k) / 0.85)
    shears = found.forces.lifts[:, Case.QUAKE_X, 0, Action.SHEAR_Y]
    assert shears.sum() == about(1.05 * sway.static_shear / 0.85)
    assert found.forces.amplified == about([1 / 0.85] * 4)
    assert rules.STABILITY not in failing(found)
    assert rules.STABILITY in failing(analyse(frame, settings(analysis=NO_TWIST)))


@pytest.mark.parametrize(("edition", "share"), [(2019, 1.0), (2012, 0.85)])
def test_modal_forces_are_scaled_to_the_static_shear_of_the_edition(edition, share):
    seismic = run(grid(8), building={"edition": edition}).seismic
    assert seismic.x.period == about(1.4 * 0.0466 * 28.8**0.9)
    assert seismic.x.modal_shear < share * seismic.x.static_shear
    assert seismic.storeys[0].x.modal_shear == about(share * seismic.x.static_shear)
    assert seismic.x.drift_scale == 1


def test_drifts_are_scaled_only_near_a_fault():
    seismic = run(grid(20), site={"ss": 1.0, "s1": 0.7, "class": "SC"}).seismic
    assert seismic.x.drift_scale == about(0.5 * 0.7 / 8 * seismic.weight / seismic.x.modal_shear)
    assert seismic.x.drift_scale > 1


def test_a_slender_hospital_fails_drift_and_a_barred_system_fails_by_name():
    slender = grid(6, columns=(Section.rectangle(400, 400),), beam=(250.0, 450.0))
    assert {rules.DRIFT_X, rules.DRIFT_Y} <= failing(run(slender, building={"risk_category": "IV"}))
    pekanbaru = {"ss": 0.44, "s1": 0.27, "class": "SE"}
    found = run(grid(), site=pekanbaru, building={"edition": 2012, "system": "SRPMM"})
    assert failing(found) == {rules.SYSTEM_PERMITTED}


def test_a_regular_frame_has_no_irregularity_and_its_weak_storey_waits_for_the_bars():
    found = run(grid(5), analysis=STATIC)
    assert not present(found) and not failing(found)
    assert not found.overstrength_spans and not found.overstrength_lifts
    assert any("5a" in each.what.en for each in found.unchecked)


def test_the_2012_edition_bars_the_static_procedure_for_a_long_period_at_any_height():
    rock = {"ss": 1.5, "s1": 0.3, "class": "SB"}
    for edition in (2012, 2019):
        found = run(grid(8), site=rock, analysis=STATIC, building={"edition": edition})
        assert found.seismic.x.computed_period > 3.5 * found.seismic.hazard.spectrum.ts
        assert (rules.STATIC_PERMITTED in failing(found)) == (edition == 2012)


def test_a_tall_ground_storey_is_soft_and_bars_the_static_procedure():
    found = run(grid(heights=(7000.0, 3200.0, 3200.0, 3200.0)), analysis=STATIC)
    assert {"V1a", "V1b"} <= present(found)
    assert rules.STATIC_PERMITTED in failing(found)


def test_plan_shapes_give_re_entrant_corners_and_open_floors():
    frame = build_frame(grid(), settings())

    def with_cut(cut):
        floors = tuple(replace(d, outline=d.outline - cut) for d in frame.diaphragms)
        return present(analyse(replace(frame, diaphragms=floors), settings()))

    assert with_cut(box(9000, 7000, 13000, 11000)) == {"H2"}
    assert with_cut(box(11000, 7000, 13000, 11000)) == set()
    assert with_cut(box(1000, 1000, 11000, 9000)) == {"H3"}


def test_a_column_on_a_beam_brings_overstrength_to_all_that_is_under_it():
    whole = grid()
    kept = [c for c in whole.columns if not (c.centre == (6000, 5000) and c.bottom == 0)]
    frame = build_frame(replace(whole, columns=tuple(kept)), settings())
    found = analyse(frame, settings())
    assert {"H4", "V4"} <= present(found)
    under = {frame.lifts[i].centre for i in found.overstrength_lifts}
    assert under == {(0, 5000), (12000, 5000), (6000, 0), (6000, 10000)}
    assert {frame.spans[i].level for i in found.overstrength_spans} == {1}
    assert max(c.quake_x for c in found.overstrength) == 3


def portal_floor(sticks, z, xs=(0, SIDE)):
    for x in xs:
        sticks.beam((x, 0, z), (x, SIDE, z))
    for y in (0, SIDE):
        sticks.beam((xs[0], y, z), (xs[1], y, z))
        for x in xs:
            sticks.weigh((x, y, z), 1e5)
    sticks.floor(z, box(xs[0], 0, xs[1], SIDE))


def test_a_split_level_is_one_storey_whose_drift_is_that_of_its_worst_column():
    sticks = Sticks()
    for y in (0, SIDE):
        sticks.column(0, y, 0, 3000), sticks.column(2 * SIDE, y, 0, 4000)
        sticks.column(SIDE, y, 0, 3000), sticks.column(SIDE, y, 3000, 4000)
    portal_floor(sticks, 3000), portal_floor(sticks, 4000, (SIDE, 2 * SIDE))
    frame = sticks.frame()
    found = analyse(frame, settings(analysis=STATIC))
    (row,) = found.seismic.storeys
    assert (row.weight, row.x.drift_at) == (about(8e5), "line")
    moved = found.forces.displacements[:, Case.QUAKE_X, 0]
    ratios = [moved[i] / node.at[2] for i, node in enumerate(frame.nodes) if node.at[2]]
    assert row.x.elastic_drift / row.height >= max(ratios) * 0.999


def test_of_two_towers_the_softer_gives_the_stability_coefficient():
    sticks = Sticks()
    for shift, size in ((0, 300), (2 * SIDE, 900)):
        for x, y in CORNERS:
            sticks.column(x + shift, y, 0, H, Section.rectangle(size, size))
            sticks.weigh((x + shift, y, H), 1e5)
        sticks.floor(H, box(shift, 0, shift + SIDE, SIDE))
    (row,) = analyse(sticks.frame(), settings(analysis=GROSS)).seismic.storeys
    assert row.x.theta == about(1e5 / (table([1] * 4, 300)[1] * H))


@pytest.mark.parametrize("bridged", [False, True])
def test_separate_blocks_bar_the_static_procedure_and_are_listed_as_not_checked(bridged):
    sticks = Sticks()
    for shift in (0, 2 * SIDE):
        for x, y in CORNERS:
            sticks.column(x + shift, y, 0, H)
        portal_floor(sticks, H, (shift, shift + SIDE))
    for y in (0, SIDE):
        sticks.beam((SIDE, y, H * bridged), (2 * SIDE, y, H * bridged))
    found = analyse(sticks.frame(), settings(analysis=STATIC))
    assert (rules.STATIC_PERMITTED in failing(found)) != bridged
    assert any("separate blocks" in each.what.en for each in found.unchecked) != bridged


def test_a_stair_house_does_not_lengthen_the_approximate_period():
    sticks = Sticks()
    for x, y in CORNERS:
        sticks.column(x, y, 0, H), sticks.column(x, y, H, 2 * H)
    portal_floor(sticks, H), portal_floor(sticks, 2 * H)
    for x in (0, SIDE):
        sticks.column(x, 0, 2 * H, 3 * H)
        sticks.weigh((x, 0, 3 * H), 2e4)
    seismic = analyse(sticks.frame(), settings()).seismic
    assert (seismic.height, seismic.ta) == about((3 * H, 0.0466 * 6**0.9))


def test_a_landing_is_no_storey_and_its_weight_is_kept():
    sticks = Sticks()
    for x, y in CORNERS:
        sticks.column(x, y, 0, 2500), sticks.column(x, y, 2500, 5000)
    portal_floor(sticks, 5000)
    sticks.beam((0, 0, 2500), (SIDE, 0, 2500))
    sticks.weigh((0, 0, 2500), 2e4)
    (row,) = analyse(sticks.frame(), settings()).seismic.storeys
    assert (row.height, row.weight) == about((5000, 4.2e5))


def test_a_frame_without_slabs_keeps_its_mass_and_says_what_it_lacks():
    found = run(grid(12, 3, 3, slab=None))
    assert found.seismic.ritz
    assert found.seismic.weight == pytest.approx(found.equilibrium.dead_load, rel=0.03)
    assert (found.seismic.x.mass_share, found.seismic.y.mass_share) == about((1, 1))
    assert np.abs(found.forces.spans[:, Case.QUAKE_X, :, Action.AXIAL]).max() > 0
    assert any("no slabs" in each.what.en for each in found.unchecked)


def test_a_mechanism_is_named_and_the_rest_is_still_analysed():
    sticks = Sticks()
    for x, y in CORNERS:
        sticks.column(x, y, 0, H)
    portal_floor(sticks, H)
    sound = analyse(sticks.frame(), settings())
    adrift = sticks.beam((1000, 1000, H), (4000, 2000, H))
    found = analyse(sticks.frame(), settings())
    guid = sticks.spans[adrift].elements[0].guid
    assert found.unstable == {guid}
    assert [n.guids for n in found.notices if n.code == "mechanism"] == [(guid,)]
    assert failing(found) == {rules.STABLE}
    assert found.forces.lifts == pytest.approx(sound.forces.lifts, abs=1)


def test_a_beam_that_hangs_on_another_s_torsion_alone_counts_as_a_mechanism():
    sticks = Sticks()
    for x, y in CORNERS:
        sticks.column(x, y, 0, H)
    portal_floor(sticks, H)
    sticks.beam((0, 0, H), (-3000, 0, H), b=150.0, h=300.0)
    hanging = sticks.beam((-3000, 0, H), (-3000, -3000, H))
    sticks.weigh((-3000, -3000, H), 2e4)
    assert sticks.spans[hanging].elements[0].guid in analyse(sticks.frame(), settings()).unstable


def test_a_model_that_stands_on_nothing_is_refused():
    sticks = Sticks()
    sticks.node((0, 0, 0))
    sticks.column(0, 0, 1000, H)
    sticks.weigh((0, 0, H), 1e5)
    with pytest.raises(InputError, match="support"):
        analyse(sticks.frame(), settings())


def test_columns_without_beams_are_no_moment_frame():
    assert rules.SYSTEM_COMPLETE in failing(analyse(table([1e5] * 4)[0], settings()))


@pytest.mark.parametrize("slab", [120.0, None])
def test_a_building_mirrored_about_its_diagonal_swaps_x_and_y(slab):
    uneven, even = (4000.0, 5000.0, 8000.0), (6000.0, 7000.0)
    first, second = (
        run(grid(bays_x=x, bays_y=y, slab=slab), loads={"wind": 40})
        for x, y in ((uneven, even), (even, uneven))
    )
    for a, b in zip(first.seismic.storeys, second.seismic.storeys, strict=True):
        assert (a.x.drift, a.y.theta) == about((b.y.drift, b.x.theta))
    assert first.loads.wind.shears == about(second.loads.wind.shears[::-1])
    along_x = first.forces.lifts[:, Case.QUAKE_X, 0, Action.BEND_Y]
    along_y = second.forces.lifts[:, Case.QUAKE_Y, 0, Action.BEND_Z]
    assert np.sort(along_x) == about(np.sort(along_y))
