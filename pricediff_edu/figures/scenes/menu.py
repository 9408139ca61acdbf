"""A quantity menu, and the tier that each group picks from it."""

import numpy as np

from ...economics.complete import complete_pricing
from ...economics.demand import surplus
from ...economics.incentives import iccp
from ...economics.menu import Menu, choices, tier_limits
from ...economics.outcome import Outcome
from ...economics.validation import Floats, Indices
from .. import scoreboard
from ..dials import even_dial, ratio_dial
from ..groups import colours, n3, sub, tag, who
from ..panel import set_segments
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import INK, MUTED, SMALL_FONT

POINTS_PER_TIER = 14


class QuantityMenu(Scene):
    """There is a tier for each group that CP serves."""

    title = "A menu for hidden types"
    optimum_button = "Show the CP menu"

    def build(self) -> None:
        self.complete, self.cp_menu = complete_pricing(self.groups), iccp(self.groups).menu
        prices, thresholds = self.cp_menu.prices, self.cp_menu.thresholds
        low, high = prices[-1] * 0.75, prices[0] * 1.5
        self.right = 1.5 * self.complete.allocations[0]
        self.price_names = [f"price_{q + 1}" for q in range(len(prices))]
        self.limit_names = [f"threshold_{q + 1}" for q in range(len(thresholds))]
        least = min([self.right / 50, *thresholds])
        self.dials = [
            even_dial(name, f"Threshold {q + 1}", least, 0.95 * self.right, thresholds[q])
            for q, name in enumerate(self.limit_names)
        ] + [
            ratio_dial(name, f"Price p{sub(q + 1)}", low, high, prices[q])
            for q, name in enumerate(self.price_names)
        ]

        self.picture = Picture(
            ("The menu, and what each group buys", 1), ("Each picks its highest point", 1)
        )
        menu, gains = self.picture.panels
        menu.x_axis("units bought s", (0, self.right))
        self.top = 1.15 * high
        menu.y_axis("price for every unit p", (0, self.top))
        self.steps = menu.line(INK, linewidth=2.5)
        self.walls = menu.line(MUTED, linewidth=1.5, linestyle=":")
        self.price_handles = [menu.handle(name, "y") for name in self.price_names]
        self.limit_handles = [menu.handle(name, "x") for name in self.limit_names]
        palette = colours(self.groups)
        self.buys = [menu.dots(colour, marker="D", markersize=10) for colour in palette]
        self.buy_labels = [menu.label("sw nw", size=SMALL_FONT, gap=7) for _ in palette]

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
        menu = Menu([values[n] for n in self.price_names], [values[n] for n in self.limit_names])
        tiers, quantities = choices(self.groups.theta, menu)
        outcome = Outcome(self.groups, menu.prices[tiers], quantities)
        floors, ceilings = tier_limits(menu)
        ceilings[0] = self.right
        self._draw_menu(menu, floors, ceilings, outcome)
        self._draw_surplus(menu, floors, ceilings, outcome)
        verdict = scoreboard.verdict(outcome, self.complete.revenue, "the CP revenue")
        return Reading(f"{self._who_moves(tiers, outcome)} {verdict}", outcome)

    def _draw_menu(self, menu: Menu, floors: Floats, ceilings: Floats, outcome: Outcome) -> None:
        set_segments(self.steps, floors, ceilings, menu.prices, menu.prices)
        set_segments(self.walls, menu.thresholds, menu.thresholds, 0, self.top)
        for q, handle in enumerate(self.price_handles):
            knob = 0.92 * self.right if q == 0 else 0.6 * floors[q] + 0.4 * ceilings[q]
            handle.put(max(knob, floors[q]), menu.prices[q], (floors[q], ceilings[q]))
        for handle, threshold in zip(self.limit_handles, menu.thresholds, strict=True):
            handle.put(threshold, 0.96 * self.top, (0, self.top))
        for i, s in enumerate(np.minimum(outcome.allocations, self.right)):
            self.buys[i].set_data([s], [outcome.prices[i]])
            self.buys[i].set_visible(s > 0)
            self.buy_labels[i].put(s, outcome.prices[i], str(i + 1) if s else "")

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
        for i in range(len(self.price_names)):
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
        names = self.price_names if moved in self.price_names else self.limit_names
        place, value = names.index(moved), values[moved]
        above = {name: max(values[name], value) for name in names[:place]}
        return values | above | {name: min(values[name], value) for name in names[place + 1 :]}

    def optimum(self, values: Values) -> Values:
        return self.start()
