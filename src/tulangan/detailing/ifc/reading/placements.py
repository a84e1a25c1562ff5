"""Units and coordinate systems of a file. Matrices are 4 x 4, in the file's length unit."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale, get_prefix_multiplier

from tulangan.detailing.errors import InputError
from tulangan.detailing.ifc.reading.entities import DAMAGE
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.text import Text

IDENTITY = np.eye(4)

Vector = tuple[float, ...]


def millimetres(model: Any) -> float:
    """The file's length unit in mm."""
    try:
        units = model.by_type("IfcProject")[0].UnitsInContext.Units
        stated = any(getattr(unit, "UnitType", None) == "LENGTHUNIT" for unit in units)
        scale = 1000 * float(calculate_unit_scale(model)) if stated else 0.0
    except DAMAGE:
        scale = 0.0
    if not 0 < scale < math.inf:
        raise InputError(
            Text(
                "The model states no unit of length; export it again with its units.",
                "Model tidak menyebut satuan panjang; ekspor ulang beserta satuannya.",
            )
        )
    return scale


def unit_of(model: Any, unit_type: str) -> float | None:
    """The file's SI unit of pressure in Pa, or of mass in kg, if it has one."""
    try:
        for unit in model.by_type("IfcProject")[0].UnitsInContext.Units:
            if unit.is_a("IfcSIUnit") and unit.UnitType == unit_type:
                return float(get_prefix_multiplier(unit.Prefix)) / (
                    1000 if unit.Name == "GRAM" else 1
                )
    except DAMAGE:
        pass
    return None


class Placements:
    """Works out each placement once."""

    def __init__(self) -> None:
        self._known: dict[int, Array] = {}

    def world(self, placement: Any) -> Array:
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            if placement.is_a() == "IfcLocalPlacement":
                parent, axes = placement.get_argument(0), placement.get_argument(1)
                self._known[key] = self.world(parent) @ self.local(axes)
            elif placement.is_a() == "IfcGridPlacement":
                self._known[key] = self._on_grid(placement)
            else:
                self._known[key] = get_local_placement(placement)
        return self._known[key]

    def local(self, axes: Any) -> Array:
        """The matrix of an IfcAxis2Placement2D or 3D."""
        if axes is None:
            return IDENTITY
        key = axes.id()
        if key not in self._known:
            z, x = (axes[1], axes[2]) if axes.is_a() == "IfcAxis2Placement3D" else (None, axes[1])
            matrix = _rotation(_ratios(z), _ratios(x)).copy()
            location = axes[0][0]
            matrix[: len(location), 3] = location
            self._known[key] = matrix
        return self._known[key]

    def mapping(self, item: Any) -> Array:
        """The matrix of an IfcMappedItem, which may mirror and scale."""
        target = item[1]
        key = target.id()
        if key not in self._known:
            z = getattr(target, "Axis3", None)
            matrix = _rotation(_ratios(z), _ratios(target.Axis1)).copy()
            y = _ratios(target.Axis2)
            if y and matrix[: len(y), 1] @ y < 0:
                matrix[:3, 1] *= -1
            scale = target.Scale or 1.0
            others = [getattr(target, name, None) or scale for name in ("Scale2", "Scale3")]
            matrix[:3, :3] *= (scale, *others)
            location = target.LocalOrigin[0]
            matrix[: len(location), 3] = location
            self._known[key] = matrix
        return self._known[key] @ self.local(item[0][0])

    def _on_grid(self, placement: Any) -> Array:
        crossing = placement.PlacementLocation
        axis = crossing.IntersectingAxes[0]
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        point, towards = _crossing(crossing), placement.PlacementRefDirection
        if towards is not None and towards.is_a("IfcVirtualGridIntersection"):
            x = tuple((_crossing(towards) - point)[:2].tolist())
        else:
            x = _ratios(towards)
        matrix = _rotation((), x).copy()
        matrix[:3, 3] = point
        return self.world(grid.ObjectPlacement) @ matrix


def line_ends(curve: Any) -> Array:
    """The two ends of a straight curve in its own plane; raises ValueError for any other."""
    if curve.is_a("IfcPolyline"):
        points = [point[0][:2] for point in curve.Points]
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = [point[:2] for point in curve.Points.CoordList]
    elif curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcLine"):
        points = [_trim(curve.BasisCurve, trim[0]) for trim in (curve.Trim1, curve.Trim2)]
    else:
        points = []
    if len(points) != 2:
        raise ValueError("not a straight line")
    return np.array(points, dtype=float)


def _trim(line: Any, trim: Any) -> Any:
    if trim.is_a("IfcCartesianPoint"):
        return trim[0][:2]
    step = np.array(line.Dir.Orientation[0][:2])
    return line.Pnt[0][:2] + step / np.hypot(*step) * line.Dir.Magnitude * trim[0]


def _crossing(intersection: Any) -> Array:
    offsets = (*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0)
    normals, distances = [], []
    for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
        start, end = line_ends(axis.AxisCurve)[:: 1 if axis.SameSense else -1]
        left = np.array([start[1] - end[1], end[0] - start[0]]) / math.dist(start, end)
        normals.append(left)
        distances.append(left @ start + offset)
    return np.append(np.linalg.solve(normals, distances), offsets[2])


def _ratios(direction: Any) -> Vector:
    return () if direction is None else tuple(direction[0])


@lru_cache(maxsize=4096)
def _rotation(z_ratios: Vector, x_ratios: Vector) -> Array:
    z = _unit(np.array((*z_ratios, 0.0)[:3] if z_ratios else (0.0, 0.0, 1.0)))
    default = (0.0, 1.0, 0.0) if abs(z[0]) > 1 - 1e-12 else (1.0, 0.0, 0.0)
    x = np.array((*x_ratios, 0.0)[:3] if x_ratios else default)
    x = _unit(x - (x @ z) * z)
    matrix = np.eye(4)
    matrix[:3, :3] = np.column_stack([x, np.cross(z, x), z])
    return matrix


def _unit(vector: Array) -> Array:
    length = math.hypot(*vector)
    if not 1e-12 < length < math.inf:
        raise ValueError("a direction has no length")
    return vector / length
