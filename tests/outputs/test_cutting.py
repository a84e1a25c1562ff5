import random
from collections import Counter

import pytest
from sample_cages import bar_set, portal, straight

from tulangan.detailing.rebar.schedule.build import build_schedule
from tulangan.detailing.rebar.schedule.cutting import cut_stock, plan_cutting
from tulangan.detailing.rebar.schedule.marks import mark_bars


def checked_bars(wanted, stock):
    patterns, least = cut_stock(wanted, stock)
    made = Counter()
    for pattern in patterns:
        assert 0 <= pattern.offcut == stock - sum(length * n for length, n in pattern.cuts)
        made.update({length: n * pattern.repeats for length, n in pattern.cuts})
    assert made == wanted
    return sum(pattern.repeats for pattern in patterns), least


def fewest_bars(pieces, stock):
    """Exact, by trying every order in which the pieces can be cut."""
    best = {0: (1, 0)}
    for done in range(1 << len(pieces)):
        bars, used = best[done]
        for i, piece in enumerate(pieces):
            if not done >> i & 1:
                then = (bars, used + piece) if used + piece <= stock else (bars + 1, piece)
                best[done | 1 << i] = min(best.get(done | 1 << i, then), then)
    return best[(1 << len(pieces)) - 1][0]


def test_a_case_that_defeats_longest_first_is_cut_without_waste():
    # 51 + 26 + 23 and 27 + 27 + 23 + 23 fill 600 and 300 bars; longest first needs 1100.
    assert checked_bars({5100: 600, 2700: 600, 2600: 600, 2300: 1200}, 10_000) == (900, 900)


def test_the_bound_knows_that_two_long_pieces_cannot_share_a_bar():
    assert checked_bars({7000: 100, 6500: 50}, 12_000) == (150, 150)


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_never_exceeds_the_true_optimum(seed):
    rng = random.Random(seed)
    pieces = [rng.randrange(2000, 8000, 100) for _ in range(11)]
    bars, least = checked_bars(Counter(pieces), 12_000)
    assert least <= fewest_bars(pieces, 12_000) <= bars <= least + 1


@pytest.mark.parametrize(("longest", "most"), [(11_000, 20), (6000, 500), (2500, 3000)])
def test_hundreds_of_lengths_are_cut_within_a_point_of_the_bound(longest, most):
    rng = random.Random(longest)
    wanted = {rng.randint(longest // 6, longest): rng.randint(1, most) for _ in range(200)}
    bars, least = checked_bars(wanted, 12_000)
    assert least <= bars <= 1.01 * least


def test_the_plan_does_not_depend_on_the_order_of_the_lengths():
    rng = random.Random(0)
    wanted = {rng.randint(1500, 7000): rng.randint(1, 90) for _ in range(40)}
    assert cut_stock(wanted, 12_000) == cut_stock(dict(reversed(wanted.items())), 12_000)


def test_each_diameter_is_planned_apart_and_overlong_bars_are_named():
    shapes = straight(10, 5000), straight(20, 6000), straight(20, 13_000)
    bars = mark_bars([bar_set(shape, [(0, 0, 0), (0, 50, 0)]) for shape in shapes])
    plan = plan_cutting(build_schedule(bars, *portal()), 12_000)
    assert [(s.diameter, s.bars, s.too_long) for s in plan.stocks] == [(10, 1, ()), (20, 1, ("3",))]
    # A sixth of the D10 bar is left, and the D20 bar weighs four times as much.
    assert plan.waste_pct == plan.bound_pct == pytest.approx(100 / 6 / 5)
