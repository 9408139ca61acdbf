"""Still pictures that illustrate a step in a lesson."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..economics.demand import purchases, surplus
from ..economics.incentives import indifference_quantity
from .later_sketches import LATER_SKETCHES
from .paper import PAPER_FIGURES
from .picture import Picture
from .style import ALERT, BLUE, FAINT, GOOD, GREEN, INK, MUTED, ORANGE, PINK, SKY, course_style


@dataclass(frozen=True, repr=False)
class Sketch:
    description: str
    png: bytes

    def __repr__(self) -> str:
        return self.description

    def _repr_png_(self) -> tuple[bytes, dict[str, object]]:
        return self.png, {"alt": self.description, "width": 840}


def sketch(name: str) -> Sketch:
    """Return one of the lessons' still pictures, ready to be displayed."""
    if name not in SKETCHES:
        raise ValueError(f"name is {name!r}, but it must be one of: {', '.join(SKETCHES)}.")
    with course_style():
        picture, description = SKETCHES[name]()
    for panel in picture.panels:
        panel.avoided = [line for line in panel.axes.lines if line.get_linewidth() > 2]
    picture.arrange()
    return Sketch(description, picture.export("png"))


def _two_stages() -> tuple[Picture, str]:
    picture = Picture(("The game runs left to right, and we solve it right to left", 1))
    axes = picture.panels[0].axes
    axes.set(xlim=(0, 10), ylim=(0.6, 5))
    axes.set_axis_off()
    operator = "Stage 1: the operator", "posts prices, to earn\nthe most from a\nfixed capacity"
    user = "Stage 2: each user", "sees a price, and buys\nthe amount that suits\nthem best"
    for x, colour, (title, text) in ((1.45, BLUE, operator), (7.75, ORANGE, user)):
        axes.fill_between([x - 1.9, x + 1.9], 0.5, 4.3, color=colour, alpha=0.18, clip_on=False)
        axes.text(x, 3.4, title, ha="center", size=15, weight="bold")
        axes.text(x, 1.9, text, ha="center", va="center", size=14, linespacing=1.4)
    for start, end, y, text in ((3.5, 5.7, 3.0, "prices p"), (5.7, 3.5, 1.4, "purchases s")):
        axes.annotate("", (end, y), (start, y), arrowprops={"arrowstyle": "-|>", "lw": 2})
        axes.text(4.6, y + 0.25, text, ha="center", size=14)
    return picture, "Stage 1: the operator posts prices. Stage 2: each user answers by buying."


def _demand_curves() -> tuple[Picture, str]:
    picture = Picture(("Demand ends at the choke price θ", 1), ("A higher price brings in less", 1))
    units, spending = picture.panels
    prices = np.linspace(0.05, 5, 400)
    units.y_axis("units bought s", (-0.15, 8))
    spending.y_axis("payment p·s", (-0.08, 4.3))
    for panel in picture.panels:
        panel.x_axis("price per unit p", (0, 5))
    for theta, name, colour, style in ((4, "gamer", GREEN, "-"), (2, "home", PINK, "--")):
        bought = purchases(theta, prices)
        units.axes.plot(prices, bought, style, color=colour, linewidth=2.5)
        spending.axes.plot(prices, prices * bought, style, color=colour, linewidth=2.5)
        spending.label("ne").put(theta / 4, 0.75 * theta, name)
        units.axes.plot([theta], [0], "o", color=colour)
        units.label("ne", gap=4).put(theta, 0.1, f"θ = {theta}")
        units.label("e").put(theta / 5 + 0.1, 4, name if theta == 4 else "")
    units.label("ne").put(0, 0.3, "home")
    return picture, "Demand falls to zero at the price θ. Until then the payment is θ − p."


def _revenue_by_price() -> tuple[Picture, str]:
    theta, users, capacity = np.array([4.0, 1.0]), np.array([10, 90]), 100
    picture = Picture(("Revenue peaks at the price that just sells out", 1))
    (panel,) = picture.panels
    panel.x_axis("price per unit p", (0, 4.3))
    panel.y_axis("revenue R", (0, 110))
    prices = np.linspace(0.01, 4.3, 430)
    offered = prices * (purchases(theta, prices[:, None]) @ users)
    earned = np.minimum(offered, prices * capacity)
    for unreachable in (offered, prices * capacity):
        panel.axes.plot(prices, unreachable, ":", color=MUTED, linewidth=1.5)
    panel.axes.plot(prices, earned, color=INK, linewidth=2.5)
    best = prices[earned.argmax()]
    panel.axes.axvspan(0, best, color=FAINT, alpha=0.7, zorder=0)
    panel.dots(GOOD, markersize=11).set_data([best], [earned.max()])
    panel.label("e", GOOD, bold=True, gap=14).put(best, earned.max(), f"p* = {best:.2f}")
    panel.label("n", MUTED).put(0.4, 0, "sold out")
    panel.label("e", MUTED).put(1.02, 98, "p·S: all that the capacity could bring in")
    panel.label("ne").put(2, 20, "p·D(p): all that users are willing to spend")
    return picture, (
        "Revenue rises with the price while the network is sold out, peaks at "
        f"p* = {best:.2f}, and then falls as capacity goes unsold."
    )


def _marginal_revenue() -> tuple[Picture, str]:
    picture = Picture(("One price: unequal margins", 1), ("Two prices: equal margins", 1))
    along = np.linspace(0, 6, 200)
    for panel, prices in zip(picture.panels, ((0.65, 0.65), (1.1, 0.55)), strict=True):
        panel.x_axis("units per user s", (0, 6))
        panel.y_axis("revenue from the next unit", (0, 1))
        groups = zip((4, 1), prices, ("gamer", "casual"), (GREEN, SKY), "oD", strict=True)
        for theta, price, name, colour, marker in groups:
            s, margin = theta / price - 1, price**2 / theta
            panel.axes.plot(along, theta / (1 + along) ** 2, color=colour, linewidth=2.5)
            panel.axes.axhline(margin, color=MUTED, linewidth=1, linestyle=":")
            panel.dots(colour, marker=marker, markersize=11).set_data([s], [margin])
            panel.label("ne", gap=6).put(s, margin, name)
    return picture, (
        "Under one price, the next unit earns more from a casual user than from a gamer. "
        "Under the best two prices, it earns the same from each."
    )


def _temptation() -> tuple[Picture, str]:
    theta, high, low, lower_purchase = 4, 1.1, 0.55, 1 / 0.55 - 1
    own, tempting = theta / high - 1, indifference_quantity(theta, high, low)
    kept = float(surplus(theta, high, own))
    picture = Picture(("A threshold in the shaded band keeps both groups in place", 1))
    (panel,) = picture.panels
    panel.x_axis("units bought s", (0, 4))
    panel.y_axis("a gamer's surplus", (0, 4.5))
    along = np.linspace(0, 4, 200)
    panel.axes.axvspan(lower_purchase, tempting, color=GREEN, alpha=0.25)
    panel.axes.plot(along, surplus(theta, high, along), color=BLUE, linewidth=2.5)
    panel.axes.plot(along, surplus(theta, low, along), "--", color=ALERT, linewidth=2.5)
    panel.axes.plot([tempting, own], [kept, kept], "o:", color=INK)
    panel.label("nw", ALERT).put(2.6, float(surplus(theta, low, 2.6)), f"at the low price, {low}")
    panel.label("sw", BLUE).put(4, float(surplus(theta, high, 4)), f"at its own price, {high}")
    panel.label("n").put(own, kept, f"its best: {kept:.2f}")
    panel.label("ne").put(tempting, 0, f"s₁→₂ = {tempting:.3f}")
    panel.label("nw").put(lower_purchase, 0, f"s₂ = {lower_purchase:.3f}")
    return picture, (
        f"At the low price, {tempting:.3f} units leave a gamer as much surplus as its own tier. "
        f"A casual user wants {lower_purchase:.3f}, so any threshold between the two works."
    )


SKETCHES: dict[str, Callable[[], tuple[Picture, str]]] = {
    "two-stages": _two_stages,
    "demand-curves": _demand_curves,
    "revenue-by-price": _revenue_by_price,
    "marginal-revenue": _marginal_revenue,
    "temptation": _temptation,
    **LATER_SKETCHES,
    **PAPER_FIGURES,
}
