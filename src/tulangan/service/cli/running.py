"""`tulangan run`: the job with its progress, and the closing summary."""

from collections import Counter, defaultdict
from collections.abc import Collection
from pathlib import Path

from tulangan.detailing.model.result import Result
from tulangan.detailing.outcomes import Failure, failures
from tulangan.detailing.settings.doubts import doubts
from tulangan.detailing.settings.schema import Settings
from tulangan.service.cli.status import exit_status
from tulangan.service.cli.terminal import (
    counted,
    failure_lines,
    progress,
    say,
    say_heading,
    say_verdict,
    some,
)
from tulangan.service.job import STAGES, Job, run_job

_MOST_REASONS = 5
_ASSUMED = ("site-class-assumed", "fc-assumed", "lightweight")
_VERDICTS = {
    "pass": "every check that was made is met.",
    "fail": "not for construction.",
    "incomplete": "nothing fails, but not everything was designed.",
}


def run_model(model: Path, settings: Settings, out: Path, only: Collection[str] | None) -> int:
    with progress() as step:
        job = run_job(model, settings, out, only, lambda stage, done: step(STAGES[stage].en, done))
    _show_verdict(job)
    _show_failures(job.result)
    _show_skipped(job.result)
    _show_doubts(job.result)
    _show_files(job)
    return exit_status(job.status == "pass")


def _show_verdict(job: Job) -> None:
    say_verdict(job.status, _VERDICTS[job.status])
    seismic = job.results["seismic"]
    say(f"  {seismic['system']} in seismic design category {seismic['category']}")
    for kind in ("column", "beam", "slab", "wall"):
        count = Counter(o.status for o in job.result.outcomes if o.kind == kind)
        told = [f"{count[s]:,} {s}" for s in ("pass", "fail", "skipped", "other") if count[s]]
        if count.total() > count["other"]:
            say(f"  {counted(count.total(), kind)}: {', '.join(told)}")

    if resized := job.result.building.resized:
        many = counted(len(resized), "element")
        say(f"  The sections of {many} differ from the model: change it to match.", "yellow")


def _show_failures(result: Result) -> None:
    if failing := failures(result):
        say_heading("What fails, and what would mend the worst of each")
        for failure in failing:
            for line in failure_lines(failure.check, _where(failure)):
                say(line)
        say("  `tulangan size` looks for sections that meet all the rules at once.")


def _where(failure: Failure) -> str:
    if not failure.outcomes:
        return f" ({failure.check.combination})" if failure.check.combination else ""
    kinds = Counter(outcome.kind for outcome in failure.outcomes)
    return f", in {', '.join(counted(n, k) for k, n in kinds.items())} ({some(failure.marks)})"


def _show_skipped(result: Result) -> None:
    names: dict[tuple[str, str], list[str]] = defaultdict(list)
    for outcome in result.outcomes:
        if outcome.reason and outcome.status != "other":
            element = outcome.element
            names[outcome.kind, outcome.reason.en].append(element.name or element.guid)
    if names:
        say_heading("Not designed, or only in part")
        for kind, reason in sorted(names, key=lambda why: -len(names[why]))[:_MOST_REASONS]:
            group = names[kind, reason]
            say(f"  {counted(len(group), kind)} ({some(group, 2)}): {reason}")
        if len(names) > _MOST_REASONS:
            say(f"  and {counted(len(names) - _MOST_REASONS, 'other reason')}, in results.json")


def _show_doubts(result: Result) -> None:
    """Of all the warnings, those that mean that the whole run may rest on wrong data."""
    codes = {*_ASSUMED, *(doubt.code for doubt in doubts(result.settings))}
    if doubtful := [notice for notice in result.notices if notice.code in codes]:
        say_heading("Check these settings")
        for notice in doubtful:
            say(f"  {notice.message.en}", "yellow")


def _show_files(job: Job) -> None:
    result, steel = job.result, job.results["steel"]
    say()
    say(
        f"Steel: {steel['mass_kg'] / 1000:,.2f} t in {counted(steel['bars'], 'bar')}; "
        f"clashes {steel['clashes']:,}; cutting waste {steel['cutting_waste_pct']:.1f} %"
    )
    listed_in = "report.pdf" if "report.pdf" in job.files else "results.json"
    say(
        f"Read {counted(len(result.notices), 'warning')} and "
        f"{counted(len(result.unchecked), 'rule')} not checked in {listed_in}."
    )
    sheets = sum(name.startswith("drawings/") for name in job.files)
    names = [name for name in job.files if not name.startswith("drawings/")]
    names += [f"drawings/ ({sheets} DXF)"] if sheets else []
    say(f"Files in {job.out} ({job.results['timings_s']['total']:.1f} s): {', '.join(names)}")
    for path in job.kept:
        say(f"A file of yours stood where an output goes; it is kept as {path}")
    say("A licensed engineer must review and sign these before use.")
