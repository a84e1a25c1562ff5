"""Runs and stacks that look the same, so that each is drawn once."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

from tulangan.detailing.rebar.members import MemberDesign
from tulangan.drawings.members import run_members, stack_members
from tulangan.drawings.naming import natural
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import ACROSS, ALONG, ELEVATION, UP, Axes, stack_axes


@dataclass(frozen=True)
class Typical:
    """Members that one view stands for. The first of `indices` is the one that is drawn."""

    name: str
    indices: tuple[int, ...]

    def part_names(self, parts: int) -> list[str]:
        """As "LB-1 (1/2)" and "LB-1 (2/2)", where it is drawn in parts."""
        return (
            [f"{self.name} ({n + 1}/{parts})" for n in range(parts)] if parts > 1 else [self.name]
        )


def alike(indices: Iterable[int], signature: Callable[[int], Hashable]) -> list[tuple[int, ...]]:
    """Those with equal signatures together, in the order in which they first come."""
    groups: dict[Hashable, list[int]] = {}
    for index in indices:
        groups.setdefault(signature(index), []).append(index)
    return [tuple(group) for group in groups.values()]


def by_mark(designs: Sequence[MemberDesign]) -> list[tuple[int, ...]]:
    """The indices of each mark, with the marks in order."""
    groups = alike(range(len(designs)), lambda index: designs[index].mark)
    return sorted(groups, key=lambda group: natural(designs[group[0]].mark))


def names_of(typicals: Iterable[Typical]) -> dict[int, str]:
    return {index: typical.name for typical in typicals for index in typical.indices}


def typical_runs(context: Context) -> list[Typical]:
    """A run that is one coupling beam with diagonals is left to the wall sheets."""
    frame = context.frame

    def signature(index: int) -> Hashable:
        run, members = frame.runs[index], run_members(frame.runs[index])
        spans = [frame.spans[i] for i in run.spans]
        start, top = spans[0].start, spans[0].top[0]
        sizes = [
            value
            for s in spans
            for value in (s.start - start, s.end - start, s.top[0] - top, s.top[1] - top, s.b, s.h)
        ]
        sizes += [value - start for s in run.supports for value in (s.near, s.far)]
        axes = Axes((*run.point(start), top), run.angle)
        return (
            tuple(map(round, sizes)),
            tuple(support.kind for support in run.supports),
            tuple((context.mark(member), member in context.faults) for member in members),
            context.bar_index.signature(context.bar_index.of(members), axes, ELEVATION),
        )

    def order(index: int) -> tuple[int, bool, int]:
        run = frame.runs[index]
        return frame.spans[run.spans[0]].level, abs(run.angle) > math.pi / 4, index

    drawn = [
        i
        for i, run in enumerate(frame.runs)
        if run.spans[1:] or not context.design.spans[run.spans[0]].diagonals
    ]
    groups = alike(sorted(drawn, key=order), signature)
    return [Typical(f"LB-{n}", group) for n, group in enumerate(groups, 1)]


def typical_stacks(context: Context) -> list[Typical]:
    frame = context.frame

    def signature(index: int) -> Hashable:
        stack, members = frame.stacks[index], stack_members(frame.stacks[index])
        axes, lifts = stack_axes(frame, stack), [frame.lifts[i] for i in stack.lifts]
        sizes = [v for f in lifts for v in (f.bottom, f.soffit, f.top, *axes.of_plan(f.centre))]
        return (
            tuple(map(round, sizes)),
            stack.stands_on,
            tuple((context.mark(member), member in context.faults) for member in members),
            context.bar_index.signature(context.bar_index.of(members), axes, (ALONG, ACROSS, UP)),
        )

    groups = alike(range(len(frame.stacks)), signature)
    return [Typical(f"LK-{n}", group) for n, group in enumerate(groups, 1)]
