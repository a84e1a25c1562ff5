"""The checks of each lift, with the bars that pass its two ends."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tulangan.detailing.design.column import capacity, rules
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.hoops import HoopDemand, HoopSet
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

_FILLED = 98.0


def strength_checks(demands: LiftDemands, plans: Sequence[LiftPlan]) -> list[list[Check]]:
    checks: list[list[Check]] = [[] for _ in plans]
    for end, place in enumerate(("x = 0", "x = lu")):
        names = [f"{name}; {place}" for name in demands.names]
        for bars, rows in capacity.by_strength([plan.ends[end] for plan in plans]):
            points = demands.points(np.array(rows), symmetric=bars.symmetric)[:, :, :, end]
            strengths = bars.design_moments(points)
            for n, lift in enumerate(rows):
                checks[lift] += _section_checks(bars, points[:, n], strengths[n], names)
    return checks


def _section_checks(
    bars: Strength, points: Array, strengths: Array, names: Sequence[str]
) -> Iterator[Check]:
    """`points` are [P My Mz, combination, pairing]."""
    axial, moments = points[0], np.hypot(points[1], points[2])
    at = np.unravel_index((moments / np.maximum(strengths, 1.0)).argmax(), axial.shape)
    pu, my, mz = (float(points[i][at]) for i in range(3))
    values = {"Pu": pu / 1e3, "Muy": my / 1e6, "Muz": mz / 1e6, "Mu": float(moments[at]) / 1e6}
    values |= {"θ": math.degrees(math.atan2(mz, my)), "φMn": float(strengths[at]) / 1e6}
    values |= {"n": len(bars.layout.bars), "db": bars.diameter, "Ast": bars.steel}
    yield Check(rules.BENDING, values["Mu"], values["φMn"], names[at[0]], values)
    gross = bars.layout.section.area
    squash = columns.squash_load(gross, bars.steel, bars.fc, bars.fy)
    values = {"f'c": bars.fc, "fy": bars.fy, "Ag": gross, "Ast": bars.steel, "Po": squash / 1e3}
    values |= {"φ·α": bars.most_axial / squash, "φPn,max": bars.most_axial / 1e3}
    most, least = axial.max(axis=1), axial.min(axis=1)
    yield Check(
        rules.AXIAL, float(most.max()) / 1e3, values["φPn,max"], names[most.argmax()], values
    )
    if least.min() < 0:
        yield Check(
            rules.TENSION, -float(least.min()) / 1e3, bars.most_tension / 1e3, names[least.argmin()]
        )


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
    for at_end, spacing, place in ((True, hoops.end, "lo"), (False, hoops.middle, "lu − 2lo")):
        limits = legs.limits(need, at_end=at_end)
        yield Check(rules.HOOP_SPACING, spacing, min(limits.values()), place, sizes | limits)
        for axis in (0, 1):
            name, values = _design_shear(context, demands, index, need, axis)
            values |= _shear_strength(legs, need, axis, spacing, at_end=at_end)
            where = f"{name}; {'yz'[axis]}; {place}"
            yield Check(rules.SHEAR, values["Vu"], values["φVn"], where, values)
    spacings = [hoops.middle if need.throughout or need.spiral else hoops.end]
    if index in context.joint_above:
        limits = legs.joint_limits(need)
        yield Check(rules.JOINT_HOOPS, hoops.joint, min(limits.values()), "", sizes | limits)
        spacings.append(hoops.joint)
    if need.special or need.spiral:
        yield from _confinement_checks(legs, need, max(spacings))
    if need.special and not plan.layout.ring:
        yield Check(rules.HELD_BARS, legs.hx, legs.hx_limit(need))
        if legs.hx_limit(need) < seismic.HELD_BAR_SPACING:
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


def _shear_strength(
    legs: HoopSet, need: HoopDemand, axis: int, spacing: float, *, at_end: bool
) -> dict[str, float]:
    path, fyt = legs.paths[axis], shear_yield(need.fyt)
    vc = legs.concrete_shear(need, axis, at_end=at_end)
    vs = shear.steel_shear(path.area, spacing, path.d, fyt)
    vs = min(vs, shear.most_steel_shear(path.bw, path.d, need.fc))
    values = {"f'c": root_fc(need.fc) ** 2, "bw": path.bw, "d": path.d, "s": spacing, "fyt": fyt}
    values |= {"kc": vc / shear.concrete_shear(path.bw, path.d, need.fc), "Av": path.area}
    values |= {"n": legs.legs(axis), "dt": legs.diameter, "Vc": vc / 1e3, "Vs": vs / 1e3}
    return values | {"φVn": shear.PHI_SHEAR * (vc + vs) / 1e3}


def _confinement_checks(legs: HoopSet, need: HoopDemand, spacing: float) -> Iterator[Check]:
    layout = legs.layout
    ratio, width, area = legs.confinement(need)
    values = {"Ag": layout.section.area, "Ach": layout.core_area, "f'c": need.fc, "fyt": need.fyt}
    values |= {"bc": width, "dt": legs.diameter, "s": spacing, "A/s": area / spacing}
    values |= {"Dc": width} if layout.ring else {"n": round(area / bar_area(legs.diameter))}
    # Without a load, and with f'c the same, this leaves the table's first two rows.
    plain, *_ = legs.confinement(replace(need, most_axial=0.0))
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
        yield Check(rules.LAP_PLACE, round(2 * reach), round(lift.clear / 2))


def _crank_check(plan: LiftPlan) -> Check:
    """The bars of one face against the hoop legs within 150 mm either side of the bend."""
    legs, sets = plan.hoops.set, max(math.floor(2 * columns.OFFSET_TIE_REACH / plan.hoops.end), 1)
    held = sets * bar_area(legs.diameter) * plan.need.fyt
    return Check(rules.CRANK, legs.bars_per_leg * plan.need.thrust / 1e3, held / 1e3)
