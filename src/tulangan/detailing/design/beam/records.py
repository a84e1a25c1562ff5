"""The longitudinal bars of a band, as planned."""

from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.beam import lanes
from tulangan.detailing.design.beam.bands import Band
from tulangan.detailing.design.beam.section import SpanSection
from tulangan.detailing.rebar.setting_out import Interval, spread

Counts = np.typing.NDArray[np.int64]


@dataclass(frozen=True, slots=True)
class Sizes:
    """`capacity` is the number of lanes from `low` to `high` outside `blocked`."""

    diameter: float
    hoop: float
    legs: int
    low: float
    high: float
    blocked: tuple[Interval, ...]
    capacity: int


@dataclass(frozen=True, slots=True)
class Slot:
    """A place for a bar in a strip, and the lengths of it that are filled.

    An infinite end is anchored in the strip's end support.
    """

    layer: int
    lane: float
    pieces: tuple[Interval, ...]


@dataclass(frozen=True, slots=True)
class StripPlan:
    """A side strip without bars has no slots. Slots come in the order in which they are filled."""

    diameter: float
    depths: tuple[float, ...]
    slots: tuple[Slot, ...]


@dataclass(frozen=True, eq=False)
class BandPlan:
    """`held` are the lanes whose bars run the whole band and may have a hoop leg beside them.

    The counts are [span, top or bottom, station]: the bars `present` there, and those that are
    `effective`, being fully developed on both sides. `slab` are the depths that slab bars take.
    """

    diameter: float
    hoop: float
    lanes: tuple[float, ...]
    held: tuple[float, ...]
    strips: tuple[StripPlan, ...]
    sections: tuple[SpanSection, ...]
    present: Counts
    effective: Counts
    slab: tuple[Interval, ...]


@dataclass(frozen=True)
class Arrangement:
    """A band with its sizes and levels fixed. `strips` have depths, and no slots yet."""

    band: Band
    sizes: Sizes
    strips: tuple[StripPlan, ...]
    sections: tuple[SpanSection, ...]
    slab: tuple[Interval, ...]

    @property
    def width(self) -> float:
        """Between the corner bars."""
        low, high = spread(self.sizes.low, self.sizes.high, 2, self.sizes.blocked)
        return high - low

    @property
    def widest_pitch(self) -> float:
        """That the outer layers' bars may have."""
        depth = max(layers[0] for section in self.sections for layers in section.depths)
        return lanes.widest_pitch(self.sections[0].fy, depth, self.sizes.diameter)
