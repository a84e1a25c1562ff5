"""Checks a frame again from its bars in space, its concrete and the forces of each case."""

import math

import numpy as np
from hand_beams import Beam, beam_sum, probable, senses
from hand_columns import Column
from placed_steel import area

# Bars are placed to a tenth of a millimetre, and a mesh of fibres is good to about a per cent.
_LEEWAY = {"column bending": 1.015, "strong column": 1.015, "column shear": 1.015}
_ROUNDING = 1.003


def _joint(built, beams, columns, joint):
    """For beams along the column's axes."""
    below, fy = columns[joint.below], built.settings.materials.fy
    sides = [(below, 1)] + ([(columns[joint.above], 0)] if joint.above is not None else [])
    section = below.section
    size = (section.area**0.5,) * 2 if section.shape == "round" else (section.b, section.h)
    along = [next(senses(built, beams, joint, below.lift.angle + t)) for t in (0, math.pi / 2)]
    confined = [sum(b.span.b >= 0.75 * size[1 - i] for b, *_ in along[i]) for i in (0, 1)]
    gamma = 1.7 if sum(confined) == 4 else 1.2 if max(confined) == 2 else 1.0
    for axis in (0, 1):
        angle = below.lift.angle + axis * math.pi / 2
        nominal = beam_sum(built, beams, joint, angle, lambda b, *at: b.at_face(*at, 1.0, True))
        given = sum(column.in_a_quake(end, angle).min() for column, end in sides)
        yield "strong column", 1.2 * nominal / given
        height = np.mean([column.lift.top - column.lift.bottom for column, _ in sides])
        for found in filter(None, senses(built, beams, joint, angle)):
            lines = [line for b, end, role in found for line in b.crossing(b.face(end), role)]
            pull = 1.25 * fy * sum(area(line.diameter) for line in lines)
            column_shear = (len(sides) - 1) * sum(probable(*each) for each in found) / height
            width = min(size[1 - axis], min(b.span.b for b, *_ in found) + size[axis])
            strength = 0.85 * gamma * below.lift.fc**0.5 * size[axis] * width
            yield "joint shear", (pull - column_shear) / strength
            if len(found) == 2:
                yield "joint depth", 20 * max(line.diameter for line in lines) / size[axis]


def ratios(built):
    """The worst ratio of each rule in each member."""
    frame, worst = built.frame, {}
    beams = [Beam(built, i) for i in range(len(frame.spans))]
    columns = [Column(built, i) for i in range(len(frame.lifts))]
    found = [
        ("spans", i, (*beam.flexure(), *beam.shear(), *beam.laps(), *beam.anchorage()))
        for i, beam in enumerate(beams)
    ]
    for i, column in enumerate(columns):
        plain = column.section.shape in ("rect", "round")
        hoops = column.transverse(beams) if plain else ()
        found.append(("lifts", i, (*column.bending(), *hoops, *column.ends_and_laps())))
    for i, joint in enumerate(frame.joints if built.analysis.basis.frame_class == "SRPMK" else ()):
        if joint.below is not None and not frame.nodes[joint.node].fixed:
            found.append(("joints", i, _joint(built, beams, columns, joint)))
    for kind, index, own in found:
        for rule, ratio in own:
            worst[rule, kind, index] = max(float(ratio), worst.get((rule, kind, index), 0.0))
    return worst


def faults(built):
    """What fails by hand in a member that the product passes."""
    return [
        (rule, kind, index, round(ratio, 3))
        for (rule, kind, index), ratio in ratios(built).items()
        if not ratio <= _LEEWAY.get(rule, _ROUNDING)
        and all(check.ok for check in getattr(built.design, kind)[index].checks)
    ]
