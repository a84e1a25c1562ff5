"""What the analysis hands to the design and to the report."""

from dataclasses import dataclass, field

from tulangan.detailing.model.check import Check, Unchecked
from tulangan.detailing.model.forces import Combination, Forces
from tulangan.detailing.model.geometry import Array, Point3
from tulangan.detailing.model.seismic import FrameClass as FrameClass
from tulangan.detailing.model.seismic import Seismic
from tulangan.detailing.model.seismic import WallClass as WallClass
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.model.walls import WallPlan


@dataclass(frozen=True, slots=True)
class DesignBasis:
    """The seismic facts that member design needs.

    `frame_class` is "gravity" for frames outside the seismic system in categories D to F.
    """

    frame_class: FrameClass
    wall_class: WallClass
    category: str
    sds: float
    importance: float
    rho: float
    omega0: float


@dataclass(frozen=True, slots=True)
class PanelLoad:
    """Unreduced pressures in N/mm². `dead` is beyond the slab's own weight."""

    dead: float
    live: float
    roof: float
    rain: float


@dataclass(frozen=True, slots=True)
class FloorUse:
    """The panels loaded alike: an occupancy or "roof". `load.live` includes `partitions`."""

    use: str
    levels: tuple[str, ...]
    area: float
    load: PanelLoad
    partitions: float


@dataclass(frozen=True, slots=True)
class LoadTotal:
    """The sum in N of one source of load; `case` is the name of a `Case`."""

    case: str
    title: Text
    total: float


@dataclass(frozen=True, slots=True)
class Wind:
    """The basic speed in m/s, qh in N/mm² and the base shears along X and Y."""

    speed: float
    exposure: str
    roof_pressure: float
    shears: tuple[float, float]


@dataclass(frozen=True, slots=True)
class LoadsUsed:
    floors: tuple[FloorUse, ...]
    totals: tuple[LoadTotal, ...]
    live_reduced: bool
    wind: Wind | None


@dataclass(frozen=True, slots=True)
class Equilibrium:
    """`dead_load` is the weight of the solids plus the dead loads of the project file, in N."""

    dead_load: float
    dead_reaction: float
    live_load: float
    live_reaction: float


@dataclass(frozen=True)
class Reaction:
    """What the ground gives one column, one core of walls or one beam end.

    `forces` is [case, 6]: along and about X, Y and Z at `at`, with Z up and live load unreduced.
    The quake cases are magnitudes, without rho.
    """

    kind: str
    guids: tuple[str, ...]
    at: Point3
    forces: Array


@dataclass(frozen=True)
class Analysis:
    """`overstrength` combinations apply to the members in the two `overstrength_` sets.

    `unstable` holds the GlobalIds in a mechanism: their forces mean nothing, so they fail.
    """

    basis: DesignBasis
    forces: Forces
    combinations: tuple[Combination, ...]
    overstrength: tuple[Combination, ...]
    overstrength_spans: frozenset[int]
    overstrength_lifts: frozenset[int]
    panel_loads: tuple[PanelLoad, ...]
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]
    notices: tuple[Notice, ...]
    seismic: Seismic
    loads: LoadsUsed
    equilibrium: Equilibrium
    reactions: tuple[Reaction, ...]
    unstable: frozenset[str] = frozenset()
    walls: WallPlan = field(default_factory=WallPlan)
