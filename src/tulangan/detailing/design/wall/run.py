"""Designs the walls and their diagonally reinforced coupling beams, and places their bars."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tulangan.detailing.design.context import Context
from tulangan.detailing.design.frame.run import FrameDesign
from tulangan.detailing.design.wall import remarks, rules
from tulangan.detailing.design.wall.coupling import CouplingDesigner, diagonal_spans
from tulangan.detailing.design.wall.demands import Demands
from tulangan.detailing.design.wall.layout import StackLayout, lay_out_stacks
from tulangan.detailing.design.wall.lines import interaction, line_checks
from tulangan.detailing.design.wall.openings import opening_checks
from tulangan.detailing.design.wall.plan import PlannedWalls, plan_steel
from tulangan.detailing.design.wall.remedies import wall_remedy
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.check import Check, governing
from tulangan.detailing.model.design import Detailed
from tulangan.detailing.model.reinforcement import LiftDesign, SpanDesign
from tulangan.detailing.model.wall_design import PierDesign, WallSteel
from tulangan.detailing.model.walls import Leg
from tulangan.detailing.rebar.obstacles import Obstacles
from tulangan.detailing.rebar.wall.anchors import Starters
from tulangan.detailing.rebar.wall.cages import Uprights, level_bars, upright_bars
from tulangan.detailing.rebar.wall.diagonals import coupling_sets
from tulangan.detailing.rebar.wall.leg import LegCage
from tulangan.detailing.sni.sni2847 import anchorage


@dataclass(frozen=True)
class WallDesign:
    """`frame` is the one that was given, with diagonals in the coupling beams that need them.

    `detailed` holds the upright bars. The level ones are placed last, among all the others.
    """

    piers: tuple[PierDesign, ...]
    frame: FrameDesign
    detailed: Detailed
    cages: Mapping[int, LegCage] = field(default_factory=dict)
    obstacles: Obstacles = field(default_factory=Obstacles)
    uprights: Uprights = field(default_factory=Uprights)

    def level_bars(self, later: Sequence[BarSet]) -> Detailed:
        if not self.cages:
            return Detailed()
        self.obstacles.add(later)
        designs = {i: self.piers[cage.leg.piers[0]] for i, cage in self.cages.items()}
        failing = {i for i, design in designs.items() if not all(c.ok for c in design.checks)}
        sets, omitted = level_bars(self.cages, self.obstacles, self.uprights, failing)
        return Detailed(tuple(sets), notices=tuple(remarks.omissions(self.cages, omitted)))


def design_walls(context: Context, members: FrameDesign) -> WallDesign:
    if not context.frame.piers:
        return WallDesign((), members, Detailed())
    demands, coupled = Demands(context), diagonal_spans(context, members.spans)
    kept = [s for s in members.detailed.sets if s.member[0] != "span" or s.member[1] not in coupled]
    obstacles = Obstacles(kept)
    stacks = lay_out_stacks(context, obstacles)
    planned = plan_steel(demands, stacks, members.lifts)
    cages = _leg_cages(demands, stacks, planned)

    spans, diagonal_sets = _couple(context, members.spans, coupled, cages, obstacles)
    placed = upright_bars(context, cages, obstacles)
    feet = placed.starters
    obstacles.add(placed.crossing)
    return WallDesign(
        _pier_designs(demands, stacks, planned, cages, feet, members.lifts),
        replace(
            members, spans=spans, detailed=replace(members.detailed, sets=(*kept, *diagonal_sets))
        ),
        Detailed(
            placed.sets,
            tuple(remarks.unchecked(demands, feet, coupled)),
            tuple(remarks.notices(demands, feet)),
        ),
        cages,
        obstacles,
        placed,
    )


def _couple(
    context: Context,
    plain: Sequence[SpanDesign],
    coupled: Mapping[int, tuple[int, int]],
    cages: Mapping[int, LegCage],
    obstacles: Obstacles,
) -> tuple[tuple[SpanDesign, ...], list[BarSet]]:
    """All spans, the `coupled` ones with diagonals, and the bars of those, which join `obstacles`.

    The beam with the most shear goes first, so that like beams may take its bars.
    """
    spans, placed, leg_of = list(plain), list[BarSet](), context.analysis.walls.leg_of_pier
    designers = [
        CouplingDesigner(context, index, [leg_of[pier] for pier in piers], cages)
        for index, piers in coupled.items()
    ]
    marks: dict[Hashable, str] = {}
    used: set[Hashable] = set()
    for designer in sorted(designers, key=lambda designer: -round(designer.shear, -3)):
        index = designer.index
        coupling, design = designer.design(spans[index], used)
        mark = marks.setdefault(_span_key(context, index, design), f"BD{len(marks) + 1}")
        spans[index], sets = replace(design, mark=mark), coupling_sets(context, coupling, obstacles)
        obstacles.add(s for s in sets if s.role not in ("hoop", "crosstie"))
        placed += sets
    return tuple(spans), placed


def _leg_cages(
    demands: Demands, stacks: Sequence[StackLayout], planned: PlannedWalls
) -> dict[int, LegCage]:
    cages = {}
    for stack in (layout.stack for layout in stacks):
        for below, i, above in zip((None, *stack), stack, (*stack[1:], None), strict=False):
            steel, yields = planned.steels[i].steel, demands.yields(demands.line_of[i])
            cages[i] = LegCage(demands.context, i, steel, below, above, yields)
    return dict(sorted(cages.items()))


def _pier_designs(
    demands: Demands,
    stacks: Sequence[StackLayout],
    planned: PlannedWalls,
    cages: Mapping[int, LegCage],
    feet: Mapping[int, Starters],
    lifts: Sequence[LiftDesign],
) -> tuple[PierDesign, ...]:
    legs, designs = demands.plan.legs, dict[int, PierDesign]()
    stack_of = {i: n for n, layout in enumerate(stacks) for i in layout.stack}
    marks = _marks(legs, [planned.steels[i].steel for i in range(len(legs))])
    for section, edges in zip(planned.sections, planned.edges, strict=True):
        whole, diagram = list(line_checks(section, edges, lifts)), interaction(section)
        for i in section.line.webs:
            leg, checks = legs[i], [*whole, *planned.steels[i].checks()]
            checks += opening_checks(planned.steels[i].zoning, cages[i])
            if i in feet and not feet[i].cut_off:
                checks.append(_starter_check(feet[i]))
            mended = [wall_remedy(check, leg) for check in governing(checks)]
            design = PierDesign(
                mark=marks[i],
                checks=tuple(check for check, _ in mended),
                needs_thickness=max((size for _, size in mended if size), default=None),
                steel=planned.steels[i].steel,
                piers=leg.piers,
                start=leg.start,
                end=leg.end,
                stack=stack_of[i],
                special=demands.special,
                interaction=diagram,
                lateral_strength=planned.steels[i].lateral_strength,
            )
            designs |= dict.fromkeys(leg.piers, design)
    return tuple(designs[pier] for pier in range(len(designs)))


def _starter_check(foot: Starters) -> Check:
    hook, values = foot.hook, foot.hook.working
    if foot.grounded:
        values |= {"ldc": anchorage.compression_length(hook.bar, hook.fy, hook.fc)}
        values |= {"D": anchorage.main_bend_diameter(hook.bar), "la": hook.in_a_footing}
    return Check(rules.ANCHORAGE, foot.needed, foot.room, "", values)


def _marks(legs: Sequence[Leg], steels: Sequence[WallSteel]) -> list[str]:
    """A leg and its mirror image share a mark. The largest section comes first."""
    marks: dict[Hashable, str] = {}
    found = {}
    for i in sorted(range(len(legs)), key=lambda i: -round(legs[i].area, -3)):
        leg, steel = legs[i], steels[i]
        zones = tuple((z.kind, z.diameter, z.spacing, z.legs) for z in steel.zones)
        bars = steel.diameters, steel.vertical, steel.horizontal, steel.web_ties, steel.closed
        key = round(leg.length, -1), round(leg.thickness), leg.fc, bars, min(zones, zones[::-1])
        found[i] = marks.setdefault(key, f"SW{len(marks) + 1}")
    return [found[i] for i in range(len(legs))]


def _span_key(context: Context, index: int, design: SpanDesign) -> Hashable:
    span = context.frame.spans[index]
    return round(span.clear), span.b, span.h, span.fc, design.cuts[0], design.diagonals
