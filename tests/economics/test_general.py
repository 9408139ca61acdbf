"""Appendix A."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize

import pricediff_edu as pe
from tests.economics.test_menus import TOWN, random_market

LOG, EXPONENTIAL = pe.Utility.logarithmic(), pe.Utility.exponential()


@pytest.mark.parametrize(
    "market", [*map(random_market, range(15)), pe.Market([2e-6, 9e-6, 2e-6], [1, 0, 3], 1e4)]
)
def test_the_logarithm_matches_the_closed_forms(market):
    pairs = [
        (pe.general_complete_pricing(market, LOG), pe.complete_pricing(market)),
        (pe.general_single_pricing(market, LOG), pe.single_pricing(market)),
    ]
    for general, exact in pairs:
        occupied = market.users > 0
        assert general.allocations[occupied] == pytest.approx(
            exact.allocations[occupied], rel=1e-6, abs=1e-7
        )
        assert general.revenue == pytest.approx(exact.revenue, rel=1e-7)
        assert general.welfare == pytest.approx(exact.welfare, rel=1e-7)


@pytest.mark.parametrize("alpha", [0.2, 0.5, 0.9])
def test_constant_elasticity_gains_nothing(alpha):
    utility = pe.Utility.alpha_fair(alpha)
    price = (TOWN.users @ TOWN.theta ** (1 / alpha) / TOWN.capacity) ** alpha
    assert pe.general_complete_pricing(TOWN, utility).prices == pytest.approx(price, rel=1e-6)
    assert pe.general_single_pricing(TOWN, utility).prices == pytest.approx(price, rel=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_the_exponential_matches_generic_searches(seed):
    market = random_market(seed)
    weights, each = market.users / market.users.sum(), market.capacity / market.users.sum()
    found = minimize(
        lambda s: -weights @ (market.theta * s * np.exp(-s)),
        np.zeros(len(weights)),
        bounds=[(0, 2)] * len(weights),
        constraints={"type": "ineq", "fun": lambda s: each - weights @ s},
        options={"ftol": 1e-13, "maxiter": 500},
    )
    complete = pe.general_complete_pricing(market, EXPONENTIAL)
    assert complete.revenue == pytest.approx(-found.fun * market.users.sum(), rel=1e-6)
    assert complete.capacity_used == pytest.approx(min(market.capacity, market.users.sum()))
    assert not complete.oversold

    prices = np.geomspace(0.01, 25, 50_000)
    sold = np.maximum(np.log(market.theta / prices[:, None]), 0) @ market.users
    single = pe.general_single_pricing(market, EXPONENTIAL)
    assert single.revenue == pytest.approx((prices * sold)[sold <= market.capacity].max(), rel=2e-3)
    assert not single.oversold


def test_a_learners_utility_need_not_handle_arrays():
    own = pe.Utility(lambda s: math.log(1 + s), lambda s: 1 / float(1 + s))
    assert pe.general_complete_pricing(TOWN, own).revenue == pytest.approx(103.245131)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: pe.Utility.alpha_fair(0), "strictly concave only"),
        (lambda: pe.Utility.alpha_fair(1), "strictly concave only"),
        (lambda: pe.Utility(np.log1p, lambda s: 1 / s), "must be the derivative"),
        (lambda: pe.Utility(np.log1p, 1), "must be a function"),
        (lambda: pe.general_complete_pricing(TOWN, np.log1p), "must be a Utility"),
        (
            lambda: pe.general_complete_pricing(TOWN, pe.Utility(np.square, lambda s: 2 * s)),
            "rises",
        ),
        (
            lambda: pe.general_complete_pricing(TOWN, pe.Utility(np.log, lambda s: 1 / s)),
            "not strictly concave",
        ),
        (
            lambda: pe.general_single_pricing(TOWN, pe.Utility(np.square, lambda s: 2 * s)),
            "must fall",
        ),
    ],
)
def test_bad_utilities_are_named(attempt, words):
    with pytest.raises(ValueError, match=words):
        attempt()
