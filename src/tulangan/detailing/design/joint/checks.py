"""The checks of each joint."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from tulangan.detailing.design.column import capacity
from tulangan.detailing.design.column.demands import LiftDemands
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.joint import rules
from tulangan.detailing.design.joint.actions import Faces, Sway, directions, sways
from tulangan.detailing.design.joint.geometry import Meeting, limb_along
from tulangan.detailing.design.remedies import SIZE_STEP, column_remedy
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.frame import Joint
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.sni.sni2847 import seismic
from tulangan.detailing.sni.sni2847.materials import root_fc

# A beam within 45° of a direction, by this cosine, brings its forces along it.
_ALIGNED = math.sqrt(0.5) - 1e-6
# A beam confines a face that it is square to within this share of a right angle.
_SQUARE = 0.2
_MOST_GROWTH = 1500.0


class _Beam(NamedTuple):
    """`heading` is the plan angle from the joint into the beam. A `stub` confines nothing."""

    b: float
    h: float
    stub: bool
    heading: float
    meeting: Meeting


class _Concrete(NamedTuple):
    """All that a joint's strength depends on, so that like joints are worked out once."""

    column: Section
    fc: float
    beams: tuple[_Beam, ...]


def _concrete(context: Context, joint: Joint) -> _Concrete:
    frame, column, beams = context.frame, context.frame.lifts[joint.lift], []
    for index, end in joint.ends:
        span, meeting = frame.spans[index], limb_along(context, joint, index)
        heading = frame.runs[span.run].angle + math.pi * end
        beams.append(_Beam(span.b, span.h, span.clear < span.h, heading, meeting))
    return _Concrete(column.section, min(column.fc, context.floor_grade(joint)), tuple(beams))


def place(joint: Joint) -> Literal["interior", "edge", "corner"]:
    return "interior" if len(joint.ends) > 3 else "edge" if len(joint.ends) == 3 else "corner"


def joint_checks(
    context: Context,
    demands: LiftDemands,
    plans: Sequence[LiftPlan],
    faces: Faces,
    through_bars: Mapping[int, Sequence[tuple[int, float]]],
) -> list[list[Check]]:
    """`through_bars` gives, for each joint, a span and the diameter of the bars that pass on."""
    frame = context.frame
    checks: list[list[Check]] = [[] for _ in frame.joints]
    if context.analysis.basis.frame_class != "SRPMK":
        return checks
    for i, joint in enumerate(frame.joints):
        if joint.below is not None and not frame.nodes[joint.node].fixed:
            concrete, height = _concrete(context, joint), _relieving_height(context, joint)
            for angle in directions(context, joint):
                both = sways(context, joint, faces, angle)
                checks[i].append(_shear(concrete, angle, both, height, context.materials.fy))
            spans = [span for span, _ in joint.ends]
            through = frozenset((spans.index(span), bar) for span, bar in through_bars.get(i, ()))
            checks[i] += _proportions(concrete, through)
    for i, check in _strong_column(context, demands, plans, faces):
        checks[i].append(check)
    return checks


def _direction(angle: float) -> str:
    degrees = round(math.degrees(angle)) % 180
    return {0: "X", 90: "Y"}.get(degrees, f"{degrees}°")


def _relieving_height(context: Context, joint: Joint) -> float:
    """The H of the column's shear, which relieves the joint only if a storey above pushes back."""
    if joint.above is None or joint.above not in context.joint_above:
        return math.inf
    below, above = context.frame.lifts[joint.lift], context.frame.lifts[joint.above]
    return max(below.top - below.bottom, above.top - above.bottom)


def _confined_faces(beams: Sequence[_Beam], angle: float, grown: float) -> list[bool]:
    """In order round the joint, from the one that faces `angle`, 18.8.4.2."""
    deepest, confined = max(beam.h for beam in beams), [False] * 4
    for beam in beams:
        half, axis = (beam.meeting.width + grown) / 2, beam.meeting.eccentricity
        covered = min(half, axis + beam.b / 2) - max(-half, axis - beam.b / 2)
        quarter = (beam.heading - angle) / (math.pi / 2)
        confined[round(quarter) % 4] |= (
            covered >= seismic.CONFINING_SHARE * 2 * half
            and beam.h >= seismic.CONFINING_SHARE * deepest
            and not beam.stub
            and abs(quarter - round(quarter)) < _SQUARE
        )
    return confined


def _strength(joint: _Concrete, angle: float, grown: float = 0.0) -> dict[str, float]:
    """The working of φVn for the joint as it is, or with both sides of its column `grown`."""
    along = [beam for beam in joint.beams if abs(math.cos(beam.heading - angle)) > _ALIGNED]
    depth = min(beam.meeting.depth for beam in along) + grown
    width, column, bw, offset = min(
        (seismic.joint_width(across, depth, bw, offset), across, bw, offset)
        for across, bw, offset in (
            (beam.meeting.width + grown, beam.b, abs(beam.meeting.eccentricity)) for beam in along
        )
    )
    factor = seismic.joint_factor(_confined_faces(joint.beams, angle, grown))
    values = {"hj": depth, "bj": width, "Aj": depth * width, "γ": factor}
    values |= {"f'c": root_fc(joint.fc) ** 2, "bc": column, "bw": bw, "e": round(offset, 6)}
    return values | {"φVn": seismic.joint_strength(factor, depth * width, joint.fc) / 1e3}


@lru_cache(maxsize=1 << 13)
def _shear(
    joint: _Concrete, angle: float, both: tuple[Sway, Sway], height: float, fy: float
) -> Check:
    sway = max(both, key=lambda s: s.bar_force - s.probable / height)
    vj = (sway.bar_force - sway.probable / height) / 1e3
    values = _strength(joint, angle) | {"Vj": vj, "Vcol": sway.probable / height / 1e3}
    values |= {"fy": fy, "ΣAs": sway.bar_force / (seismic.OVERSTRENGTH * fy)}
    if math.isfinite(height):
        values |= {"ΣMpr": sway.probable / 1e6, "H": height / 1e3}
    check = Check(rules.SHEAR, vj, values["φVn"], f"1.25 fy; {_direction(angle)}", values)
    if check.ok:
        return check
    steps = np.arange(SIZE_STEP, _MOST_GROWTH, SIZE_STEP).tolist()
    grown = next((g for g in steps if _strength(joint, angle, g)["φVn"] >= vj), _MOST_GROWTH)
    return column_remedy(check, joint.column, grown)


@lru_cache(maxsize=1 << 12)
def _proportions(joint: _Concrete, through: frozenset[tuple[int, float]]) -> tuple[Check, ...]:
    """`through` has the number of a beam at the joint and the diameter of its bars that pass on."""
    beams = joint.beams
    checks = [Check(rules.DEPTH, seismic.joint_depth(b.h), b.meeting.depth) for b in beams]
    checks += [
        Check(rules.THROUGH_BARS, seismic.THROUGH_BAR_DEPTHS * bar, beams[n].meeting.depth)
        for n, bar in sorted(through)
    ]
    return tuple(
        c if c.ok else column_remedy(c, joint.column, c.demand - c.capacity)
        for c in governing(checks)
    )


def _strong_column(
    context: Context, demands: LiftDemands, plans: Sequence[LiftPlan], faces: Faces
) -> Iterator[tuple[int, Check]]:
    frame, sums = context.frame, capacity.beam_sums(context, faces)
    axial = capacity.seismic_axial(demands)
    rows = [
        (row, lift, end)
        for row, beams in enumerate(sums)
        for lift, end in (
            (frame.joints[beams.joint].below, 1),
            (frame.joints[beams.joint].above, 0),
        )
        # A post that nothing holds at its top takes no moment from the joint.
        if lift is not None and (end == 1 or not capacity.stands_free(context, lift))
    ]
    strengths = capacity.weakest_nominal(
        [plans[lift].ends[end] for _, lift, end in rows],
        axial[[lift for _, lift, _ in rows], [end for *_, end in rows]],
        np.array([sums[row].angle - frame.lifts[lift].angle for row, lift, _ in rows]),
    )
    columns: dict[int, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for (row, _, end), moment in zip(rows, strengths.tolist(), strict=True):
        columns[row][1 - end] = moment / 1e6
    for row, beams in enumerate(sums):
        needed, given = seismic.STRONG_COLUMN * beams.nominal / 1e6, sum(columns[row])
        values = {"ΣMnb": beams.nominal / 1e6, "Mreq": needed, "ΣMnc": given}
        values |= {"Mnc1": columns[row][0], "Mnc2": columns[row][1]}
        check = Check(rules.STRONG_COLUMN, needed, given, f"E; {_direction(beams.angle)}", values)
        if not check.ok:
            check = column_remedy(check, frame.lifts[frame.joints[beams.joint].lift].section)
        yield beams.joint, check
