"""What every Frame promises, and a sum of its concrete that shares no code with framing."""

import math
from itertools import pairwise

import numpy as np
import shapely
import shapely.affinity
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


def broken_promises(frame, building):
    """A line for each fault; none for a sound frame."""
    return [
        *_runs(frame),
        *_stacks(frame),
        *_piers(frame),
        *_held(frame),
        *_loads(frame),
        *_accounted(frame, building),
    ]


def _runs(frame):
    for r, run in enumerate(frame.runs):
        if not -math.pi / 4 < run.angle <= 3 * math.pi / 4 + 1e-6:
            yield f"run {r} points backwards"
        for i, (before, after) in zip(run.spans, pairwise(run.supports), strict=True):
            span = frame.spans[i]
            places = [at for _, at in span.nodes]
            if (span.run, span.start, span.end) != (r, before.far, after.near):
                yield f"span {i} is not between its supports' faces"
            if (span.nodes[0][0], span.nodes[-1][0]) != (before.node, after.node):
                yield f"span {i} does not end at its supports' nodes"
            if span.clear < 99 or len(places) < 2 or any(b <= a for a, b in pairwise(places)):
                yield f"span {i} is a sliver or has its nodes out of order"
            if (span.role == "cantilever") != ("free" in (before.kind, after.kind)):
                yield f"span {i} has the wrong role for its ends"
            if any(c.node not in dict(span.nodes) for c in span.carried):
                yield f"span {i} carries something off its nodes"
        for support in run.supports:
            if support.kind == "column" and frame.joints[support.index].node != support.node:
                yield f"run {r} names another node's joint"
            if support.kind == "beam" and support.index in run.spans:
                yield f"run {r} rests on itself"
            if support.kind == "footing" and not frame.nodes[support.node].fixed:
                yield f"run {r} rests on a footing that is not fixed"
    for j, joint in enumerate(frame.joints):
        if joint.below is None and joint.above is None:
            yield f"joint {j} has no column"
        for i, side in joint.ends:
            if frame.spans[i].nodes[-side][0] != joint.node:
                yield f"joint {j} lists span {i}, which does not end there"


def _stacks(frame):
    for stack in frame.stacks:
        for i, j in pairwise(stack.lifts):
            low, high = frame.lifts[i], frame.lifts[j]
            if (low.top, low.nodes[1]) != (high.bottom, high.nodes[0]):
                yield f"lift {j} does not stand on lift {i}"
        if (stack.stands_on == "base") != frame.nodes[frame.lifts[stack.lifts[0]].nodes[0]].fixed:
            yield f"stack of lift {stack.lifts[0]} is fixed, or not, against its word"
    for i, lift in enumerate(frame.lifts):
        low, high = (frame.nodes[n].at[2] for n in lift.nodes)
        if lift.clear < 499 or lift.top < lift.soffit or high - low < 100:
            yield f"lift {i} is a sliver"


def _piers(frame):
    for i, pier in enumerate(frame.piers):
        if not 2 <= len(pier.bottom_nodes) == len(pier.top_nodes):
            yield f"pier {i} has no strip"
        (x0, y0), (x1, y1) = pier.start, pier.end
        for row in (pier.bottom_nodes, pier.top_nodes):
            points = [frame.nodes[n].at for n in row]
            along = [(x * (x1 - x0) + y * (y1 - y0)) / pier.length for x, y, _ in points]
            if any(not 20 < b - a < 1800 for a, b in pairwise(along)):
                yield f"pier {i} has a strip folded or too wide"


def _held(frame):
    chains = [[n for n, _ in span.nodes] for span in frame.spans]
    chains += [lift.nodes for lift in frame.lifts]
    chains += [pier.bottom_nodes + pier.top_nodes for pier in frame.piers]
    one, other = np.array([pair for chain in chains for pair in pairwise(chain)]).T
    count = len(frame.nodes)
    groups = connected_components(coo_array((one + 1, (one, other)), (count, count)))[1]
    standing = {groups[n] for n, node in enumerate(frame.nodes) if node.fixed}
    for n, node in enumerate(frame.nodes):
        if groups[n] not in standing:
            yield f"node {n} is held by nothing"
        if node.level >= len(frame.levels):
            yield f"node {n} is on no level"
        if node.diaphragm is not None and frame.diaphragms[node.diaphragm].level != node.level:
            yield f"node {n} is in another level's diaphragm"


def _loads(frame):
    carried = sum(burden.spread.amount for burden in frame.burdens)
    if not math.isclose(carried, frame.modelled_weight, rel_tol=1e-6):
        yield f"burdens carry {carried} of {frame.modelled_weight}"
    for i, panel in enumerate(frame.panels):
        if panel.area.amount < panel.outline.area * 0.9 or not panel.outline.is_valid:
            yield f"panel {i} loses area"
        if panel.level >= len(frame.levels):
            yield f"panel {i} is on no level"
    for spread in [b.spread for b in frame.burdens] + [p.area for p in frame.panels]:
        if any(s.end <= s.start or min(s.at_start, s.at_end) < 0 for s in spread.lines):
            yield "a line share is empty or negative"


def framed_guids(frame):
    parts = (*frame.spans, *frame.lifts, *frame.piers)
    return {e.guid for p in parts for e in p.elements} | {p.element.guid for p in frame.panels}


def _accounted(frame, building):
    framed, left_out = framed_guids(frame), {item.element.guid for item in frame.left_out}
    for member in (*building.columns, *building.beams, *building.slabs, *building.walls):
        if (member.element.guid in framed) == (member.element.guid in left_out):
            yield f"{member.element.name} is not just one of framed and left out"


def concrete_volume(building, without=(), step=5.0):
    """The union of the solids, in level slices; sloping beams are sliced every `step` mm."""
    members = [
        m
        for m in (*building.columns, *building.beams, *building.slabs, *building.walls)
        if m.element.guid not in without
    ]
    heights = [_heights(m, step) for m in members]
    volume = 0.0
    for low, high in pairwise(sorted({round(z, 2) for own in heights for z in own})):
        z = (low + high) / 2
        cuts = [_cut(m, z) for m, own in zip(members, heights, strict=True) if own[0] < z < own[-1]]
        volume += shapely.union_all(cuts, grid_size=0.001).area * (high - low)
    return volume


def _depth(beam):
    return beam.h * math.dist(beam.start, beam.end) / math.dist(beam.start[:2], beam.end[:2])


def _heights(member, step):
    if hasattr(member, "outline"):
        return [member.top - member.thickness, member.top]
    if not hasattr(member, "h"):
        holes = [z for hole in getattr(member, "openings", ()) for z in (hole.bottom, hole.top)]
        inner = [z for z in holes if member.bottom < z < member.top]
        return sorted([member.bottom, member.top, *inner])
    low, high = sorted((member.start[2], member.end[2]))
    bottom = low - _depth(member)
    return np.linspace(bottom, high, 2 if high - low < 1 else int((high - bottom) / step)).tolist()


def _cut(member, z):
    if hasattr(member, "outline"):
        return member.outline
    if hasattr(member, "section"):
        shape = shapely.Polygon(member.section.outline)
        shape = shapely.affinity.rotate(shape, member.angle, (0, 0), use_radians=True)
        return shapely.affinity.translate(shape, *member.centre)
    line = shapely.LineString([member.start[:2], member.end[:2]])

    def strip(a, b, width):
        ends = [line.interpolate(min(max(s, 0), line.length)) for s in (a, b)]
        return shapely.LineString(ends).buffer(width / 2, cap_style="flat")

    if hasattr(member, "openings"):
        t = member.thickness
        holes = [strip(h.start, h.end, 2 * t) for h in member.openings if h.bottom < z < h.top]
        return strip(0, line.length, t) - shapely.union_all([shapely.Polygon(), *holes])
    slope = (member.end[2] - member.start[2]) / line.length
    if abs(slope) * line.length < 1:
        return strip(0, line.length, member.b)
    ends = ((z + below - member.start[2]) / slope for below in (0, _depth(member)))
    return strip(*ends, member.b)
