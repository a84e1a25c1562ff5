"""The members of the frame by kind and index, as bars refer to them."""

from tulangan.detailing.model.bars import MemberKind
from tulangan.detailing.model.frame import Run, Stack

Member = tuple[MemberKind, int]


def run_members(run: Run) -> list[Member]:
    return [("span", index) for index in run.spans]


def stack_members(stack: Stack) -> list[Member]:
    return [("lift", index) for index in stack.lifts]
