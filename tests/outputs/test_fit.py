import math
import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from sample_cages import bar_set, beam_cage, cranked, crosstie, hooked, hoop, portal, straight
from scipy.spatial import cKDTree

from tulangan.detailing.model.bars import BarShape
from tulangan.detailing.model.geometry import turned
from tulangan.detailing.rebar.fit.check import check_fit
from tulangan.detailing.rebar.fit.clashes import find_clashes
from tulangan.detailing.rebar.fit.cover import find_low_cover
from tulangan.detailing.rebar.schedule.marks import mark_bars
from tulangan.detailing.settings.schema import Settings


def crossing(gap, z=0.0):
    return [
        bar_set(straight(20, 2000), origin=(-500, 0, z)),
        bar_set(straight(10, 2000), origin=(0, -700, z + gap), angle=math.pi / 2),
    ]


@pytest.mark.parametrize(("gap", "pairs"), [(15, 0), (13.6, 0), (13.4, 1), (0, 1)])
def test_bars_clash_once_they_overlap_by_more_than_one_and_a_half_millimetres(gap, pairs):
    assert find_clashes(crossing(gap)).pairs == pairs


def test_a_clash_says_where_and_by_how_much_on_each_repeated_floor():
    found = find_clashes([s for floor in range(30) for s in crossing(10, 3500.0 * floor)])
    assert found.bars == 60
    assert [(c.sets, c.overlap, c.at) for c in found.found] == [
        ((2 * floor, 2 * floor + 1), 5, (0, 0, 3500 * floor)) for floor in range(30)
    ]


def test_one_floor_that_differs_by_a_hair_is_not_taken_for_the_others():
    gaps = [13.55] * 10 + [13.45] + [13.55] * 10
    found = find_clashes([s for i, gap in enumerate(gaps) for s in crossing(gap, 3500.0 * i)])
    assert [clash.sets for clash in found.found] == [(20, 21)]


def test_bars_end_to_end_or_lapped_in_contact_do_not_clash():
    offsets = (0, 0, 0), (2000, 0, 0), (1000, 20, 0)
    assert find_clashes([bar_set(straight(20, 2000), offsets)]).pairs == 0
    assert find_clashes([]).pairs == 0


def test_a_set_can_clash_with_itself_and_with_its_double():
    tight = bar_set(straight(20, 2000), [(0, 0, 0), (0, 15, 0), (0, 100, 0)])
    assert [(c.sets, c.pairs) for c in find_clashes([tight]).found] == [((0, 0), 1)]
    single = bar_set(straight(20, 2000))
    assert [c.sets for c in find_clashes([single, single]).found] == [(0, 1)]


def dotted(shape):
    """The centre line as points 1 mm apart, short of each end by the bar's radius."""
    line = shape.polyline(math.radians(3))
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))]
    at = np.arange(shape.diameter / 2, along[-1] - shape.diameter / 2)
    return np.column_stack([np.interp(at, along, axis) for axis in line.T])


@pytest.mark.parametrize("seed", range(3))
def test_random_tangles_agree_with_a_search_over_dense_points(seed):
    rng = random.Random(seed)
    shapes = straight(25, 900), hooked(19, 700, 300), hoop(13, 300, 400), crosstie(10, 400)
    sets = [
        bar_set(
            rng.choice(shapes),
            [(60 * i, 45 * i, 30 * i) for i in range(rng.randint(1, 3))],
            tuple(rng.uniform(0, 500) for _ in range(3)),
            rng.choice([0, math.pi / 2, rng.uniform(0, 6)]),
        )
        for _ in range(36)
    ]
    bars = [
        (i, s.shape.diameter / 2, cKDTree(points))
        for i, s in enumerate(sets)
        for points in s.placed(dotted(s.shape))
    ]
    surely, perhaps = Counter(), Counter()
    for (i, r, a), (j, s, b) in combinations(bars, 2):
        surely[i, j] += bool(a.count_neighbors(b, r + s - 2.5))
        perhaps[i, j] += bool(a.count_neighbors(b, r + s - 0.5))
    found = Counter({clash.sets: clash.pairs for clash in find_clashes(sets).found})
    assert surely.total() > 20
    assert surely <= found <= perhaps


def in_slab(y, length, z, angle):
    origin = (*turned((300, y), angle), z)
    return bar_set(straight(10, length), origin=origin, angle=angle, member=("panel", 0))


@pytest.mark.parametrize("angle", [0, 0.47])
def test_cover_is_measured_to_the_faces_of_all_the_concrete_together(angle):
    frame, _ = portal(angle)
    starter = bar_set(cranked(), origin=(0, 0, -600), angle=angle, member=("lift", 0))
    through = bar_set(straight(19, 6400), [(-200, 90, 3930)], angle=angle)
    into_beam = bar_set(
        straight(10, 2900),
        origin=(*turned((1000, 0), angle), 3975),
        angle=angle + math.pi / 2,
        member=("panel", 0),
    )
    good = [*beam_cage(300, 600, 6000, (0, 0, 4000), angle), starter, through, into_beam]
    assert find_low_cover(good, frame, 40, 20) == ()

    bad = [
        beam_cage(330, 600, 6000, (0, 0, 4000), angle)[0],
        in_slab(500, 5000, 3985, angle),
        in_slab(1500, 5000, 3950, angle),
        bar_set(straight(19, 6430), [(-200, 90, 3930)], angle=angle),
    ]
    wide, high, over_hole, long = find_low_cover([*good, *bad], frame, 40, 20)
    assert (wide.set, wide.bars, wide.required) == (len(good), bad[0].count, 40)
    assert [wide.cover, high.cover, long.cover] == pytest.approx([25, 10, 20], abs=1)
    assert over_hole.cover < 0
    assert 2000 <= turned(over_hole.at[:2], -angle)[0] <= 3000


def test_like_sets_in_unlike_concrete_are_each_judged():
    frame, _ = portal()
    shape = BarShape(19, ((0.0, 0, 0), (0, 0, 3000)))
    sets = [bar_set(shape, origin=(x, 0, 100), member=("lift", 0)) for x in (0, 3000, 6000)]
    assert [fault.set for fault in find_low_cover(sets, frame, 40, 20)] == [1]


def test_what_remains_is_reported_by_member():
    frame, design = portal()
    sets = beam_cage(300, 600, 6000, (0, 0, 4000), 0.0, host="beam")
    assert check_fit(mark_bars(sets), frame, design, Settings()).notices == ()
    shape = BarShape(19, ((0.0, 0, 0), (0, 0, 3000)))
    sets.append(bar_set(shape, origin=(480, 75, 990), member=("joint", 0), host="column"))
    clash, cover = check_fit(mark_bars(sets), frame, design, Settings()).notices
    assert (clash.code, clash.guids) == ("bars-clash", ("beam", "column"))
    assert clash.message.en.startswith("Beam B1: bars clash in 2 pairs")
    assert (cover.code, cover.guids) == ("low-cover", ("column",))
    assert cover.message.id.startswith("Kolom K1")
