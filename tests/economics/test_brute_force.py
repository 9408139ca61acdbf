"""Compare with searches that assume none of the theorems."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq, minimize, minimize_scalar

import pricediff_edu as pe


def random_market(seed, n_groups):
    rng = np.random.default_rng(seed)
    users = rng.integers(1, 30, n_groups)
    theta = np.exp(rng.uniform(0, 3, n_groups))
    return pe.Market(theta, users, users.sum() * np.exp(rng.uniform(-2.5, 1)))


def sales(market, prices):
    return market.users * np.maximum(market.theta / prices - 1, 0)


def best_revenue_for_assignment(market, assignment, rng):
    """Search over relative prices; their level is the lowest that fits the capacity."""

    def loss(log_ratios):
        shape = np.exp(np.clip(np.append(0, log_ratios), -8, 8))[assignment]
        level = brentq(lambda x: sales(market, shape * np.exp(x)).sum() - market.capacity, -20, 20)
        prices = shape * np.exp(level)
        return -(prices @ sales(market, prices))

    if not assignment.any():
        return -loss([])
    starts = sorted(rng.uniform(-2.5, 2.5, (150, assignment.max())), key=loss)[:6]
    options = {"xatol": 1e-5, "fatol": 1e-9}
    return max(-minimize(loss, x, method="Nelder-Mead", options=options).fun for x in starts)


def assignments(n_groups, n_prices):
    """Every way to give each group a price, up to renaming the prices."""
    for labels in product(range(n_prices), repeat=n_groups):
        if list(dict.fromkeys(labels)) == list(range(max(labels) + 1)):
            yield np.array(labels)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("n_groups", "n_prices"), [(5, 1), (5, 2), (4, 3)])
def test_partial_pricing_matches_every_assignment(seed, n_groups, n_prices):
    market, rng = random_market(seed, n_groups), np.random.default_rng(0)
    best = max(best_revenue_for_assignment(market, a, rng) for a in assignments(n_groups, n_prices))
    assert pe.partial_pricing(market, n_prices).revenue == pytest.approx(best, rel=1e-7)


@pytest.mark.parametrize("seed", range(15))
def test_complete_pricing_matches_a_generic_optimiser(seed):
    market = random_market(seed, 5)
    found = minimize(
        lambda prices: -(prices @ (market.users * (market.theta / prices - 1))) / market.capacity,
        market.theta * 0.99,
        bounds=[(1e-3, theta) for theta in market.theta],
        constraints={
            "type": "ineq",
            "fun": lambda prices: 1 - market.users @ (market.theta / prices - 1) / market.capacity,
        },
        options={"ftol": 1e-12, "maxiter": 1000},
    )
    outcome = pe.complete_pricing(market)
    assert outcome.revenue == pytest.approx(-found.fun * market.capacity, rel=1e-6)
    assert outcome.prices == pytest.approx(found.x, rel=1e-2)


@pytest.mark.parametrize("seed", range(15))
def test_no_single_price_that_fits_earns_more(seed):
    market = random_market(seed, 5)
    prices = np.geomspace(0.05, 25, 20_000)
    sold = sales(market, prices[:, None]).sum(axis=1)
    best = (prices * sold)[sold <= market.capacity].max()
    assert best <= pe.single_pricing(market).revenue <= best * 1.005


@pytest.mark.parametrize(("theta", "price"), [(4, 1), (4, 4), (1, 3), (9, 0.2)])
def test_demand_maximises_surplus(theta, price):
    found = minimize_scalar(lambda s: price * s - theta * np.log1p(s), bounds=(0, 100))
    assert pe.demand(theta, price) == pytest.approx(found.x, abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_self_select_matches_a_scan_of_quantities(seed):
    rng, market = np.random.default_rng(seed), random_market(seed, 5)
    menu = pe.Menu(np.sort(rng.uniform(0.5, 5, 3))[::-1], np.sort(rng.uniform(0.1, 4, 2))[::-1])
    quantity = np.append(np.linspace(0, 45, 90_001), menu.thresholds)
    price = menu.prices[(quantity[:, None] <= menu.thresholds).sum(axis=1)]
    surplus = market.theta[:, None] * np.log1p(quantity) - price * quantity
    chosen = pe.self_select(market, menu).allocations
    assert chosen == pytest.approx(quantity[surplus.argmax(axis=1)], abs=1e-3)
