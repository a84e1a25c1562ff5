"""Lines of bars that are too long for the stock, and where they may be lapped."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

# Lengths are counted in steps of this many mm.
GRID = 100.0
LAP_LABOUR = 0.05  # stock bars
# A crank makes a piece a little longer than it reaches.
CRANKED = 10.0
# Penalties in stock bars: for each step over the stock length, and for a lap that breaks a rule.
TOO_LONG, NOT_ALLOWED = 1e4, 100.0


@dataclass(frozen=True, slots=True)
class Window:
    """A lap of length `lap` may start from `low` to `high`; the bar that starts there is
    `diameter` thick. `penalty` is in stock bars."""

    low: float
    high: float
    lap: float
    diameter: float
    penalty: float = 0.0
    required: bool = False


@dataclass(frozen=True, slots=True)
class Line:
    """`count` bars from `start` to `end`, hooks included, the first piece `diameter` thick."""

    start: float
    end: float
    diameter: float
    count: int
    windows: tuple[Window, ...]


@dataclass(frozen=True, slots=True)
class Lap:
    window: int
    start: float
    end: float


Plan = tuple[Lap, ...]
# Diameter and length in grid steps.
Piece = tuple[float, int]


def diameters_of(lines: Iterable[Line]) -> list[float]:
    return sorted(
        {d for line in lines for d in (line.diameter, *(w.diameter for w in line.windows))}
    )


def grid_steps(length: float) -> int:
    return max(math.ceil(length / GRID - 1e-6), 1)


def pieces_of(line: Line, plan: Plan) -> list[Piece]:
    starts = [(line.start, line.diameter)]
    starts += [(lap.start, line.windows[lap.window].diameter) for lap in plan]
    ends = [*(lap.end for lap in plan), line.end]
    return [
        (d, grid_steps(end - start + CRANKED * bool(plan)))
        for (start, d), end in zip(starts, ends, strict=True)
    ]
