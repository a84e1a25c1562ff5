"""A joint's concrete, as one of its beams meets it."""

import math
from functools import lru_cache
from typing import NamedTuple

from tulangan.detailing.design.column.layout import rectangles
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Joint
from tulangan.detailing.model.geometry import Point2, Section, turned


class Meeting(NamedTuple):
    """`depth` lies along the beam, whose axis is `eccentricity` off the middle of `width`."""

    depth: float
    width: float
    eccentricity: float


def limb_along(context: Context, joint: Joint, index: int) -> Meeting:
    """A round column counts as a square of its area; of an L or T, the limb on the beam's line."""
    frame = context.frame
    span, lift = frame.spans[index], frame.lifts[joint.lift]
    run = frame.runs[span.run]
    x, y = run.point(0.0, span.offset)
    return _meeting(lift.section, lift.angle, (x - lift.centre[0], y - lift.centre[1]), run.angle)


@lru_cache(maxsize=1 << 12)
def _meeting(section: Section, angle: float, through: Point2, heading: float) -> Meeting:
    """The column is turned by `angle`; the beam's line passes `through` a point from its centre."""

    def off_line(point: Point2) -> float:
        x, y = turned(point, angle)
        return turned((through[0] - x, through[1] - y), -heading)[1]

    if section.shape == "round":
        side = math.sqrt(section.area)
        return Meeting(side, side, off_line((0.0, 0.0)))
    along = int(abs(math.sin(heading - angle)) > math.sqrt(0.5))
    meetings = [
        Meeting(
            box[along + 2] - box[along],
            box[3 - along] - box[1 - along],
            off_line(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)),
        )
        for box in rectangles(section)
    ]
    return max(meetings, key=lambda m: (abs(m.eccentricity) < m.width / 2, m.depth))
