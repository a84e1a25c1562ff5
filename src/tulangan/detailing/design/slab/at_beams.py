"""What the beams must know of the slabs' steel, which is planned before theirs and placed after."""

from collections import defaultdict

import numpy as np

from tulangan.detailing.design.slab.plan import DeckPlan, SlabPlan
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.geometry import Array

_PARALLEL = 0.05  # the sine of an angle at which a mat runs along a beam and does not enter it


def slab_steel(plan: SlabPlan) -> Array:
    """[panel]: at most this much top and bottom steel, in mm² per mm, runs along any one edge."""
    amounts = [_most_steel(own) for own in plan.plans]
    steel = np.zeros(len(plan.frame.panels))
    for place in plan.decks.places:
        steel[list(place.panels)] = amounts[place.deck]
    return steel


def _most_steel(plan: DeckPlan) -> Array:
    """[bay], from the true pitch of the rows, which a neighbour or rounding may have closed."""
    areas = np.array([[[m.area for m in face] for face in (s.bottom, s.top)] for s in plan.steels])
    for laid in plan.rows:
        if laid.name is not None and laid.name[0] != "distribution":
            row, (face, axis) = laid.row, laid.name
            pitch = row.lanes[1] - row.lanes[0] if len(row.lanes) > 3 else row.mat.spacing
            at = list(laid.bays), int(face == "top"), axis
            areas[at] = np.maximum(areas[at], bar_area(row.mat.diameter) / pitch)
    most: Array = areas.sum(axis=1).max(axis=1)
    return most


def crossing_bands(plan: SlabPlan) -> dict[int, set[tuple[float, float]]]:
    """For each span, the (low, high) elevations of the slab mats that run into it or over it."""
    bands = defaultdict(set)
    depths = [_crossing_depths(own) for own in plan.plans]
    for place in plan.decks.places:
        for bearing, near, far in depths[place.deck]:
            bands[place.members[bearing]].add((place.top - far, place.top - near))
    return bands


def _crossing_depths(plan: DeckPlan) -> set[tuple[int, float, float]]:
    """Each beam of the deck, with the depths between which a mat lies there."""
    deck = plan.tasks[0].deck
    mats = {
        (b, laid.name[1], laid.row.mat)
        for laid in plan.rows
        if laid.name is not None and laid.name[0] != "distribution"
        for b in laid.bays
    }
    return {
        (bearing, mat.depth - mat.diameter / 2, mat.depth + mat.diameter / 2)
        for b, axis, mat in mats
        for side, bearing in zip(deck.bays[b].outline.sides, deck.bays[b].bearings, strict=True)
        if bearing is not None
        and deck.bearings[bearing].kind == "beam"
        and abs(side.direction[1 - axis]) > _PARALLEL
    }
