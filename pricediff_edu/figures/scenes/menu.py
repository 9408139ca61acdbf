"""A quantity menu, and the tier that each group picks from it."""

import numpy as np

from ...economics.complete import complete_pricing
from ...economics.demand import surplus
from ...economics.incentives import iccp
from ...economics.menu import Menu, choices, tier_limits
from ...economics.outcome import Outcome
from ...economics.validation import Floats, Indices
from .. import scoreboard
from ..groups import colours, n3, tag, who
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import MUTED, SMALL_FONT
from .menu_board import MenuBoard

POINTS_PER_TIER = 14


class QuantityMenu(Scene):
    """There is a tier for each group that CP serves."""

    title = "A menu for hidden types"
    optimum_button = "Show the CP menu"

    def build(self) -> None:
        self.complete, self.cp_menu = complete_pricing(self.groups), iccp(self.groups).menu
        self.picture = Picture(
            ("The menu, and what each group buys", 1), ("Each picks its highest point", 1)
        )
        board, gains = self.picture.panels
        self.right = 1.5 * self.complete.allocations[0]
        self.board = MenuBoard(board, self.groups, self.cp_menu, self.right)
        self.dials, palette, prices = self.board.dials, colours(self.groups), self.cp_menu.prices

        gains.x_axis("units bought s", (0, self.right))
        top_surplus = float(surplus(self.groups.theta[0], prices[0], self.complete.allocations[0]))
        self.ceiling = 1.6 * top_surplus
        gains.y_axis("a user's surplus", (-0.1 * self.ceiling, self.ceiling))
        gains.axes.axhline(0, color=MUTED, linewidth=0.8)
        self.curves = [gains.line(colour) for colour in palette]
        self.peaks = [gains.dots(colour, marker="D", markersize=10) for colour in palette]
        self.best_line = gains.line(MUTED, linewidth=1, linestyle=":")
        self.peak_labels = [gains.label("n ne se", size=SMALL_FONT, gap=9) for _ in palette]

    def update(self, values: Values) -> Reading:
        menu = self.board.menu(values)
        tiers, quantities = choices(self.groups.theta, menu)
        outcome = Outcome(self.groups, menu.prices[tiers], quantities)
        floors, ceilings = tier_limits(menu)
        ceilings[0] = self.right
        self.board.show(menu, outcome)
        self._draw_surplus(menu, floors, ceilings, outcome)
        verdict = scoreboard.verdict(outcome, self.complete.revenue, "the CP revenue")
        return Reading(f"{self._who_moves(tiers, outcome)} {verdict}", outcome)

    def _draw_surplus(self, menu: Menu, floors: Floats, ceilings: Floats, outcome: Outcome) -> None:
        along = np.expm1(np.linspace(np.log1p(floors), np.log1p(ceilings), POINTS_PER_TIER))
        along = np.vstack([along, np.full_like(floors, np.nan)]).T  # a break after each tier
        kept = surplus(self.groups.theta, outcome.prices, outcome.allocations)
        for i, theta in enumerate(self.groups.theta):
            self.curves[i].set_data(
                along.ravel(), surplus(theta, menu.prices[:, None], along).ravel()
            )
            x, y = min(outcome.allocations[i], self.right), min(kept[i], self.ceiling)
            self.peaks[i].set_data([x], [y])
            self.peak_labels[i].put(x, y, f"{tag(self.groups, i, 70)}: {n3(kept[i])}")
        self.best_line.set_data([0, self.right], [kept[0], kept[0]])

    def _who_moves(self, tiers: Indices, outcome: Outcome) -> str:
        for i in range(len(self.cp_menu.prices)):
            name, s = who(self.groups, i), outcome.allocations[i]
            if s == 0:
                return f"{name} buys nothing: its θ is not above the lowest price."
            if tiers[i] > i:
                return (
                    f"{name} defects to tier {tiers[i] + 1}: taking only {n3(s)} at the lower "
                    f"price {n3(outcome.prices[i])} leaves it more surplus than its own tier does."
                )
            if tiers[i] < i:
                return f"{name} moves up to tier {tiers[i] + 1}: its own tier allows too little."
        return "Every group picks the tier meant for it."

    def reconcile(self, values: Values, moved: str) -> Values:
        return self.board.reconcile(values, moved)

    def optimum(self, values: Values) -> Values:
        return self.start()
