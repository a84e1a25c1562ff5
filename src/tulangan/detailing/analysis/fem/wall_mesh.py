"""Piers cut into shells. Piers that share two nodes also share the edge between them."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from tulangan.detailing.analysis.fem.members import Nodes
from tulangan.detailing.model.frame import Frame, Pier
from tulangan.detailing.model.geometry import Array, Indices

ROWS = 4
_WIDEST = 1200.0
_NARROWEST = 10.0


@dataclass(frozen=True)
class WallMesh:
    """`nodes` holds the frame's, then the mesh's own; `anchor` is a frame node near each.

    By shell: its `pier`, its `row` from the bottom, its `corners` as nodes, and its `outline` as
    distances along the pier and elevations.
    """

    nodes: Nodes
    anchor: Indices
    pier: Indices
    row: Indices
    corners: Indices
    outline: Array


def mesh_walls(frame: Frame, nodes: Nodes) -> WallMesh:
    grown = _Growing(nodes)
    piers, rows, corners, outlines = [], [], [], []
    for index, pier in enumerate(frame.piers):
        for strip, outline in _strips(pier, nodes.points):
            across = max(1, math.ceil(round(np.ptp(outline[:, 0]) / _WIDEST, 1)))
            grid = np.array([grown.row(strip, across, row) for row in range(ROWS + 1)])
            piers.append(np.full(ROWS * across, index))
            rows.append(np.repeat(np.arange(ROWS), across))
            corners.append(_cells(grid))
            outlines.append(_cells(_weights(across) @ outline))
    none = np.zeros(0, dtype=np.intp)
    return WallMesh(
        nodes=grown.nodes(),
        anchor=np.array(grown.anchor, dtype=np.intp),
        pier=np.concatenate([none, *piers]),
        row=np.concatenate([none, *rows]),
        corners=np.concatenate([none.reshape(0, 4), *corners]),
        outline=np.concatenate([np.zeros((0, 4, 2)), *outlines]),
    )


Strip = tuple[int, int, int, int]


def _strips(pier: Pier, points: Array) -> list[tuple[Strip, Array]]:
    """Corner nodes, anticlockwise from the bottom, and their places on the pier's plane."""
    direction = np.subtract(pier.end, pier.start) / pier.length
    edges = points[[list(pier.bottom_nodes), list(pier.top_nodes)]]
    places = np.stack([(edges[..., :2] - pier.start) @ direction, edges[..., 2]], axis=-1)
    steps = _NARROWEST * np.arange(places.shape[1])
    places[..., 0] = np.maximum.accumulate(places[..., 0] - steps, axis=1) + steps
    places[1, :, 1] = np.maximum(places[1, :, 1], places[0, :, 1] + _NARROWEST)
    below, above = pier.bottom_nodes, pier.top_nodes
    return [
        ((below[i], below[j], above[j], above[i]), places[[0, 0, 1, 1], [i, j, j, i]])
        for i, j in pairwise(range(len(below)))
    ]


@cache
def _weights(across: int) -> Array:
    """[row, column, corner]: bilinear weights of a strip's grid."""
    x, y = np.meshgrid(np.linspace(0, 1, across + 1), np.linspace(0, 1, ROWS + 1))
    return np.stack([(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y], axis=-1)


def _cells(grid: np.ndarray) -> np.ndarray:
    cells = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    return cells.reshape(-1, *cells.shape[2:])


class _Growing:
    """The list of nodes. A new one is known by its share of each frame node, so edges match."""

    def __init__(self, nodes: Nodes) -> None:
        self._points = list(nodes.points)
        self._diaphragm: list[int] = nodes.diaphragm.tolist()
        self._fixed: list[bool] = nodes.fixed.tolist()
        self._known: dict[tuple[tuple[int, float], ...], int] = {}
        self.anchor = list(range(len(self._points)))

    def row(self, strip: Strip, across: int, row: int) -> list[int]:
        found = []
        for i in range(across + 1):
            parts = ((across - i) * (ROWS - row), i * (ROWS - row), i * row, (across - i) * row)
            shares = [(n, p / (across * ROWS)) for n, p in zip(strip, parts, strict=True) if p]
            found.append(self._node(tuple(sorted(shares))))
        return found

    def _node(self, shares: tuple[tuple[int, float], ...]) -> int:
        if len(shares) == 1:
            return shares[0][0]
        if shares not in self._known:
            self._known[shares] = len(self._points)
            floors = {self._diaphragm[node] for node, _ in shares}
            self._points.append(sum(part * self._points[node] for node, part in shares))
            self._diaphragm.append(floors.pop() if len(floors) == 1 else -1)
            self._fixed.append(all(self._fixed[node] for node, _ in shares))
            self.anchor.append(max(shares, key=lambda share: share[1])[0])
        return self._known[shares]

    def nodes(self) -> Nodes:
        return Nodes(
            np.array(self._points).reshape(-1, 3),
            np.array(self._diaphragm, dtype=np.intp),
            np.array(self._fixed, dtype=bool),
        )
