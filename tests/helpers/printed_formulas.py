"""Works out the formulas that the report prints, to compare them with their printed results."""

import math
import re

import pytest

from tulangan.detailing.sni.sni1726 import workings


def evaluated(formula, values):
    """A formula worked out as a checker would, from nothing but what the report prints."""
    text = re.sub(r"\{([^{}]+)\}", lambda name: f"({float(values[name[1]])!r})", formula)
    raised = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "**" + power[0].translate(raised), text)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√([\d.]+)", r"√(\1)", text))
    signs = {"·": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi", ";": ","}
    return eval(text.translate(str.maketrans(signs)), vars(math).copy())


def wrong_steps(result):
    seismic, design = result.analysis.seismic, result.design
    members = (*design.spans, *design.lifts, *design.joints, *design.panels, *design.piers)
    checks = (*result.checks, *(check for member in members for check in member.checks))
    lines = [
        ("seismic", *workings.spectrum(seismic.hazard)),
        ("seismic", *workings.period(seismic)),
    ]
    lines += [("seismic", *workings.base_shear(seismic, way)) for way in (seismic.x, seismic.y)]
    lines += [(check.rule.id, check.rule.steps, check.values) for check in checks]
    wrong, seen = {}, set()
    for rule, steps, values in lines:
        for step in steps:
            names = (step.symbol, *re.findall(r"\{([^{}]+)\}", step.formula))
            key = (step, *map(values.get, names))
            # A strength read from the interaction surface has no formula to follow.
            followed = step.formula and not step.formula.startswith(f"{step.symbol}(")
            if followed and None not in key and key not in seen:
                seen.add(key)
                by_hand = evaluated(step.formula, values)
                if by_hand != pytest.approx(values[step.symbol], rel=0.005, abs=1e-6):
                    wrong[rule, step.symbol] = by_hand, values[step.symbol]
    assert len(seen) > 100
    return wrong
