"""Total demand against capacity, at one price for all."""

import numpy as np

from ...economics.demand import purchases
from ...economics.outcome import at_prices
from ...economics.single import single_pricing
from .. import scoreboard
from ..dials import ratio_dial
from ..groups import capacity_dial, colours, n3, tag, who_is_out
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import INK, MUTED, SMALL_FONT, SP_LINE


class SinglePrice(Scene):
    title = "One price for all"
    optimum_button = "Show the optimum"

    def build(self) -> None:
        theta, capacity = self.groups.theta, capacity_dial(self.groups)
        self.right = capacity.high * 1.1
        low = single_pricing(self.groups.with_capacity(self.right)).prices[0] / 1.25
        start = float(f"{min(1.7 * single_pricing(self.groups).prices[0], theta[0] * 0.9):.2g}")
        self.dials = [ratio_dial("price", "Price p", low, theta[0] * 1.15, start), capacity]
        self.bottom, self.top = min(low, start) / 1.15, theta[0] * 1.5

        self.picture = Picture(
            ("The best price is where demand meets capacity", 3), (scoreboard.TITLE, 1)
        )
        panel, score = self.picture.panels
        panel.x_axis("units, all users together", (0, self.right))
        panel.y_axis("price per unit p (log scale)", (self.bottom, self.top), log=True)
        prices = np.unique([*np.geomspace(self.bottom, theta[0], 200), *theta])
        wanted = purchases(theta, prices[:, None]) @ self.groups.users
        panel.axes.plot(wanted, prices, color=INK, linewidth=2)

        self.bars = [panel.line(colour, linewidth=9) for colour in colours(self.groups)]
        self.price_line = panel.line(linestyle=SP_LINE, linewidth=1.5)
        self.capacity_line = panel.line(MUTED)
        self.price_handle = panel.handle("price", "y")
        self.capacity_handle = panel.handle("capacity", "x")
        self.price_label = panel.label("ne se", bold=True, gap=8)
        self.capacity_label = panel.label("e w", MUTED, bold=True, gap=10)
        for i in np.flatnonzero(theta > self.bottom):
            panel.axes.axhline(theta[i], color=colours(self.groups)[i], linewidth=1, linestyle=":")
            label = panel.label("nw sw", MUTED, size=SMALL_FONT, gap=2)
            label.put(self.right, theta[i], f"{tag(self.groups, int(i))}, θ = {n3(theta[i])}")
        self.scoreboard = scoreboard.Scoreboard(score, self.groups)

    def update(self, values: Values) -> Reading:
        price, capacity = values["price"], values["capacity"]
        market = self.groups.with_capacity(capacity)
        outcome, best = at_prices(market, price), single_pricing(market).revenue
        edges = np.minimum([0, *np.cumsum(market.users * outcome.allocations)], self.right)
        for bar, left, right in zip(self.bars, edges, edges[1:], strict=False):
            bar.set_data([left, right], [price, price])
            bar.set_visible(right > left)
        self.price_line.set_data([edges[-1], self.right], [price, price])
        self.price_handle.put(edges[-1], price, (0, self.right))
        self.price_label.put(edges[-1], price, f"p = {n3(price)}")
        self.capacity_line.set_data([capacity, capacity], [self.bottom, self.top])
        self.capacity_handle.put(capacity, self.top / 1.13, (self.bottom, self.top))
        self.capacity_label.put(capacity, self.top / 1.13, f"S = {n3(capacity)}")
        self.scoreboard.show(outcome, best)
        verdict = scoreboard.verdict(outcome, best, "the most that one price can earn")
        priced_out = who_is_out(market, outcome.prices, outcome.allocations)
        return Reading(f"{verdict} {priced_out}", outcome)

    def optimum(self, values: Values) -> Values:
        best = single_pricing(self.groups.with_capacity(values["capacity"]))
        return values | {"price": best.prices[0]}
