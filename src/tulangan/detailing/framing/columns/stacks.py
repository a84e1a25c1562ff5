"""Columns chained into draft stacks, and the heights at which floors and beams meet them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

import shapely
from shapely import Polygon

from tulangan.detailing.framing.geometry.plan import Interval, merged, overlap
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import prisms_of
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.levels import floor_near
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import EXACT, LEAST_LIFT, SAME_FLOOR, SNAP
from tulangan.detailing.model.building import Column

_DEEPEST_JOINT = 2000.0  # the gap between two columns that a floor may fill
_LEAST_BEARING = 0.25  # of the smaller section, that a column must share with the one under it


@dataclass(frozen=True, slots=True)
class Seat:
    """A node of a stack, with the height that it fills: a joint, the foot or a free top."""

    bottom: float
    top: float
    hub: int


@dataclass
class DraftStack:
    """Columns on top of each other. `meets` gathers the heights of all that joins it."""

    columns: list[Column]
    outlines: list[Polygon]
    grounded: bool
    meets: list[Interval] = field(default_factory=list)
    seats: list[Seat] = field(default_factory=list)

    @cached_property
    def height(self) -> Interval:
        return self.columns[0].bottom, self.columns[-1].top

    def piece_under(self, z: float) -> int:
        """The column just under an elevation, or the lowest."""
        return max(bisect_left(self.columns, z - EXACT, key=attrgetter("bottom")) - 1, 0)

    def columns_in(self, height: Interval) -> list[Column]:
        return self.columns[self.piece_under(height[0]) : self.piece_under(height[1]) + 1]

    def seat_at(self, z: float) -> Seat:
        above = bisect_left(self.seats, z, key=attrgetter("top"))
        nearest = self.seats[max(above - 1, 0) : above + 1]
        return min(nearest, key=lambda seat: max(seat.bottom - z, z - seat.top))


def chain_columns(columns: Sequence[Column], ground: Ground, notices: Notices) -> list[DraftStack]:
    """Each column continues the one under it that it shares most of its section with."""
    prisms = prisms_of(columns)
    pairs = [
        (i, j)
        for i, j in prisms.pairs(prisms, 0.0, _DEEPEST_JOINT)
        if i < j and columns[i].top < columns[j].top - EXACT
    ]
    lower, upper = (prisms.outlines[[pair[side] for pair in pairs]] for side in (0, 1))
    shares = shapely.area(shapely.intersection(lower, upper)) / [
        min(columns[i].section.area, columns[j].section.area) for i, j in pairs
    ]
    above: dict[int, int] = {}
    continued: set[int] = set()
    ranked = sorted(
        (round(max(columns[j].bottom - columns[i].top, 0.0), -1), columns[j].bottom, -share, i, j)
        for (i, j), share in zip(pairs, shares.round(3).tolist(), strict=True)
        if share >= _LEAST_BEARING
    )
    for *_, i, j in ranked:
        if i in above or j in continued:
            continue
        top = columns[i].top
        if columns[j].bottom > top + EXACT:
            top = ground.solids.floor_over(prisms.outlines[i], top, SNAP)
        if columns[j].bottom <= top + SNAP:
            above[i] = j
            continued.add(j)
            if columns[j].bottom > top + EXACT:
                notices.add("column-snapped", (columns[i].element, columns[j].element))
    stacks = []
    for first in (i for i in range(len(columns)) if i not in continued):
        chain = [first]
        while chain[-1] in above:
            chain.append(above[chain[-1]])
        outline, foot = prisms.outlines[first], columns[first].bottom
        grounded = ground.holds(outline, foot)
        if grounded and ground.assumes(outline, foot):
            notices.add("base-stepped", [columns[first].element])
        stacks.append(
            DraftStack([columns[i] for i in chain], list(prisms.outlines[chain]), grounded)
        )
    return stacks


def stack_prisms(stacks: Sequence[DraftStack]) -> Prisms:
    hulls = [shapely.GeometryCollection(stack.outlines).convex_hull for stack in stacks]
    return Prisms(hulls, [stack.height for stack in stacks])


def seat_stack(stack: DraftStack, elevations: Sequence[float], hubs: Hubs) -> None:
    """Whatever meets the stack with less than a lift between shares a seat, and so a node."""
    foot, head = stack.height
    heights = merged([*stack.meets, (foot, foot)] if stack.grounded else stack.meets, LEAST_LIFT)
    if not heights or head - heights[-1][1] > LEAST_LIFT:
        heights.append((head, head))
    for i, (bottom, top) in enumerate(heights):
        z = floor_near(elevations, top)
        if z == top:
            z = next((e for e in elevations if bottom - SAME_FLOOR <= e <= top), top)
        column = stack.columns[stack.piece_under(bottom if i else top + SNAP)]
        hub = hubs.add((*column.centre, z), fixed=stack.grounded and i == 0)
        stack.seats.append(Seat(bottom, top, hub))


def columns_between(stack: DraftStack, clear: Interval) -> list[Column]:
    """The columns that make up a lift, the one whose section it takes first."""
    near = stack.columns_in(clear)
    within = [c for c in near if overlap((c.bottom, c.top), clear) > SNAP]
    within = within or [max(near, key=lambda c: overlap((c.bottom, c.top), clear))]
    return sorted(within, key=lambda c: (round(c.section.area), c.bottom - c.top))
