"""A flat four-node shell: Taylor's QM6 membrane and the MITC4 plate of Bathe and Dvorkin.

Corners run anticlockwise, each with u, v, w and three rotations in the shell's own axes. Normal
strains do not couple (no Poisson effect), as a rigid floor would otherwise squeeze the wall.
"""

import numpy as np

from tulangan.detailing.analysis.fem.beam_element import SHEAR_AREA
from tulangan.detailing.model.geometry import Array

_XI, _ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])
_GAUSS = tuple(zip(_XI / np.sqrt(3), _ETA / np.sqrt(3), strict=True))
_U, _V, _W, _ABOUT_U, _ABOUT_V, _DRILL = (slice(i, 24, 6) for i in range(6))


def membrane(corners: Array, stretch: Array, shear: Array) -> Array:
    """`corners` is [shell, 4, 2]; `stretch` and `shear` are E·t and G·t."""
    count = len(corners)
    moduli = np.stack([stretch, stretch, shear], axis=1)
    _, centre_inverse, centre_size = _mapping(corners, 0.0, 0.0)
    stiffness = np.zeros((count, 28, 28))
    for xi, eta in _GAUSS:
        slopes, _, size = _mapping(corners, xi, eta)
        bubbles = centre_inverse * [-2 * xi, -2 * eta] * (centre_size / size)[:, None, None]
        strains = np.zeros((count, 3, 28))
        for u, v, of in ((_U, _V, slopes), (slice(24, 26), slice(26, 28), bubbles)):
            strains[:, 0, u] = strains[:, 2, v] = of[:, 0]
            strains[:, 1, v] = strains[:, 2, u] = of[:, 1]
        stiffness += _energy(strains, moduli * size[:, None])
    coupling = stiffness[:, :24, 24:]
    inner = np.linalg.solve(stiffness[:, 24:, 24:], coupling.transpose(0, 2, 1))
    return np.asarray(stiffness[:, :24, :24] - coupling @ inner)


def drilling(corners: Array, springs: Array) -> Array:
    """Springs, [shell, 4], from each corner's rotation to that of the shell in its plane."""
    slopes, _, _ = _mapping(corners, 0.0, 0.0)
    twists = np.zeros((len(corners), 4, 24))
    twists[:, :, _DRILL] = np.eye(4)
    twists[:, :, _U], twists[:, :, _V] = slopes[:, None, 1] / 2, -slopes[:, None, 0] / 2
    return _energy(twists, springs)


def plate(corners: Array, stretch: Array, shear: Array, thickness: Array) -> Array:
    count = len(corners)
    moduli = np.stack([stretch, stretch, shear], axis=1) * (thickness**2 / 12)[:, None]
    moduli = np.column_stack([moduli, SHEAR_AREA * shear, SHEAR_AREA * shear])
    low, high, left, right = (_edge_shear(corners, *e) for e in ((0, 1), (3, 2), (0, 3), (1, 2)))
    stiffness = np.zeros((count, 24, 24))
    for xi, eta in _GAUSS:
        slopes, inverse, size = _mapping(corners, xi, eta)
        strains = np.zeros((count, 5, 24))
        strains[:, 0, _ABOUT_V], strains[:, 1, _ABOUT_U] = slopes[:, 0], -slopes[:, 1]
        strains[:, 2, _ABOUT_V], strains[:, 2, _ABOUT_U] = slopes[:, 1], -slopes[:, 0]
        tied = [(1 - eta) * low + (1 + eta) * high, (1 - xi) * left + (1 + xi) * right]
        strains[:, 3:] = inverse @ np.stack(tied, axis=1) / 2
        stiffness += _energy(strains, moduli * size[:, None])
    return stiffness


def _edge_shear(corners: Array, start: int, end: int) -> Array:
    """The covariant transverse shear strain at the middle of an edge."""
    strain = np.zeros((len(corners), 4, 6))
    side = corners[:, end] - corners[:, start]
    strain[:, start, 2], strain[:, end, 2] = -0.5, 0.5
    strain[:, [start, end], 3], strain[:, [start, end], 4] = -side[:, 1:] / 4, side[:, :1] / 4
    return strain.reshape(-1, 24)


def _mapping(corners: Array, xi: float, eta: float) -> tuple[Array, Array, Array]:
    """The shape functions' slopes, and the Jacobian's inverse and determinant."""
    natural = np.stack([_XI * (1 + _ETA * eta), _ETA * (1 + _XI * xi)]) / 4
    jacobian = natural @ corners
    inverse = np.asarray(np.linalg.inv(jacobian), dtype=float)
    return inverse @ natural, inverse, np.linalg.det(jacobian)


def _energy(strains: Array, moduli: Array) -> Array:
    return np.asarray(strains.transpose(0, 2, 1) @ (strains * moduli[:, :, None]))
