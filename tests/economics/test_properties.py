"""What must hold in every market."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pricediff_edu as pe

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)

# Small whole numbers make ties, and capacities exactly at an entry, common.
thetas = st.integers(1, 9).map(float) | st.floats(0.05, 200)
sizes = st.integers(0, 12).map(float) | st.floats(0.01, 1000)
capacities = st.integers(1, 60).map(float) | st.floats(1e-3, 1e5)


@st.composite
def markets(draw):
    groups = draw(st.lists(st.tuples(thetas, sizes), max_size=6))
    groups.insert(draw(st.integers(0, len(groups))), (draw(thetas), draw(st.floats(0.5, 100))))
    return pe.Market(*zip(*groups, strict=True), draw(capacities))


def all_schemes(market):
    partial = [pe.partial_pricing(market, j) for j in range(1, len(market.theta) + 2)]
    return [pe.single_pricing(market), *partial, pe.complete_pricing(market)]


@seeded
@given(markets())
def test_every_scheme_sells_out_to_willing_users(market):
    for outcome in all_schemes(market):
        assert outcome.capacity_used == pytest.approx(market.capacity, rel=1e-9)
        assert not outcome.oversold
        wanted = pe.demand(market.theta, outcome.prices)
        assert outcome.allocations == pytest.approx(wanted, rel=1e-9, abs=1e-9)


@seeded
@given(markets())
def test_more_prices_never_earn_less(market):
    revenues = [outcome.revenue for outcome in all_schemes(market)]
    assert all(fewer <= more * (1 + 1e-9) for fewer, more in pairwise(revenues))
    assert revenues[0] == pytest.approx(revenues[1], rel=1e-9)
    assert revenues[-2] == pytest.approx(revenues[-1], rel=1e-9)


@seeded
@given(markets(), st.integers(1, 4))
def test_partial_pricing_keeps_to_its_number_of_prices(market, n_prices):
    assert len(set(pe.partial_pricing(market, n_prices).prices)) <= n_prices


@seeded
@given(markets())
def test_cp_serves_at_least_the_groups_that_sp_does(market):
    assert pe.single_pricing(market).groups_served <= pe.complete_pricing(market).groups_served


@seeded
@given(markets(), st.sampled_from([1e-6, 1e6]))
def test_the_unit_of_money_changes_nothing_real(market, unit):
    scaled = pe.Market(market.theta * unit, market.users, market.capacity)
    for before, after in zip(all_schemes(market), all_schemes(scaled), strict=True):
        assert after.revenue / unit == pytest.approx(before.revenue, rel=1e-9)
    for scheme in (pe.single_pricing, pe.complete_pricing):
        assert scheme(scaled).groups_served == scheme(market).groups_served
    assert pe.iccp(scaled).achievable == pe.iccp(market).achievable


@seeded
@given(markets(), st.randoms(use_true_random=False))
def test_results_come_back_in_the_order_given(market, random):
    order = random.sample(range(len(market.theta)), len(market.theta))
    shuffled = pe.Market(market.theta[order], market.users[order], market.capacity)
    for before, after in zip(all_schemes(market), all_schemes(shuffled), strict=True):
        assert after.allocations == pytest.approx(before.allocations[order], abs=1e-9)


@seeded
@given(markets())
def test_t_root_bounds_theorem_6_which_implies_the_exact_condition(market):
    report = pe.iccp(market)
    assert ((report.t_thresholds > 1) & (report.t_thresholds < pe.T_ROOT)).all()
    assert report.achievable or not report.guaranteed
    if len(report.t_thresholds) == 1:
        assert report.achievable == report.guaranteed


@seeded
@given(markets().filter(lambda m: (np.diff(np.log(np.unique(m.theta))) > 1e-3).all()))
def test_the_exact_condition_is_what_users_do(market):
    report, occupied = pe.iccp(market), market.users > 0
    chosen = pe.self_select(market, report.menu).allocations[occupied]
    intended = pe.complete_pricing(market).allocations[occupied]
    assert report.achievable == np.allclose(chosen, intended, rtol=1e-7, atol=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_the_exact_condition_is_the_papers_condition_on_all_pairs(seed):
    rng = np.random.default_rng(seed)
    theta = np.cumprod(rng.uniform(2, 7, 4))[::-1]
    market = pe.Market(theta, rng.integers(1, 20, 4), rng.uniform(50, 900))
    best = pe.complete_pricing(market)
    safe = all(
        best.allocations[q] <= pe.indifference_quantity(theta[i], best.prices[i], best.prices[q])
        for i, q in combinations(range(best.groups_served), 2)
    )
    assert pe.iccp(market).achievable == safe


@seeded
@given(st.floats(1, 50), st.floats(0.001, 0.999), st.floats(0.01, 20))
def test_the_two_group_formula_matches_the_schemes(t, alpha, s_bar):
    market = pe.Market([t * t, 1], [alpha, 1 - alpha], s_bar)
    gain = pe.complete_pricing(market).revenue / pe.single_pricing(market).revenue - 1
    assert pe.two_group_gain(t, alpha, s_bar) == pytest.approx(gain, abs=1e-9)
    assert gain <= pe.max_two_group_gain(alpha, s_bar) + 1e-9
