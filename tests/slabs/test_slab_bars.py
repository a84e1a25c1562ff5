"""Slab bars as they lie in the concrete."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import Point, Polygon, box
from slab_floors import analysed, designed, floor

from tulangan.detailing.design.run import design_structure
from tulangan.detailing.design.slab.plan import plan_slabs
from tulangan.detailing.design.slab.run import design_slabs
from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.rebar.fit.clashes import find_clashes
from tulangan.detailing.rebar.fit.cover import find_low_cover
from tulangan.detailing.rebar.schedule.cutting import cut_stock

OPENING = box(6500, 1500, 8000, 2700)


def awkward():
    """Unequal bays with a balcony, a stair well, an opening and a pipe."""
    outline = box(-150, -150, 11650, 9150).union(box(-150, 9000, 9000, 10300))
    for hole in (OPENING, Point(2000, 7000).buffer(150), box(10500, 7500, 11350, 8850)):
        outline = outline.difference(hole)
    return floor((5000.0, 4500.0, 2000.0), (4500.0, 4500.0), slab=140.0, outline=outline)


def sheared(building, slope):
    def move(point):
        return (point[0] + slope * point[1], *point[1:])

    slab = building.slabs[0]
    return replace(
        building,
        columns=tuple(replace(c, centre=move(c.centre)) for c in building.columns),
        beams=tuple(replace(b, start=move(b.start), end=move(b.end)) for b in building.beams),
        slabs=(replace(slab, outline=Polygon(map(move, slab.outline.exterior.coords))),),
    )


def plan_lines(sets):
    ends = [s.placed(np.array(s.shape.corners))[:, [0, -1], :2] for s in sets]
    return shapely.linestrings(np.vstack(ends))


def along(sets, role, angle):
    return [s for s in sets if s.role == role and abs(math.sin(s.angle - angle)) < 1e-6]


@pytest.fixture(scope="module")
def irregular():
    return designed(awkward())


@pytest.fixture(scope="module")
def skew():
    return designed(sheared(floor((4500.0, 4000.0), (4000.0, 4000.0)), 0.4))


@pytest.mark.parametrize("name", ["irregular", "skew"])
def test_bars_have_cover_and_do_not_clash(name, request):
    frame, designs, detailed = request.getfixturevalue(name)
    assert all(design.steel for design in designs)
    assert find_clashes(detailed.sets).pairs == 0
    assert find_low_cover(detailed.sets, frame, 40.0, 20.0) == ()


@pytest.mark.parametrize("name", ["irregular", "skew"])
def test_no_part_of_a_panel_is_left_without_bars(name, request):
    frame, designs, detailed = request.getfixturevalue(name)
    for panel, design in zip(frame.panels, designs, strict=True):
        inner = panel.outline.buffer(-150)
        for axis, angle in enumerate((design.angle, design.angle + math.pi / 2)):
            faces = [("bottom", design.steel.bottom[axis])]
            faces += [("top", design.steel.top[axis])] * (design.steel.reach[axis] is None)
            for role, mat in faces:
                lines = plan_lines(along(detailed.sets, role, angle))
                reached = shapely.union_all(shapely.buffer(lines, mat.spacing / 2 + 30))
                assert inner.difference(reached).area < 1.0
                laid = shapely.length(shapely.intersection(lines, panel.outline)).sum()
                assert laid >= 0.95 * panel.outline.area / mat.spacing


def test_bars_stop_at_an_opening_and_it_is_trimmed(irregular):
    *_, detailed = irregular
    assert shapely.distance(plan_lines(detailed.sets), OPENING).min() >= 20 + 5 - 0.1
    for role, count in (("trimming", 4 * 4), ("diagonal", 4 * 2)):
        lines = plan_lines([s for s in detailed.sets if s.role == role])
        assert (shapely.distance(lines, OPENING) < 300).sum() == count


def test_bars_are_anchored_in_the_beams():
    *_, detailed = designed(floor())
    for line in plan_lines(along(detailed.sets, "bottom", 0.0)):
        assert line.bounds[0] <= 150 - 150 and line.bounds[2] >= 4850 + 150
    tops = along(detailed.sets, "top", 0.0)
    assert sorted({round(line.bounds[0]) for line in plan_lines(tops)})[0] == -150 + 40 + 5
    for bars in tops:
        drop = -min(corner[2] for corner in bars.shape.corners)
        assert (bars.shape.radius, drop) == (3.5 * 10, 3.5 * 10 + 12 * 10)


def test_long_bars_are_lapped_within_the_stock():
    building = floor((2500.0,), (9000.0,), beam=(300.0, 800.0), slab=130.0)
    *_, detailed = designed(building, "detailing.stock_length=6")
    assert max(s.shape.length for s in detailed.sets) <= 6000
    pieces = along(detailed.sets, "bottom", math.pi / 2)
    (_, _, _, end), (_, start, _, _) = (plan_lines([s])[0].bounds for s in pieces)
    assert end - start >= 1.3 * 420 * 0.8 * 10 / (1.1 * 5 * 2.5)  # class B, 25.5.2.1
    assert find_clashes(detailed.sets).pairs == 0


def test_slab_bars_clear_the_cages_of_the_frame():
    frame, analysis, settings = analysed(
        floor((5000.0, 4000.0), (4500.0,), slab=150.0, column=600.0)
    )
    _, design, sets = design_structure(frame, analysis, settings)
    clashing = {sets[i].member[0] for clash in find_clashes(sets).found for i in clash.sets}
    assert "panel" not in clashing
    assert all(check.ok for panel in design.panels for check in panel.checks)


def test_a_mat_that_must_leave_its_level_is_checked_at_its_true_depth():
    plan = plan_slabs(*analysed(floor()))
    shape = BarShape(10.0, ((0.0, 0.0, 0.0), (0.0, 5000.0, 0.0)))
    across = BarSet(shape, ((0.0, 0.0, 0.0),), (80, 0, 3405), 0.0, "side", 420, ("span", 0), "")
    (design,), detailed = design_slabs(plan, [across])
    assert find_clashes([across, *detailed.sets]).pairs == 0
    assert next(c for c in design.checks if c.rule.id == "slab.sagging-x").values["d"] == 75


def test_a_curved_opening_is_trimmed_without_clashes():
    hole = Point(2500, 2500).buffer(900, 6).union(box(2500, 2200, 4000, 2800))
    _, _, detailed = designed(floor(slab=130.0, outline=box(-150, -150, 5150, 5150) - hole))
    lines = plan_lines([s for s in detailed.sets if s.role == "trimming"])
    assert shapely.union_all(shapely.buffer(lines, 200)).contains(hole.exterior)
    assert find_clashes(detailed.sets).pairs == 0


def test_bars_cut_from_12_m_stock_with_little_waste():
    *_, detailed = designed(floor((5500.0, 5500.0, 5500.0), (5000.0, 4000.0), slab=130.0))
    wanted = Counter()
    for bars in detailed.sets:
        wanted[round(bars.shape.length)] += bars.count
    patterns, _ = cut_stock(wanted, 12_000)
    assert sum(p.repeats for p in patterns) * 12_000 <= 1.05 * sum(wanted.elements())
