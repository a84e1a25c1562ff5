"""The verdict on each element of the file, and what fails, gathered by rule."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from tulangan.detailing.analysis.rules import STABLE
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.building import Building, Element, Kind
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.design import Design
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.result import Outcome, Result, Status
from tulangan.detailing.model.schedule import Caveats, Gap, mark_order
from tulangan.detailing.model.text import Text

REVIEW = Text(
    "A licensed engineer must review and sign these results before they are used.",
    "Hasil ini wajib diperiksa dan ditandatangani oleh insinyur berlisensi sebelum digunakan.",
)

_UNREACHED = Text(
    "No member of the frame was made from it, so it has not been checked",
    "Tidak ada komponen rangka yang terbentuk darinya, sehingga belum diperiksa",
)
_UNCHECKED = Text("No check was made on it", "Tidak ada pemeriksaan yang dilakukan padanya")
_BUILDING_FAILS = Text(
    "NOT FOR CONSTRUCTION: the building as a whole fails a check; see the report.",
    "BUKAN UNTUK PELAKSANAAN: bangunan secara keseluruhan tidak memenuhi syarat; lihat laporan.",
)
_ELEMENTS_FAIL = Text(
    "NOT FOR CONSTRUCTION: {} element(s) fail a check; their bars are marked FAILS.",
    "BUKAN UNTUK PELAKSANAAN: {} elemen tidak memenuhi syarat; tulangannya ditandai GAGAL.",
)
_ELEMENTS_SKIPPED = Text(
    "INCOMPLETE: {} element(s) are not designed, or only in part, so steel is missing.",
    "BELUM LENGKAP: {} elemen tidak didesain atau hanya sebagian, sehingga tulangannya kurang.",
)
_ELEMENTS_RESIZED = Text(
    "{} element(s) are designed with sections that differ from the model's.",
    "{} elemen didesain dengan penampang yang berbeda dari model.",
)
_FOOTING = Text(
    "Foundations are designed separately, from the support reactions",
    "Fondasi didesain terpisah, berdasarkan reaksi tumpuan",
)


@dataclass(frozen=True)
class Member:
    """One designed part of the frame. `skipped` is set where it has not been checked in full."""

    elements: tuple[Element, ...]
    kind: Kind
    mark: str
    checks: tuple[Check, ...]
    skipped: Text | None


@dataclass(frozen=True)
class Failure:
    """One rule that fails: its worst check, and the elements that fail it, worst first.

    `marks` are those of the members that fail it. A check of the whole building has neither.
    """

    check: Check
    outcomes: tuple[Outcome, ...]
    marks: tuple[str, ...]


@dataclass
class _Findings:
    element: Element
    kind: Kind
    members: list[Member] = field(default_factory=list)
    skipped: Text | None = None
    other: Text | None = None


def judge_elements(
    building: Building, frame: Frame, analysis: Analysis, design: Design
) -> tuple[Outcome, ...]:
    """An outcome for every element. Only one that was checked in every part can pass."""
    found: dict[str, _Findings] = {}

    def of(element: Element, kind: Kind) -> _Findings:
        return found.get(element.guid) or found.setdefault(element.guid, _Findings(element, kind))

    for element, kind in modelled_elements(building):
        of(element, kind)
    for left in (*building.left_out, *frame.left_out):
        findings = of(left.element, left.kind)
        if left.status == "skipped":
            findings.skipped = findings.skipped or left.reason
        else:
            findings.other = findings.other or left.reason
    for member in _members(frame, design):
        for element in member.elements:
            of(element, member.kind).members.append(member)
    # The forces in a mechanism mean nothing, however well the bars meet them.
    loose = tuple(check for check in analysis.checks if check.rule == STABLE)
    for guid in analysis.unstable:
        found[guid].members.append(Member((), found[guid].kind, "", loose, None))
    return tuple(map(_outcome, found.values()))


def modelled_elements(building: Building) -> Iterator[tuple[Element, Kind]]:
    yield from ((column.element, "column") for column in building.columns)
    yield from ((beam.element, "beam") for beam in building.beams)
    yield from ((slab.element, "slab") for slab in building.slabs)
    yield from ((wall.element, "wall") for wall in building.walls)
    yield from ((footing.element, "footing") for footing in building.footings)


def failures(result: Result) -> tuple[Failure, ...]:
    """The building's own first, then the members' by how many elements they touch."""
    by_rule: dict[str, list[tuple[Check, Outcome]]] = {}
    for outcome in result.outcomes:
        if outcome.status == "fail":
            for check in outcome.checks:
                if not check.ok:
                    by_rule.setdefault(check.rule.id, []).append((check, outcome))
    marks: dict[str, set[str]] = {}
    for member in _members(result.frame, result.design) if by_rule else ():
        for check in member.checks:
            if not check.ok:
                marks.setdefault(check.rule.id, set()).add(member.mark)
    whole = (check for check in governing(result.checks) if check.rule.id not in by_rule)
    found = [Failure(check, (), ()) for check in whole if not check.ok]
    for failing in sorted(by_rule.values(), key=len, reverse=True):
        failing.sort(key=lambda pair: -pair[0].ratio)
        worst, outcomes = failing[0][0], tuple(outcome for _, outcome in failing)
        found.append(Failure(worst, outcomes, sorted_marks(marks.get(worst.rule.id, ()))))
    return tuple(found)


def _building_fails(result: Result) -> bool:
    return not all(check.ok for check in result.checks)


def cautions(result: Result) -> tuple[Text, ...]:
    """What a file must say of itself when it is read apart from the report."""
    statuses = Counter(outcome.status for outcome in result.outcomes)
    counts = {
        _BUILDING_FAILS: int(_building_fails(result)),
        _ELEMENTS_FAIL: statuses["fail"],
        _ELEMENTS_SKIPPED: statuses["skipped"],
        _ELEMENTS_RESIZED: len(result.building.resized),
    }
    return tuple(Text(text.en.format(n), text.id.format(n)) for text, n in counts.items() if n)


def caveats(result: Result) -> Caveats:
    flagged = {(line.kind, line.member) for line in result.schedule.lines if line.failing}
    gaps, resized = [], []
    for outcome in result.outcomes:
        members = [(outcome.kind, mark) for mark in outcome.mark.split(", ")]
        if outcome.element.guid in result.building.resized:
            resized += members
        if outcome.status == "fail" and flagged.isdisjoint(members):
            gaps.append(Gap(outcome.element, outcome.kind, fails=True))
        if outcome.reason and outcome.status != "other":
            gaps.append(Gap(outcome.element, outcome.kind, fails=False))
    elements_fail = any(outcome.status == "fail" for outcome in result.outcomes)
    return Caveats(
        cautions(result), _building_fails(result), elements_fail, tuple(gaps), frozenset(resized)
    )


def shown_ratio(ratio: float) -> float:
    """To two decimals and rounded up, so that a near miss never reads as 1.00."""
    return math.ceil(ratio * 100 - 1e-6) / 100


def sorted_marks(marks: Iterable[str]) -> tuple[str, ...]:
    """Each once, with B2 before B10."""
    return tuple(sorted(set(marks) - {""}, key=mark_order))


def _members(frame: Frame, design: Design) -> Iterator[Member]:
    for span, beam in zip(frame.spans, design.spans, strict=True):
        yield _member(span.elements, "beam", beam.mark, beam.checks)
    for lift, column in zip(frame.lifts, design.lifts, strict=True):
        yield _member(lift.elements, "column", column.mark, column.checks)
    for joint, designed in zip(frame.joints, design.joints, strict=True):
        lift, mark = frame.lifts[joint.lift], design.lifts[joint.lift].mark
        yield Member(lift.elements, "column", mark, designed.checks, None)
    for panel, slab in zip(frame.panels, design.panels, strict=True):
        yield _member((panel.element,), "slab", slab.mark, slab.checks, slab.skipped)
    for pier, wall in zip(frame.piers, design.piers, strict=True):
        yield _member(pier.elements, "wall", wall.mark, wall.checks, None)


def _member(
    elements: tuple[Element, ...],
    kind: Kind,
    mark: str,
    checks: tuple[Check, ...],
    skipped: Text | None = None,
) -> Member:
    return Member(elements, kind, mark, checks, skipped or (None if checks else _UNCHECKED))


def _outcome(found: _Findings) -> Outcome:
    checks = governing(check for member in found.members for check in member.checks)
    reason = found.skipped or next((m.skipped for m in found.members if m.skipped), None)
    status: Status
    if not all(check.ok for check in checks):
        status = "fail"
    elif reason:
        status = "skipped"
    elif checks:
        status = "pass"
    elif found.other or found.kind == "footing":
        status, reason = "other", found.other or _FOOTING
    else:
        status, reason = "skipped", _UNREACHED
    mark = ", ".join(sorted_marks(member.mark for member in found.members))
    return Outcome(found.element, found.kind, mark, status, reason, checks)
