import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tulangan.detailing.rebar import hoops
from tulangan.detailing.rebar.hook_fitting.ends import BarEnd, Group
from tulangan.detailing.rebar.hook_fitting.obstacles import Prism, Rod, Steel
from tulangan.detailing.rebar.hook_fitting.search import fit_hooks
from tulangan.detailing.rebar.laps.lines import Line, Window
from tulangan.detailing.rebar.laps.plan import plan_laps
from tulangan.detailing.rebar.laps.sides import lap_ways
from tulangan.detailing.rebar.setting_out import march, merged

BLOCKS = st.lists(st.tuples(st.integers(100, 1900), st.integers(10, 200)), max_size=6)
ROOM = (Prism(((-1e3, -1e3), (1e3, -1e3), (1e3, 1e3), (-1e3, 1e3)), -1e3, 1e3),)


@settings(derandomize=True, deadline=None)
@given(BLOCKS, st.integers(60, 150))
def test_hoops_never_open_up_to_get_round_what_is_in_their_way(blocks, spacing):
    blocked = merged((at, at + width) for at, width in blocks)
    at = march(0.0, 2200.0, ((0.0, 2200.0, spacing),), blocked, 22.0)
    assert (at[0], at[-1]) == (0, 2200)
    assert max(b - a for a, b in pairwise(at)) <= spacing + 1e-6
    if all(high - low < spacing for low, high in blocked):
        assert not any(low < x < high for x in at for low, high in blocked)


@pytest.mark.parametrize("tight", [False, True])
@pytest.mark.parametrize("hoop", [10, 13, 16])
def test_a_seismic_hook_turns_135_degrees_and_has_the_tail_of_25_3_4(hoop, tight):
    closed = hoops.closed_hoop(300, 500, hoop, shallow=tight, narrow=tight)
    tie = hoops.crosstie(500, hoop, tight=tight)
    for shape, end in ((closed, 0), (closed, -1), (tie, -1)):
        tail = np.linalg.norm(shape.corners[end] - shape.arcs[end][end])
        assert math.degrees(shape.turns[end]) >= 135 - 0.1
        assert tail == approx(max(6 * hoop, 75), abs=0.3)


def line(length, count=4):
    return Line(0, length, 20, count, (Window(1000, length - 2000, 1000, 20),))


def test_a_lap_is_put_where_both_pieces_use_up_their_stock_bars():
    # 16.9 m and a 1 m lap are a whole 12 m bar and half of another, less the cranks' allowance.
    ((lap,),) = plan_laps([line(16_900)], {}, 12_000)
    assert sorted(math.ceil(piece / 6000) for piece in (lap.end, 16_900 - lap.start)) == [1, 2]


def test_like_lines_are_lapped_alike_where_that_wastes_nothing():
    # Pieces of 12 and 8 m; the 4 m that is left of the second gives the other bars.
    plans = plan_laps([line(18_900)] * 10, {(20, 3900): 40}, 12_000)
    assert len(set(plans)) == 1


def test_a_bar_that_the_stock_can_give_is_not_lapped():
    assert plan_laps([line(11_000)], {}, 12_000) == [()]


ONE_END = (Group((BarEnd((0, 0, 0), (1, 0, 0), ((0, 0, -1),), 20, 300, 500),)),)


def test_a_hook_goes_to_the_far_side_of_an_empty_joint():
    ((anchor,),) = fit_hooks(ONE_END, (), ROOM)
    assert (anchor.embedment, anchor.tail) == (500, (0, 0, -1))


def test_a_hook_comes_back_just_clear_of_a_bar_across_its_tail():
    across = Rod((490, -300, -200), (490, 300, -200), 20)
    ((anchor,),) = fit_hooks(ONE_END, (Steel((across,)),), ROOM)
    # The tail's outside must stay short of the other bar's near side, at 480.
    assert 430 <= anchor.embedment <= 480


def test_a_hook_with_no_concrete_round_it_is_reported():
    thin = (Prism(ROOM[0].outline, -100, 100),)
    ((anchor,),) = fit_hooks(ONE_END, (), thin)
    assert not anchor.covered


def test_a_lapped_bar_lies_inside_its_partner_unless_slab_bars_pass_there():
    bar = [((0, -60), (0, -1))], 20, 25, np.array([[0, -60, 10]]), np.empty((0, 3))
    assert lap_ways(*bar) == [approx((0, -1))]
    ((_, up),) = lap_ways(*bar, slab=[(-95, -85)])
    assert -60 + 20 * up - 10 >= -85 - 0.8
