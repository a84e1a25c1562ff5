"""Finds sections that pass, by repeating the analysis and the design.

Like members keep one size: beams of one type on one floor, and columns of one type over three
storeys, never larger than those under them. Sections only grow. Where growing no longer
helps, the search goes back to the round in which the fewest members failed.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.run import design_structure
from tulangan.detailing.design.sizing.growth import Growth, Sizes
from tulangan.detailing.design.sizing.preliminary import preliminary_sizes
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Building, Element, Kind
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.settings.resize import resized
from tulangan.detailing.settings.schema import Override, Settings

MOST_ROUNDS = 24
# Up to this round, one that finds too much drift mends that alone.
_DRIFT_ROUNDS = 12
# Rounds without gain, after which the search ends.
_PATIENCE = 4
# Thickening goes on while each round leaves at most this share of the walls that failed.
_GAIN = 0.9
# Kind, type, storey, and the size before and after.
_Group = tuple[Kind, str, str, tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True, slots=True)
class Change:
    kind: Kind
    type_name: str
    storey: str
    guids: tuple[str, ...]
    before: str
    after: str


@dataclass(frozen=True)
class Sizing:
    """`overrides` go after the project's own. `remaining` is the worst of each rule that fails."""

    changes: tuple[Change, ...]
    overrides: tuple[Override, ...]
    remaining: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return not self.remaining


def size_structure(
    building: Building,
    settings: Settings,
    from_code: bool = False,
    on_round: Callable[[int], None] | None = None,
) -> Sizing:
    """Starts from the model's sections, or from the code's preliminary ones.

    The rounds are quick drafts until they settle; the answer always comes from a full design.
    """
    search = _Search(building, settings, from_code)
    best, stalled, draft = None, 0, True
    for number in range(1, MOST_ROUNDS + 1):
        if on_round:
            on_round(number)
        # Drift comes first: it needs no member design, and what mends it mends much else.
        trial = search.attempt(draft=draft, drift_first=number <= _DRIFT_ROUNDS)
        if trial.failing is not None:
            better = best is None or trial.shortfall < best.shortfall
            best, stalled = (trial, 0) if better else (best, stalled + 1)
            settled = not trial.failing or trial.grown == trial.sizes
            if settled and draft and number < MOST_ROUNDS - 1:
                best, draft = None, False
                continue
            if settled or stalled == _PATIENCE:
                break
        search.sizes = trial.grown
    assert best is not None
    if best.draft:
        search.sizes = best.sizes
        best = search.attempt(draft=False, drift_first=False)
    return search.outcome(best)


@dataclass(frozen=True)
class _Trial:
    """`failing` has the failed checks of each member; None where only the drift was looked at.

    `shortfall` counts the failing members: all but the walls, and then the walls.
    """

    sizes: Sizes
    grown: Sizes
    draft: bool
    failing: list[list[Check]] | None = None
    shortfall: tuple[int, int] = (0, 0)


class _Search:
    def __init__(self, building: Building, settings: Settings, from_code: bool) -> None:
        self._building, self._settings = building, settings
        self._members = {e.guid: (kind, e, size) for kind, e, size in _members(building)}
        self._likes = {g: (kind, e.type_name, size) for g, (kind, e, size) in self._members.items()}
        self.sizes: Sizes = {guid: size for guid, (_, _, size) in self._members.items() if size}
        self._thickening, self._failing_walls = True, math.inf
        if from_code:
            self.sizes |= preliminary_sizes(build_frame(building, settings), settings, self.sizes)

    def attempt(self, *, draft: bool, drift_first: bool) -> _Trial:
        sizes, overrides = self.sizes, self._settings.override + self._overrides(self.sizes)
        settings = self._settings.model_copy(update={"override": overrides})
        frame = build_frame(resized(self._building, settings), settings)
        analysis, growth = analyse(frame, settings), Growth(frame, sizes, self._likes)
        growth.stiffen(analysis)
        if drift_first and growth.sizes() != sizes:
            return _Trial(sizes, growth.sizes(), draft)
        analysis, design, _ = design_structure(frame, analysis, settings, draft=draft)
        kinds = (design.spans, design.lifts, design.joints, design.panels)
        others = _failed([analysis.checks, *(own.checks for kind in kinds for own in kind)])
        walls = _failed(pier.checks for pier in design.piers)
        # Thicker walls draw more force; once that outruns their strength, they are left alone.
        self._thickening &= len(walls) < _GAIN * self._failing_walls or not walls
        self._failing_walls = len(walls) or math.inf
        growth.strengthen_frame(design)
        growth.strengthen_slabs(design)
        if self._thickening:
            growth.thicken_walls(design)
        return _Trial(sizes, growth.sizes(), draft, others + walls, (len(others), len(walls)))

    def outcome(self, trial: _Trial) -> Sizing:
        changes = tuple(
            Change(kind, type_name, storey, guids, _label(kind, before), _label(kind, after))
            for (kind, type_name, storey, before, after), guids in self._groups(trial.sizes).items()
        )
        remaining = governing(check for checks in trial.failing or () for check in checks)
        return Sizing(changes, self._overrides(trial.sizes), remaining)

    def _overrides(self, sizes: Sizes) -> tuple[Override, ...]:
        return tuple(Override(guid=g, section=key[4]) for key, g in self._groups(sizes).items())

    def _groups(self, sizes: Sizes) -> dict[_Group, tuple[str, ...]]:
        groups: dict[_Group, tuple[str, ...]] = defaultdict(tuple)
        for guid, size in sizes.items():
            kind, element, before = self._members[guid]
            if size != before:
                groups[kind, element.type_name, element.storey, before, size] += (guid,)
        return groups


def _failed(members: Iterable[Iterable[Check]]) -> list[list[Check]]:
    failed = ([check for check in checks if not check.ok] for checks in members)
    return [checks for checks in failed if checks]


def _members(building: Building) -> Iterator[tuple[Kind, Element, tuple[float, ...]]]:
    """Sizes are as an override gives them; an L or T column has none and keeps its section."""
    for column in building.columns:
        section = column.section
        size = {"rect": (section.b, section.h), "round": (section.b,)}.get(section.shape, ())
        yield "column", column.element, size
    yield from (("beam", beam.element, (beam.b, beam.h)) for beam in building.beams)
    yield from (("slab", slab.element, (slab.thickness,)) for slab in building.slabs)
    yield from (("wall", wall.element, (wall.thickness,)) for wall in building.walls)


def _label(kind: Kind, size: tuple[float, ...]) -> str:
    prefix = "Ø" if kind == "column" and len(size) == 1 else ""
    return prefix + " x ".join(f"{side:.0f}" for side in size)
