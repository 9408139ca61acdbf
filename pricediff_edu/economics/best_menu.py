"""The best menu that a search can find when ICCP fails. The paper leaves this open.

Give each served group a price and a quantity, and put the thresholds at those quantities. The
search then asks for the most revenue at which the capacity holds and nobody prefers another tier.
The problem is not convex, so it starts from several places, and promises only the best it found.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from .complete import complete_pricing
from .incentives import iccp
from .market import Market, ranked
from .menu import Menu, choices, self_select
from .partial import partial_pricing
from .single import single_pricing
from .validation import Floats

MAX_SERVED = 12
# Room left in each constraint, so that the solver's rounding cannot tip a user's choice.
MARGINS = (1e-8, 1e-6)
SLOPE_STEP = 1e-6


def best_menu(market: Market) -> Menu:
    """Return the best menu found. It never oversells, and earns from the SP to the CP revenue.

    It is the ICCP menu whenever that works. CP must serve at most 12 distinct groups.

    Examples
    --------
    >>> market = Market(theta=[2, 1], users=[10, 10], capacity=40)
    >>> round(self_select(market, best_menu(market)).revenue, 4)
    20.2661
    """
    groups = ranked(market)
    reach = complete_pricing(groups).groups_served
    if reach > MAX_SERVED:
        raise ValueError(
            f"CP serves {reach:,} groups in this market, but the search for the best menu is "
            f"limited to {MAX_SERVED}. Merge groups that are close in θ."
        )
    return _search(groups)


@lru_cache(maxsize=32)
def _search(groups: Market) -> Menu:
    report, single = iccp(groups), single_pricing(groups)
    if report.achievable and _earnings(groups, report.menu) > 0:
        return report.menu
    found = [Menu(single.prices[:1], [])]
    # A menu's prices can be low enough for one group more than CP serves.
    most = min(len(report.menu.prices) + 1, len(groups.theta))
    for n_served in range(single.groups_served, most + 1):
        problem = _Problem(groups, n_served)
        for start in problem.starts():
            found += problem.solve(start)
    return _tidied(groups, max(found, key=lambda menu: _earnings(groups, menu)))


def _earnings(groups: Market, menu: Menu) -> float:
    """Judge a menu by what users do with it, not by what the solver believes."""
    outcome = self_select(groups, menu)
    return 0.0 if outcome.oversold else outcome.revenue


def _tidied(groups: Market, menu: Menu) -> Menu:
    """Remove each tier that nobody needs, from the cheapest up."""
    enough = max(_earnings(groups, menu) * (1 - 1e-7), single_pricing(groups).revenue)
    for tier in reversed(range(1, len(menu.prices))):
        for dropped in (tier, tier - 1):
            simpler = Menu(np.delete(menu.prices, dropped), np.delete(menu.thresholds, tier - 1))
            if _earnings(groups, simpler) >= enough:
                menu = simpler
                break
    return menu


class _Problem:
    """Serve the top groups. The unknowns x are each ln(θ/p), then each ln(1 + s).

    In those terms a user at their demand has both equal, and the unit of money drops out.
    """

    def __init__(self, groups: Market, n_served: int) -> None:
        self.groups, self.k = groups, n_served
        self.theta, self.users = groups.theta[:n_served], groups.users[:n_served]
        self.next_theta = groups.theta[n_served:][:1].sum()
        self.upper, self.lower = np.triu_indices(n_served, 1)
        self.scale = single_pricing(groups).revenue
        self.widest = np.log1p(groups.capacity / self.users.min())

    def starts(self) -> Iterator[Floats]:
        top = Market(self.theta, self.users, self.groups.capacity)
        for n_prices in sorted({1, min(2, self.k), min(3, self.k), self.k}):
            x = np.maximum(np.log(self.theta / partial_pricing(top, n_prices).prices), 1e-3)
            yield np.append(x, np.minimum.accumulate(x))

    def solve(self, x: Floats) -> Iterator[Menu]:
        for margin in MARGINS:
            x = minimize(  # type: ignore[call-overload]
                lambda x: self._measures(x, 0)[0],
                x,
                jac=lambda x: self._slopes(x, 0)[0],
                bounds=[(1e-12, self.widest + 1)] * len(x),
                constraints={
                    "type": "ineq",
                    "fun": lambda x, margin=margin: self._measures(x, margin)[1:],
                    "jac": lambda x, margin=margin: self._slopes(x, margin)[1:],
                },
                method="SLSQP",
                options={"ftol": 1e-11, "maxiter": 80},
            ).x
            if not np.isfinite(x).all():
                return
            prices, bought = self.theta * np.exp(-x[: self.k]), np.expm1(x[self.k :])
            menu = Menu(np.minimum.accumulate(prices), np.minimum.accumulate(bought)[1:])
            yield menu
            if np.allclose(choices(self.theta, menu)[1], bought, rtol=1e-7):
                return

    def _measures(self, x: Floats, margin: float) -> Floats:
        """Minus the revenue, then everything that must not be negative. x may hold many rows."""
        wanted, taken = x[..., : self.k], x[..., self.k :]
        p, s = self.theta * np.exp(-wanted), np.expm1(taken)
        own = taken - p * s / self.theta  # surplus, over θ
        # Downwards, a group takes all that the next tier allows.
        step = taken[..., :-1] - taken[..., 1:]
        below = taken[..., 1:] - (p * s)[..., 1:] / self.theta[:-1]
        # Upwards, it takes its demand at the higher price, as far as that tier's limits allow.
        up, low = self.upper, self.lower
        there = np.clip(self.theta[low] / p[..., up] - 1, s[..., up + 1], s[..., up])
        above = np.log1p(there) - p[..., up] * there / self.theta[low]
        parts = [
            -((p * s) @ self.users)[..., None] / self.scale,
            1 - 100 * margin - (s @ self.users)[..., None] / self.groups.capacity,
            wanted - taken,
            (taken - wanted)[..., :1],  # the top tier has no ceiling
            step,
            np.log(p[..., :-1] / p[..., 1:]),
            (p[..., -1:] - self.next_theta) / self.theta[-1],
            own[..., :-1] - below - margin * step,
            own[..., low] - above - margin * (np.log1p(there) - taken[..., low]),
        ]
        return np.concatenate(parts, axis=-1)

    def _slopes(self, x: Floats, margin: float) -> Floats:
        nudges = SLOPE_STEP * np.eye(len(x))
        rise = self._measures(x + nudges, margin) - self._measures(x - nudges, margin)
        return np.ascontiguousarray(rise.T / (2 * SLOPE_STEP))
