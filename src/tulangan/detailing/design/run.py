"""Designs the whole structure. Each kind of member keeps clear of the bars placed before it."""

from tulangan.detailing.analysis.seismic.weak_storeys import with_weak_storeys
from tulangan.detailing.design.context import Context
from tulangan.detailing.design.frame.run import design_frame
from tulangan.detailing.design.slab.run import design_slabs
from tulangan.detailing.design.storey_strength import storey_strengths
from tulangan.detailing.design.wall.run import design_walls
from tulangan.detailing.model.analysis import Analysis
from tulangan.detailing.model.bars import BarSet
from tulangan.detailing.model.design import Design, Detailed
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.settings.schema import Settings


def design_structure(
    frame: Frame, analysis: Analysis, settings: Settings, draft: bool = False
) -> tuple[Analysis, Design, tuple[BarSet, ...]]:
    """Also gives back the analysis, with the weak-storey test that had to wait for the bars.

    A `draft` is for its checks alone: its bars are incomplete and may clash.
    """
    context = Context(frame, analysis, settings, draft)
    walls = design_walls(context, design_frame(context))
    members = walls.frame
    placed = (*members.detailed.sets, *walls.detailed.sets)
    panels, slabs = design_slabs(context.slabs, () if draft else placed)
    level = Detailed() if draft else walls.level_bars(slabs.sets)
    parts = (members.detailed, walls.detailed, slabs, level)
    design = Design(
        members.spans,
        members.lifts,
        members.joints,
        panels,
        walls.piers,
        tuple(item for part in parts for item in part.unchecked),
        tuple(notice for part in parts for notice in part.notices),
    )
    strengths = storey_strengths(frame, analysis, design, settings.materials)
    sets = tuple(bars for part in parts for bars in part.sets)
    return with_weak_storeys(analysis, strengths), design, sets
