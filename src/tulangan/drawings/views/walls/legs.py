"""The walls as the sheets group them: legs in stacks for the elevations, in cores for the cuts."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product

import numpy as np

from tulangan.detailing.model.geometry import Point2
from tulangan.detailing.model.wall_design import WallSteel
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.primitives import bounds, strip
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ELEVATION, Axes, readable
from tulangan.drawings.views.typical import Typical, alike, names_of

LONGEST_JUNCTION = 900.0  # of the wall or column that a leg runs into, no more is shown
_SURROUND = 90.0  # mm on paper that labels add to a section
_SMALLEST_SCALE = 25


def leg_axes(leg: Leg) -> Axes:
    """Along the wall from its left end, as its plan reads; heights stay elevations."""
    angle = math.radians(readable(leg.angle))
    return Axes((*(leg.start if math.cos(angle - leg.angle) > 0 else leg.end), 0.0), angle)


def leg_outline(leg: Leg) -> tuple[Point2, ...]:
    return strip(leg.start, leg.end, leg.thickness)


class Walls:
    """Legs are given by their indices in `legs`."""

    def __init__(self, context: Context) -> None:
        self.context, self.legs = context, context.result.analysis.walls.legs
        designs = (context.design.piers[leg.piers[0]] for leg in self.legs)
        self.steel: dict[int, WallSteel] = {i: d.steel for i, d in enumerate(designs)}

    def members(self, legs: Iterable[int]) -> list[Member]:
        return [("pier", pier) for leg in legs for pier in self.legs[leg].piers]

    def mark(self, leg: int) -> str:
        return self.context.mark(("pier", self.legs[leg].piers[0]))

    def fails(self, leg: int) -> bool:
        return self.context.fails(self.members([leg]))

    def floors(self, leg: int) -> tuple[int, int]:
        """The levels at its foot and at its top."""
        frame = self.context.frame
        pier = frame.piers[self.legs[leg].piers[0]]
        return frame.nodes[pier.bottom_nodes[0]].level, pier.level

    def place(self, leg: int) -> str:
        axes = leg_axes(self.legs[leg])
        end = axes.in_building((self.legs[leg].length, 0.0))
        return self.context.locator.stretch(axes.origin[:2], end)

    @cached_property
    def stacks(self) -> list[tuple[int, ...]]:
        """Legs that stand on each other, lowest first."""
        designs = self.context.design.piers
        return alike(self.steel, lambda leg: designs[self.legs[leg].piers[0]].stack)

    @cached_property
    def elevations(self) -> list[Typical]:
        """The distinct ones among `stacks`."""
        bar_index = self.context.bar_index

        def signature(index: int) -> Hashable:
            stack = self.stacks[index]
            legs = [self.legs[leg] for leg in stack]
            return (
                tuple(round(v) for w in legs for v in (w.length, w.thickness, w.bottom, w.top)),
                tuple((self.mark(leg), self.fails(leg), self.section_of[leg]) for leg in stack),
                bar_index.signature(
                    bar_index.of(self.members(stack)), leg_axes(legs[0]), ELEVATION
                ),
            )

        groups = alike(range(len(self.stacks)), signature)
        return [Typical(f"LD-{n}", group) for n, group in enumerate(groups, 1)]

    @property
    def elevation_names(self) -> dict[int, str]:
        """By the first pier of each leg."""
        names = names_of(self.elevations).items()
        return {self.legs[leg].piers[0]: name for i, name in names for leg in self.stacks[i]}

    @cached_property
    def cores(self) -> list[tuple[int, ...]]:
        """The legs that are joined in a storey. Those that no sheet holds together come singly."""
        piers, cores = self.context.frame.piers, list[tuple[int, ...]]()
        room = (np.array(self.context.paper.room) - _SURROUND) * _SMALLEST_SCALE

        def storey_core(leg: int) -> Hashable:
            return piers[self.legs[leg].piers[0]].core, round(self.legs[leg].top)

        for core in alike(self.steel, storey_core):
            size = np.ptp([point for leg in core for point in leg_outline(self.legs[leg])], axis=0)
            cores += [core] if (size <= room).all() else [(leg,) for leg in core]
        return cores

    def core_axes(self, core: Sequence[int]) -> Axes:
        """A lone leg is laid level; a core stays as the plan shows it, or nearly so."""
        legs = [self.legs[leg] for leg in core]
        axes = leg_axes(max(legs, key=lambda leg: round(leg.length)))
        if len(core) == 1:
            return axes
        corner = min((round(x), round(y)) for leg in legs for x, y in leg_outline(leg))
        return Axes((*corner, 0.0), (axes.angle + math.pi / 4) % (math.pi / 2) - math.pi / 4)

    @cached_property
    def sections(self) -> list[Typical]:
        """The distinct ones among `cores`. Mirror images are alike."""
        bars, bar_index = self.context.result.bars, self.context.bar_index

        def landmarks(index: int, axes: Axes) -> Iterator[tuple[Hashable, Point2]]:
            leg, steel = self.legs[index], self.steel[index]
            sets = bar_index.of(self.members([index]))
            level = {bars.marks[i] for i in sets if bars.sets[i].role in ("horizontal", "hoop")}
            kind = self.mark(index), self.fails(index), frozenset(level)
            along: list[tuple[Hashable, float]] = [(kind, 0.0), (kind, leg.length)]
            along += zip(steel.diameters, steel.places, strict=True)
            along += [(zone.label, x) for zone in steel.zones for x in (zone.start, zone.end)]
            return ((what, axes.of_plan(leg.point(x))) for what, x in along)

        def signature(index: int) -> Hashable:
            axes = self.core_axes(self.cores[index])
            found = [mark for leg in self.cores[index] for mark in landmarks(leg, axes)]
            x0, y0, x1, y1 = bounds([at for _, at in found])
            return frozenset(
                frozenset(
                    (what, round(abs(x - a) + 0.1), round(abs(y - b) + 0.1))
                    for what, (x, y) in found
                )
                for a, b in product((x0, x1), (y0, y1))
            )

        groups = alike(range(len(self.cores)), signature)
        return [Typical(f"PD-{n}", group) for n, group in enumerate(groups, 1)]

    @cached_property
    def section_of(self) -> dict[int, str]:
        return {leg: name for i, name in names_of(self.sections).items() for leg in self.cores[i]}
