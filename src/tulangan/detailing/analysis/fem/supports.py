"""Reactions gathered by what a foundation carries: a column, a group of walls or a beam's end."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from tulangan.detailing.analysis.fem.algebra import block_matrix, carry
from tulangan.detailing.analysis.fem.wall_mesh import WallMesh
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Indices, Point3


@dataclass(frozen=True, slots=True)
class Foot:
    kind: str
    guids: tuple[str, ...]
    at: Point3


@dataclass(frozen=True)
class Supports:
    """`by_foot` sums the forces on all nodes into the reaction of each foot."""

    feet: tuple[Foot, ...]
    by_foot: sparse.csr_array


def gather_supports(frame: Frame, mesh: WallMesh) -> Supports:
    points = mesh.nodes.points
    fixed = np.flatnonzero(mesh.nodes.fixed)
    anchor = mesh.anchor[fixed]
    _, foot = np.unique(_wall_groups(frame)[anchor], return_inverse=True)
    feet = _describe(frame, dict(zip(anchor.tolist(), foot.tolist(), strict=True)))
    places = np.array([f.at for f in feet]).reshape(-1, 3)
    blocks = carry(points[fixed] - places[foot]).swapaxes(1, 2)
    return Supports(feet, block_matrix(blocks, foot, fixed, (len(places), len(points))))


def _wall_groups(frame: Frame) -> Indices:
    """A label for each node, shared by the fixed nodes that walls join."""
    held = [[n for n in pier.bottom_nodes if frame.nodes[n].fixed] for pier in frame.piers]
    pairs = np.array([(nodes[0], n) for nodes in held for n in nodes], dtype=np.intp).reshape(-1, 2)
    graph = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(frame.nodes),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1])


def _describe(frame: Frame, foot_of: dict[int, int]) -> tuple[Foot, ...]:
    """A foot lies at the centroid of the walls and columns on it, or else at its node."""
    standing = [
        ("wall", p.elements, p.bottom_nodes, np.add(p.start, p.end) / 2, p.length * p.thickness)
        for p in frame.piers
    ]
    standing += [
        ("column", c.elements, c.nodes[:1], np.array(c.centre), c.section.area) for c in frame.lifts
    ]
    kinds: dict[int, str] = {}
    guids: dict[int, dict[str, None]] = {foot: {} for foot in sorted(foot_of.values())}
    moments, areas = np.zeros((len(guids), 2)), np.zeros(len(guids))
    for kind, elements, nodes, centre, area in standing:
        for foot in {foot_of[n] for n in nodes if n in foot_of}:
            kinds.setdefault(foot, kind)
            guids[foot].update(dict.fromkeys(e.guid for e in elements))
            moments[foot] += area * centre
            areas[foot] += area
    for span in frame.spans:
        for foot in {foot_of[n] for n, _ in span.nodes if n in foot_of} - kinds.keys():
            guids[foot].update(dict.fromkeys(e.guid for e in span.elements))
    places = {foot: frame.nodes[node].at for node, foot in foot_of.items()}
    for foot in kinds:
        x, y = (moments[foot] / areas[foot]).tolist()
        places[foot] = (x, y, places[foot][2])
    return tuple(Foot(kinds.get(f, "beam"), tuple(held), places[f]) for f, held in guids.items())
