"""The frame as finite elements, and its response to loads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tulangan.detailing.analysis.fem.beam_element import along, magnitudes_along
from tulangan.detailing.analysis.fem.members import Nodes, Segments, Stations, cut_spans, lift_bars
from tulangan.detailing.analysis.fem.solver import Freedoms, Solver
from tulangan.detailing.analysis.fem.span_loads import Loading, add_between, clamped
from tulangan.detailing.analysis.fem.supports import Supports, gather_supports
from tulangan.detailing.analysis.fem.wall_mesh import WallMesh, mesh_walls
from tulangan.detailing.analysis.fem.wall_stiffness import WallFactors, assemble_walls
from tulangan.detailing.analysis.fem.wall_sums import WallSums, wall_sums
from tulangan.detailing.analysis.wall_plan import plan_walls
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array, Flags
from tulangan.detailing.model.walls import WallPlan
from tulangan.detailing.settings.schema import AnalysisOptions


class Response(NamedTuple):
    """One load case. Member forces are [member, station, action].

    `displacements` is [node, 6] and `reactions` is [foot of `Supports`, 6].
    """

    spans: Array
    lifts: Array
    piers: Array
    legs: Array
    lines: Array
    displacements: Array
    reactions: Array

    def merged(self, other: "Response", how: Callable[[Array, Array], Array]) -> "Response":
        return Response(*(how(a, b) for a, b in zip(self, other, strict=True)))


@dataclass(frozen=True)
class Layout:
    """The frame's mesh, which does not change with its stiffness factors."""

    frame: Frame
    options: AnalysisOptions
    nodes: Nodes
    segments: Segments
    mesh: WallMesh
    supports: Supports
    walls: WallPlan
    sums: WallSums

    @staticmethod
    def of(frame: Frame, options: AnalysisOptions) -> "Layout":
        nodes = Nodes.of(frame)
        mesh = mesh_walls(frame, nodes)
        segments = cut_spans(frame, nodes, options)
        supports, walls = gather_supports(frame, mesh), plan_walls(frame)
        return Layout(
            frame, options, nodes, segments, mesh, supports, walls, wall_sums(frame, walls)
        )


class Structure:
    """Loads and displacements are [6 rows for each node of the mesh, column]."""

    def __init__(
        self,
        layout: Layout,
        freedoms: Freedoms,
        walls: WallFactors | None = None,
        columns: float = 1.0,
        moving: Flags | None = None,
    ) -> None:
        self.layout, self._freedoms = layout, freedoms
        frame, segments, cracked = layout.frame, layout.segments, layout.options.wall_stiffness
        lifts, faces = lift_bars(frame, layout.nodes, layout.options, columns)
        bar = len(segments.half) + np.arange(len(faces))
        self._lift_stations = Stations(np.stack([bar, bar], axis=1), faces)
        gaps, self._actions = segments.bars.joined(lifts).operators(layout.mesh.nodes.points)
        self._segment_forces = gaps[: 6 * len(segments.half)].T.tocsr()
        self._walls = assemble_walls(frame, layout.mesh, walls or WallFactors(*[cracked] * 3))
        stiffness = (gaps.T @ self._actions + self._walls.stiffness).tocsr()
        self._reactions = layout.supports.by_foot @ stiffness
        self.solver = Solver(stiffness, freedoms, moving)

    def variant(self, walls: WallFactors | None = None, columns: float = 1.0) -> "Structure":
        """With other factors on the walls, or the lifts' stiffness times `columns`."""
        return Structure(self.layout, self._freedoms, walls, columns, self.solver.moving)

    def under_gravity(self, loadings: Sequence[Loading]) -> Iterator[Response]:
        """One at a time, as there may be many patterns of a large frame."""
        segments, points = self.layout.segments, self.layout.mesh.nodes.points
        held = [clamped(loading, segments, points) for loading in loadings]
        loads = np.zeros((6 * len(points), len(loadings)))
        for column, (on_nodes, middles) in enumerate(held):
            loads[:, column] = on_nodes.ravel() - self._segment_forces @ middles.ravel()
        moved = self.solver.solve(loads)
        for column, (loading, (_, middles)) in enumerate(zip(loadings, held, strict=True)):
            response = self.response(moved[:, column], loads[:, column], middles)
            add_between(response.spans, loading, segments)
            yield response

    def response(self, moved: Array, loads: Array, middles: Array | None = None) -> Response:
        """Of one column; `middles` are the segments' actions with their nodes held."""
        actions = (self._actions @ moved).reshape(-1, 6)
        if middles is not None:
            actions[: len(middles)] += middles
        spans, lifts = (along(actions.take(s.bar, axis=0), s.distance) for s in self._stations())
        return _shaped(spans, lifts, *self._others(moved, loads, actions))

    def magnitudes(self, moved: Array, loads: Array) -> Response:
        """Each quantity's root of the sum of squares over the columns."""
        actions = (self._actions @ moved).reshape(-1, 6, moved.shape[1])
        spans, lifts = (magnitudes_along(actions, s.bar, s.distance) for s in self._stations())
        others = (np.linalg.norm(v, axis=1) for v in self._others(moved, loads, actions))
        return _shaped(spans, lifts, *others)

    def _stations(self) -> tuple[Stations, Stations]:
        return self.layout.segments.stations, self._lift_stations

    def _others(self, moved: Array, loads: Array, actions: Array) -> tuple[Array, ...]:
        """The fields of a `Response` from `piers` on, each flat in its first axis."""
        supports, sums, at = self.layout.supports, self.layout.sums, self._lift_stations
        piers, in_walls = self._walls.piers @ moved, actions[at.bar[sums.lifts]]
        distances = at.distance[sums.lifts].reshape(-1, 2, *[1] * (moved.ndim - 1))
        along(np.moveaxis(in_walls, 2, -1), distances)
        return (
            piers,
            *sums.of(piers, in_walls.reshape(12 * len(sums.lifts), *moved.shape[1:])),
            moved[: 6 * len(self.layout.frame.nodes)],
            self._reactions @ moved - supports.by_foot @ loads,
        )


def _shaped(spans: Array, lifts: Array, *others: Array) -> Response:
    walls = (values.reshape(-1, 2, 6) for values in others[:3])
    return Response(spans, lifts, *walls, *(values.reshape(-1, 6) for values in others[3:]))
