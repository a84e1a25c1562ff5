"""Bars in space: the only source of the IFC, the drawings and the schedule."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from tulangan.detailing.model.geometry import Array, Point3, turning

MemberKind = Literal["span", "lift", "joint", "panel", "pier"]
BarRole = Literal[
    "top",
    "bottom",
    "side",
    "vertical",
    "dowel",
    "hoop",
    "crosstie",
    "spiral",
    "horizontal",
    "diagonal",
    "trimming",
    "distribution",
]

STEEL_KG_PER_MM3 = 7850e-9


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


@dataclass(frozen=True)
class BarShape:
    """A centre line through `corners`, each rounded by a tangent arc of `radius`.

    The corners are where the straight legs would meet, so no bend reaches 180°. A ring or a
    spiral gives each bend its own radius in `radii`; `radius` is then that of its hooks.
    """

    diameter: float
    corners: tuple[Point3, ...]
    radius: float = 0.0
    radii: tuple[float, ...] = ()

    @cached_property
    def _hash(self) -> int:
        return hash((self.diameter, self.corners, self.radius, self.radii))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def bend_radii(self) -> Array:
        return np.array(self.radii or [self.radius] * (len(self.corners) - 2), dtype=float)

    @cached_property
    def turns(self) -> Array:
        """The angle of each bend, in radians."""
        legs = np.diff(np.array(self.corners, dtype=float), axis=0)
        legs /= np.linalg.norm(legs, axis=1)[:, None]
        turns: Array = np.arccos(np.clip((legs[:-1] * legs[1:]).sum(axis=1), -1, 1))
        return turns

    @cached_property
    def length(self) -> float:
        """Along the centre line: the length to cut."""
        sharp = sum(map(math.dist, self.corners, self.corners[1:]))
        return sharp - float(self.bend_radii @ (2 * np.tan(self.turns / 2) - self.turns))

    @property
    def mass(self) -> float:
        return self.length * bar_area(self.diameter) * STEEL_KG_PER_MM3

    @cached_property
    def arcs(self) -> Array:
        """[bend, 3, xyz]: the start, middle and end of each arc."""
        corners = np.array(self.corners, dtype=float)
        legs = np.diff(corners, axis=0)
        legs /= np.linalg.norm(legs, axis=1)[:, None]
        half = self.turns[:, None] / 2
        inward = (legs[1:] - legs[:-1]) / (2 * np.sin(half))
        radius = self.bend_radii[:, None]
        tangent, at = radius * np.tan(half), corners[1:-1]
        middle = at + inward * radius * (1 / np.cos(half) - 1)
        return np.stack([at - legs[:-1] * tangent, middle, at + legs[1:] * tangent], axis=1)

    def polyline(self, step: float = math.radians(22.5)) -> Array:
        """The centre line with each arc cut into chords that turn by at most `step`."""
        parts = [np.array(self.corners[:1])]
        for corner, (start, middle, end), turn, radius in zip(
            self.corners[1:-1], self.arcs, self.turns, self.bend_radii, strict=True
        ):
            inward = middle - corner
            centre = middle + inward / np.linalg.norm(inward) * radius
            t = np.linspace(0, turn, math.ceil(turn / step - 1e-6) + 1)[:, None]
            sweep = np.sin(turn - t) * (start - centre) + np.sin(t) * (end - centre)
            parts.append(centre + sweep / np.sin(turn))
        return np.vstack([*parts, np.array(self.corners[-1:])])


@dataclass(frozen=True, slots=True)
class BarSet:
    """Equal bars of one member: one IFC product.

    A bar is the shape moved by one of `offsets`, turned by `angle` about Z and moved to `origin`.
    Like members get equal shapes and offsets, so that each is worked out and stored once.
    `member` is a kind and an index into the Frame; a bar that runs on belongs to the member that
    holds its middle. `host` is that member's GlobalId.
    """

    shape: BarShape
    offsets: tuple[Point3, ...]
    origin: Point3
    angle: float
    role: BarRole
    fy: float
    member: tuple[MemberKind, int]
    host: str
    spacing: float | None = None

    @property
    def count(self) -> int:
        return len(self.offsets)

    @property
    def mass(self) -> float:
        return self.count * self.shape.mass

    def placed(self, points: Array) -> Array:
        """[bar, point, xyz]: points of the shape, for every bar, in the building's axes."""
        placed: Array = (points + np.array(self.offsets)[:, None]) @ turning(
            self.angle
        ) + self.origin
        return placed


@dataclass(frozen=True)
class Bars:
    """`marks[i]` is the schedule's mark of `sets[i]`; bars that are bent alike share one."""

    sets: tuple[BarSet, ...]
    marks: tuple[str, ...]

    @cached_property
    def mass(self) -> float:
        return sum(s.mass for s in self.sets)

    @cached_property
    def count(self) -> int:
        return sum(s.count for s in self.sets)
