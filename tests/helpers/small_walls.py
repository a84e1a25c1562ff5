"""Small buildings with walls, designed once for the tests that share them."""

from dataclasses import replace
from functools import cache

from small_buildings import bay, building_of, footing, slab, wall
from stick_frames import settings

from tulangan.detailing.examples.core import CORE, core_building
from tulangan.detailing.pipeline import design_building

STOREY = 3200
MILD = {"ss": 0.4, "s1": 0.1, "class": "SC"}


def storeys_of(count, *lines, thickness=250, openings=(), floor=(-500, -500, 9500, 9500)):
    """The same walls and slab in every storey; the openings are in the first wall."""
    members = []
    for n in range(count):
        bottom, top = n * STOREY, (n + 1) * STOREY
        holes = [replace(o, bottom=o.bottom + bottom, top=o.top + bottom) for o in openings]
        for k, ends in enumerate(lines):
            members.append(wall(*ends, bottom, top, thickness, holes if k == 0 else ()))
        members.append(slab(floor, top, 200))
    return members


def run(members, **tables):
    return design_building(building_of(*members), settings(**tables))


# A straight wall on each side of a square, none touching another.
PINWHEEL = (
    ((2500, 0), (6500, 0)),
    ((2500, 9000), (6500, 9000)),
    ((0, 2500), (0, 6500)),
    ((9000, 2500), (9000, 6500)),
)


@cache
def straight_walls(count=6, thickness=300, mild=False):
    site = {"site": MILD} if mild else {}
    return run(storeys_of(count, *PINWHEEL, thickness=thickness), loads={"floor_dead": 6}, **site)


@cache
def squat_walls():
    """With far more vertical steel than they need, so that shear comes before their yielding."""
    return run(storeys_of(2, *PINWHEEL), override=[{"type": "wall", "bar": 22}])


@cache
def low_core():
    """The example's core, three storeys high, under an earthquake that needs diagonal bars."""
    grid = replace(CORE.grid, heights=CORE.grid.heights[:3])
    building = core_building(replace(CORE, grid=grid, thickness=400, door=(1200, 2400)))
    site = {"ss": 2.0, "s1": 0.7, "class": "SD"}
    given = settings(site=site, building={"risk_category": "IV"}, loads={"floor_dead": 6})
    return design_building(building, given)


@cache
def between_columns():
    """One bay on footings, with a wall from column to column on two sides."""
    walls = [wall((0, y), (6000, y)) for y in (0, 4000)]
    footings = [footing(x, y, -1000) for x in (0, 6000) for y in (0, 4000)]
    return run([*bay(), slab((0, 0, 6000, 4000)), *walls, *footings])


@cache
def short_piers():
    """With piers of 600 and 1000 mm, which are the two shortest legs."""
    return run(storeys_of(1, ((0, 0), (600, 0)), ((8000, 0), (9000, 0)), *PINWHEEL))


def legs_of(result):
    """Each leg with its design, lowest first."""
    return [(leg, result.design.piers[leg.piers[0]]) for leg in result.analysis.walls.legs]


def check_of(design, rule):
    return next((check for check in design.checks if check.rule == rule), None)


def bars_of(result, leg, *roles):
    """(diameter, centre line) of each bar of a leg, in its axes and from its bottom."""
    for bars in result.bars.sets:
        if bars.member[0] == "pier" and bars.member[1] in leg.piers and bars.role in roles:
            for offset in bars.offsets:
                yield bars.shape.diameter, bars.shape.polyline() + offset
