"""results.json, format 1. Keys may be added to it, but never changed or removed."""

import json
import math
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from tulangan import __version__
from tulangan.detailing.model.analysis import Reaction
from tulangan.detailing.model.check import Check, Rule, governing
from tulangan.detailing.model.forces import Case
from tulangan.detailing.model.result import Outcome, Result, Status
from tulangan.detailing.model.schedule import Total
from tulangan.detailing.model.seismic import Direction, Seismic, StoreyRow
from tulangan.detailing.model.text import Language, Notice, Text
from tulangan.detailing.outcomes import REVIEW, failures
from tulangan.detailing.settings.glossary import defaults_used
from tulangan.detailing.settings.write import settings_data

FORMAT = 1

Data = dict[str, Any]


def results_data(result: Result) -> Data:
    """All but `files` and `timings_s`, which the job adds. The same input gives the same data."""
    language, analysis = result.settings.project.language, result.analysis
    counts = Counter(outcome.status for outcome in result.outcomes)
    return {
        "format": FORMAT,
        "version": __version__,
        "language": language,
        "status": result.status,
        "note": REVIEW.of(language),
        "counts": {status: counts[status] for status in get_args(Status)},
        "failures": [
            _check(failure.check, language)
            | {"marks": list(failure.marks), "guids": [o.element.guid for o in failure.outcomes]}
            for failure in failures(result)
        ],
        "seismic": _seismic(analysis.seismic),
        "storeys": [_storey(storey) for storey in analysis.seismic.storeys],
        "equilibrium": {
            "dead_load_kN": _kilo(analysis.equilibrium.dead_load),
            "dead_reaction_kN": _kilo(analysis.equilibrium.dead_reaction),
            "live_load_kN": _kilo(analysis.equilibrium.live_load),
            "live_reaction_kN": _kilo(analysis.equilibrium.live_reaction),
        },
        "checks": [_check(check, language) for check in governing(result.checks)],
        "steel": _steel(result),
        "warnings": warnings_data(result.notices, language),
        "not_checked": [
            {"clause": item.clause, "what": item.what.of(language), "guids": list(item.guids)}
            for item in result.unchecked
        ],
        "settings": settings_data(result.settings),
        "defaults": [
            {
                "key": default.key,
                "value": list(default.value) if isinstance(default.value, tuple) else default.value,
                "unit": default.meaning.unit,
                "note": _said(default.meaning.absent, language),
            }
            for default in defaults_used(result.settings)
        ],
        "rules": _rules(result, language),
        "reactions": [_reaction(reaction) for reaction in analysis.reactions],
        "elements": _elements(result, language),
    }


def write_results(results: Mapping[str, Any], path: Path) -> None:
    """Strict JSON with a line for each entry of a list, so that two runs can be diffed."""
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode

    def laid_out(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        return encode(value)

    lines = (f" {encode(key)}: {laid_out(value)}" for key, value in results.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="ascii", newline="\n")


def warnings_data(notices: tuple[Notice, ...], language: Language) -> list[Data]:
    return [
        {"code": notice.code, "message": notice.message.of(language), "guids": list(notice.guids)}
        for notice in notices
    ]


def _number(value: float | None) -> float | None:
    """To six figures. JSON has no NaN or infinity: those become null."""
    if value is None or not math.isfinite(value):
        return None
    return float(f"{value:.6g}") + 0.0


def _kilo(value: float) -> float | None:
    return _number(value / 1000)


def _said(text: Text | None, language: Language) -> str | None:
    return text.of(language) if text else None


def _check(check: Check, language: Language) -> Data:
    data: Data = {
        "id": check.rule.id,
        "clause": check.rule.clause,
        "combination": check.combination,
        "demand": _number(check.demand),
        "capacity": _number(check.capacity),
        "unit": check.rule.unit,
        "ok": check.ok,
        "ratio": round(check.ratio, 4),
    }
    if not data["ok"]:
        data["remedy"] = _said(check.remedy, language)
    return data


def _elements(result: Result, language: Language) -> list[Data]:
    known: dict[tuple[int, float, float, str, Text | None], Data] = {}

    def check_data(check: Check) -> Data:
        """Like members repeat most of each other's checks."""
        key = id(check.rule), check.demand, check.capacity, check.combination, check.remedy
        data = known.get(key)
        if data is None:
            data = known[key] = _check(check, language)
        return data.copy()

    return [
        {
            "guid": outcome.element.guid,
            "kind": outcome.kind,
            "mark": outcome.mark,
            "status": outcome.status,
            "reason": _said(outcome.reason, language),
            "name": outcome.element.name,
            "type": outcome.element.type_name,
            "storey": outcome.element.storey,
            "resized": outcome.element.guid in result.building.resized,
            "utilisation": _utilisation(outcome),
            "checks": list(map(check_data, outcome.checks)),
        }
        for outcome in result.outcomes
    ]


def _utilisation(outcome: Outcome) -> float | None:
    return round(outcome.utilisation, 4) if outcome.checks else None


def _rules(result: Result, language: Language) -> list[Data]:
    rules: dict[str, Rule] = {check.rule.id: check.rule for check in result.checks}
    for outcome in result.outcomes:
        for check in outcome.checks:
            rules[check.rule.id] = check.rule
    return [
        {"id": r.id, "clause": r.clause, "title": r.title.of(language), "confirmed": r.confirmed}
        for _, r in sorted(rules.items())
    ]


def _seismic(seismic: Seismic) -> Data:
    hazard, system = seismic.hazard, seismic.system
    return {
        "edition": hazard.edition,
        "site_class": hazard.site_class,
        "fa": _number(hazard.fa),
        "fv": _number(hazard.fv),
        "sds": _number(hazard.spectrum.sds),
        "sd1": _number(hazard.spectrum.sd1),
        "importance": hazard.importance,
        "category": hazard.category,
        "system": system.name,
        "r": system.r,
        "omega0": system.omega0,
        "cd": system.cd,
        "rho": seismic.rho,
        "procedure": seismic.procedure,
        "weight_kN": _kilo(seismic.weight),
        "ta_s": _number(seismic.ta),
        "periods_s": [_number(mode.period) for mode in seismic.modes],
        "x": _direction(seismic.x),
        "y": _direction(seismic.y),
        "irregularities": {found.code: found.present for found in seismic.irregularities},
    }


def _direction(direction: Direction) -> Data:
    return {
        "period_s": _number(direction.period),
        "computed_period_s": _number(direction.computed_period),
        "cs": _number(direction.cs),
        "static_shear_kN": _kilo(direction.static_shear),
        "modal_shear_kN": _kilo(direction.modal_shear),
        "scale": _number(direction.scale),
        "mass_share": _number(direction.mass_share),
    }


def _storey(storey: StoreyRow) -> Data:
    return {
        "name": storey.name,
        "elevation_m": _kilo(storey.elevation),
        "height_m": _kilo(storey.height),
        "weight_kN": _kilo(storey.weight),
        "drift_x_mm": _number(storey.x.drift),
        "drift_y_mm": _number(storey.y.drift),
        "drift_limit_mm": _number(storey.drift_limit),
        "shear_x_kN": _kilo(storey.x.modal_shear),
        "shear_y_kN": _kilo(storey.y.modal_shear),
        "theta_x": _number(storey.x.theta),
        "theta_y": _number(storey.y.theta),
        "wall_share_x": _number(storey.x.wall_share),
        "wall_share_y": _number(storey.y.wall_share),
    }


def _steel(result: Result) -> Data:
    schedule, cutting = result.schedule, result.cutting
    return {
        "mass_kg": round(result.bars.mass, 1),
        "bars": result.bars.count,
        "clashes": result.fit.clashes.pairs,
        "clashing_bars": result.fit.clashes.bars,
        "low_cover_bars": sum(low.bars for low in result.fit.low_cover),
        "cutting_waste_pct": round(cutting.waste_pct, 2),
        "cutting_bound_pct": round(cutting.bound_pct, 2),
        "ordered_kg": round(cutting.ordered_mass, 1),
        "concrete_m3": round(schedule.total.concrete, 2),
        "by_diameter": {f"{size:g}": _total(t) for size, t in schedule.by_diameter.items()},
        "by_kind": {kind: _total(total) for kind, total in schedule.by_kind.items()},
        "by_storey": {name: _total(total) for name, total in schedule.by_storey.items()},
    }


def _total(total: Total) -> Data:
    concrete = {"concrete_m3": round(total.concrete, 2)} if total.concrete else {}
    return {"bars": total.bars, "mass_kg": round(total.mass, 1)} | concrete


def _reaction(reaction: Reaction) -> Data:
    forces = (reaction.forces / (1e3, 1e3, 1e3, 1e6, 1e6, 1e6)).round(3)
    return {
        "kind": reaction.kind,
        "guids": list(reaction.guids),
        "at_m": [_kilo(round(value)) for value in reaction.at],
        "cases": {case.name.lower(): list(map(_number, forces[case])) for case in Case},
    }
