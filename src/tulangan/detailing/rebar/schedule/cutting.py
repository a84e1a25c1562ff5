"""Cutting the schedule's lengths from stock bars with little waste.

The cutting-stock problem is solved as a linear programme over cutting patterns, which are
generated as they are needed (Gilmore and Gomory). Its dual prices prove the lower bound.
"""

import math
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.schedule import CuttingPlan, Pattern, Schedule, StockPlan

_CLOSE = 0.001  # of the bound: the programme is not improved further
_GOOD = 0.003  # of the bound: nor is the plan in whole bars
_ROUNDS = 60
_ROUNDINGS = 12
_NEW_PATTERNS = 250

_Cuts = tuple[tuple[int, int], ...]  # (length, pieces), longest first


def plan_cutting(schedule: Schedule, stock: float) -> CuttingPlan:
    """`stock` is in mm. Bars are sheared, so a cut takes no length."""
    size = round(stock)
    wanted: dict[tuple[float, float], Counter[int]] = defaultdict(Counter)
    too_long: dict[tuple[float, float], list[str]] = defaultdict(list)
    for position in schedule.positions:
        steel, length = (position.diameter, position.fy), max(round(position.cut_length), 1)
        if length > size:
            too_long[steel].append(position.mark)
        else:
            wanted[steel][length] += position.count
    plans = []
    for steel in sorted({*wanted, *too_long}):
        patterns, least = cut_stock(wanted[steel], size)
        plans.append(StockPlan(*steel, size, patterns, least, tuple(too_long[steel])))
    return CuttingPlan(tuple(plans))


def cut_stock(wanted: Mapping[int, int], stock: int) -> tuple[tuple[Pattern, ...], int]:
    """Patterns that give just the pieces wanted, and the fewest stock bars that any could use."""
    left = Counter(dict(sorted(wanted.items(), reverse=True)))
    best = _longest_first(left, stock)
    least = math.ceil(sum(length * count for length, count in left.items()) / stock)
    known, fixed = list(best), Counter[_Cuts]()
    for rounding in range(_ROUNDINGS):
        if not left or best.total() <= least * (1 + _GOOD):
            break
        repeats, bound = _relaxed(left, stock, known)
        bound = fixed.total() + math.ceil(bound - 1e-6)
        if rounding == 0:
            least = max(least, bound)
        if bound >= best.total():
            break
        known = list(repeats)
        _round_off(repeats, left, fixed)
        plan = fixed + _best_fit(left, stock)
        if plan.total() < best.total():
            best = plan
    patterns = (Pattern(cuts, n, stock - _used(cuts)) for cuts, n in best.items())
    return tuple(sorted(patterns, key=lambda p: p.cuts, reverse=True)), least


def _used(cuts: _Cuts) -> int:
    return sum(length * pieces for length, pieces in cuts)


def _cuts(pieces: Mapping[int, int]) -> _Cuts:
    return tuple(sorted(pieces.items(), reverse=True))


def _limited(cuts: _Cuts, left: Counter[int]) -> _Cuts:
    return tuple((length, min(pieces, left[length])) for length, pieces in cuts if length in left)


def _take(cuts: _Cuts, repeats: int, left: Counter[int], plan: Counter[_Cuts]) -> None:
    """Cuts up to `repeats` stock bars, leaving out the pieces of which there are enough."""
    while repeats and (cuts := _limited(cuts, left)):
        times = min(repeats, *(left[length] // pieces for length, pieces in cuts))
        plan[cuts] += times
        repeats -= times
        for length, pieces in cuts:
            left[length] -= pieces * times
            if not left[length]:
                del left[length]


def _longest_first(wanted: Counter[int], stock: int) -> Counter[_Cuts]:
    left, plan = wanted.copy(), Counter[_Cuts]()
    while left:
        cuts, room = [], stock
        for length, count in left.items():
            if length <= room:
                cuts.append((length, min(count, room // length)))
                room -= length * cuts[-1][1]
        _take(tuple(cuts), min(left[length] // n for length, n in cuts), left, plan)
    return plan


def _best_fit(wanted: Counter[int], stock: int) -> Counter[_Cuts]:
    """Each piece, longest first, comes from the shortest offcut that can give it."""
    bars: list[Counter[int]] = []
    rooms: list[tuple[int, int]] = []
    for length in wanted.elements():
        place = bisect_left(rooms, (length, 0))
        if place < len(rooms):
            room, bar = rooms.pop(place)
        else:
            room, bar = stock, len(bars)
            bars.append(Counter())
        bars[bar][length] += 1
        insort(rooms, (room - length, bar))
    return Counter(map(_cuts, bars))


def _round_off(repeats: dict[_Cuts, float], left: Counter[int], plan: Counter[_Cuts]) -> None:
    """Cuts the whole bars of a fractional plan or, if it has few, those nearest to being whole."""
    before = plan.total()
    for cuts, times in repeats.items():
        _take(cuts, math.floor(times + 1e-6), left, plan)
    share = max(1, round(sum(repeats.values()) / 4)) - (plan.total() - before)
    for cuts in sorted(repeats, key=lambda cuts: -((repeats[cuts] + 1e-6) % 1)):
        if share > 0 and _limited(cuts, left) == cuts:
            _take(cuts, 1, left, plan)
            share -= 1


def _relaxed(
    wanted: Counter[int], stock: int, known: list[_Cuts]
) -> tuple[dict[_Cuts, float], float]:
    """The best plan in fractions of bars, and a lower bound on the bars of any plan."""
    lengths, counts = list(wanted), np.array(list(wanted.values()), float)
    row = {length: i for i, length in enumerate(lengths)}
    starters = (*(_limited(cuts, wanted) for cuts in known), *_longest_first(wanted, stock))
    patterns = [cuts for cuts in dict.fromkeys(starters) if cuts]
    proven = np.array(lengths) / stock
    bound = float(proven @ counts)
    for _ in range(_ROUNDS):
        repeats, prices, slack = _solve(patterns, row, counts)
        plan = {cuts: float(n) for cuts, n in zip(patterns, repeats, strict=True) if n > 1e-9}
        better: dict[_Cuts, None] = {}
        # Prices swing from round to round; drawing them towards the best so far steadies them.
        for trial in (0.7 * proven + 0.3 * prices, prices):
            worth, found = _best_patterns(lengths, trial, stock)
            if trial @ counts / worth > bound:
                proven, bound = trial / worth, float(trial @ counts / worth)
            for cuts in found:
                if sum(prices[row[length]] * pieces for length, pieces in cuts) > 1 + 1e-7:
                    better[cuts] = None
        total = repeats.sum()
        if not better or total <= max(bound * (1 + _CLOSE), math.ceil(bound - 1e-6)):
            break
        kept = np.sort(np.argsort(slack - (repeats > 0), kind="stable")[: 4 * len(lengths) + 50])
        patterns = [*(patterns[i] for i in kept), *better]
    return plan, bound


def _solve(patterns: list[_Cuts], row: dict[int, int], counts: Array) -> tuple[Array, Array, Array]:
    """The repeats of each pattern, the price of each length and each pattern's reduced cost."""
    pieces = csc_array(
        (
            [-float(pieces) for cuts in patterns for _, pieces in cuts],
            [row[length] for cuts in patterns for length, _ in cuts],
            np.cumsum([0, *map(len, patterns)]),
        ),
        shape=(len(row), len(patterns)),
    )
    found = linprog(np.ones(len(patterns)), A_ub=pieces, b_ub=-counts, method="highs-ds")
    if not found.success:
        raise RuntimeError(f"The cutting plan could not be solved: {found.message}")
    return found.x, np.maximum(-found.ineqlin.marginals, 0), found.lower.marginals


def _best_patterns(lengths: list[int], prices: Array, stock: int) -> tuple[float, list[_Cuts]]:
    """The most that one stock bar is worth, and the best patterns that hold a given length."""
    worth, last = np.zeros(stock + 1), np.zeros(stock + 1, np.intp)
    for length, price in zip(lengths[::-1], prices[::-1].tolist(), strict=True):
        step = length
        while step <= stock and (step > length or price > worth[length] + 1e-12):
            offer = worth[: stock + 1 - step] + price
            gains = offer > worth[step:] + 1e-12
            np.copyto(worth[step:], offer, where=gains)
            np.copyto(last[step:], length, where=gains)
            step, price = 2 * step, 2 * price
    values = prices + worth[stock - np.array(lengths)]
    patterns, last_piece = [], last.tolist()
    for i in np.argsort(-values, kind="stable")[:_NEW_PATTERNS].tolist():
        pieces, room = Counter([lengths[i]]), stock - lengths[i]
        while length := last_piece[room]:
            pieces[length] += 1
            room -= length
        patterns.append(_cuts(pieces))
    return float(worth[stock]), patterns
