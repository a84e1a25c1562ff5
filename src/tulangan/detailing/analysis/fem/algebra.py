"""Rigid-body and array algebra shared by the analysis. A node has six degrees of freedom."""

import numpy as np
from scipy import sparse

from tulangan.detailing.model.geometry import Array, Indices

# From forces and moments on a member's start, in its own axes, to the order and signs of `Action`.
TO_ACTIONS = np.eye(6)[[0, 1, 2, 3, 5, 4]] * np.array([1, 1, 1, 1, -1, 1])[:, None]


def carry(arms: Array) -> Array:
    """[..., 6, 6]: a node's motion to that of a point `arms` away. Its transpose carries forces."""
    links = np.zeros((*arms.shape[:-1], 6, 6))
    links[..., range(6), range(6)] = 1
    x, y, z = np.moveaxis(arms, -1, 0)
    links[..., 0, 4], links[..., 0, 5] = z, -y
    links[..., 1, 3], links[..., 1, 5] = -z, x
    links[..., 2, 3], links[..., 2, 4] = y, -x
    return links


def turn(axes: Array) -> Array:
    """[..., 6, 6]: from X, Y and Z to the axes that are the rows of `axes`."""
    turned = np.zeros((*axes.shape[:-2], 6, 6))
    turned[..., :3, :3] = turned[..., 3:, 3:] = axes
    return turned


def upright_axes(angles: Array) -> Array:
    """Axes of an upright member: x up, and y at `angles` in plan."""
    axes = np.zeros((len(angles), 3, 3))
    axes[:, 0, 2] = 1
    axes[:, 1, 0] = axes[:, 2, 1] = np.cos(angles)
    axes[:, 1, 1], axes[:, 2, 0] = np.sin(angles), -np.sin(angles)
    return axes


def block_matrix(
    blocks: Array, rows: Indices, columns: Indices, shape: tuple[int, int]
) -> sparse.csr_array:
    """The sum of 6 x 6 `blocks`; `rows`, `columns` and `shape` count in blocks."""
    lead = blocks.shape[:-2]
    blocks = blocks.reshape(-1, 6, 6)
    block, row, column = np.nonzero(blocks)
    at = (
        6 * np.broadcast_to(rows, lead).ravel()[block] + row,
        6 * np.broadcast_to(columns, lead).ravel()[block] + column,
    )
    return sparse.csr_array((blocks[block, row, column], at), shape=(6 * shape[0], 6 * shape[1]))


def sums(group: Indices, amounts: Array, count: int) -> Array:
    """The total of `amounts` in each of `count` groups."""
    return np.asarray(np.bincount(group, amounts, minlength=count), dtype=float)
