"""Sharing out capacity: the one equation behind both SP and CP.

Each scheme looks for the cut-off c at which Σ Nᵢ·(xᵢ/c − 1)⁺ = S. With one price, x is θ and c is
the price. With a price for each group, x is √θ and c is √λ. Here x is always sorted falling.
"""

import numpy as np

from .validation import Floats

# A group whose entry point equals the capacity must stay out, however the last bit was rounded.
ENTRY_TOLERANCE = 1e-14


def entry_capacities(x: Floats, users: Floats) -> Floats:
    """The capacity above which each group k starts to buy: Σ_{i<k} Nᵢ·(xᵢ/xₖ − 1)."""
    users_ahead = np.cumsum(users)[:-1]
    return np.append(0.0, np.cumsum(users_ahead * -np.diff(x)) / x[1:])


def candidate_cutoffs(x: Floats, users: Floats, capacity: float) -> Floats:
    """The cut-off if exactly the top k groups bought, for k = 1, 2, …"""
    return np.cumsum(users * x) / (capacity + np.cumsum(users))


def count_served(x: Floats, users: Floats, capacity: float) -> int:
    """The threshold K: how many groups get a positive share."""
    entry = entry_capacities(x, users)
    rounding = ENTRY_TOLERANCE * (entry + np.cumsum(users) - users)
    return max(1, int(np.count_nonzero(capacity > entry + rounding)))


def fill(x: Floats, users: Floats, capacity: float) -> tuple[float, Floats]:
    """Return the cut-off c, and each user's share (x/c − 1)⁺."""
    last = count_served(x, users, capacity) - 1
    cutoff = float(candidate_cutoffs(x, users, capacity)[last])
    # x[last] − c, in a form that keeps its digits when each user's share is tiny.
    spare = capacity - entry_capacities(x, users)[last]
    margin = x[last] * spare / (capacity + users[: last + 1].sum())
    shares = (x - x[last] + margin) / cutoff
    shares[last + 1 :] = 0.0
    return cutoff, shares
