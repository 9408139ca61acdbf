"""Cut the groups into clusters, and see what the best prices for those cuts earn."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...economics.clusters import Partition
from ...economics.market import Market
from ...economics.outcome import Outcome
from ...economics.partial import best_partition, partial_pricing, price_partition
from ...economics.water_filling import count_served
from .. import scoreboard
from ..dials import count_dial
from ..groups import HALF_COLUMN, capacity_dial, n3, numbered, theta_columns
from ..panel import set_segments
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import MUTED, PP_LINE

MOST_PRICES = 4


class ClusterCuts(Scene):
    """A cut with value c lies between groups c and c + 1."""

    title = "Cut the clusters"
    optimum_button = "Show the optimum"
    min_groups = 2

    def build(self) -> None:
        most, capacity = min(self.n_groups, MOST_PRICES), capacity_dial(self.groups)
        self.cuts = [f"cut_{j}" for j in range(1, most)]
        self.dials = [count_dial("n_prices", "Prices J", 1, most, 2), capacity] + [
            count_dial(name, f"Cut {j} after group", 1, self.n_groups - 1, j)
            for j, name in enumerate(self.cuts, start=1)
        ]
        roomiest = self.groups.with_capacity(capacity.high)
        self.low = partial_pricing(roomiest, self.n_groups).prices.min() / 2
        self.high = self.groups.theta[0] * 1.8

        self.picture = Picture(("Groups between two cuts share a price", 3), (scoreboard.TITLE, 1))
        panel, score = self.picture.panels
        theta_columns(panel, self.groups, self.low, self.high)
        self.walls = panel.line(MUTED)
        self.prices = panel.line(linestyle=PP_LINE, linewidth=2.5)
        self.handles = [panel.handle(name, "x") for name in self.cuts]
        self.labels = [panel.label("n s", bold=True) for _ in range(most)]
        self.scoreboard = scoreboard.Scoreboard(score, self.groups)

    def update(self, values: Values) -> Reading:
        market, n_prices = self.groups.with_capacity(values["capacity"]), int(values["n_prices"])
        cuts = [int(values[name]) for name in self.cuts[: n_prices - 1]]
        outcome, partition = _best_prices(market, cuts)
        clusters = list(pairwise((0, *partition)))

        walls = np.array(cuts) - 0.5
        set_segments(self.walls, walls, walls, self.low, self.high)
        for handle, label in zip(self.handles, self.labels[1:], strict=True):
            handle.visible = False
            label.set_visible(False)
        for handle, wall in zip(self.handles, walls, strict=False):
            handle.put(wall, self.high / 1.15, (self.low, self.high))
        first, after = np.transpose(clusters)
        prices = outcome.prices[first]
        set_segments(self.prices, first - HALF_COLUMN, after - 1 + HALF_COLUMN, prices, prices)
        for label, middle, price in zip(self.labels, (first + after - 1) / 2, prices, strict=False):
            label.put(middle, price, n3(price))

        best = _best_revenue(market, n_prices)
        self.scoreboard.show(outcome, best)
        benchmark = "the best for one price" if n_prices == 1 else f"the best for {n_prices} prices"
        charges = "; ".join(
            f"{n3(price)} for {numbered(range(*cluster))}"
            for price, cluster in zip(prices, clusters, strict=True)
        )
        unserved = np.flatnonzero(outcome.allocations == 0)
        out = f" That leaves out {numbered(unserved)}." if len(unserved) else ""
        verdict = scoreboard.verdict(outcome, best, benchmark)
        return Reading(f"{verdict} Your cuts lead to {charges}.{out}", outcome)

    def dragged_to(self, name: str, coordinate: float) -> float:
        return coordinate + 0.5

    def idle(self, values: Values) -> set[str]:
        return set(self.cuts[int(values["n_prices"]) - 1 :])

    def reconcile(self, values: Values, moved: str) -> Values:
        names = self.cuts[: int(values["n_prices"]) - 1]
        room = self.n_groups - len(names)
        # Less its own rank, each cut need only be no further left than the one before.
        slack = np.clip([values[name] - j for j, name in enumerate(names)], 1, room)
        if moved in names:
            pushed = names.index(moved)
            slack[:pushed] = np.minimum(slack[:pushed], slack[pushed])
        cuts = np.maximum.accumulate(slack) + np.arange(len(names))
        return values | dict(zip(names, cuts, strict=True))

    def optimum(self, values: Values) -> Values:
        n_prices = int(values["n_prices"])
        partition = best_partition(self.groups.with_capacity(values["capacity"]), n_prices)
        # Fewer clusters than prices means one group in each, and spare cuts change nothing.
        cuts = partition[:-1] if len(partition) == n_prices else range(1, n_prices)
        return values | dict(zip(self.cuts, cuts, strict=False))


def _best_prices(market: Market, cuts: list[int]) -> tuple[Outcome, Partition]:
    """Try each number of served groups from SP's to CP's, and keep the one that earns most."""
    fewest, most = (
        count_served(x, market.users, market.capacity) for x in (market.theta, market.theta**0.5)
    )
    partitions = [(*(cut for cut in cuts if cut < k), k) for k in range(fewest, most + 1)]
    options = [(price_partition(market, partition), partition) for partition in partitions]
    return max(options, key=lambda option: option[0].revenue)


@lru_cache(maxsize=8)
def _best_revenue(market: Market, n_prices: int) -> float:
    return partial_pricing(market, n_prices).revenue
