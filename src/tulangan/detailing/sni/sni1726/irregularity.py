"""The tests of Tabel 13 and 14, and what follows from them. Storeys count from the lowest."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from statistics import fmean

from tulangan.detailing.model.seismic import Hazard
from tulangan.detailing.sni.sni1726.systems import is_severe

TORSION = 1.2  # edge drift over the mean of both edges, horizontal type 1a
EXTREME_TORSION = 1.4  # type 1b
RE_ENTRANT = 0.15  # of the plan's size, type 2
OPEN_FLOOR = 0.5  # of the floor's area, type 3
WEAK = 0.80  # of the strength of the storey above, vertical type 5a
EXTREMELY_WEAK = 0.65  # type 5b
_STATIC_HEIGHT = 48.8e3
_STATIC_TOLERATES = frozenset({"H2", "H3", "H4", "H5", "V4", "V5a", "V5b"})


def soft_storeys(stiffnesses: Sequence[float], extreme: bool) -> list[int]:
    """Vertical type 1a, or 1b if `extreme`."""
    of_next, of_three = (0.6, 0.7) if extreme else (0.7, 0.8)
    return [
        i
        for i, own in enumerate(stiffnesses[:-1])
        if own < of_next * stiffnesses[i + 1]
        or (i + 3 < len(stiffnesses) and own < of_three * fmean(stiffnesses[i + 1 : i + 4]))
    ]


def heavy_storeys(weights: Sequence[float]) -> list[int]:
    """Vertical type 2. A roof lighter than the floor below it does not count."""
    light_roof = len(weights) > 1 and weights[-1] < weights[-2]
    return _beyond_neighbour(weights[:-1] if light_roof else weights, 1.5)


def wide_storeys(widths: Sequence[float]) -> list[int]:
    """Vertical type 3."""
    return _beyond_neighbour(widths, 1.3)


def evenly_drifting(drift_ratios: Sequence[float], category: str) -> bool:
    """Whether 7.3.2.2 waives vertical types 1 and 2."""
    if len(drift_ratios) <= 2:
        return len(drift_ratios) == 1 or category not in ("E", "F")
    return all(below <= 1.3 * above for below, above in pairwise(drift_ratios[:-1]))


def prohibited(category: str) -> tuple[str, ...]:
    """7.3.3.1, but for the weak storeys of `least_strength_share`."""
    return ("H1b", "V1b") if category in ("E", "F") else ()


def least_strength_share(category: str, storeys: int, height: float) -> float | None:
    """Of a storey's strength over that of the one above, 7.3.3.1 and 7.3.3.2; None if any will do.

    In B and C, type 5b is allowed only up to two storeys and 9 m.
    """
    if category in ("E", "F"):
        return WEAK
    low = storeys <= 2 and height <= 9e3
    return None if category == "A" or (low and category != "D") else EXTREMELY_WEAK


def amplifies_torsion(category: str) -> bool:
    """Whether torsional irregularity brings Ax (7.8.4.3) and drift at the edges (7.8.6)."""
    return category not in ("A", "B")


def static_permitted(
    hazard: Hazard, storeys: int, height: float, period: float, present: Collection[str]
) -> bool:
    """Tabel 16. The 2012 edition's Tabel 13 is read as asking for T < 3.5 Ts at every height."""
    if not is_severe(hazard.category) or (hazard.risk_category in ("I", "II") and storeys <= 2):
        return True
    short_period = period < 3.5 * hazard.spectrum.ts
    if height <= _STATIC_HEIGHT:
        return set(present) <= _STATIC_TOLERATES and (short_period or hazard.edition == 2019)
    return not present and short_period


def _beyond_neighbour(values: Sequence[float], ratio: float) -> list[int]:
    return [
        i
        for i, own in enumerate(values)
        if any(own > ratio * other for other in values[max(i - 1, 0) : i + 2])
    ]
