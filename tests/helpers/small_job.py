"""A two-storey frame and a one-bay hut, quick to design, for the tests of the whole job."""

from dataclasses import replace
from functools import cache

from tulangan.detailing.examples.grid import GridPlan, grid_building
from tulangan.detailing.examples.ifc_writer import write_building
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
PROJECT = '[site]\nss = 0.6\ns1 = 0.3\nclass = "SD"\n'
HUT = GridPlan(
    "Pos jaga", (5000,), (4000,), (3500,), (Section.rectangle(500, 500),), (300, 450), 130, 30
)


def write_hut(path, plan=HUT):
    write_building(grid_building(plan), path)
    return path


@cache
def designed(plan, *sets):
    return design_building(grid_building(plan), load_settings(None, (*SITE, *sets)))
