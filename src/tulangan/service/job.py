"""The job: the pipeline and its files. The command line, the workers and the API all run this."""

import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.text import Text
from tulangan.service.publish import RESULTS, publish, staged_files, staging

if TYPE_CHECKING:
    from tulangan.detailing.model.result import Result, Verdict
    from tulangan.detailing.settings.schema import Settings
    from tulangan.drawings.build import SheetEntry

OUTPUTS = ("ifc", "dxf", "pdf", "bbs", "report")
STAGES: Mapping[str, Text] = {
    "read": Text("Reading the model", "Membaca model"),
    "frame": Text("Connecting the frame", "Menyusun rangka"),
    "analysis": Text("Analysing", "Menganalisis struktur"),
    "design": Text("Designing the members", "Mendesain komponen"),
    "bars": Text("Checking and scheduling the bars", "Memeriksa dan mendaftar tulangan"),
    "ifc": Text("Writing the IFC", "Menulis IFC"),
    "bbs": Text("Writing the bar schedule", "Menulis daftar tekuk tulangan"),
    "drawings": Text("Drawing", "Menggambar"),
    "report": Text("Writing the report", "Menyusun laporan"),
}
# Rough shares of a run's time, for the progress bar.
_SHARES = dict(zip(STAGES, (6, 3, 3, 33, 12, 4, 4, 22, 13), strict=True))

OnProgress = Callable[[str, float], None]


@dataclass(frozen=True)
class Job:
    """`results` is what results.json holds, and `files` are named from `out`.

    `kept` holds the new names of files of the user's that stood where an output goes. `result` and
    `sheets` are for the terminal and the web page; they are no part of the public API.
    """

    results: dict[str, Any] = field(repr=False)
    out: Path
    files: tuple[str, ...]
    kept: tuple[Path, ...]
    result: "Result" = field(repr=False)
    sheets: tuple["SheetEntry", ...] = field(repr=False)

    @property
    def status(self) -> "Verdict":
        return self.result.status


def run_job(
    model: Path | str,
    settings: "Settings",
    out: Path | str,
    only: Collection[str] | None = None,
    on_progress: OnProgress | None = None,
) -> Job:
    """Design the model and write the files into `out`; a run that fails leaves `out` as it was.

    `on_progress` hears each key of STAGES as it begins, with the share of the work that is done.
    """
    # Imported late: the web process reads this module's names, and a refusal should be quick.
    from tulangan.detailing.settings.load import require_site

    model, out, wanted = Path(model), Path(out), chosen_outputs(only)
    require_site(settings)
    stopwatch = _Stopwatch(wanted, on_progress)
    with staging(out.resolve()) as staged:
        from tulangan.detailing.pipeline import run_pipeline
        from tulangan.service.results import results_data, write_results

        result = run_pipeline(model, settings, stopwatch.begin)
        sheets = _write_outputs(model, result, staged, wanted, stopwatch.begin)
        files = (*staged_files(staged), RESULTS)
        results = results_data(result) | {"files": list(files), "timings_s": stopwatch.finish()}
        write_results(results, staged / RESULTS)
        kept = publish(staged, out.resolve(), model)
    return Job(results, out, files, kept, result, sheets)


def chosen_outputs(only: Collection[str] | None) -> frozenset[str]:
    """Each of `only` may itself be a list with commas. "json" asks for results.json alone."""
    if only is None:
        return frozenset(OUTPUTS)
    listed = only if isinstance(only, str) else ",".join(only)
    names = [name for name in listed.casefold().replace(",", " ").split() if name != "json"]
    for name in names:
        if name not in OUTPUTS:
            raise InputError(f"{name!r} is no output; choose from {', '.join(OUTPUTS)}.", "only")
    return frozenset(names)


def _write_outputs(
    model: Path, result: "Result", out: Path, wanted: frozenset[str], begin: Callable[[str], None]
) -> tuple["SheetEntry", ...]:
    """Each writer is imported only if wanted: their libraries take seconds to load."""
    sheets: tuple[SheetEntry, ...] = ()
    if "ifc" in wanted:
        begin("ifc")
        from tulangan.detailing.ifc.write import write_reinforced

        write_reinforced(model, out / "reinforced.ifc", result)
    if "bbs" in wanted:
        begin("bbs")
        _write_schedule(result, out)
    if wanted & {"dxf", "pdf"}:
        begin("drawings")
        from tulangan.drawings.build import write_drawings

        sheets = write_drawings(result, out, "dxf" in wanted, "pdf" in wanted)
    if "report" in wanted:
        begin("report")
        from tulangan.drawings.report.build import write_report

        write_report(result, out / "report.pdf")
    return sheets


def _write_schedule(result: "Result", out: Path) -> None:
    from tulangan.detailing.outcomes import caveats
    from tulangan.detailing.rebar.schedule import bvbs, table, workbook

    settings, schedule, warnings = result.settings, result.schedule, caveats(result)
    workbook.write_workbook(out / "bbs.xlsx", schedule, result.cutting, warnings, settings)
    table.write_csv(out / "bbs.csv", schedule, warnings, settings.project.language)
    bvbs.write_bvbs(out / "bars.abs", schedule, warnings, settings)


class _Stopwatch:
    """Times the stages, and tells of each as it begins."""

    def __init__(self, wanted: frozenset[str], on_progress: OnProgress | None) -> None:
        idle = set(OUTPUTS) - wanted | (set() if wanted & {"dxf", "pdf"} else {"drawings"})
        self._work = sum(share for stage, share in _SHARES.items() if stage not in idle)
        self._on_progress = on_progress
        self._started = time.perf_counter()
        self._begun: dict[str, float] = {}

    def begin(self, stage: str) -> None:
        done = sum(_SHARES[name] for name in self._begun)
        self._begun[stage] = time.perf_counter()
        if self._on_progress:
            self._on_progress(stage, done / self._work)

    def finish(self) -> dict[str, float]:
        now = time.perf_counter()
        ends = [*self._begun.values(), now][1:]
        taken = {s: end - start for (s, start), end in zip(self._begun.items(), ends, strict=True)}
        timings = dict.fromkeys(STAGES, 0.0) | taken | {"total": now - self._started}
        return {stage: round(seconds, 3) for stage, seconds in timings.items()}
