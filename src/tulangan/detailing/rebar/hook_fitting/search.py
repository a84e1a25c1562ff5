"""Where each hook of a joint goes: as deep as it can, and clear of the steel already there."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import KDTree

from tulangan.detailing.model.geometry import Array
from tulangan.detailing.rebar.hook_fitting.ends import Anchor, Group
from tulangan.detailing.rebar.hook_fitting.obstacles import (
    NO_BEADS,
    Beads,
    Prism,
    Steel,
    anchored_beads,
)
from tulangan.detailing.rebar.hook_fitting.options import (
    Options,
    Overlaps,
    options_of,
    outside_of,
    overlaps_with,
)

_TRIES = 5
# With more groups than this, the first try that gains nothing is the last.
_MANY_GROUPS = 20
# Where more than this share of the groups is stuck, another order does not help.
_HOPELESS = 0.75
# What an option costs, in mm of setback. A clash costs more than all the preferences together.
_ODD_SETBACK, _ROUND_SETBACK = 60.0, 50.0
_TILT, _SWING = 150.0, 4.0
_NEW_SHAPE = 200.0
_CLASH, _OUTSIDE = 1e4, 1e10
# In comparing tries, an end that clashes at all counts this much on top of its overlap.
_ANY_CLASH = 20.0


@dataclass(frozen=True, slots=True)
class _Fit:
    anchor: Anchor
    clash: float


class _Choice:
    """The options of an end, or of a group together, among the fixed steel of one joint."""

    def __init__(self, options: Options, costs: Array, fixed: Overlaps) -> None:
        self._options, self._costs, self._fixed = options, costs, fixed

    def _overlaps(self, added: Beads) -> Overlaps:
        return self._fixed + self._options.overlaps(added) if added.size else self._fixed

    def _cost(self, hooked: Array) -> Array:
        cost: Array = self._costs + _CLASH * (hooked + (hooked > 0))
        return cost

    def best(self, added: Beads, used: Collection[float]) -> _Fit:
        """Embedments that other bars have `used` keep the shapes few."""
        options, overlaps = self._options, self._overlaps(added)
        if options.end.tails and (options.straight is None or overlaps.straight):
            cost = self._cost(overlaps.hooked)
            if used:
                cost += _NEW_SHAPE * (options.depths[:, None] != list(used)).all(axis=1)
            at = tail, depth = divmod(int(cost.argmin()), len(options.depths))
            if options.straight is None or cost[at] < _CLASH * (overlaps.straight + 1):
                covered = bool(self._costs[at] < _OUTSIDE)
                anchor = Anchor(float(options.depths[depth]), options.end.tails[tail], covered)
                return _Fit(anchor, float(overlaps.hooked[at]))
        return _Fit(Anchor(options.straight or 0.0, None), overlaps.straight)

    def one_for_all(self, added: Beads) -> _Fit | None:
        """One plain anchor for a whole group, if there is one that is clear and not far back."""
        options, overlaps = self._options, self._overlaps(added)
        if options.straight is not None and not overlaps.straight:
            return _Fit(Anchor(options.straight, None), 0.0)
        if not options.end.tails:
            return None
        cost = self._cost(overlaps.hooked).max(axis=0)
        if cost.min() > _NEW_SHAPE:
            return None
        return _Fit(Anchor(float(options.depths[cost.argmin()]), options.end.tails[0]), 0.0)


@lru_cache(maxsize=2048)
def _preferences(options: Options, *, together: bool) -> Array:
    """[row, depth]: deep and round embedments first, and the first tails."""
    setback = options.end.most - options.depths
    rank = np.arange(options.shape[0], dtype=float)[:, None] * (not together)
    turning = _SWING * rank if options.end.turns_freely else np.minimum(rank, 1) * _TILT + rank
    cost: Array = setback + _ODD_SETBACK * (setback % _ROUND_SETBACK > 1) + turning
    return cost


class _Layer:
    """A group in its joint. Most take their first tail, so the others are tried only if need be."""

    def __init__(self, group: Group, steel: Sequence[Steel], concrete: tuple[Prism, ...]) -> None:
        self.ends, self._passes = group.ends, group.passes
        self._steel, self._concrete = steel, concrete
        self._alone: dict[int, _Choice] = {}

    @cached_property
    def together(self) -> _Choice:
        return self._choice(slice(None), together=True)

    def alone(self, n: int) -> _Choice:
        if n not in self._alone:
            self._alone[n] = self._choice(slice(n, n + 1), together=False)
        return self._alone[n]

    def _choice(self, which: slice, *, together: bool) -> _Choice:
        options = options_of(self.ends[which], together=together)
        outside = outside_of(options, self._concrete)
        met = (overlaps_with(options, own, self._passes & own.families) for own in self._steel)
        costs = _preferences(options, together=together) + _OUTSIDE * outside
        return _Choice(options, costs, sum(met, options.overlaps(NO_BEADS)))


@lru_cache(maxsize=4096)
def fit_hooks(
    groups: tuple[Group, ...], steel: tuple[Steel, ...], concrete: tuple[Prism, ...]
) -> tuple[tuple[Anchor, ...], ...]:
    """An anchor for each end. Where none is clear, the one with the least overlap.

    Groups are fitted in order. Those that end up in a clash go first in a further try.
    """
    layers = [_Layer(group, steel, concrete) for group in groups]
    order = list(range(len(groups)))
    best = fits = _fit_in_order(layers, order)
    for _ in range(_TRIES - 1):
        stuck = [g for g in order if any(fit.clash for fit in fits[g])]
        if stuck == order[: len(stuck)] or len(stuck) > _HOPELESS * len(order):
            break
        order = stuck + [g for g in order if g not in stuck]
        fits = _fit_in_order(layers, order)
        if _total(fits) >= _total(best) and len(order) > _MANY_GROUPS:
            break
        best = min(best, fits, key=_total)
    if _total(best):
        best = _refitted(layers, best)
    return tuple(tuple(fit.anchor for fit in group) for group in best)


def _fit_in_order(layers: Sequence[_Layer], order: Sequence[int]) -> list[list[_Fit]]:
    fits: list[list[_Fit]] = [[] for _ in layers]
    added, turning = NO_BEADS, set[float]()
    for g in order:
        layer = layers[g]
        free = layer.ends[0].turns_freely
        shared = None if free else layer.together.one_for_all(added)
        used = turning if free else set()
        for n, end in enumerate(layer.ends):
            fit = shared or layer.alone(n).best(added, used)
            fits[g].append(fit)
            used.add(fit.anchor.embedment)
            added = np.concatenate([added, anchored_beads(end, fit.anchor)], axis=1)
    return fits


def _refitted(layers: Sequence[_Layer], fits: list[list[_Fit]]) -> list[list[_Fit]]:
    """Each end that is in a clash, or that another runs into, tries again among all the rest."""
    places = [(g, n) for g, layer in enumerate(layers) for n in range(len(layer.ends))]
    clouds = {(g, n): anchored_beads(layers[g].ends[n], fits[g][n].anchor) for g, n in places}
    stuck = KDTree(np.vstack([clouds[g, n][:3].T for g, n in places if fits[g][n].clash]))
    for g, n in places:
        end = layers[g].ends[n]
        apart, _ = stuck.query(clouds[g, n][:3].T, distance_upper_bound=1.2 * end.diameter)
        if np.isfinite(apart).any():
            others = np.hstack([NO_BEADS, *(c for place, c in clouds.items() if place != (g, n))])
            fits[g][n] = layers[g].alone(n).best(others, ())
            clouds[g, n] = anchored_beads(end, fits[g][n].anchor)
    return fits


def _total(fits: Sequence[Sequence[_Fit]]) -> float:
    return sum(fit.clash + _ANY_CLASH * bool(fit.clash) for group in fits for fit in group)
