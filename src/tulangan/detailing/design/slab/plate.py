"""One panel as a thin plate, condensed to the rotations along its supports.

A link is a boundary node's slope across its support, outwards. With every link held the plate is
clamped; `continuity` then finds how far the links turn.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu
from scipy.spatial import cKDTree

from tulangan.detailing.design.slab.element import triangle_matrices
from tulangan.detailing.design.slab.mesh import Mesh, mesh_of
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.model.slab_plan import Outline, PointLoad

_SQUARE_CORNER = np.sin(np.radians(75))
_SHEAR_BAND = 1000.0
_NEAREST_TRIANGLES = 8  # among which a load's own is looked for
_TWIST_SPRING = 1e-7  # of D: keeps the equations solvable, and takes no moment worth counting


@dataclass(frozen=True)
class Plate:
    """The last axis of each result holds a unit pressure, the standing loads, then a unit turn of
    each link at D = 1.

    `moments` is [node, (mx, my, mxy), ·], sagging positive. `holding` is [link, ·]: the couple that
    keeps each link where it is. `shears` is [supported node, ·], per mm of support, and
    `deflections` is [node, ·], times D.
    """

    mesh: Mesh
    links: Indices
    link_sides: Indices
    link_normals: Array
    moments: Array
    holding: Array
    shears: Array
    deflections: Array
    _flexibilities: dict[tuple[int, ...], Array] = field(default_factory=dict, init=False)

    def flexibility(self, clamped: tuple[int, ...]) -> Array:
        """[link, link]: the turns under unit couples, at D = 1, with some sides `clamped`."""
        if clamped not in self._flexibilities:
            free = np.flatnonzero(~np.isin(self.link_sides, clamped))
            found, among = np.zeros((len(self.links), len(self.links))), np.ix_(free, free)
            stiffness = self.holding[:, 2:][among] + _TWIST_SPRING * np.eye(len(free))
            found[among] = np.linalg.inv(stiffness)
            self._flexibilities[clamped] = found
        return self._flexibilities[clamped]


@dataclass(frozen=True)
class _Supports:
    """`sides` and `normals` go with `nodes`; `shares` is the length of support at each."""

    nodes: Indices
    sides: Indices
    normals: Array
    shares: Array
    fixed: Indices
    is_link: Indices


def solve_plate(outline: Outline, standing: tuple[PointLoad, ...] = ()) -> Plate:
    mesh = mesh_of(outline)
    supports = _supports(mesh, outline)
    stiffness, recovery, loads = _assembled(mesh, supports, standing)
    linked = 3 * supports.nodes[supports.is_link] + 1
    free = stiffness.diagonal() > 0
    free[supports.fixed] = free[linked] = False
    forces = np.hstack([loads, np.zeros((len(loads), len(linked)))])
    moved = np.zeros_like(forces)
    moved[linked, 2 + np.arange(len(linked))] = 1.0
    if free.any():
        factor = factored(stiffness[free][:, free])
        moved[free] = factor.solve((forces - stiffness @ moved)[free])
    reactions = stiffness @ moved - forces
    return Plate(
        mesh,
        supports.nodes[supports.is_link],
        supports.sides[supports.is_link],
        supports.normals[supports.is_link],
        (recovery @ moved).reshape(len(mesh.nodes), 3, -1),
        reactions[linked],
        _along_supports(mesh, supports, -reactions[3 * supports.nodes]),
        moved[::3],
    )


def factored(stiffness: sparse.csr_array) -> SuperLU:
    """It is positive definite, so it needs no pivoting, which would spoil the ordering."""
    return splu(stiffness.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})


def _supports(mesh: Mesh, outline: Outline) -> _Supports:
    count = len(mesh.following)
    steps = mesh.nodes[mesh.following] - mesh.nodes[:count]
    held = np.array([side.held for side in outline.sides])[mesh.sides]
    after = np.hypot(*steps.T) * held
    previous = np.argsort(mesh.following)
    nodes = np.flatnonzero(held | held[previous])
    pieces = np.where(after[nodes] >= after[previous[nodes]], nodes, previous[nodes])
    along = np.array([np.subtract(side.end, side.start) for side in outline.sides])[mesh.sides]
    along /= np.hypot(*along.T)[:, None]
    into, out = along[previous[nodes]], along[nodes]
    turn = (into[:, 0] * out[:, 1] - into[:, 1] * out[:, 0]) * (held & held[previous])[nodes]
    # Two supports that meet squarely stop both slopes. At a blunt or re-entrant corner that would
    # clamp a coarse mesh, so there only the deflection is stopped.
    square = (turn > _SQUARE_CORNER) | ((turn > 0) & ((into * out).sum(axis=1) < 0))
    straight = np.abs(turn) < 1e-3
    fixed = [3 * nodes, 3 * nodes[square] + 1, 3 * nodes[square | straight] + 2]
    return _Supports(
        nodes,
        mesh.sides[pieces],
        along[pieces, ::-1] * [1, -1],
        (after[nodes] + after[previous[nodes]]) / 2,
        np.concatenate(fixed),
        np.flatnonzero(~square),
    )


def _assembled(
    mesh: Mesh, supports: _Supports, standing: tuple[PointLoad, ...]
) -> tuple[sparse.csr_array, sparse.csr_array, Array]:
    """Stiffness, nodal moments by displacement, and the two loads. A supported node's slopes are
    taken across and along its support."""
    count = len(mesh.nodes)
    area, stiffness, moments = triangle_matrices(mesh.nodes[mesh.triangles])
    axes = np.tile(np.eye(3), (count, 1, 1))
    axes[supports.nodes, 1:, 1] = supports.normals
    axes[supports.nodes, 1:, 2] = supports.normals[:, ::-1] * [-1, 1]
    turn = np.zeros_like(stiffness)
    for i in range(3):
        turn[:, 3 * i : 3 * i + 3, 3 * i : 3 * i + 3] = axes[mesh.triangles[:, i]]
    around = np.bincount(mesh.triangles.ravel(), np.repeat(area, 3), count)
    weights = area[:, None] / around[mesh.triangles]
    dofs = (3 * mesh.triangles[:, :, None] + np.arange(3)).reshape(-1, 9)
    where = np.repeat(dofs, 9, axis=1).ravel(), np.tile(dofs, 9).ravel()

    def summed(blocks: Array) -> sparse.csr_array:
        return sparse.csr_array((blocks.ravel(), where), shape=(3 * count, 3 * count))

    loads = np.zeros((3 * count, 2))
    loads[::3, 0] = around / 3
    loads[:, 1] = np.einsum("nd,nde->ne", _nodal_loads(mesh, standing), axes).ravel()
    averaged = (moments * weights[:, :, None, None]).reshape(-1, 9, 9)
    return summed(turn.swapaxes(1, 2) @ stiffness @ turn), summed(averaged @ turn), loads


def _nodal_loads(mesh: Mesh, standing: tuple[PointLoad, ...]) -> Array:
    """[node, (force, couple along x, couple along y)].

    Each load goes to the corners of its triangle by the lever rule. One that hangs outside the
    plate goes to the edge, with the couple of its lever arm.
    """
    nodal = np.zeros((len(mesh.nodes), 3))
    if standing:
        points = np.array([(*load.at, 1.0) for load in standing])
        corners = np.dstack([mesh.nodes[mesh.triangles], np.ones(mesh.triangles.shape)])
        tried = range(1, min(len(corners), _NEAREST_TRIANGLES) + 1)
        _, near = cKDTree(corners.mean(axis=1)).query(points, tried)
        shares = np.einsum("pd,ptdc->ptc", points, np.linalg.inv(corners)[near])
        best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
        nodes, share = mesh.triangles[near[best]], np.maximum(shares[best], 0.0)
        share /= share.sum(axis=1, keepdims=True)
        levers = points[:, :2] - np.einsum("pc,pcd->pd", share, mesh.nodes[nodes])
        forces = np.array([[load.force] for load in standing])
        actions = forces * np.column_stack([np.ones(len(points)), levers])
        np.add.at(nodal, nodes, share[:, :, None] * actions[:, None])
    return nodal


def _along_supports(mesh: Mesh, supports: _Supports, reactions: Array) -> Array:
    """Nodal reactions as a force per mm, over about a metre of support."""
    points = mesh.nodes[supports.nodes]
    reach = max(_SHEAR_BAND / 2, 1.1 * mesh.size)
    band = np.linalg.norm(points[:, None] - points, axis=2) <= reach
    band &= supports.normals @ supports.normals.T > -0.5
    shears: Array = band @ reactions / (band @ supports.shares)[:, None]
    return shears
