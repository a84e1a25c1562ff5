"""What a bar fixer counts on the sheets is what `Result.bars` holds."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from sheet_audit import copies, texts

from tulangan.detailing.model.reinforcement import HoopZone
from tulangan.detailing.pipeline import design_building
from tulangan.drawings.callouts import ENDS, ties_in
from tulangan.drawings.members import run_members
from tulangan.drawings.sheet.primitives import Circle
from tulangan.drawings.views.beams.elevation import beam_elevations
from tulangan.drawings.views.beams.section import draw_section, find_cuts
from tulangan.drawings.views.bending_schedule import bending_schedule
from tulangan.drawings.views.columns.elevation import column_elevations
from tulangan.drawings.views.columns.section import column_cut
from tulangan.drawings.views.common.hoop_zones import hoop_runs
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.general.notes import general_notes
from tulangan.drawings.views.geometry.axes import run_axes
from tulangan.drawings.views.geometry.cuts import hoop_stations
from tulangan.drawings.views.geometry.pieces import Piece
from tulangan.drawings.views.plans.floor import FloorPlans
from tulangan.drawings.views.slabs.plan import slab_plans
from tulangan.drawings.views.slabs.rows import bar_rows
from tulangan.drawings.views.typical import typical_runs, typical_stacks


@pytest.fixture(scope="module")
def context(result):
    return Context(result)


def elevations(context, kind):
    """The texts of each, and how many members it stands for."""
    typicals, draw = {
        "span": (typical_runs, beam_elevations),
        "lift": (typical_stacks, column_elevations),
    }[kind]
    for group in draw(context, typicals(context)):
        yield texts(group.views[0][0]), copies(group.views[0][0])


def placed(result, kind, roles):
    counts = Counter()
    for bars, mark in zip(result.bars.sets, result.bars.marks, strict=True):
        if bars.member[0] == kind and bars.role in roles:
            counts[mark, round(bars.shape.diameter), round(bars.shape.length + 1e-4)] += bars.count
    return counts


@pytest.mark.parametrize("kind", ["span", "lift"])
def test_the_bars_drawn_out_add_up_to_the_bars_placed(context, kind):
    drawn = Counter()
    for words, members in elevations(context, kind):
        for mark, text in pairwise(words):
            if found := re.fullmatch(r"(\d+)D(\d+) L=(\d+)", text):
                drawn[mark, int(found[2]), int(found[3])] += members * int(found[1])
    assert drawn == placed(context.result, kind, ("top", "side", "bottom", "vertical", "dowel"))


@pytest.mark.parametrize("kind", ["span", "lift"])
def test_the_hoop_zones_add_up_to_the_hoops_placed(context, kind):
    drawn = sum(
        members * int(found[1])
        for words, members in elevations(context, kind)
        for text in words
        if (found := re.search(r"(\d+)× [\d/]*D", text))
    )
    assert drawn == placed(context.result, kind, ("hoop",)).total()


def test_the_legs_of_the_beam_zones_add_up_to_the_hoops_and_crossties(context):
    drawn = sum(
        members * int(found[1]) * int(found[2])
        for words, members in elevations(context, "span")
        for text in words
        if (found := re.fullmatch(r"(\d+)× (\d+)D.*", text))
    )
    hoops, ties = (placed(context.result, "span", (role,)).total() for role in ("hoop", "crosstie"))
    assert drawn == 2 * hoops + ties


def test_a_beam_section_cuts_the_bars_that_its_schedule_names(context):
    frame = context.frame
    for index, (span, design) in enumerate(zip(frame.spans, context.design.spans, strict=True)):
        axes = run_axes(frame, frame.runs[span.run])
        pieces = context.bar_index.pieces(
            context.bar_index.of(run_members(frame.runs[span.run])), axes
        )
        cuts = find_cuts(context, index, pieces, axes.origin[2])
        for cut, named in zip(cuts, design.cuts, strict=True):
            dots = [i for i in draw_section(context, cut, 20, False).items if isinstance(i, Circle)]
            layers = (*named.top, *named.side, *named.bottom)
            assert sorted(2 * dot.radius for dot in dots) == sorted(
                layer.diameter for layer in layers for _ in layer.lanes
            )
            for dot in dots:
                assert abs(dot.at[0]) + dot.radius < span.b / 2 - design.cover
                assert design.cover < -dot.at[1] < span.h - design.cover


def test_a_column_section_shows_one_whole_set_of_hoops(context):
    for index, design in enumerate(context.design.lifts):
        cut = column_cut(context, index, ENDS)
        assert sum(len(piece.crossings(2, cut.at)) for piece in cut.pieces) == len(design.bars)
        legs = sum(piece.count * (4 if piece.role == "hoop" else 1) for piece in cut.ring)
        assert legs == sum(design.legs)


def test_the_rows_of_the_slab_plans_hold_every_slab_bar(context):
    rows = [row for panel in range(len(context.frame.panels)) for row in bar_rows(context, panel)]
    in_slabs = sum(bars.count for bars in context.result.bars.sets if bars.member[0] == "panel")
    assert sum(len(row.stations) for row in rows) == in_slabs > 0


def test_the_width_shown_for_a_slab_row_agrees_with_its_count_and_spacing(context):
    for row in (
        r for i in range(len(context.frame.panels)) for r in bar_rows(context, i) if r.spaced
    ):
        strips, spacing = row.strips or [row.faces], row.main.spacing
        assert sum(last - first for first, last in strips) <= (len(row.stations) + 2) * spacing


def test_a_slab_row_gives_its_count_on_the_plan(context):
    drawn = sum(
        int(found[1])
        for group in slab_plans(context, FloorPlans(context.frame))
        for view, _ in group.views
        for _level in view.names[0].split(", ")
        for text in texts(view)
        if (found := re.match(r"(\d+)(× )?D", text))
    )
    assert drawn == sum(
        bars.count for bars in context.result.bars.sets if bars.member[0] == "panel"
    )


def test_two_hoops_that_nearly_touch_are_counted_as_two(context):
    run = context.frame.runs[0]
    pieces = context.bar_index.pieces(
        context.bar_index.of(run_members(run)), run_axes(context.frame, run)
    )
    hoop = next(piece for piece in pieces if piece.role == "hoop").only([0])
    pair = Piece(hoop.kind, hoop.owner, hoop.pose, hoop.shifts + np.array([(0, 0, 0), (25, 0, 0)]))
    assert len(hoop_stations([pair], 0)) == 2


def test_like_hoop_zones_are_joined_and_an_empty_one_leaves_the_end_zone_its_length():
    kinds = ("end", 0, 1000, 100), ("middle", 1000, 1040, 200), ("lap", 1040, 2000, 100)
    zones = [HoopZone(*zone) for zone in (*kinds, ("middle", 2000, 3000, 100))]
    words = [("lo: " * (zone.kind == "end"), f"D10-{zone.spacing}") for zone in zones]
    runs = hoop_runs(zones, words, range(50, 3000, 100))
    assert [(run.start, run.end, run.text) for run in runs] == [
        (0, 1000, "lo: 10× D10-100"),
        (1000, 3000, "20× D10-100"),
    ]


def test_the_column_schedule_gives_both_spacings_where_the_two_ends_differ(result):
    zones = (
        HoopZone("end", 0, 600, 75),
        HoopZone("middle", 600, 2400, 150),
        HoopZone("end", 2400, 3000, 100),
    )
    design = replace(result.design.lifts[0], zones=zones, legs=(4, 4), hoop_diameter=10)
    assert ties_in([design], ENDS) == "4D10-75, 4D10-100"


def test_starters_without_a_footing_are_noted_on_the_elevation_and_on_the_first_sheet(result):
    bare = design_building(replace(result.building, footings=()), result.settings)
    context = Context(bare)
    assert all("lihat catatan umum" in words for words, _ in elevations(context, "lift"))
    notes = " ".join(text for group in general_notes(context) for text in texts(group.views[0][0]))
    assert re.search(r"Teruskan stek minimal \d+ mm", notes)


def test_the_bending_sheets_give_every_mark_with_its_legs_length_and_count(context):
    words = [text for group in bending_schedule(context) for text in texts(group.views[0][0])]
    for position in context.result.schedule.positions:
        start = next(
            i
            for i in range(len(words))
            if words[i : i + 2] == [position.mark, f"D{position.diameter:.0f}"]
        )
        row = " ".join(words[start : start + len(position.form.legs) + 10])
        assert f" {position.cut_length:.0f} {position.count} " in row
        assert all(f"{leg.length:.0f}" in row for leg in position.form.legs)
