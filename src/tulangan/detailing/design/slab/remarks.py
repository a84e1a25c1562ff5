"""What the engineer must be told of the slabs beside their checks."""

from collections.abc import Iterator

from tulangan.detailing.design.slab.checks import hook_check
from tulangan.detailing.design.slab.continuity import clamped_sides
from tulangan.detailing.design.slab.plan import DeckPlan, SlabPlan
from tulangan.detailing.design.slab.task import Task
from tulangan.detailing.model.check import Unchecked
from tulangan.detailing.model.frame import Frame, Panel, guids_of
from tulangan.detailing.model.slab_plan import CONTINUOUS, DeckPlace
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847.anchorage import LEAST_DEVELOPMENT

_DIAPHRAGM = Text(
    "Slabs are checked for gravity loads only: not as diaphragms, chords or collectors",
    "Pelat hanya diperiksa terhadap beban gravitasi: tidak sebagai diafragma, kord atau kolektor",
)
_POINT_LOAD = Text(
    "Concentrated live loads on slabs, such as wheels, line loads at a balcony's edge and the live "
    "load of a stair that rests on a slab",
    "Beban hidup terpusat pada pelat, seperti beban roda, beban garis di tepi balkon, dan beban "
    "hidup tangga yang menumpu pada pelat",
)
_ROOT = Text(
    "A cantilever slab has no slab behind it at its level: check the beam for the torsion, or the "
    "wall for the bending, that holds it",
    "Pelat kantilever tidak menerus ke pelat selevel di belakangnya: periksa puntir pada balok, "
    "atau lentur pada dinding, yang menahannya",
)
_UPLIFT = Text(
    "Cantilever slabs under a net upward force of 0.2 times their dead load",
    "Pelat kantilever terhadap gaya ke atas neto sebesar 0,2 kali beban matinya",
)
_BALCONY = Text(
    "Cantilever slabs take the floor's live load. A balcony needs 1.5 times that, up to 4.79 kPa: "
    "give it with floor_live in an [[override]]",
    "Pelat kantilever memakai beban hidup lantai. Balkon perlu 1,5 kalinya, hingga 4,79 kPa: "
    "berikan dengan floor_live pada [[override]]",
)
_WALL_AT_TIP = Text(
    "loads.perimeter_wall is put on the outer beams. If that wall stands on a cantilever slab, "
    "model it there, or the slab is not checked for it",
    "loads.perimeter_wall dibebankan pada balok tepi. Jika dinding itu berdiri di atas pelat "
    "kantilever, modelkan di sana; tanpa itu pelat tidak diperiksa terhadap bebannya",
)
_SHORT_LEDGE = Text(
    "A ledge is shorter than the least development length of 300 mm; its top bars are checked "
    "for ld in proportion to their stress only",
    "Pelat menjorok lebih pendek daripada panjang penyaluran minimum 300 mm; tulangan atasnya "
    "hanya diperiksa terhadap ld yang sebanding dengan tegangannya",
)
_WEATHER = Text(
    "Roof slabs are taken to be waterproofed; a slab open to the weather needs 40 mm of cover",
    "Pelat atap dianggap berlapis kedap air; pelat yang terpapar cuaca perlu selimut 40 mm",
)
_FIRST_INNER_BEAM = Text(
    "The extra reaction of a continuous one-way slab on its first inner beam, up to a quarter of "
    "the slab's load; the beam is designed for its tributary area",
    "Reaksi tambahan pelat satu arah menerus pada balok dalam pertama, hingga seperempat beban "
    "pelat; balok didesain menurut luas tributarinya",
)
_SHORT_HOOK = Text(
    "An edge beam or wall is too small to develop the hooks of the slab's top bars. The slab is "
    "designed as simply supported there, so its strength does not rest on them.",
    "Balok tepi atau dinding terlalu kecil untuk menyalurkan kait tulangan atas pelat. Di sana "
    "pelat didesain sebagai tertumpu sederhana, sehingga kekuatannya tidak bergantung pada kait.",
)


def unchecked(plan: SlabPlan) -> Iterator[Unchecked]:
    frame, category = plan.frame, plan.analysis.basis.category
    if not plan.plans:
        return
    yield Unchecked("SNI 2847:2019 12, 18.12", _DIAPHRAGM)
    yield Unchecked("SNI 1727:2020 4.4", _POINT_LOAD)
    if any(panel.is_roof for panel in frame.panels):
        yield Unchecked("SNI 2847:2019 20.6.1.3.1", _WEATHER)
    if beams := _first_inner_beams(plan):
        yield Unchecked("SNI 2847:2019 6.5.4", _FIRST_INNER_BEAM, beams)
    hanging, unheld, short = [], [], []
    for place in plan.decks.places:
        for task, panel in zip(plan.plans[place.deck].tasks, place.panels, strict=True):
            if task.spans.kind != "cantilever":
                continue
            hanging.append(panel)
            if task.spans.reach - plan.settings.materials.slab_cover < LEAST_DEVELOPMENT:
                short.append(panel)
            if not _root_is_checked(frame.panels[panel], place, task):
                unheld.append(panel)
    if short:
        yield Unchecked("SNI 2847:2019 25.4.10.1", _SHORT_LEDGE, _guids(frame, short))
    if unheld:
        yield Unchecked("SNI 2847:2019 22.7.3.1", _ROOT, _guids(frame, unheld))
    if balconies := [i for i in hanging if not frame.panels[i].is_roof]:
        yield Unchecked("SNI 1727:2020 4.3.1", _BALCONY, _guids(frame, balconies))
    if balconies and plan.settings.loads.perimeter_wall:
        yield Unchecked("SNI 1727:2020 3.1.2", _WALL_AT_TIP, _guids(frame, balconies))
    if hanging and category in ("D", "E", "F"):
        yield Unchecked("SNI 1726:2019 7.4.4", _UPLIFT, _guids(frame, hanging))


def _first_inner_beams(plan: SlabPlan) -> tuple[str, ...]:
    """Their GlobalIds."""
    inner = [{b for task in own.tasks for b in _held_end(task)} for own in plan.plans]
    spans = {place.members[b] for place in plan.decks.places for b in inner[place.deck]}
    return guids_of(plan.frame.spans[i] for i in sorted(spans))


def _held_end(task: Task) -> list[int]:
    """The beams that a one-way panel is continuous over, if it is an end span."""
    if task.spans.kind != "one-way":
        return []
    carrying = [
        (bearing, share >= CONTINUOUS)
        for side, bearing, share in zip(
            task.bay.outline.sides, task.bay.bearings, task.restrained, strict=True
        )
        if bearing is not None and (side.length > task.spans.short + 1 or not task.spans.enclosed)
    ]
    if all(continuous for _, continuous in carrying):
        return []
    return [b for b, continuous in carrying if continuous and task.deck.bearings[b].kind == "beam"]


def _root_is_checked(panel: Panel, place: DeckPlace, task: Task) -> bool:
    """Whether each side that is clamped lies on a beam that is given the panel's torque."""
    torqued = {share.span for share in panel.area.lines if share.lever}
    clamped = (task.bay.bearings[side] for side in clamped_sides(task.deck, task.index))
    return all(
        task.deck.bearings[bearing].kind == "beam" and place.members[bearing] in torqued
        for bearing in clamped
        if bearing is not None
    )


def notices(plan: SlabPlan) -> Iterator[Notice]:
    frame, materials = plan.frame, plan.settings.materials
    short = [list(_with_short_hooks(deck, materials)) for deck in plan.plans]
    panels = [place.panels[b] for place in plan.decks.places for b in short[place.deck]]
    if panels:
        yield Notice("slab-hooks-short", _SHORT_HOOK, _guids(frame, panels))


def _with_short_hooks(plan: DeckPlan, materials: Materials) -> Iterator[int]:
    for task, steel in zip(plan.tasks, plan.steels, strict=True):
        clamped = clamped_sides(task.deck, task.index)
        if any(
            not hook_check(task, side, task.deck.bearings[bearing], steel, materials).ok
            for side, bearing in enumerate(task.bay.bearings)
            if bearing is not None and side not in clamped and task.backed[side] < CONTINUOUS
        ):
            yield task.index


def _guids(frame: Frame, panels: list[int]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(frame.panels[i].element.guid for i in panels))
