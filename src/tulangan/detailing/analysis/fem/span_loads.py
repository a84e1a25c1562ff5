"""Downward loads on spans and nodes, and what they do before the nodes move."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.analysis.fem.members import Segments
from tulangan.detailing.model.forces import Action
from tulangan.detailing.model.frame import Spread
from tulangan.detailing.model.geometry import Array, Indices

_GAUSS_AT, _GAUSS_WEIGHT = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class Loading:
    """Linear line loads, each on one segment, and loads on nodes.

    A line load is `level` + `slope`·x per mm of plan, x being measured from the segment's middle
    and lying within `ends`. `source` and `node_source` tell the spread that each came from.
    """

    source: Indices
    segment: Indices
    ends: Array
    level: Array
    slope: Array
    lever: Array
    node_source: Indices
    node: Indices
    on_node: Array

    def times(self, factors: Array) -> "Loading":
        """Each source times its factor."""
        line, point = factors[self.source], factors[self.node_source]
        on, at = np.flatnonzero(line), np.flatnonzero(point)
        return Loading(
            self.source[on],
            self.segment[on],
            self.ends[on],
            self.level[on] * line[on],
            self.slope[on] * line[on],
            self.lever[on],
            self.node_source[at],
            self.node[at],
            self.on_node[at] * point[at],
        )

    def samples(
        self, low: Array | float = -np.inf, high: Array | float = np.inf
    ) -> tuple[Array, Array]:
        """Gauss points of the lines between two bounds: [line, 3] distances and forces."""
        start, end = np.clip(self.ends.T, low, high)
        half = (end - start)[:, None] / 2
        x = (start + end)[:, None] / 2 + half * _GAUSS_AT
        return x, (self.level[:, None] + self.slope[:, None] * x) * half * _GAUSS_WEIGHT

    def plan_points(self, segments: Segments, x: Array) -> Array:
        """[line, point, 2]: where the loads at the distances `x` act."""
        bars, on = segments.bars, self.segment
        ahead = bars.axes[on, 0, :2] / segments.cos[on, None]
        centre = bars.middle[on, :2] + self.lever[:, None] * bars.axes[on, 1, :2]
        return np.asarray(centre[:, None] + x[..., None] * ahead[:, None])


def place(spreads: Sequence[Spread], segments: Segments) -> Loading:
    rows = [
        (source, s.span, s.start, s.end, s.at_start, s.at_end, s.lever)
        for source, spread in enumerate(spreads)
        for s in spread.lines
        if s.end > s.start
    ]
    table = np.array(rows).reshape(-1, 7)
    span = table[:, 1].astype(np.intp)
    counts = np.diff(segments.first)[span]
    line = np.repeat(np.arange(len(span)), counts)
    segment = segments.first[span][line] + np.arange(len(line)) - (np.cumsum(counts) - counts)[line]
    ends = np.clip(table[line, 2:4], segments.reach[segment, :1], segments.reach[segment, 1:])
    kept = ends[:, 1] > ends[:, 0]
    source, _, start, end, at_start, at_end, lever = table[line[kept]].T
    slope, middle = (at_end - at_start) / (end - start), segments.middle[segment[kept]]
    points = [(i, s.node, s.amount) for i, spread in enumerate(spreads) for s in spread.nodes]
    node_source, node, on_node = np.array(points).reshape(-1, 3).T
    return Loading(
        source.astype(np.intp),
        segment[kept],
        ends[kept] - middle[:, None],
        at_start + slope * (middle - start),
        slope,
        lever,
        node_source.astype(np.intp),
        node.astype(np.intp),
        on_node,
    )


def clamped(loading: Loading, segments: Segments, points: Array) -> tuple[Array, Array]:
    """With every node held: [node, 6] loads and [segment, action] at the middles.

    The loads are those of bars cut at the middle, each half hanging on its own node.
    """
    on_nodes, middles = np.zeros((len(points), 6)), np.zeros((len(segments.half), 6))
    np.add.at(on_nodes[:, 2], loading.node, -loading.on_node)
    on = loading.segment
    half = segments.half[on]
    for side, sign in enumerate((-1.0, 1.0)):
        node = segments.bars.nodes[on, side]
        x, force = loading.samples(*sorted((0.0, sign * np.inf)))
        arms = loading.plan_points(segments, x) - points[node, None, :2]
        moments = np.einsum("lp,lpi->li", force, arms)
        np.add.at(on_nodes[:, 2], node, -force.sum(axis=1))
        np.add.at(on_nodes[:, 3], node, -moments[:, 1])
        np.add.at(on_nodes[:, 4], node, moments[:, 0])
        x, force = loading.samples(np.minimum(0, sign * half), np.maximum(0, sign * half))
        np.add.at(middles, on, _closing(loading, segments, np.abs(x), force, sign))
    return on_nodes, middles


def _closing(loading: Loading, segments: Segments, x: Array, force: Array, sign: float) -> Array:
    """The actions that close the cut again, for forces at `x` on one side of it."""
    on = loading.segment
    half, cos, bending = segments.half[on], segments.cos[on], segments.bending_share[on]
    outside = 1 - x / half[:, None]
    first, second, third = ((force * outside**n).sum(axis=1) for n in (1, 2, 3))
    actions = np.zeros((len(on), 6))
    actions[:, Action.AXIAL] = sign * segments.sin[on] * first / 2
    actions[:, Action.TORSION] = sign * cos * loading.lever * first / 2
    sway = bending * (3 * second - third) / 4 + (1 - bending) * first / 2
    actions[:, Action.SHEAR_Z] = sign * cos * sway
    actions[:, Action.BEND_Z] = half * second / 4
    return actions


def add_between(actions: Array, loading: Loading, segments: Segments) -> None:
    """Adds to [span, station, action] the loads between each station and its segment's middle."""
    on = loading.segment
    span = np.searchsorted(segments.first, on, side="right") - 1
    x = segments.positions[span] - segments.middle[on, None]
    low, high = loading.ends[:, :1], loading.ends[:, 1:]
    start = np.clip(0.0, low, high)
    end = np.where(segments.stations.bar[span] == on[:, None], np.clip(x, low, high), start)
    level, slope = loading.level[:, None], loading.slope[:, None]
    squares = (end * end - start * start) / 2
    force = level * (end - start) + slope * squares
    moment = level * squares + slope * (end * end * end - start**3) / 3
    count = actions.shape[1]
    loaded, row = np.unique(span, return_inverse=True)
    cells = (row[:, None] * count + np.arange(count)).ravel()
    cos, sin = segments.cos[on, None], segments.sin[on, None]
    for action, effect in (
        (Action.AXIAL, force * sin),
        (Action.SHEAR_Z, force * cos),
        (Action.TORSION, force * (cos * loading.lever[:, None])),
        (Action.BEND_Z, force * x - moment),
    ):
        summed = np.bincount(cells, effect.ravel(), minlength=len(loaded) * count)
        actions[loaded, :, action] -= summed.reshape(-1, count)
