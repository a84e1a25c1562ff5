"""The steel that a joint's hooks must miss, and the concrete that they must stay in."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import Array, Flags, Point2, Point3, turned
from tulangan.detailing.rebar.beads import beads
from tulangan.detailing.rebar.hook_fitting.ends import Anchor, BarEnd
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius

NO_FAMILY, HOOP_FAMILY = -1, -2
_ARC = np.linspace(0, np.pi / 2, 10)
_SLACK = 0.5

# Rows of x, y, z, radius and family. Single precision is ample in a joint.
Beads = NDArray[np.float32]
NO_BEADS: Beads = np.empty((5, 0), np.float32)


@dataclass(frozen=True, slots=True)
class Rod:
    """A straight bar in the way, except for the groups that name its `family`."""

    start: Point3
    end: Point3
    diameter: float
    family: int = NO_FAMILY


@dataclass(frozen=True, slots=True)
class Placed:
    """Equal bent bars in the way, turned by `angle` about Z and then moved to each of `at`."""

    shape: BarShape
    angle: float
    at: tuple[Point3, ...]


@dataclass(frozen=True, slots=True)
class Prism:
    """Concrete that a hook may lie in, its cover already taken off."""

    outline: tuple[Point2, ...]
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Steel:
    """Bars in the way. Equal bars give the same object, so what a hook meets in it is kept."""

    rods: tuple[Rod, ...] = ()
    hoops: tuple[Placed, ...] = ()

    @cached_property
    def families(self) -> frozenset[int]:
        return frozenset(rod.family for rod in self.rods)

    def within(self, box: Array, passes: Iterable[int]) -> Beads:
        """Its beads between a low and a high corner, less those of the families that one passes."""
        cloud = _cloud(self)
        low, high = box.astype(np.float32)[:, :, None]
        near = ((cloud[:3] > low) & (cloud[:3] < high)).all(axis=0)
        for family in passes:
            near &= cloud[4] != family
        return cloud.compress(near, axis=1)


@lru_cache(maxsize=1 << 13)
def steel_of(rods: tuple[Rod, ...] = (), hoops: tuple[Placed, ...] = ()) -> Steel:
    return Steel(rods, hoops)


@lru_cache(maxsize=64)
def _cloud(steel: Steel) -> Beads:
    return np.hstack([NO_BEADS, *map(_rod_beads, steel.rods), *map(_placed_beads, steel.hoops)])


def _of_family(line: Array, diameter: float, family: int) -> Beads:
    string = beads(line, diameter)
    return np.vstack([string, np.full(string.shape[1], family)], dtype=np.float32)


@lru_cache(maxsize=1 << 13)
def _rod_beads(rod: Rod) -> Beads:
    return _of_family(np.array([rod.start, rod.end]), rod.diameter, rod.family)


def _placed_beads(placed: Placed) -> Beads:
    moves = np.zeros((5, len(placed.at), 1), np.float32)
    moves[:3, :, 0] = np.transpose(placed.at)
    cloud: Beads = (_turned_beads(placed.shape, placed.angle)[:, None] + moves).reshape(5, -1)
    return cloud


@lru_cache(maxsize=1024)
def _turned_beads(shape: BarShape, angle: float) -> Beads:
    line = [(*turned((x, y), angle), z) for x, y, z in shape.polyline(0.2).tolist()]
    return _of_family(np.array(line), shape.diameter, HOOP_FAMILY)


@lru_cache(maxsize=1 << 13)
def anchored_beads(end: BarEnd, anchor: Anchor) -> Beads:
    """An end that has its anchor, as the next ones must miss it."""
    at, along, diameter = np.array(end.at), np.array(end.along), end.diameter
    start = at + along * min(end.before_bend, 0.0)
    if anchor.tail is None:
        return _of_family(np.array([start, at + along * anchor.embedment]), diameter, NO_FAMILY)
    way, corner = np.array(anchor.tail), at + along * (anchor.embedment - diameter / 2)
    bend = np.outer(np.sin(_ARC) - 1, along) + np.outer(1 - np.cos(_ARC), way)
    tip = corner + way * hook_leg(diameter)
    line = np.vstack([start, corner + hook_radius(diameter) * bend, tip])
    return _of_family(line, diameter, NO_FAMILY)


@lru_cache(maxsize=4096)
def _polygon(outline: tuple[Point2, ...]) -> shapely.Polygon:
    polygon = shapely.Polygon(outline).buffer(_SLACK, join_style="mitre")
    shapely.prepare(polygon)
    return polygon


def in_concrete(x: Array, y: Array, z: Array, concrete: tuple[Prism, ...]) -> Flags:
    """The coordinates need only broadcast against each other."""
    inside = np.zeros(np.broadcast_shapes(x.shape, y.shape, z.shape), dtype=bool)
    for prism in concrete:
        level = (z >= prism.bottom - _SLACK) & (z <= prism.top + _SLACK)
        if (level & ~inside).any():
            inside |= level & shapely.contains_xy(_polygon(prism.outline), x, y)
    return inside
