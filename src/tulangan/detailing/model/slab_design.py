"""What each slab panel gets, and the checks of just that steel.

A panel's bars run along its own two axes: the first lies at `PanelDesign.angle` from X, and the
second a quarter turn anticlockwise from it. Pairs hold the first axis, then the second.
"""

from dataclasses import dataclass
from typing import Literal

from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.text import Text

PanelKind = Literal["one-way", "two-way", "cantilever"]


@dataclass(frozen=True, slots=True, order=True)
class Mat:
    """Parallel bars, `depth` from the slab's top to their centres."""

    diameter: float
    spacing: float
    depth: float

    @property
    def area(self) -> float:
        """In mm² per mm of width."""
        return bar_area(self.diameter) / self.spacing

    @property
    def label(self) -> str:
        return f"D{self.diameter:.0f}-{self.spacing:.0f}"


@dataclass(frozen=True, slots=True)
class PanelSteel:
    """Panels of one mark have the same thickness, diameters and spacings.

    Top bars reach `reach` from the faces of the supports, or cross the whole panel where that is
    None. A top bar that serves two panels is the heavier of their two. `distribution` bars lap on
    from the ends of the top bars, under or over those of the other axis.
    """

    bottom: tuple[Mat, Mat]
    top: tuple[Mat, Mat]
    distribution: tuple[Mat | None, Mat | None]
    reach: tuple[float | None, float | None]


@dataclass(frozen=True, slots=True)
class PanelForces:
    """Factored values per mm of width, all positive: N·mm/mm, N/mm and N/mm²."""

    sagging: tuple[float, float]
    hogging: tuple[float, float]
    shear: float
    pressure: float


@dataclass(frozen=True)
class PanelDesign:
    """`skipped` gives the reason where the panel could not be designed; it then has no steel.

    `clear` is the panel's extent between faces. `continuous[i]` tells whether the slab is
    designed to run on over `Panel.edges[i]`. `needs_thickness` is set where a thicker slab would
    mend what fails.
    """

    mark: str
    method: Text
    checks: tuple[Check, ...]
    skipped: Text | None = None
    kind: PanelKind = "two-way"
    angle: float = 0.0
    clear: tuple[float, float] = (0.0, 0.0)
    cover: float = 0.0
    continuous: tuple[bool, ...] = ()
    steel: PanelSteel | None = None
    forces: PanelForces | None = None
    needs_thickness: float | None = None
