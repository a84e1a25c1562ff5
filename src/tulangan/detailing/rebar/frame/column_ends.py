"""A column's bars at a node: the ends that need hooks, and the lengths that are in the way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.model.frame import Lift
from tulangan.detailing.model.geometry import Point2, Point3, turned
from tulangan.detailing.rebar.frame.dowels import in_plan, pose
from tulangan.detailing.rebar.frame.surroundings import NEAR, direction, relative
from tulangan.detailing.rebar.hook_fitting.ends import SHORT_END_SETBACK, BarEnd, Group
from tulangan.detailing.rebar.hook_fitting.obstacles import NO_FAMILY, Rod

_SWINGS = [math.radians(degrees) for degrees in (4, 8, 13, 19, 26, 35, 45, 60, 75, 90, 135)]
# Above those of the beams' bars.
_FAMILIES = 1000


@dataclass(frozen=True, slots=True)
class UprightEnd:
    """A column bar at `point` in plan that ends upwards (`way` 1) or downwards (-1) from `z`."""

    point: Point2
    z: float
    way: int
    inward: Point2
    diameter: float
    least: float
    most: float


def upright_ends(
    lift: Lift,
    layout: Layout,
    points: Sequence[Point2],
    z: float,
    way: int,
    bar: float,
    reach: tuple[float, float],
) -> list[UprightEnd]:
    """One for each bar of the layout, at `points` of the section. `reach` is the least and most."""
    placed = in_plan(points, pose(lift)).tolist()
    return [
        UprightEnd((x, y), z, way, turned(inward, lift.angle), bar, *reach)
        for (x, y), inward in zip(placed, layout.inward.values(), strict=True)
    ]


def column_at_node(
    steel: ColumnSteel | None, ends: Sequence[UprightEnd], origin: Point3
) -> tuple[dict[int, Group], tuple[Rod, ...]]:
    """A group for each end, by its place in `ends`, and the bars in the way.

    The bars along the faces choose before those at the corners.
    """
    order = sorted(range(len(ends)), key=lambda i: min(map(abs, ends[i].inward)) > 0.1)
    groups = {i: Group((_bar_end(ends[i], origin),), frozenset([_FAMILIES + i])) for i in order}
    if steel is None:
        return groups, ()
    return groups, _rods(steel, ends, origin) if ends else _passing(steel, origin[:2])


@lru_cache(maxsize=4096)
def _passing(steel: ColumnSteel, origin: Point2) -> tuple[Rod, ...]:
    return _rods(steel, (), (*origin, 0.0))


def _rods(steel: ColumnSteel, ends: Sequence[UprightEnd], origin: Point3) -> tuple[Rod, ...]:
    """A bar that ends here is taken to reach as far as it can, except by its own hook."""
    rods = []
    for x, y, diameter in steel.bars.tolist():
        own = next((i for i, end in enumerate(ends) if math.dist(end.point, (x, y)) < 1.0), None)
        low, high, family = origin[2] - 3 * NEAR, origin[2] + NEAR, NO_FAMILY
        if own is not None:
            family, end = _FAMILIES + own, ends[own]
            low, high = (low, end.z + end.most) if end.way > 0 else (end.z - end.most, high)
        bottom, top = relative((x, y, low), origin), relative((x, y, high), origin)
        rods.append(Rod(bottom, top, diameter, family))
    return tuple(rods)


@lru_cache(maxsize=1024)
def _swung(inward: Point2) -> tuple[Point3, ...]:
    swings = [0.0, *(sign * swing for swing in _SWINGS for sign in (1, -1)), math.pi]
    return tuple(direction(*turned(inward, swing), 0.0) for swing in swings)


def _bar_end(end: UprightEnd, origin: Point3) -> BarEnd:
    return BarEnd(
        relative((*end.point, end.z), origin),
        (0.0, 0.0, end.way),
        _swung(end.inward),
        end.diameter,
        math.ceil(end.least if end.least <= end.most else end.most - SHORT_END_SETBACK),
        math.floor(end.most),
        turns_freely=True,
    )
