"""Small one-storey buildings for the tests of slabs."""

from dataclasses import replace

from shapely import Polygon

from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.slab.plan import plan_slabs
from tulangan.detailing.design.slab.run import design_slabs
from tulangan.detailing.examples.grid import GridPlan, grid_building
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.model.building import Building
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.settings.load import load_settings

SITE = ("site.ss=0.6", "site.s1=0.3", "site.class=SD", "building.system=SRPMK")
# One storey is all roof, so the roof is loaded like a floor.
FLOOR = ("loads.roof_dead=1.5", "loads.roof_live=2.5", "loads.rain=0")


def floor(
    bays_x=(5000.0,),
    bays_y=(5000.0,),
    *,
    slab=120.0,
    beam=(300.0, 500.0),
    column=500.0,
    secondary=None,
    outline: Polygon | None = None,
) -> Building:
    columns = (Section.rectangle(column, column),)
    plan = GridPlan("floor", bays_x, bays_y, (3500.0,), columns, beam, slab, 25.0, secondary)
    building = grid_building(plan)
    if outline is None:
        return building
    return replace(building, slabs=(replace(building.slabs[0], outline=outline),))


def analysed(building: Building, *sets: str):
    settings = load_settings(None, (*SITE, *FLOOR, *sets))
    frame = build_frame(building, settings)
    return frame, analyse(frame, settings), settings


def designed(building: Building, *sets: str):
    """The frame, the panels' designs and their bars, with no other bars in the way."""
    frame, analysis, settings = analysed(building, *sets)
    return frame, *design_slabs(plan_slabs(frame, analysis, settings), ())
