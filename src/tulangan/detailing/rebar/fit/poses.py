"""Bar sets as arrays, with each distinct shape and each distinct set held once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Array, Indices, turning
from tulangan.detailing.model.numbering import numbered, numbered_objects

# Chords this short keep within 0.9 % of an arc's radius.
_CHORD_TURN = math.radians(14.99)


@dataclass(frozen=True)
class Poses:
    """Row i is set number `index[i]`: cage `cage[i]` moved to `origin[:, i]`.

    Cage c is the centre line `lines[line[c]]` moved by each row of `offsets[c]`. Lines and offsets
    are turned already, by `angle`. `radius` and `angle` go with the lines.
    """

    index: Indices
    lines: list[Array]
    radius: Array
    angle: list[float]
    line: Indices
    offsets: list[Array]
    cage: Indices
    origin: Array


def posed(all_sets: Sequence[BarSet]) -> Poses:
    """Sets without bars are left out."""
    index = [i for i, s in enumerate(all_sets) if s.offsets]
    sets = [all_sets[i] for i in index]
    shape_of, shapes = numbered_objects([s.shape for s in sets])
    offsets_of, offsets = numbered_objects([s.offsets for s in sets])
    angles = np.round([s.angle for s in sets], 9).tolist()
    line_of, lines = numbered(zip(shape_of, angles, strict=True))
    cage_of, cages = numbered(zip(line_of, offsets_of, strict=True))
    centre_lines = [_centre_line(shape) for shape in shapes]
    turns = {angle: turning(angle) for _, angle in lines}
    points = [np.array(value, float).reshape(-1, 3) for value in offsets]
    return Poses(
        np.array(index, np.intp),
        [centre_lines[shape] @ turns[angle] for shape, angle in lines],
        np.array([shapes[shape].diameter / 2 for shape, _ in lines]),
        [angle for _, angle in lines],
        np.array([line for line, _ in cages]),
        [points[n] @ turns[lines[line][1]] for line, n in cages],
        np.array(cage_of),
        np.array([s.origin for s in sets], float).T,
    )


def _centre_line(shape: BarShape) -> Array:
    if not shape.bend_radii.any():
        return np.array(shape.corners, float)
    line = shape.polyline(_CHORD_TURN)
    if not np.isfinite(line).all():
        raise ValueError(f"A bar has a repeated corner or one that does not bend: {shape}")
    return line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-3]]
