"""Expected values are the dimensions that each solid is drawn with."""

import math

import pytest
from ifc_models import (
    arc,
    block,
    fate,
    lengthways,
    named,
    noted,
    part,
    read_bay,
    sideways,
    upright,
    weight_of,
)


def beams(tmp_path, *solids, others=(), name="B", **more):
    building = read_bay(tmp_path, part("IfcBeam", name, *solids, **more), *others)
    return building, [(b.start, b.end, b.b, b.h) for b in named(building.beams, name)]


def test_a_beam_cut_by_the_slab_gets_its_depth_back(tmp_path):
    building, found = beams(tmp_path, block(150, 1900, 3600, 5850, 2100, 3880))
    assert found == [((150, 2000, 4000), (5850, 2000, 4000), 200, 400)]
    assert noted(building, "depth-restored") == {named(building.beams, "B")[0].element.guid}


def test_a_beam_cut_over_part_of_its_length_is_one_prism(tmp_path):
    side = [(150, 3600), (9000, 3600), (9000, 4000), (6150, 4000), (6150, 3880), (150, 3880)]
    _, found = beams(tmp_path, sideways(side, 1900, 2100))
    assert found == [((150, 2000, 4000), (9000, 2000, 4000), 200, 400)]


def test_a_step_that_nothing_fills_is_kept(tmp_path):
    side = [(7e3, 3600), (15e3, 3600), (15e3, 4000), (11e3, 4000), (11e3, 3880), (7e3, 3880)]
    _, found = beams(tmp_path, sideways(side, 1900, 2100))
    assert [(start[0], start[2], h) for start, _, _, h in found] == [
        (7000, 3880, 280),
        (11000, 4000, 400),
    ]


def test_a_tie_beam_cut_by_a_footing_is_whole(tmp_path):
    side = [(200, -250), (1500, -250), (1500, -400), (5800, -400), (5800, 0), (200, 0)]
    pad = part("IfcFooting", "F", block(-1500, -1500, -800, 1500, 1500, -250))
    _, found = beams(tmp_path, sideways(side, -100, 100), others=[pad])
    assert found == [((200, 0, 0), (5800, 0, 0), 200, 400)]


def test_solids_parted_by_a_girder_are_one_beam(tmp_path):
    solids = block(150, 1900, 3600, 5850, 2100, 4000), block(6150, 1900, 3600, 8000, 2100, 4000)
    building, found = beams(tmp_path, *solids)
    assert found == [((150, 2000, 4000), (8000, 2000, 4000), 200, 400)]
    assert noted(building, "solids-joined")


def test_solids_in_different_directions_are_two_beams(tmp_path):
    solids = block(7000, 0, 3600, 10000, 200, 4000), block(9800, 200, 3600, 10000, 3000, 4000)
    _, found = beams(tmp_path, *solids)
    assert [(b, h) for _, _, b, h in found] == [(200, 400), (200, 400)]


def test_an_edge_beam_notched_by_the_slab_keeps_its_width(tmp_path):
    notched = [(0, 0), (300, 0), (300, 130), (150, 130), (150, 250), (0, 250)]
    _, found = beams(tmp_path, lengthways(notched, 7000, 10000))
    assert found == [((7000, 150, 250), (10000, 150, 250), 300, 250)]


def test_a_t_beam_is_its_web_and_its_flange_is_weighed(tmp_path):
    tee = [(0, 0), (200, 0), (200, 500), (500, 500), (500, 600), (-300, 600), (-300, 500), (0, 500)]
    building, found = beams(tmp_path, lengthways(tee, 7000, 12000))
    assert found == [((7000, 100, 600), (12000, 100, 600), 200, 600)]
    assert weight_of(building, "B") == pytest.approx(0.6 * 0.1 * 5 * 24e3)


def test_haunches_add_weight_but_no_depth(tmp_path):
    side = [(7e3, -300), (8e3, 0), (12e3, 0), (13e3, -300), (13e3, 500), (7e3, 500)]
    building, found = beams(tmp_path, sideways(side, 0, 300))
    assert found == [((7000, 150, 500), (13000, 150, 500), 300, 500)]
    assert weight_of(building, "B") == pytest.approx(0.3 * 0.3 * 24e3)


def test_a_tapered_beam_is_no_deeper_than_near_its_tip(tmp_path):
    _, [(_, _, _, h)] = beams(
        tmp_path, sideways([(7e3, 0), (1e4, 300), (1e4, 600), (7e3, 600)], 0, 300)
    )
    assert 300 <= h <= 350


def test_a_gable_beam_is_two_sloped_beams(tmp_path):
    side = [(7e3, 0), (11e3, 3000), (15e3, 0), (15e3, 500), (11e3, 3500), (7e3, 500)]
    _, found = beams(tmp_path, sideways(side, 0, 200))
    assert found == [
        ((7000, 100, 500), (11000, 100, 3500), 200, 400),
        ((11000, 100, 3500), (15000, 100, 500), 200, 400),
    ]


def test_a_skew_beam_with_mitred_ends_keeps_its_direction_and_width(tmp_path):
    _, [(start, end, b, h)] = beams(
        tmp_path, upright([(7000, 0), (11000, 3000), (11000, 3250), (7000, 250)], 0, 400)
    )
    assert (b, h) == (200, 400)
    assert math.atan2(end[1] - start[1], end[0] - start[0]) == pytest.approx(math.atan(0.75), 1e-4)


def test_a_curved_beam_is_skipped_and_still_weighed(tmp_path):
    building, found = beams(tmp_path, upright(arc(4000, 300), 0, 500))
    assert not found
    assert fate(building, "B")[0] == "skipped"
    assert "curved" in fate(building, "B")[1]
    assert weight_of(building, "B") == pytest.approx(2 * math.pi * 0.3 * 0.5 * 24e3, rel=0.002)


def test_an_unnamed_i_section_is_steel(tmp_path):
    half = [(100, 0), (100, 13), (4, 13), (4, 387), (100, 387), (100, 400)]
    section = half + [(-y, z) for y, z in reversed(half)]
    building, found = beams(tmp_path, lengthways(section, 7000, 12000), material="")
    assert not found
    assert fate(building, "B")[0] == "other"
    assert weight_of(building, "B") == pytest.approx((2 * 200 * 13 + 8 * 374) * 5000 * 77e-6, 1e-4)


def test_the_solid_wins_over_the_name(tmp_path):
    building, found = beams(tmp_path, block(7000, 0, 0, 12000, 200, 700), name="Balok 25/70")
    assert found[0][2:] == (200, 700)
    assert noted(building, "name-disagrees")


def test_a_proxy_called_a_beam_is_one(tmp_path):
    proxy = part("IfcBuildingElementProxy", "Balok anak", block(150, 1900, 3600, 5850, 2100, 4000))
    building = read_bay(tmp_path, proxy)
    assert len(named(building.beams, "Balok anak")) == 1
    assert noted(building, "reclassified") == {proxy.element.guid}


def test_concrete_that_is_no_member_is_weighed_and_said_not_to_be_designed(tmp_path):
    plinth = part("IfcBuildingElementProxy", "Dudukan", block(2000, 1000, 4000, 2800, 1800, 4900))
    building = read_bay(tmp_path, plinth)
    [weight] = named(building.weights, "Dudukan")
    assert weight.weight == pytest.approx(0.8 * 0.8 * 0.9 * 24_000)
    assert noted(building, "concrete-not-designed") == {plinth.element.guid}


def test_a_beam_drawn_twice_counts_once(tmp_path):
    building, _ = beams(tmp_path, block(200, -150, 3500, 5800, 150, 4000))
    assert len(building.beams) == 4
    assert "repeats" in fate(building, "B")[1]


def test_a_beam_without_a_body_is_skipped_by_name(tmp_path):
    building, _ = beams(tmp_path)
    assert fate(building, "B")[0] == "skipped"
