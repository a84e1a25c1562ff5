"""The checks of each lift, with the bars that pass its two ends."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tulangan.detailing.design.column import capacity, hoop_limits, rules
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.hoop_limits import HoopDemand
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.layout import filled_share
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.column.strength import Strength
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.materials import lap_check, tie_check
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.geometry import Array
from tulangan.detailing.sni.sni2847 import anchorage, columns, seismic, shear
from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield

# Per cent of an odd section that the rectangles of its cage must fill.
_FILLED = 98.0


class _Shear(NamedTuple):
    """One axis of the ends or of the middle of a lift."""

    axis: int
    place: str
    spacing: float
    vc: float


def strength_checks(demands: LiftDemands, plans: Sequence[LiftPlan]) -> list[list[Check]]:
    checks: list[list[Check]] = [[] for _ in plans]
    for end, place in enumerate(("x = 0", "x = lu")):
        names = [f"{name}; {place}" for name in demands.names]
        for bars, rows in capacity.by_strength([plan.ends[end] for plan in plans]):
            points = demands.points(np.array(rows), symmetric=bars.symmetric)[:, :, :, end]
            for lift, own in zip(rows, _end_checks(bars, points, names), strict=True):
                checks[lift] += own
    return checks


def _end_checks(bars: Strength, loads: Array, names: Sequence[str]) -> Iterator[list[Check]]:
    """For each lift; `loads` are [P My Mz, lift, combination, pairing]."""
    pairings, loads = loads.shape[-1], loads.reshape(3, loads.shape[1], -1)
    axial, strengths = loads[0], bars.design_moments(loads)
    ratios = np.hypot(loads[1], loads[2]) / np.maximum(strengths, 1.0)
    worst = np.stack([ratios.argmax(axis=1), axial.argmax(axis=1), axial.argmin(axis=1)], axis=1)
    squashing = _axial_strength(bars)
    for n, (bent, pushed, pulled) in enumerate(worst.tolist()):
        checks = [
            _bending_check(bars, loads[:, n, bent], strengths[n, bent], names[bent // pairings])
        ]
        push, pull = axial.item(n, pushed) / 1e3, -axial.item(n, pulled) / 1e3
        name = names[pushed // pairings]
        checks.append(Check(rules.AXIAL, push, squashing["φPn,max"], name, squashing))
        if pull > 0:
            name = names[pulled // pairings]
            checks.append(Check(rules.TENSION, pull, bars.most_tension / 1e3, name))
        yield checks


def _bending_check(bars: Strength, load: Array, strength: float, name: str) -> Check:
    pu, my, mz = load.tolist()
    values = {"Pu": pu / 1e3, "Muy": my / 1e6, "Muz": mz / 1e6, "Mu": math.hypot(my, mz) / 1e6}
    values |= {"θ": math.degrees(math.atan2(mz, my)), "φMn": float(strength) / 1e6}
    values |= {"n": len(bars.layout.bars), "db": bars.diameter, "Ast": bars.steel}
    return Check(rules.BENDING, values["Mu"], values["φMn"], name, values)


def _axial_strength(bars: Strength) -> dict[str, float]:
    gross = bars.layout.section.area
    squash = columns.squash_load(gross, bars.steel, bars.fc, bars.fy)
    values = {"f'c": bars.fc, "fy": bars.fy, "Ag": gross, "Ast": bars.steel, "Po": squash / 1e3}
    return values | {"φ·α": bars.most_axial / squash, "φPn,max": bars.most_axial / 1e3}


def detailing_checks(
    context: Context, demands: LiftDemands, index: int, plan: LiftPlan
) -> Iterator[Check]:
    layout, section = plan.layout, plan.layout.section
    yield _second_order_check(demands, index)
    ratios = [100 * end.steel / section.area for end in plan.ends]
    most = seismic.SPECIAL_COLUMN_RATIO if context.special else columns.MOST_RATIO
    yield Check(rules.LEAST_STEEL, 100 * columns.LEAST_RATIO, min(ratios))
    yield Check(rules.MOST_STEEL, max(ratios), 100 * most)
    bar = max(end.diameter for end in plan.ends)
    yield tie_check(bar, plan.hoops.set.diameter)
    gap = anchorage.column_clear_spacing(bar, context.materials.aggregate)
    yield Check(rules.BAR_GAP, gap, layout.pitch - bar)
    if section.shape not in ("rect", "round"):
        yield Check(rules.SHAPE, _FILLED, 100 * filled_share(section))
    if context.analysis.basis.frame_class == "SRPMK":
        yield Check(rules.LEAST_SIDE, seismic.SPECIAL_COLUMN_SIDE, layout.least_side)
        aspect = min(section.b, section.h) / max(section.b, section.h)
        yield Check(rules.ASPECT, seismic.SPECIAL_COLUMN_ASPECT, aspect)


def _second_order_check(demands: LiftDemands, index: int) -> Check:
    values = {name: float(column[index]) for name, column in demands.second_order.items()}
    magnifier = values["δ"] * values["δs"]
    if values["λ"] <= values["λmax"]:
        del values["Pc"], values["Cm"]
    if values["δs"] == 1:
        del values["δs"]
    # What buckles has no magnifier to work out.
    values = {
        k: v for k, v in values.items() if k not in ("δ", "δs") or v < columns.UNSTABLE - 1e-6
    }
    name = demands.names[demands.second_order_by[index]]
    return Check(rules.SECOND_ORDER, magnifier, columns.MOST_SECOND_ORDER, name, values)


def hoop_checks(
    context: Context, demands: LiftDemands, index: int, plan: LiftPlan
) -> Iterator[Check]:
    hoops, need, legs = plan.hoops, plan.need, plan.hoops.set
    sizes = {"db": legs.bar, "dt": legs.diameter, "b": plan.layout.least_side, "hx": legs.hx}
    shears = []
    for at_end, spacing, place in ((True, hoops.end, "lo"), (False, hoops.middle, "lu − 2lo")):
        vcs = hoop_limits.concrete_shears(legs, need, at_end=at_end)
        limits = hoop_limits.lift_limits(legs, need, vcs, at_end=at_end)
        yield Check(rules.HOOP_SPACING, spacing, min(limits.values()), place, sizes | limits)
        shears += [_Shear(axis, place, spacing, vcs[axis]) for axis in (0, 1)]
    worst = max(shears, key=lambda s: need.shear[s.axis] / (s.vc + _steel_shear(legs, need, s)))
    name, values = _design_shear(context, demands, index, need, worst.axis)
    values |= _shear_strength(legs, need, worst)
    where = f"{name}; {'yz'[worst.axis]}; {worst.place}"
    yield Check(rules.SHEAR, values["Vu"], values["φVn"], where, values)
    spacings = [hoops.middle if need.throughout or need.spiral else hoops.end]
    if index in context.joint_above:
        limits = hoop_limits.joint_limits(legs, need)
        yield Check(rules.JOINT_HOOPS, hoops.joint, min(limits.values()), "", sizes | limits)
        spacings.append(hoops.joint)
    if need.special or need.spiral:
        yield from _confinement_checks(legs, need, max(spacings))
    if need.special and not plan.layout.ring:
        yield Check(rules.HELD_BARS, legs.hx, hoop_limits.hx_limit(legs, need))
        if hoop_limits.must_hold_every_bar(legs, need):
            yield Check(rules.FREE_BARS, legs.free_bars, 0)


def _design_shear(
    context: Context, demands: LiftDemands, index: int, need: HoopDemand, axis: int
) -> tuple[str, dict[str, float]]:
    """What it comes from, and its working."""
    by = int(demands.shear[index, :, axis].argmax())
    values = {"Va": float(demands.shear[index, by, axis]) / 1e3, "Vu": need.shear[axis] / 1e3}
    values |= {"Ve": need.sway[axis] / 1e3, "lu": max(context.frame.lifts[index].clear, 1.0) / 1e3}
    moments = [moment / 1e6 for moment in need.moments[axis]]
    for end, own, beams in zip("12", moments[:2], moments[2:], strict=True):
        if context.special:
            values |= {f"M{end}": min(own, beams), f"Mpr{end}": own}
            values |= {f"Mb{end}": beams} if math.isfinite(beams) else {}
        elif need.sway[axis]:
            values |= {f"Mn{end}": own, "VΩ": float(demands.overstrength_shear[index, axis]) / 1e3}
    sways = "Mpr" if context.special else "Mn, Ω0"
    return sways if values["Ve"] >= values["Va"] else demands.names[by], values


def _steel_shear(legs: HoopSet, need: HoopDemand, at: _Shear) -> float:
    path = legs.paths[at.axis]
    vs = shear.steel_shear(path.area, at.spacing, path.d, need.fyt)
    return min(vs, shear.most_steel_shear(path.bw, path.d, need.fc))


def _shear_strength(legs: HoopSet, need: HoopDemand, at: _Shear) -> dict[str, float]:
    axis, _, spacing, vc = at
    path, fyt, vs = legs.paths[axis], shear_yield(need.fyt), _steel_shear(legs, need, at)
    values = {"f'c": root_fc(need.fc) ** 2, "bw": path.bw, "d": path.d, "s": spacing, "fyt": fyt}
    values |= {"kc": vc / shear.concrete_shear(path.bw, path.d, need.fc), "Av": path.area}
    values |= {"n": legs.legs(axis), "dt": legs.diameter, "Vc": vc / 1e3, "Vs": vs / 1e3}
    return values | {"φVn": shear.PHI_SHEAR * (vc + vs) / 1e3}


def _confinement_checks(legs: HoopSet, need: HoopDemand, spacing: float) -> Iterator[Check]:
    layout, (width, area) = legs.layout, legs.confining
    ratio = hoop_limits.confining_ratio(legs, need, need.most_axial)
    values = {"Ag": layout.section.area, "Ach": layout.core_area, "f'c": need.fc, "fyt": need.fyt}
    values |= {"bc": width, "dt": legs.diameter, "s": spacing, "A/s": area / spacing}
    values |= {"Dc": width} if layout.ring else {"n": round(area / bar_area(legs.diameter))}
    # Without a load, and with f'c the same, this leaves the table's first two rows.
    plain = hoop_limits.confining_ratio(legs, need, 0.0)
    symbol = "ρh" if not layout.ring else "ρs" if need.special else "ρo"
    working = values | {symbol: plain, "ρ": plain, "Ash/s": plain * width}
    yield Check(rules.CONFINEMENT, plain * width, area / spacing, "", working)
    if ratio > plain:
        values |= {"Pu": need.most_axial / 1e3, "kf": seismic.strength_factor(need.fc)}
        values |= {"ρs": ratio} if layout.ring else {"ρh": ratio, "nl": legs.held_bars}
        values |= {"ρ": ratio, "Ash/s": ratio * width}
        yield Check(rules.HEAVY_CONFINEMENT, ratio * width, area / spacing, "", values)


def lap_checks(
    context: Context, index: int, plan: LiftPlan, lap: tuple[float, float]
) -> Iterator[Check]:
    """`lap` holds the elevations of the lap as placed."""
    lift = context.frame.lifts[index]
    yield _crank_check(plan)
    yield lap_check(max(end.diameter for end in plan.ends))
    steel = 100 * sum(end.steel for end in plan.ends) / lift.section.area
    yield Check(rules.LAP_STEEL, steel, 100 * columns.MOST_RATIO)
    if context.special:
        middle = (lift.bottom + lift.soffit) / 2
        reach = max(middle - lap[0], lap[1] - middle)
        yield Check(
            rules.LAP_PLACE,
            round(2 * reach),
            round(lift.clear * (1 - 2 * seismic.COLUMN_LAP_MARGIN)),
        )


def _crank_check(plan: LiftPlan) -> Check:
    """The bars of one face against the hoop legs within 150 mm either side of the bend."""
    legs, sets = plan.hoops.set, max(math.floor(2 * columns.OFFSET_TIE_REACH / plan.hoops.end), 1)
    held = sets * bar_area(legs.diameter) * plan.need.fyt
    return Check(rules.CRANK, legs.bars_per_leg * plan.need.thrust / 1e3, held / 1e3)
