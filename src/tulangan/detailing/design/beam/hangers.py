"""The load that a girder's hoops must lift where it carries a beam."""

from collections import defaultdict

from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.shear import Hanger
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.geometry import round_up


def find_hangers(context: Context, demands: SpanDemands) -> dict[int, list[Hanger]]:
    """By girder. The lower a carried beam's soffit lies, the more of its load has to be lifted."""
    frame = context.frame
    forces: dict[tuple[int, int], float] = defaultdict(float)
    depths: dict[tuple[int, int], float] = defaultdict(float)
    for run in frame.runs:
        for n, index in enumerate(run.spans):
            for side, support in enumerate(run.supports[n : n + 2]):
                if support.kind == "beam" and support.index is not None:
                    span, girder = frame.spans[index], frame.spans[support.index]
                    clear_under = (span.top[side] - span.h) - (min(girder.top) - girder.h)
                    share = min(max(1 - clear_under / girder.h, 0.0), 1.0)
                    forces[support.index, support.node] += share * float(
                        demands.shear[index, -side]
                    )
                    depths[support.index, support.node] = min(span.h, girder.h)
    hangers: dict[int, list[Hanger]] = defaultdict(list)
    for (index, node), force in forces.items():
        girder = frame.spans[index]
        for carried in (c for c in girder.carried if c.node == node and c.kind == "beam"):
            reach = round_up((carried.width + depths[index, node]) / 2, 50.0)
            start, end = max(carried.at - reach, girder.start), min(carried.at + reach, girder.end)
            if end - start > reach:
                hangers[index].append(Hanger(start, end, force))
    return hangers
