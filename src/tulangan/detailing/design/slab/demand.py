"""The design moments and shear of a bay, over all combinations and live-load patterns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.slab.continuity import Response, dead_pressure
from tulangan.detailing.design.slab.plate import Plate
from tulangan.detailing.model.forces import Combination
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.slab_plan import CONTINUOUS, Deck
from tulangan.detailing.sni.sni2847.slabs import end_fixity

# Each row is a way for (mx, my, mxy) to sag most: mx ± mxy and my ± mxy. Reversed, they hog most.
_EXTREMES = np.array([(1.0, 0.0, 1.0), (1.0, 0.0, -1.0), (0.0, 1.0, 1.0), (0.0, 1.0, -1.0)])


@dataclass(frozen=True, slots=True)
class Peak:
    """The largest value over all combinations, and the one that gives it."""

    value: float
    combination: str = ""


@dataclass(frozen=True)
class Loading:
    """A combination as it loads a deck: `variable` holds each bay's factored live pressure."""

    name: str
    dead: float
    variable: Array


@dataclass(frozen=True, slots=True)
class Service:
    """Under unfactored loads: deflections times D, and the largest moments per mm."""

    dead: float
    live: float
    sagging: float
    hogging: float


@dataclass(frozen=True)
class Demand:
    """Per mm of width, by axis. `top` is [node, axis]: the hogging that top bars must resist."""

    sagging: tuple[Peak, Peak]
    hogging: tuple[Peak, Peak]
    shear: Peak
    pressure: float
    dead_factor: float
    nodes: Array
    top: Array
    mesh_size: float
    service: Service


def loadings(deck: Deck, combinations: Sequence[Combination]) -> tuple[Loading, ...]:
    """Those that no other outweighs on every bay."""
    loads = np.array([(bay.load.live, bay.load.roof, bay.load.rain) for bay in deck.bays])
    found = [Loading(c.name, c.dead, loads @ [c.live, c.roof, c.rain]) for c in combinations]
    kept: list[Loading] = []
    for one in sorted(found, key=lambda f: (-f.dead, -f.variable.sum())):
        if not any((other.variable >= one.variable).all() for other in kept):
            kept.append(one)
    return tuple(kept)


def wood_armer(moments: Array) -> Array:
    """[axis, ...]: what orthogonal bottom bars must resist under [(mx, my, mxy), ...].

    For top bars, pass the moments with their signs reversed.
    """
    direct, twist = moments[:2], np.abs(moments[2])
    # Hogging the other way, where it exceeds the twist, leaves only a part of the twist to resist.
    part = twist / np.maximum(-direct[::-1], np.maximum(twist, 1e-9))
    needed: Array = np.maximum(direct + twist * part, 0.0)
    return needed


@dataclass(frozen=True)
class _Effects:
    """Of a load on one plate, which may be patterned.

    `moments` is [(mx, my, mxy), pattern, node], `shears` is [most or least, supported node], and
    `deflection` is the largest, times D.
    """

    moments: Array
    shears: Array
    deflection: float


def demand_of(
    deck: Deck, b: int, plate: Plate, response: Response, cases: Sequence[Loading]
) -> Demand:
    dead, live = _dead_effects(plate, response), _LiveEffects(plate, response)
    variable = [live.under(case.variable) for case in cases]
    factors = np.array([case.dead for case in cases])
    pressures = factors * dead_pressure(deck.bays[b]) + [case.variable[b] for case in cases]
    # [(mx, my, mxy), case, pattern, node]
    moments = np.stack([effects.moments for effects in variable], axis=1)
    moments += factors[:, None, None] * dead.moments[:, None]
    shears = factors[:, None, None] * dead.shears + [effects.shears for effects in variable]
    # [(mx, my, mxy), link, case], with every edge clamped
    clamped = plate.moments[plate.links, :, :2].swapaxes(0, 1) @ np.array([pressures, factors])
    at_edges = wood_armer(-clamped * _fixity(deck, b, plate)[:, None]).max(axis=1, initial=0.0)
    top = wood_armer(-moments).max(axis=2)
    sagging, hogging = wood_armer(moments).max(axis=(2, 3)), np.maximum(top.max(axis=2), at_edges)

    def peak(by_case: Array) -> Peak:
        worst = int(by_case.argmax())
        return Peak(float(by_case[worst]), cases[worst].name)

    unfactored = live.under(_service_pressures(deck))
    service = dead.moments + unfactored.moments
    return Demand(
        sagging=(peak(sagging[0]), peak(sagging[1])),
        hogging=(peak(hogging[0]), peak(hogging[1])),
        shear=peak(np.abs(shears).max(axis=(1, 2))),
        pressure=float(pressures.max()),
        dead_factor=float(factors.max()),
        nodes=plate.mesh.nodes,
        top=top.max(axis=1).T,
        mesh_size=plate.mesh.size,
        service=Service(
            dead.deflection,
            unfactored.deflection,
            float(wood_armer(service).max()),
            float(wood_armer(-service).max()),
        ),
    )


def _dead_effects(plate: Plate, response: Response) -> _Effects:
    return _Effects(
        _moments(plate, response.dead[:, None]).transpose(1, 2, 0),
        plate.shears @ response.dead,
        float((plate.deflections @ response.dead).max()),
    )


def _moments(plate: Plate, factors: Array) -> Array:
    """[node, (mx, my, mxy), load], under each column of `factors`."""
    flat = plate.moments.reshape(-1, len(factors)) @ factors
    return flat.reshape(len(plate.moments), 3, -1)


class _LiveEffects:
    """The worst patterns of a live load. Loads that differ only by a factor share them."""

    def __init__(self, plate: Plate, response: Response) -> None:
        self._plate, self._response = plate, response
        self._known: dict[bytes, _Effects] = {}

    def under(self, pressures: Array) -> _Effects:
        """`pressures` holds one for each bay of the deck."""
        scale = float(pressures.max())
        shape = pressures / scale if scale > 0 else np.ones_like(pressures)
        key = shape.round(9).tobytes()
        if key not in self._known:
            self._known[key] = self._patterned(shape)
        unit = self._known[key]
        return _Effects(scale * unit.moments, scale * unit.shears, scale * unit.deflection)

    def _patterned(self, pressures: Array) -> _Effects:
        """Each extreme takes just the loads that add to it."""
        plate, loads = self._plate, self._response.patterned(pressures)
        by_load, shears = _moments(plate, loads), plate.shears @ loads
        adds = (_EXTREMES @ by_load > 0).astype(float)
        sagging = (adds @ by_load.swapaxes(1, 2)).T
        hogging = by_load.sum(axis=2).T[:, None] - sagging
        return _Effects(
            np.concatenate([sagging, hogging], axis=1),
            np.array([np.maximum(shears, 0.0).sum(axis=1), np.minimum(shears, 0.0).sum(axis=1)]),
            float(np.maximum(plate.deflections @ loads, 0.0).sum(axis=1).max()),
        )


def _fixity(deck: Deck, b: int, plate: Plate) -> Array:
    """For each link: an edge that is taken as pinned still gets top bars for some restraint."""
    shares = [
        0.0
        if i is None or share >= CONTINUOUS
        else end_fixity(on_wall=deck.bearings[i].kind == "wall")
        for i, share in zip(deck.bays[b].bearings, deck.restrained[b], strict=True)
    ]
    return np.array(shares)[plate.link_sides]


def _service_pressures(deck: Deck) -> Array:
    return np.array([bay.load.live + max(bay.load.roof, bay.load.rain) for bay in deck.bays])
