"""Places the planned bars of the slabs, and checks each panel as they came to lie."""

from collections.abc import Sequence

from tulangan.detailing.design.slab import remarks
from tulangan.detailing.design.slab.checks import BayChecker
from tulangan.detailing.design.slab.demand import Demand
from tulangan.detailing.design.slab.plan import SlabPlan
from tulangan.detailing.design.slab.task import Task
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.design import Detailed
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.slab_design import PanelDesign, PanelForces
from tulangan.detailing.model.slab_plan import CONTINUOUS, DeckPlace
from tulangan.detailing.model.text import Text
from tulangan.detailing.rebar.slab.placing import Placer

_METHOD = Text(
    "Thin-plate finite elements on clear spans, continuous over rigid supports, with patterned "
    "live load and Wood-Armer moments",
    "Elemen hingga pelat tipis pada bentang bersih, menerus di atas tumpuan kaku, dengan pola "
    "beban hidup dan momen Wood-Armer",
)
_NOT_DESIGNED = Text("Not designed", "Tidak didesain")


def design_slabs(
    plan: SlabPlan, placed: Sequence[BarSet]
) -> tuple[tuple[PanelDesign, ...], Detailed]:
    """The slabs' bars keep clear of those `placed`."""
    frame, materials = plan.frame, plan.settings.materials
    designs = {i: PanelDesign("", _NOT_DESIGNED, (), why) for i, why in plan.decks.skipped.items()}
    placer = Placer(placed if plan.plans else (), frame.panels, materials)
    checkers = [
        [BayChecker(task, steel, materials) for task, steel in zip(p.tasks, p.steels, strict=True)]
        for p in plan.plans
    ]
    for place in plan.decks.places:
        own = plan.plans[place.deck]
        for b, outcome in enumerate(placer.place(place, own.rows)):
            task, (checks, needs) = own.tasks[b], checkers[place.deck][b].check(outcome)
            designs[place.panels[b]] = PanelDesign(
                own.marks[b],
                _METHOD,
                checks,
                kind=task.spans.kind,
                angle=place.angle,
                clear=task.bay.outline.size,
                cover=materials.slab_cover,
                continuous=_continuous_edges(frame, place, task),
                steel=own.steels[b],
                forces=_forces(task.demand),
                needs_thickness=needs,
            )
    detailed = Detailed(
        tuple(placer.sets), tuple(remarks.unchecked(plan)), tuple(remarks.notices(plan))
    )
    return tuple(designs[i] for i in range(len(frame.panels))), detailed


def _forces(demand: Demand) -> PanelForces:
    sagging, hogging = ((x.value, y.value) for x, y in (demand.sagging, demand.hogging))
    return PanelForces(sagging, hogging, demand.shear.value, demand.pressure)


def _continuous_edges(frame: Frame, place: DeckPlace, task: Task) -> tuple[bool, ...]:
    shared = {
        (task.deck.bearings[bearing].kind, place.members[bearing])
        for bearing, backed in zip(task.bay.bearings, task.backed, strict=True)
        if bearing is not None and backed >= CONTINUOUS
    }
    edges = frame.panels[place.panels[task.index]].edges
    return tuple((edge.support, edge.index) in shared for edge in edges)
