"""Algorithms 1 and 2, one guess at a time."""

from ...economics.complete import complete_pricing
from ...economics.market import Market
from ...economics.outcome import Outcome
from ...economics.search import Search, shadow_price_steps, single_price_steps
from ...economics.single import single_pricing
from ..dials import count_dial, ratio_dial
from ..groups import n3, theta_columns, who
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import ALERT, CP_LINE, GOOD, SP_LINE


class SinglePriceSearch(Scene):
    title = "Searching for the single price"
    line_style = SP_LINE
    axis_title = "price per unit p (log scale)"

    def trace(self, market: Market) -> Search:
        return single_price_steps(market)

    def solve(self, market: Market) -> Outcome:
        return single_pricing(market)

    def build(self) -> None:
        size = self.groups.capacity
        capacity = ratio_dial("capacity", "Capacity S", size / 20, size * 10, size)
        self.dials = [count_dial("step", "Step", 1, self.n_groups, 1), capacity]
        roomiest = self.trace(self.groups.with_capacity(capacity.high))
        low = min(roomiest.steps[0].candidate, self.groups.theta[-1]) / 1.6

        self.picture = Picture(("Drop the lowest group until the guess lands inside its column", 1))
        (panel,) = self.picture.panels
        theta_columns(panel, self.groups, low, self.groups.theta[0] * 1.6)
        panel.axes.set_ylabel(self.axis_title)
        self.guess = panel.line(linestyle=self.line_style)
        self.rejected = panel.dots(ALERT, marker="X", markersize=13)
        self.accepted = panel.dots(GOOD, markersize=13)
        self.labels = [panel.label("n s", gap=11) for _ in range(self.n_groups)]

    def update(self, values: Values) -> Reading:
        market = self.groups.with_capacity(values["capacity"])
        search = self.trace(market)
        steps = search.steps[: int(values["step"])]
        k, candidate, theta, accepted = steps[-1]

        self.guess.set_data([-0.5, k - 0.55], [candidate, candidate])
        for dots, verdict in ((self.accepted, True), (self.rejected, False)):
            chosen = [step for step in steps if step.accepted == verdict]
            dots.set_data([step.k - 1 for step in chosen], [step.candidate for step in chosen])
        for label in self.labels:
            label.set_visible(False)
        for label, step in zip(self.labels, reversed(steps), strict=False):
            text = f"{search.symbol}({step.k}) = {n3(step.candidate)}"
            label.put(step.k - 1, step.candidate, text)

        buyers = "only the top group buys" if k == 1 else f"the top {k} groups buy"
        guess = f"Step {len(steps)}: if {buyers}, {search.symbol}({k}) = {n3(candidate)} sells out."
        result = (
            f"which is above that, so the guess holds. Stop, with K = {k} and "
            f"{search.symbol}* = {n3(candidate)}."
            if accepted
            else "which is not above that, so it would not buy. Drop it and take another step."
        )
        sentence = f"{guess} {who(market, k - 1)} has θ = {n3(theta)}, {result}"
        return Reading(sentence, self.solve(market))


class ShadowPriceSearch(SinglePriceSearch):
    title = "Searching for the shadow price"
    line_style = CP_LINE
    axis_title = "shadow price λ (log scale)"

    def trace(self, market: Market) -> Search:
        return shadow_price_steps(market)

    def solve(self, market: Market) -> Outcome:
        return complete_pricing(market)
