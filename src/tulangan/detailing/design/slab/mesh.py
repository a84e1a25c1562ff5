"""Triangles over a panel of any outline."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely import Polygon

from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.model.slab_plan import SMALL_OPENING, Outline, Side

_DIVISIONS = 10
_LEAST_SIZE = 120.0
_MOST_CELLS = 600
_SLIVER = 0.01  # twice a triangle's area over the square of its longest side
_CLEAR_OF_EDGE = 0.35  # of a cell, from the boundary to an inner node


@dataclass(frozen=True)
class Mesh:
    """The first nodes lie on the boundary. Node i is followed there by `following[i]`, along the
    outline's side `sides[i]`."""

    size: float
    nodes: Array
    triangles: Indices
    following: Indices
    sides: Indices


def inner_width(polygon: Polygon) -> float:
    """The diameter of the largest circle in the panel, its openings aside."""
    return float(2 * shapely.maximum_inscribed_circle(Polygon(polygon.exterior), 2.0).length)


def mesh_of(outline: Outline) -> Mesh:
    polygon = outline.polygon
    width = min(outline.size) if outline.is_box else inner_width(polygon)
    size = max(width / _DIVISIONS, _LEAST_SIZE, math.sqrt(polygon.area / _MOST_CELLS))
    size = min(size, max(width / 3, _LEAST_SIZE))
    loops = [_boundary_nodes(outline.rings[0], size)]
    loops += [_boundary_nodes(ring, size) for ring in outline.rings[1:] if _is_analysed(ring)]
    meshed = Polygon(loops[0], loops[1:])
    boundary = np.vstack(loops)
    firsts = np.cumsum([0, *map(len, loops)])
    following = np.concatenate(
        [first + np.roll(np.arange(len(n)), -1) for first, n in zip(firsts, loops, strict=False)]
    )
    lines = shapely.linestrings([[side.start, side.end] for side in outline.sides])
    middles = shapely.points((boundary + boundary[following]) / 2)
    sides = shapely.distance(middles[:, None], lines).argmin(axis=1)
    nodes = np.vstack([boundary, _inner_nodes(meshed, outline, size)])
    triangles = Delaunay(nodes).simplices.astype(np.intp)
    corners = nodes[triangles]
    u, v = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    solid = np.abs(u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) > _SLIVER * longest**2
    triangles = triangles[solid & shapely.contains_xy(meshed, corners.mean(axis=1))]
    return Mesh(size, nodes, triangles, following, sides)


def _is_analysed(hole: tuple[Side, ...]) -> bool:
    extent = np.ptp([side.start for side in hole], axis=0).max()
    return bool(extent > SMALL_OPENING) or any(side.held for side in hole)


def _boundary_nodes(ring: tuple[Side, ...], size: float) -> Array:
    """Evenly along each side. Of two corners that nearly coincide, one is enough."""
    points = []
    for side in ring:
        count = math.ceil(math.dist(side.start, side.end) / size - 0.01) or 1
        points += np.linspace(side.start, side.end, count, endpoint=False).tolist()
    close = min(size / 4, 60.0)
    kept = points[:1]
    for point in points[1:]:
        if min(math.dist(point, kept[-1]), math.dist(point, kept[0])) >= close:
            kept.append(point)
    return np.array(kept if len(kept) > 2 else points)


def _inner_nodes(meshed: Polygon, outline: Outline, size: float) -> Array:
    """The corners and centres of a grid's cells, which make a mesh with no bias to one diagonal."""
    xs, ys = (np.linspace(0, n, (math.ceil(n / size - 0.01) or 1) + 1) for n in outline.size)
    grids = [(xs, ys), ((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2)]
    points = np.vstack([np.stack(np.meshgrid(*grid), axis=-1).reshape(-1, 2) for grid in grids])
    points = points[shapely.contains_xy(meshed, points)]
    clear = shapely.distance(shapely.points(points), meshed.boundary) > _CLEAR_OF_EDGE * size
    inner: Array = points[clear]
    return inner
