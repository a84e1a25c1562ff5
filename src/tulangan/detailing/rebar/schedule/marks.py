"""The marks of the bending schedule."""

from collections.abc import Sequence

from tulangan.detailing.model.bars import Bars, BarSet
from tulangan.detailing.model.schedule import BentForm
from tulangan.detailing.rebar.schedule.forms import bent_form

_Kind = tuple[float, float, BentForm]


def mark_bars(sets: Sequence[BarSet]) -> Bars:
    """Numbers the bars from 1, by diameter, grade, shape and legs; empty sets are dropped.

    Bars share a mark when their legs agree to the millimetre and their bends to half a degree.
    The marks do not depend on the order of the sets.
    """
    sets = tuple(s for s in sets if s.offsets)
    kinds: dict[tuple[int, float], _Kind] = {}
    for s in sets:
        if (id(s.shape), s.fy) not in kinds:
            kinds[id(s.shape), s.fy] = s.shape.diameter, s.fy, bent_form(s.shape)
    numbers = {kind: str(n) for n, kind in enumerate(sorted(set(kinds.values())), 1)}
    marks = {key: numbers[kind] for key, kind in kinds.items()}
    return Bars(sets, tuple(marks[id(s.shape), s.fy] for s in sets))
