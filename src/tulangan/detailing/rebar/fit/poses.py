"""Bar sets as arrays, with each distinct shape and each distinct set held once."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Array, Indices, turning

_Value = TypeVar("_Value", bound=Hashable)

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


def numbered(values: Iterable[_Value]) -> tuple[list[int], list[_Value]]:
    """The number of each value, and the distinct values in the order in which they appear."""
    numbers: dict[_Value, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values], list(numbers)


def _numbered_objects(objects: Sequence[_Value]) -> tuple[list[int], list[_Value]]:
    """As `numbered`, but an object that appears many times is hashed only once."""
    ids = list(map(id, objects))
    distinct = dict(zip(ids, objects, strict=True))
    numbers, values = numbered(distinct.values())
    by_id = dict(zip(distinct, numbers, strict=True))
    return [by_id[key] for key in ids], values


def posed(all_sets: Sequence[BarSet]) -> Poses:
    """Sets without bars are left out."""
    index = [i for i, s in enumerate(all_sets) if s.offsets]
    sets = [all_sets[i] for i in index]
    shape_of, shapes = _numbered_objects([s.shape for s in sets])
    offsets_of, offsets = _numbered_objects([s.offsets for s in sets])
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
