"""Draft stacks, piers and spans joined at hubs, without those that have no load path."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from tulangan.detailing.framing.beams.cutting import DraftSpan, cut_line
from tulangan.detailing.framing.beams.junctions import find_junctions, settle_junctions
from tulangan.detailing.framing.beams.lines import Line, Pieces, join_beams
from tulangan.detailing.framing.beams.supports import meet_stacks, station_footings, station_stacks
from tulangan.detailing.framing.columns.stacks import (
    DraftStack,
    chain_columns,
    seat_stack,
    stack_prisms,
)
from tulangan.detailing.framing.geometry.groups import Groups
from tulangan.detailing.framing.geometry.prisms import Prisms
from tulangan.detailing.framing.geometry.solids import Member, plan_length, prisms_of
from tulangan.detailing.framing.ground import Ground
from tulangan.detailing.framing.nodes import Hubs
from tulangan.detailing.framing.notices import Notices
from tulangan.detailing.framing.tolerances import LEAST_PANEL, SAME_FLOOR, SNAP, TOUCH
from tulangan.detailing.framing.walls.cutting import DraftPier, cut_walls
from tulangan.detailing.framing.walls.junctions import Bonds, fit_piers
from tulangan.detailing.framing.walls.mesh import Rows, meet_piers, mesh_piers, station_piers
from tulangan.detailing.model.building import Building, Slab


@dataclass
class Skeleton:
    """`runs` has an entry for each line. `on_walls` gives the pier that a stack stands on."""

    hubs: Hubs
    stacks: list[DraftStack]
    piers: list[DraftPier]
    rows: list[Rows]
    lines: list[Line]
    runs: list[list[list[DraftSpan]]]
    on_walls: dict[int, int]


def build_skeleton(
    building: Building, elevations: Sequence[float], ground: Ground, notices: Notices
) -> tuple[Skeleton, list[Member]]:
    """Also returns the members that nothing holds. `building.slabs` are the suspended ones."""
    stacks = chain_columns(building.columns, ground, notices)
    piers, lintels = cut_walls(building.walls, elevations, ground, notices)
    piers, bonds = fit_piers(piers, stacks, stack_prisms(stacks), notices)
    beams = [beam for beam in building.beams if plan_length(beam) > TOUCH]
    lines = join_beams([*beams, *lintels], ground.solids, notices)
    loose: list[Member] = []
    while True:
        # Dropping a member may leave others without a load path, so the rest are joined anew.
        of_this_round = Notices()
        skeleton = _connect(
            stacks, piers, bonds, lines, building.slabs, elevations, ground, of_this_round
        )
        lost_stacks, lost_piers, lost_lines = _without_load_path(skeleton)
        if not (lost_stacks or lost_piers or lost_lines):
            notices.take(of_this_round)
            return skeleton, loose
        loose += [c for i in lost_stacks for c in stacks[i].columns]
        loose += [w for i in lost_piers if len(skeleton.rows[i].cuts) > 1 for w in piers[i].walls]
        loose += [p.beam for i in lost_lines for p in lines[i].pieces]
        for i in lost_stacks:
            stacks[i].seats = []
        bonds.stacks = [bond for bond in bonds.stacks if bond[1].seats]
        stacks = [p for i, p in enumerate(stacks) if i not in lost_stacks]
        piers = [s for i, s in enumerate(piers) if i not in lost_piers]
        lines = [line for i, line in enumerate(lines) if i not in lost_lines]


def _connect(
    stacks: list[DraftStack],
    piers: list[DraftPier],
    bonds: Bonds,
    lines: list[Line],
    slabs: Sequence[Slab],
    elevations: Sequence[float],
    ground: Ground,
    notices: Notices,
) -> Skeleton:
    hubs, hulls = Hubs(), stack_prisms(stacks)
    lines = [Line(line.axis, line.pieces) for line in lines]
    pieces = Pieces(lines)
    for stack in stacks:
        stack.meets, stack.seats = [], []
    meetings = meet_stacks(lines, pieces, stacks, hulls)
    _meet_floors(stacks, hulls, slabs, bonds)
    for stack in stacks:
        seat_stack(stack, elevations, hubs)
    hubs.uprights = len(hubs.places)

    contacts = meet_piers(lines, pieces, piers)
    rows = mesh_piers(piers, bonds, contacts, hubs)
    hubs.uprights = len(hubs.places)
    tops = {hubs.find(hub): i for i, row in enumerate(rows) for hub in row.top}
    on_walls = {
        i: tops[foot]
        for i, stack in enumerate(stacks)
        if not stack.grounded and (foot := hubs.find(stack.seats[0].hub)) in tops
    }

    station_stacks(lines, stacks, meetings, set(on_walls))
    station_piers(lines, piers, rows, contacts, hubs, notices)
    station_footings(lines, pieces, ground, hubs)
    settle_junctions(lines, find_junctions(lines, pieces, elevations, hubs))
    while True:
        # Cutting one line may join hubs that another has already been cut at.
        joins, runs = hubs.joins, [cut_line(line, elevations, hubs) for line in lines]
        if joins == hubs.joins:
            return Skeleton(hubs, stacks, piers, rows, lines, runs, on_walls)


def _meet_floors(
    stacks: Sequence[DraftStack], hulls: Prisms, slabs: Sequence[Slab], bonds: Bonds
) -> None:
    """Slabs, and the rows of nodes of walls, split a stack where no beam does."""
    for i, j in hulls.pairs(prisms_of(slabs), LEAST_PANEL, SNAP):
        stack, slab = stacks[i], slabs[j]
        soffit = slab.top - slab.thickness
        if slab.outline.dwithin(stack.outlines[stack.piece_under(soffit)], LEAST_PANEL):
            stack.meets.append((soffit, slab.top))
    for spot, stack in bonds.stacks:
        if not any(low - SAME_FLOOR <= spot.z <= high + SAME_FLOOR for low, high in stack.meets):
            stack.meets.append((spot.z, spot.z))


def _without_load_path(skeleton: Skeleton) -> tuple[set[int], set[int], set[int]]:
    """The stacks, piers and lines that no chain of members joins to a fixed node."""
    find, fixed = skeleton.hubs.find, skeleton.hubs.fixed()
    stacks = [{find(seat.hub) for seat in stack.seats} for stack in skeleton.stacks]
    piers = [{find(hub) for hub in (*row.bottom, *row.top)} for row in skeleton.rows]
    spans = [
        [{find(h) for h in span.hubs} for run in runs for span in run] for runs in skeleton.runs
    ]
    members = [*stacks, *piers, *(span for line in spans for span in line)]
    groups = Groups(len(skeleton.hubs.places))
    for member in members:
        for hub in member:
            groups.join(hub, min(member))
    standing = {groups.find(hub) for hub in fixed}
    shared = Counter(hub for member in (*members, fixed) for hub in member)
    on_beams = {hub for line in spans for span in line for hub in span}

    def falls(member: set[int]) -> bool:
        return groups.find(min(member)) not in standing

    def stands_on_nothing(i: int, stack: DraftStack) -> bool:
        on_beam = len(stack.seats) > 1 and find(stack.seats[0].hub) in on_beams
        return not (stack.grounded or on_beam or i in skeleton.on_walls)

    lost_stacks = {
        i for i, p in enumerate(skeleton.stacks) if stands_on_nothing(i, p) or falls(stacks[i])
    }
    lost_piers = {
        i
        for i, row in enumerate(skeleton.rows)
        if len({find(hub) for hub in row.top}) < 2
        or len({find(hub) for hub in row.bottom}) < 2
        or {find(hub) for hub in row.top} & {find(hub) for hub in row.bottom}
        or falls(piers[i])
        or sum(shared[hub] > 1 for hub in piers[i]) < 2
    }
    lost_lines = {
        i
        for i, line in enumerate(skeleton.lines)
        if not any(s.holds for s in line.stations) or any(map(falls, spans[i]))
    }
    return lost_stacks, lost_piers, lost_lines
