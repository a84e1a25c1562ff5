"""Turns each product into members or weights, and keeps account of those that are left out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from shapely.errors import ShapelyError

from tulangan.detailing.ifc.reading import beams, columns, slabs, walls
from tulangan.detailing.ifc.reading.catalogue import Product
from tulangan.detailing.ifc.reading.entities import DAMAGE
from tulangan.detailing.ifc.reading.findings import NOT_OURS, UNFIT, Findings, UnfitError
from tulangan.detailing.ifc.reading.form import Body, moved, polygons, tidy, tidy_outline
from tulangan.detailing.ifc.reading.grades import DEFAULT_FC
from tulangan.detailing.ifc.reading.roles import Use
from tulangan.detailing.ifc.reading.vocabulary import size_in
from tulangan.detailing.ifc.reading.weights import spread, whole_weight
from tulangan.detailing.model.building import (
    Beam,
    Column,
    Footing,
    Kind,
    LeftOut,
    Opening,
    Slab,
    Wall,
    Weight,
)
from tulangan.detailing.model.geometry import Point3
from tulangan.detailing.settings.schema import Override
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

# A smaller piece of a slab is a scrap that columns or walls cut off.
_LEAST_SLAB = 0.2e6
_NOTICE_OF = {
    "broken": "broken-geometry",
    "duplicate": "duplicates-dropped",
    "wrap": "wraps-dropped",
    "practical": "practical-members",
    "lintel": "practical-members",
    "unnamed-wall": "masonry-assumed",
    "": "not-weighed",
}


class Members:
    """The building while it is being read. `said` is the project file's word on each GlobalId."""

    def __init__(
        self, products: Sequence[Product], said: dict[str, Override], fc: float | None
    ) -> None:
        self.products = {product.element.guid: product for product in products}
        self.said = said
        self.findings = Findings()
        self.columns: list[Column] = []
        self.beams: list[Beam] = []
        self.slabs: list[Slab] = []
        self.walls: list[Wall] = []
        self.footings: list[Footing] = []
        self.weights: list[Weight] = []
        self.left_out: list[LeftOut] = []
        self._fc = fc
        self._beam_shapes = cache(beams.beam_shapes)
        self._column_shapes = cache(columns.column_shapes)
        self._plates = cache(slabs.plates)
        self._leaves = cache(walls.leaves)

    def add(self, product: Product, use: Use) -> None:
        if use.role == "load" or use.role == "none" or product.body is None:
            self._leave(product, use.reason, weigh=use.role == "load")
            return
        build = {
            "beam": self._add_beam,
            "column": self._add_column,
            "slab": self._add_slab,
            "wall": self._add_wall,
            "footing": self._add_footing,
        }[use.role]
        try:
            repairs = build(product, product.body)
        except UnfitError as unfit:
            self._leave(product, _reason(product, unfit.reason), weigh=True, kind=use.role)
        except (*DAMAGE, ShapelyError):
            self._leave(product, "shape", weigh=True, kind=use.role)
        else:
            if use.role not in (product.kind, "footing") and not self.is_given(product):
                repairs = {*repairs, "reclassified"}
            if product.openings and use.role in ("beam", "column"):
                repairs = {*repairs, "member-openings"}
            for code in repairs:
                self.findings.note(code, product.element.guid)

    def is_given(self, product: Product) -> bool:
        """Whether the project file states its role, which no rule may then change."""
        return self.said[product.element.guid].role is not None

    def remove(self, guids: Iterable[str], reason: str, weigh: bool = False) -> None:
        """Takes elements out of the structure again."""
        gone = sorted({guid for guid in guids if not self.is_given(self.products[guid])})
        if not gone:
            return
        chosen = set(gone)
        self.columns = [m for m in self.columns if m.element.guid not in chosen]
        self.beams = [m for m in self.beams if m.element.guid not in chosen]
        self.slabs = [m for m in self.slabs if m.element.guid not in chosen]
        self.walls = [m for m in self.walls if m.element.guid not in chosen]
        self.weights = [m for m in self.weights if m.element.guid not in chosen]
        self.left_out = [m for m in self.left_out if m.element.guid not in chosen]
        for guid in gone:
            product = self.products[guid]
            self.findings.forget(guid)
            if reason == "footing" and product.body:
                self._add_footing(product, product.body)
            else:
                self._leave(product, reason, weigh)

    def _leave(self, product: Product, reason: str, weigh: bool, kind: Kind | None = None) -> None:
        if weigh and product.body:
            try:
                self.weights += whole_weight(product, product.body, reason)
            except (*DAMAGE, ShapelyError):
                reason = "broken"
        guid = product.element.guid
        if product.broken and reason != "ignore":
            self.findings.note("broken-geometry", guid, product.element.name or guid)
        elif reason in _NOTICE_OF:
            self.findings.note(_NOTICE_OF[reason], guid, product.element.name or guid)
        elif product.kind is None and reason == "not-concrete" and product.substance == "concrete":
            self.findings.note("concrete-not-designed", guid, product.element.name or guid)
        if kind := product.kind or kind:
            if reason in UNFIT:
                self.left_out.append(LeftOut(product.element, kind, "skipped", UNFIT[reason]))
            else:
                self.left_out.append(LeftOut(product.element, kind, "other", NOT_OURS[reason]))

    def _strength(self, product: Product) -> float:
        guid, grade = product.element.guid, product.grade
        given = self.said[guid].fc or self._fc
        if grade is None:
            if not given:
                self.findings.note("fc-assumed", guid, f"{DEFAULT_FC:g}")
            return given or DEFAULT_FC
        stated = f"{grade.fc:g} MPa"
        stated = stated if grade.written.endswith(stated) else f"{grade.written} → {stated}"
        if not given:
            self.findings.note("fc-from-model", guid, stated)
        elif given > 1.03 * grade.fc:
            self.findings.note("fc-differs", guid, stated)
        return given or grade.fc

    def _weigh_rest(self, product: Product, body: Body, held: float, repairs: set[str]) -> None:
        if repairs & {"section-simplified", "slab-levelled"}:
            rest = (body.form.volume - held) * CONCRETE_WEIGHT
            self.weights += spread(product, body, rest, "other")

    def _add_beam(self, product: Product, body: Body) -> set[str]:
        shapes, repairs = self._beam_shapes(
            body.form, round(body.facing, 6), size_in(product.words)
        )
        fc = self._strength(product)
        for shape in shapes:
            start, end = sorted((_placed(shape.start, body), _placed(shape.end, body)), key=_order)
            self.beams.append(Beam(product.element, start, end, tidy(shape.b), tidy(shape.h), fc))
        held = sum(math.dist(s.start, s.end) * s.b * s.h for s in shapes)
        self._weigh_rest(product, body, held, repairs)
        return repairs

    def _add_column(self, product: Product, body: Body) -> set[str]:
        shapes, repairs = self._column_shapes(body.form, size_in(product.words))
        fc = self._strength(product)
        for shape in shapes:
            x, y, bottom = _placed((*shape.centre, shape.bottom), body)
            top, angle = tidy(body.at[2] + shape.top), _tidy_angle(shape.angle)
            self.columns.append(
                Column(product.element, (x, y), bottom, top, angle, shape.section, fc)
            )
        held = sum(s.section.area * (s.top - s.bottom) for s in shapes)
        self._weigh_rest(product, body, held, repairs)
        return repairs

    def _add_slab(self, product: Product, body: Body) -> set[str]:
        plates, repairs = self._plates(body.form)
        fc, found = self._strength(product), []
        for plate in plates:
            top = body.at[2] + plate.top
            plan = moved(plate.plan, body.at[0], body.at[1])
            plan = slabs.pierced(plan, top, plate.thickness, product.openings)
            over, thickness, finishes = slabs.structural_layer(product.material, plate.thickness)
            if thickness < plate.thickness - 0.5:
                repairs = {*repairs, "finishes-removed"}
            sizes = tidy(top - over), tidy(thickness), fc, round(finishes, 9)
            pieces = polygons(plan, min(_LEAST_SLAB, plan.area / 10))
            found += [Slab(product.element, tidy_outline(piece), *sizes) for piece in pieces]
        if not found:
            raise UnfitError("shape")
        self.slabs += found
        self._weigh_rest(product, body, sum(p.plan.area * p.thickness for p in plates), repairs)
        return repairs

    def _add_wall(self, product: Product, body: Body) -> set[str]:
        fc, found, repairs, rest = self._strength(product), [], set(), 0.0
        for leaf in self._leaves(body.form):
            face = walls.opened(leaf, body, product.openings)
            (x0, z0, x1, z1), holes, filled = walls.holes_in(face)
            coats = product.material.coats(leaf.thickness)
            before, after = (sum(layer.thickness for layer in side) for side in coats)
            # Layers run along the element's own Y axis, or against it.
            same_way = (math.cos(body.facing - leaf.angle) > 0) == product.material.forward
            left = (before - after) / 2 * (1 if same_way else -1)
            start, end = (_placed((*leaf.point(x, left), 0.0), body) for x in (x0, x1))
            spans = [(a - x0, b - x0, low, high) for a, low, b, high in holes]
            if _order(end) < _order(start):
                start, end = end, start
                spans = [(x1 - b, x1 - a, low, high) for a, low, b, high in holes]
            z = body.at[2]
            openings = sorted((tidy(a), tidy(b), tidy(z + c), tidy(z + d)) for a, b, c, d in spans)
            thickness = leaf.thickness - before - after
            sizes = tidy(z + z0), tidy(z + z1), tidy(thickness), fc
            cut = tuple(Opening(*opening) for opening in openings)
            found.append(Wall(product.element, start[:2], end[:2], *sizes, cut))
            kept = (x1 - x0) * (z1 - z0) - sum((b - a) * (d - c) for a, b, c, d in spans)
            surplus = max(face.area - kept - 1e4, 0.0) * thickness * CONCRETE_WEIGHT
            coating = face.area * sum(c.thickness * c.unit_weight for side in coats for c in side)
            rest += surplus + coating
            said = {
                "notches-filled": filled,
                "section-simplified": surplus,
                "finishes-removed": before + after,
            }
            repairs |= {code for code, applies in said.items() if applies}
        self.walls += found
        self.weights += spread(product, body, rest, "wall") if rest else []
        return repairs

    def _add_footing(self, product: Product, body: Body) -> set[str]:
        self.footings += [
            Footing(product.element, tidy_outline(outline), tidy(body.bottom), tidy(body.top))
            for outline in polygons(body.plan)
        ]
        if product.kind:
            self._leave(replace(product, broken=False), "footing", weigh=False)
        return set()


def _reason(product: Product, unfit: str) -> str:
    """A thin-walled section or a pitched sheet that nothing calls concrete is not concrete."""
    if unfit == "pitched" and "stair" in product.hints:
        return "stair"
    if product.substance == "unknown" and unfit == "hollow":
        return "steel"
    return "not-concrete" if product.substance == "unknown" and unfit == "pitched" else unfit


def _placed(point: Point3, body: Body) -> Point3:
    x, y, z = body.at
    return tidy(point[0] + x), tidy(point[1] + y), tidy(point[2] + z)


def _order(point: Point3) -> float:
    """Rises along +X and along +Y, so a member points the same way however it was drawn."""
    return point[0] + 1.001 * point[1]


def _tidy_angle(angle: float) -> float:
    quarters = round(angle / (math.pi / 2))
    return quarters * math.pi / 2 + round(angle - quarters * math.pi / 2, 5) + 0.0
