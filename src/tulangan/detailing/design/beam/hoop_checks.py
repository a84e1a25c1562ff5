"""The checks of a span's hoops: shear, torsion, hangers and spacing."""

from collections.abc import Iterator

from tulangan.detailing.design.beam import rules
from tulangan.detailing.design.beam.bands import length_of
from tulangan.detailing.design.beam.shear import ShearZone, SpanShear
from tulangan.detailing.design.beam.twist import torsion_steel
from tulangan.detailing.design.context import is_special
from tulangan.detailing.model.bars import bar_area
from tulangan.detailing.model.check import Check
from tulangan.detailing.sni.sni2847 import shear, torsion
from tulangan.detailing.sni.sni2847.materials import root_fc, shear_yield
from tulangan.detailing.sni.sni2847.shear import PHI_SHEAR


def zone_checks(forces: SpanShear, zone: ShearZone, legs: int, spacing: float) -> Iterator[Check]:
    member, span, d = forces.member, forces.member.span, forces.d
    av = max(legs * forces.leg - 2 * forces.at_s * spacing, 0.0)
    vs = min(shear.steel_shear(av, spacing, d, forces.fyt), forces.most_vs)
    stretches = [f"{low - span.start:.0f}–{high - span.start:.0f}" for low, high in zone.parts]
    place = f"x = {' & '.join(stretches)} mm"
    sizes = {"bw": span.b, "d": d, "kα": forces.lean, "dt": member.plan.hoop, "n": float(legs)}
    sizes |= {"Ab": forces.leg, "fyt": forces.fyt, "f'c": root_fc(span.fc) ** 2}

    values = sizes | {"kc": zone.vc / shear.concrete_shear(span.b, d, span.fc), "Vc": zone.vc / 1e3}
    values |= {"At/s": forces.at_s, "Av": av, "s": spacing, "Vs": vs / 1e3}
    strength = values["φVn"] = PHI_SHEAR * (zone.vc + vs) / 1e3
    yield Check(rules.SHEAR, zone.vu / 1e3, strength, f"{zone.combination}; {place}", values)
    if zone.ve:
        yield _capacity_check(forces, zone, place, values)
    if zone.at_cut_off:
        with_concrete = PHI_SHEAR * (forces.vc + vs) / 1e3
        yield Check(rules.CUT_OFF_SHEAR, zone.at_cut_off / 1e3, with_concrete, place)

    limits = forces.limits(zone, legs)
    values = sizes | limits | {"f'c": span.fc, "db": member.plan.diameter, "b": min(span.b, span.h)}
    values |= {"m": shear.stirrups_in_depth(zone.vs, span.b, d, span.fc)}
    values |= {"ph": member.tube.perimeter} | ({"cos α": forces.cos} if forces.cos < 1 else {})
    yield Check(rules.HOOP_SPACING, spacing, forces.cos * min(limits.values()), place, values)

    if zone.hanger:
        spare = max(av / spacing - zone.vs / (forces.fyt * d), 0.0) * zone.hanger.length
        lifted = PHI_SHEAR * forces.fyt * spare
        yield Check(rules.HANGER, zone.hanger.force / 1e3, lifted / 1e3, place)
    if forces.tu:
        yield from _torsion_checks(forces, zone, place, legs, spacing)


def _capacity_check(
    forces: SpanShear, zone: ShearZone, place: str, strength: dict[str, float]
) -> Check:
    """`strength` is the working of φVn."""
    member, (first, second) = forces.member, forces.end_moments[zone.sense]
    length = length_of(member.span)
    values = strength | {"M1": first / 1e6, "M2": second / 1e6, "ln": length / 1e3}
    values |= {"Ve": zone.ve / 1e3, "Vg": (zone.ve - (first + second) / length) / 1e3}
    if is_special(member.frame_class):
        return Check(rules.CAPACITY_SHEAR, values["Ve"], values["φVn"], f"Mpr; {place}", values)
    gravity = abs(member.demands.gravity_shear[member.index]).max(axis=0)
    doubled = member.demands.doubled_quake_shear[member.index]
    values["Vg"] = forces.greatest(gravity.tolist(), zone.parts) / 1e3
    values["V2E"] = forces.greatest(doubled.tolist(), zone.parts) / 1e3
    return Check(rules.NOMINAL_SHEAR, values["Ve"], values["φVn"], f"Mn, 2E; {place}", values)


def _torsion_checks(
    forces: SpanShear, zone: ShearZone, place: str, legs: int, spacing: float
) -> Iterator[Check]:
    member, span, tube, d = forces.member, forces.member.span, forces.member.tube, forces.d
    av_s, vu = zone.vs / (forces.fyt * d), max(zone.vu, zone.ve)
    needed = forces.hoop_steel(av_s, legs)
    sizes = {"Tu": forces.tu / 1e6, "Aoh": tube.area, "ph": tube.perimeter, "bw": span.b}
    values = sizes | {"fyt": forces.fyt, "At/s": forces.at_s, "Av/s": av_s, "n": float(legs)}
    values |= {"f'c": span.fc, "h": span.h, "fy": shear_yield(member.section.fy), "A/s": needed}
    values["Al"] = torsion_steel(member.context, span, forces.tu, tube)
    yield Check(rules.TORSION, needed, legs * forces.leg / spacing, place, values)

    stress = torsion.combined_stress(vu, forces.tu, span.b, d, tube.area, tube.perimeter)
    limit = torsion.stress_limit(zone.vc, span.b, d, span.fc)
    values = sizes | {"Vu": vu / 1e3, "Vc": zone.vc / 1e3, "d": d, "vu": stress}
    values |= {"f'c": root_fc(span.fc) ** 2, "φvn": limit}
    yield Check(rules.TORSION_SECTION, stress, limit, place, values)


def lateral_check(forces: SpanShear, spacing: float) -> Iterator[Check]:
    if lateral := forces.lateral:
        leg = max(bar_area(forces.member.plan.hoop) - forces.at_s * spacing, 0.0)
        vs = min(shear.steel_shear(2 * leg, spacing, lateral.d, forces.fyt), lateral.most_vs)
        strength = PHI_SHEAR * (lateral.vc + (vs if spacing <= lateral.widest + 1e-6 else 0.0))
        yield Check(rules.LATERAL_SHEAR, lateral.vu / 1e3, strength / 1e3)
