"""The concrete grades and weights that a file states as properties and quantities."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from tulangan.detailing.ifc.reading.entities import DAMAGE, NAME, text_at
from tulangan.detailing.ifc.reading.grades import Grade, grade_in, grade_of_number
from tulangan.detailing.ifc.reading.materials import GRAVITY
from tulangan.detailing.ifc.reading.placements import unit_of

_PROPERTY_NAME = 0
_STRENGTH = re.compile(
    r"(concrete)?(compressive ?strength|strength ?class|grade)$|f\W?c\W?k?$|"
    r"mutu( ?beton)?$|kuat ?tekan( beton)?$|concrete (grade|class|compression|strength)$",
    re.IGNORECASE,
)


def stated_grades(model: Any) -> Iterator[tuple[int, Grade]]:
    """(id of an element, type or material, the grade that a property gives it)."""
    unit = unit_of(model, "PRESSUREUNIT")
    if model.schema == "IFC2X3":
        for stated in model.by_type("IfcMechanicalConcreteMaterialProperties"):
            with suppress(*DAMAGE):
                if grade := grade_of_number(stated.CompressiveStrength, unit):
                    yield stated.Material.id(), grade
    for stated in model.by_type("IfcPropertySingleValue"):
        if _STRENGTH.match(text_at(stated, _PROPERTY_NAME)):
            with suppress(*DAMAGE):
                if grade := _property_grade(stated[2][0], unit):
                    yield from ((owner.id(), grade) for owner in _owners(model, stated))


def stated_weights(model: Any) -> Iterator[tuple[int, float]]:
    kilograms = unit_of(model, "MASSUNIT") or 1.0
    for stated in model.by_type("IfcQuantityWeight"):
        if text_at(stated, _PROPERTY_NAME) in ("NetWeight", "Weight"):
            with suppress(*DAMAGE):
                weight = stated[3] * kilograms * GRAVITY
                yield from ((owner.id(), weight) for owner in _owners(model, stated))


def _property_grade(value: str | float, unit: float | None) -> Grade | None:
    if not isinstance(value, str):
        return grade_of_number(value, unit)
    named = grade_in(value, of_material=True)
    return named or grade_of_number(float(value.replace(",", ".")), None)


def _owners(model: Any, stated: Any) -> Iterator[Any]:
    for group in model.get_inverse(stated):
        if material := getattr(group, "Material", None):
            yield material
        # Our own output repeats the strength that was used, which the model never stated.
        elif group.is_a("IfcPropertySetDefinition") and not _is_ours(group):
            for user in model.get_inverse(group):
                yield from user[4] if user.is_a("IfcRelDefinesByProperties") else (user,)


def _is_ours(properties: Any) -> bool:
    return "tulangan" in text_at(properties, NAME).lower()
