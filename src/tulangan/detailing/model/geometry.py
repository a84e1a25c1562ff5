"""Points, lengths and cross-sections, in mm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_CIRCLE_CORNERS = 48


@dataclass(frozen=True)
class Section:
    """A cross-section in its own y and z axes, with the centroid at the origin.

    `b` is its extent along y and `h` along z. The outline runs anticlockwise.
    """

    shape: Literal["rect", "round", "L", "T", "other"]
    b: float
    h: float
    outline: tuple[Point2, ...]

    @staticmethod
    def rectangle(b: float, h: float) -> "Section":
        y, z = b / 2, h / 2
        return Section("rect", b, h, ((-y, -z), (y, -z), (y, z), (-y, z)))

    @staticmethod
    def circle(diameter: float) -> "Section":
        turns = (2 * math.pi * i / _CIRCLE_CORNERS for i in range(_CIRCLE_CORNERS))
        outline = tuple((diameter / 2 * math.cos(t), diameter / 2 * math.sin(t)) for t in turns)
        return Section("round", diameter, diameter, outline)

    @cached_property
    def area(self) -> float:
        if self.shape == "round":
            return math.pi * self.b**2 / 4
        y, z = np.array(self.outline).T
        return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2

    @cached_property
    def second_moments(self) -> tuple[float, float, float]:
        """The integrals of y², z² and y·z over the area."""
        if self.shape == "round":
            return math.pi * self.b**4 / 64, math.pi * self.b**4 / 64, 0.0
        y, z = np.array(self.outline).T
        y2, z2 = np.roll(y, -1), np.roll(z, -1)
        cross = y * z2 - y2 * z
        return (
            float(cross @ (y * y + y * y2 + y2 * y2)) / 12,
            float(cross @ (z * z + z * z2 + z2 * z2)) / 12,
            float(cross @ (y * z2 + 2 * y * z + 2 * y2 * z2 + y2 * z)) / 24,
        )

    @property
    def label(self) -> str:
        if self.shape == "round":
            return f"Ø{self.b:.0f}"
        prefix = f"{self.shape} " if self.shape in ("L", "T") else ""
        return f"{prefix}{self.b:.0f} x {self.h:.0f}"


def round_up(value: float, step: float) -> float:
    """To the next multiple of `step`, unless it is one but for rounding error."""
    return math.ceil(value / step - 1e-9) * step


def turned(point: Point2, angle: float) -> Point2:
    """The point turned anticlockwise about the origin by `angle` radians."""
    cos, sin = math.cos(angle), math.sin(angle)
    return point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos


def turning(angle: float) -> Array:
    """`points @ turning(angle)` turns rows of x, y and z anticlockwise about Z."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])


def cross(a: Point3, b: Point3) -> Point3:
    """Of two single vectors, for which numpy's is slow."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
