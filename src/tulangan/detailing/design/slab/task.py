"""The design task of each bay: its spans, and all that it must resist."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tulangan.detailing.design.slab.continuity import responses
from tulangan.detailing.design.slab.demand import Demand, Peak, demand_of, loadings
from tulangan.detailing.design.slab.plate import Plate
from tulangan.detailing.design.slab.spans import Spans, spans_of
from tulangan.detailing.model.forces import Combination
from tulangan.detailing.model.slab_plan import CONTINUOUS, Bay, Deck

_ALIKE = 0.05  # a deck whose moments differ by less than this share spans both ways alike
_CORNER = 0.5  # about 30°, as the distance between the directions of two sides


@dataclass(frozen=True)
class Task:
    """A bay of a deck with all that it must resist. Bars along `outer` lie nearest the faces."""

    deck: Deck
    index: int
    spans: Spans
    demand: Demand
    outer: int

    @property
    def bay(self) -> Bay:
        return self.deck.bays[self.index]

    @property
    def backed(self) -> tuple[float, ...]:
        return self.deck.backed[self.index]

    @property
    def restrained(self) -> tuple[float, ...]:
        return self.deck.restrained[self.index]


def deck_tasks(
    deck: Deck, plates: Sequence[Plate], combinations: Sequence[Combination]
) -> tuple[Task, ...]:
    cases = loadings(deck, combinations)
    demands = [
        demand_of(deck, b, plates[b], response, cases)
        for b, response in enumerate(responses(deck, plates))
    ]
    outer, tasks = _outer_axis(deck, demands), []
    for b, demand in enumerate(demands):
        spans = spans_of(deck.bays[b].outline, demand.nodes)
        if has_outer_corner(deck, b, spans):
            demand = _with_corner_moments(demand)
        tasks.append(Task(deck, b, spans, demand, outer))
    return tuple(tasks)


def _outer_axis(deck: Deck, demands: Sequence[Demand]) -> int:
    """The way that the deck spans most, or its long way where both are alike."""
    areas = np.array([bay.outline.polygon.area for bay in deck.bays])
    moments = areas @ [[peak.value for peak in demand.sagging] for demand in demands]
    if np.ptp(moments) > _ALIKE * moments.max():
        return int(moments.argmax())
    corners = [np.add(bay.at, c) for bay in deck.bays for c in ((0, 0), bay.outline.size)]
    return int(np.ptp(corners, axis=0).round(-1).argmax())


def has_outer_corner(deck: Deck, b: int, spans: Spans) -> bool:
    """Two edges of a two-way panel that meet with no slab beyond either (8.7.3.1)."""
    ring = deck.bays[b].outline.rings[0]
    outer = [
        side.held and share < CONTINUOUS
        for side, share in zip(ring, deck.restrained[b], strict=False)
    ]
    return spans.kind == "two-way" and any(
        outer[i - 1] and outer[i] and math.dist(ring[i - 1].direction, ring[i].direction) > _CORNER
        for i in range(len(ring))
    )


def _with_corner_moments(demand: Demand) -> Demand:
    """8.7.3.1.1: all four mats resist the largest span moment."""
    most = max(demand.sagging, key=lambda peak: peak.value)

    def raised(peak: Peak) -> Peak:
        return peak if peak.value >= most.value else most

    hogging = raised(demand.hogging[0]), raised(demand.hogging[1])
    return replace(demand, sagging=(most, most), hogging=hogging)
