from dataclasses import replace

import pytest
from small_job import SITE, SLENDER, SOUND

from tulangan.detailing.design.sizing.search import size_structure
from tulangan.detailing.examples.grid import grid_building
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import load_settings
from tulangan.detailing.settings.resize import resized

SETTINGS = load_settings(None, SITE)


def redesigned(building, sizing):
    settings = SETTINGS.model_copy(update={"override": sizing.overrides})
    return design_building(resized(building, settings), settings)


def test_a_frame_that_passes_is_left_as_it_is():
    sizing = size_structure(grid_building(SOUND), SETTINGS)
    assert sizing.passes and sizing.changes == ()


def test_a_slender_frame_grows_until_a_fresh_design_of_it_passes():
    building = grid_building(replace(SLENDER, bays_x=(5000,), beam=(200, 300), slab=80))
    sizing = size_structure(building, SETTINGS)
    result = redesigned(building, sizing)
    assert sizing.passes and result.status == "pass"
    assert {change.kind for change in sizing.changes} == {"column", "beam", "slab"}
    for stack in result.frame.stacks:
        areas = [result.frame.lifts[i].section.area for i in stack.lifts]
        assert areas == sorted(areas, reverse=True)


def test_starting_from_the_codes_sizes_can_make_an_oversized_model_lighter():
    heavy = replace(SOUND, bays_x=(5000,), heights=(3600,), beam=(500, 800))
    building = grid_building(heavy)
    sizing = size_structure(building, SETTINGS, from_code=True)
    result = redesigned(building, sizing)
    assert result.status == "pass"
    assert max(span.b * span.h for span in result.frame.spans) < 500 * 800 / 2


@pytest.mark.slow
def test_the_nine_storey_revit_frame_is_brought_to_a_pass(shared):
    building = read_building(shared / "models/revit-regular-9-storey.ifc", SETTINGS)
    result = redesigned(building, size_structure(building, SETTINGS))
    assert all(check.ok for check in result.checks)
    frame = [o.status for o in result.outcomes if o.kind in ("beam", "column")]
    assert frame == ["pass"] * (180 + 279)
