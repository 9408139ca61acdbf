"""A few prices (PP), solved exactly."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from .clusters import CheapestPartitions, Partition, cheapest_partitions, super_groups
from .market import Market, ranked
from .outcome import Outcome, in_given_order, rank_of
from .validation import Floats, as_count
from .water_filling import count_served, fill


def partial_pricing(market: Market, n_prices: int) -> Outcome:
    """Earn the most that at most `n_prices` prices allow.

    Groups that are not served are quoted the lowest price, and decline it.

    Examples
    --------
    >>> market = Market(theta=[16, 8, 4, 2, 1], users=[2, 3, 5, 10, 80], capacity=100)
    >>> partial_pricing(market, 2).prices.round(3)
    array([1.688, 1.688, 1.688, 0.645, 0.645])
    """
    groups = ranked(market)
    partition = best_partition(groups, as_count("n_prices", n_prices))
    solved = price_partition(groups, partition)
    quoted = solved.prices[: partition[-1]]
    prices = quoted[rank_of(market.theta, groups.theta[: partition[-1]])]
    return in_given_order(market, solved, prices)


def best_partition(groups: Market, n_prices: int) -> Partition:
    """The clusters that earn the most in a ranked market."""
    # No scheme serves more groups than CP does.
    reach = count_served(np.sqrt(groups.theta), groups.users, groups.capacity)
    if n_prices >= reach:
        return tuple(range(1, reach + 1))
    theta, users = groups.theta[:reach], groups.users[:reach]
    table = cheapest_partitions(theta, users, n_prices)
    revenue = candidate_revenues(theta, users, table)(groups.capacity)
    j, k = np.unravel_index(revenue.argmax(), revenue.shape)
    return table.partition(int(j) + 1, int(k) + 1)


def candidate_revenues(
    theta: Floats, users: Floats, table: CheapestPartitions
) -> Callable[[float], Floats]:
    """Return a function of capacity: what j + 1 prices earn from the top k + 1 groups, at [j, k].

    An entry is −∞ where the lowest of those groups would not buy. The optimum is the best entry,
    which need not be in the last column that has one.
    """
    crowd, value = np.cumsum(users), np.cumsum(users * theta)
    cost, cut = table.cost[1:, 1:], table.last_cut[1:, 1:]
    last_value = value - np.concatenate([[0.0], value])[cut]
    last_crowd = crowd - np.concatenate([[0.0], crowd])[cut]
    # A cluster too small to register in the running totals is priced as its lowest group.
    last_theta = np.divide(
        last_value, last_crowd, out=np.tile(theta, (len(cut), 1)), where=last_crowd > 0
    )

    def revenues(capacity: float) -> Floats:
        root_lambda = cost / (capacity + crowd)
        buys = theta > np.sqrt(np.maximum(last_theta, theta)) * root_lambda
        buys[0, 0] = True  # the top group alone always buys
        return np.where(buys, value - cost * root_lambda, -np.inf)

    return revenues


def price_partition(groups: Market, partition: Partition) -> Outcome:
    """Price given clusters: CP shares capacity among them, then SP sells each one's share.

    Groups beyond the partition are quoted their own θ, and buy nothing.
    """
    mean_theta, sizes = super_groups(groups.theta, groups.users, partition)
    _, mean_shares = fill(np.sqrt(mean_theta), sizes, groups.capacity)
    prices, allocations = groups.theta.copy(), np.zeros_like(groups.theta)
    for (start, end), share in zip(pairwise((0, *partition)), sizes * mean_shares, strict=True):
        members = slice(start, end)
        prices[members], allocations[members] = fill(
            groups.theta[members], groups.users[members], share
        )
    return Outcome(groups, prices, allocations)
