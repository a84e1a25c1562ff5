import pytest
from ifc_models import BAY, block, fate, named, part, read_bay

from tulangan.detailing.errors import InputError
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.settings.resize import resized
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.selection import require_effect
from tulangan.service.inspection import inspect_building

WALL = block(200, -100, 0, 5800, 100, 3500)


def overrides(*entries):
    return {"override": entries}


def test_a_role_makes_masonry_structural_and_concrete_a_load(tmp_path):
    brick = part("IfcWall", "A", WALL, material="Bata")
    concrete = part("IfcWall", "B", block(200, 3900, 0, 5800, 4100, 3500))
    settings = overrides({"type": ["A"], "role": "wall", "fc": 30}, {"type": ["B"], "role": "load"})
    building = read_bay(tmp_path, brick, concrete, settings=settings)
    assert [(wall.element.name, wall.fc) for wall in building.walls] == [("A", 30)]
    assert [weight.element.name for weight in building.weights] == ["B"]


def test_an_ignored_element_has_no_weight_and_is_listed(tmp_path):
    settings = overrides({"type": ["W"], "role": "ignore"})
    building = read_bay(tmp_path, part("IfcWall", "W", WALL), settings=settings)
    assert not building.walls and not building.weights
    assert fate(building, "W")[0] == "other"


def test_a_role_overrules_the_rules_of_thumb(tmp_path):
    post = part("IfcColumn", "KP", block(2925, -75, 0, 3075, 75, 3500))
    floor = part("IfcSlab", "S", block(0, 0, -100, 6000, 4000, 0))
    settings = overrides({"type": ["KP"], "role": "column"}, {"type": ["S"], "role": "slab"})
    building = read_bay(tmp_path, post, floor, settings=settings)
    assert named(building.columns, "KP")
    assert not named(building.slabs, "S")[0].on_ground


@pytest.mark.parametrize(
    "selector",
    [{"type": ["Kolom 9"]}, {"guid": ["0" * 22]}, {"type": ["Pelat 120"], "storey": ["Lantai 1"]}],
)
def test_a_selector_that_matches_nothing_is_refused(tmp_path, selector):
    with pytest.raises(InputError, match=r"\[\[override\]\] 1"):
        read_bay(tmp_path, settings=overrides({**selector, "fc": 30}))


def test_resized_members_keep_their_top_and_centre():
    settings = Settings.model_validate(
        overrides(
            {"type": ["Balok 300 x 500"], "section": [350, 700]},
            {"type": ["Kolom 400 x 400"], "section": [500, 600]},
            {"guid": [BAY.columns[0].element.guid], "section": [550]},
            {"type": ["Pelat 120"], "section": [120]},
        )
    )
    new = resized(BAY, settings)
    assert [(b.start, b.end, b.b, b.h) for b in new.beams] == [
        (b.start, b.end, 350, 700) for b in BAY.beams
    ]
    assert [c.section.label for c in new.columns] == ["Ø550", *["500 x 600"] * 3]
    assert [c.centre for c in new.columns] == [c.centre for c in BAY.columns]
    assert new.resized == {m.element.guid for m in (*BAY.beams, *BAY.columns)}
    assert resized(new, settings) == new


def test_one_number_is_no_section_for_a_beam():
    settings = Settings.model_validate(overrides({"type": ["Balok 300 x 500"], "section": [400]}))
    with pytest.raises(InputError, match="fits no member"):
        resized(BAY, settings)


@pytest.mark.parametrize(
    ("entry", "field"),
    [
        ({"type": "Balok 300 x 500", "floor_live": 5}, "override.floor_live"),
        ({"type": "Kolom 400 x 400", "occupancy": "storage"}, "override.occupancy"),
        ({"type": "Pelat 120", "line_load": 8}, "override.line_load"),
        ({"type": "Pelat 120", "bars": 8}, "override.bars"),
        # The bay is 6 by 4 m, so this covers a third of its panel but not the centre.
        ({"within": [0, 0, 2, 4], "floor_dead": 5}, "override.within"),
    ],
)
def test_a_load_that_would_land_on_nothing_is_refused(entry, field):
    settings = Settings.model_validate(overrides(entry))
    with pytest.raises(InputError) as refusal:
        require_effect(build_frame(BAY, settings), settings)
    assert refusal.value.field == field


def test_a_storey_s_override_may_hold_keys_for_each_kind_of_member():
    storey = {"storey": "Lantai 2", "floor_live": 5, "line_load": 8, "hoop": 10}
    settings = Settings.model_validate(overrides(storey, {"within": [2, 0, 4, 4], "floor_dead": 5}))
    assert inspect_building(BAY, settings)["counts"]["slab"] == 1


def test_names_match_in_any_case_and_a_slip_is_told_the_nearest(tmp_path):
    building = read_bay(tmp_path, settings=overrides({"type": ["pelat  120"], "fc": 30}))
    assert building.slabs[0].fc == 30
    with pytest.raises(InputError, match="did you mean 'Pelat 120'"):
        read_bay(tmp_path, settings=overrides({"type": ["Plat 120"], "fc": 30}))
