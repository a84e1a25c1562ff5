"""Takes something that only weighs to the nearest members of its floor."""

import math
from collections.abc import Collection
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon

from tulangan.detailing.framing.geometry.plan import SAMPLE_STEP, sample_points
from tulangan.detailing.framing.members import Members, Shares
from tulangan.detailing.framing.tolerances import LEAST_LIFT, SAME_LEVEL, SNAP
from tulangan.detailing.model.frame import LineShare, NodeShare
from tulangan.detailing.model.geometry import Array

_LONGEST_SHARE = 1500.0
# A member on another floor is this many times as far away as one as far off in plan.
_ACROSS_FLOORS = np.array([1.0, 1.0, 6.0])
_UNDER_EAVES = 1500.0  # members this far under a roof still carry it


class NearestMembers:
    """Points along the tops of the spans and walls, and on the columns.

    A load beside one of the `twisted` spans keeps its lever arm.
    """

    def __init__(self, members: Members, twisted: Collection[int]) -> None:
        self._members, self._twisted = members, twisted
        points, targets = [], []
        for i, span in enumerate(members.spans):
            axis = members.axis_of(span)
            ends = [
                (*axis.point(s, span.offset), z)
                for s, z in zip((span.start, span.end), span.top, strict=True)
            ]
            points.append(_between(np.array(ends)))
            targets.append(np.full(len(points[-1]), i))
        # A target is the index of a span, or -1 less that of a node.
        for pier in members.piers:
            for row in (pier.bottom_nodes, pier.top_nodes):
                for pair in pairwise(row):
                    points.append(_between(np.array([members.nodes[n].at for n in pair])))
                    count = len(points[-1])
                    targets.append(-1 - np.where(np.arange(count) < count / 2, *pair))
        for node in dict.fromkeys(n for lift in members.lifts for n in lift.nodes):
            points.append(np.array([members.nodes[node].at]))
            targets.append(np.array([-1 - node]))
        self._points, self._targets = np.concatenate(points), np.concatenate(targets)
        self._tree = KDTree(self._points * _ACROSS_FLOORS)

    def share_out(
        self, outline: Polygon, z: float, amount: float, on_ground: bool = False
    ) -> Shares:
        """On the ground, only what stands right on a tie beam reaches the frame."""
        samples = sample_points(outline)
        each = amount / len(samples)
        raised = np.column_stack([samples, np.full(len(samples), z)])
        found = self._tree.query(raised * _ACROSS_FLOORS)[1]
        if on_ground:
            widths = [
                self._members.spans[t].b if t >= 0 else -math.inf for t in self._targets[found]
            ]
            away = self._points[found] - raised
            over = np.hypot(away[:, 0], away[:, 1]) <= np.array(widths) / 2 + SNAP
            over &= np.abs(away[:, 2]) <= SAME_LEVEL
            samples, found = samples[over], found[over]
        return self._shares(samples, self._targets[found], each)

    def share_out_roof(self, outline: Polygon, bottom: float, top: float, amount: float) -> Shares:
        """On the uppermost members that reach up to the roof, rafters and ridge beams too."""
        z = self._points[:, 2]
        near = np.flatnonzero((z >= bottom - _UNDER_EAVES) & (z <= top + SNAP))
        near = near[shapely.dwithin(outline, shapely.points(self._points[near, :2]), LEAST_LIFT)]
        if not len(near):
            return self.share_out(outline, bottom, amount)
        pairs = KDTree(self._points[near, :2]).query_pairs(SAMPLE_STEP, output_type="ndarray")
        rise = z[near[pairs[:, 1]]] - z[near[pairs[:, 0]]]
        near = np.delete(near, np.r_[pairs[rise > LEAST_LIFT, 0], pairs[rise < -LEAST_LIFT, 1]])
        samples = sample_points(outline)
        found = near[KDTree(self._points[near, :2]).query(samples)[1]]
        return self._shares(samples, self._targets[found], amount / len(samples))

    def _shares(self, samples: Array, targets: Array, each: float) -> Shares:
        shares: Shares = []
        for target in np.unique(targets).tolist():
            own = samples[targets == target]
            if target < 0:
                shares.append(NodeShare(-1 - target, each * len(own)))
            else:
                shares += self._on_span(target, own, each)
        return shares

    def _on_span(self, index: int, samples: Array, each: float) -> Shares:
        span = self._members.spans[index]
        axis = self._members.axis_of(span)
        x, y = (samples - axis.origin).T
        along = np.clip(x * axis.cos + y * axis.sin, span.start, span.end)
        left = y * axis.cos - x * axis.sin - span.offset
        low = max(float(along.min()) - SAMPLE_STEP / 2, span.start)
        high = min(float(along.max()) + SAMPLE_STEP / 2, span.end)
        # A wall along the beam loads it evenly; an area loads it in steps.
        count = 1 if np.ptp(left) < 2 * SAMPLE_STEP else math.ceil((high - low) / _LONGEST_SHARE)
        bins = np.minimum(((along - low) / (high - low) * count).astype(int), count - 1)
        shares: Shares = []
        for k, (a, b) in enumerate(pairwise(np.linspace(low, high, count + 1).tolist())):
            if (bins == k).any():
                load = each * int((bins == k).sum()) / (b - a)
                lever = float(left[bins == k].mean()) if index in self._twisted else 0.0
                shares.append(LineShare(index, a, b, load, load, lever))
        return shares


def _between(ends: Array) -> Array:
    count = max(math.ceil(math.dist(*ends[:, :2]) / SAMPLE_STEP / 2), 1) * 2
    points: Array = ends[0] + np.outer((np.arange(count) + 0.5) / count, ends[1] - ends[0])
    return points
