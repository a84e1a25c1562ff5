"""Seismic mass: at the centre of each rigid floor, and at the nodes outside one."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from tulangan.detailing.analysis.fem.algebra import sums
from tulangan.detailing.analysis.fem.solver import Freedoms
from tulangan.detailing.analysis.fem.span_loads import Loading
from tulangan.detailing.analysis.fem.structure import Layout
from tulangan.detailing.analysis.loads.gravity import LOWEST_WALL, GravityLoads
from tulangan.detailing.model.geometry import Array, Flags, Indices
from tulangan.detailing.sni.sni1726.static import GRAVITY
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

TURNING = 2
_WALL_HEIGHTS = (LOWEST_WALL, 8000.0)
_UNDER_A_FLOOR = 3000.0  # in plan, to its nearest node


@dataclass(frozen=True)
class Lumps:
    """A loading as point forces, each handed to a node; `places` are their true plan positions."""

    source: Indices
    node: Indices
    force: Array
    places: Array


@dataclass(frozen=True)
class Masses:
    """One entry for each unknown with inertia, in t or t·mm².

    `kind` is 0 along X, 1 along Y or `TURNING`. `diaphragm` is -1 for a node's own mass.
    """

    unknown: Indices
    mass: Array
    kind: Indices
    points: Array
    level: Indices
    diaphragm: Indices

    def weights(self, axis: int) -> Array:
        return np.asarray(GRAVITY * self.mass * (self.kind == axis))

    def rigid_motions(self) -> Array:
        """[mass, 3]: unit moves along X and Y, and a unit turn about the centre of mass."""
        along_x, along_y = self.kind == 0, self.kind == 1
        x, y = (self.points[:, :2] - np.average(self.points[:, :2], 0, self.weights(0))).T
        return np.stack([along_x, along_y, (self.kind == TURNING) + x * along_y - y * along_x], 1)


def lump(loading: Loading, layout: Layout) -> Lumps:
    """A line load goes to its segment's two nodes by the lever rule."""
    segments, on, points = layout.segments, loading.segment, layout.nodes.points
    x, force = loading.samples()
    start, end = (segments.at_nodes[on] - segments.middle[on, None]).T[..., None]
    share = np.clip((x - start) / np.maximum(end - start, 1.0), 0, 1)
    nodes = np.repeat(segments.bars.nodes[on].T[..., None], x.shape[1], axis=2)
    in_floor = segments.in_floor[on, None, None]
    places = np.where(in_floor, loading.plan_points(segments, x), points[nodes, :2])
    sources = np.broadcast_to(loading.source[:, None], nodes.shape)
    return Lumps(
        np.concatenate([sources.ravel(), loading.node_source]),
        np.concatenate([nodes.ravel(), loading.node]),
        np.concatenate([(force * (1 - share)).ravel(), (force * share).ravel(), loading.on_node]),
        np.concatenate([places.reshape(-1, 2), points[loading.node, :2]]),
    )


def seismic_masses(layout: Layout, loads: GravityLoads) -> tuple[Masses, Freedoms]:
    """Mass at the base does not count."""
    frame, nodes, factors = layout.frame, layout.nodes, loads.weight
    lumps = _share_upwards(lump(loads.unit, layout), loads.walls, layout)
    level = np.array([node.level for node in frame.nodes], dtype=np.intp)
    shaken = ~nodes.fixed & (nodes.points[:, 2] > frame.levels[0].elevation) & (level > 0)
    mass = lumps.force * factors[lumps.source] * shaken[lumps.node] / GRAVITY
    floor, count = nodes.diaphragm[lumps.node], len(frame.diaphragms)
    tied = floor >= 0
    places = np.column_stack([lumps.places, nodes.points[lumps.node, 2]])
    total, centres, inertia = _moments(floor[tied], mass[tied], places[tied], count)
    inertia = np.maximum(inertia - _edge_excess(layout, lumps, factors), inertia / 4)
    freedoms = Freedoms.of(layout.mesh.nodes, centres[:, :2])

    own = sums(lumps.node[~tied], mass[~tied], len(level))
    floors, loose = np.flatnonzero(total > 0), np.flatnonzero(own > 0)
    floor_level = np.array([d.level for d in frame.diaphragms], dtype=np.intp)

    def listed(of_floors: np.ndarray, of_nodes: np.ndarray) -> np.ndarray:
        return np.concatenate([of_floors[floors].repeat(3, 0), of_nodes[loose].repeat(2, 0)])

    floor_mass = np.stack([total, total, inertia], axis=1)[floors].ravel()
    unknowns = (3 * floors[:, None] + np.arange(3)).ravel(), freedoms.own[loose, :2].ravel()
    masses = Masses(
        unknown=np.concatenate(unknowns),
        mass=np.concatenate([floor_mass, own[loose].repeat(2)]),
        kind=np.concatenate([np.tile([0, 1, TURNING], len(floors)), np.tile([0, 1], len(loose))]),
        points=listed(centres, nodes.points),
        level=listed(floor_level, level),
        diaphragm=listed(np.arange(count), nodes.diaphragm),
    )
    return masses, freedoms


def _share_upwards(lumps: Lumps, walls: Flags, layout: Layout) -> Lumps:
    """Half of a wall's mass goes to the floor above it, if there is one."""
    on = walls[lumps.source]
    if not on.any():
        return lumps
    force = lumps.force / np.where(on, 2, 1)
    return Lumps(
        np.concatenate([lumps.source, lumps.source[on]]),
        np.concatenate([lumps.node, _nodes_above(layout)[lumps.node[on]]]),
        np.concatenate([force, force[on]]),
        np.concatenate([lumps.places, lumps.places[on]]),
    )


def _nodes_above(layout: Layout) -> Indices:
    """For each node, one near it in plan on the next floor up; itself where there is none."""
    points, levels = layout.nodes.points, np.array([node.level for node in layout.frame.nodes])
    above = np.arange(len(points))
    for level in np.unique(levels)[::-1]:
        on = np.flatnonzero(levels == level)
        rise = layout.frame.levels[level].elevation - points[:, 2]
        under = np.flatnonzero((rise >= _WALL_HEIGHTS[0]) & (rise <= _WALL_HEIGHTS[1]))
        distance, nearest = KDTree(points[on, :2]).query(points[under, :2])
        near = distance <= _UNDER_A_FLOOR
        above[under[near]] = on[nearest[near]]
    return above


def _moments(group: Indices, amounts: Array, places: Array, count: int) -> tuple[Array, ...]:
    """Each group's sum, its centre, and its polar moment in plan about that centre."""
    total = sums(group, amounts, count)
    firsts = np.stack([sums(group, amounts * x, count) for x in places.T], axis=1)
    centres = firsts / np.where(total > 0, total, 1.0)[:, None]
    squares = ((places - centres[group])[:, :2] ** 2).sum(axis=1)
    return total, centres, sums(group, amounts * squares, count)


def _edge_excess(layout: Layout, lumps: Lumps, factors: Array) -> Array:
    """By diaphragm: the polar inertia that panels gain by being handed to their edges."""
    panels = layout.frame.panels
    own = lumps.source < len(panels)
    source = lumps.source[own]
    areas, _, polar = _moments(source, lumps.force[own], lumps.places[own], len(panels))
    floors = np.full(len(panels), -1)
    np.maximum.at(floors, source, layout.nodes.diaphragm[lumps.node[own]])
    outlines = np.array([panel.outline for panel in panels], dtype=object)
    clear = shapely.area(outlines)
    slab = CONCRETE_WEIGHT * clear * [panel.thickness for panel in panels]
    mass = (factors[: len(panels)] * areas + slab) / GRAVITY
    true = _gyration_squared(outlines) * np.maximum(areas / clear, 1.0)
    on = (floors >= 0) & (areas > 0)
    excess = mass[on] * (polar[on] / areas[on] - true[on])
    return sums(floors[on], excess, len(layout.frame.diaphragms))


def _gyration_squared(outlines: np.ndarray) -> Array:
    """Of each polygon about its centroid."""
    rings, polygon = shapely.get_rings(shapely.orient_polygons(outlines), return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    corners -= shapely.get_coordinates(shapely.centroid(outlines))[polygon[ring]]
    a, b = corners[:-1], corners[1:]
    cross = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) * (ring[:-1] == ring[1:])
    polar = sums(polygon[ring[:-1]], cross * (a * a + a * b + b * b).sum(axis=1), len(outlines))
    return np.asarray(polar / (12 * shapely.area(outlines)))
