"""Storeys, and the column and wall lines along which their drift is measured.

Not every level is a storey: a landing, a tie-beam level or the other half of a split level joins
the storey that is nearest in height. Storeys are numbered from 0; what joins the base has -1.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tulangan.detailing.analysis.fem.algebra import sums
from tulangan.detailing.analysis.fem.structure import Layout
from tulangan.detailing.analysis.seismic.mass import Masses
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Flags, Indices

_LOWEST_STOREY = 2000.0
_LIGHTEST_STOREY = 0.2  # of the heaviest level above it
_MOST_OF_A_STOREY = 0.6


@dataclass(frozen=True)
class DriftLines:
    """Each runs from node `bottom` up to node `top`, which lies on `diaphragm` or -1."""

    storey: Indices
    bottom: Indices
    top: Indices
    height: Array
    places: Array
    diaphragm: Indices

    def drift_ratios(self, moved: Array, axis: int) -> Array:
        """[line, column], from the displacements of all nodes."""
        drifts = moved[6 * self.top + axis] - moved[6 * self.bottom + axis]
        return np.asarray(drifts / self.height[:, None])


@dataclass(frozen=True)
class Storeys:
    """A `plain` storey lies between two rigid floors, or one and the ground, at one height.

    `averaging` is [axis, storey, line]: weights that give a quantity at the centre of mass of a
    plain storey, and its mean over the lines of any other.
    """

    levels: Indices
    elevations: Array
    heights: Array
    of_level: Indices
    weights: Array
    lines: DriftLines
    plain: Flags
    averaging: Array

    def at_or_above(self, levels: Indices) -> Array:
        """[storey, item]: 1 where an item on `levels` loads the storey."""
        own = np.maximum(self.of_level[levels], 0)
        return (own >= np.arange(len(self.levels))[:, None]).astype(float)


def find_storeys(layout: Layout, masses: Masses) -> Storeys | None:
    """None if no column or wall rises from one level to another."""
    elevations = np.array([level.elevation for level in layout.frame.levels])
    weights, chains = masses.weights(0), _chains(layout.frame)
    topped = {layout.frame.nodes[node].level for chain in chains for node in chain[1:]} - {0}
    by_level = sums(masses.level, weights, len(elevations))
    levels = _storey_levels(elevations, by_level, sorted(topped))
    while levels:
        floors = elevations[[0, *levels]]
        of_level = np.abs(elevations[:, None] - floors).argmin(axis=1) - 1
        lines = _lines(layout, chains, of_level, floors)
        measured = [level for i, level in enumerate(levels) if i in lines.storey]
        if measured == levels:
            break
        levels = measured
    else:
        return None

    own, count = np.maximum(of_level[masses.level], 0), len(levels)
    totals = sums(own, weights, count)
    centres = np.array(
        [
            np.average(masses.points[:, :2], 0, weights * (own == i))
            if totals[i] > 0
            else lines.places[lines.storey == i].mean(axis=0)
            for i in range(count)
        ]
    )
    plain = np.array([_is_plain(layout, lines, lines.storey == i) for i in range(count)])
    return Storeys(
        levels=np.array(levels, dtype=np.intp),
        elevations=floors[1:],
        heights=np.diff(floors),
        of_level=of_level,
        weights=totals,
        lines=lines,
        plain=plain,
        averaging=np.stack([_averaging(lines, plain, centres, axis) for axis in (0, 1)]),
    )


def _is_plain(layout: Layout, lines: DriftLines, on: Flags) -> bool:
    ground = len(layout.frame.diaphragms)
    under = np.where(layout.nodes.fixed, ground, layout.nodes.diaphragm)[lines.bottom[on]]
    rigid = all(len(set(floors)) == 1 and floors[0] >= 0 for floors in (under, lines.diaphragm[on]))
    return rigid and bool(np.ptp(lines.height[on]) < 0.01 * lines.height[on].max())


def _averaging(lines: DriftLines, plain: Flags, centres: Array, axis: int) -> Array:
    weights = np.zeros((len(plain), len(lines.storey)))
    for storey, centre in enumerate(centres[:, 1 - axis]):
        on = lines.storey == storey
        across = lines.places[on, 1 - axis]
        weights[storey, on] = fitted(across, centre) if plain[storey] else 1 / on.sum()
    return weights


def fitted(positions: Array, at: float) -> Array:
    """Weights that read, at `at`, the straight line fitted through values at `positions`."""
    offsets = positions - positions.mean()
    slope = offsets / (offsets @ offsets) if np.ptp(positions) > 1.0 else 0 * offsets
    return np.asarray(1 / len(positions) + slope * (at - positions.mean()))


def _chains(frame: Frame) -> list[list[int]]:
    """The nodes on each column or wall line, from its foot up."""
    pairs = [lift.nodes for lift in frame.lifts]
    for pier in frame.piers:
        pairs += zip(pier.bottom_nodes, pier.top_nodes, strict=True)
    below: dict[int, int] = {}
    for bottom, top in sorted(pairs, key=lambda pair: frame.nodes[pair[0]].at[2]):
        if frame.nodes[top].at[2] > frame.nodes[bottom].at[2]:
            below[top] = bottom
    chains = []
    for top in sorted(below.keys() - below.values()):
        chain = [top]
        while chain[-1] in below:
            chain.append(below[chain[-1]])
        chains.append(chain[::-1])
    return chains


def _storey_levels(elevations: Array, weights: Array, candidates: list[int]) -> list[int]:
    """The heaviest levels win, a storey's height apart."""
    chosen = [0]
    for level in sorted(candidates, key=lambda i: (-round(float(weights[i])), -i)):
        apart = np.abs(elevations[chosen] - elevations[level]).min() >= _LOWEST_STOREY
        if apart and weights[level] >= _LIGHTEST_STOREY * weights[level:].max():
            chosen.append(level)
    return sorted(chosen[1:]) or candidates[-1:]


def _lines(layout: Layout, chains: list[list[int]], of_level: Indices, floors: Array) -> DriftLines:
    """From floor to floor, and along any one member that makes up most of that height."""
    nodes, z = layout.frame.nodes, layout.nodes.points[:, 2].tolist()
    storey_of = [int(of_level[node.level]) for node in nodes]
    heights = np.diff(floors)
    found: dict[tuple[int, int], int] = {}
    for chain in chains:
        nearest: dict[int, int] = {}
        for node in sorted(chain, key=lambda n: -abs(z[n] - floors[storey_of[n] + 1])):
            nearest[storey_of[node]] = node
        for pairs, least in (
            (pairwise(sorted(nearest.values(), key=z.__getitem__)), 0.25),
            (pairwise(chain), _MOST_OF_A_STOREY),
        ):
            for bottom, top in pairs:
                storey = max(storey_of[top], 0)
                if z[top] - z[bottom] >= least * heights[storey]:
                    found[bottom, top] = storey
    bottoms, tops = np.array(list(found), dtype=np.intp).reshape(-1, 2).T
    points = layout.nodes.points
    return DriftLines(
        np.array(list(found.values()), dtype=np.intp),
        bottoms,
        tops,
        points[tops, 2] - points[bottoms, 2],
        points[tops, :2],
        layout.nodes.diaphragm[tops],
    )
