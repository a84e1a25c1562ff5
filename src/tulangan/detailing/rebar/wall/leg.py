"""A leg with its steel, and the sets that its bars are gathered into."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarRole, BarSet, BarShape
from tulangan.detailing.model.building import Opening
from tulangan.detailing.model.geometry import Point3, round_up
from tulangan.detailing.model.wall_design import WallSteel
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.main_bars import main_bar
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847.anchorage import lap_length
from tulangan.detailing.sni.sni2847.walls import developed_stress


class Bar(NamedTuple):
    """One bar, `at` a place in its member's axes. A leg's z is measured from its bottom."""

    shape: BarShape
    at: Point3
    role: BarRole
    spacing: float | None


def bent_bar(corners: Sequence[Point3], bar: float, role: BarRole, spacing: float | None) -> Bar:
    return Bar(*main_bar(tuple(corners), bar), role, spacing)


def steel_grade(materials: Materials, role: BarRole) -> float:
    return materials.fyt if role in ("hoop", "crosstie") else materials.fy


@lru_cache(maxsize=1 << 14)
def _shared(offsets: tuple[Point3, ...]) -> tuple[Point3, ...]:
    """Like sets get the very same offsets, which the later steps work out only once."""
    return offsets


def gathered(
    bars: Iterable[Bar],
) -> Iterator[tuple[BarShape, tuple[Point3, ...], BarRole, float | None]]:
    """Equal bars together: their shape, places, role and spacing."""
    groups: dict[tuple[int, BarRole, float | None], list[Point3]] = defaultdict(list)
    shapes = {}
    for shape, at, role, spacing in bars:
        groups[id(shape), role, spacing].append(at)
        shapes[id(shape)] = shape
    for (shape_id, role, spacing), offsets in groups.items():
        yield shapes[shape_id], _shared(tuple(offsets)), role, spacing


@dataclass(frozen=True)
class LegCage:
    """`below` and `above` are the legs of its stack, and `yields` lengthens its anchorage."""

    context: Context
    index: int
    steel: WallSteel
    below: int | None
    above: int | None
    yields: bool

    @property
    def leg(self) -> Leg:
        return self.context.analysis.walls.legs[self.index]

    @property
    def height(self) -> float:
        return self.leg.top - self.leg.bottom

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        return self.steel.diameters

    @property
    def developed_stress(self) -> float:
        """That the vertical bars are anchored for."""
        return developed_stress(self.context.materials.fy, yielding=self.yields)

    def lane(self, bar: float) -> float:
        """From the centre line to a vertical bar."""
        return max(self.leg.thickness / 2 - self.steel.seat - bar / 2, bar / 2)

    def width(self, bar: float) -> float:
        """Of the centre line of a level bar that goes round both curtains."""
        return round(self.leg.thickness - 2 * self.steel.seat + bar, 1)

    def level_lap(self, fc: float) -> float:
        """Of the horizontal bars, in concrete of that strength."""
        bar, fy = self.steel.horizontal.diameter, self.context.materials.fy
        grip = (self.steel.seat - bar / 2) / bar
        return round_up(lap_length(bar, fy, fc, top=True, confinement=grip), 50.0)

    def lap(self, pair: int) -> float:
        return self.steel.laps[self.diameters[pair] != self.steel.end_diameter]

    @cached_property
    def holes(self) -> tuple[Opening, ...]:
        """The small openings, in the leg's axes and from its bottom."""
        found, bottom = [], self.leg.bottom
        for pier in (self.context.frame.piers[i] for i in self.leg.piers):
            x = self.leg.local(pier.start)[0]
            found += [
                Opening(x + h.start, x + h.end, h.bottom - bottom, h.top - bottom)
                for h in pier.holes
            ]
        return tuple(found)

    def stops_at(self, hole: Opening, x: float, bar: float) -> bool:
        """Whether an upright bar at `x` would lose its cover at the hole."""
        return hole.start - self.steel.seat - bar < x < hole.end + self.steel.seat + bar

    def sets(self, bars: Iterable[Bar]) -> list[BarSet]:
        leg, materials, found = self.leg, self.context.materials, []
        piers = self.context.frame.piers
        ends = [leg.local(piers[i].end)[0] for i in leg.piers[:-1]]
        for shape, offsets, role, spacing in gathered(bars):
            middle = (
                offsets[0][0] + offsets[-1][0] + shape.corners[0][0] + shape.corners[-1][0]
            ) / 2
            pier = leg.piers[sum(end < middle for end in ends)]
            fy = steel_grade(materials, role)
            place = (*leg.start, leg.bottom), leg.angle
            host = piers[pier].elements[0].guid
            found.append(BarSet(shape, offsets, *place, role, fy, ("pier", pier), host, spacing))
        return found
