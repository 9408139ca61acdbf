"""The best menu, and a few prices under hidden types."""

import numpy as np
import pytest
from scipy.optimize import differential_evolution

import pricediff_edu as pe
from pricediff_edu.economics import best_menu as search

TOWN = pe.Market([16, 8, 4, 2, 1], [2, 3, 5, 10, 80], 100)


def random_market(seed, n_groups=None):
    rng = np.random.default_rng(seed)
    n = n_groups or rng.integers(1, 9)
    users = rng.integers(1, 60, n)
    return pe.Market(np.exp(rng.uniform(0, 3, n)), users, users.sum() * np.exp(rng.uniform(-2, 2)))


def earned(market):
    return pe.self_select(market, pe.best_menu(market)).revenue


def revenues(market, prices, ceilings):
    """For many menus at once, with tiers on the first axis. Zero where oversold."""
    theta = market.theta.reshape(-1, *[1] * prices.ndim)
    amounts = np.minimum(np.maximum(theta / prices - 1, 0), ceilings)
    picks = (theta * np.log1p(amounts) - prices * amounts).argmax(axis=1, keepdims=True)
    taken, paid = (np.take_along_axis(x, picks, 1)[:, 0] for x in (amounts, amounts * prices))
    total = lambda each: np.tensordot(market.users, each, 1)  # noqa: E731
    return np.where(total(taken) <= market.capacity, total(paid), 0)


def test_reference_values():
    assert earned(TOWN) == pytest.approx(102.3844, abs=1e-4)
    assert earned(pe.Market([2, 1], [10, 10], 40)) == pytest.approx(20.2661, abs=1e-4)


@pytest.mark.parametrize("seed", range(60))
def test_it_fits_and_lies_between_sp_and_cp(seed):
    market = random_market(seed)
    outcome, most = (
        pe.self_select(market, pe.best_menu(market)),
        pe.complete_pricing(market).revenue,
    )
    assert not outcome.oversold
    assert pe.single_pricing(market).revenue * (1 - 1e-12) <= outcome.revenue <= most * (1 + 1e-9)
    if pe.iccp(market).achievable:
        assert outcome.revenue == pytest.approx(most, rel=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_two_groups_agree_with_a_grid(seed):
    market = random_market(seed, 2)
    cp = pe.complete_pricing(market)
    prices = np.geomspace(cp.prices.min() * 0.9, cp.prices.max() * 1.1, 120)
    high, low, limit = np.meshgrid(prices, prices, np.linspace(0, cp.allocations.max(), 80))
    grid = revenues(
        market, np.array([np.maximum(high, low), low]), np.array([limit + np.inf, limit])
    )
    assert grid.max() * (1 - 1e-6) <= earned(market) <= grid.max() * 1.01


@pytest.mark.parametrize("seed", range(8))
def test_a_global_search_finds_nothing_better_for_three_groups(seed):
    market = random_market(seed, 3)
    cp = pe.complete_pricing(market)

    def loss(x):
        prices, limits = np.sort(x[:3], axis=0)[::-1], np.sort(x[3:], axis=0)[::-1]
        return -revenues(market, prices, np.vstack([limits[:1] + np.inf, limits]))

    bounds = [(cp.prices.min() * 0.7, cp.prices.max() * 1.2)] * 3 + [(0, cp.allocations.max())] * 2
    found = differential_evolution(
        loss,
        bounds,
        rng=0,
        popsize=40,
        tol=1e-7,
        vectorized=True,
        updating="deferred",
        polish=False,
    )
    assert earned(market) >= -found.fun * (1 - 1e-5)


@pytest.mark.parametrize("money", [1e-6, 1, 1e6])
def test_it_is_repeatable_in_any_order_and_unit(money):
    market = pe.Market(np.array([1, 4, 16, 5, 2, 8, 1]) * money, [30, 5, 2, 0, 10, 3, 50], 100)
    first = pe.best_menu(market)
    search._search.cache_clear()
    assert pe.best_menu(market) == first
    assert earned(market) == pytest.approx(earned(TOWN) * money, rel=1e-6)


def test_the_limit_is_on_served_groups(monkeypatch):
    crowd = pe.Market(np.geomspace(30, 1, 13), np.ones(13), 500)
    assert earned(crowd.with_capacity(15)) > pe.single_pricing(crowd.with_capacity(15)).revenue
    monkeypatch.setattr(search, "minimize", None)
    with pytest.raises(ValueError, match=r"13 groups .* limited to 12"):
        pe.best_menu(crowd)
    assert "limited to 12" in pe.compare_schemes(crowd).skipped["menu"]


def test_super_groups_pass_where_real_groups_cannot_be_parted():
    report, bought = pe.partial_iccp(TOWN, 2), pe.partial_pricing(TOWN, 2).allocations
    assert (report.super_groups_pass, report.achievable) == (True, False)
    assert bought[2:4] == pytest.approx([1.370, 2.099], abs=1e-3)


def test_the_check_on_real_groups_agrees_with_what_users_do():
    verdicts = []
    for seed in range(300):
        market, n_prices = random_market(seed), 2 + seed % 2
        report, best = pe.partial_iccp(market, n_prices), pe.partial_pricing(market, n_prices)
        chosen = pe.self_select(market, report.menu)
        assert report.achievable == np.allclose(chosen.allocations, best.allocations)
        verdicts.append((report.achievable, len(report.needed) > 0))
    assert {(True, True), (False, True)} <= set(verdicts)
