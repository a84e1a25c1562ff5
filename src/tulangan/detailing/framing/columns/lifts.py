"""Draft stacks written out as the frame's lifts, stacks and joints."""

from collections.abc import Sequence
from itertools import pairwise

from tulangan.detailing.framing.columns.stacks import DraftStack, Seat, columns_between
from tulangan.detailing.framing.geometry.plan import overlap
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.members import JointEnds, Members, elements_of
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.skeleton import Skeleton
from tulangan.detailing.framing.tolerances import EXACT, LEAST_LIFT
from tulangan.detailing.model.building import Column
from tulangan.detailing.model.frame import (
    Joint,
    Lift,
    NodeShare,
    Stack,
)


def add_stacks(
    skeleton: Skeleton,
    members: Members,
    ends: JointEnds,
    ground: Ground,
    notices: Notices,
) -> None:
    """The joints are numbered in the order of `ends`."""
    span_at: dict[int, int] = {}
    for i, span in enumerate(members.spans):
        span_at |= {node: i for node, _ in span.nodes if node not in span_at}
    span_at |= {c.node: i for i, span in enumerate(members.spans) for c in span.carried}
    joints: dict[tuple[int, int], Joint] = {}
    for number, draft in enumerate(skeleton.stacks):
        if len(draft.seats) < 2:
            continue
        first = len(members.lifts)
        _add_lifts(draft, members, notices)
        lifts = tuple(range(first, len(members.lifts)))
        for k, seat in enumerate(draft.seats):
            key = number, members.numbers[seat.hub]
            below, above = (lifts[k - 1] if k else None), (lifts[k] if k < len(lifts) else None)
            if key in ends:
                joints[key] = Joint(key[1], below, above, seat.bottom, seat.top, tuple(ends[key]))
        foot = members.lifts[first]
        if draft.grounded:
            stack = Stack(
                lifts, "base", ground.depth_under(draft.outlines[0].centroid, foot.bottom)
            )
        elif number in skeleton.on_walls:
            pier = skeleton.on_walls[number]
            stack = Stack(lifts, "wall", foot.bottom - members.piers[pier].bottom, pier)
        else:
            span = members.spans[span_at[foot.nodes[0]]]
            depth = foot.bottom - (min(span.top) - span.h)
            stack = Stack(lifts, "beam", depth, span_at[foot.nodes[0]])
        if not draft.grounded:
            notices.add("column-transferred", foot.elements)
        members.stacks.append(stack)
    members.joints += [joints[key] for key in ends]


def _add_lifts(draft: DraftStack, members: Members, notices: Notices) -> None:
    storeys = list(pairwise(draft.seats))
    within = [columns_between(draft, (low.top, high.bottom)) for low, high in storeys]
    stubs = _stubs(draft, within)
    for (low, high), columns, extra in zip(storeys, within, stubs, strict=True):
        column, nodes = columns[0], (members.numbers[low.hub], members.numbers[high.hub])
        if any(c.section != column.section for c in columns):
            notices.add("section-varies", elements_of(columns))
        if _stops_short([*columns, *extra], low, high):
            notices.add("column-snapped", elements_of(columns))
        if extra:
            notices.add("stub-merged", elements_of(extra))
        for part in draft.columns_in((low.top, high.top)):
            if (length := overlap((part.bottom, part.top), (low.top, high.top))) > 0:
                members.weight_shares[id(part)] += [NodeShare(node, length) for node in nodes]
        members.lifts.append(
            Lift(
                elements_of([*columns, *extra]),
                len(members.stacks),
                members.nodes[nodes[1]].level,
                nodes,
                column.centre,
                column.angle,
                column.section,
                min(c.fc for c in columns),
                low.top,
                high.bottom,
                high.top,
            )
        )


def _stubs(draft: DraftStack, within: Sequence[Sequence[Column]]) -> list[list[Column]]:
    """For each lift, the columns that lie in the joints at its ends, where its bars pass."""
    placed = {id(column) for columns in within for column in columns}
    stubs: list[list[Column]] = [[] for _ in within]
    for column in draft.columns:
        hangs = column.bottom < draft.seats[0].bottom - LEAST_LIFT
        if id(column) not in placed and not hangs:
            seat = draft.seats.index(draft.seat_at((column.bottom + column.top) / 2))
            stubs[max(seat - 1, 0)].append(column)
    return stubs


def _stops_short(columns: Sequence[Column], low: Seat, high: Seat) -> bool:
    bottom, top = min(c.bottom for c in columns), max(c.top for c in columns)
    return bottom > low.top + EXACT or top < high.bottom - EXACT
