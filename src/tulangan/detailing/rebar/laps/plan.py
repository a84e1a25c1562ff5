"""Where to lap long bars, so that the pieces come out of the fewest stock bars.

One linear programme holds both the cutting of stock, as flows along a stock bar, and a choice of
lap plans for every line of bars. Its prices for each length suggest better plans, which are added
for a few rounds. Equal lines then get one plan, so that a fixer finds like members alike; if that
costs too much, they share out two, or all, in the programme's proportions.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.laps.lines import (
    GRID,
    Line,
    Piece,
    Plan,
    diameters_of,
    grid_steps,
)
from tulangan.detailing.rebar.laps.programme import (
    SHORTEST_CUT,
    UNIT_BAR,
    solve,
)
from tulangan.detailing.rebar.laps.route import cheapest_plan

_ROUNDS = 4
_FOR_LIKENESS = 0.025  # of the main bars


def plan_laps(
    lines: Sequence[Line], fixed: Mapping[tuple[float, float], int], stock: float
) -> list[Plan]:
    """A plan for each line. `fixed` counts the other bars by diameter and length."""
    steps = int((stock + 1e-6) // GRID)
    kinds = Counter(lines)
    lengths = np.arange(steps + 1)
    even = lengths / steps
    whole = 1 / (steps // np.maximum(lengths, 1))
    sizes = diameters_of(kinds)
    first = [dict.fromkeys(sizes, price) for price in (even, whole)]
    options = {line: list(dict.fromkeys(cheapest_plan(line, p) for p in first)) for line in kinds}
    demand: Counter[Piece] = Counter()
    for (diameter, length), count in fixed.items():
        if SHORTEST_CUT <= grid_steps(length) <= steps:
            demand[diameter, grid_steps(length)] += count
    shares = {line: np.eye(len(plans))[-1] for line, plans in options.items()}
    if any(plan for plans in options.values() for plan in plans):
        for round_ in range(_ROUNDS):
            shares, prices, cost = solve(kinds, options, demand, steps)
            if round_ == _ROUNDS - 1 or not _add_plans(options, prices, even):
                break
        for most in (1, 2):
            few, their_shares, their_cost = _narrowed(kinds, options, shares, demand, steps, most)
            if their_cost <= cost + _FOR_LIKENESS * _bulk(kinds, demand, steps):
                options, shares = few, their_shares
                break
    turns = {line: _deal(options[line], shares[line], count) for line, count in kinds.items()}
    return [turns[line].pop() for line in lines]


def _narrowed(
    kinds: Mapping[Line, int],
    options: Mapping[Line, list[Plan]],
    shares: dict[Line, Array],
    fixed: Mapping[Piece, int],
    steps: int,
    most: int,
) -> tuple[dict[Line, list[Plan]], dict[Line, Array], float]:
    """Holds each line to its `most` used plans. The heaviest go first, and the rest adapt."""
    few = dict(options)
    heaviest = sorted(kinds, key=lambda line: -kinds[line] * line.count * (line.end - line.start))
    for stop in sorted({math.ceil(len(heaviest) * part) for part in (0.1, 0.4, 1.0)}):
        for line in heaviest[:stop]:
            few[line] = [few[line][i] for i in np.argsort(-shares[line], kind="stable")[:most]]
        shares, _, cost = solve(kinds, few, fixed, steps)
    return few, shares, cost


def _bulk(kinds: Mapping[Line, int], fixed: Mapping[Piece, int], steps: int) -> float:
    """All the steel, in the programme's unit."""
    long = sum(
        n * line.count * (line.end - line.start) / GRID * line.diameter**2
        for line, n in kinds.items()
    )
    return (long + sum(n * size * d**2 for (d, size), n in fixed.items())) / steps / UNIT_BAR**2


def _add_plans(options: dict[Line, list[Plan]], prices: Mapping[float, Array], even: Array) -> bool:
    added = False
    # The programme's prices jump about; blending in plain length gives plans that last.
    for weight in (1.0, 0.5):
        blended = {
            d: weight * price + (1 - weight) * even + 1e-3 * even for d, price in prices.items()
        }
        for line, plans in options.items():
            if plans != [()] and (plan := cheapest_plan(line, blended)) not in plans:
                plans.append(plan)
                added = True
    return added


def _deal(plans: Sequence[Plan], shares: Array, count: int) -> list[Plan]:
    """Whole lines in proportion to the shares, by largest remainder."""
    exact = np.maximum(shares, 0.0) * count
    whole = np.floor(exact + 1e-6).astype(int)
    whole[np.argsort(whole - exact, kind="stable")[: count - whole.sum()]] += 1
    return [plan for plan, n in zip(plans, whole, strict=False) for _ in range(n)]
