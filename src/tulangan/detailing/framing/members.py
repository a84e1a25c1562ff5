"""The frame's numbered nodes, and its other records as they are gathered."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tulangan.detailing.framing.geometry.plan import Axis
from tulangan.detailing.framing.geometry.solids import Member
from tulangan.detailing.framing.levels import level_at
from tulangan.detailing.framing.skeleton import Skeleton
from tulangan.detailing.model.building import Element
from tulangan.detailing.model.frame import (
    Joint,
    Lift,
    LineShare,
    Node,
    NodeShare,
    Pier,
    Run,
    Span,
    Stack,
)

Shares = list[LineShare | NodeShare]
JointEnds = dict[tuple[int, int], list[tuple[int, int]]]  # (draft stack, node): [(span, end)]


@dataclass
class Members:
    """`numbers` gives the node of each hub.

    `weight_shares` tells, by a modelled member's id, in what proportion its weight goes where.
    """

    elevations: Sequence[float]
    numbers: dict[int, int]
    nodes: list[Node]
    spans: list[Span] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    lifts: list[Lift] = field(default_factory=list)
    stacks: list[Stack] = field(default_factory=list)
    joints: list[Joint] = field(default_factory=list)
    piers: list[Pier] = field(default_factory=list)
    weight_shares: dict[int, Shares] = field(default_factory=lambda: defaultdict(list))

    def axis_of(self, span: Span) -> Axis:
        run = self.runs[span.run]
        return Axis.at(run.origin, run.angle)


def elements_of(members: Iterable[Member]) -> tuple[Element, ...]:
    return tuple(dict.fromkeys(member.element for member in members))


def number_nodes(skeleton: Skeleton, elevations: Sequence[float]) -> Members:
    """Upwards, and row by row in each floor."""
    hubs = skeleton.hubs
    used = [seat.hub for stack in skeleton.stacks if len(stack.seats) > 1 for seat in stack.seats]
    used += [hub for row in skeleton.rows for hub in (*row.bottom, *row.top)]
    used += [hub for runs in skeleton.runs for run in runs for span in run for hub in span.hubs]
    order = sorted(
        {hubs.find(hub) for hub in used}, key=lambda h: ([round(v) for v in hubs.at(h)[::-1]], h)
    )
    # A level found from members that were since left out may have no node.
    reached = {0, *(level_at(elevations, hubs.at(hub)[2]) for hub in order)}
    elevations = [elevations[level] for level in sorted(reached)]
    if len(elevations) == 1 and order:
        elevations = sorted({*elevations, hubs.at(order[-1])[2]})
    fixed, index = hubs.fixed(), {hub: i for i, hub in enumerate(order)}
    nodes = [Node(hubs.at(h), level_at(elevations, hubs.at(h)[2]), None, h in fixed) for h in order]
    numbers = {h: index[hubs.find(h)] for h in range(len(hubs.places)) if hubs.find(h) in index}
    return Members(elevations, numbers, nodes)
