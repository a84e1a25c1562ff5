"""Supports and rigid floors, the factored stiffness, and the search for mechanisms."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from tulangan.detailing.analysis.fem.members import Nodes
from tulangan.detailing.model.geometry import Array, Flags, Indices

_IN_PLANE = [0, 1, 5]
# On the stiffness scaled to a unit diagonal: the shift that lets a singular one be factored, and
# the eigenvalue below which a motion counts as free.
_SHIFT = 1e-15
_FREE = 1e-12
_PART_OF_MOTION = 1e-4


@dataclass(frozen=True)
class Freedoms:
    """The unknowns. The first three of each diaphragm move and turn it about its centre.

    `expand` gives every node's motion from them, and `own` is [node, 6]: its unknown, or -1.
    """

    expand: sparse.csr_array
    own: Indices

    @staticmethod
    def of(nodes: Nodes, centres: Array) -> "Freedoms":
        tied = np.flatnonzero(nodes.diaphragm >= 0)
        free = np.repeat(~nodes.fixed[:, None], 6, axis=1)
        free[tied[:, None], _IN_PLANE] = False
        count = 3 * len(centres) + int(free.sum())
        own = np.full(free.shape, -1, dtype=np.intp)
        own[free] = np.arange(3 * len(centres), count)
        master = 3 * nodes.diaphragm[tied]
        x, y = (nodes.points[tied, :2] - centres[nodes.diaphragm[tied]]).T
        rows = [np.flatnonzero(free), *(6 * tied + i for i in (0, 1, 5, 0, 1))]
        columns = [own[free], *(master + i for i in (0, 1, 2, 2, 2))]
        values = np.concatenate([np.ones(int(free.sum()) + 3 * len(tied)), -y, x])
        at = (np.concatenate(rows), np.concatenate(columns))
        return Freedoms(sparse.csr_array((values, at), shape=(free.size, count)), own)


class Solver:
    """Unknowns that nothing resists are held still; `loose` marks the nodes of a mechanism.

    Given the unknowns that are `moving`, it takes them on trust and looks for no mechanism.
    """

    def __init__(
        self, stiffness: sparse.csr_array, freedoms: Freedoms, moving: Flags | None = None
    ) -> None:
        self.expand = freedoms.expand
        reduced = (self.expand.T @ stiffness @ self.expand).tocsr()
        diagonal = reduced.diagonal()
        self.moving: Flags = diagonal > 0 if moving is None else moving
        self._scale = 1 / np.sqrt(np.where(self.moving, diagonal, 1.0))
        scaling = sparse.diags_array(self._scale)
        scaled = (scaling @ reduced @ scaling).tocsr()
        held = np.zeros_like(self.moving)
        while self.moving.any():
            self._factors = _factor(scaled[self.moving][:, self.moving])
            if moving is not None or not (soft := _free_motion(self._factors)).any():
                break
            free = np.flatnonzero(self.moving)[soft]
            held[free], self.moving[free] = True, False
        self.loose: Flags = (abs(self.expand) @ held.astype(float)).reshape(-1, 6).any(axis=1)

    def solve_reduced(self, loads: Array) -> Array:
        """Both are [unknown, column]."""
        solved = np.zeros_like(loads)
        if self.moving.any():
            scale = self._scale[self.moving, None]
            solved[self.moving] = scale * self._factors.solve(scale * loads[self.moving])
        return solved

    def solve(self, loads: Array) -> Array:
        """Both are [node and direction, column]."""
        return np.asarray(self.expand @ self.solve_reduced(self.expand.T @ loads))


def _factor(scaled: sparse.csr_array) -> SuperLU:
    shifted = scaled + _SHIFT * sparse.eye_array(scaled.shape[0])
    try:
        return _symmetric_lu(shifted)
    except RuntimeError:  # a pivot cancelled to exactly zero, so there is a mechanism to find
        return _symmetric_lu(shifted + _FREE / 10 * sparse.eye_array(scaled.shape[0]))


def _symmetric_lu(matrix: sparse.csr_array) -> SuperLU:
    options = {"SymmetricMode": True}
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)


def _free_motion(factors: SuperLU) -> Flags:
    """The unknowns that move in the softest shape, if it takes no force; by inverse iteration."""
    probe = np.sin(np.arange(1.0, factors.shape[0] + 1) ** 2)
    for _ in range(2):
        probe = factors.solve(probe / np.linalg.norm(probe))
    if np.linalg.norm(probe) < 1 / _FREE:
        return np.zeros(len(probe), dtype=bool)
    return np.asarray(~(np.abs(probe) < _PART_OF_MOTION * np.abs(probe).max()))
