"""Small IFC models for the reader's tests: one bay, and whatever a test adds to it."""

import math

import ifcopenshell
from shapely import Polygon, box

from tulangan.detailing.examples.grid import GridPlan, grid_building, named_element
from tulangan.detailing.examples.ifc_writer import parts_of
from tulangan.detailing.ifc.author.model import write_parts
from tulangan.detailing.ifc.author.parts import Extrusion, Part
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.schema import Settings

# 6 x 4 m, 4 m high: columns 400 x 400, beams 300 x 500, a slab of 120.
BAY = grid_building(
    GridPlan("Uji", (6000,), (4000,), (4000,), (Section.rectangle(400, 400),), (300, 500), 120, 25)
)


def block(x0, y0, z0, x1, y1, z1):
    return Extrusion(box(x0, y0, x1, y1), (0, 0, z0), z1 - z0)


def upright(points, z0, z1):
    return Extrusion(Polygon(points), (0, 0, z0), z1 - z0)


def sideways(points, y0, y1):
    """A profile in x and z, swept from y1 to y0."""
    return Extrusion(Polygon(points), (0, y1, 0), y1 - y0, axis=(0, -1, 0))


def lengthways(points, x0, x1):
    """A profile in y and z, swept from x0 to x1."""
    return Extrusion(Polygon(points), (x0, 0, 0), x1 - x0, axis=(1, 0, 0), across=(0, 1, 0))


def arc(radius, width, degrees=90):
    turns = [math.radians(degrees * i / 24) for i in range(25)]
    edges = ((radius + width / 2, turns), (radius - width / 2, turns[::-1]))
    return [(20000 + r * math.cos(t), r * math.sin(t)) for r, angles in edges for t in angles]


def part(ifc_class, name, *solids, material="Beton", **more):
    return Part(ifc_class, named_element(name, name, "Lantai 2"), solids, material, **more)


def write_bay(folder, *parts, schema="IFC4", edit=None):
    """`edit` is given the open file, to add what the example writer does not write."""
    path = folder / "model.ifc"
    write_parts(BAY, [*parts_of(BAY), *parts], path, schema, "mm")
    if edit:
        model = ifcopenshell.open(path)
        edit(model)
        model.write(path)
    return path


def read_bay(folder, *parts, settings=None, **options):
    path = write_bay(folder, *parts, **options)
    return read_building(path, Settings.model_validate(settings or {}))


def entity(model, name):
    return next(product for product in model.by_type("IfcProduct") if product.Name == name)


def named(records, name):
    return [record for record in records if record.element.name == name]


def noted(building, code):
    return {guid for notice in building.notices if notice.code == code for guid in notice.guids}


def fate(building, name):
    """The status and English reason of an element that is left out."""
    (out,) = named(building.left_out, name)
    return out.status, out.reason.en


def weight_of(building, name):
    return sum(weight.weight for weight in named(building.weights, name))
