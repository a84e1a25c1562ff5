"""A check as a hand calculation: formula, numbers put in, result and clause."""

import re
from collections.abc import Iterable, Mapping, Sequence

from tulangan.detailing.model.check import Check, Step
from tulangan.drawings.report.document import Cell, Document, Formula, toned

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "eps": "ε", "theta": "θ",
    "lambda": "λ", "xi": "ξ", "rho": "ρ", "sigma": "σ", "sum": "Σ", "phi": "φ", "psi": "ψ",
    "Omega": "Ω",
}  # fmt: skip
_SPELT = re.compile(rf"^({'|'.join(_GREEK)})")
_PREFIXED = re.compile(r"([φΣ])_?([A-Z].*)")
_FUNCTION = re.compile(r"(sin|cos|tan|cot)_?(.+)")
_NAME = re.compile(r"\{([^{}]+)\}")
_EXPONENT = re.compile(r"\^(\{[^{}]+\}|\([^(){}]+\)|\d+(?:[.,]\d+)?)")
_LONGEST_SUBSCRIPT = 3
_LARGE_RATIO = 20


def symbol(name: str) -> Formula:
    """Sets "As" as A with s below and "phi_Mn" as φMn. A plain word stays as it is."""
    name = _SPELT.sub(lambda found: _GREEK[found[0]], name)
    if name in ("fc", "f'c"):
        return [("f", "c"), "′"]
    if len(parts := re.split("([/·])", name)) > 1 and all(parts):
        return [run for part in parts for run in symbol(part)]
    if function := _FUNCTION.fullmatch(name):
        return [f"{function[1]}\u2009", *symbol(function[2])]
    if prefixed := _PREFIXED.fullmatch(name):
        return [prefixed[1], *symbol(prefixed[2])]
    if not name[0].isalpha() or " " in name:
        return [name]
    if re.match(rf"[a-z]{{{_LONGEST_SUBSCRIPT + 2},}}", name):
        return [name.replace("_", " ")]
    return [(name[0], name[1:].strip("_").replace("_", ","))]


def symbols(text: str) -> Formula:
    """Text in which names in braces are set as symbols."""
    parts = _NAME.split(text)
    return [run for i, part in enumerate(parts) for run in (symbol(part) if i % 2 else [part])]


def _raised(formula: str) -> Formula:
    """With what follows ^ set as an exponent."""
    runs: Formula = []
    for i, part in enumerate(_EXPONENT.split(formula)):
        runs += [("^", part.strip("{}()"))] if i % 2 else symbols(part)
    return runs


def step_line(doc: Document, step: Step, values: Mapping[str, float]) -> list[Cell]:
    """Symbol = formula = the same in numbers = result."""
    formula = doc.decimals(re.sub("[,;] ", doc.t(", ", "; "), step.formula))

    def put_in(found: re.Match[str]) -> str:
        number = doc.number(values[found[1]])
        plain = number[0] != "−" and "×" not in number
        before, after = formula[: found.start()], formula[found.end() :]
        alone = before.endswith(("(", ", ", "; ")) and after.startswith((")", ", ", "; "))
        return number if plain or alone else f"({number})"

    result = doc.number(values[step.symbol])
    formula = formula.replace(" - ", " − ")
    numbers = _NAME.sub(put_in, formula)
    line: list[Cell] = [symbol(step.symbol), " = "]
    if formula and re.sub("[{}]", "", formula) != step.symbol:
        line += [_raised(formula.replace("·", "\u2009·\u2009")), " = "]
    if formula and numbers not in (formula, result):
        line += [_raised(re.sub(" ?· ?", "\u2009×\u2009", numbers)), " = "]
    return [*line, toned(f"{result}\xa0{step.unit}".strip(), "strong")]


def working(doc: Document, steps: Sequence[Step], values: Mapping[str, float]) -> list[list[Cell]]:
    """A step is left out where the check has no use for it, and so no values."""
    return [
        step_line(doc, step, values)
        for step in steps
        if all(name in values for name in (step.symbol, *_NAME.findall(step.formula)))
    ]


def comparison(doc: Document, check: Check) -> str:
    """Such as "212.1 ≤ 254.5 kNm", with the figures that it takes to show a failure."""
    figures = 4
    while (
        not check.ok
        and figures < 8
        and (doc.number(check.demand, figures) == doc.number(check.capacity, figures))
    ):
        figures += 1
    demand, capacity = (doc.number(value, figures) for value in (check.demand, check.capacity))
    return f"{demand} {'≤' if check.ok else '>'} {capacity}\xa0{check.rule.unit}".strip()


def ratio(doc: Document, value: float, ok: bool) -> Cell:
    """A failing ratio never prints as 1.00. One of no capacity at all is only said to be large."""
    if ok:
        return doc.fixed(value, 2)
    large = value > _LARGE_RATIO
    return toned(f">\xa0{_LARGE_RATIO}" if large else doc.fixed(max(value, 1.01), 2), "fail")


def clause(check: Check) -> str:
    return check.rule.clause + ("" if check.rule.confirmed else " †")


def calculation(
    doc: Document, check: Check, where: str = "", mark: str = "", also: Sequence[Check] = ()
) -> None:
    """`also` names further rules that the type fails."""
    lines = working(doc, check.rule.steps, check.values)
    context = "; ".join(filter(None, (doc.decimals(check.combination), where)))
    closing: list[Cell] = [
        doc.t("Demand and strength: ", "Kuat perlu dan kuat rencana: ") * check.rule.strength,
        f"{comparison(doc, check)}; {doc.t('ratio', 'rasio')} ",
        ratio(doc, check.ratio, check.ok),
        "\u2002",
        doc.verdict(check.ok),
    ]
    lines.append([*closing, toned(f"\u2002({context})", "dim")] if context else closing)
    if check.remedy and not check.ok:
        lines.append([toned(doc.t("Remedy: ", "Perbaikan: "), "fail"), doc.say(check.remedy)])
    if also:
        titles = "; ".join(doc.say(other.rule.title) for other in also)
        lines.append([toned(doc.t("Also fails: ", "Juga gagal: "), "fail"), titles])
    doc.add(
        "calculation",
        title=f"{mark}: " * bool(mark) + doc.say(check.rule.title),
        source=clause(check),
        lines=lines,
        tone="pass" if check.ok else "fail",
    )


def calculations(doc: Document, checks: Iterable[tuple[Check, str]]) -> None:
    """Checks with their places. Plain limits that are met go together in a table."""
    plain = []
    for check, where in checks:
        if not check.ok or check.rule.strength or working(doc, check.rule.steps, check.values):
            calculation(doc, check, where)
        else:
            title = doc.say(check.rule.title)
            plain.append((title, clause(check), comparison(doc, check), doc.verdict(check.ok)))
    heads = doc.heads("Other rules|Clause|Comparison|", "Ketentuan lain|Pasal|Perbandingan|")
    doc.table("<3 <2.6 > <", heads, plain)


def derivation(
    doc: Document, title: str, source: str, steps: Sequence[Step], values: Mapping[str, float]
) -> None:
    """A calculation that gives a value rather than a verdict."""
    lines = [step_line(doc, step, values) for step in steps]
    doc.add("calculation", title=title, source=source, lines=lines, tone="pass")
