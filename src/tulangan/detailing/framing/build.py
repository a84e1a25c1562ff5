"""From the building as it was modelled to the frame that is analysed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tulangan.detailing.errors import InputError
from tulangan.detailing.framing import notices as why
from tulangan.detailing.framing.beams.overlaps import deepen_stacked
from tulangan.detailing.framing.beams.spans import add_spans
from tulangan.detailing.framing.columns.lifts import add_stacks
from tulangan.detailing.framing.floors.diaphragms import add_diaphragms
from tulangan.detailing.framing.floors.exposure import mark_perimeter, mark_roofs
from tulangan.detailing.framing.floors.panels import Floors, add_floors
from tulangan.detailing.framing.geometry.solids import Member, Solids, in_order
from tulangan.detailing.framing.grids import generate_grids
from tulangan.detailing.framing.ground import Ground, find_ground
from tulangan.detailing.framing.levels import find_elevations, name_levels
from tulangan.detailing.framing.members import Members, number_nodes
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.skeleton import build_skeleton
from tulangan.detailing.framing.tolerances import LEAST_LIFT, SAME_FLOOR, TOUCH
from tulangan.detailing.framing.walls.piers import add_piers
from tulangan.detailing.framing.weights.paths import LoadPaths, spread_of
from tulangan.detailing.framing.weights.volumes import Block, measure
from tulangan.detailing.model.building import Beam, Building, Column, Kind, LeftOut, Slab, Wall
from tulangan.detailing.model.frame import Frame, Level, Lift, Pier, Span
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.sni.sni2847.materials import CONCRETE_WEIGHT

_KINDS: dict[type, Kind] = {Beam: "beam", Column: "column", Slab: "slab", Wall: "wall"}
# A member with less of its concrete outside the others than this adds nothing to them.
_HIDDEN_SHARE = 0.1
_NO_FRAME = Text(
    "The model has no concrete frame: no concrete beam or slab rests on a column, and it has no "
    "structural wall; export the whole structure, or set roles with [[override]].",
    "Model tidak memiliki rangka beton: tidak ada balok atau pelat beton yang menumpu pada kolom, "
    "dan tidak ada dinding struktur; ekspor seluruh struktur, atau beri peran dengan [[override]].",
)


def build_frame(building: Building, settings: Settings) -> Frame:
    """Raises InputError if nothing in the building has a load path to the ground."""
    building, notices = in_order(building), Notices()
    chosen = None if settings.building.base is None else settings.building.base * 1000
    ground = find_ground(building, Solids(building), chosen)
    ground_slabs = [slab for slab in building.slabs if _lies_on_ground(slab, ground, settings)]
    above, left_out = _above_ground(building, ground_slabs, chosen)
    elevations = find_elevations(above, ground.base)
    above = deepen_stacked(above, notices)

    skeleton, loose = build_skeleton(above, elevations, ground, notices)
    members = number_nodes(skeleton, elevations)
    add_piers(skeleton, members, ground)
    ends = add_spans(skeleton, members, ground.surface, settings, notices)
    add_stacks(skeleton, members, ends, ground, notices)
    floors = add_floors(above.slabs, members)
    if not (members.piers or (members.lifts and (members.spans or floors.panels))):
        raise InputError(_NO_FRAME)
    roofs = [weight for weight in building.weights if weight.source == "roof"]
    diaphragms = add_diaphragms(floors, members)
    mark_roofs(floors, roofs)
    mark_perimeter(members)

    blocks = measure([*above.slabs, *above.columns, *above.walls, *above.beams])
    left_out += _not_framed(blocks, loose, members, floors, notices)
    paths = LoadPaths(members, floors, ground.surface, ground_slabs)
    paths.add_concrete(blocks, {item.element.guid for item in left_out}, loose)
    _add_weights(paths, above, left_out, notices)
    burdens = paths.burdens()

    levels = name_levels(members.elevations, building.storeys)
    _note_floors(levels, floors, ground.surface, notices)
    if chosen is None:
        notices.add("base-found", z=ground.base / 1000)
    if ground_slabs:
        notices.add("on-ground", [slab.element for slab in ground_slabs])
    if not building.grids:
        notices.add("grids-generated")
    framed = _framed(members, floors)
    unframed = {item.element.guid: item for item in left_out if item.element.guid not in framed}
    return Frame(
        levels=levels,
        nodes=tuple(members.nodes),
        diaphragms=tuple(diaphragms),
        spans=tuple(members.spans),
        runs=tuple(members.runs),
        lifts=tuple(members.lifts),
        stacks=tuple(members.stacks),
        joints=tuple(members.joints),
        piers=tuple(members.piers),
        panels=tuple(floors.panels),
        burdens=burdens,
        modelled_weight=paths.modelled,
        roofings=paths.roofings(roofs),
        grids=building.grids or generate_grids(members),
        left_out=tuple(unframed.values()),
        notices=notices.notices(),
        leaning=spread_of(paths.leaning),
    )


def _add_weights(
    paths: LoadPaths, building: Building, left_out: Sequence[LeftOut], notices: Notices
) -> None:
    skipped = {item.element.guid for item in left_out if item.status == "skipped"}
    for slab in building.slabs:
        if slab.element.guid in skipped:
            paths.add_floor_area(slab)
    for weight in building.weights:
        paths.add_weight(weight, notices)


def _lies_on_ground(slab: Slab, ground: Ground, settings: Settings) -> bool:
    if settings.override_for(slab.element).role == "slab":
        return False
    return slab.on_ground or slab.top <= ground.surface + SAME_FLOOR


def _above_ground(
    building: Building, ground_slabs: Sequence[Slab], base: float | None
) -> tuple[Building, list[LeftOut]]:
    """Takes away the ground slabs, and cuts the building off at a base that the engineer chose."""
    left_out = [LeftOut(slab.element, "slab", "other", why.ON_GROUND) for slab in ground_slabs]
    resting = {id(slab) for slab in ground_slabs}
    building = replace(building, slabs=tuple(s for s in building.slabs if id(s) not in resting))
    if base is None:
        return building, left_out
    under: list[Member] = [c for c in building.columns if c.top <= base + TOUCH]
    under += [w for w in building.walls if w.top <= base + TOUCH]
    under += [b for b in building.beams if max(b.start[2], b.end[2]) < base - LEAST_LIFT]
    under += [s for s in building.slabs if s.top < base - LEAST_LIFT]
    gone = {id(member) for member in under}
    left_out += [LeftOut(m.element, _KINDS[type(m)], "skipped", why.UNDER_BASE) for m in under]
    cut = replace(
        building,
        columns=tuple(
            replace(c, bottom=max(c.bottom, base)) for c in building.columns if id(c) not in gone
        ),
        walls=tuple(
            replace(w, bottom=max(w.bottom, base)) for w in building.walls if id(w) not in gone
        ),
        beams=tuple(b for b in building.beams if id(b) not in gone),
        slabs=tuple(s for s in building.slabs if id(s) not in gone),
    )
    return cut, left_out


def _framed(members: Members, floors: Floors) -> set[str]:
    parts: list[Span | Lift | Pier] = [*members.spans, *members.lifts, *members.piers]
    guids = {element.guid for part in parts for element in part.elements}
    return guids | {panel.element.guid for panel in floors.panels}


def _not_framed(
    blocks: Sequence[Block],
    loose: Sequence[Member],
    members: Members,
    floors: Floors,
    notices: Notices,
) -> list[LeftOut]:
    """Each element that has no part in the frame, and why."""
    framed, unheld = _framed(members, floors), {member.element.guid for member in loose}
    by_element: dict[str, list[Block]] = defaultdict(list)
    for block in blocks:
        if block.member.element.guid not in framed:
            by_element[block.member.element.guid].append(block)
    left_out, weight = [], 0.0
    for guid, own in by_element.items():
        member, volume = own[0].member, sum(block.volume for block in own)
        kind = _KINDS[type(member)]
        if volume < _HIDDEN_SHARE * sum(block.gross for block in own):
            left_out.append(LeftOut(member.element, kind, "other", why.INSIDE_ANOTHER))
            continue
        if guid in unheld or kind == "slab":
            reason = why.NO_FOOT if kind in ("column", "wall") else why.NO_SUPPORT
            weight += volume * CONCRETE_WEIGHT
            notices.add("no-load-path", [member.element], kn=weight / 1000)
        else:
            reason = why.NO_PIER if kind == "wall" else why.NO_CLEAR_LENGTH
        left_out.append(LeftOut(member.element, kind, "skipped", reason))
    partly = [member.element for member in loose if member.element.guid in framed]
    if partly:
        notices.add("part-without-load-path", partly)
    return left_out


def _note_floors(levels: Sequence[Level], floors: Floors, surface: float, notices: Notices) -> None:
    floored = {panel.level for panel in floors.panels}
    bare = [
        level.name
        for i, level in enumerate(levels)
        if i not in floored and level.elevation > surface + SAME_FLOOR
    ]
    used = {panel.level for panel in floors.panels if not panel.is_roof}
    terraces = [panel.element for panel in floors.panels if panel.is_roof and panel.level in used]
    if terraces:
        notices.add("roof-beside-floor", terraces)
    if not floored:
        notices.add("no-slabs")
    elif bare:
        notices.add("level-without-slab", names=", ".join(bare))
