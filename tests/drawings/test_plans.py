from dataclasses import replace

import pytest
import shapely
import shapely.affinity
from sheet_audit import texts

from tulangan.detailing.model.check import Check, Rule
from tulangan.detailing.model.text import Text
from tulangan.drawings.sheet.canvas import Canvas
from tulangan.drawings.sheet.primitives import Dimension
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.plans.floor import FloorPlans
from tulangan.drawings.views.plans.framing import framing_plans
from tulangan.drawings.views.plans.openings import dimension_opening, find_openings
from tulangan.drawings.views.slabs.plan import slab_plans
from tulangan.drawings.views.slabs.section import slab_sections

BROKEN = Check(Rule("test.shear", "22.5.1", Text("Shear", "Geser"), "N", True), 2.0, 1.0)
PANEL = shapely.box(0, 0, 5000, 4000)
BEAMS = shapely.box(-300, -300, 5300, 4300) - PANEL


def dimensioned(hole):
    canvas, slab = Canvas(100), PANEL - hole
    (opening,) = find_openings([BEAMS, slab])
    dimension_opening(canvas, opening, [slab])
    return canvas


def spans(items, vertical):
    found = (item for item in items if isinstance(item, Dimension) and item.vertical == vertical)
    return sorted((item.start[vertical], item.end[vertical]) for item in found)


def test_an_opening_is_dimensioned_from_the_nearer_faces_of_its_panel():
    items = dimensioned(shapely.box(700, 2500, 1900, 3300)).items
    assert spans(items, vertical=False) == [(0, 700), (700, 1900)]
    assert spans(items, vertical=True) == [(2500, 3300), (3300, 4000)]


def test_an_opening_against_the_beams_gets_only_its_size():
    items = dimensioned(shapely.box(0, 0, 1200, 800)).items
    assert (spans(items, False), spans(items, True)) == ([(0, 1200)], [(0, 800)])


def test_a_skew_opening_gives_its_own_sides_and_not_those_of_its_box():
    hole = shapely.affinity.rotate(shapely.box(2000, 1500, 3200, 2300), 30)
    assert texts(dimensioned(hole)) == ["1200 x 800"]


def test_the_framing_plan_dimensions_a_hole_in_a_panel(result):
    first, *rest = result.frame.panels
    x, y, _, _ = first.outline.bounds
    holed = replace(
        first, outline=first.outline - shapely.box(x + 510, y + 620, x + 1440, y + 1360)
    )
    context = Context(replace(result, frame=replace(result.frame, panels=(holed, *rest))))
    stacks = dict.fromkeys(range(len(result.frame.stacks)), "LK-1")
    plan = next(framing_plans(context, FloorPlans(context.frame), {}, stacks, {})).views[0][0]
    figures = {item.label.text for item in plan.items if isinstance(item, Dimension)}
    assert {"510", "930", "620", "740"} <= figures


@pytest.fixture(scope="module")
def twin_floors(result):
    """The first floor's two panels again at the roof, with another of them failing on each."""
    (a, b, *_), level = result.frame.panels, result.frame.levels[2]
    assert a.level == b.level == 1
    rise = level.elevation - a.top
    upper = [replace(panel, level=2, top=level.elevation) for panel in (a, b)]
    sets, marks = [], []
    for bars, mark in zip(result.bars.sets, result.bars.marks, strict=True):
        if bars.member in (("panel", 0), ("panel", 1)):
            x, y, z = bars.origin
            sets += (
                bars,
                replace(bars, origin=(x, y, z + rise), member=("panel", bars.member[1] + 2)),
            )
            marks += mark, mark
    sound = result.design.panels[0]
    broken = replace(sound, checks=(BROKEN,))
    return Context(
        replace(
            result,
            frame=replace(result.frame, panels=(a, b, *upper)),
            design=replace(result.design, panels=(broken, sound, sound, broken)),
            bars=replace(result.bars, sets=tuple(sets), marks=tuple(marks)),
        )
    )


def test_floors_whose_failing_panels_lie_apart_do_not_share_a_slab_plan(twin_floors):
    groups = slab_plans(twin_floors, FloorPlans(twin_floors.frame))
    names = {name for group in groups for view, _ in group.views for name in view.names}
    assert names == {level.name for level in twin_floors.frame.levels[1:]}


def test_both_sections_of_a_failing_slab_stamp_their_sheet(twin_floors):
    views = [view for group in slab_sections(twin_floors) for view, _ in group.views]
    assert [view.failing for view in views] == [True, True]
