"""The bar bending schedule and the cutting plan. Lengths are in mm, masses in kg."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from tulangan.detailing.model.bars import STEEL_KG_PER_MM3, BarRole, bar_area
from tulangan.detailing.model.building import Element, Kind
from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.text import Text

ShapeCode = Literal["I", "L", "U", "Z", "CRANK", "TIE", "HOOP", "RING", "SPIRAL", "BENT", "3D"]
HostKind = Literal["beam", "column", "slab", "wall"]

SHAPE_NAMES: dict[ShapeCode, Text] = {
    "I": Text("Straight", "Lurus"),
    "L": Text("One bend", "Satu tekukan"),
    "U": Text("Both ends bent", "Kedua ujung ditekuk"),
    "Z": Text("Z-bar", "Bentuk Z"),
    "CRANK": Text("Cranked", "Tekuk offset"),
    "TIE": Text("Crosstie", "Ikat silang"),
    "HOOP": Text("Closed hoop", "Sengkang tertutup"),
    "RING": Text("Round hoop", "Sengkang bulat"),
    "SPIRAL": Text("Spiral", "Spiral"),
    "BENT": Text("Bent as sketched", "Ditekuk sesuai sketsa"),
    "3D": Text("Bent in two planes", "Ditekuk dalam dua bidang"),
}
KIND_NAMES: dict[HostKind, Text] = {
    "beam": Text("Beam", "Balok"),
    "column": Text("Column", "Kolom"),
    "slab": Text("Slab", "Pelat"),
    "wall": Text("Wall", "Dinding"),
}
ROLE_NAMES: dict[BarRole, Text] = {
    "top": Text("Top bar", "Tulangan atas"),
    "bottom": Text("Bottom bar", "Tulangan bawah"),
    "side": Text("Side bar", "Tulangan pinggang"),
    "vertical": Text("Vertical bar", "Tulangan vertikal"),
    "dowel": Text("Dowel", "Stek"),
    "hoop": Text("Hoop", "Sengkang"),
    "crosstie": Text("Crosstie", "Ikat silang"),
    "spiral": Text("Spiral", "Spiral"),
    "horizontal": Text("Horizontal bar", "Tulangan horizontal"),
    "diagonal": Text("Diagonal bar", "Tulangan diagonal"),
    "trimming": Text("Trimming bar", "Tulangan tepi bukaan"),
    "distribution": Text("Distribution bar", "Tulangan bagi"),
}


@dataclass(frozen=True, slots=True, order=True)
class Leg:
    """A piece of a bent bar, measured over the outside of its bends, and the bend that ends it.

    `bend` is in degrees, positive to the left and 0 on the last leg. `twist` turns the plane of
    that bend about this leg, clockwise as seen along the bar; it is 0 in a flat bar. A curved leg
    has the `radius` of its centre line, negative to the right, and is measured along that line.
    """

    length: float
    bend: float = 0.0
    twist: float = 0.0
    radius: float = 0.0


@dataclass(frozen=True, slots=True, order=True)
class BentForm:
    """What the yard needs to know of a shape, whatever its pose.

    `mandrel` is the inside diameter of its bends, and `pitch` the rise of a spiral in one turn.
    """

    code: ShapeCode
    legs: tuple[Leg, ...]
    mandrel: float
    pitch: float = 0.0


@dataclass(frozen=True, slots=True)
class SketchLabel:
    """Text that belongs on the given `side` of the point `at`."""

    text: str
    at: Point2
    side: Literal["above", "below", "left", "right", "centre"]


@dataclass(frozen=True, slots=True)
class Sketch:
    """A bent form drawn flat and not to scale, centred in a box from (0, 0) to (2, 1).

    The labels reach outside the box.
    """

    line: tuple[Point2, ...]
    labels: tuple[SketchLabel, ...]


@dataclass(frozen=True, slots=True)
class Position:
    """All the bars of one mark. `failing` is set if any of them lies in a member that fails."""

    mark: str
    diameter: float
    fy: float
    form: BentForm
    cut_length: float
    count: int
    failing: bool = False

    @property
    def grade(self) -> str:
        return grade_name(self.fy)

    @property
    def kg_per_m(self) -> float:
        return bar_area(self.diameter) * 1000 * STEEL_KG_PER_MM3

    @property
    def bar_mass(self) -> float:
        return self.kg_per_m * self.cut_length / 1000

    @property
    def mass(self) -> float:
        return self.count * self.bar_mass


@dataclass(frozen=True, slots=True)
class Line:
    """The bars of one mark and role in those members of a storey that share a member mark."""

    storey: str
    kind: HostKind
    member: str
    role: BarRole
    position: Position
    count: int
    failing: bool

    @property
    def mass(self) -> float:
        return self.count * self.position.bar_mass


@dataclass(frozen=True, slots=True)
class Total:
    """`concrete` is in m³. Joints count as column, and slab over a beam as beam."""

    bars: int
    mass: float
    concrete: float = 0.0

    @property
    def kg_per_m3(self) -> float:
        return self.mass / self.concrete if self.concrete else 0.0


@dataclass(frozen=True)
class Schedule:
    """`positions` are in the order of their marks; `lines` and `by_storey` rise from the base."""

    positions: tuple[Position, ...]
    lines: tuple[Line, ...]
    by_diameter: dict[float, Total]
    by_storey: dict[str, Total]
    by_kind: dict[HostKind, Total]
    total: Total


@dataclass(frozen=True, slots=True)
class Gap:
    """An element that no line warns of: it is not designed in full, or `fails` without bars."""

    element: Element
    kind: Kind
    fails: bool


@dataclass(frozen=True, slots=True)
class Caveats:
    """Why the schedule must not be built from, for files that are read apart from the report.

    `notes` say it in sentences. A run that passes as modelled has none. `resized` holds the kind
    and mark of each member whose section is not the model's.
    """

    notes: tuple[Text, ...] = ()
    building_fails: bool = False
    elements_fail: bool = False
    gaps: tuple[Gap, ...] = ()
    resized: frozenset[tuple[Kind, str]] = frozenset()


@dataclass(frozen=True, slots=True)
class Pattern:
    """Cut `repeats` stock bars alike, into `cuts` of (length, pieces), leaving `offcut` of each."""

    cuts: tuple[tuple[int, int], ...]
    repeats: int
    offcut: int


@dataclass(frozen=True)
class StockPlan:
    """How one diameter and grade is cut. No plan can do with fewer stock bars than `least_bars`.

    `too_long` lists the marks that no stock bar can give; they are ordered to length.
    """

    diameter: float
    fy: float
    stock: int
    patterns: tuple[Pattern, ...]
    least_bars: int
    too_long: tuple[str, ...] = ()

    @property
    def bars(self) -> int:
        return sum(p.repeats for p in self.patterns)

    @property
    def stock_mass(self) -> float:
        """Of one stock bar."""
        return self.stock * bar_area(self.diameter) * STEEL_KG_PER_MM3

    @property
    def ordered_mass(self) -> float:
        return self.bars * self.stock_mass

    @property
    def offcut_mass(self) -> float:
        return sum(p.repeats * p.offcut for p in self.patterns) / self.stock * self.stock_mass

    @property
    def waste_pct(self) -> float:
        return CuttingPlan((self,)).waste_pct

    @property
    def bound_pct(self) -> float:
        return CuttingPlan((self,)).bound_pct


@dataclass(frozen=True)
class CuttingPlan:
    """Waste is the mass of the offcuts over that of the stock ordered."""

    stocks: tuple[StockPlan, ...]

    @property
    def ordered_mass(self) -> float:
        return sum(s.ordered_mass for s in self.stocks)

    @property
    def offcut_mass(self) -> float:
        return sum(s.offcut_mass for s in self.stocks)

    @property
    def waste_pct(self) -> float:
        return self._waste_of(self.ordered_mass)

    @property
    def bound_pct(self) -> float:
        """No way of cutting these lengths wastes less."""
        return self._waste_of(sum(s.least_bars * s.stock_mass for s in self.stocks))

    def _waste_of(self, ordered: float) -> float:
        used = self.ordered_mass - self.offcut_mass
        return max(0.0, 100 * (1 - used / ordered)) if ordered else 0.0


@lru_cache(maxsize=65536)
def mark_order(mark: str) -> tuple[str, str]:
    """A key that sorts B2 before B10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), mark), mark


def grade_name(fy: float) -> str:
    """Deformed bars as SNI 2052 names them; 420 is the seismic class B."""
    return "BjTS 420B" if fy == 420 else f"BjTS {fy:g}"
