"""The lifts of a stack that share their bars, and the bars that pass from one to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.laps import lap_fits
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.context import Context


@dataclass(frozen=True, slots=True)
class Chain:
    """Lifts that share their bars, lowest first. Its dowels go into the lift `below`, if any."""

    lifts: tuple[int, ...]
    below: int | None


def find_chains(context: Context, layouts: Sequence[Layout]) -> list[Chain]:
    """A stack is cut wherever its section or the layout of its bars changes."""
    chains = []
    for stack in context.frame.stacks:
        below = None
        for like in like_lifts(context, stack.lifts):
            for _, part in groupby(like, key=lambda lift: layouts[lift]):
                chains.append(Chain(tuple(part), below))
                below = chains[-1].lifts[-1]
    return chains


def like_lifts(context: Context, lifts: Sequence[int]) -> list[list[int]]:
    """The parts of a stack over which the section stays the same."""
    chains, all_lifts = [[lifts[0]]], context.frame.lifts
    for lift in lifts[1:]:
        if not capacity.continues(all_lifts[chains[-1][-1]], all_lifts[lift]):
            chains.append([])
        chains[-1].append(lift)
    return chains


def passing_bars(
    context: Context, layouts: Sequence[Layout], own: Sequence[float]
) -> list[tuple[float, float]]:
    """The diameters at each lift's bottom and top, from those that it needs for its `own` sake.

    The bar through a joint is the larger of the two lifts'. A lift too short for a lap has one bar
    from end to end.
    """
    passing = [(d, d) for d in own]
    for lifts in (chain.lifts for chain in find_chains(context, layouts)):
        places = range(len(lifts))
        through = [max(own[i] for i in lifts[max(n - 1, 0) : n + 1]) for n in range(len(lifts) + 1)]
        for n in (*places, *reversed(places)):
            smaller, larger = sorted(through[n : n + 2])
            if smaller < larger and not lap_fits(context, lifts[n], layouts[lifts[n]], larger):
                through[n : n + 2] = larger, larger
        for n, lift in enumerate(lifts):
            passing[lift] = (through[n], through[n + 1])
    return passing
