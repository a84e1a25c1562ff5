"""Expected values are the dimensions that each solid is drawn with."""

import pytest
from ifc_models import (
    arc,
    block,
    entity,
    fate,
    named,
    noted,
    part,
    read_bay,
    sideways,
    upright,
    weight_of,
)
from shapely import box

from tulangan.detailing.ifc.author.parts import Extrusion
from tulangan.detailing.model.building import Opening


def slabs(tmp_path, *solids, name="S", **more):
    building = read_bay(tmp_path, part("IfcSlab", name, *solids, **more))
    return building, named(building.slabs, name)


def walls(tmp_path, *solids, name="W", **more):
    building = read_bay(tmp_path, part("IfcWall", name, *solids, **more))
    return building, named(building.walls, name)


def test_a_slab_is_its_structural_layer_less_its_openings(tmp_path):
    layers = (("Keramik", 10), ("Spesi", 30), ("Beton K-300", 120), ("Plesteran", 15))
    hole = block(7000, 1000, 3000, 8000, 2000, 5000)
    solid = block(6150, 0, 3865, 9150, 4000, 4040)
    _, [slab] = slabs(tmp_path, solid, material=layers, openings=(hole,))
    assert (slab.top, slab.thickness, slab.outline.area, slab.fc) == (4000, 120, 11e6, 24.4)
    assert slab.finishes == pytest.approx(55 * 21e-6)
    assert not slab.on_ground


def test_a_dropped_wet_area_is_a_slab_of_its_own(tmp_path):
    side = [(6150, 3880), (8000, 3880), (8000, 3830), (10000, 3830), (10000, 3950)]
    side += [(8100, 3950), (8100, 4000), (6150, 4000)]
    _, found = slabs(tmp_path, sideways(side, 0, 4000))
    assert [(s.top, s.thickness, s.outline.area) for s in found] == [
        (3950, 120, 1900 * 4000),
        (4000, 120, 1950 * 4000),
    ]


def test_a_roof_laid_to_falls_is_level_at_its_least_thickness(tmp_path):
    building, [slab] = slabs(
        tmp_path, sideways([(6150, 3880), (9150, 3880), (9150, 4000), (6150, 4030)], 0, 4000)
    )
    assert (slab.top, slab.thickness) == (4000, 120)
    assert weight_of(building, "S") == pytest.approx(3 * 4 * 0.015 * 24e3)


def test_a_pitched_slab_is_skipped_and_still_weighed(tmp_path):
    side = [(0, 4000), (6000, 6000), (6000, 6100), (0, 4100)]
    building, _ = slabs(tmp_path, sideways(side, 0, 4000), predefined="ROOF")
    assert fate(building, "S")[0] == "skipped"
    assert [(w.source, w.weight) for w in building.weights] == [("roof", 6 * 4 * 2400)]


def test_a_floor_at_the_foot_of_the_columns_rests_on_the_ground(tmp_path):
    building, [slab] = slabs(tmp_path, block(0, 0, -100, 6000, 4000, 0))
    assert slab.on_ground
    assert noted(building, "ground-slab") == {slab.element.guid}


def test_a_foundation_slab_up_in_the_frame_is_a_floor(tmp_path):
    _, [slab] = slabs(tmp_path, block(6150, 0, 3850, 8000, 4000, 4000), predefined="BASESLAB")
    assert not slab.on_ground


@pytest.mark.parametrize(
    ("name", "predefined"), [("S", "BASESLAB"), ("Pile cap", None), ("S", None)]
)
def test_a_pad_under_a_column_is_a_footing(tmp_path, name, predefined):
    pad = block(-750, -750, -500, 750, 750, 0)
    building, found = slabs(tmp_path, pad, name=name, predefined=predefined)
    assert not found
    assert [(f.bottom, f.top, f.outline.area) for f in building.footings] == [(-500, 0, 1500**2)]
    assert fate(building, name)[0] == "other"


def test_a_sloof_exported_as_a_footing_is_a_beam(tmp_path):
    building = read_bay(tmp_path, part("IfcFooting", "Sloof", block(200, -100, 0, 5800, 100, 300)))
    assert [(b.b, b.h) for b in named(building.beams, "Sloof")] == [(200, 300)]


def test_a_screed_modelled_as_a_floor_only_weighs(tmp_path):
    building, found = slabs(tmp_path, block(0, 0, 4000, 6000, 4000, 4070), material="")
    assert not found
    assert weight_of(building, "S") == pytest.approx(6 * 4 * 0.07 * 24e3)


def test_a_concrete_wall_has_its_doors_but_not_its_sleeves(tmp_path):
    door, sleeve = block(1000, -200, 0, 2000, 200, 2100), block(4000, -200, 500, 4150, 200, 650)
    _, [wall] = walls(tmp_path, block(200, -100, 0, 5800, 100, 3500), openings=(door, sleeve))
    assert (wall.start, wall.end, wall.thickness, wall.top) == ((200, 0), (5800, 0), 200, 3500)
    assert wall.openings == (Opening(800, 1800, 0, 2100),)


def test_a_door_cut_into_the_solid_is_an_opening_too(tmp_path):
    face = [(200, 0), (1000, 0), (1000, 2100), (2000, 2100), (2000, 0), (5800, 0)]
    _, [wall] = walls(tmp_path, sideways([*face, (5800, 3500), (200, 3500)], -100, 100))
    assert wall.openings == (Opening(800, 1800, 0, 2100),)


def test_a_wall_is_its_concrete_layer(tmp_path):
    layers = (("Insulation", 100), ("Concrete", 200))
    _, [wall] = walls(tmp_path, block(200, 0, 0, 5800, 300, 3500), material=layers)
    assert (wall.start, wall.thickness) == ((200, 200), 200)


def test_a_core_in_one_solid_is_a_wall_for_each_leg(tmp_path):
    plan = [(0, 0), (3000, 0), (3000, 2500), (2800, 2500), (2800, 200), (200, 200), (200, 2500)]
    _, found = walls(tmp_path, upright([(x + 9e3, y) for x, y in [*plan, (0, 2500)]], 0, 4000))
    assert [(w.start, w.end, w.thickness) for w in found] == [
        ((9000, 100), (12000, 100), 200),
        ((9100, 0), (9100, 2500), 200),
        ((11900, 0), (11900, 2500), 200),
    ]


def test_a_curved_wall_is_skipped(tmp_path):
    building, _ = walls(tmp_path, upright(arc(3000, 200), 0, 4000))
    assert fate(building, "W")[0] == "skipped"


def test_a_parapet_only_weighs(tmp_path):
    building, found = walls(tmp_path, block(0, -75, 4000, 6000, 75, 5000))
    assert not found
    assert weight_of(building, "W") == pytest.approx(6 * 0.15 * 24e3)


@pytest.mark.parametrize(
    ("material", "kn_per_m3"), [("Bata merah", 17), ("Concrete block", 17), ("Hebel", 8), ("", 17)]
)
def test_masonry_weighs_without_its_windows(tmp_path, material, kn_per_m3):
    window = block(1000, -200, 1000, 3000, 200, 2500)
    solid = block(200, -75, 0, 5800, 75, 3500)
    building, found = walls(tmp_path, solid, material=material, openings=(window,))
    assert not found
    assert [weight.source for weight in building.weights] == ["masonry"]
    assert weight_of(building, "W") == pytest.approx((5.6 * 3.5 - 3) * 150 * kn_per_m3)


def test_a_wall_without_a_material_is_structural_by_its_name(tmp_path):
    _, found = walls(
        tmp_path, block(200, -100, 0, 5800, 100, 3500), name="Dinding geser", material=""
    )
    assert len(found) == 1


def test_masonry_drawn_through_the_frame_weighs_as_if_it_were_cut(tmp_path):
    building, _ = walls(tmp_path, block(0, -75, 0, 6000, 75, 4000), material="Bata")
    assert weight_of(building, "W") == pytest.approx(5.6 * 3.5 * 150 * 17, rel=0.005)


def test_masonry_that_the_frame_has_cut_is_not_trimmed_again(tmp_path):
    face = [(200, 0), (7000, 0), (7000, 4000), (6200, 4000), (6200, 3500), (200, 3500)]
    building, _ = walls(tmp_path, sideways(face, 1925, 2075), material="Bata")
    assert weight_of(building, "W") == pytest.approx((6 * 3.5 + 0.8 * 4) * 150 * 17)


def test_a_drop_panel_only_weighs_and_the_slab_stays(tmp_path):
    building, found = slabs(tmp_path, block(2000, 1000, 3680, 4000, 3000, 3880))
    assert not found
    assert len(building.slabs) == 1
    assert weight_of(building, "S") == pytest.approx(2 * 2 * 0.2 * 24e3)


@pytest.mark.parametrize(("fractions", "thickness"), [((0.25, 0.75), 120), ((None, None), 160)])
def test_layers_given_as_constituents(tmp_path, fractions, thickness):
    def constitute(model):
        materials = [model.createIfcMaterial(name) for name in ("Screed", "Concrete")]
        pairs = zip(materials, fractions, strict=True)
        parts = [model.createIfcMaterialConstituent(None, None, m, share) for m, share in pairs]
        both = model.createIfcMaterialConstituentSet(None, None, parts)
        model.createIfcRelAssociatesMaterial("1" * 22, None, None, None, [entity(model, "S")], both)

    solid = part("IfcSlab", "S", block(6150, 0, 3880, 9000, 4000, 4040), material="")
    building = read_bay(tmp_path, solid, edit=constitute)
    assert named(building.slabs, "S")[0].thickness == thickness
    assert bool(noted(building, "layers-unknown")) == (thickness == 160)


def test_layers_given_as_parts(tmp_path):
    def gather(model):
        layers = model.by_type("IfcBuildingElementPart")
        model.createIfcRelAggregates("1" * 22, None, None, None, entity(model, "S"), layers)

    building = read_bay(
        tmp_path,
        part("IfcSlab", "S", material=""),
        part("IfcBuildingElementPart", "A", block(6150, 0, 3880, 9000, 4000, 4000)),
        part(
            "IfcBuildingElementPart", "B", block(6150, 0, 4000, 9000, 4000, 4040), material="Spesi"
        ),
        edit=gather,
    )
    assert [(s.top, s.thickness) for s in named(building.slabs, "S")] == [(4000, 120)]


def test_a_hollow_core_plank_is_not_designed_as_solid(tmp_path):
    section = box(0, 0, 1200, 200).difference(box(100, 40, 550, 160) | box(650, 40, 1100, 160))
    building, _ = slabs(tmp_path, Extrusion(section, (6150, 0, 3800), 5000, (1, 0, 0), (0, 1, 0)))
    assert fate(building, "S")[0] == "skipped"
