"""Every scheme side by side, and how each one splits the welfare."""

from collections.abc import Mapping
from dataclasses import dataclass

from .best_menu import best_menu
from .complete import complete_pricing
from .display import ShownAsTable, Table, short, yes_no
from .market import Market
from .menu import self_select
from .outcome import Outcome
from .partial import partial_pricing
from .single import single_pricing
from .tariffs import first_degree_pricing, optimal_tariff

SCHEMES = SP, PP, CP, MENU, TARIFF, FIRST = "SP", "PP", "CP", "menu", "tariff", "first degree"
NEEDS_TYPES = (PP, CP, FIRST)


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(ShownAsTable):
    """`outcomes` maps "SP", "PP", "CP", "menu", "tariff" and "first degree" to an `Outcome`.

    A scheme that is past its limit is in `skipped` instead, with the reason.
    """

    outcomes: Mapping[str, Outcome]
    skipped: Mapping[str, str]

    def _table(self) -> Table:
        most = self.outcomes[SP].welfare
        rows = [
            [
                scheme,
                yes_no(scheme in NEEDS_TYPES),
                *(short(part) for part in welfare_split(outcome, most)),
                str(outcome.groups_served),
            ]
            for scheme, outcome in self.outcomes.items()
        ]
        header = ["scheme", "needs types?", "revenue", "surplus", "lost", "groups served"]
        notes = [f"No {scheme}: {reason}" for scheme, reason in self.skipped.items()]
        return Table(header, rows, [f"The most welfare possible is {short(most)}.", *notes])


def compare_schemes(market: Market, n_prices: int = 2) -> Comparison:
    """Price a market in every way. PP uses `n_prices`, and the menu is the best one found.

    Examples
    --------
    >>> round(compare_schemes(Market([4, 1], [10, 90], 100)).outcomes["menu"].revenue, 2)
    69.5
    """
    outcomes = {PP: partial_pricing(market, n_prices), **quick_outcomes(market)}
    skipped = {}
    try:
        outcomes[MENU] = self_select(market, best_menu(market))
    except ValueError as limit:
        skipped[MENU] = str(limit)
    return Comparison({name: outcomes[name] for name in SCHEMES if name in outcomes}, skipped)


def quick_outcomes(market: Market) -> dict[str, Outcome]:
    """The schemes that need no search."""
    return {
        SP: single_pricing(market),
        CP: complete_pricing(market),
        TARIFF: optimal_tariff(market),
        FIRST: first_degree_pricing(market),
    }


def welfare_split(outcome: Outcome, most: float) -> list[float]:
    """Revenue, consumer surplus and lost welfare, with rounding noise shown as zero."""
    revenue, surplus = outcome.revenue, outcome.consumer_surplus
    parts = revenue, surplus, most - revenue - surplus
    return [part if part > 1e-9 * most else 0.0 for part in parts]
