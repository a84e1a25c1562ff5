"""The way of the data: IFC, building, frame, forces, reinforcement, bars."""

from collections.abc import Callable, Iterable
from pathlib import Path

from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.run import design_structure
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.model.building import Building
from tulangan.detailing.model.check import Unchecked
from tulangan.detailing.model.result import Result
from tulangan.detailing.model.text import Notice, Text
from tulangan.detailing.outcomes import judge_elements
from tulangan.detailing.rebar.fit.check import check_fit
from tulangan.detailing.rebar.schedule.build import build_schedule
from tulangan.detailing.rebar.schedule.cutting import plan_cutting
from tulangan.detailing.rebar.schedule.marks import mark_bars
from tulangan.detailing.settings.doubts import doubts
from tulangan.detailing.settings.load import require_site
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.selection import require_effect

OnStage = Callable[[str], None]


def _unheard(stage: str) -> None:
    pass


def run_pipeline(model: Path, settings: Settings, on_stage: OnStage = _unheard) -> Result:
    """`on_stage` hears "read", "frame", "analysis", "design" and "bars" as each begins."""
    require_site(settings)
    on_stage("read")
    return design_building(read_building(model, settings), settings, on_stage)


def design_building(building: Building, settings: Settings, on_stage: OnStage = _unheard) -> Result:
    require_site(settings)
    on_stage("frame")
    frame = build_frame(building, settings)
    require_effect(frame, settings)
    on_stage("analysis")
    analysis = analyse(frame, settings)
    on_stage("design")
    analysis, design, sets = design_structure(frame, analysis, settings)
    on_stage("bars")
    bars = mark_bars(sets)
    schedule = build_schedule(bars, frame, design)
    fit = check_fit(bars, frame, design, settings)
    notices = [*doubts(settings)]
    for step in (building, frame, analysis, design, fit):
        notices += step.notices
    return Result(
        settings=settings,
        building=building,
        frame=frame,
        analysis=analysis,
        design=design,
        bars=bars,
        outcomes=judge_elements(building, frame, analysis, design),
        schedule=schedule,
        cutting=plan_cutting(schedule, settings.detailing.stock_length * 1000),
        fit=fit,
        notices=_merged_notices(notices),
        unchecked=_merged_unchecked([*analysis.unchecked, *design.unchecked]),
    )


def _merged_notices(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    merged = _merged(((n.code, n.message), n.guids) for n in notices)
    return tuple(Notice(code, message, guids) for (code, message), guids in merged.items())


def _merged_unchecked(unchecked: Iterable[Unchecked]) -> tuple[Unchecked, ...]:
    merged = _merged(((u.clause, u.what), u.guids) for u in unchecked)
    return tuple(Unchecked(clause, what, guids) for (clause, what), guids in merged.items())


def _merged(
    sayings: Iterable[tuple[tuple[str, Text], tuple[str, ...]]],
) -> dict[tuple[str, Text], tuple[str, ...]]:
    """Each saying once, with the GlobalIds of all its occurrences."""
    found: dict[tuple[str, Text], list[str]] = {}
    for saying, guids in sayings:
        found.setdefault(saying, []).extend(guids)
    return {saying: tuple(dict.fromkeys(guids)) for saying, guids in found.items()}
