"""Bar sets as arrays, with each distinct shape and each distinct set held once."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.model.geometry import Array, turning
from tulangan.detailing.rebar.fit.boxes import Index

_Value = TypeVar("_Value", bound=Hashable)

# Chords this short keep within 0.9 % of an arc's radius.
_CHORD_TURN = math.radians(14.99)


@dataclass(frozen=True)
class Poses:
    """Set i is cage `cage[i]` moved to `origin[:, i]`.

    Cage c is the centre line `lines[line[c]]` moved by each row of `offsets[c]`. Lines and offsets
    are turned already, by `angle`. `radius` and `angle` go with the lines.
    """

    lines: list[Array]
    radius: Array
    angle: list[float]
    line: Index
    offsets: list[Array]
    cage: Index
    origin: Array


def numbered(values: Iterable[_Value]) -> tuple[list[int], list[_Value]]:
    """The number of each value, and the distinct values in the order in which they appear."""
    numbers: dict[_Value, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values], list(numbers)


def numbered_parts(
    sets: Sequence[BarSet], part: Callable[[BarSet], _Value]
) -> tuple[list[int], list[_Value]]:
    """As `numbered`, but an object that many sets share is hashed only once."""
    objects = {id(value): value for value in map(part, sets)}
    numbers, values = numbered(objects.values())
    by_id = dict(zip(objects, numbers, strict=True))
    return [by_id[id(part(s))] for s in sets], values


def posed(sets: Sequence[BarSet]) -> Poses:
    shape_of, shapes = numbered_parts(sets, lambda s: s.shape)
    offsets_of, offsets = numbered_parts(sets, lambda s: s.offsets)
    line_of, lines = numbered(zip(shape_of, (round(s.angle, 9) for s in sets), strict=True))
    cage_of, cages = numbered(zip(line_of, offsets_of, strict=True))
    centre_lines = [_centre_line(shape) for shape in shapes]
    turns = {angle: turning(angle) for _, angle in lines}
    points = [np.array(value, float).reshape(-1, 3) for value in offsets]
    return Poses(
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
