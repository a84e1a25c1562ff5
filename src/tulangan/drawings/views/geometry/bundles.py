"""The long bars of a member gathered into those that are drawn as one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from tulangan.detailing.model.geometry import Point2, turned
from tulangan.detailing.rebar.schedule.forms import whole
from tulangan.drawings.sheet.primitives import Box, bounds
from tulangan.drawings.views.geometry.axes import ALONG, UP
from tulangan.drawings.views.geometry.pieces import Piece

_SAME_PLACE = 150.0  # mm within which bars of one mark are drawn as one
_NEARLY = 400.0  # and within which the upright bars of several marks are
# Rise over run of the longest leg: between these the bar slopes, and is neither level nor upright.
_SLOPED, _HOOK = 0.04, 4.0


@dataclass(frozen=True, eq=False)
class Bundle:
    """Bars of one mark side by side. `corners` are along the member and square to it."""

    pieces: tuple[Piece, ...]
    corners: tuple[Point2, ...]

    @property
    def piece(self) -> Piece:
        return self.pieces[0]

    @cached_property
    def text(self) -> str:
        return f"{sum(piece.count for piece in self.pieces)}D{self.piece.diameter:.0f}"

    @cached_property
    def long_text(self) -> str:
        return f"{self.text} L={whole(self.piece.shape.length):.0f}"

    @cached_property
    def box(self) -> Box:
        return bounds(self.corners)

    @cached_property
    def reach(self) -> tuple[float, float]:
        return self.box[0], self.box[2]


# Upright bundles of nearly one shape and height, which are drawn as one bar with a tag for each.
Sheaf = tuple[Bundle, ...]


def bundles(pieces: Sequence[Piece], upright: bool = False) -> list[Bundle]:
    """An upright member's bars are each turned to show their bends."""
    found: dict[tuple[str, str], list[Bundle]] = {}
    axis = UP if upright else ALONG
    for piece in pieces:
        kin = found.setdefault((piece.mark, piece.role), [])
        for group in _in_line(piece, axis):
            reach = group.reach(axis)
            for i, old in enumerate(kin):
                if math.dist(old.piece.reach(axis), reach) < _SAME_PLACE:
                    kin[i] = _bundle((*old.pieces, group), upright)
                    break
            else:
                kin.append(_bundle((group,), upright))
    return sorted((bundle for kin in found.values() for bundle in kin), key=lambda b: b.reach)


@lru_cache(maxsize=8192)
def _bundle(pieces: tuple[Piece, ...], upright: bool) -> Bundle:
    """The same object for the same pieces, so that its drawing can be cached."""
    return Bundle(pieces, _flat(pieces[0], upright))


def sheaves(uprights: Sequence[Bundle]) -> list[Sheaf]:
    """Bundles of one diameter and number of bends that start and end at about one height."""
    found: list[list[Bundle]] = []
    for bundle in uprights:
        for sheaf in found:
            kinds = [(len(b.corners), b.piece.diameter) for b in (sheaf[0], bundle)]
            if kinds[0] == kinds[1] and math.dist(sheaf[0].reach, bundle.reach) < _NEARLY:
                sheaf.append(bundle)
                break
        else:
            found.append([bundle])
    return list(map(tuple, found))


@lru_cache(maxsize=8192)
def _in_line(piece: Piece, axis: int) -> list[Piece]:
    """Its bars in groups that begin at about one place along the axis."""
    shifts = piece.shifts[:, axis].tolist()
    groups: dict[int, list[int]] = {}
    for i, shift in enumerate(shifts):
        groups.setdefault(round((shift - shifts[0]) / _SAME_PLACE), []).append(i)
    return [piece] if len(groups) == 1 else [piece.only(group) for group in groups.values()]


@lru_cache(maxsize=8192)
def _flat(piece: Piece, upright: bool) -> tuple[Point2, ...]:
    """The sharp corners, with the longest leg at height zero. A sloped bar is laid level."""
    points = piece.corners()
    if upright:
        plan = [(x - points[0][0], y - points[0][1]) for x, y, _ in points]
        dx, dy = max(plan, key=lambda offset: math.hypot(*offset))
        asides = [(x * dx + y * dy) / max(math.hypot(dx, dy), 1.0) for x, y in plan]
        flat = [(point[UP], aside) for point, aside in zip(points, asides, strict=True)]
    else:
        flat = [(x, z) for x, _, z in points]
    a, b = max(pairwise(flat), key=lambda leg: math.dist(*leg))
    if not upright and _SLOPED < abs(b[1] - a[1]) / max(abs(b[0] - a[0]), 1.0) < _HOOK:
        x0, y0 = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        slope = math.atan((b[1] - a[1]) / (b[0] - a[0]))
        level = (turned((x - x0, y - y0), -slope) for x, y in flat)
        return tuple((round(x0 + x, 1), round(y, 1)) for x, y in level)
    return tuple((round(x, 1), round(y - (a[1] + b[1]) / 2, 1)) for x, y in flat)
