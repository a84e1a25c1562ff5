"""The beam element, called a bar here: prismatic, with shear deformation and rigid ends.

A bar is described by its six actions at the middle of its flexible length, where they do not
couple. They answer to the gap that opens there between two rigid bodies, one on each node, so end
zones and eccentric links need no code of their own.
"""

from dataclasses import dataclass, fields

import numpy as np
from scipy import sparse

from tulangan.detailing.analysis.fem.algebra import TO_ACTIONS, block_matrix, carry, turn
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.geometry import Array, Indices, Section

POISSON = 0.2
SHEAR_OVER_YOUNG = 1 / (2 * (1 + POISSON))
SHEAR_AREA = 5 / 6
SHEARS = slice(Action.SHEAR_Y, Action.SHEAR_Z + 1)
BENDS = slice(Action.BEND_Y, Action.BEND_Z + 1)


@dataclass(frozen=True)
class BeamElements:
    """`stiffness` is [bar, action, action], and `axes` holds each bar's x, y and z as rows."""

    nodes: Indices
    middle: Array
    axes: Array
    stiffness: Array

    def joined(self, other: "BeamElements") -> "BeamElements":
        pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return BeamElements(*(np.concatenate(pair) for pair in pairs))

    def operators(self, points: Array) -> tuple[sparse.csr_array, sparse.csr_array]:
        """From node displacements to the bars' deformations, and to their actions."""
        links = carry(self.middle[:, None] - points[self.nodes])
        links[:, 1] *= -1
        gaps = (TO_ACTIONS @ turn(self.axes))[:, None] @ links
        rows, shape = np.arange(len(gaps))[:, None], (len(gaps), len(points))
        return (
            block_matrix(gaps, rows, self.nodes, shape),
            block_matrix(self.stiffness[:, None] @ gaps, rows, self.nodes, shape),
        )


def bar_stiffness(
    length: Array, modulus: Array, area: Array, torsion: Array, second: Array
) -> Array:
    """`second` is [bar, 2, 2]: the cracked integrals of y², y·z and z²."""
    stiffness = np.zeros((len(length), 6, 6))
    shear_modulus = SHEAR_OVER_YOUNG * modulus
    stiffness[:, Action.AXIAL, Action.AXIAL] = modulus * area / length
    stiffness[:, Action.TORSION, Action.TORSION] = shear_modulus * torsion / length
    bending = second * (modulus / length)[:, None, None]
    stiffness[:, BENDS, BENDS] = bending
    sway = np.linalg.inv(bending) * (length**2 / 12)[:, None, None]
    sway += np.eye(2) * (length / (shear_modulus * SHEAR_AREA * area))[:, None, None]
    stiffness[:, SHEARS, SHEARS] = np.linalg.inv(sway)
    return stiffness


def rectangle_torsion(b: Array, h: Array) -> Array:
    """Saint-Venant's constant J, by his series."""
    short, long = np.minimum(b, h), np.maximum(b, h)
    series = sum(np.tanh(n * np.pi * long / (2 * short)) / n**5 for n in (1, 3, 5, 7))
    return np.asarray(long * short**3 / 3 * (1 - 192 * short / (np.pi**5 * long) * series))


def section_torsion(section: Section) -> float:
    """J; for other than a rectangle by A⁴ / (4π²·Ip), which is exact for a circle."""
    if section.shape == "rect":
        return float(rectangle_torsion(np.array(section.b), np.array(section.h)))
    yy, zz, _ = section.second_moments
    return section.area**4 / (4 * np.pi**2 * (yy + zz))


def along(actions: Array, distances: Array) -> Array:
    """The actions of an unloaded bar at `distances` from its middle; `actions` is changed."""
    actions[..., Action.BEND_Y] += actions[..., Action.SHEAR_Y] * distances
    actions[..., Action.BEND_Z] += actions[..., Action.SHEAR_Z] * distances
    return actions


def magnitudes_along(columns: Array, bar: Indices, distances: Array) -> Array:
    """The root of the sum of squares, over the last axis of [bar, action, column], at stations."""
    squares = np.einsum("nac,nac->na", columns, columns)[bar]
    mixed = np.einsum("nac,nac->na", columns[:, SHEARS], columns[:, BENDS])[bar]
    x = distances[..., None]
    squares[..., BENDS] += 2 * x * mixed + x**2 * squares[..., SHEARS]
    return np.asarray(np.sqrt(np.maximum(squares, 0)))
