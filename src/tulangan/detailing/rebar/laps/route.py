"""The cheapest laps of one line, at given prices for each length of bar."""

from collections.abc import Mapping

import numpy as np

from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.rebar.laps.lines import (
    CRANKED,
    GRID,
    LAP_LABOUR,
    TOO_LONG,
    Lap,
    Line,
    Plan,
    Window,
)

# Laps start at multiples of this.
_PLACES = GRID / 2
# In bar diameters: the least length of a piece between its two laps, which holds its crank.
_BETWEEN_LAPS = 12


def cheapest_plan(line: Line, prices: Mapping[float, Array]) -> Plan:
    """The shortest path from the line's start, through lap positions, to its end."""
    steps = len(prices[line.diameter]) - 1
    if not line.windows or (
        line.end - line.start <= steps * GRID and not any(w.required for w in line.windows)
    ):
        return ()
    stops = [Window(line.start, line.start, 0.0, line.diameter, required=True), *line.windows]
    stops.append(Window(line.end, line.end, 0.0, line.diameter))
    places = [_places(stop) for stop in stops]
    costs, origins = [np.zeros(1)], [np.zeros((1, 2), dtype=int)]
    for j in range(1, len(stops)):
        best, origin = np.full(len(places[j]), np.inf), np.zeros((len(places[j]), 2), dtype=int)
        for i in range(j - 1, -1, -1):
            if stops[j].low - stops[i].high > steps * GRID and np.isfinite(best).any():
                break
            length = places[j][:, None] + stops[j].lap - places[i]
            size = np.ceil((length + CRANKED) / GRID - 1e-6).astype(int)
            price = prices[stops[i].diameter][np.clip(size, 0, steps)] + costs[i]
            price = price + TOO_LONG * np.maximum(size - steps, 0)
            if i and j < len(stops) - 1:
                price[length < stops[i].lap + stops[j].lap + _BETWEEN_LAPS * stops[i].diameter] = (
                    np.inf
                )
            better = price.min(axis=1) < best - 1e-9
            best = np.where(better, price.min(axis=1), best)
            origin[better] = np.column_stack([np.full(len(best), i), price.argmin(axis=1)])[better]
            if stops[i].required:
                break
        costs.append(best + stops[j].penalty + LAP_LABOUR)
        origins.append(origin)
    laps, (j, k) = [], origins[-1][0]
    while j:
        start = float(places[j][k])
        laps.append(Lap(int(j) - 1, start, start + stops[j].lap))
        j, k = origins[j][k]
    return tuple(laps[::-1])


def _places(window: Window) -> Array:
    first = round_up(window.low, _PLACES)
    places = np.arange(first, window.high + 1e-6, _PLACES)
    return places if len(places) and window.high > window.low else np.array([window.low])
