"""Turns the plans of beams and columns into bars: laps first, then hoops, then hooks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from tulangan.detailing.design.beam.bands import FACES, Band
from tulangan.detailing.design.beam.demands import SpanDemands
from tulangan.detailing.design.beam.hangers import find_hangers
from tulangan.detailing.design.beam.hoops import SpanHoops, design_hoops
from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.beam.member import Member, members
from tulangan.detailing.design.beam.records import BandPlan
from tulangan.detailing.design.column.chains import find_chains
from tulangan.detailing.design.column.laps import CRANK
from tulangan.detailing.design.column.plan import LiftPlan
from tulangan.detailing.design.column.zones import lift_zones
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.geometry import round_up
from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.rebar.frame.anchors import fit_anchors
from tulangan.detailing.rebar.frame.beam_bars import SlotAnchors, StripBars
from tulangan.detailing.rebar.frame.beam_ends import StripEnd
from tulangan.detailing.rebar.frame.beam_hoops import CrossingBar, span_hoops
from tulangan.detailing.rebar.frame.column_bars import ChainBars
from tulangan.detailing.rebar.frame.column_ends import UprightEnd
from tulangan.detailing.rebar.frame.column_hoops import stack_hoops
from tulangan.detailing.rebar.frame.column_steel import column_steel
from tulangan.detailing.rebar.frame.passages import Passage, find_passages
from tulangan.detailing.rebar.hook_fitting.ends import Anchor
from tulangan.detailing.rebar.laps.lines import Plan
from tulangan.detailing.rebar.laps.plan import plan_laps
from tulangan.detailing.rebar.setting_out import Interval
from tulangan.detailing.sni.sni2847.columns import OFFSET_TIE_REACH


@dataclass(frozen=True)
class PlacedSpan:
    """`laps` are those at the top and those at the bottom."""

    member: Member
    hoops: SpanHoops
    laps: tuple[list[Interval], list[Interval]]


@dataclass(frozen=True)
class PlacedChain:
    bars: ChainBars
    feet: Sequence[Anchor]
    heads: Sequence[Anchor]


@dataclass(frozen=True)
class Cages:
    """The bars, and what the checks need to know of how they were placed."""

    sets: tuple[BarSet, ...]
    spans: Mapping[int, PlacedSpan]
    strips: Sequence[StripBars]
    anchors: Mapping[StripEnd, SlotAnchors]
    chains: Sequence[PlacedChain]
    lift_zones: Sequence[tuple[HoopZone, ...]]
    lift_laps: Mapping[int, Interval]
    passages: Mapping[int, Sequence[Passage]]


def build_cages(
    context: Context,
    demands: SpanDemands,
    bands: Sequence[Band],
    plans: Sequence[BandPlan],
    lifts: Sequence[LiftPlan],
) -> Cages:
    by_band = [list(members(context, demands, *pair)) for pair in zip(bands, plans, strict=True)]
    strips = [
        StripBars(b, index, by_band[b][strip.first : strip.last])
        for b, band in enumerate(bands)
        for index, strip in enumerate(band.strips)
        if plans[b].strips[index].slots
    ]
    chains = [ChainBars(context, lifts, c) for c in find_chains(context, [p.layout for p in lifts])]
    strip_laps, chain_laps = _plan_laps(context, strips, chains)
    passages, steel = find_passages(context, bands, plans), column_steel(context, lifts)

    spans = _place_spans(context, demands, by_band, strips, strip_laps)
    lift_laps, zones = _place_lifts(context, lifts, chains, chain_laps)
    hoops: list[BarSet] = []
    for placed in spans.values():
        hoops += span_hoops(
            placed.member, placed.hoops, _crossing(placed.member, bands, passages, steel)
        )
    hoops += _column_hoops(context, lifts, chains, zones, passages)

    needs = {(s.band_index, s.index, end): s.needs[end] for s in strips for end in (0, 1)}
    uprights: dict[int, list[UprightEnd]] = defaultdict(list)
    for chain in chains:
        if chain.starters.hooked:
            uprights[chain.lowest.nodes[0]] += chain.starters.hooked
        uprights[chain.highest.nodes[1]] += chain.heads
    anchors = fit_anchors(context, bands, passages, needs, uprights, steel, hoops)

    sets = []
    for strip, lapped in zip(strips, strip_laps, strict=True):
        start, end = (anchors.beams[strip.band_index, strip.index, end] for end in (0, 1))
        sets += strip.sets(lapped, (start, end))
    fitted = {node: iter(found) for node, found in anchors.columns.items()}
    placed_chains = []
    for chain, plan in zip(chains, chain_laps, strict=True):
        feet = list(islice(fitted.get(chain.lowest.nodes[0], ()), len(chain.starters.hooked)))
        heads = list(islice(fitted[chain.highest.nodes[1]], len(chain.heads)))
        sets += chain.sets(plan, feet, heads)
        placed_chains.append(PlacedChain(chain, feet, heads))
    return Cages(
        (*sets, *hoops), spans, strips, anchors.beams, placed_chains, zones, lift_laps, passages
    )


def _column_hoops(
    context: Context,
    plans: Sequence[LiftPlan],
    chains: Sequence[ChainBars],
    zones: Sequence[Sequence[HoopZone]],
    passages: Mapping[int, Sequence[Passage]],
) -> list[BarSet]:
    founded = {c.lifts[0] for c in chains if c.starters.on_base and not c.starters.lacks_foundation}
    beam_bars = {node: [z for p in own for z in p.elevations()] for node, own in passages.items()}
    hoops: list[BarSet] = []
    for stack in context.frame.stacks:
        on_footing = stack.lifts[0] in founded
        hoops += stack_hoops(context, stack, plans, zones, beam_bars, founded=on_footing)
    return hoops


def _plan_laps(
    context: Context, strips: Sequence[StripBars], chains: Sequence[ChainBars]
) -> tuple[list[list[Interval]], list[Plan]]:
    lines = [strip.line for strip in strips if strip.line] + [chain.line for chain in chains]
    fixed = Counter(bar for strip in strips for bar in strip.unlapped())
    plans = iter(plan_laps(lines, fixed, context.stock))
    return [strip.in_run(next(plans)) if strip.line else [] for strip in strips], list(plans)


def _place_lifts(
    context: Context,
    plans: Sequence[LiftPlan],
    chains: Sequence[ChainBars],
    chain_laps: Sequence[Plan],
) -> tuple[dict[int, Interval], list[tuple[HoopZone, ...]]]:
    """Each lift's lap, and its hoop zones."""
    laps, confined = {}, {}
    for chain, plan in zip(chains, chain_laps, strict=True):
        for n, lap in enumerate(plan):
            lift = chain.lifts[lap.window]
            start, end = laps[lift] = chain.lowest.bottom + lap.start, chain.lowest.bottom + lap.end
            crank = round_up(
                CRANK * max(e.diameter for e in plans[lift].ends) + OFFSET_TIE_REACH, 50.0
            )
            below = chain.lower_is_cranked(plan, n)
            confined[lift] = (start - crank, end) if below else (start, end + crank)
    lifts = enumerate(context.frame.lifts)
    return laps, [lift_zones(lift, plans[i], confined.get(i)) for i, lift in lifts]


def _place_spans(
    context: Context,
    demands: SpanDemands,
    by_band: Sequence[Sequence[Member]],
    strips: Sequence[StripBars],
    strip_laps: Sequence[Sequence[Interval]],
) -> dict[int, PlacedSpan]:
    laps: dict[int, tuple[list[Interval], list[Interval]]] = defaultdict(lambda: ([], []))
    for strip, lapped in zip(strips, strip_laps, strict=True):
        for member in strip.members if strip.strip.face != "side" else ():
            own = [(a, b) for a, b in lapped if a < member.span.end and b > member.span.start]
            laps[member.index][FACES.index(strip.strip.face)].extend(own)
    hangers, placed = find_hangers(context, demands), {}
    for member in (member for band in by_band for member in band):
        top, bottom = laps[member.index]
        hoops = design_hoops(member, top + bottom, hangers.get(member.index, ()))
        placed[member.index] = PlacedSpan(member, hoops, (top, bottom))
    return placed


def _crossing(
    member: Member,
    bands: Sequence[Band],
    passages: Mapping[int, Sequence[Passage]],
    steel: Mapping[int, ColumnSteel],
) -> Iterator[CrossingBar]:
    for carried in member.span.carried:
        for passage in passages.get(carried.node, ()):
            band = bands[passage.band]
            run = member.context.frame.runs[band.run]
            for lane in (
                {slot.lane for slot in passage.slots} if band.run != member.band.run else ()
            ):
                yield (
                    run.point(passage.over[0], band.offset + lane),
                    run.angle,
                    passage.bars.diameter,
                )
        if carried.node in steel:
            yield from (((x, y), None, d) for x, y, d in steel[carried.node].bars.tolist())
