"""Known values, and each place where the course departs from the manuscript."""

import numpy as np
import pytest
from scipy.special import lambertw

import pricediff_edu as pe
from pricediff_edu.economics.gain import gain_by_source

FIVE = pe.Market([16, 8, 4, 2, 1], [2, 3, 5, 10, 80], 100)


def gain(market):
    return pe.complete_pricing(market).revenue / pe.single_pricing(market).revenue - 1


def test_revenue_for_each_number_of_prices():
    revenues = [pe.partial_pricing(FIVE, j).revenue for j in range(1, 6)]
    assert revenues == pytest.approx([88, 101.046606, 102.518741, 102.945766, 103.245131], abs=1e-6)


def test_shadow_price_and_t_thresholds():
    assert pe.shadow_price_steps(FIVE).value == pytest.approx(0.36377434, abs=1e-8)
    expected = [2.184177, 2.144818, 2.072761, 1.636879]
    assert pe.iccp(FIVE).t_thresholds == pytest.approx(expected, abs=1e-6)


def test_t_root_agrees_with_its_closed_form():
    closed_form = np.sqrt(-2 / lambertw(-2 * np.exp(-2)).real)
    assert [pe.T_ROOT, closed_form] == pytest.approx([2.2184574899167] * 2, abs=1e-12)


def test_welfare():
    assert pe.single_pricing(FIVE).welfare == pytest.approx(202.716940, abs=1e-6)
    assert pe.complete_pricing(FIVE).welfare == pytest.approx(179.096629, abs=1e-6)


@pytest.mark.parametrize(
    ("market", "revenue", "achievable", "guaranteed"),
    [
        (FIVE, 62.422158, False, False),
        (pe.Market([4, 1], [10, 90], 100), 69.5, True, True),
        (pe.Market([2, 1], [10, 10], 40), 11.952621, False, False),
    ],
)
def test_cp_prices_as_a_menu(market, revenue, achievable, guaranteed):
    report = pe.iccp(market)
    assert (report.achievable, report.guaranteed) == (achievable, guaranteed)
    assert pe.self_select(market, report.menu).revenue == pytest.approx(revenue, abs=1e-6)


def test_theorem_6_is_not_necessary_for_three_groups():
    market = pe.Market([6, 2, 1], [10, 10, 10], 30)
    report = pe.iccp(market)
    assert report.achievable
    assert not report.guaranteed
    assert pe.self_select(market, report.menu).revenue == pytest.approx(
        pe.complete_pricing(market).revenue
    )


def test_gain_peaks_where_sp_admits_a_group():
    capacities = np.arange(0.5, 120, 0.25)
    gains = np.array([gain(FIVE.with_capacity(s)) for s in capacities])
    is_peak = (gains[1:-1] > gains[:-2] + 1e-9) & (gains[1:-1] > gains[2:])
    assert list(capacities[1:-1][is_peak]) == [2, 9, 28, 76]


@pytest.mark.parametrize(
    ("theta", "users", "capacity", "percent"),
    [
        ([9, 3, 1], [10, 10, 80], 100, 18.95),
        ([3, 2, 1], [33, 33, 34], 99, 4.59),
        ([2.2, 1.5, 1], [80, 10, 10], 101, 1.21),
    ],
)
def test_highest_gain_in_table_ii(theta, users, capacity, percent):
    gains = {s: gain(pe.Market(theta, users, s)) for s in range(1, 300)}
    assert max(gains, key=gains.get) == capacity
    assert 100 * gains[capacity] == pytest.approx(percent, abs=0.005)


def test_g_max_is_positive_and_falls_as_alpha_rises():
    assert pe.max_two_group_gain(0.01, 0.2) == pytest.approx(0.529438, abs=1e-6)
    assert pe.two_group_gain(np.sqrt(21), 0.01, 0.2) == pytest.approx(0.529438, abs=1e-6)
    s_bar = np.geomspace(0.01, 10, 5000)
    highest = [pe.max_two_group_gain(alpha, s_bar).max() for alpha in (0.01, 0.1, 0.5, 0.9)]
    assert highest == pytest.approx([0.5323, 0.2539, 0.0674, 0.0096], abs=5e-5)


def test_printed_algorithm_4_books_less_than_one_price_and_oversells():
    market = FIVE.with_capacity(24)
    printed = pe.printed_algorithm_4(market, 2)
    # The manuscript's revenue formula lets group 4, which is priced out, buy a negative amount.
    assert market.users @ (market.theta - printed.prices) == pytest.approx(52.3641, abs=5e-5)
    assert printed.allocations[3] == 0
    assert printed.capacity_used == pytest.approx(24.858, abs=5e-4)
    assert pe.single_pricing(market).revenue == pytest.approx(53.6471, abs=5e-5)
    assert pe.partial_pricing(market, 2).revenue == pytest.approx(57.3692, abs=5e-5)


def test_printed_algorithm_4_can_fit_the_capacity_and_still_fall_short():
    market = FIVE.with_capacity(30)
    printed = pe.printed_algorithm_4(market, 2)
    assert not printed.oversold
    assert printed.revenue == pytest.approx(60.69, abs=5e-3)
    assert pe.partial_pricing(market, 2).revenue == pytest.approx(62.00, abs=5e-3)


def test_printed_algorithm_4_is_right_on_the_papers_own_example():
    assert pe.printed_algorithm_4(FIVE, 2).revenue == pytest.approx(101.046606, abs=1e-6)


@pytest.mark.parametrize(("capacity", "n_prices"), [(100, 1), (2, 3)])
def test_printed_algorithm_4_sometimes_has_no_answer(capacity, n_prices):
    with pytest.raises(ValueError, match="no answer"):
        pe.printed_algorithm_4(FIVE.with_capacity(capacity), n_prices)


def test_printed_algorithms_refuse_a_search_they_cannot_finish():
    market = pe.Market(np.linspace(2, 1, 200), np.ones(200), 1e6)
    with pytest.raises(ValueError, match="too many"):
        pe.printed_algorithm_4(market, 8)
    with pytest.raises(ValueError, match="too many"):
        pe.printed_algorithm_3(market, 200, 8)


@pytest.mark.parametrize(("n_prices", "capacity"), [(2, 3.2426), (3, 8.7279), (4, 20.6274)])
def test_where_each_curve_parts_from_cp(n_prices, capacity):
    def shortfall(s):
        market = FIVE.with_capacity(s)
        return pe.complete_pricing(market).revenue - pe.partial_pricing(market, n_prices).revenue

    assert abs(shortfall(capacity - 1e-4)) < 1e-12
    assert shortfall(capacity + 1e-4) > 1e-11


def test_one_more_user_adds_the_square_of_the_root_gap():
    more = pe.Market(FIVE.theta, FIVE.users + np.array([0, 1e-6, 0, 0, 0]), 100)
    slope = (pe.complete_pricing(more).revenue - pe.complete_pricing(FIVE).revenue) / 1e-6
    assert slope == pytest.approx((np.sqrt(8) - np.sqrt(0.36377434)) ** 2, rel=1e-5)


def test_a_group_that_neither_scheme_serves_gets_no_more_under_cp():
    market = FIVE.with_capacity(5)
    assert pe.complete_pricing(market).allocations[4] == pe.single_pricing(market).allocations[4]


def test_a_larger_market_pays_only_together_with_different_prices():
    """The manuscript says that S·p(K) grows with K. It peaks at K^sp."""
    market = FIVE.with_capacity(24)
    candidates = {step.k: step.candidate for step in pe.single_price_steps(market).steps}
    assert pe.complete_pricing(market).groups_served == 5
    assert candidates[5] < candidates[3]
    from_prices, from_size = gain_by_source(market)
    assert min(from_prices, from_size) > 0
    assert from_prices + from_size == pytest.approx(gain(market))


def test_searches_show_every_step():
    search = pe.single_price_steps(FIVE.with_capacity(20))
    assert [(step.k, step.accepted) for step in search.steps] == [(5, False), (4, False), (3, True)]
    assert [step.candidate for step in search.steps] == pytest.approx([176 / 120, 2.4, 76 / 30])
    assert pe.shadow_price_steps(FIVE.with_capacity(20)).threshold == 4
