"""The bar ends that are to be anchored in a joint, measured from its node."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from tulangan.detailing.model.geometry import Array, Point3
from tulangan.detailing.rebar.hooks import hook_leg, hook_radius

# An end that is too short anyway may be drawn back this far, to keep clear of other bars.
SHORT_END_SETBACK = 100
_THICKEST_BAR = 40.0


@dataclass(frozen=True, slots=True)
class BarEnd:
    """A bar that enters a support at `at`, heading `along`.

    It needs `least` and has room for `most`, both to the outside of a hook that points along one
    of `tails`, the best first. Where `straight` is given, that length without a hook will do.
    A bar that `turns_freely` has the same shape whichever way its hook points.
    """

    at: Point3
    along: Point3
    tails: tuple[Point3, ...] = field(hash=False)
    diameter: float
    least: float
    most: float
    straight: float | None = None
    turns_freely: bool = False

    @property
    def before_bend(self) -> float:
        """A depth that even the shallowest hook reaches without bending."""
        return min(self.least, self.most) - hook_radius(self.diameter) - self.diameter


@dataclass(frozen=True, slots=True)
class Anchor:
    """`tail` is None for a straight end. A hook that is not `covered` finds no concrete."""

    embedment: float
    tail: Point3 | None
    covered: bool = True


@dataclass(frozen=True, slots=True)
class Group:
    """Like ends side by side, which should share one embedment.

    Rods of the `passes` families stand for these same bars, and so are not in their way.
    """

    ends: tuple[BarEnd, ...]
    passes: frozenset[int] = frozenset()


@lru_cache(maxsize=4096)
def reach(ends: tuple[BarEnd, ...]) -> Array:
    """The low and the high corner of the space in which like ends can meet other steel."""
    first = ends[0]
    along, places = np.array(first.along), np.array([first.at, ends[-1].at])
    must_hook = first.tails and first.straight is None
    start = first.before_bend if must_hook else min(first.before_bend, 0.0)
    corners = np.vstack([places + along * start, places + along * first.most])
    swing = hook_leg(first.diameter) * np.sqrt(np.maximum(1 - along**2, 0.0)) + _THICKEST_BAR
    return np.array([corners.min(axis=0) - swing, corners.max(axis=0) + swing])
