"""Small frames, each awkward in one way, whose cages must still go together."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from small_buildings import bay, beam, building_of, column, footing, slab, wall
from small_job import SITE, SOUND, designed

from tulangan.detailing.examples.grid import grid_building
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import load_settings

HOOPS = ("hoop", "crosstie", "spiral")
LONG = replace(SOUND, bays_x=(6000,) * 4, columns=(Section.rectangle(600, 600),), beam=(350, 550))


def built(*members, sets=()):
    return design_building(building_of(*members), load_settings(None, (*SITE, *sets)))


def clashing(result, within_a_member=False, under=math.inf):
    """The kinds and roles of the two bars of each clash."""
    sets = result.bars.sets
    return {
        tuple(sorted(f"{sets[i].member[0]} {sets[i].role}" for i in clash.sets))
        for clash in result.fit.clashes.found
        if clash.at[2] < under
        and (not within_a_member or len({sets[i].member for i in clash.sets}) == 1)
    }


def failing(result):
    return {c.rule.id for outcome in result.outcomes for c in outcome.checks if not c.ok}


@pytest.mark.parametrize("plan", [SOUND, LONG], ids=["short runs", "lapped runs"])
def test_a_regular_frame_has_no_clash_and_full_cover(plan):
    result = designed(plan)
    assert result.status == "pass"
    assert clashing(result) == set() and result.fit.low_cover == ()


@pytest.mark.parametrize("stock", [9, 12])
def test_no_bar_is_longer_than_the_stock(stock):
    result = designed(LONG, *[f"detailing.stock_length={stock}"] * (stock != 12))
    assert stock * 500 < max(s.shape.length for s in result.bars.sets) <= stock * 1000


def test_the_same_input_gives_the_same_bars_and_marks():
    again = design_building(grid_building(SOUND), load_settings(None, SITE))
    assert again.bars == designed(SOUND).bars


def test_every_bend_is_as_wide_as_tabel_25_3_1_and_25_3_2_ask():
    for bars in designed(LONG).bars.sets:
        shape, d = bars.shape, bars.shape.diameter
        least = (4 if bars.role in HOOPS and d <= 16 else 6 if d <= 25 else 8) * d
        if bars.member[0] != "panel" and len(shape.corners) > 2:
            assert 2 * shape.radius - d >= least


def test_column_bars_are_cranked_by_at_most_one_in_six():
    stepped = replace(SOUND, columns=(Section.rectangle(600, 600), Section.rectangle(550, 550)))
    upright = [s for s in designed(stepped).bars.sets if s.role in ("vertical", "dowel")]
    cranks = [turn for s in upright for turn in s.shape.turns if turn < math.pi / 4]
    assert cranks and max(cranks) <= math.atan(1 / 6)


def test_hoops_keep_their_cover_and_their_spacing_where_a_column_steps_in():
    stepped = replace(SOUND, columns=(Section.rectangle(700, 700), Section.rectangle(550, 550)))
    result = designed(stepped)
    sets = result.bars.sets
    assert not any(sets[low.set].role in HOOPS for low in result.fit.low_cover)
    for stack in result.frame.stacks:
        own = [
            s for s in sets if s.role == "hoop" and s.member in {("lift", i) for i in stack.lifts}
        ]
        step = result.frame.lifts[stack.lifts[0]].top
        levels = sorted(s.origin[2] + z for s in own for _, _, z in s.offsets)
        widest = max(
            z.spacing
            for i in stack.lifts
            for z in result.design.lifts[i].zones
            if z.kind == "joint"
        )
        # A hoop lies up to one diameter from the middle of its set.
        assert all(b - a <= widest + 10 for a, b in pairwise(levels) if abs(a - step) < 300)


def test_a_columns_crossties_hold_a_bar_at_each_end_and_alternate_their_hooks():
    result = designed(SOUND)
    ties = [s for s in result.bars.sets if s.role == "crosstie" and s.member == ("lift", 0)]
    bars, seismic_ends = np.array(result.design.lifts[0].bars), {}
    assert ties
    for tie in ties:
        corners = np.array(tie.shape.corners)
        starts, _, ends = tie.shape.arcs.transpose(1, 0, 2)
        # A bend's centre lies one radius from its leg, on the side that the hook points to.
        side = (corners[0] - corners[1]) / np.linalg.norm(corners[0] - corners[1])
        centres = np.array([ends[0], starts[1]]) + tie.shape.radius * side
        for offset in tie.offsets:
            for centre in (centres + offset)[:, :2]:
                assert np.linalg.norm(bars - centre, axis=1).min() < tie.shape.radius
            place = (round(offset[0]), round(offset[1]))
            seismic_ends.setdefault(place, []).append((offset[2], tuple(np.sign(corners[2]))))
    for line in seismic_ends.values():
        ends = [end for _, end in sorted(line)]
        assert all(a != b for a, b in pairwise(ends))


def test_a_narrow_beam_flush_with_its_columns_gives_up_cover_and_fails_for_it():
    columns = [column(x, y, top=3600, size=600) for x in (0, 6000) for y in (0, 4000)]
    flush = [beam((0, y), (6000, y), 3600, 180, 500) for y in (-210, 4210)]
    across = [beam((x, 0), (x, 4000), 3600, 300, 500) for x in (0, 6000)]
    result = built(*columns, *flush, *across)
    assert "beam.side-cover" in failing(result)
    assert ("span hoop", "span top") not in clashing(result)


def test_the_hooks_of_a_shallow_beams_hoops_miss_its_bottom_bars():
    columns = [column(x, y, size=300) for x in (0, 3000) for y in (0, 3000)]
    corners = [(0, 0), (3000, 0), (3000, 3000), (0, 3000)]
    beams = [beam(corners[i - 1], corners[i], b=200, h=220) for i in range(4)]
    result = built(*columns, *beams, sets=["site.ss=0.1", "site.s1=0.04", "site.class=SC"])
    assert ("span bottom", "span hoop") not in clashing(result, within_a_member=True)


def test_tie_beams_pass_the_starters_in_a_footing():
    corners = [(0, 0), (6000, 0), (6000, 4000), (0, 4000)]
    pads = [footing(x, y, bottom=-800) for x, y in corners]
    ties = [beam(corners[i - 1], corners[i], 0, 300, 400) for i in range(4)]
    assert clashing(built(*bay(), *pads, *ties, slab((0, 0, 6000, 4000))), under=0) == set()


def test_beams_that_enter_a_short_wall_from_both_sides_keep_apart():
    end = 5300
    columns = [column(x, y, size=500) for x in (0, end + 4000) for y in (0, 4000)]
    beams = [beam((0, 0), (4000, 0)), beam((end, 0), (end + 4000, 0))]
    beams += [beam((x, 0), (x, 4000)) for x in (0, end + 4000)]
    back = beam((0, 4000), (end + 4000, 4000), h=700)
    result = built(*columns, *beams, back, wall((4000, 0), (end, 0), thickness=350))
    assert ("span top", "span top") not in clashing(result)


def test_columns_with_no_beams_are_designed():
    result = built(*(column(x, 0) for x in (0, 4000)), slab((-500, -500, 4500, 500), thickness=200))
    assert {o.status for o in result.outcomes if o.kind == "column"} <= {"pass", "fail"}
    assert {s.member[1] for s in result.bars.sets if s.member[0] == "lift"} == {0, 1}


def test_a_planted_columns_hooks_are_sized_for_the_weaker_concrete_of_its_beam():
    planted = replace(column(3000, 0, 3000, 6000, 300), fc=50)
    result = built(*bay(), planted)
    (index,) = (i for i, lift in enumerate(result.frame.lifts) if lift.fc == 50)
    design = result.design.lifts[index]
    (check,) = (c for c in design.checks if c.rule.id == "column.anchorage")
    # 18.8.5.1, in the beam's 25 MPa.
    assert check.demand == pytest.approx(420 * design.end_diameters[0] / (5.4 * 25**0.5))


@pytest.mark.parametrize(("depth", "listed"), [(500, True), (1500, False)])
def test_starters_that_depend_on_the_footings_grade_are_listed(depth, listed):
    pads = [footing(x, y, bottom=-depth) for x in (0, 6000) for y in (0, 4000)]
    clauses = {item.clause for item in built(*bay(), *pads).unchecked}
    assert ("SNI 2847 16.3.5, 25.4.9" in clauses) == listed
