"""A two-storey frame that is quick to design, for the tests of the job and the report."""

from dataclasses import replace
from functools import cache

from tulangan.detailing.examples.grid import GridPlan, grid_building
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import load_settings

SITE = ("site.ss=0.9", "site.s1=0.4", "site.class=SD", "project.language=en")
SOUND = GridPlan(
    "Small",
    (5000, 5000),
    (4500,),
    (3600, 3600),
    (Section.rectangle(550, 550),),
    (300, 500),
    130,
    30,
)
SLENDER = replace(SOUND, columns=(Section.rectangle(250, 300),))


@cache
def designed(plan, *sets):
    return design_building(grid_building(plan), load_settings(None, (*SITE, *sets)))
