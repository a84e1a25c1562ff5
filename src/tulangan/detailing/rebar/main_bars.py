"""A main bar from the points that it passes through."""

import math
from functools import lru_cache

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Point3, turned
from tulangan.detailing.rebar.hook_fitting.ends import Anchor
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius


def anchored(
    face: Point3, along: Point3, anchor: Anchor, diameter: float, angle: float
) -> list[Point3]:
    """The bar's last corners beyond `face`, in axes turned by `angle` from the building's."""
    depth = anchor.embedment - (diameter / 2 if anchor.tail else 0.0)
    corner = moved(face, along, depth / math.hypot(*along))
    if anchor.tail is None:
        return [corner]
    return [
        corner,
        moved(corner, (*turned(anchor.tail[:2], -angle), anchor.tail[2]), hook_leg(diameter)),
    ]


def moved(point: Point3, way: Point3, by: float) -> Point3:
    return point[0] + way[0] * by, point[1] + way[1] * by, point[2] + way[2] * by


@lru_cache(maxsize=1 << 15)
def main_bar(corners: tuple[Point3, ...], diameter: float) -> tuple[BarShape, Point3]:
    """A shape that starts at the origin, and where it is to be put."""
    x, y, z = corners[0]
    own = tuple(
        (round(a - x, 1) + 0.0, round(b - y, 1) + 0.0, round(c - z, 1) + 0.0) for a, b, c in corners
    )
    return _shape(own, diameter), (round(x, 1), round(y, 1), round(z, 1))


@lru_cache(maxsize=1 << 15)
def _shape(corners: tuple[Point3, ...], diameter: float) -> BarShape:
    """Equal shapes are one object, whose length and arcs are worked out once."""
    return BarShape(diameter, corners, hook_radius(diameter) if len(corners) > 2 else 0.0)
