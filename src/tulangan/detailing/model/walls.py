"""The piers put together into the pieces that are designed, each one storey high."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tulangan.detailing.model.geometry import Point2, turned


@dataclass(frozen=True, slots=True)
class Junction:
    """The leg or lift that a leg runs into, whose concrete goes on for `depth` past its end."""

    kind: Literal["leg", "lift"]
    index: int
    depth: float


@dataclass(frozen=True, slots=True)
class Leg:
    """Piers of one thickness that continue each other, with one cage. It has a pier's axes.

    `height` is that of the whole wall that it is part of, from its foot to its top.
    """

    piers: tuple[int, ...]
    start: Point2
    end: Point2
    thickness: float
    fc: float
    bottom: float
    top: float
    height: float
    ends: tuple[Junction | None, Junction | None] = (None, None)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def angle(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])

    def point(self, along: float, left: float = 0.0) -> Point2:
        x, y = turned((along, left), self.angle)
        return self.start[0] + x, self.start[1] + y

    def local(self, point: Point2) -> Point2:
        return turned((point[0] - self.start[0], point[1] - self.start[1]), -self.angle)

    def corners(self, stretch: tuple[float, float] | None = None) -> list[Point2]:
        """In plan, of the whole leg or of a stretch of it."""
        (a, b), half = stretch or (0.0, self.length), self.thickness / 2
        return [self.point(*corner) for corner in ((a, -half), (b, -half), (b, half), (a, half))]


@dataclass(frozen=True, slots=True)
class Part:
    """A leg or lift in a line's section, where it fills `area` from `low` to `high`.

    `taken` is the stretch of a leg that counts: all of a web, and the effective width of a flange.
    """

    kind: Literal["web", "flange", "column"]
    index: int
    low: float
    high: float
    area: float
    taken: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True, slots=True)
class WallLine:
    """A straight wall with its flanges and columns: the section that bends in its plane.

    Distances run at `angle` from `origin`, its centroid. `below` is the line that it continues,
    if one with the same ends stands under it.
    """

    origin: Point2
    angle: float
    parts: tuple[Part, ...]
    below: int | None = None

    @property
    def webs(self) -> tuple[int, ...]:
        return tuple(part.index for part in self.parts if part.kind == "web")

    @property
    def extent(self) -> tuple[float, float]:
        return min(part.low for part in self.parts), max(part.high for part in self.parts)

    @property
    def length(self) -> float:
        low, high = self.extent
        return high - low

    def along(self, point: Point2) -> float:
        return turned((point[0] - self.origin[0], point[1] - self.origin[1]), -self.angle)[0]


@dataclass(frozen=True)
class WallPlan:
    """Every pier is in one leg, and every leg is a web of one line. Both rise from the lowest."""

    legs: tuple[Leg, ...] = ()
    lines: tuple[WallLine, ...] = ()

    @cached_property
    def leg_of_pier(self) -> dict[int, int]:
        return {pier: i for i, leg in enumerate(self.legs) for pier in leg.piers}
