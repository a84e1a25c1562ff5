"""`tulangan compare`."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from tulangan.detailing.errors import InputError
from tulangan.detailing.pipeline import run_pipeline
from tulangan.detailing.settings.load import load_settings, require_site
from tulangan.detailing.settings.schema import Settings
from tulangan.service.cli.status import exit_status
from tulangan.service.cli.terminal import progress, say, show_json, show_table
from tulangan.service.comparison import Row, figures, side_by_side
from tulangan.service.job import STAGES

_BEFORE_A_KEY = re.compile(r"[\s,;]+(?=[A-Za-z]+\.\w+\s*=)")


def show_comparison(
    model: Path, projects: Sequence[Path], cases: Sequence[str], sets: Sequence[str], as_json: bool
) -> int:
    named = _named_cases(projects, cases, sets)
    found, statuses = [], []
    with progress() as step:
        for number, (_, settings) in enumerate(named, 1):

            def tell(stage: str, number: int = number) -> None:
                step(f"Case {number}: {STAGES[stage].en}", (number - 1) / len(named))

            result = run_pipeline(model, settings, tell)
            found.append(figures(result))
            statuses.append(result.status)
    names, rows = [name for name, _ in named], side_by_side(found)
    if as_json:
        show_json({"format": 1, "cases": names, "rows": [_row_data(row) for row in rows]})
    else:
        _show(names, rows)
    return exit_status(set(statuses) == {"pass"})


def _named_cases(
    projects: Sequence[Path], cases: Sequence[str], sets: Sequence[str]
) -> list[tuple[str, Settings]]:
    """Each project file under each case. All are read first, so that a refusal comes at once."""
    if len(projects) < 2 and not cases:
        raise InputError(
            "There is nothing to compare; give --project twice, or cases such as "
            "--case building.edition=2012 --case building.edition=2019."
        )
    if len(projects) < 2 and len(cases) == 1:
        cases = ["", *cases]
    named = []
    files: Sequence[Path | None] = projects or [None]
    for project in files:
        for case in cases or [""]:
            settings = load_settings(project, [*sets, *filter(None, _BEFORE_A_KEY.split(case))])
            require_site(settings)
            name = f"{project if len(projects) > 1 else ''} {case}".strip()
            named.append((name or "as it stands", settings))
    return named


def _row_data(row: Row) -> dict[str, object]:
    return {
        "part": row.part,
        "name": row.name,
        "unit": row.unit,
        "texts": [figure.text if figure else None for figure in row.figures],
        "values": [figure.value if figure else None for figure in row.figures],
        "changes_pct": [None if change is None else round(change, 2) for change in row.changes],
    }


def _show(names: Sequence[str], rows: Sequence[Row]) -> None:
    for number, name in enumerate(names, 1):
        say(f"Case {number}: {name}", bold=True)
    heads = ["", ">Case 1"]
    for number in range(2, len(names) + 1):
        heads += [f">Case {number}", ">Change"]
    lines: list[list[str]] = []
    for part, group in groupby(rows, key=lambda row: row.part):
        lines += [[""], [part]] if lines else [[part]]
        lines += map(_cells, group)
    show_table("Side by side", heads, lines)
    say()
    say("Changes are from case 1. A member type shows its heaviest bars; their change is by area.")


def _cells(row: Row) -> list[str]:
    first, *later = (figure.text if figure else "-" for figure in row.figures)
    cells = [f"  {row.name}" + (f", {row.unit}" if row.unit else ""), first]
    for text, change in zip(later, row.changes, strict=True):
        cells += [text, "" if change is None else f"{round(change, 1) + 0.0:+.1f} %"]
    return cells
