"""The building's own axes and origin, and its storeys and grid in them."""

import math
import statistics
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tulangan.detailing.ifc.reading.catalogue import Product
from tulangan.detailing.ifc.reading.entities import DAMAGE
from tulangan.detailing.ifc.reading.form import Body, Form, commonest, tidy
from tulangan.detailing.ifc.reading.placements import Placements, line_ends
from tulangan.detailing.model.building import GridLine, Placement, Storey
from tulangan.detailing.model.geometry import Point2, Point3, turned

# Elevations are kept as the modeller gave them unless that puts the base this far from zero.
_FARTHEST_BASE = 100_000.0
_FARTHEST_GRID = 500_000.0


def world_storeys(model: Any, placements: Placements, scale: float) -> list[tuple[Storey, float]]:
    """Each storey at the height of its placement, with the elevation that it claims."""
    storeys = []
    for storey in model.by_type("IfcBuildingStorey"):
        with suppress(*DAMAGE):
            height = float(placements.world(storey.ObjectPlacement)[2, 3]) * scale
            claimed = height if storey.Elevation is None else storey.Elevation * scale
            height = claimed if storey.ObjectPlacement is None else height
            if math.isfinite(height + claimed):
                storeys.append((Storey(str(storey.Name or "").strip(), height), claimed))
    # Some programs leave every storey at the origin and put the height in the elements.
    if len({round(s.elevation) for s, _ in storeys}) == 1 < len({c for _, c in storeys}):
        return [(replace(s, elevation=s.elevation + c), c) for s, c in storeys]
    return storeys


def own_axes(frame: Sequence[Product], storeys: Sequence[tuple[Storey, float]]) -> Placement:
    """X is the main direction nearest to the file's X; the first columns stand on the axes."""
    bodies = [p.body for p in frame if p.body]
    lines = [p.body for p in frame if p.body and p.kind in ("beam", "wall")] or bodies
    lengths = [max(body.form.aligned.size[:2]) for body in lines]
    headings = [body.form.heading for body in lines]
    angle = commonest(np.array(headings), np.array(lengths), math.pi / 2)
    angle -= math.pi / 2 if angle > math.pi / 4 + 1e-6 else 0.0

    posts = [p.body for p in frame if p.body and p.kind == "column"] or lines
    centres = [turned(_middle(body), -angle) for body in posts]
    corner = turned((min(x for x, _ in centres), min(y for _, y in centres)), angle)

    base = min(body.bottom for body in bodies)
    zeros = [statistics.median_low(s.elevation - c for s, c in storeys)] if storeys else []
    zeros += [0.0, *sorted(s.elevation for s, _ in storeys), base]
    zero = next(z for z in zeros if abs(base - z) < _FARTHEST_BASE)
    return Placement((*corner, zero), angle)


def _middle(body: Body) -> Point2:
    low, high = body.form.aligned.low, body.form.aligned.high
    x, y = turned(((low[0] + high[0]) / 2, (low[1] + high[1]) / 2), body.form.heading)
    return body.at[0] + x, body.at[1] + y


def local_point(point: Sequence[float], axes: Placement) -> Point3:
    x, y = turned((point[0] - axes.origin[0], point[1] - axes.origin[1]), -axes.angle)
    return x, y, point[2] - axes.origin[2]


def move_to(axes: Placement, products: Sequence[Product]) -> None:
    """Takes the products' bodies from the world's axes to the building's."""
    forms: dict[Form, Form] = {}

    def local(body: Body) -> Body:
        if body.form not in forms:
            forms[body.form] = body.form.turned(-axes.angle)
        return Body(forms[body.form], local_point(body.at, axes), body.facing - axes.angle)

    for product in products:
        product.body = local(product.body) if product.body else None
        product.openings = [local(opening) for opening in product.openings]


def local_storeys(storeys: Sequence[tuple[Storey, float]], axes: Placement) -> tuple[Storey, ...]:
    levels = {(tidy(s.elevation - axes.origin[2]), s.name) for s, _ in storeys}
    return tuple(Storey(name, elevation) for elevation, name in sorted(levels))


def grid_lines(
    model: Any, placements: Placements, scale: float, axes: Placement
) -> tuple[GridLine, ...]:
    """The straight, labelled axes. A grid is often repeated on every storey; the longest counts."""
    found = []
    for grid in model.by_type("IfcGrid"):
        with suppress(*DAMAGE):
            matrix = placements.world(grid.ObjectPlacement)
            for axis in (*grid.UAxes, *grid.VAxes, *(grid.WAxes or ())):
                with suppress(*DAMAGE):
                    world = (line_ends(axis.AxisCurve) @ matrix[:3, :2].T + matrix[:3, 3]) * scale
                    ends = (local_point(point, axes) for point in world.tolist())
                    start, end = sorted((tidy(x), tidy(y)) for x, y, _ in ends)
                    if axis.AxisTag and start != end and math.hypot(*start) < _FARTHEST_GRID:
                        found.append(GridLine(str(axis.AxisTag), start, end))
    found.sort(key=lambda line: (math.dist(line.start, line.end), line.start))
    longest = {line.label: line for line in found}
    return tuple(sorted(longest.values(), key=lambda line: (line.start, line.end, line.label)))
