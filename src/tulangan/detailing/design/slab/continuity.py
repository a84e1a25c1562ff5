"""Joins the plates of a deck over their bearings, by the force method in two dimensions.

A bearing neither deflects nor resists twisting. The moment that passes over it is a broken line
along it, the same on both sides, and such that both turn alike on average. Only a cantilever with
no back span is clamped to its bearing.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse

from tulangan.detailing.design.slab.element import POISSON
from tulangan.detailing.design.slab.plate import Plate, factored
from tulangan.detailing.model.geometry import Array, Indices
from tulangan.detailing.model.slab_plan import Bay, Deck, facing
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT, concrete_modulus

_LEAST_BACKING = 0.25  # of a cantilever's side: with less slab behind it, the side is clamped
_SLACK = 1e-7  # keeps the equations solvable where two knots ask the same of the plates
_LEAST_FACING = 50.0
_WHOLE_SIDE = 0.8  # a panel that faces less of a side than this meets it in a tee
_PIECES_AT_A_TEE = 3
_SAMPLES = 8  # points at which the slopes are compared, from one knot to the next
_PATTERNED = 24  # the panels that matter most to a panel; the others are loaded or not together


@dataclass(frozen=True)
class Response:
    """How a plate is loaded and turned, as factors on the last axis of its results.

    `dead` is under all dead load. Column j of `unit` is under a unit pressure on bay j alone.
    """

    dead: Array
    unit: Array

    def patterned(self, pressures: Array) -> Array:
        """Columns for the loads that may each be there or not."""
        loaded = self.unit * pressures
        weight = np.abs(loaded[2:]).sum(axis=0) + np.where(loaded[0] != 0, np.inf, 0.0)
        order = np.argsort(-weight, kind="stable")
        rest = loaded[:, order[_PATTERNED:]].sum(axis=1, keepdims=True)
        return np.hstack([loaded[:, order[:_PATTERNED]], rest])


def rigidity(thickness: float, fc: float) -> float:
    return concrete_modulus(fc) * thickness**3 / (12 * (1 - POISSON**2))


def dead_pressure(bay: Bay) -> float:
    return bay.load.dead + CONCRETE_WEIGHT * bay.thickness


def clamped_sides(deck: Deck, b: int) -> tuple[int, ...]:
    """The sides whose moment only the bearing can hold."""
    outline = deck.bays[b].outline
    if not outline.is_cantilever:
        return ()
    pairs = enumerate(zip(outline.sides, deck.restrained[b], strict=True))
    return tuple(s for s, (side, share) in pairs if side.held and share < _LEAST_BACKING)


def responses(deck: Deck, plates: Sequence[Plate]) -> Iterator[Response]:
    """One for each bay, in order."""
    firsts = np.cumsum([0, *(len(plate.links) for plate in plates)]).tolist()
    clamped = [clamped_sides(deck, b) for b in range(len(plates))]
    stiff = np.array([rigidity(bay.thickness, bay.fc) for bay in deck.bays])
    stiff /= stiff.max()
    holding = np.zeros((firsts[-1], 1 + len(plates)))
    for b, (bay, plate) in enumerate(zip(deck.bays, plates, strict=True)):
        rows = slice(firsts[b], firsts[b + 1])
        holding[rows, 0] = plate.holding[:, :2] @ [dead_pressure(bay), 1.0]
        holding[rows, 1 + b] = plate.holding[:, 0]
    blocks = [plate.flexibility(clamped[b]) / stiff[b] for b, plate in enumerate(plates)]
    flexibility = sparse.block_diag(blocks, format="csr")
    kinks = _kinks(deck, plates, clamped, firsts)
    if kinks.shape[0]:
        opening = kinks @ flexibility
        matrix = opening @ kinks.T + _SLACK * sparse.eye_array(kinks.shape[0])
        holding -= kinks.T @ factored(matrix).solve(opening @ holding)
    turns = -(flexibility @ holding)
    for b, bay in enumerate(deck.bays):
        own = np.zeros((2, 1 + len(plates)))
        own[:, 0], own[0, 1 + b] = (dead_pressure(bay), 1.0), 1.0
        factors = np.vstack([own, stiff[b] * turns[firsts[b] : firsts[b + 1]]])
        yield Response(factors[:, 0], factors[:, 1:])


def _kinks(
    deck: Deck, plates: Sequence[Plate], clamped: Sequence[tuple[int, ...]], firsts: list[int]
) -> sparse.csr_array:
    """[kink, link]: the mean angle between two plates, about each knot of the moment's line."""
    rows, columns, weights = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0)]
    known: dict[Hashable, list[tuple[Indices, Array]]] = {}
    count = 0
    for pairs in deck.borne:
        for both in combinations([(b, s) for b, s in pairs if s not in clamped[b]], 2):
            (b, s), (other, t) = both
            apart = [round(deck.bays[other].at[i] - deck.bays[b].at[i], 3) for i in (0, 1)]
            key = id(plates[b]), s, id(plates[other]), t, *apart
            if key not in known:
                known[key] = _mean_turns(deck, plates, both)
            for (bay, _), (links, means) in zip(both, known[key], strict=False):
                knot, link = means.nonzero()
                rows.append(count + knot)
                columns.append(firsts[bay] + links[link])
                weights.append(means[knot, link])
            count += len(known[key][0][1]) if known[key] else 0
    where = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(weights), where), shape=(count, firsts[-1]))


def _mean_turns(
    deck: Deck, plates: Sequence[Plate], both: Sequence[tuple[int, int]]
) -> list[tuple[Indices, Array]]:
    """For each of two (bay, side) that face each other: its links, and weights [knot, link]."""
    (b, s), (other, t) = both
    side = deck.bays[b].outline.sides[s]
    low, high = facing(deck.bays[b], s, deck.bays[other], t)
    if high - low < _LEAST_FACING:
        return []
    # No finer than the coarser plate can answer, or the finer one would take spikes.
    pitch = max(plates[bay].mesh.size for bay, _ in both)
    pieces = max(math.ceil((high - low) / pitch - 0.01), 2)
    # Where a beam ends against the side of a plate, thin-plate theory has no bound on the moment.
    longer = max(side.length, deck.bays[other].outline.sides[t].length)
    hangs = any(deck.bays[bay].outline.is_cantilever for bay, _ in both)
    if high - low < _WHOLE_SIDE * longer and not hangs:
        pieces = min(pieces, _PIECES_AT_A_TEE)
    shares = np.linspace(0, 1, _SAMPLES * pieces + 1)
    start = np.add(deck.bays[b].at, side.start)
    points = start + np.outer(low + shares * (high - low), side.direction)
    sides = [_turns_at(deck.bays[bay], plates[bay], own, points) for bay, own in both]
    means = _hats(shares, np.linspace(0, 1, pieces + 1)).T
    means[:, [0, -1]] /= 2
    means /= means.sum(axis=1, keepdims=True)
    # A plate's corner cannot turn. It would clamp the other plate there, so it passes no moment.
    first, last = np.min([np.abs(turns[[0, -1]].sum(axis=1)) for _, turns in sides], axis=0) < 0.5
    means = means[int(first) : pieces + 1 - int(last)]
    return [(links, means @ turns) for links, turns in sides]


def _turns_at(bay: Bay, plate: Plate, side: int, points: Array) -> tuple[Indices, Array]:
    """The links of a side, and [point, link]: what each adds to the slope across it there."""
    mesh, (cos, sin) = plate.mesh, bay.outline.sides[side].direction
    pieces = np.flatnonzero(mesh.sides == side)
    nodes = np.union1d(pieces, mesh.following[pieces])
    nodes = nodes[np.argsort(mesh.nodes[nodes] @ [cos, sin])]
    shares = _hats((points - bay.at) @ [cos, sin], mesh.nodes[nodes] @ [cos, sin])
    own, links = np.nonzero(nodes[:, None] == plate.links)
    return links, shares[:, own] * (plate.link_normals[links] @ [sin, -cos])


def _hats(places: Array, knots: Array) -> Array:
    """[place, knot]: the weights of a broken line through rising knots."""
    rank = np.interp(places, knots, np.arange(len(knots))) if len(knots) else places
    hats: Array = np.maximum(1 - np.abs(rank[:, None] - np.arange(len(knots))), 0.0)
    return hats
