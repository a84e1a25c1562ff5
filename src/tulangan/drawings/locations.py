"""Saying where something is, by grid lines and levels."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from tulangan.detailing.model.frame import Frame, Run
from tulangan.detailing.model.geometry import Point2
from tulangan.drawings.naming import natural
from tulangan.drawings.sheet.lettering import one_line

_ON_GRID = 400.0  # mm: columns and beams are often set off their grid line by a half width
_PARALLEL = math.sin(math.radians(3))
_CROSSING = math.sin(math.radians(30))


def place_in_run(frame: Frame, span: int) -> tuple[Run, range]:
    run = frame.runs[frame.spans[span].run]
    return run, range(run.spans.index(span), run.spans.index(span) + 1)


class Locator:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._lines: dict[tuple[int, int, float], str | None] = {}
        grids = [g for g in frame.grids if math.dist(g.start, g.end) > 0]
        self._names = [one_line(grid.label) for grid in grids]
        self._starts = np.array([g.start for g in grids]).reshape(-1, 2)
        ways = np.array([g.end for g in grids]).reshape(-1, 2) - self._starts
        self._lengths = np.linalg.norm(ways, axis=1)
        self._ways = ways / self._lengths[:, None]

    def crossing(self, point: Point2, angle: float) -> tuple[str, float] | None:
        """The grid line that crosses a heading at the point, and how far ahead it does."""
        sines = self._sines(angle)
        found = self._nearest(point, np.abs(sines) > _CROSSING)
        if found is None or abs(found[1]) > _ON_GRID:
            return None
        return self._names[found[0]], -found[1] / float(sines[found[0]])

    def line(self, point: Point2, angle: float) -> str | None:
        """The grid line that runs through the point on that heading, as "B" or "B+2750"."""
        key = round(point[0]), round(point[1]), round(angle, 4)
        if key not in self._lines:
            self._lines[key] = self._line(point, angle)
        return self._lines[key]

    def _line(self, point: Point2, angle: float) -> str | None:
        found = self._nearest(point, np.abs(self._sines(angle)) < _PARALLEL)
        if found is None:
            return None
        index, aside = found
        if abs(aside) <= _ON_GRID:
            return self._names[index]
        dx, dy = self._ways[index]
        towards = dx if abs(dx) > abs(dy) else -dy  # the sign of its left on X or Y
        return f"{self._names[index]}{aside * math.copysign(1, towards):+.0f}"

    def point(self, point: Point2) -> str:
        """As "B/3"; without grid lines, as coordinates in mm."""
        names = self.line(point, math.pi / 2), self.line(point, 0.0)
        if None in names:
            return f"({point[0]:.0f}; {point[1]:.0f})"
        return f"{names[0]}/{names[1]}"

    def stretch(self, start: Point2, end: Point2) -> str:
        """As "3 (A–D)"."""
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        along = self.line(start, angle)
        ends = [self.line(point, angle + math.pi / 2) for point in (start, end)]
        if along is None or None in ends:
            return f"{self.point(start)} – {self.point(end)}"
        return f"{along} ({ends[0]} – {ends[1]})"

    def beams(self, run: Run, places: range) -> str:
        """Some spans of a run, from the middle of a support or from the face of a wall."""
        first, last = run.supports[places[0]], run.supports[places[-1] + 1]
        start = first.far if first.kind == "wall" else (first.near + first.far) / 2
        end = last.near if last.kind == "wall" else (last.near + last.far) / 2
        aside = self._frame.spans[run.spans[places[0]]].offset
        return self.stretch(run.point(start, aside), run.point(end, aside))

    def levels(self, indices: Iterable[int]) -> str:
        """Their names, with three or more in a row given as a range."""
        runs: list[list[int]] = []
        for index in sorted(set(indices)):
            if runs and runs[-1][-1] == index - 1:
                runs[-1].append(index)
            else:
                runs.append([index])
        names = [[one_line(self._frame.levels[i].name) for i in run] for run in runs]
        return ", ".join(f"{n[0]} – {n[-1]}" if len(n) > 2 else ", ".join(n) for n in names)

    def by_level(self, found: Sequence[tuple[int, str]], grid_word: str) -> str:
        """Pairs of level and place as "Levels: grid places", for each set of levels."""
        levels_of: defaultdict[str, list[int]] = defaultdict(list)
        for level, place in found:
            levels_of[place].append(level)
        places_on: defaultdict[str, list[str]] = defaultdict(list)
        for place, levels in levels_of.items():
            places_on[self.levels(levels)].append(place)
        return "; ".join(
            f"{levels}: {grid_word} {', '.join(sorted(places, key=natural))}"
            for levels, places in places_on.items()
        )

    def _sines(self, angle: float) -> np.ndarray:
        sines: np.ndarray = self._ways @ (math.sin(angle), -math.cos(angle))
        return sines

    def _nearest(self, point: Point2, allowed: np.ndarray) -> tuple[int, float] | None:
        """Its index, and how far the point lies to its left."""
        if not allowed.any():
            return None
        offsets = np.array(point) - self._starts
        aside = self._ways[:, 0] * offsets[:, 1] - self._ways[:, 1] * offsets[:, 0]
        along = (self._ways * offsets).sum(axis=1)
        beyond = np.maximum(np.maximum(-along, along - self._lengths), 0.0)
        index = int(np.where(allowed, np.hypot(aside, beyond), np.inf).argmin())
        return index, float(aside[index])
