"""Natural modes, from the flexibility at the masses.

With few masses, as on rigid floors, every mode is found. With many, the modes are sought in the
Krylov space of the three rigid motions: the long periods converge and the short ones are Ritz
vectors. Either way they hold the whole mass.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tulangan.detailing.analysis.fem.solver import Solver
from tulangan.detailing.analysis.seismic.mass import Masses
from tulangan.detailing.model.geometry import Array

_MOST_MODES = 150
_SAME_PERIOD = 1e-7


@dataclass(frozen=True)
class Modes:
    """Longest period first, normalised to unit modal mass.

    `forces` is [mass, mode]: M·φ. `displacements` is [unknown, mode]: what those forces cause.
    `participation` and `shares` are [mode, 3]: along X, along Y and about Z.
    """

    periods: Array
    forces: Array
    displacements: Array
    participation: Array
    shares: Array
    ritz: bool


def push(solver: Solver, masses: Masses, forces: Array) -> Array:
    """[unknown, column] displacements under [mass, column] forces."""
    loads = np.zeros((len(solver.moving), forces.shape[1]))
    loads[masses.unknown] = forces
    return solver.solve_reduced(loads)


def find_modes(solver: Solver, masses: Masses, most: int = _MOST_MODES) -> Modes:
    root = np.sqrt(masses.mass)[:, None]
    rigid = root * masses.rigid_motions()
    ritz = len(root) > most
    if ritz:
        basis, moved = _krylov(solver, masses, rigid, most)
    else:
        basis = np.eye(len(root))
        moved = push(solver, masses, root * basis)
    flexibility = basis.T @ (root * moved[masses.unknown])
    values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2)
    values, vectors = np.maximum(values[::-1], 1e-14), vectors[:, ::-1]
    _align_twins(values, vectors, basis.T @ rigid)
    shapes = basis @ vectors
    participation = shapes.T @ rigid
    shares = participation**2 / np.maximum((rigid**2).sum(axis=0), 1e-12)
    periods = 2 * np.pi * np.sqrt(values)
    return Modes(periods, root * shapes, moved @ vectors, participation, shares, ritz)


def _krylov(solver: Solver, masses: Masses, start: Array, most: int) -> tuple[Array, Array]:
    """An orthonormal basis by block Lanczos, and the displacements under each of its vectors."""
    root = np.sqrt(masses.mass)[:, None]
    basis, moved, block = np.zeros((len(root), 0)), [], start
    while basis.shape[1] < most:
        block = block / np.maximum(np.linalg.norm(block, axis=0), 1e-300)
        block -= basis @ (basis.T @ block)
        directions, sizes, _ = np.linalg.svd(block, full_matrices=False)
        block = directions[:, sizes > 1e-9]
        if not block.size:
            break
        block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
        basis = np.hstack([basis, block])
        moved.append(push(solver, masses, root * block))
        block = root * moved[-1][masses.unknown]
    return basis, np.hstack(moved)


def _align_twins(values: Array, vectors: Array, rigid: Array) -> None:
    """Modes of one period may come in any mix; turn them so that the first lies along X."""
    breaks = np.flatnonzero(-np.diff(values) > _SAME_PERIOD * values[1:]) + 1
    for start, end in pairwise([0, *breaks.tolist(), len(values)]):
        if end - start > 1:
            twins = vectors[:, start:end]
            vectors[:, start:end] = twins @ np.linalg.qr(twins.T @ rigid, mode="complete")[0]
