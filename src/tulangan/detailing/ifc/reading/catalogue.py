"""The products of a file that matter to the structure, with what its relations say of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from tulangan.detailing.ifc.reading.entities import DAMAGE, GUID, NAME, OBJECT_TYPE, links, text_at
from tulangan.detailing.ifc.reading.form import Body
from tulangan.detailing.ifc.reading.grades import Grade, grade_in
from tulangan.detailing.ifc.reading.materials import Material, layered, material_of
from tulangan.detailing.ifc.reading.placements import Placements
from tulangan.detailing.ifc.reading.properties import stated_grades, stated_weights
from tulangan.detailing.ifc.reading.solids import Solids
from tulangan.detailing.ifc.reading.vocabulary import Substance, hints_in, substance_in
from tulangan.detailing.model.building import Element, Kind
from tulangan.detailing.model.geometry import turned

_KINDS: dict[str, Kind] = {
    "IfcBeam": "beam",
    "IfcColumn": "column",
    "IfcSlab": "slab",
    "IfcWall": "wall",
    "IfcFooting": "footing",
    "IfcPile": "footing",
}
_OTHERS = (
    "IfcBuildingElementProxy",
    "IfcCurtainWall",
    "IfcMember",
    "IfcPlate",
    "IfcRamp",
    "IfcRampFlight",
    "IfcRoof",
    "IfcStair",
    "IfcStairFlight",
)
_NO_MATERIAL = Material()
_REVIT_ID = re.compile(r":\d{3,}(:\d+)*$")  # Revit ends each name with the element's number
_DEEPEST_NESTING = 12  # of assemblies in a storey; a damaged file may have a loop


@dataclass(eq=False, slots=True)
class Product:
    """`ifc_class` is one of the classes above, and `whole` that of the assembly it is part of.

    `weight` is the one that the file states, in N, and `flaws` holds the codes of notices.
    `body` is None where the product has none; `broken` tells that it has one that cannot be read.
    """

    element: Element
    ifc_class: str
    kind: Kind | None
    predefined: str
    words: str
    material: Material
    grade: Grade | None
    whole: str = ""
    has_parts: bool = False
    weight: float | None = None
    body: Body | None = None
    broken: bool = False
    openings: list[Body] = field(default_factory=list)
    flaws: set[str] = field(default_factory=set)

    @property
    def hints(self) -> frozenset[str]:
        return hints_in(self.words)

    @property
    def substance(self) -> Substance:
        """By its material or, failing that, by its name or by its having a concrete grade."""
        found = self.material.substance
        found = substance_in(self.words) if found == "unknown" else found
        return "concrete" if found == "unknown" and self.grade else found


@dataclass(frozen=True, slots=True)
class _Family:
    """An IFC type. `key` is the number of its entity."""

    key: int
    name: str
    predefined: str


_NO_FAMILY = _Family(0, "", "")


def catalogue(model: Any, placements: Placements, scale: float) -> list[Product]:
    """In the order of their GlobalIds, so that the order of the file does not matter."""
    relations, solids = _Relations(model, scale), Solids(placements, scale)
    products = [
        relations.product(entity, name, solids)
        for name in (*_KINDS, *_OTHERS)
        for entity in model.by_type(name)
    ]
    products.sort(key=lambda product: product.element.guid)
    seen: Counter[str] = Counter()
    for product in products:
        guid = product.element.guid
        seen[guid] += 1
        if seen[guid] > 1:
            product.element = replace(product.element, guid=f"{guid}~{seen[guid]}")
            product.flaws.add("shared-guid")
    return products


class _Relations:
    """Each relation is walked once; asking every element for its own is far slower."""

    def __init__(self, model: Any, scale: float) -> None:
        self._scale = scale
        self._types = dict(links(model, "IfcRelDefinesByType", 4, 5))
        # Where an element has both a plain material and layers, the layers say more.
        selects = links(model, "IfcRelAssociatesMaterial", 4, 5)
        self._selects = dict(sorted(selects, key=lambda link: "Layer" in link[1].is_a()))
        self._places = dict(links(model, "IfcRelContainedInSpatialStructure", 4, 5))
        self._wholes = dict(links(model, "IfcRelAggregates", 5, 4))
        self._openings, self._parts = defaultdict(list), defaultdict(list)
        for host, opening in links(model, "IfcRelVoidsElement", 4, 5):
            self._openings[host].append(opening)
        for part, whole in self._wholes.items():
            self._parts[whole.id()].append(model.by_id(part))
        self._grades = dict(stated_grades(model))
        self._weights = dict(stated_weights(model))
        self._storeys = {s.id(): text_at(s, NAME) for s in model.by_type("IfcBuildingStorey")}
        self._families: dict[int, _Family] = {}
        self._materials: dict[int, Material] = {}

    def product(self, entity: Any, ifc_class: str, solids: Solids) -> Product:
        key = entity.id()
        family, whole = self._family(self._types.get(key)), self._wholes.get(key)
        parts = self._parts.get(key, [])
        # Layers exported as parts are the element's own solid.
        layers = [part for part in parts if part.is_a("IfcBuildingElementPart")]
        name, object_type = text_at(entity, NAME), text_at(entity, OBJECT_TYPE)
        short_name = _REVIT_ID.sub("", name)
        type_name = family.name or object_type or short_name
        words = f"{short_name} | {type_name} | {object_type}"
        material = self._material(key, family.key)
        if layers and not material.layers:
            with suppress(*DAMAGE):
                material = self._of_parts(layers, solids, ifc_class == "IfcSlab") or material
        product = Product(
            Element(text_at(entity, GUID) or f"#{key}", name, type_name, self._storey(key)),
            ifc_class,
            _KINDS.get(ifc_class),
            _predefined(entity) or family.predefined,
            words,
            material,
            self._grade((key, family.key), material, words),
            whole.is_a() if whole else "",
            any(part.is_a(other) for part in parts for other in (*_KINDS, *_OTHERS)),
            self._weights.get(key),
        )
        _read_solids(product, entity, layers, self._openings.get(key, ()), solids)
        return product

    def _family(self, entity: Any | None) -> _Family:
        if entity is None:
            return _NO_FAMILY
        key = entity.id()
        if key not in self._families:
            self._families[key] = _Family(key, text_at(entity, NAME), _predefined(entity))
        return self._families[key]

    def _grade(self, owners: tuple[int, ...], material: Material, words: str) -> Grade | None:
        """A property comes before the material's name, and that before the element's."""
        for owner in (*owners, *material.ids):
            if owner in self._grades:
                return self._grades[owner]
        for name in material.names:
            if grade := grade_in(name, of_material=True):
                return grade
        return grade_in(words, of_material=False)

    def _material(self, owner: int, family: int = 0) -> Material:
        select = self._selects.get(owner) or self._selects.get(family)
        if select is None:
            return _NO_MATERIAL
        key = select.id()
        if key not in self._materials:
            self._materials[key] = _NO_MATERIAL
            with suppress(*DAMAGE):
                self._materials[key] = material_of(select, self._scale)
        return self._materials[key]

    def _of_parts(self, parts: list[Any], solids: Solids, level: bool) -> Material | None:
        """Layers from the top of a slab down, or along a wall's own Y axis."""
        whole, found = solids.body(parts), []
        for part in parts:
            if whole and (body := solids.body([part])):
                x, y, z = (body.form.triangles.mean(axis=(0, 1)) + body.at).tolist()
                place = -z if level else turned((x, y), -whole.facing)[1]
                found.append((place, self._material(part.id()), body.form.volume))
        if not any(material.substances for _, material, _ in found):
            return None
        return layered([entry[1:] for entry in sorted(found, key=lambda e: e[0])], not level)

    def _storey(self, key: int) -> str:
        for _ in range(_DEEPEST_NESTING):
            holder = self._places.get(key) or self._wholes.get(key)
            if holder is None:
                break
            key = holder.id()
            if key in self._storeys:
                return self._storeys[key]
        return ""


def _read_solids(
    product: Product, entity: Any, layers: list[Any], openings: Iterable[Any], solids: Solids
) -> None:
    try:
        product.body = solids.body([entity]) or solids.body(layers)
    except DAMAGE:
        product.broken = True
    for opening in openings:
        try:
            product.openings += filter(None, [solids.body([opening])])
        except DAMAGE:
            product.flaws.add("broken-opening")
    if product.body and product.body.form.estimate is not None:
        product.flaws.add("open-solid")


def _predefined(entity: Any) -> str:
    try:
        value = entity.get_argument(entity.get_argument_index("PredefinedType"))
    except (*DAMAGE, OverflowError):
        return ""
    return value if isinstance(value, str) and value != "NOTDEFINED" else ""
