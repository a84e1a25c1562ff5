"""Designs the slabs and places their bars."""

import weakref
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tulangan.detailing.design.slab import remarks
from tulangan.detailing.design.slab.checks import check_bay
from tulangan.detailing.design.slab.plan import SheetPlan, SlabPlan, plan_slabs
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.bars import BarSet, bar_area
from tulangan.detailing.model.design import Detailed
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.model.slab_design import PanelDesign, PanelForces
from tulangan.detailing.model.slab_plan import CONTINUOUS, AsPlaced, MatName, SheetPlace
from tulangan.detailing.model.text import Text
from tulangan.detailing.rebar.slab.placing import Placer
from tulangan.detailing.settings.schema import Materials, Settings

METHOD = Text(
    "Thin-plate finite elements on clear spans, continuous over rigid supports, with patterned "
    "live load and Wood-Armer moments",
    "Elemen hingga pelat tipis pada bentang bersih, menerus di atas tumpuan kaku, dengan pola "
    "beban hidup dan momen Wood-Armer",
)
_NOT_DESIGNED = Text("Not designed", "Tidak didesain")
_PARALLEL = 0.05

# Beams and columns ask for the slabs' steel before the slabs' own turn comes.
_plans: dict[tuple[int, int], tuple[Settings, SlabPlan]] = {}


def design_slabs(
    frame: Frame, analysis: Analysis, settings: Settings, placed: Sequence[BarSet]
) -> tuple[tuple[PanelDesign, ...], Detailed]:
    """The slabs' bars keep clear of those `placed`."""
    plan, materials = _plan(frame, analysis, settings), settings.materials
    designs = {i: PanelDesign("", _NOT_DESIGNED, (), why) for i, why in plan.sheets.skipped.items()}
    placer = Placer(placed if plan.plans else (), frame.panels, materials)
    checked: dict[object, PanelDesign] = {}
    for place in plan.sheets.places:
        own = plan.plans[place.sheet]
        for b, outcome in enumerate(placer.place(place, own.rows)):
            key = place.sheet, b, tuple(outcome.items())
            if key not in checked:
                checked[key] = _design(own, b, outcome, materials)
            continuous = _continuous_edges(frame, place, own, b)
            designs[place.panels[b]] = replace(
                checked[key], angle=place.angle, continuous=continuous
            )
    detailed = Detailed(
        tuple(placer.sets),
        tuple(remarks.unchecked(frame, plan, analysis.basis.category)),
        tuple(remarks.notices(frame, plan, materials)),
    )
    return tuple(designs[i] for i in range(len(frame.panels))), detailed


def slab_steel(frame: Frame, analysis: Analysis, settings: Settings) -> Array:
    """[panel]: at most this much top and bottom steel, in mm² per mm, runs along any one edge."""
    plan = _plan(frame, analysis, settings)
    amounts = [_most_steel(own) for own in plan.plans]
    steel = np.zeros(len(frame.panels))
    for place in plan.sheets.places:
        steel[list(place.panels)] = amounts[place.sheet]
    return steel


def crossing_bands(
    frame: Frame, analysis: Analysis, settings: Settings
) -> dict[int, set[tuple[float, float]]]:
    """For each span, the (low, high) elevations of the slab mats that run into it or over it."""
    plan, bands = _plan(frame, analysis, settings), defaultdict(set)
    depths = [_crossing_depths(own) for own in plan.plans]
    for place in plan.sheets.places:
        for bearing, near, far in depths[place.sheet]:
            bands[place.members[bearing]].add((place.top - far, place.top - near))
    return bands


def _crossing_depths(plan: SheetPlan) -> set[tuple[int, float, float]]:
    """Each beam of the sheet, with the depths between which a mat lies there."""
    sheet = plan.tasks[0].sheet
    mats = {
        (b, laid.name[1], laid.row.mat)
        for laid in plan.rows
        if laid.name is not None and laid.name[0] != "distribution"
        for b in laid.bays
    }
    return {
        (bearing, mat.depth - mat.diameter / 2, mat.depth + mat.diameter / 2)
        for b, axis, mat in mats
        for side, bearing in zip(sheet.bays[b].outline.sides, sheet.bays[b].bearings, strict=True)
        if bearing is not None
        and sheet.bearings[bearing].kind == "beam"
        and abs(side.direction[1 - axis]) > _PARALLEL
    }


def _plan(frame: Frame, analysis: Analysis, settings: Settings) -> SlabPlan:
    key = id(frame), id(analysis)
    if key not in _plans or _plans[key][0] != settings:
        plan = plan_slabs(frame, analysis, settings)
        _plans[key] = settings, plan
        for owner in (frame, analysis):
            weakref.finalize(owner, _plans.pop, key, None)
    return _plans[key][1]


def _most_steel(plan: SheetPlan) -> Array:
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


def _design(
    plan: SheetPlan, b: int, placed: Mapping[MatName, AsPlaced], materials: Materials
) -> PanelDesign:
    task, steel = plan.tasks[b], plan.steels[b]
    checks, needs = check_bay(task, steel, placed, materials)
    sagging, hogging = task.demand.sagging, task.demand.hogging
    forces = PanelForces(
        (sagging[0].value, sagging[1].value),
        (hogging[0].value, hogging[1].value),
        task.demand.shear.value,
        task.demand.pressure,
    )
    return PanelDesign(
        plan.marks[b],
        METHOD,
        checks,
        kind=task.spans.kind,
        clear=task.bay.outline.size,
        cover=materials.slab_cover,
        steel=steel,
        forces=forces,
        needs_thickness=needs,
    )


def _continuous_edges(frame: Frame, place: SheetPlace, plan: SheetPlan, b: int) -> tuple[bool, ...]:
    task = plan.tasks[b]
    shared = {
        (task.sheet.bearings[bearing].kind, place.members[bearing])
        for bearing, backed in zip(task.bay.bearings, task.backed, strict=True)
        if bearing is not None and backed >= CONTINUOUS
    }
    edges = frame.panels[place.panels[b]].edges
    return tuple((edge.support, edge.index) in shared for edge in edges)
