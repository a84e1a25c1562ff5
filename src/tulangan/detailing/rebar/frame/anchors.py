"""Gathers the bars that end at each node, and all that is in their way, and fits their hooks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tulangan.detailing.design.beam.bands import Band
from tulangan.detailing.design.beam.ends import EndNeed
from tulangan.detailing.design.beam.lanes import ColumnSteel
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.rebar.frame.beam_ends import SlotKey, StripEnd, beams_at_node
from tulangan.detailing.rebar.frame.column_ends import UprightEnd, column_at_node
from tulangan.detailing.rebar.frame.passages import Passage
from tulangan.detailing.rebar.frame.surroundings import Surroundings
from tulangan.detailing.rebar.hook_fitting.ends import Anchor, Group, reach
from tulangan.detailing.rebar.hook_fitting.obstacles import Steel, steel_of
from tulangan.detailing.rebar.hook_fitting.search import fit_hooks


@dataclass(frozen=True)
class Anchors:
    """`beams` has an anchor for each slot that reaches that end.

    Tails point in the building's axes. `columns` follows the lists that were given, by node.
    """

    beams: dict[StripEnd, dict[SlotKey, Anchor]]
    columns: dict[int, list[Anchor]]


def fit_anchors(
    context: Context,
    bands: Sequence[Band],
    passages: Mapping[int, Sequence[Passage]],
    needs: Mapping[StripEnd, EndNeed],
    uprights: Mapping[int, Sequence[UprightEnd]],
    steel: Mapping[int, ColumnSteel],
    hoops: Sequence[BarSet],
) -> Anchors:
    """The beams' bars go first, outer layers before inner ones, and then the column's."""
    surroundings = Surroundings(context, bands, hoops)
    anchors = Anchors(defaultdict(dict), {})
    ending = {node for node, at in passages.items() if any(p.end is not None for p in at)}
    for node in sorted(ending | uprights.keys()):
        origin = context.frame.nodes[node].at
        layers, beam_rods = beams_at_node(context, bands, passages.get(node, ()), needs, origin)
        bars, column_rods = column_at_node(steel.get(node), uprights.get(node, ()), origin)
        groups = (*(layer.group for layer in layers), *bars.values())
        straight = steel_of(column_rods), steel_of(beam_rods)
        fitted = _fit(context, surroundings, node, groups, straight) if groups else ()
        for layer, found in zip(layers, fitted, strict=False):
            anchors.beams[layer.strip_end].update(zip(layer.slots, found, strict=True))
        by_bar = dict(zip(bars, fitted[len(layers) :], strict=True))
        anchors.columns[node] = [by_bar[i][0] for i in sorted(bars)]
    return anchors


def _fit(
    context: Context,
    surroundings: Surroundings,
    node: int,
    groups: tuple[Group, ...],
    straight: tuple[Steel, ...],
) -> tuple[tuple[Anchor, ...], ...]:
    bar = max(group.ends[0].diameter for group in groups)
    concrete = surroundings.concrete(node, context.materials.cover + bar / 2)
    if context.draft:
        return tuple(fit_hooks((group,), (), concrete)[0] for group in groups)
    corners = np.vstack([reach(group.ends) for group in groups])
    low, high = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return fit_hooks(groups, (*straight, *surroundings.hoops(node, low, high)), concrete)
