"""Gravity and wind loads on whole buildings, against sums by hand."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box
from stick_frames import grid, settings

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.fem.structure import Layout
from tulangan.detailing.analysis.loads.gravity import gravity_loads
from tulangan.detailing.analysis.run import analyse, build_dynamics
from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Weight
from tulangan.detailing.model.forces import Action, Case
from tulangan.detailing.sni.sni1726.static import GRAVITY

FRAME = build_frame(grid(), settings())
AREA, PERIMETER = 12.3 * 10.3, 44.0


def run(**tables):
    return analyse(FRAME, settings(**tables))


def kn(analysis, case):
    return sum(reaction.forces[case, 2] for reaction in analysis.reactions) / 1e3


def about(value):
    return pytest.approx(value, rel=0.005)


def test_an_office_takes_its_table_load_with_partitions_and_the_roof_its_own():
    found = run()
    assert kn(found, Case.LIVE) == about(2 * AREA * (2.4 + 0.72))
    assert kn(found, Case.ROOF) == about(AREA * 0.96)
    assert kn(found, Case.RAIN) == about(AREA * 0.49)
    assert kn(found, Case.DEAD) - FRAME.modelled_weight / 1e3 == about(AREA * (2 * 1.5 + 1.0))


@pytest.mark.parametrize(("use", "extra"), [("dwelling", 0), ("office", 0.48), ("storage", 1.5)])
def test_seismic_weight_holds_partitions_and_a_quarter_of_stored_goods(use, extra):
    found = run(building={"occupancy": use})
    lower_half_columns = 9 * 0.25 * 1.8 * 24
    expected = kn(found, Case.DEAD) - lower_half_columns + 2 * AREA * extra
    assert found.seismic.weight / 1e3 == about(expected)


def test_overrides_load_one_storey_one_panel_or_one_beam():
    plain, beam = run(), FRAME.spans[0]
    library = run(override=[{"storey": ["Lantai 2"], "occupancy": "library"}])
    assert kn(library, Case.LIVE) == about(AREA * (7.18 + 3.12))
    panel = run(override=[{"storey": ["Lantai 3"], "within": [0, 0, 6, 5], "floor_dead": 5.5}])
    assert kn(panel, Case.DEAD) - kn(plain, Case.DEAD) == about(AREA / 4 * 4)
    wall = run(override=[{"guid": [beam.elements[0].guid], "line_load": 10}])
    length = (beam.nodes[-1][1] - beam.nodes[0][1]) / 1e3
    assert kn(wall, Case.DEAD) - kn(plain, Case.DEAD) == about(10 * length)
    assert all(check.ok for each in (library, panel, wall) for check in each.checks)


def test_perimeter_walls_stand_on_floors_but_not_on_the_roof():
    added = kn(run(loads={"perimeter_wall": 8}), Case.DEAD) - kn(run(), Case.DEAD)
    assert added == about(2 * PERIMETER * 8)


def test_half_of_a_wall_s_mass_moves_with_the_floor_above_even_if_it_stands_on_the_ground():
    rows = zip(run(loads={"perimeter_wall": 8}).seismic.storeys, run().seismic.storeys, strict=True)
    added = [(walled.weight - bare.weight) / 1e3 / (PERIMETER * 8) for walled, bare in rows]
    assert added == about([1.0, 1.0, 0.5])


@pytest.mark.parametrize(
    ("loads", "analysis", "codes"),
    [
        ({}, {}, set()),
        ({"floor_live": "240 kg/m2"}, {"wall_stiffness": 0.7}, set()),
        ({"floor_live": 1.92}, {}, {"live-load-low"}),
        ({"roof_live": 0.2}, {}, {"live-load-low"}),
        ({}, {"beam_stiffness": 1}, {"stiffness-high"}),
        ({"perimeter_wall": 0}, {}, {"no-wall-load"}),
    ],
)
def test_inputs_that_ask_less_than_the_codes_are_warned_of(loads, analysis, codes):
    found = run(loads={"perimeter_wall": 8} | loads, analysis=analysis)
    assert {notice.code for notice in found.notices} == codes


def test_infill_and_special_soils_are_listed_as_not_checked_where_they_may_be():
    def listed(found):
        return [any(word in u.what.en for u in found.unchecked) for word in ("infill", "peat")]

    logged = {"ss": 0.9, "s1": 0.4, "spt": [[30, 20]]}
    assert listed(run()) == [False, False]
    assert listed(run(site=logged, loads={"perimeter_wall": 8})) == [True, True]


def test_half_of_modelled_masonry_on_the_ground_moves_with_the_floor_above():
    wall = Weight(
        named_element("wall", "", ""), "masonry", box(2000, 2000, 4000, 2150), 0, 3000, 2e4
    )
    frame = build_frame(replace(grid(), weights=(wall,)), settings())
    walled, bare = analyse(frame, settings()).seismic.storeys[0], run().seismic.storeys[0]
    assert walled.weight - bare.weight == about(1e4)


def test_the_roof_s_live_load_counts_in_p_delta():
    light, heavy = (run(loads={"roof_live": load}).seismic.storeys[0] for load in (1, 3))
    assert (heavy.gravity - light.gravity) / 1e3 == about(2 * AREA)


def test_the_columns_carry_their_whole_weight_at_their_feet():
    found = run()
    feet = [i for i, lift in enumerate(FRAME.lifts) if lift.level == 1]
    carried = found.forces.lifts[feet, Case.DEAD, 0, Action.AXIAL].sum() / 1e3
    assert carried == pytest.approx(kn(found, Case.DEAD), rel=0.001)


def test_a_lost_weight_fails_the_equilibrium_check():
    heavier = replace(FRAME, modelled_weight=FRAME.modelled_weight * 1.003)
    failed = [check for check in analyse(heavier, settings()).checks if not check.ok]
    assert [check.rule for check in failed] == [rules.EQUILIBRIUM]
    assert failed[0].remedy


def test_the_live_bounds_cover_alternate_adjacent_and_chequered_bays():
    """SNI 2847 6.4.2 and 6.4.3, on one floor and on all, each arrangement solved by itself."""
    given = settings()
    frame = build_frame(grid(4, 7, 5, secondary=(250.0, 400.0)), given)
    layout = Layout.of(frame, given.analysis)
    loads = gravity_loads(frame, given, layout.segments)
    places = np.zeros((len(loads.live), 3), dtype=int)
    for row, panel in enumerate(frame.panels):
        places[row] = (
            panel.outline.centroid.x // 6000,
            panel.outline.centroid.y // 5000,
            panel.level,
        )
    i, j, level = places.T
    patterns = [k % 2 == r for k in (i, j, i + j, i + level, j + level) for r in range(2)]
    patterns += [k % 3 != r for k in (i, j) for r in range(3)]
    patterns += [on & (level == 2) for on in patterns] + [level > 0]
    structure = build_dynamics(layout, loads).structure
    solved = structure.under_gravity([loads.unit.times(loads.live * on) for on in patterns])
    floors = [span.level < 4 for span in frame.spans]
    moments = np.array([response.spans[floors, :, Action.BEND_Z] for response in solved])
    found = analyse(frame, given).forces.spans[floors][..., Action.BEND_Z]
    slack = 0.02 * np.abs(moments).max(axis=(0, 2))[:, None]
    assert found[:, Case.LIVE] == pytest.approx(moments[-1], abs=1)
    assert (moments.max(axis=0) <= found[:, Case.LIVE_HIGH] + slack).all()
    assert (moments.min(axis=0) >= found[:, Case.LIVE_LOW] - slack).all()
    assert (moments.max(axis=0) > found[:, Case.LIVE] + 5 * slack).any()


def test_live_load_reduction_follows_the_area_carried_and_spares_partitions():
    middle = next(i for i, c in enumerate(FRAME.lifts) if c.centre == (6000, 5000) and c.level == 1)
    full, reduced = (
        run(loads={"live_reduction": on}).forces.lifts[middle, Case.LIVE, 0, Action.AXIAL] / 1e3
        for on in (False, True)
    )
    area = full / 3.12
    assert area == pytest.approx(2 * 30, rel=0.1)
    assert reduced == about(area * (2.4 * (0.25 + 4.57 / np.sqrt(4 * area)) + 0.72))
    assert not run(
        loads={"live_reduction": True}, building={"occupancy": "assembly"}
    ).loads.live_reduced


def test_a_floor_has_the_polar_inertia_of_a_plate_not_of_its_edges():
    given = settings(loads={"roof_dead": 10})
    frame = replace(build_frame(grid(1, 1, 1), given), burdens=())
    frame = replace(frame, panels=tuple(replace(p, thickness=0.0) for p in frame.panels))
    layout = Layout.of(frame, given.analysis)
    mass, _, inertia = build_dynamics(
        layout, gravity_loads(frame, given, layout.segments)
    ).masses.mass
    assert mass * GRAVITY == pytest.approx(0.01 * 6300 * 5300, rel=0.01)
    assert inertia / mass == pytest.approx((6300**2 + 5300**2) / 12, rel=0.02)


def test_wind_pushes_on_the_face_of_the_building():
    calm, gale = run(loads={"wind": 25}), run(loads={"wind": 50, "exposure": "C"})
    assert calm.loads.wind.shears == about([770 * 10.3 * 9.0, 770 * 12.3 * 9.0])
    qz = [0.613 * 2.01 * (z / 274.32) ** (2 / 9.5) * 0.85 * 50**2 for z in (4.6, 7.2, 10.8)]
    pressures = 0.85 * (0.8 * np.array(qz) + 0.5 * qz[-1])
    shear = 12.3 * pressures @ [3.6, 3.6, 1.8]
    assert -sum(reaction.forces[Case.WIND_Y, 1] for reaction in gale.reactions) == about(shear)
    assert {"0.9D + Wx", "0.9D - Wy", "1.2D + L + 0.5Lr + Wx"} <= {
        c.name for c in gale.combinations
    }


def test_without_a_wind_speed_wind_is_listed_as_not_checked():
    found = run()
    assert not any(c.wind_x or c.wind_y for c in found.combinations)
    assert any("loads.wind" in each.what.en for each in found.unchecked)
