"""Still pictures for the lessons that go past the paper."""

import numpy as np

from ..economics.best_menu import best_menu
from ..economics.complete import complete_pricing
from ..economics.incentives import iccp, t_threshold
from ..economics.market import Market
from ..economics.menu import self_select
from ..economics.single import single_pricing
from ..economics.utility import Utility
from .picture import Picture
from .style import ALERT, BLUE, CP_LINE, FAINT, GOOD, GREEN, INK, MUTED, ORANGE, PP_LINE, SP_LINE


def _menu_cliff() -> tuple[Picture, str]:
    t_1 = t_threshold(10, 90, 200)
    ratios = np.sort([*np.linspace(1.02, 2.2, 60), t_1 - 1e-6, t_1 + 1e-6])
    earned = []
    for t in ratios:
        market = Market([t**2, 1], [10, 90], 100)
        menus = (iccp(market).menu, best_menu(market))
        outcomes = (*(self_select(market, menu) for menu in menus), complete_pricing(market))
        earned.append([outcome.revenue / single_pricing(market).revenue for outcome in outcomes])
    naive, best, complete = 100 * (np.transpose(earned) - 1)
    picture = Picture(("The CP prices fall off a cliff", 1), ("The best menu barely slips", 1))
    whole, close = picture.panels
    for panel, limits in ((whole, (-30, 12)), (close, (-0.3, 5))):
        panel.x_axis("ratio t = √(θ₁/θ₂)", (1, 2.2 if panel is whole else 1.85))
        panel.y_axis("gain over SP", limits, unit="%")
        panel.axes.axhline(0, color=INK, linestyle=SP_LINE, linewidth=1)
        panel.axes.axvspan(1, t_1, color=FAINT, alpha=0.6, zorder=0)
        panel.label("se", MUTED).put(1, limits[1], "ICCP fails")
    whole.axes.plot(ratios, naive, color=ALERT, linewidth=2.5)
    whole.label("e", ALERT).put(t_1, -14, "CP prices")
    whole.label("e", ALERT).put(t_1, -17.5, "as a menu")
    close.axes.plot(ratios, complete, CP_LINE, color=INK, linewidth=2.1)
    close.axes.plot(ratios, best, PP_LINE, color=BLUE, linewidth=2.5)
    close.label("nw").put(ratios[20], complete[20], "CP")
    close.label("se", BLUE).put(ratios[13], best[13], "best menu")
    return picture, (
        f"With ten high and ninety low users, the CP prices earn less than SP as soon as t falls "
        f"below {t_1:.3f}. The best menu stays between SP and CP."
    )


def _information_rent() -> tuple[Picture, str]:
    small, large = 1 / 3, 7
    picture = Picture(("A gamer pays for every unit, except the hatched rent", 1))
    (panel,) = picture.panels
    panel.x_axis("units bought s", (0, 7.5))
    panel.axes.set_xticks([0, small, *range(1, 8)], ["0", "⅓", *"1234567"])
    panel.y_axis("worth of the next unit", (0, 4.3))
    s = np.sort([*np.linspace(0, 7.5, 200), small, small + 1e-9, large])
    high, low = 4 / (1 + s), 1 / (1 + s)
    paid = np.where(s <= small, low, high)
    panel.axes.fill_between(s, paid, where=s <= large, color=ORANGE, alpha=0.3, linewidth=0)
    rent = {"facecolor": "#b8e3d6", "edgecolor": GOOD, "hatch": "//", "linewidth": 0}
    panel.axes.fill_between(s, low, high, where=s <= small, **rent)  # type: ignore[arg-type]
    panel.axes.plot(s, high, color=GREEN, linewidth=2.5)
    panel.axes.plot(s, low, "--", color=BLUE, linewidth=2.5)
    panel.label("e", GOOD, bold=True).put(0.2, 3.5, "← rent, kept by the gamer")
    panel.label("centre").put(1.15, 1.1, "paid")
    panel.label("ne", GOOD).put(2, 4 / 3, "to a gamer, 4/(1 + s)")
    panel.label("ne", BLUE).put(1.9, 1 / 2.9, "to a casual user, 1/(1 + s)")
    return picture, (
        "A gamer pays a casual user's price for the first third of a unit, and its own full worth "
        "for the rest. What it keeps on the first part is its information rent."
    )


def _three_utilities() -> tuple[Picture, str]:
    utilities = {
        "Logarithm: levels off": Utility.logarithmic(),
        "α-fair: keeps rising": Utility.alpha_fair(0.5),
        "Exponential: peaks": Utility.exponential(),
    }
    picture = Picture(*((title, 1) for title in utilities))
    s = np.linspace(1e-6, 4, 300)
    for panel, utility in zip(picture.panels, utilities.values(), strict=True):
        paid = s * utility.marginal(s)
        panel.x_axis("units bought s", (0, 4))
        panel.y_axis("payment r(s), for θ = 1", (0, 1.15 * paid.max()))
        panel.axes.plot(s, paid, color=BLUE, linewidth=2.5)
    return picture, (
        "A user's payment levels off under the logarithm, keeps rising under the α-fair utility, "
        "and peaks at one unit under the exponential."
    )


def _blocks_and_tiers() -> tuple[Picture, str]:
    # Hong Kong's Water Supplies Department, annual report 2022/23.
    edges, prices = np.array([0, 12, 43, 62, 80]), np.array([0, 4.16, 6.45, 9.05])
    picture = Picture(("Blocks: the bill bends", 1), ("The same as a menu: it jumps", 1))
    blocks, tiers = picture.panels
    for panel in picture.panels:
        panel.x_axis("cubic metres in four months", (0, 80))
        panel.y_axis("bill in HK$", (-15, 750))
        panel.axes.set_xticks(edges)
    bills = np.append(0, np.cumsum(np.diff(edges) * prices))
    blocks.axes.plot(edges, bills, "o-", color=BLUE, linewidth=2.5, markevery=[1, 2, 3])
    for i, price in enumerate(prices):
        span = edges[i : i + 2]
        tiers.axes.plot(span, price * span, "o-", color=ALERT, linewidth=2.5, markevery=[1])
        blocks.label("nw").put(span.mean() + 3, bills[i : i + 2].mean() + 10, f"{price:g}")
        tiers.label("nw").put(span.mean() + 3, price * span.mean() + 10, f"{price:g}")
    return picture, (
        "Under Hong Kong's water tariff the bill bends upwards at each block. If each price "
        "covered the whole purchase, as in an ICCP menu, the bill would jump at each threshold."
    )


LATER_SKETCHES = {
    "menu-cliff": _menu_cliff,
    "information-rent": _information_rent,
    "three-utilities": _three_utilities,
    "blocks-and-tiers": _blocks_and_tiers,
}
