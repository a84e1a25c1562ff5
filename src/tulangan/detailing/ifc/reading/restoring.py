"""Gives members back the concrete that a slab or a wall took from their solids."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import permutations
from typing import TypeVar

import numpy as np
import shapely
import shapely.affinity

from tulangan.detailing.ifc.reading.columns import shape_of
from tulangan.detailing.ifc.reading.form import tidy
from tulangan.detailing.ifc.reading.members import Members
from tulangan.detailing.ifc.reading.prisms import Prisms
from tulangan.detailing.ifc.reading.vocabulary import size_in
from tulangan.detailing.model.building import Beam, Column, Slab, Wall
from tulangan.detailing.model.geometry import turned

# A slab's plaster or its lower layers may lie between its structure and what it cut.
_GAP = 30.0
_THICKEST = 400.0  # mm: a thicker slab is a raft or a transfer plate

Upright = TypeVar("Upright", Column, Wall)


def restore(members: Members) -> None:
    slabs = Prisms([slab for slab in members.slabs if slab.thickness <= _THICKEST])
    _rejoin_beams(members)
    _restore_beams(members, slabs)
    members.beams = _merged(members.beams)
    _restore_sections(members)
    members.columns = _through_slabs(members, members.columns, slabs)
    members.walls = _through_slabs(members, members.walls, slabs)


def _covering(cut: Prisms, slabs: Prisms, from_above: bool = True) -> dict[int, Slab]:
    """The slab that lies against each member's top or bottom, where slabs cover half of it."""
    i, j = cut.nearby(slabs, _GAP)
    if from_above:
        against = (cut.tops[i] < slabs.bottoms[j] + 5) & (cut.tops[i] > slabs.bottoms[j] - _GAP)
    else:
        against = np.abs(cut.bottoms[i] - slabs.tops[j]) < _GAP
    i, j = i[against], j[against]
    shared = cut.shared_area(slabs, i, j)
    covered = np.bincount(i, shared, len(cut.guids)) > 0.45 * cut.areas
    found = {}
    for k in np.lexsort((slabs.tops[j], shared.round(-3))):
        slab = slabs.members[j[k]]
        if covered[i[k]] and isinstance(slab, Slab):
            found[int(i[k])] = slab
    return found


def _rejoin_beams(members: Members) -> None:
    """A length of beam takes its neighbour's larger section where other solids fill the gap."""
    by_element = defaultdict(list)
    for i, beam in enumerate(members.beams):
        by_element[beam.element.guid].append(i)
    pairs = [
        (i, grown)
        for own in by_element.values()
        for i, j in permutations(own, 2)
        if (grown := _grown(members.beams[i], members.beams[j]))
    ]
    if not pairs:
        return
    m = members
    others = Prisms([*m.slabs, *m.footings, *m.walls, *m.columns, *m.beams, *m.weights])
    cut, whole = Prisms([members.beams[i] for i, _ in pairs]), Prisms([b for _, b in pairs])
    k, j = whole.touching(others)
    foreign = np.array(whole.guids)[k] != np.array(others.guids)[j]
    k, j = k[foreign], j[foreign]
    shared = whole.shared_volume(others, k, j) - cut.shared_volume(others, k, j)
    filled = np.bincount(k, shared, len(pairs)) > 0.4 * (whole.volumes - cut.volumes)
    for (i, grown), is_filled in zip(pairs, filled, strict=True):
        if is_filled and grown.b * grown.h > members.beams[i].b * members.beams[i].h:
            members.beams[i] = grown
            members.findings.note("depth-restored", grown.element.guid)


def _grown(beam: Beam, other: Beam) -> Beam | None:
    """The beam in the section of a larger one that is level, in line with it and contains it."""
    if beam.start[2] != beam.end[2] or other.start[2] != other.end[2]:
        return None
    angle = math.atan2(other.end[1] - other.start[1], other.end[0] - other.start[0])
    line = turned(other.start[:2], -angle)[1]
    (a, y0), (b, y1) = turned(beam.start[:2], -angle), turned(beam.end[:2], -angle)
    top, drop = other.start[2], other.start[2] - beam.start[2]
    within = max(abs(y0 - line), abs(y1 - line)) < (other.b - beam.b) / 2 + 2
    if not (within and -1 < drop < other.h - beam.h + 1 and other.b * other.h > beam.b * beam.h):
        return None
    start, end = ((tidy(x), tidy(y), top) for x, y in (turned((s, line), angle) for s in (a, b)))
    return replace(other, start=start, end=end)


def _merged(beams: list[Beam]) -> list[Beam]:
    """Lengths of one element that have become alike are one beam again."""
    merged: list[Beam] = []
    for beam in beams:
        last = merged[-1] if merged else None
        if last and last.element is beam.element and (last.b, last.h) == (beam.b, beam.h):
            first, second = (last, beam) if math.dist(last.end, beam.start) < 2 else (beam, last)
            apart = math.dist(first.start, first.end) + math.dist(second.start, second.end)
            if (
                math.dist(first.end, second.start) < 2
                and math.dist(first.start, second.end) > apart - 0.5
            ):
                merged[-1] = replace(last, start=first.start, end=second.end)
                continue
        merged.append(beam)
    return merged


def _restore_beams(members: Members, slabs: Prisms) -> None:
    beams = Prisms(members.beams)
    under, over = _covering(beams, slabs), _covering(beams, slabs, from_above=False)
    for i, beam in enumerate(members.beams):
        if beam.start[2] != beam.end[2] or (i not in under and i not in over):
            continue
        top = under[i].top if i in under else beam.start[2]
        bottom = beam.start[2] - beam.h
        # An upstand may as well be modelled on the slab, so only its name can tell that it was cut.
        if i in over:
            soffit = over[i].top - over[i].thickness
            named = size_in(members.products[beam.element.guid].words) or ()
            bottom = soffit if any(abs(top - soffit - side) < 2 for side in named) else bottom
        if top - bottom > beam.h + 0.5:
            start, end = (*beam.start[:2], top), (*beam.end[:2], top)
            members.beams[i] = replace(beam, start=start, end=end, h=tidy(top - bottom))
            members.findings.note("depth-restored", beam.element.guid)


def _through_slabs(members: Members, records: list[Upright], slabs: Prisms) -> list[Upright]:
    prisms = Prisms(records)
    covering = _covering(prisms, slabs)
    if not covering:
        return records
    i, j = prisms.touching(prisms, 1.0)
    stacked = np.abs(prisms.bottoms[j] - prisms.tops[i]) < _GAP
    i, j = i[stacked], j[stacked]
    continued = set(i[prisms.shared_area(prisms, i, j) > 0.3 * prisms.areas[i]].tolist())
    restored = list(records)
    for k, slab in covering.items():
        if k not in continued:
            restored[k] = replace(records[k], top=slab.top)
            members.findings.note("height-restored", prisms.guids[k])
    return restored


def _walls(members: Members) -> Prisms:
    return Prisms([*members.walls, *(w for w in members.weights if w.source == "masonry")])


def _restore_sections(members: Members) -> None:
    """A column whose bites are all filled by walls is the rectangle that the walls cut."""
    bitten = [i for i, c in enumerate(members.columns) if c.section.shape in ("L", "T", "other")]
    if not bitten:
        return
    columns, walls = Prisms([members.columns[i] for i in bitten]), _walls(members)
    near, beside = columns.touching(walls, 1.0)
    along = columns.shared_height(walls, near, beside) > (columns.tops - columns.bottoms)[near] / 2
    near, beside = near[along], beside[along]
    for k in np.unique(near).tolist():
        column, plan = members.columns[bitten[k]], columns.plans[k]
        outline = shapely.Polygon(column.section.outline).envelope
        whole = shapely.affinity.rotate(outline, column.angle, (0, 0), use_radians=True)
        whole = shapely.affinity.translate(whole, *column.centre)
        bites = whole.difference(plan)
        if (
            bites.difference(shapely.union_all(walls.plans[beside[near == k]])).area
            < 0.1 * bites.area
        ):
            shape = shape_of(whole, column.bottom, column.top)
            centre = tidy(shape.centre[0]), tidy(shape.centre[1])
            members.columns[bitten[k]] = replace(
                column, centre=centre, angle=shape.angle, section=shape.section
            )
            members.findings.note("notches-filled", column.element.guid)
