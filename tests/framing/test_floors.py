"""Panels and load paths, against areas and volumes worked out in closed form."""

import math

import pytest
from shapely import Polygon, box
from small_buildings import (
    bay,
    beam,
    burden,
    column,
    frame_of,
    noticed,
    on_span,
    ring,
    slab,
    spans_of,
    wall,
    weight,
)

WHOLE = (-150, -150, 6150, 4150)


def areas(frame):
    return [panel.area for panel in frame.panels]


def test_a_two_way_panel_gives_triangles_and_trapezoids():
    frame = frame_of(*bay(), slab(WHOLE))
    got = {span.clear: on_span(frame, areas(frame), span) for span in frame.spans}
    # Lines at 45 degrees from the corners of the slab, 6.3 x 4.3 m.
    assert got[3600] == pytest.approx(4300**2 / 4, rel=1e-3)
    assert got[5600] == pytest.approx((6300 * 4300 - 4300**2 / 2) / 2, rel=1e-3)
    assert max(s.at_end for s in frame.panels[0].area.lines) == pytest.approx(2000)


def test_a_triangular_panel_divides_at_its_incentre():
    corners = [(0, 0), (8000, 0), (0, 6000)]
    sides = [beam(corners[i - 1], corners[i]) for i in range(3)]
    frame = frame_of(*(column(*c) for c in corners), *sides, slab(Polygon(corners)))
    # The inradius of a 6-8-10 triangle is 2; each beam also has its own outer half, 150 wide.
    for side in sides:
        length = math.dist(side.start, side.end)
        got = on_span(frame, areas(frame), *spans_of(frame, side))
        assert got == pytest.approx(length * (2000 / 2 + 150), rel=0.01)


@pytest.mark.parametrize("bounds", [WHOLE, (0, 0, 6000, 4000), (170, 170, 5830, 3830)])
def test_the_floor_is_the_same_wherever_the_slab_stops_on_the_beams(bounds):
    frame = frame_of(*bay(), slab(bounds))
    (panel,) = frame.panels
    assert panel.area.amount == pytest.approx(6300 * 4300, rel=0.005)
    assert panel.outline.bounds == pytest.approx((150, 150, 5850, 3850))
    assert {edge.support for edge in panel.edges} == {"beam", "column"}


def test_an_opening_takes_its_area_from_the_nearest_beam():
    holed = box(*WHOLE) - box(2500, 500, 3500, 1500)
    frame, solid = frame_of(*bay(), slab(holed)), frame_of(*bay(), slab(WHOLE))
    lost = [
        on_span(solid, areas(solid), whole) - on_span(frame, areas(frame), span)
        for span, whole in zip(frame.spans, solid.spans, strict=True)
    ]
    assert sum(lost) == pytest.approx(1e6)
    assert max(lost) == pytest.approx(1e6, abs=0.1e6)
    assert len(frame.panels[0].outline.interiors) == 1


def test_flanges_and_neighbours_are_found_across_a_secondary_beam():
    secondary = beam((2000, 0), (2000, 4000), b=200, h=350)
    frame = frame_of(*bay(), secondary, slab(WHOLE))
    (span,) = spans_of(frame, secondary)
    assert (span.left.reach, span.right.reach, span.perimeter) == (1750, 3750, False)
    assert [{e.beyond for e in panel.edges} for panel in frame.panels] == [{None, 1}, {None, 0}]
    assert sum(span.perimeter for span in frame.spans) == 4


def test_a_flat_plate_loads_each_column_with_its_own_bay():
    columns = [column(x, y) for x in (0, 5000, 10000) for y in (0, 4000, 8000)]
    frame = frame_of(*columns, slab((-200, -200, 10200, 8200), thickness=200))
    got = {frame.nodes[s.node].at[:2]: s.amount for s in frame.panels[0].area.nodes}
    assert got[5000, 4000] == pytest.approx(5000 * 4000)
    assert got[0, 0] == pytest.approx(2700 * 2200)


def test_a_slab_on_two_walls_gives_each_half():
    walls = [wall((0, y), (6000, y)) for y in (0, 4000)]
    frame = frame_of(*walls, slab((0, -100, 6000, 4100)))
    for pier in frame.piers:
        got = sum(s.amount for s in frame.panels[0].area.nodes if s.node in pier.top_nodes)
        assert got == pytest.approx(6000 * 2100)


def test_a_canopy_with_no_slab_behind_twists_its_beam():
    frame = frame_of(*bay(), slab((200, -1500, 5800, 0)))
    (span,) = (span for span in frame.spans if span.twisted)
    torque = sum(s.amount * s.lever for s in frame.panels[0].area.lines)
    assert torque == pytest.approx(-5600 * 1500**2 / 2, rel=0.03)
    assert (span.right.reach, span.right.ends_free) == (1350, True)


def test_a_balcony_with_a_slab_behind_does_not():
    frame = frame_of(*bay(), slab((-150, -1500, 6150, 4150)))
    assert len(frame.panels) == 2
    assert not any(span.twisted for span in frame.spans)


def test_each_connected_floor_is_a_diaphragm():
    apart = [*bay(x=14000, x0=8000), slab((7850, -150, 14150, 4150))]
    halves = [slab((-150, -150, 3000, 4150)), slab((3000, -150, 6150, 4150), z=2950)]
    frame = frame_of(*bay(), beam((3000, 0), (3000, 4000)), *halves, *apart)
    assert [round(d.outline.area / 1e6, 2) for d in frame.diaphragms] == [27.09, 27.09]
    assert all(node.fixed != (node.diaphragm is not None) for node in frame.nodes)


def test_a_split_level_has_its_own_level_and_diaphragm():
    columns = [
        column(x, y, 0, 3000 if x == 0 else 4500) for x in (0, 6000, 12000) for y in (0, 4000)
    ]
    upper = [*ring(12000, z=4500, x0=6000), slab((5850, -150, 12150, 4150), 4500)]
    frame = frame_of(*columns, *ring(), slab(WHOLE), *upper)
    assert [frame.levels[d.level].elevation for d in frame.diaphragms] == [3000, 4500]
    assert all(panel.is_roof for panel in frame.panels)


def test_a_frame_without_slabs_has_no_diaphragm_and_says_so():
    frame = frame_of(*bay())
    assert not frame.diaphragms
    assert noticed(frame, "no-slabs") is not None


def test_overlapping_and_cut_solids_weigh_the_same():
    cut = [
        *(column(x, y, 0, 2880) for x in (0, 6000) for y in (0, 4000)),
        *(beam((200, y), (5800, y), 2880, h=380) for y in (0, 4000)),
        *(beam((x, 200), (x, 3800), 2880, h=380) for x in (0, 6000)),
    ]
    volume = 6400 * 4400 * 120 + 4 * 400 * 400 * 2880 + 2 * (5600 + 3600) * 300 * 380
    for members in (bay(), cut):
        frame = frame_of(*members, slab((-200, -200, 6200, 4200)))
        assert burden(frame, "concrete").amount == pytest.approx(24e-6 * volume)


def test_masonry_loads_the_beam_under_it_evenly():
    frame = frame_of(*bay(), weight("masonry", (200, -75, 5800, 75), 3000, 6000, 42_000))
    (share,) = burden(frame, "masonry").lines
    assert (share.start, share.end, share.at_start) == pytest.approx((200, 5800, 7.5))


def test_masonry_through_two_storeys_loads_each_floor_and_the_ground_takes_its_part():
    tall = weight("masonry", (200, -75, 5800, 75), 0, 6000, 84_000)
    frame = frame_of(*bay(), *bay(bottom=3000, top=6000), tall)
    (share,) = burden(frame, "masonry").lines
    assert (frame.spans[share.span].level, share.amount) == (1, pytest.approx(42_000))
    assert noticed(frame, "on-ground") == {tall.element.guid}


def test_a_tie_beam_carries_its_masonry_but_not_the_ground_slab():
    ground = slab(WHOLE, z=0)
    masonry = weight("masonry", (200, -75, 5800, 75), 0, 2500, 35_000)
    frame = frame_of(*bay(), *ring(z=0), ground, masonry)
    assert burden(frame, "masonry").amount == pytest.approx(35_000)
    assert [(i.element, i.status) for i in frame.left_out] == [(ground.element, "other")]
    assert not frame.panels


def test_a_partition_is_known_to_the_panel_that_it_stands_on():
    partition = weight("masonry", (2950, 500, 3050, 3500), 3000, 5500, 15_000)
    frame = frame_of(*bay(), slab(WHOLE), partition)
    assert [load for _, load in frame.panels[0].standing] == [pytest.approx(15_000)]
    assert burden(frame, "masonry").amount == pytest.approx(15_000)


def test_a_stair_in_an_opening_hangs_on_its_edges():
    well = (2000, 1200, 4000, 2800)
    frame = frame_of(*bay(), slab(box(*WHOLE) - box(*well)), weight("stair", well, 0, 3000, 30_000))
    assert sum(load for _, load in frame.panels[0].standing) == pytest.approx(15_000)


def test_a_wall_that_overhangs_its_beam_a_little_does_not_load_the_slab():
    notched = box(*WHOLE) - box(2000, -150, 4000, 1500)
    masonry = weight("masonry", (200, -200, 5800, 0), 3000, 6000, 42_000)
    assert not frame_of(*bay(), slab(notched), masonry).panels[0].standing


def test_a_pitched_roof_gives_its_weight_and_area_to_the_ring_beams():
    frame = frame_of(*bay(), weight("roof", (-800, -800, 6800, 4800), 2800, 4500, 20_000))
    (roofing,) = frame.roofings
    assert roofing.area.amount == pytest.approx(7600 * 5600)
    assert all(on_span(frame, [burden(frame, "roof")], span) > 2500 for span in frame.spans)


def test_an_uncovered_part_of_a_floor_is_a_roof_and_is_pointed_out():
    lower = [*bay(), *bay(x=12000, x0=6000)[2:], slab((-150, -150, 12150, 4150))]
    upper = [*bay(bottom=3000, top=6000), slab(WHOLE, 6000)]
    frame = frame_of(*dict.fromkeys(lower), *upper)
    assert [panel.is_roof for panel in frame.panels] == [False, True, True]
    assert noticed(frame, "roof-beside-floor") == {lower[-1].element.guid}


def test_a_dropped_slab_inside_a_panel_is_skipped_but_its_floor_still_loads_the_beams():
    wet = slab((2000, 1000, 4000, 2500), z=2950)
    frame = frame_of(*bay(), slab(box(*WHOLE) - wet.outline), wet)
    assert [(i.element, i.status) for i in frame.left_out] == [(wet.element, "skipped")]
    assert frame.panels[0].area.amount == pytest.approx(6300 * 4300)
