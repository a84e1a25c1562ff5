"""Small cages, and a frame to hold them, for the tests of what is made from bars."""

import math
from types import SimpleNamespace

from shapely import box
from shapely.affinity import rotate

from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.check import Check, Rule
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.frame import (
    Frame,
    Joint,
    Level,
    Lift,
    Node,
    Panel,
    Run,
    Span,
    Spread,
    Stack,
    Support,
)
from tulangan.detailing.model.geometry import Section, turned
from tulangan.detailing.model.text import Text


def straight(diameter, length):
    return BarShape(diameter, ((0.0, 0, 0), (length, 0, 0)))


def hooked(diameter, length, tail):
    """Along X with both ends bent down, to the given outside dimensions."""
    x, z = length - diameter, diameter / 2 - tail
    return BarShape(diameter, ((0, 0, z), (0, 0, 0), (x, 0, 0), (x, 0, z)), 3.5 * diameter)


def cranked(diameter=19, offset=19):
    corners = (0.0, 0, 0), (0, 0, 2500), (offset, 0, 2500 + 6 * offset), (offset, 0, 4000)
    return BarShape(diameter, corners, 3.5 * diameter)


def hoop(diameter, width, height, tail=75):
    """Across X, centred, with two 135° hooks that lie one diameter apart."""
    radius = 2.5 * diameter
    y, z = (width - diameter) / 2, (height - diameter) / 2
    tangent = radius * math.tan(math.radians(67.5))
    beyond, reach = tangent - radius, (tangent + tail) / math.sqrt(2)
    flat = [
        (-y - beyond + reach, z - reach),
        (-y - beyond, z),
        (y, z),
        (y, -z),
        (-y, -z),
        (-y, z + beyond),
        (-y + reach, z + beyond - reach),
    ]
    rises = [0, 0, 0.25, 0.5, 0.75, 1, 1]
    corners = tuple((diameter * x, *at) for x, at in zip(rises, flat, strict=True))
    return BarShape(diameter, corners, radius)


def crosstie(diameter, length):
    """Upright, with a 135° hook at the top and a 90° hook at the bottom."""
    z, radius = (length - diameter) / 2, 2.5 * diameter
    tangent = radius * math.tan(math.radians(67.5))
    top, reach = z + tangent - radius, (tangent + 75) / math.sqrt(2)
    corners = (0, reach, top - reach), (0, 0, top), (0, 0, -z), (0, radius + 75, -z)
    return BarShape(diameter, corners, radius)


def coil(diameter, radius, turns, pitch, corners_in_turn=12):
    """About Z: corners whose arcs meet, between the middles of the first and last sides."""
    step = math.tau / corners_in_turn
    count = round(turns * corners_in_turn)

    def at(rank, distance):
        return distance * math.cos(rank * step), distance * math.sin(rank * step), rank * rise

    rise = pitch / corners_in_turn
    corners = [at(i + 0.5, radius / math.cos(step / 2)) for i in range(count)]
    bend = radius * (1 + (pitch / (math.tau * radius)) ** 2)
    return BarShape(diameter, (at(0, radius), *corners, at(count, radius)), bend * (1 - 1e-4))


def bar_set(shape, offsets=((0, 0, 0),), origin=(0, 0, 0), angle=0.0, **given):
    values = {"role": "top", "fy": 420.0, "member": ("span", 0), "host": "host"} | given
    return BarSet(shape, tuple(offsets), origin, angle, **values)


def beam_cage(b, h, length, origin, angle, **given):
    """Clear of itself, with 40 mm of cover; `origin` is the middle of the top face at the start."""
    hoops = [(x, 0, -h / 2) for x in range(400, int(length) - 400, 150)]
    lanes = -b / 2 + 130, b / 2 - 75
    pose = {"origin": origin, "angle": angle} | given
    return [
        bar_set(hoop(10, b - 80, h - 80), hoops, role="hoop", spacing=150.0, **pose),
        bar_set(hooked(19, length - 700, 300), [(350, y, -60) for y in lanes], **pose),
        bar_set(
            straight(16, length - 700), [(350, y, 59 - h) for y in lanes], role="bottom", **pose
        ),
    ]


def portal(angle=0.0, failing=False, storey="Lantai 2", span_mark="B1"):
    """A 300 x 600 beam 6 m long on two 500 x 500 columns 4 m high, and a slab with a hole."""
    beam = named_element("Balok", "Balok", storey)
    ends = [(0.0, 0.0), turned((6000.0, 0.0), angle)]
    nodes = [Node((*at, z), level, fixed=not z) for level, z in enumerate((0, 4000)) for at in ends]
    lifts = tuple(
        Lift(
            (named_element(f"Kolom {i}", "Kolom", "Lantai 1"),),
            *(i, 1, (i, i + 2), at, angle, Section.rectangle(500, 500), 30, 0, 3400, 4000),
        )
        for i, at in enumerate(ends)
    )
    span = Span((beam,), 0, 1, "frame", 250, 5750, 0, (4000, 4000), 300, 600, 30, ())
    supports = Support("column", 2, -250, 250, 0), Support("column", 3, 5750, 6250, 1)
    outline = box(250, 150, 5750, 3000).difference(box(2000, 1000, 3000, 2000))
    slab = named_element("Pelat", "Pelat", storey)
    outline = rotate(outline, angle, (0, 0), use_radians=True)
    frame = Frame(
        levels=(Level("Lantai 1", 0), Level(storey, 4000)),
        nodes=tuple(nodes),
        diaphragms=(),
        spans=(span,),
        runs=(Run((0.0, 0.0), angle, (0,), supports),),
        lifts=lifts,
        stacks=(Stack((0,), "base"), Stack((1,), "base")),
        joints=(Joint(2, 0, None, 3400, 4000, ((0, 0),)),),
        piers=(),
        panels=(Panel(slab, 1, outline, (), 4000, 120, 30, True, Spread()),),
        burdens=(),
        modelled_weight=0.0,
    )

    def member(mark, fails=False):
        return SimpleNamespace(mark=mark, checks=(check(1.2 if fails else 0.8),), skipped=None)

    columns = member("K1"), member("K2")
    design = Design((member(span_mark),), columns, (member("J1", failing),), (member("S1"),), ())
    return frame, design


def check(ratio):
    rule = Rule("shear", "22.5", Text("Shear", "Geser"), "kN", confirmed=True, strength=True)
    return Check(rule, 100 * ratio, 100.0)
