"""Draft piers written out as the frame's piers."""

from collections import defaultdict
from collections.abc import Iterator

from shapely import Point

from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.plan import Interval, overlap
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.members import Members, elements_of
from tulangan.detailing.framing.skeleton import Skeleton
from tulangan.detailing.framing.tolerances import EXACT, TOUCH
from tulangan.detailing.framing.walls.cutting import DraftPier, is_small
from tulangan.detailing.model.building import Opening, Wall
from tulangan.detailing.model.frame import (
    Pier,
)


def add_piers(skeleton: Skeleton, members: Members, ground: Ground) -> None:
    drafts, number = skeleton.piers, members.numbers
    # For each pier, the node under each of its top nodes.
    rows = [
        {number[top]: number[bottom] for bottom, top in zip(row.bottom, row.top, strict=True)}
        for row in skeleton.rows
    ]
    cores = Groups(len(rows))
    topped_by: dict[int, list[int]] = defaultdict(list)
    for i, row in enumerate(rows):
        for top in row:
            topped_by[top].append(i)
            cores.join(i, topped_by[top][0])
    core_of = {i: k for k, group in enumerate(cores.sets()) for i in group}
    for i, (draft, row) in enumerate(zip(drafts, rows, strict=True)):
        stretch = draft.start, draft.end
        below = {
            k
            for bottom in row.values()
            for k in topped_by[bottom]
            if drafts[k].plane == draft.plane
            and overlap(stretch, (drafts[k].start, drafts[k].end)) > TOUCH
        }
        walls = [w for w in draft.walls if overlap(stretch, _stretch_of(w, draft)) > EXACT]
        members.piers.append(
            Pier(
                elements=elements_of(walls or draft.walls),
                level=members.nodes[next(iter(row))].level,
                core=core_of[i],
                start=draft.axis.point(draft.start, draft.offset),
                end=draft.axis.point(draft.end, draft.offset),
                thickness=draft.thickness,
                fc=min(wall.fc for wall in walls or draft.walls),
                bottom=draft.bottom,
                top=draft.top,
                bottom_nodes=tuple(row.values()),
                top_nodes=tuple(row),
                below=tuple(sorted(below)),
                depth=_footing_depth(draft, ground) if draft.grounded else 0.0,
                holes=tuple(_holes_in(draft)),
            )
        )


def _footing_depth(draft: DraftPier, ground: Ground) -> float:
    """The lesser of those under its two ends."""
    ends = (draft.axis.point(s, draft.offset) for s in (draft.start + TOUCH, draft.end - TOUCH))
    return min(ground.depth_under(Point(end), draft.bottom) for end in ends)


def _holes_in(draft: DraftPier) -> Iterator[Opening]:
    """The parts of its walls' small openings that lie in the draft."""
    for wall in draft.walls:
        first, last = (draft.axis.local(p)[0] - draft.start for p in (wall.start, wall.end))
        for hole in filter(is_small, wall.openings):
            a, b = sorted(first + (s if last > first else -s) for s in (hole.start, hole.end))
            along = max(a, 0.0), min(b, draft.end - draft.start)
            up = max(hole.bottom, draft.bottom), min(hole.top, draft.top)
            if min(along[1] - along[0], up[1] - up[0]) > EXACT:
                yield Opening(*along, *up)


def _stretch_of(wall: Wall, draft: DraftPier) -> Interval:
    ends = [draft.axis.local(p)[0] for p in (wall.start, wall.end)]
    return min(ends), max(ends)
