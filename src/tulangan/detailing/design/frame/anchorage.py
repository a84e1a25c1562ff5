"""The checks of the ends of beam and column bars, as they are anchored."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from tulangan.detailing.design.beam import rules as beam_rules
from tulangan.detailing.design.beam.ends import development, is_top_bar
from tulangan.detailing.design.beam.section import BOTTOM
from tulangan.detailing.design.column import rules as column_rules
from tulangan.detailing.design.context import is_special
from tulangan.detailing.design.remedies import deeper_joint_remedy, support_remedy
from tulangan.detailing.model.check import Check
from tulangan.detailing.model.frame import Support
from tulangan.detailing.rebar.frame.beam_bars import SlotAnchors, StripBars
from tulangan.detailing.rebar.frame.cages import Cages
from tulangan.detailing.sni.sni2847 import anchorage
from tulangan.detailing.sni.sni2847.materials import root_fc


def beam_anchorage(cages: Cages) -> dict[int, list[Check]]:
    """By span."""
    checks: dict[int, list[Check]] = defaultdict(list)
    for bars in cages.strips:
        for end, need in enumerate(bars.needs):
            if bars.strip.face == "top" or not need.behind:
                anchors = cages.anchors[bars.band_index, bars.index, end]
                checks[bars.members[-end].index] += _strip_end(bars, end, anchors)
    return checks


def _strip_end(bars: StripBars, end: int, anchors: SlotAnchors) -> Iterator[Check]:
    need, support = (
        bars.needs[end],
        bars.band.supports[bars.strip.last if end else bars.strip.first],
    )
    for hooked in (True, False):
        lengths = [a.embedment for a in anchors.values() if (a.tail is not None) == hooked]
        if not lengths:
            continue
        needed = need.hooked if hooked else max(need.straight, _behind_the_shear(bars, end))
        values = _working(bars, end, support, needed, hooked=hooked)
        check = Check(beam_rules.ANCHORAGE, needed, min(lengths) + need.behind, "", values)
        if not check.ok:
            depth = need.behind or support.far - support.near
            check = support_remedy(check, depth, None if need.behind else support.node)
        yield replace(check, combination="x = ln" if end else "x = 0")
    if loose := sum(not anchor.covered for anchor in anchors.values()):
        yield Check(beam_rules.HOOK_ROOM, loose, 0)


def _behind_the_shear(bars: StripBars, end: int) -> float:
    """The length that keeps a straight bottom bar ahead of the rising moment, 9.7.3.8.3."""
    member = bars.members[-end]
    vu = float(member.demands.shear[member.index, -end])
    if bars.strip.face != "bottom" or vu <= 0:
        return 0.0
    top, bottom = member.plan.effective[member.n][:, -end].tolist()
    ld = development(member.context, member.span, "bottom", bars.bars.diameter)
    return ld - member.section.strength(BOTTOM, bottom, top).nominal / vu


def _working(
    bars: StripBars, end: int, support: Support, needed: float, *, hooked: bool
) -> dict[str, float]:
    member, bar, face = bars.members[-end], bars.bars.diameter, bars.strip.face
    fy, fc = member.context.materials.fy, bars.needs[end].fc
    values = {"db": bar, "fy": fy, "f'c": root_fc(fc) ** 2}
    if not hooked:
        top = is_top_bar(member.span, face)
        values["ψt"], values["ψs"] = anchorage.development_factors(bar, top=top)
        values["ld"] = anchorage.development_length(bar, fy, fc, top=top)
        return values | {"k": needed / values["ld"], "la": needed}
    if is_special(member.frame_class) and support.kind == "column" and face != "side":
        values["ldh,j"] = anchorage.seismic_hook_length(bar, fy, fc)
        return values | {"ldc": anchorage.compression_length(bar, fy, fc)}
    values["ldh"] = anchorage.hook_length(bar, fy, fc)
    return values | {"k": needed / values["ldh"], "la": needed}


def column_anchorage(cages: Cages) -> dict[int, list[Check]]:
    """By lift. Where the section changes, the bars of each column are anchored on their own."""
    checks: dict[int, list[Check]] = defaultdict(list)
    for chain in cages.chains:
        bars, context = chain.bars, chain.bars.context
        heads = chain.heads if bars.ends_in_joint else ()
        for top, need, anchors in ((0, bars.starters.hook, chain.feet), (1, bars.top_hook, heads)):
            if not anchors:
                continue
            index, place = bars.lifts[-top], "x = lu" if top else "x = 0"
            placed, node = min(a.embedment for a in anchors), context.frame.lifts[index].nodes[top]
            check = Check(column_rules.ANCHORAGE, need.length, placed, place, need.working)
            checks[index].append(check if check.ok else deeper_joint_remedy(check, node))
            if loose := sum(not anchor.covered for anchor in anchors):
                checks[index].append(Check(column_rules.HOOK_ROOM, loose, 0))
    return checks
