"""What the beams of a joint can put into it when they yield."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from tulangan.detailing.design.context import Context
from tulangan.detailing.model.frame import Joint
from tulangan.detailing.sni.sni2847.seismic import OVERSTRENGTH

# Beams within this angle of each other are one line.
_PARALLEL = math.cos(math.radians(10))


@dataclass(frozen=True, slots=True)
class FaceStrength:
    """The steel and strength of a span at one face; each pair is hogging and sagging.

    `with_slab` counts the slab's bars in hogging, as 18.7.3.2 asks.
    """

    steel: tuple[float, float]
    nominal: tuple[float, float]
    with_slab: tuple[float, float]
    probable: tuple[float, float]
    bar: float


# For each span, at its start and its end.
Faces = tuple[tuple[FaceStrength, FaceStrength], ...]


class Sway(NamedTuple):
    """The sums over a joint's beams for one sense of sway."""

    nominal: float
    probable: float
    bar_force: float


def directions(context: Context, joint: Joint, *, cantilevers: bool = True) -> list[float]:
    """The plan angles of the beams at a joint, each line once."""
    frame = context.frame
    angles: list[float] = []
    for span, _ in joint.ends:
        if not cantilevers and frame.spans[span].role == "cantilever":
            continue
        angle = frame.runs[frame.spans[span].run].angle
        if all(abs(math.cos(angle - other)) < _PARALLEL for other in angles):
            angles.append(angle)
    return angles


def sways(context: Context, joint: Joint, faces: Faces, angle: float) -> tuple[Sway, Sway]:
    """Along `angle` and against it. A cantilever hogs whichever way the frame sways."""
    frame, fy = context.frame, context.materials.fy
    sums = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]
    for index, end in joint.ends:
        span, face = frame.spans[index], faces[index][end]
        facing = math.cos(frame.runs[span.run].angle - angle) * (1 if end == 0 else -1)
        if abs(facing) < 1e-6:
            continue
        for sense, totals in enumerate(sums):
            sags = int((facing > 0) == (sense == 0))
            if not (sags and span.role == "cantilever"):
                totals[0] += abs(facing) * face.with_slab[sags]
                totals[1] += abs(facing) * face.probable[sags]
                totals[2] += abs(facing) * face.steel[sags] * OVERSTRENGTH * fy
    return Sway(*sums[0]), Sway(*sums[1])
