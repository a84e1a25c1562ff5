"""Lanes for a row of bars among others."""

import math
from itertools import product

import numpy as np
import pytest

from tulangan.detailing.model.bars import BarSet, BarShape
from tulangan.detailing.rebar.dodge import BLOCKED, choose_lanes, crowding, legs_of
from tulangan.detailing.rebar.fit.clashes import find_clashes
from tulangan.detailing.rebar.obstacles import Obstacles

LANES = np.arange(0.0, 1001.0, 5.0)
BAR = BarShape(10.0, ((0.0, 0.0, 0.0), (2000.0, 0.0, 0.0)))
EVERYWHERE = np.full(3, -1e9), np.full(3, 1e9)


def bars(shape, offsets, origin=(0.0, 0.0, 0.0), angle=0.0):
    return BarSet(shape, tuple(offsets), origin, angle, "hoop", 420.0, ("span", 0), "")


def free_among(sets, angle=0.0):
    obstacles = Obstacles(sets)
    segments = obstacles.segments(obstacles.near(*EVERYWHERE), (0, 0, 0), angle, (-5, 5))
    return crowding(segments, legs_of(BAR.polyline()), 10.0, LANES) == 0


def test_an_upright_bar_blocks_the_lanes_within_both_radii():
    post = BarShape(20.0, ((0.0, 0.0, -300.0), (0.0, 0.0, 300.0)))
    assert LANES[~free_among([bars(post, [(700, 500, 0)])])].tolist() == [490, 495, 500, 505, 510]


def test_a_bar_that_only_touches_blocks_nothing():
    across = BarShape(20.0, ((0.0, -100.0, 0.0), (0.0, 1100.0, 0.0)))
    assert free_among([bars(across, [(700, 0, 15)])]).all()
    assert not free_among([bars(across, [(700, 0, 13)])]).any()


def test_a_bar_that_grazes_a_wide_ring_is_blocked():
    """The ring reaches y = 500 + 400, so a 10 mm bar beside it is clear from y = 910 on."""
    turns = [math.radians(-124 + 90 * i) for i in range(5)]
    reach = 400 * math.sqrt(2)
    corners = tuple((reach * math.cos(t), reach * math.sin(t), 0.0) for t in turns)
    free = free_among([bars(BarShape(10.0, corners, 400.0), [(1000, 500, 0)])])
    assert LANES[free & (LANES > 800)][0] == 910


@pytest.mark.parametrize("seed", range(3))
def test_a_free_lane_has_no_clash(seed):
    random, angle = np.random.default_rng(seed), math.radians(27)
    others = []
    for _ in range(12):
        corners = tuple(map(tuple, random.uniform(-150, 150, (2, 3)).tolist()))
        others.append(
            bars(BarShape(16.0, corners), [(*random.uniform(0, 1000, 2), 0)], angle=angle)
        )
    free = free_among(others, angle)
    assert 0 < free.sum() < len(free)
    row = bars(BAR, [(0, y, 0) for y in LANES[free]], angle=angle)
    assert not [c for c in find_clashes([row, *others]).found if c.sets.count(0) == 1]


def test_bars_take_the_nearest_free_lane():
    cost = np.where((LANES > 290) & (LANES < 320), BLOCKED, 0.0)
    chosen = choose_lanes(LANES, cost, np.array([100.0, 300.0, 500.0]), 100, (40, 240))
    assert LANES[chosen].tolist() == [100, 290, 500]


def test_neighbours_follow_to_keep_the_widest_gap():
    cost = np.where((LANES > 200) & (LANES < 380), BLOCKED, 0.0)
    chosen = LANES[choose_lanes(LANES, cost, np.array([100.0, 300.0, 500.0]), 150, (40, 220))]
    assert np.diff(chosen).max() <= 220
    assert not ((chosen > 200) & (chosen < 380)).any()


@pytest.mark.parametrize("seed", range(5))
def test_the_chosen_lanes_cost_least_of_all_that_keep_their_gaps(seed):
    """Against trying every choice."""
    cost = np.random.default_rng(seed).uniform(0, 500, len(LANES))
    wanted = np.arange(100.0, 700.0, 100.0)
    every = wanted + np.array(list(product(range(-10, 11, 5), repeat=len(wanted))))
    every = every[(np.abs(np.diff(every) - 100) <= 5).all(axis=1)]
    totals = (cost[(every / 5).astype(int)] + (every - wanted) ** 2).sum(axis=1)
    chosen = choose_lanes(LANES, cost, wanted, 10, (95, 105))
    assert LANES[chosen].tolist() == every[totals.argmin()].tolist()


def test_like_surroundings_have_one_signature():
    sets = [bars(BAR, [(0, y, 0)], (0.0, 0.0, z)) for y, z in ((0, 0.0), (0, 4e3), (5, 8e3))]
    obstacles = Obstacles(sets)
    found = [obstacles.signatures(np.array([i]), s.origin) for i, s in enumerate(sets)]
    assert found[0] == found[1] != found[2]
