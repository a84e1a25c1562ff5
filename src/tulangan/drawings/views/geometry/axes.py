"""The coordinates in which a view is drawn."""

import math
from dataclasses import dataclass
from functools import lru_cache

from tulangan.detailing.model.frame import Frame, Run, Stack
from tulangan.detailing.model.geometry import Array, Point2, Point3, turned, turning

ALONG, ACROSS, UP = 0, 1, 2

# The two coordinates that a view shows.
Plane = tuple[int, int]

PLAN, ELEVATION, END = (ALONG, ACROSS), (ALONG, UP), (ACROSS, UP)


# Views ask for the same few angles many thousand times.
cached_turning = lru_cache(maxsize=1024)(turning)


@dataclass(frozen=True)
class Axes:
    """A view's coordinates: along `angle`, to its left, and up from `origin`."""

    origin: Point3
    angle: float = 0.0

    def of(self, points: Array) -> Array:
        local: Array = (points - self.origin) @ cached_turning(-self.angle)
        return local

    def of_plan(self, point: Point2) -> Point2:
        return turned((point[0] - self.origin[0], point[1] - self.origin[1]), -self.angle)

    def in_building(self, point: Point2) -> Point2:
        x, y = turned(point, self.angle)
        return x + self.origin[0], y + self.origin[1]


def run_axes(frame: Frame, run: Run) -> Axes:
    """Distances along the run stay as the design gives them; heights are from its first top."""
    return Axes((*run.origin, frame.spans[run.spans[0]].top[0]), run.angle)


def stack_axes(frame: Frame, stack: Stack) -> Axes:
    """Heights stay elevations."""
    lift = frame.lifts[stack.lifts[0]]
    return Axes((*lift.centre, 0.0), lift.angle)


def readable(angle: float) -> float:
    """A heading in radians as the degrees at which its text reads from below or the right."""
    return round(90.5 - (90.5 - math.degrees(angle)) % 180, 4)
