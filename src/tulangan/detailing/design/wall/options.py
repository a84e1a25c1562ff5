"""The bar sizes that a leg could have at given places, with the strength of every choice."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from tulangan.detailing.design.section.uniaxial import Curves, curves
from tulangan.detailing.design.wall.forces import Points
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import columns, seismic

_END_PAIRS = (1, 2, 3, 4, 6, 9, 14)
_MOST_STEP = 1.7  # end bar over web bar: a thin bar in a zone would crowd its hoops


class LegSection(NamedTuple):
    """`seat` is from a face to the vertical bars."""

    length: float
    thickness: float
    seat: float
    fc: float
    fy: float


@dataclass(frozen=True)
class BarOptions:
    """A pair of bars stands at each of `places`. The arrays have a row for each option.

    The outer `end_pairs` at each end have `end_bars`, and the others `web_bars`.
    """

    places: tuple[float, ...]
    length: float
    thickness: float
    seat: float
    fc: float
    fy: float
    web_bars: Array
    end_bars: Array
    end_pairs: Array

    @cached_property
    def diameters(self) -> Array:
        """[option, pair]."""
        rank = np.arange(len(self.places))
        at_end = np.minimum(rank, rank[::-1]) < self.end_pairs[:, None]
        return np.where(at_end, self.end_bars[:, None], self.web_bars[:, None])

    @cached_property
    def areas(self) -> Array:
        """[option, pair], of both bars."""
        return np.pi / 2 * self.diameters**2

    @cached_property
    def total(self) -> Array:
        return np.asarray(self.areas.sum(axis=1))

    @cached_property
    def spacing(self) -> float:
        return float(np.diff(self.places).max()) if self.places[1:] else self.length

    @cached_property
    def least_spacing(self) -> float:
        return float(np.diff(self.places).min()) if self.places[1:] else self.length

    @cached_property
    def web_ratios(self) -> Array:
        return np.asarray(self.areas.min(axis=1) / (self.thickness * self.spacing))

    @cached_property
    def in_plane(self) -> Curves:
        at = np.array([self.places]) - self.length / 2
        return curves(self.strip(self.length), at, self.areas, self.fc, self.fy)

    @cached_property
    def across(self) -> Curves:
        """With the bars where they are in a lap, one diameter further in."""
        at = np.maximum(self.thickness / 2 - self.seat - 1.5 * self.end_bars[:, None], 1.0) * [
            -1,
            1,
        ]
        halves = self.total[:, None] * [0.5, 0.5]
        return curves(self.strip(self.thickness), at, halves, self.fc, self.fy)

    def strip(self, depth: float) -> Array:
        """The concrete, for bending over that depth."""
        return np.array([[-depth / 2, depth / 2, self.length * self.thickness]])

    @cached_property
    def most_axial(self) -> Array:
        gross = self.length * self.thickness
        return np.array([columns.most_axial(gross, a, self.fc, self.fy) for a in self.total])

    def shares(self, points: Points) -> Array:
        """Of each axial force, the part that goes with the moment in the plane."""
        along = np.abs(points.moment) / self.length + 1e-6
        return np.asarray(along / (along + points.across / self.thickness))

    def ratios(self, points: Points) -> tuple[Array, Array]:
        """In the plane and across it, each [option, point]; they add up to the biaxial ratio.

        The forces are split into two uniaxial sets. The sum of their ratios is never under the
        true one where the interaction surface is convex.
        """
        share = self.shares(points)
        return (
            self.in_plane.ratios(share * points.axial, points.moment),
            self.across.ratios((1 - share) * points.axial, points.across),
        )


@lru_cache(maxsize=1024)
def bar_options(
    places: tuple[float, ...],
    section: LegSection,
    bars: tuple[float, ...],
) -> BarOptions:
    """Each of the `bars` throughout, the thinnest first, and then with thicker ones at the ends."""
    counts = [n for n in _END_PAIRS if 2 * n < len(places)]
    sizes = [(d, d, min(2, max(len(places) // 2, 1))) for d in bars]
    sizes += [
        (web, end, n)
        for web in bars
        for end in bars
        if web < end <= _MOST_STEP * web
        for n in counts
    ]
    return BarOptions(places, *section, *np.array(sizes, dtype=float).T)


@dataclass(frozen=True)
class Verticals:
    """The `row` of the options that a leg takes, and the `points` that it was chosen for."""

    options: BarOptions
    row: int
    points: Points
    ratio: float

    @cached_property
    def diameters(self) -> Array:
        return np.asarray(self.options.diameters[self.row])

    @property
    def web_bar(self) -> float:
        return float(self.options.web_bars[self.row])

    @property
    def end_bar(self) -> float:
        return float(self.options.end_bars[self.row])

    @property
    def end_pairs(self) -> int:
        return int(self.options.end_pairs[self.row])

    @property
    def area(self) -> float:
        return float(self.options.total[self.row])

    def probable_across(self, low: float, high: float) -> float:
        """The greatest Mpr out of the plane between two axial forces, with no bar cranked in."""
        own = self.options
        lanes = np.maximum((own.thickness - self.diameters) / 2 - own.seat, 1.0)
        at, areas = np.r_[-lanes, lanes][None], np.tile(own.areas[self.row] / 2, 2)[None]
        fy = seismic.OVERSTRENGTH * own.fy
        return curves(own.strip(own.thickness), at, areas, own.fc, fy).most_moment(low, high, 1)
