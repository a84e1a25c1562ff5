"""The checks of a bay's steel as it was placed, each failure with what would mend it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from tulangan.detailing.design.slab import rules
from tulangan.detailing.design.slab.continuity import clamped_sides, dead_pressure
from tulangan.detailing.design.slab.demand import Peak, Service
from tulangan.detailing.design.slab.section import effective_depth, strength
from tulangan.detailing.design.slab.steel import (
    choose_steel,
    moment_past_top_bars,
    outer_top_mat,
    widest_spacing,
)
from tulangan.detailing.design.slab.stiffness import support_check, thickness_checks
from tulangan.detailing.design.slab.task import Task
from tulangan.detailing.model.check import Check, Rule, governing
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.slab_design import Mat, PanelSteel
from tulangan.detailing.model.slab_plan import CONTINUOUS, AsPlaced, Bearing, MatName
from tulangan.detailing.model.text import Text
from tulangan.detailing.rebar.slab.ends import development, hook_depth, hook_room, is_top_bar
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847 import slabs
from tulangan.detailing.sni.sni2847.anchorage import hook_length
from tulangan.detailing.sni.sni2847.materials import (
    CONCRETE_WEIGHT,
    LEAST_FC,
    MOST_FY,
    beta1,
    root_fc,
)
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR, concrete_shear

_FLEXURE = {
    "bottom": (rules.SAGGING_X, rules.SAGGING_Y),
    "top": (rules.HOGGING_X, rules.HOGGING_Y),
    "distribution": (rules.DISTRIBUTION, rules.DISTRIBUTION),
}
_THICKNESS_STEP = 10.0
_THICKEST = 600.0
_WIDTH_STEP = 50.0
_ADD_BEAM = Text("needs another beam under it", "perlu tambahan balok anak")
_STRONGER_CONCRETE = Text(f"needs f'c {LEAST_FC:g}", f"perlu f'c {LEAST_FC:g}")
_WEAKER_STEEL = Text(f"needs fy {MOST_FY:g} or less", f"perlu fy {MOST_FY:g} atau kurang")
_MORE_COVER = Text(
    f"needs materials.slab_cover = {slabs.LEAST_COVER:g}",
    f"perlu materials.slab_cover = {slabs.LEAST_COVER:g}",
)
_BARS_WERE_MOVED = Text(
    "the bars were moved to clear others; check the covers, or allow another bar size",
    "tulangan digeser agar tidak bertabrakan; periksa selimut atau izinkan diameter lain",
)


class BayChecker:
    """Checks a bay on each floor that has it. What placing cannot change is checked once."""

    def __init__(self, task: Task, steel: PanelSteel, materials: Materials) -> None:
        self._task, self._materials = task, materials
        self._slab = _SlabChecks(task, task.bay.thickness, steel, materials)
        supports = governing([*support_check(task), *_anchorage(task, steel, materials)])
        self._others = (*supports, *_materials(task, materials))

    def check(self, placed: Mapping[MatName, AsPlaced]) -> tuple[tuple[Check, ...], float | None]:
        """The governing checks, and the thickness that would mend the slab's own failures."""
        own = governing(self._slab.checks(placed))
        if all(check.ok for check in own):
            return (*own, *self._others), None
        remedy, thickness = self._remedy
        own = tuple(check if check.ok else replace(check, remedy=remedy) for check in own)
        return (*own, *self._others), thickness

    @cached_property
    def _remedy(self) -> tuple[Text, float | None]:
        needed = _thickness_that_passes(self._task, self._materials)
        if needed is None:
            return _ADD_BEAM, None
        if needed == self._task.bay.thickness:
            return _BARS_WERE_MOVED, None
        return Text(f"needs {needed:.0f} thick", f"perlu tebal {needed:.0f}"), needed


class _SlabChecks:
    """The checks that a thicker slab would mend, for a bay `t` thick."""

    def __init__(self, task: Task, t: float, steel: PanelSteel, materials: Materials) -> None:
        self._task, self._t, self._materials = task, t, materials
        self._thickness = [*thickness_checks(task, t, steel, materials.fy), _room(t, steel)]
        self._mats = list(_mats(task, steel))
        self._widest = widest_spacing(task, t, materials)
        self._known: dict[tuple[MatName, Mat, float], list[Check]] = {}

    def checks(self, placed: Mapping[MatName, AsPlaced]) -> Iterator[Check]:
        yield from self._thickness
        least_depth = self._t
        for name, chosen, moment in self._mats:
            face, axis = name
            laid = placed.get(name) or AsPlaced(chosen.spacing, mats=frozenset([chosen]))
            lost = laid.depth_lost(self._task.bay.outline.size[1 - axis])
            for mat in sorted(laid.mats):
                d = effective_depth(mat, self._t, top=face != "bottom") - lost
                if (name, mat, d) not in self._known:
                    self._known[name, mat, d] = list(self._of_mat(name, mat, d, moment))
                yield from self._known[name, mat, d]
                if face != "distribution":
                    least_depth = min(least_depth, d)
                    yield Check(rules.SPACING, laid.widest_gap, self._widest)
        yield self._shear(least_depth)

    def _of_mat(self, name: MatName, mat: Mat, d: float, moment: Peak) -> Iterator[Check]:
        (face, axis), fc, fy = name, self._task.bay.fc, self._materials.fy
        bending, strain = flexure_checks(_FLEXURE[face][axis], moment, mat, d, fc, fy)
        yield from (bending, strain)
        if face != "distribution":
            least = slabs.least_ratio(fy) * self._t * 1000
            values = {"ρmin": slabs.least_ratio(fy), "h": self._t, "As,min": least}
            yield Check(rules.LEAST_STEEL, least, mat.area * 1000, "", values)
        if face == "top" and self._task.spans.kind == "cantilever":
            yield self._developed(mat, bending)

    def _shear(self, d: float) -> Check:
        fc, shear = self._task.bay.fc, self._task.demand.shear
        resisted = PHI_SHEAR * concrete_shear(1.0, d, fc)
        values = {"fc": root_fc(fc) ** 2, "d": d, "φVc": resisted}
        return Check(rules.SHEAR, shear.value, resisted, shear.combination, values)

    def _developed(self, mat: Mat, bending: Check) -> Check:
        """A short cantilever's top bars end straight at its tip, and so take only part of fy."""
        top = is_top_bar(mat, self._t)
        whole = development(mat, self._task.bay.fc, self._materials, top=top)
        used = min(bending.ratio, 1.0)
        values = {"ld": whole, "Mu/φMn": used, "l": whole * used}
        room = max(self._task.spans.reach - self._materials.slab_cover, 0.0)
        return Check(rules.TIP_DEVELOPMENT, whole * used, room, bending.combination, values)


def _room(t: float, steel: PanelSteel) -> Check:
    above = max(mat.depth + mat.diameter / 2 for mat in steel.top)
    below = t - min(mat.depth - mat.diameter / 2 for mat in steel.bottom)
    return Check(rules.ROOM, above + below, t)


def _materials(task: Task, materials: Materials) -> Iterator[Check]:
    for rule, demand, capacity, remedy in (
        (rules.CONCRETE, LEAST_FC, task.bay.fc, _STRONGER_CONCRETE),
        (rules.STEEL_GRADE, materials.fy, MOST_FY, _WEAKER_STEEL),
        (rules.COVER, slabs.LEAST_COVER, materials.slab_cover, _MORE_COVER),
    ):
        check = Check(rule, demand, capacity)
        yield check if check.ok else replace(check, remedy=remedy)


def _mats(task: Task, steel: PanelSteel) -> Iterator[tuple[MatName, Mat, Peak]]:
    for axis in (0, 1):
        yield ("bottom", axis), steel.bottom[axis], task.demand.sagging[axis]
    for axis in (0, 1):
        yield ("top", axis), steel.top[axis], task.demand.hogging[axis]
    for axis, mat in enumerate(steel.distribution):
        if mat is not None:
            moment = moment_past_top_bars(task, axis, steel.reach[axis])
            yield ("distribution", axis), mat, replace(task.demand.hogging[1 - axis], value=moment)


def flexure_checks(
    rule: Rule, moment: Peak, mat: Mat, d: float, fc: float, fy: float
) -> tuple[Check, Check]:
    """Strength and ductility."""
    found = strength(mat.area, d, fc, fy)
    values = {"db": mat.diameter, "s": mat.spacing, "As": mat.area * 1000, "d": d, "fc": fc}
    values |= {"fy": fy, "a": found.block, "φ": found.phi, "φMn": found.moment / 1000}
    values |= {"β1": beta1(fc), "c": found.block / beta1(fc), "εt": found.strain}
    return (
        Check(rule, moment.value / 1000, found.moment / 1000, moment.combination, values),
        Check(rules.STRAIN, slabs.LEAST_STRAIN, found.strain, "", values),
    )


def _thickness_that_passes(task: Task, materials: Materials) -> float | None:
    t = task.bay.thickness
    while t <= _THICKEST:
        heavier = _thickened(task, t)
        outer = outer_top_mat(heavier, t, materials).diameter
        steel = choose_steel(heavier, t, outer, materials)
        if all(check.ok for check in _SlabChecks(heavier, t, steel, materials).checks({})):
            return t
        t = (t // _THICKNESS_STEP + 1) * _THICKNESS_STEP
    return None


def _thickened(task: Task, t: float) -> Task:
    """The same pattern of forces, grown with the slab's own weight."""
    demand, added = task.demand, CONCRETE_WEIGHT * (t - task.bay.thickness)
    factored = 1 + demand.dead_factor * added / demand.pressure
    dead, old = 1 + added / dead_pressure(task.bay), demand.service

    def grown(peak: Peak) -> Peak:
        return Peak(peak.value * factored, peak.combination)

    heavier = replace(
        demand,
        sagging=(grown(demand.sagging[0]), grown(demand.sagging[1])),
        hogging=(grown(demand.hogging[0]), grown(demand.hogging[1])),
        shear=grown(demand.shear),
        top=demand.top * factored,
        service=Service(old.dead * dead, old.live, old.sagging * dead, old.hogging * dead),
    )
    return replace(task, demand=heavier)


def _anchorage(task: Task, steel: PanelSteel, materials: Materials) -> Iterator[Check]:
    deck, bay = task.deck, task.bay
    clamped = clamped_sides(deck, task.index)
    for s, index in enumerate(bay.bearings):
        if index is None:
            continue
        bearing = deck.bearings[index]
        thinnest = min(deck.bays[b].thickness for b, _ in deck.borne[index])
        if task.backed[s] < CONTINUOUS or thinnest < bay.thickness:
            room = bearing.width - materials.slab_cover
            yield _widened(Check(rules.EMBEDMENT, slabs.BOTTOM_EMBEDMENT, room), bearing)
        if s in clamped:
            yield hook_check(task, s, bearing, steel, materials)


def hook_check(
    task: Task, side: int, bearing: Bearing, steel: PanelSteel, materials: Materials
) -> Check:
    cos, sin = task.bay.outline.sides[side].direction
    mat, fc, fy = steel.top[abs(cos) > abs(sin)], task.bay.fc, materials.fy
    needed, deep = hook_length(mat.diameter, fy, fc), hook_depth(mat, materials)
    values = {"fy": fy, "fc": root_fc(fc) ** 2, "db": mat.diameter, "ldh": needed}
    if deep > bearing.soffit:
        depth = round_up(bearing.depth + deep - bearing.soffit, _WIDTH_STEP)
        remedy = Text(f"its beam needs to be {depth:.0f} deep", f"balok perlu setinggi {depth:.0f}")
        return Check(rules.ROOT_HOOK, needed, 0.0, "", values, remedy)
    room = hook_room(bearing, mat.diameter, materials)
    return _widened(Check(rules.ROOT_HOOK, needed, room, "", values), bearing)


def _widened(check: Check, bearing: Bearing) -> Check:
    if check.ok:
        return check
    width = round_up(bearing.width + check.demand - check.capacity, _WIDTH_STEP)
    en, indonesian = ("beam", "balok") if bearing.kind == "beam" else ("wall", "dinding")
    remedy = Text(
        f"its {bearing.width:.0f} wide {en} needs to be {width:.0f} wide",
        f"{indonesian} selebar {bearing.width:.0f} perlu selebar {width:.0f}",
    )
    return replace(check, remedy=remedy)
