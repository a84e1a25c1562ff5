"""The lifts of a stack that share their bars, and the bars that pass from one to the next."""

from collections.abc import Sequence
from itertools import groupby

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.laps import lap_fits
from tulangan.detailing.design.column.layout import Layout
from tulangan.detailing.design.context import Context


def like_lifts(context: Context, lifts: Sequence[int]) -> list[list[int]]:
    """The parts of a stack over which the section stays the same."""
    chains, all_lifts = [[lifts[0]]], context.frame.lifts
    for lift in lifts[1:]:
        if not capacity.continues(all_lifts[chains[-1][-1]], all_lifts[lift]):
            chains.append([])
        chains[-1].append(lift)
    return chains


def bar_chains(
    context: Context, lifts: Sequence[int], layouts: Sequence[Layout]
) -> list[list[int]]:
    """The parts of a stack that bars run through; between two parts there are dowels."""
    return [
        list(part)
        for chain in like_lifts(context, lifts)
        for _, part in groupby(chain, key=lambda lift: layouts[lift])
    ]


def passing_bars(
    context: Context, layouts: Sequence[Layout], own: Sequence[float]
) -> list[tuple[float, float]]:
    """The diameters at each lift's bottom and top, from those that it needs for its `own` sake.

    The bar through a joint is the larger of the two lifts'. A lift too short for a lap has one bar
    from end to end.
    """
    passing = [(d, d) for d in own]
    for stack in context.frame.stacks:
        for chain in bar_chains(context, stack.lifts, layouts):
            places = range(len(chain))
            through = [
                max(own[i] for i in chain[max(n - 1, 0) : n + 1]) for n in range(len(chain) + 1)
            ]
            for n in (*places, *reversed(places)):
                smaller, larger = sorted(through[n : n + 2])
                if smaller < larger and not lap_fits(context, chain[n], layouts[chain[n]], larger):
                    through[n : n + 2] = larger, larger
            for n, lift in enumerate(chain):
                passing[lift] = (through[n], through[n + 1])
    return passing
