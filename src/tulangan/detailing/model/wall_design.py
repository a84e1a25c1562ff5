"""What each wall pier gets, and the checks of just that steel.

Piers that continue each other in a straight line are one leg, with one cage and one design.
Distances run along the leg from its `start`, and y points to their left.
"""

from dataclasses import dataclass
from typing import Literal

from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.reinforcement import Interaction


@dataclass(frozen=True, slots=True)
class Curtains:
    """The same bars on both faces, at no more than `spacing`."""

    diameter: float
    spacing: float

    @property
    def label(self) -> str:
        return f"2D{self.diameter:.0f}-{self.spacing:.0f}"


@dataclass(frozen=True, slots=True)
class BoundaryZone:
    """Hoops round the vertical bars from `start` to `end`, with a crosstie on each pair between.

    "confined" is a special boundary element. `legs` counts those across and along the wall.
    `start` and `end` are places of pairs; a zone at a junction goes on into the other wall.
    """

    kind: Literal["confined", "tied"]
    start: float
    end: float
    diameter: float
    spacing: float
    legs: tuple[int, int]

    @property
    def label(self) -> str:
        return f"D{self.diameter:.0f}-{self.spacing:.0f}"


@dataclass(frozen=True)
class WallSteel:
    """A pair of vertical bars stands at each of `places`; `cover` is to the outermost steel.

    The first and last `end_pairs` have `end_diameter`, and the rest are `vertical`. With
    `web_ties`, each pair outside the `zones` has a crosstie at every horizontal bar. `laps` are
    the lap lengths of the end bars and the web bars, which begin `lap_start` above the floor.
    `seat` is from a face to the vertical bars. The horizontal bars are hoops if `closed`, and
    else U bars from each end. A leg that is `hooped` has one zone, whose hoops are its horizontal
    bars. `shear_bars` are those that the shear needs, and that any dowels to a column must match.
    """

    cover: float
    places: tuple[float, ...]
    end_pairs: int
    end_diameter: float
    vertical: Curtains
    horizontal: Curtains
    web_ties: bool
    zones: tuple[BoundaryZone, ...]
    laps: tuple[float, float]
    lap_start: float
    seat: float
    tie_diameter: float
    closed: bool
    hooped: bool
    shear_bars: Curtains

    @property
    def diameters(self) -> tuple[float, ...]:
        """Of the pair at each place."""
        count, web = len(self.places), self.vertical.diameter
        ends = (min(n, count - 1 - n) < self.end_pairs for n in range(count))
        return tuple(self.end_diameter if at_end else web for at_end in ends)

    @property
    def end_label(self) -> str:
        """The bars of one end, such as "8D22"."""
        return f"{2 * self.end_pairs}D{self.end_diameter:.0f}"


@dataclass(frozen=True)
class PierDesign:
    """The design of the leg that a pier is in, which runs from `start` to `end`.

    `piers` are those of the leg, in order, and its bars belong to the one that holds their middle.
    Legs that stand on each other with the same plan share a `stack`. `interaction` is the strength
    in the leg's plane, with its flanges and columns; its curve goes all the way round.
    `lateral_strength` is the whole leg's part in the strength of its storey, in N.
    """

    mark: str
    checks: tuple[Check, ...]
    needs_thickness: float | None
    steel: WallSteel
    piers: tuple[int, ...]
    start: Point2
    end: Point2
    stack: int
    special: bool
    interaction: Interaction
    lateral_strength: float
