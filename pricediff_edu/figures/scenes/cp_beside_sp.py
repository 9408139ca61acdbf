"""Who pays more, and who gets more, when one price becomes many."""

import numpy as np
from matplotlib.lines import Line2D

from ...economics.complete import complete_pricing
from ...economics.outcome import Outcome
from ...economics.single import single_pricing
from ..groups import HALF_COLUMN, capacity_dial, colours, group_axis, n3, numbered, theta_columns
from ..panel import set_box, set_segments
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import CP_LINE, INK, SMALL_FONT, SP_LINE


class CPBesideSP(Scene):
    title = "CP beside SP"

    def build(self) -> None:
        self.dials = [capacity_dial(self.groups)]
        roomiest = self.groups.with_capacity(self.dials[0].high)
        self.picture = Picture(
            ("CP tilts prices towards high θ", 1), ("So purchases become more equal", 1)
        )
        prices, units = self.picture.panels
        low = complete_pricing(roomiest).prices.min() / 1.5
        theta_columns(prices, self.groups, low, self.groups.theta[0] * 1.5)
        self.cp_prices = prices.line(linestyle=CP_LINE, linewidth=3)
        self.sp_price = prices.line(linestyle=SP_LINE, linewidth=1.5)
        self.price_labels = [prices.label("n s", size=SMALL_FONT) for _ in range(self.n_groups)]
        self.sp_label = prices.label("se ne", size=SMALL_FONT, gap=3)

        group_axis(units, self.groups)
        units.y_axis("units per user s", (0, 1.08 * single_pricing(roomiest).allocations[0]))
        self.cp_units = [units.area(colour, alpha=0.75) for colour in colours(self.groups)]
        self.cp_tops = units.line(linestyle=CP_LINE, linewidth=3)
        self.sp_units = units.line(linestyle=SP_LINE, linewidth=1.5)
        keys = [
            Line2D([], [], color=INK, linestyle=SP_LINE, linewidth=1.5),
            Line2D([], [], color=INK, linestyle=CP_LINE, linewidth=3),
        ]
        units.axes.legend(keys, ["SP", "CP"], loc="upper right", borderaxespad=0)

    def update(self, values: Values) -> Reading:
        market = self.groups.with_capacity(values["capacity"])
        single, complete = single_pricing(market), complete_pricing(market)
        price, k = single.prices[0], complete.groups_served
        left = np.arange(self.n_groups) - HALF_COLUMN
        right = left + 2 * HALF_COLUMN

        set_segments(self.cp_prices, left[:k], right[:k], complete.prices[:k], complete.prices[:k])
        self.sp_price.set_data([-0.5, self.n_groups - 0.5], [price, price])
        self.sp_label.put(-0.5, price, f"SP {n3(price)}")
        for i, label in enumerate(self.price_labels):
            label.sides = ["n", "s"] if complete.prices[i] >= price else ["s", "n"]
            label.put(i, complete.prices[i], n3(complete.prices[i]) if i < k else "")
            set_box(self.cp_units[i], left[i], right[i], 0, complete.allocations[i])
        set_segments(self.cp_tops, left, right, complete.allocations, complete.allocations)
        outline = np.column_stack([left, left, right, right]).ravel()
        self.sp_units.set_data(outline, np.outer(single.allocations, [0, 1, 1, 0]).ravel())
        return Reading(_compare(single, complete), complete)


def _compare(single: Outcome, complete: Outcome) -> str:
    k = complete.groups_served
    if k == 1:
        return (
            "Both schemes serve only group 1, so CP has nothing to tell apart, and gains nothing."
        )
    higher = np.flatnonzero(complete.prices[:k] > single.prices[0] * (1 + 1e-9))
    lower = np.flatnonzero(complete.prices[:k] < single.prices[0] * (1 - 1e-9))
    changes = [
        f"{verb} the price for {numbered(groups)}"
        for verb, groups in (("raises", higher), ("cuts", lower))
        if len(groups)
    ]
    return (
        f"CP {' and '.join(changes) or 'barely changes the price'}. It serves {k} groups where SP "
        f"serves {single.groups_served}, and earns {n3(complete.revenue)} against "
        f"{n3(single.revenue)}: a gain of {max(complete.revenue / single.revenue - 1, 0):.1%}."
    )
