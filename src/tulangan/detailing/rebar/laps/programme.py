"""The linear programme: the cutting of stock, as flows along a stock bar, and the lines' plans."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.laps.lines import (
    LAP_LABOUR,
    TOO_LONG,
    Line,
    Piece,
    Plan,
    diameters_of,
    pieces_of,
)

# Costs are in stock bars of this diameter.
UNIT_BAR = 20.0
SHORTEST_CUT = 8  # grid steps; shorter bars come from offcuts whatever the plan


def solve(
    kinds: Mapping[Line, int],
    options: Mapping[Line, list[Plan]],
    fixed: Mapping[Piece, int],
    steps: int,
) -> tuple[dict[Line, Array], dict[float, Array], float]:
    """Each line's share of each plan, the price of each length in stock bars, and the cost."""
    sizes = diameters_of(kinds)
    flow, supply, opens = _stock_flows(steps)
    first_row = {d: i * (steps + 1) for i, d in enumerate(sizes)}
    rows, columns, counts, owners = [], [], [], []
    costs: list[float] = []
    for owner, (line, plans) in enumerate(options.items()):
        bars = line.count * kinds[line]
        for plan in plans:
            pieces = pieces_of(line, plan)
            rows += [first_row[d] + min(size, steps) for d, size in pieces]
            columns += [len(costs)] * len(pieces)
            counts += [bars] * len(pieces)
            extra = sum(LAP_LABOUR + line.windows[lap.window].penalty for lap in plan)
            extra += TOO_LONG * sum(max(size - steps, 0) for _, size in pieces)
            costs.append(bars * extra * (line.diameter / UNIT_BAR) ** 2)
            owners.append(owner)
    every = sparse.identity(len(sizes))
    uses = sparse.coo_array((counts, (rows, columns)), shape=(len(sizes) * (steps + 1), len(costs)))
    chosen = sparse.coo_array((np.ones(len(costs)), (owners, range(len(costs)))))
    weights = (np.array(sizes) / UNIT_BAR) ** 2
    needed = np.zeros(uses.shape[0])
    for (diameter, size), count in fixed.items():
        if diameter in first_row:
            needed[first_row[diameter] + size] = count
    flows = sparse.kron(every, flow)
    result = linprog(
        np.r_[np.kron(weights, opens), costs],
        A_ub=sparse.bmat([[-sparse.kron(every, supply), uses], [flows, None]]),
        b_ub=np.r_[-needed, np.zeros(flows.shape[0])],
        A_eq=sparse.hstack([sparse.coo_array((len(options), flows.shape[1])), chosen]),
        b_eq=np.ones(len(options)),
    )
    picked = np.split(result.x[-len(costs) :], np.cumsum([len(p) for p in options.values()])[:-1])
    duals = -result.ineqlin.marginals[: len(needed)].reshape(len(sizes), -1) / weights[:, None]
    prices = {d: _filled_in(dual) for d, dual in zip(sizes, duals, strict=True)}
    return dict(zip(options, picked, strict=True)), prices, float(result.fun)


def _filled_in(dual: Array) -> Array:
    """A length that nobody asks for has no price; give it what it would take from a stock bar."""
    steps, best = len(dual) - 1, np.zeros(len(dual))
    for room in range(1, steps + 1):
        best[room] = max(best[room - 1], (dual[1 : room + 1] + best[room - 1 :: -1][:room]).max())
    return np.maximum(dual, 1 - best[::-1])


def _stock_flows(steps: int) -> tuple[sparse.coo_array, sparse.coo_array, Array]:
    """Cuts along a stock bar, the longest first: what leaves each point less what arrives there,
    the lengths that the cuts supply, and the cuts that open a new bar."""
    start, size = np.array(
        [
            (at, size)
            for size in range(1, steps + 1)
            for at in ([0, *range(size, steps - size + 1)] if size >= SHORTEST_CUT else [0])
        ]
    ).T
    cuts, ones = np.arange(len(size)), np.ones(len(size))
    shape = (steps + 1, len(size))
    flow = sparse.coo_array((ones * (start > 0), (start, cuts)), shape=shape)
    flow -= sparse.coo_array((ones, (start + size, cuts)), shape=shape)
    return flow.tocoo(), sparse.coo_array((ones, (size, cuts)), shape=shape), ones * (start == 0)
