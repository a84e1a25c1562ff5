"""The cracked structure with its masses, modes and storeys, and how it shares out a push."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tulangan.detailing.analysis.fem.algebra import upright_axes
from tulangan.detailing.analysis.fem.beam_element import SHEARS
from tulangan.detailing.analysis.fem.structure import Structure
from tulangan.detailing.analysis.fem.wall_stiffness import pier_angles
from tulangan.detailing.analysis.seismic.mass import Masses
from tulangan.detailing.analysis.seismic.modes import Modes, push
from tulangan.detailing.analysis.seismic.storeys import Storeys, fitted
from tulangan.detailing.model.geometry import Array, Flags
from tulangan.detailing.sni.sni1726.static import vertical_distribution

# A floor with less of its storey's weight, such as a canopy, says little of how the storey moves.
_LEAST_FLOOR_SHARE = 0.1


@dataclass(frozen=True)
class Dynamics:
    """Forces here are [mass, column]."""

    structure: Structure
    masses: Masses
    modes: Modes
    storeys: Storeys

    @property
    def weight(self) -> float:
        return float(self.storeys.weights.sum())

    @property
    def height(self) -> float:
        return float(self.storeys.heights.sum())

    @cached_property
    def floors(self) -> list[tuple[int, Flags]]:
        """The rigid floors that matter to a storey: its number, and the lines under each."""
        masses, storeys, lines = self.masses, self.storeys, self.storeys.lines
        found, weights = [], masses.weights(0)
        for entry in np.flatnonzero((masses.kind == 0) & (masses.diaphragm >= 0)):
            storey = int(storeys.of_level[masses.level[entry]])
            on = (lines.diaphragm == masses.diaphragm[entry]) & (lines.storey == storey)
            if on.any() and weights[entry] >= _LEAST_FLOOR_SHARE * storeys.weights[storey]:
                found.append((storey, on))
        return found

    def at_edges(self, by_line: Array, axis: int) -> Iterator[tuple[int, Array]]:
        """Each of `floors`: its storey, and [line, column] values read at its two [edge, column].

        A plain storey moves as one body, so its edges are the slab's, past the last columns.
        """
        lines, diaphragms = self.storeys.lines, self.structure.layout.frame.diaphragms
        for storey, on in self.floors:
            reach = across = lines.places[on, 1 - axis]
            if self.storeys.plain[storey]:
                bounds = diaphragms[lines.diaphragm[on][0]].outline.bounds
                reach = np.append(across, bounds[1 - axis :: 2])
            edges = [fitted(across, at) for at in (reach.min(), reach.max())]
            yield storey, np.stack(edges) @ by_line[on]

    def lateral_pattern(self, axis: int, k: float) -> Array:
        """The static procedure's forces for a unit base shear."""
        heights = self.masses.points[:, 2] - self.structure.layout.frame.levels[0].elevation
        return vertical_distribution(self.masses.weights(axis), heights, k)[:, None]

    def moved(self, forces: Array, structure: Structure | None = None) -> Array:
        """The displacements of all nodes."""
        solver = (structure or self.structure).solver
        return np.asarray(solver.expand @ push(solver, self.masses, forces))

    def storey_shears(self, forces: Array, axis: int) -> Array:
        above = self.storeys.at_or_above(self.masses.level) * (self.masses.kind == axis)
        return np.asarray(above @ forces)

    def wall_shares(self, moved: Array, axis: int) -> Array:
        """The walls' part of each storey's shear, at its mid-height, for one displaced shape."""
        layout = self.structure.layout
        frame, z = layout.frame, layout.nodes.points[:, 2]
        if not frame.piers:
            return np.zeros(len(self.storeys.levels))
        response = self.structure.response(moved, np.zeros_like(moved))
        cuts = (self.storeys.elevations - self.storeys.heights / 2)[:, None]

        def shear(actions: Array, angles: Array, ends: list[tuple[int, int]]) -> Array:
            low, high = z[np.array(ends, dtype=np.intp).reshape(-1, 2)].T
            along = (actions[:, 0, SHEARS] * upright_axes(angles)[:, 1:, axis]).sum(axis=1)
            return np.asarray(((low < cuts) & (cuts <= high)) @ -along)

        pier_ends = [(pier.bottom_nodes[0], pier.top_nodes[0]) for pier in frame.piers]
        walls = shear(response.piers, pier_angles(frame), pier_ends)
        angles = np.array([lift.angle for lift in frame.lifts])
        total = walls + shear(response.lifts, angles, [lift.nodes for lift in frame.lifts])
        return np.asarray(np.divide(walls, total, out=np.zeros_like(walls), where=total > 0))
