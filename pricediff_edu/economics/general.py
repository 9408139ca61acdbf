"""Appendix A: pricing when utility has any shape.

A user buys until θ·u′(s) is the price, and CP gives every buyer the same marginal revenue. With no
formula to invert either curve, each is tabulated and then read backwards.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .market import Market, require_market
from .outcome import Outcome
from .utility import Curve, Utility
from .validation import Floats

# The tables run from this share of the capacity per user, which counts as nothing.
NOTHING, TABLE_POINTS = 1e-13, 900
NOISE = 1e-8


@dataclass(frozen=True, repr=False, eq=False)
class GeneralOutcome(Outcome):
    utility: Utility

    @property
    def consumer_surplus(self) -> float:
        worth = self.utility.value(self.allocations) - self.utility.value(np.zeros(1))
        return self._total(self.market.theta * worth) - self.revenue


def general_complete_pricing(market: Market, utility: Utility) -> Outcome:
    """The best price for each group. Capacity is left unsold if selling it would lower revenue.

    Raise ValueError unless revenue is strictly concave up to its peak.

    Examples
    --------
    >>> outcome = general_complete_pricing(Market([4, 1], [10, 90], 150), Utility.exponential())
    >>> round(outcome.capacity_used, 4)
    100.0
    """
    s = _quantities(market, utility)
    margins = _Falling(utility.marginal_revenue, s)
    _require_concave(margins)
    bought = margins.quantities(_clearing_level(market, margins) / market.theta)
    prices = market.theta * utility.marginal(np.maximum(bought, s[0]))
    return GeneralOutcome(market, prices, bought, utility)


def general_single_pricing(market: Market, utility: Utility) -> Outcome:
    """The best single price, which need not sell out either.

    Examples
    --------
    >>> general_single_pricing(Market([4, 1], [10, 90], 100), Utility.logarithmic()).prices.round(4)
    array([0.65, 0.65])
    """
    s = _quantities(market, utility)
    worth = _Falling(utility.marginal, s)
    if (np.diff(worth.heights) > NOISE * worth.heights[:-1]).any() or worth.is_flat:
        raise ValueError("utility is not strictly concave: marginal must fall as s grows.")
    price = _clearing_level(market, worth)
    # While marginal revenue is positive a lower price earns more, and selling out is best.
    sated = s[utility.marginal_revenue(s) <= 0]
    top = market.theta.max() * float(utility.marginal(sated[0] / 2)) if len(sated) else 0
    if top > price:
        low = max(price, top * 1e-6 * market.theta.min() / market.theta.max())
        for _ in range(4):  # revenue may have a peak for each group, so scan, and then zoom in
            tried = np.geomspace(low, top, 80)
            revenues = tried * (worth.quantities(tried[:, None] / market.theta) @ market.users)
            best = int(revenues.argmax())
            price, low, top = tried[best], tried[max(best - 1, 0)], tried[min(best + 1, 79)]
    bought = worth.quantities(price / market.theta)
    return GeneralOutcome(market, np.full_like(bought, price), bought, utility)


class _Falling:
    """A falling curve, read from height to quantity."""

    def __init__(self, curve: Curve, s: Floats) -> None:
        self.curve, self.s = curve, s
        with np.errstate(all="ignore"):
            self.heights = curve(s)
        if not np.isfinite(self.heights).all():
            place = s[np.isfinite(self.heights).argmin()]
            raise ValueError(f"utility's marginal is not a finite number at s = {place:.3g}.")
        self._rising = -np.minimum.accumulate(self.heights)

    @property
    def is_flat(self) -> bool:
        return bool(self.heights[0] <= 0 or self.heights.min() > self.heights[0] * (1 - NOISE))

    def quantities(self, heights: Floats) -> Floats:
        after = np.searchsorted(self._rising, -heights)
        right = np.clip(after, 1, len(self.s) - 1)
        low, high = self.s[right - 1], self.s[right]
        s, miss, rise = low, -self._rising[right - 1] - heights, np.diff(-self._rising)[right - 1]
        gradient = np.minimum(rise / (high - low), -1e-300)
        for _ in range(4):  # each pass along the table's chord gains about two digits
            s = np.clip(s - np.clip(miss, gradient * high, -gradient * high) / gradient, low, high)
            miss = self.curve(s) - heights
        return np.where(after == 0, 0.0, s)


def _quantities(market: Market, utility: Utility) -> Floats:
    require_market(market)
    if not isinstance(utility, Utility):
        raise ValueError(f"utility is {utility!r}, but it must be a Utility(value, marginal).")
    most = 2 * market.capacity / market.users[market.users > 0].min()
    return np.geomspace(NOTHING * market.capacity / market.users.sum(), most, TABLE_POINTS)


def _clearing_level(market: Market, curve: _Falling) -> float:
    """The height at which users take the whole capacity, or next to zero if they never do."""

    def excess(log_level: float) -> float:
        taken = curve.quantities(np.exp(log_level) / market.theta) @ market.users
        return float(np.log(max(float(taken) / market.capacity, 1e-9)))

    high = np.log(2 * market.theta.max() * curve.heights[0])
    lowest = curve.heights.min() if curve.heights.min() > 0 else 1e-12 * curve.heights[0]
    low = np.log(float(market.theta.min())) + np.log(float(lowest))
    if excess(low) <= 0:
        return float(np.exp(low))
    return float(np.exp(brentq(excess, low, high, xtol=1e-12)))


def _require_concave(margins: _Falling) -> None:
    positive = np.maximum(margins.heights, 0)
    noise = NOISE * np.maximum(positive[:-1], NOISE * positive[0])
    rises = np.flatnonzero(np.diff(positive) > noise)
    if len(rises) or margins.is_flat:
        how = f"rises near s = {margins.s[rises[0]]:.3g}" if len(rises) else "does not fall"
        raise ValueError(
            f"Revenue is not strictly concave for this utility: marginal revenue {how}. Equal "
            "marginal revenues then need not be the optimum, so Appendix A does not apply."
        )
