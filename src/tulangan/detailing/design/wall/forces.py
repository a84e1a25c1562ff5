"""The factored forces on a leg or a line: their bounds, and the sets that act together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tulangan.detailing.model.forces import Action, Combination, combine
from tulangan.detailing.model.geometry import Array, Flags, Indices
from tulangan.detailing.model.walls import Leg


@dataclass(frozen=True)
class Points:
    """Forces that act together. `across` bends the wall out of its plane; `by` is a combination."""

    axial: Array
    moment: Array
    across: Array
    by: Indices

    @staticmethod
    def joined(parts: Sequence["Points"]) -> "Points":
        arrays = zip(*((p.axial, p.moment, p.across, p.by) for p in parts), strict=True)
        return Points(*map(np.concatenate, arrays))


@dataclass(frozen=True)
class Envelope:
    """The bounds of one member's forces, [combination, station, action]."""

    least: Array
    most: Array

    @cached_property
    def size(self) -> Array:
        return np.maximum(-self.least, self.most)

    def axial_range(self, combinations: Flags) -> tuple[float, float]:
        """The least and the greatest axial force in those combinations."""
        least, most = (bound[combinations, :, Action.AXIAL] for bound in (self.least, self.most))
        return float(least.min()), float(most.max())

    def corners(self, across: Array | None = None, *, light: bool = False) -> Points:
        """Each axial force with each moment. `light` leaves out the greater axial force."""
        bounds = self.least, self.most
        pairs = [(p, m) for p in bounds[: 1 if light else 2] for m in bounds]
        by = np.repeat(np.arange(len(self.least)), self.least.shape[1])
        return Points(
            np.ravel([p[..., Action.AXIAL] for p, _ in pairs]),
            np.ravel([m[..., Action.BEND_Y] for _, m in pairs]),
            np.tile(0.0 * by if across is None else across.ravel(), len(pairs)),
            np.tile(by, len(pairs)),
        )


def envelopes(by_case: Array, combinations: Sequence[Combination]) -> list[Envelope]:
    """One for each member of [member, case, station, action]."""
    centre, swing = combine(by_case, combinations)
    return list(map(Envelope, centre - swing, centre + swing))


def at_elevation(points: Points, leg: Leg, lowest: float) -> Points:
    """A storey's points with those of its bottom moved up to `lowest`, if that is higher."""
    share = max((lowest - leg.bottom) / (leg.top - leg.bottom), 0.0)
    mix = np.array([[1 - share, 0.0], [share, 1.0]])
    axial, moment = ((a.reshape(-1, 2) @ mix).ravel() for a in (points.axial, points.moment))
    return Points(axial, moment, points.across, points.by)
