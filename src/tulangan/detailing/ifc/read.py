"""From an IFC file to the building that it shows."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tulangan.detailing.errors import InputError
from tulangan.detailing.ifc.opening import open_model
from tulangan.detailing.ifc.reading import axes
from tulangan.detailing.ifc.reading.catalogue import Product, catalogue
from tulangan.detailing.ifc.reading.foreign import foreign_bars_notice
from tulangan.detailing.ifc.reading.infill import trim_masonry
from tulangan.detailing.ifc.reading.members import Members
from tulangan.detailing.ifc.reading.placements import Placements, millimetres
from tulangan.detailing.ifc.reading.restoring import restore
from tulangan.detailing.ifc.reading.roles import use_of
from tulangan.detailing.ifc.reading.sifting import sift
from tulangan.detailing.ifc.reading.vocabulary import hints_in, size_in
from tulangan.detailing.model.building import Building
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.resize import resized
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.selection import overrides_by_guid

# The sides, in mm, between which the usual column or beam of any building lies.
_PLAUSIBLE_SIDE = (20.0, 5000.0)
_LONGEST = 1e6
_NOT_CONCRETE = {"steel": Text("steel", "baja"), "timber": Text("timber", "kayu")}


def read_building(path: Path | str, settings: Settings) -> Building:
    """Raises `InputError` for a file that cannot be read or that holds no concrete frame."""
    path = Path(path)
    model = open_model(path)
    scale, placements = millimetres(model), Placements()
    products = catalogue(model, placements, scale)
    elements = [product.element for product in products]
    said = overrides_by_guid(elements, settings)
    _check_sizes(path.name, products)
    uses = [use_of(product, said[product.element.guid].role) for product in products]

    frame = [p for p, u in zip(products, uses, strict=True) if u.role in ("beam", "column", "wall")]
    if not frame:
        raise _no_frame(path.name, model, products)
    storeys = axes.world_storeys(model, placements, scale)
    placement = axes.own_axes(frame, storeys)
    axes.move_to(placement, products)

    members = Members(products, said, settings.materials.fc)
    for product, use in zip(products, uses, strict=True):
        members.add(product, use)
    sift(members)
    restore(members)
    trim_masonry(members)
    _note_doubts(members)
    if not _is_frame(members, products):
        raise _no_frame(path.name, model, products)

    building = Building(
        name=_name(model) or path.stem,
        columns=tuple(sorted(members.columns, key=lambda c: (c.bottom, c.centre, c.top))),
        beams=tuple(sorted(members.beams, key=lambda b: (b.start[2], b.start, b.end, b.h))),
        slabs=tuple(sorted(members.slabs, key=lambda s: (s.top, s.outline.bounds))),
        walls=tuple(sorted(members.walls, key=lambda w: (w.bottom, w.start, w.end))),
        footings=tuple(sorted(members.footings, key=lambda f: (f.top, f.outline.bounds))),
        weights=tuple(sorted(members.weights, key=lambda w: (w.bottom, w.outline.bounds, w.top))),
        left_out=tuple(sorted(members.left_out, key=lambda out: (out.kind, out.element.guid))),
        storeys=axes.local_storeys(storeys, placement),
        grids=axes.grid_lines(model, placements, scale, placement),
        placement=placement,
        notices=(*members.findings.notices(), *filter(None, [foreign_bars_notice(model)])),
    )
    return resized(building, settings)


def _is_frame(members: Members, products: Sequence[Product]) -> bool:
    spanning = members.beams or any(not slab.on_ground for slab in members.slabs)
    if members.columns or members.beams:
        return bool(spanning and (members.columns or members.walls))
    # Walls and slabs alone are a structure, unless they are the cellar of a steel or timber frame.
    others = Counter(p.kind for p in products if p.substance in ("steel", "timber"))
    framed = others["column"] > len(members.walls) and others["beam"] > 0
    return bool(spanning and members.walls) and not framed


def _name(model: Any) -> str:
    names = (building[2] for building in model.by_type("IfcBuilding"))
    return next((name.strip() for name in names if isinstance(name, str)), "")


def _note_doubts(members: Members) -> None:
    """What was assumed of the members that remain, and where a name contradicts its solid."""
    note = members.findings.note
    for guid, product in members.products.items():
        for flaw in product.flaws:
            note(flaw, guid, product.element.name or guid)
    sections = [(b.element, b.b, b.h) for b in members.beams]
    sections += [(c.element, c.section.b, c.section.h) for c in members.columns]
    for element, b, h in sections:
        named = size_in(members.products[element.guid].words)
        if named and math.dist(named, sorted((b, h))) > 3:
            note("name-disagrees", element.guid, f"{named[0]:g} x {named[1]:g} → {b:g} x {h:g}")
    others = [m.element for m in members.slabs] + [m.element for m in members.walls]
    for element in (*(element for element, _, _ in sections), *others):
        product = members.products[element.guid]
        if product.substance == "unknown" and not members.is_given(product):
            note("concrete-assumed", element.guid)
        mixed = set(product.material.substances) - {"concrete", "unknown", "steel"}
        if mixed and not product.material.layers and product.kind in ("slab", "wall"):
            note("layers-unknown", element.guid)
        hints = product.hints.union(*map(hints_in, product.material.names))
        for kind in hints & {"precast", "lightweight"}:
            note(kind, element.guid)


def _check_sizes(name: str, products: Sequence[Product]) -> None:
    """All of an absurd size is a wrong unit; one of an absurd size is a broken element."""
    sides = sorted(min(p.body.form.aligned.size) for p in products if p.body and p.kind)
    if sides and not _PLAUSIBLE_SIDE[0] <= sides[len(sides) // 2] <= _PLAUSIBLE_SIDE[1]:
        side = f"{sides[len(sides) // 2]:,.7g}"
        raise InputError(
            Text(
                f"The members of {name} are about {side} mm thick, so its unit of length must be "
                "wrong; export it again with the right unit.",
                f"Tebal elemen {name} sekitar {side.replace(',', '')} mm, jadi satuan panjangnya "
                "pasti salah; ekspor ulang dengan satuan yang benar.",
            )
        )
    for product in products:
        if product.body and max(product.body.form.size) > _LONGEST:
            product.body, product.broken = None, True


def _no_frame(name: str, model: Any, products: Sequence[Product]) -> InputError:
    lines = [p for p in products if p.kind in ("beam", "column")]
    commonest = Counter(p.substance for p in lines).most_common(2)
    others = [_NOT_CONCRETE[substance] for substance, _ in commonest if substance in _NOT_CONCRETE]
    if not products and model.by_type("IfcStructuralMember"):
        cause = Text(
            "holds only an analytical model; export the physical beams, columns and slabs",
            "hanya berisi model analitis; ekspor balok, kolom dan pelat fisiknya",
        )
    elif others:
        en, indonesian = " and ".join(o.en for o in others), " dan ".join(o.id for o in others)
        cause = Text(
            f"holds no concrete frame, as its beams and columns are {en}; give a model of a "
            "reinforced-concrete building",
            f"tidak berisi rangka beton, karena balok dan kolomnya dari {indonesian}; berikan "
            "model gedung beton bertulang",
        )
    elif lines and all(product.body is None for product in lines):
        cause = Text(
            "has no beam or column with a solid that can be read; export it with 3D geometry",
            "tidak memiliki balok atau kolom yang bentuknya terbaca; ekspor dengan geometri 3D",
        )
    else:
        cause = Text(
            "holds no concrete frame (columns or walls that carry beams or slabs); export the "
            "structural model, or give the members a role under [[override]]",
            "tidak berisi rangka beton (kolom atau dinding yang memikul balok atau pelat); ekspor "
            "model struktur, atau beri peran pada elemennya dengan [[override]]",
        )
    return InputError(Text(f"{name} {cause.en}.", f"{name} {cause.id}."))
