"""The members and bars that meet in one beam-column joint."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely

from tulangan.detailing.model.frame import Joint, Lift
from tulangan.detailing.rebar.members import Member
from tulangan.drawings.sheet.primitives import Box, bounds
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.geometry.axes import Axes
from tulangan.drawings.views.geometry.concrete import lift_outline
from tulangan.drawings.views.geometry.pieces import Piece

# How much of the members a detail shows beyond the joint.
BEAM_STUB = 450.0
COLUMN_STUB = 280.0


@dataclass(frozen=True)
class JointParts:
    """The first joint of `group` is the one that is drawn."""

    context: Context
    group: Sequence[int]

    @property
    def joint(self) -> Joint:
        return self.context.frame.joints[self.group[0]]

    @property
    def mark(self) -> str:
        return self.context.mark(("joint", self.group[0]))

    @property
    def failing(self) -> bool:
        return ("joint", self.group[0]) in self.context.faults

    @property
    def members(self) -> list[Member]:
        """The joints of the type, and the columns and beams that the detail shows."""
        members: list[Member] = [("joint", index) for index in self.group]
        members += [("lift", lift) for lift in self.lifts]
        return members + [("span", span) for span, _ in self.joint.ends]

    @property
    def lifts(self) -> list[int]:
        return [lift for lift in (self.joint.below, self.joint.above) if lift is not None]

    @property
    def column(self) -> Lift:
        return self.context.frame.lifts[self.lifts[0]]

    def axes(self, quarter_turns: int) -> Axes:
        """The column's own, with the first as near to X as it comes."""
        angle = (self.column.angle + math.pi / 4) % (math.pi / 2) - math.pi / 4
        return Axes((*self.column.centre, 0.0), angle + quarter_turns * math.pi / 2)

    def lies_along(self, span: int, axes: Axes) -> bool:
        frame = self.context.frame
        return abs(math.cos(frame.runs[frame.spans[span].run].angle - axes.angle)) > 0.7

    def bars(self, axes: Axes) -> tuple[list[Piece], list[Piece], list[Piece]]:
        """Those of the column, of the beams that lie along the axes, and of the other beams."""
        frame = self.context.frame
        runs = {frame.spans[span].run for span, _ in self.joint.ends}
        column: list[Piece] = []
        beams: dict[bool, list[Piece]] = {True: [], False: []}
        pieces = self.context.bar_index.pieces(self._sets, axes)
        for number, piece in zip(self._sets, pieces, strict=True):
            kind, index = self.context.result.bars.sets[number].member
            if kind == "span" and frame.spans[index].run in runs:
                beams[self.lies_along(index, axes)].append(piece)
            elif kind == "joint" or (
                kind == "lift" and frame.lifts[index].stack == self.column.stack
            ):
                column.append(piece)
        return column, beams[True], beams[False]

    @cached_property
    def _sets(self) -> list[int]:
        (x0, y0, x1, y1), joint = bounds(lift_outline(self.column)), self.joint
        reach = 1.5 * BEAM_STUB
        low = x0 - reach, y0 - reach, joint.bottom - COLUMN_STUB
        high = x1 + reach, y1 + reach, joint.top + COLUMN_STUB
        return self.context.bar_index.near(low, high, ("span", "lift", "joint"))


def shown_part(shape: shapely.Polygon, window: Box) -> Box:
    part = shapely.clip_by_rect(shape, *window)
    box: Box = (0.0, 0.0, 0.0, 0.0) if part.is_empty else part.bounds
    return box
