"""Designs every distinct deck, up to the rows of bars that it wants."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from tulangan.detailing.design.slab.decks import Decks, gather_decks
from tulangan.detailing.design.slab.marks import share_marks
from tulangan.detailing.design.slab.plate import solve_plate
from tulangan.detailing.design.slab.steel import choose_steel, outer_top_mat, widest_spacing
from tulangan.detailing.design.slab.task import Task, deck_tasks
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.slab_design import PanelSteel
from tulangan.detailing.rebar.slab.layout import mat_rows
from tulangan.detailing.rebar.slab.reinforced import Formwork, ReinforcedDeck, edge_inset
from tulangan.detailing.rebar.slab.row import LaidRow
from tulangan.detailing.rebar.slab.trimming import trimming_rows
from tulangan.detailing.settings.schema import Settings

_SHARES_TRIED = (1.0, 0.7, 0.4)  # of the allowance for grouping, until the extra steel is within it
_HOOKS_MARGIN = 0.95  # the rows' volume leaves out hooks and rounding


@dataclass(frozen=True)
class DeckPlan:
    """The first three hold one entry for each bay."""

    tasks: tuple[Task, ...]
    marks: tuple[str, ...]
    steels: tuple[PanelSteel, ...]
    rows: tuple[LaidRow, ...]


@dataclass(frozen=True)
class SlabPlan:
    """`plans[i]` is that of `decks.distinct[i]`. The first three are what it was made from."""

    frame: Frame
    analysis: Analysis
    settings: Settings
    decks: Decks
    plans: tuple[DeckPlan, ...]


def plan_slabs(frame: Frame, analysis: Analysis, settings: Settings) -> SlabPlan:
    decks, materials = gather_decks(frame, analysis.panel_loads, settings), settings.materials
    solve = cache(solve_plate)
    by_deck, steels = [], []
    for deck in decks.distinct:
        plates = [solve(bay.outline, bay.standing) for bay in deck.bays]
        tasks = deck_tasks(deck, plates, analysis.combinations)
        outer = max(outer_top_mat(task, task.bay.thickness, materials).diameter for task in tasks)
        steels += [choose_steel(task, task.bay.thickness, outer, materials) for task in tasks]
        by_deck.append(tasks)
    repeats = Counter(place.deck for place in decks.places)
    counts = [repeats[number] for number in range(len(by_deck))]
    return SlabPlan(frame, analysis, settings, decks, _grouped(by_deck, steels, counts, settings))


def _grouped(
    by_deck: list[tuple[Task, ...]],
    steels: list[PanelSteel],
    counts: list[int],
    settings: Settings,
) -> tuple[DeckPlan, ...]:
    """A top bar that is made heavier for one bay is heavier in the next too, so the cost of
    sharing marks is taken from the rows, and the sharing is cut back until it is allowed."""
    every = [task for tasks in by_deck for task in tasks]
    repeats = [count for count, tasks in zip(counts, by_deck, strict=True) for _ in tasks]

    @cache
    def formwork(number: int, inset: float) -> Formwork:
        return Formwork(by_deck[number][0].deck, inset)

    @cache
    def rows(number: int, shared: tuple[PanelSteel, ...]) -> tuple[LaidRow, ...]:
        inset = edge_inset(shared, settings.materials)
        return _rows(formwork(number, inset), by_deck[number], shared, settings)

    def planned(allowance: float) -> tuple[tuple[DeckPlan, ...], float]:
        marked, plans, volume = iter(share_marks(every, steels, repeats, allowance)), [], 0.0
        for number, tasks in enumerate(by_deck):
            marks, shared = zip(*(next(marked) for _ in tasks), strict=True)
            plans.append(DeckPlan(tasks, marks, shared, rows(number, shared)))
            volume += counts[number] * sum(laid.row.volume for laid in plans[-1].rows)
        return tuple(plans), volume

    allowed = settings.detailing.grouping / 100
    apart, least = planned(0.0)
    for share in _SHARES_TRIED:
        plans, volume = planned(share * allowed)
        if volume <= (1 + _HOOKS_MARGIN * allowed) * least:
            return plans
    return apart


def _rows(
    formwork: Formwork, tasks: Sequence[Task], steels: Sequence[PanelSteel], settings: Settings
) -> tuple[LaidRow, ...]:
    materials, stock = settings.materials, settings.detailing.stock_length * 1000
    widest = [widest_spacing(task, task.bay.thickness, materials) for task in tasks]
    designed = ReinforcedDeck(formwork, steels, widest, tasks[0].outer, materials, stock)
    rows = list(mat_rows(designed))
    for task in tasks:
        rows += trimming_rows(designed, task.index, outer_edges=task.spans.kind != "cantilever")
    return tuple(rows)
