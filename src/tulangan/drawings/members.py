"""Lists of the frame's members, and the rules that each member fails."""

from tulangan.detailing.analysis.rules import STABLE
from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.building import Element
from tulangan.detailing.model.check import Rule
from tulangan.detailing.model.frame import Frame, Run, Stack
from tulangan.detailing.model.result import Result
from tulangan.detailing.rebar.members import Member, member_designs


def run_members(run: Run) -> list[Member]:
    return [("span", index) for index in run.spans]


def stack_members(stack: Stack) -> list[Member]:
    return [("lift", index) for index in stack.lifts]


def concrete_strengths(frame: Frame) -> list[float]:
    """Each f'c in use, from the lowest."""
    kinds = frame.spans, frame.lifts, frame.panels, frame.piers
    return sorted({member.fc for members in kinds for member in members})


def failed_rules(result: Result, kind: MemberKind) -> dict[int, list[Rule]]:
    """By the index of each failing member, as results.json judges its element.

    A member of a mechanism fails whatever its checks say, and a column fails with its joint.
    """
    failed = {index: [STABLE] for index in _in_mechanism(result, kind)}
    checked = list(enumerate(member_designs(result.design)[kind]))
    if kind == "lift":
        joints = zip(result.frame.joints, result.design.joints, strict=True)
        checked += [(joint.lift, design) for joint, design in joints]
    for index, designed in checked:
        for check in designed.checks:
            if not check.ok:
                failed.setdefault(index, []).append(check.rule)
    return failed


def _in_mechanism(result: Result, kind: MemberKind) -> list[int]:
    frame, guids = result.frame, result.analysis.unstable
    if not guids:
        return []
    elements: dict[MemberKind, list[tuple[Element, ...]]] = {
        "span": [span.elements for span in frame.spans],
        "lift": [lift.elements for lift in frame.lifts],
        "joint": [],
        "panel": [(panel.element,) for panel in frame.panels],
        "pier": [pier.elements for pier in frame.piers],
    }
    return [i for i, own in enumerate(elements[kind]) if any(e.guid in guids for e in own)]
