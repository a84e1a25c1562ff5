"""From a solid to the level plates that it stands for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from tulangan.detailing.ifc.reading.findings import UnfitError
from tulangan.detailing.ifc.reading.form import Body, Form, merged
from tulangan.detailing.ifc.reading.materials import Material
from tulangan.detailing.model.geometry import Flags

# A roof laid to falls is still a level slab.
_STEEPEST_FALL = 0.035
_NARROWEST = 250.0
_THICKEST_PLANK = 600.0


@dataclass(frozen=True, slots=True)
class Plate:
    """From the form's origin; the thickness is that of the whole solid."""

    plan: Geometry
    top: float
    thickness: float


def plates(form: Form) -> tuple[list[Plate], set[str]]:
    """A plate for each level of the top face, and the codes of the repairs made."""
    if form.volume > 0.9995 * form.plan.area * form.size[2]:
        return [Plate(form.plan, form.high[2], form.size[2])], set()
    rise = form.normals[:, 2] / np.maximum(form.areas, 1e-9)
    upward = rise > 0.05
    level = rise > 1 - 1e-8
    gentle = rise > 1 - _STEEPEST_FALL**2 / 2
    total = form.normals[upward, 2].sum()
    if len(form.parts) == 1 and total > 1.3 * form.plan.area and form.size[2] < _THICKEST_PLANK:
        raise UnfitError("hollow")
    if form.areas[gentle].sum() < 0.9 * total:
        raise UnfitError("pitched")
    if form.areas[level].sum() < 0.9 * total:
        return [_levelled(form, gentle)], {"slab-levelled"}
    found = _stepped(form, level, rise < -1 + 1e-8)
    held = sum(plate.plan.area * plate.thickness for plate in found)
    if abs(form.volume - held) < 0.002 * held:
        return found, set()
    return found, {"section-simplified" if form.volume > held else "notches-filled"}


def _levelled(form: Form, gentle: Flags) -> Plate:
    tops = form.triangles[gentle][:, :, 2]
    mean = float(np.average(tops.mean(axis=1), weights=form.areas[gentle]))
    thickness = form.volume / form.plan.area
    if abs(mean - thickness - form.low[2]) < 1:  # a flat soffit under the falls
        return Plate(form.plan, float(tops.min()), float(tops.min()) - form.low[2])
    return Plate(form.plan, mean, thickness)


def _faces(form: Form, chosen: Flags) -> list[tuple[float, Geometry]]:
    """Level faces by their height, lowest first."""
    triangles = form.triangles[chosen]
    heights = triangles[:, 0, 2].round(1)
    return [
        (height, merged(shapely.polygons(triangles[heights == height][:, :, :2])))
        for height in np.unique(heights).tolist()
    ]


def _stepped(form: Form, up: Flags, down: Flags) -> list[Plate]:
    """Ribs, drop panels and grooves are passed over: the commonest soffit gives the thickness."""
    soffits, seen = [], shapely.Polygon()
    for height, face in _faces(form, down):
        soffits.append((height, face.difference(seen)))
        seen = seen.union(face)
    found, seen = [], shapely.Polygon()
    for top, face in reversed(_faces(form, up)):
        exposed, seen = merged([face.difference(seen)]), seen.union(face)
        under = [(exposed.intersection(s).area, z) for z, s in soffits if z < top]
        if under and not exposed.buffer(-_NARROWEST / 2).is_empty:
            wide = [z for area, z in under if area > 0.2 * exposed.area] or [max(under)[1]]
            found.append(Plate(exposed, top, top - max(wide)))
    if not found:
        raise UnfitError("shape")
    # Kerbs and channels go with the plate that they lie on.
    rest = form.plan.difference(merged(plate.plan for plate in found))
    main = max(found, key=lambda plate: round(plate.plan.area))
    whole = Plate(merged([main.plan, rest]), main.top, main.thickness)
    return [whole if plate is main else plate for plate in found]


def pierced(plan: Geometry, top: float, thickness: float, openings: Sequence[Body]) -> Geometry:
    """Less the openings that take half of the thickness or more."""
    holes = [
        hole.plan
        for hole in openings
        if min(hole.top, top) - max(hole.bottom, top - thickness) >= thickness / 2
    ]
    if not holes:
        return plan
    left = plan.difference(merged(holes))
    return left.buffer(-1, join_style="mitre").buffer(1, join_style="mitre").simplify(0.2)


def structural_layer(material: Material, solid: float) -> tuple[float, float, float]:
    """The depth of the structure below the solid's top, its thickness, and the finishes' N/mm².

    Exports list a floor's layers from the top and state their direction unreliably, so a list is
    read from the bottom only where it starts with the structure and goes on to a screed or tiles.
    """
    above, below = material.coats(solid)
    if not above and material.forward and sum(layer.thickness for layer in below) > 20:
        above, below = below, above
    over, under = (sum(layer.thickness for layer in side) for side in (above, below))
    weight = sum(layer.thickness * layer.unit_weight for layer in (*above, *below))
    return over, solid - over - under, weight
