"""Takes out what looks like a member alone, but is none beside its neighbours."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from tulangan.detailing.ifc.reading.members import Members
from tulangan.detailing.ifc.reading.prisms import Member, Prisms
from tulangan.detailing.model.building import Beam, Column, Slab, Wall

_REPEATED = 0.9  # of a member's height and plan that lie in another, for it to be a duplicate

# All sizes are in mm.
_TOUCH = 30.0
_SAME_FLOOR = 300.0
# A practical column (kolom praktis) by its size alone, and by its name if it is this thin.
_PRACTICAL_SIDE, _NAMED_PRACTICAL_SIDE = 180.0, 200.0
_LINTEL = (160.0, 250.0)  # the largest b and h of one that is not called so
_DEEPEST_NAMED_LINTEL = 300.0
_THINNEST_SLAB = 60.0
_THINNEST_WALL = 95.0
_LOWEST_WALL = 1300.0  # a lower one with nothing on it is a parapet or a kerb
# Less room than this under a floor is fill, not a storey; a name that says so allows more.
_FILL, _FOUNDATION_FILL, _NAMED_FILL = 2100.0, 2500.0, 3500.0
_BESIDE, _HALF_BAY = 1500.0, 8000.0  # how far round a slab its supports are looked for
_LARGEST_PAD = 16e6  # mm²
_THINNEST_PAD, _THINNEST_RAFT, _THINNEST_UNNAMED_RAFT = 200.0, 300.0, 400.0


def sift(members: Members) -> None:
    _drop_wraps(members)
    for kind in (members.columns, members.beams, members.slabs, members.walls):
        members.remove(_repeats(members, kind), "duplicate")
    _drop_repeated_weights(members)
    _drop_practical(members)
    _find_ground(members)
    _drop_layers(members)
    _drop_slight(members)


def _drop_wraps(members: Members) -> None:
    """A column that is not known to be solid concrete, round one that is smaller."""
    solid = {column.element.guid for column in members.columns}
    doubtful = []
    for guid, product in members.products.items():
        sure = guid in solid and product.substance == "concrete"
        if product.kind == "column" and product.body and not sure:
            doubtful.append((guid, product.body))
    if not doubtful:
        return
    real, wraps = Prisms(members.columns), []
    tree = shapely.STRtree(real.plans)
    for guid, body in doubtful:
        hull = body.plan.convex_hull
        wrapped = sum(
            max(min(body.top, real.tops[j]) - max(body.bottom, real.bottoms[j]), 0)
            for j in tree.query(hull)
            if real.guids[j] != guid and hull.area > 1.02 * real.areas[j]
            if hull.intersection(real.plans[j]).area > 0.7 * real.areas[j]
        )
        if wrapped > 0.5 * (body.top - body.bottom):
            wraps.append(guid)
    members.remove(wraps, "wrap")


def _drop_layers(members: Members) -> None:
    """Screeds and drop panels, modelled as floors of their own against a thicker or larger one."""
    slabs = Prisms([slab for slab in members.slabs if not slab.on_ground])
    i, j = slabs.touching(slabs, _TOUCH)
    thickness = (slabs.tops - slabs.bottoms).round()
    stacked = np.abs(slabs.shared_height(slabs, i, j)) < _TOUCH
    alike = (slabs.areas[i] > slabs.areas[j] / 2) & (slabs.areas[j] > slabs.areas[i] / 2)
    thinner = (thickness[i] < thickness[j]) | (
        (thickness[i] == thickness[j]) & (slabs.tops[i] > slabs.tops[j])
    )
    lesser = stacked & (i != j) & np.where(alike, thinner, slabs.areas[i] < slabs.areas[j])
    i, j = i[lesser], j[lesser]
    covered = np.bincount(i, slabs.shared_area(slabs, i, j), len(slabs.guids))
    layers = [slabs.guids[k] for k in np.flatnonzero(covered > 0.8 * slabs.areas)]
    members.remove(_wholly(layers, members.slabs), "layer", weigh=True)


def _drop_slight(members: Members) -> None:
    """Screeds, kerbs and parapets."""
    slight = [s.element.guid for s in members.slabs if s.thickness < _THINNEST_SLAB]
    thick = [wall for wall in members.walls if wall.thickness >= _THINNEST_WALL]
    slight += [wall.element.guid for wall in members.walls if wall.thickness < _THINNEST_WALL]
    slight += _unloaded([wall for wall in thick if wall.top - wall.bottom < _LOWEST_WALL], members)
    members.remove(_wholly(slight, [*members.slabs, *members.walls]), "slight", weigh=True)


def _unloaded(low_walls: Sequence[Wall], members: Members) -> list[str]:
    """Those with nothing on them."""
    if not low_walls:
        return []
    walls, others = Prisms(low_walls), Prisms([*members.walls, *members.beams, *members.slabs])
    i, j = walls.touching(others, _TOUCH)
    above = (np.abs(others.bottoms[j] - walls.tops[i]) < _SAME_FLOOR) | (
        (others.bottoms[j] > walls.bottoms[i] + _TOUCH) & (others.tops[j] >= walls.tops[i] - _TOUCH)
    )
    loaded = set(i[above].tolist())
    return [guid for k, guid in enumerate(walls.guids) if k not in loaded]


def _wholly(guids: Sequence[str], records: Sequence[Member]) -> list[str]:
    """The elements that are listed once for each of their records."""
    if not guids:
        return []
    counts = Counter(record.element.guid for record in records)
    return [guid for guid, times in Counter(guids).items() if times >= counts[guid]]


def _repeats(members: Members, records: Sequence[Member]) -> list[str]:
    """Elements that lie inside a larger one of their kind; of two alike, the later."""
    prisms = Prisms(records)
    heights = prisms.tops - prisms.bottoms
    i, j = prisms.nearby(prisms)
    level = (i != j) & (prisms.shared_height(prisms, i, j) > _REPEATED * heights[i])
    boxes = shapely.bounds(prisms.plans)
    common = np.minimum(boxes[i, 2:], boxes[j, 2:]) - np.maximum(boxes[i, :2], boxes[j, :2])
    likely = level & (common.prod(axis=1) > _REPEATED * prisms.areas[i])
    i, j = i[likely], j[likely]
    inside = prisms.shared_area(prisms, i, j) > _REPEATED * prisms.areas[i]

    def rank(k: int) -> tuple[bool, int, bool, int]:
        product = members.products[prisms.guids[k]]
        volume = round(prisms.volumes[k] / 1e6)
        return members.is_given(product), volume, product.substance == "concrete", -k

    lesser = {
        a
        for a, b in zip(i[inside].tolist(), j[inside].tolist(), strict=True)
        if rank(a) < rank(b) and prisms.guids[a] != prisms.guids[b]
        if _same_slope(records[a], records[b])
    }
    return _wholly([prisms.guids[k] for k in sorted(lesser)], records)


def _same_slope(a: Member, b: Member) -> bool:
    if not (isinstance(a, Beam) and isinstance(b, Beam)):
        return True
    rises = [(m.end[2] - m.start[2]) / max(math.dist(m.start, m.end), 1) for m in (a, b)]
    return abs(rises[0] - rises[1]) < 0.02


def _drop_repeated_weights(members: Members) -> None:
    first: dict[object, str] = {}
    repeated = [
        weight.element.guid
        for weight in members.weights
        if weight.element.guid
        != first.setdefault(
            (weight.outline.wkb, weight.bottom, weight.top, weight.weight), weight.element.guid
        )
    ]
    members.remove(_wholly(repeated, members.weights), "duplicate")


def _drop_practical(members: Members) -> None:
    def practical(column: Column) -> bool:
        b, h = column.section.b, column.section.h
        return max(b, h) <= _PRACTICAL_SIDE or (
            min(b, h) <= _NAMED_PRACTICAL_SIDE
            and "practical" in members.products[column.element.guid].hints
        )

    posts = [column for column in members.columns if practical(column)]
    guids = [post.element.guid for post in posts]
    members.remove(_wholly(guids, members.columns), "practical", weigh=True)

    lintels = _between_posts(posts, members) if posts else []
    for beam in (beam for beam in members.beams if beam.h <= _DEEPEST_NAMED_LINTEL):
        product = members.products[beam.element.guid]
        if "lintel" in product.hints or product.predefined == "LINTEL":
            lintels.append(beam.element.guid)
    members.remove(_wholly(lintels, members.beams), "lintel", weigh=True)


def _between_posts(posts: Sequence[Column], members: Members) -> list[str]:
    """The small beams that rest on practical columns."""
    small = [b for b in members.beams if b.b <= _LINTEL[0] and b.h <= _LINTEL[1]]
    beams, real = Prisms(small), Prisms(members.columns)
    on_posts = set(beams.touching(Prisms(posts), _TOUCH)[0].tolist())
    # A ring beam at the head of real columns, or a beam in a floor, is part of the frame.
    framed = set(beams.touching(Prisms(members.slabs), _TOUCH)[0].tolist())
    i, j = beams.touching(real, _TOUCH)
    framed |= set(i[np.abs(real.tops[j] - beams.tops[i]) < _SAME_FLOOR].tolist())
    return [beams.guids[k] for k in sorted(on_posts - framed)]


def _find_ground(members: Members) -> None:
    """Tells footings and slabs on the ground from suspended floors by what lies under them."""
    standing = Prisms([*members.columns, *members.walls, *members.beams, *members.slabs])
    tree = shapely.STRtree(standing.plans)
    posts = Prisms([*members.columns, *members.walls])
    carrying = defaultdict(list)
    for i, j in zip(*Prisms(members.slabs).touching(posts, _TOUCH), strict=True):
        carrying[int(i)].append(posts.bottoms[j])
    footings, kept = [], []
    for i, slab in enumerate(members.slabs):
        guid = slab.element.guid
        product, role = members.products[guid], members.said[guid].role
        soffit = slab.top - slab.thickness
        near = slab.outline.envelope.buffer(_reach(slab, posts), join_style="mitre")
        room = soffit - standing.bottoms[tree.query(near)].min()
        fill = _FOUNDATION_FILL if product.predefined == "BASESLAB" else _FILL
        on_ground = room < (_NAMED_FILL if "ground" in product.hints else fill)
        borne = any(bottom < soffit - _TOUCH for bottom in carrying[i])
        # A pad that carries a column is one even beside a deeper pit.
        low = on_ground or (product.predefined == "BASESLAB" and bool(carrying[i]))
        if low and not borne and _is_footing(slab, product.predefined, bool(carrying[i])):
            footings.append(guid)
        if role is None and on_ground:
            members.findings.note("ground-slab", guid)
        kept.append(replace(slab, on_ground=role == "ground-slab" if role else bool(on_ground)))
    members.slabs = kept
    members.remove(_wholly(footings, kept), "footing")


def _reach(slab: Slab, posts: Prisms) -> float:
    """How far round a slab to look: as far as the nearest column or wall that could carry it."""
    lower = posts.plans[posts.bottoms < slab.top - slab.thickness - _TOUCH]
    nearest = float(shapely.distance(slab.outline.envelope, lower).min(initial=math.inf))
    return _BESIDE + (nearest if nearest < _HALF_BAY else 0.0)


def _is_footing(slab: Slab, predefined: str, carries: bool) -> bool:
    if predefined == "BASESLAB":
        return slab.thickness >= _THINNEST_RAFT or slab.outline.area < _LARGEST_PAD
    return carries and slab.thickness >= (
        _THINNEST_PAD if slab.outline.area < _LARGEST_PAD else _THINNEST_UNNAMED_RAFT
    )
