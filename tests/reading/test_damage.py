"""However a file is damaged, reading gives a building or a refusal."""

import random

import pytest
from damaged_files import damaged
from ifc_models import block, entity, part, upright, write_bay

from tulangan.detailing.errors import InputError
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.settings.schema import Settings


def clip(model):
    """Sends two solids through the geometry kernel."""
    for name in ("K", "W"):
        body = entity(model, name).Representation.Representations[0]
        level = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((0.0, 0.0, 3400.0)))
        above = model.createIfcHalfSpaceSolid(model.createIfcPlane(level), False)
        body.Items = [model.createIfcBooleanClippingResult("DIFFERENCE", body.Items[0], above)]


def sample(folder, schema):
    hole = block(1000, -200, 0, 2000, 200, 2100)
    ell = [(9000, 0), (9600, 0), (9600, 200), (9200, 200), (9200, 600), (9000, 600)]
    parts = (
        part("IfcWall", "W", block(200, -100, 0, 5800, 100, 3500), openings=(hole,)),
        part("IfcWall", "D", block(200, 3900, 0, 5800, 4100, 3500), material="Bata", mass=5000.0),
        part("IfcFooting", "F", block(-700, -700, -400, 700, 700, 0)),
        part("IfcColumn", "K", upright(ell, 0, 4000)),
    )
    return write_bay(folder, *parts, schema=schema, edit=clip).read_text()


def survives(folder, schema, seeds):
    text, read = sample(folder, schema), 0
    for seed in seeds:
        (folder / "model.ifc").write_text(damaged(text, random.Random(seed)))
        try:
            building = read_building(folder / "model.ifc", Settings())
        except InputError as refusal:
            assert "\n" not in str(refusal), seed
            continue
        read += 1
        assert all(0 < beam.b < 1e6 and 0 < beam.h < 1e6 for beam in building.beams), seed
        assert all(0 < weight.weight < 1e15 for weight in building.weights), seed
    return read


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_damaged_model_is_read_or_refused(tmp_path, schema):
    assert 20 < survives(tmp_path, schema, range(40)) < 40


@pytest.mark.slow
def test_many_more_damaged_models_are_read_or_refused(tmp_path):
    assert 400 < survives(tmp_path, "IFC4X3", range(1000, 1800)) < 800
