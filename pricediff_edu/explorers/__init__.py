"""The live pictures. Each function takes an optional `Market`, most of up to eight groups."""

from collections.abc import Callable

from ..economics.market import Market
from ..figures.scenes.cluster_cuts import ClusterCuts
from ..figures.scenes.cp_beside_sp import CPBesideSP
from ..figures.scenes.demand import Demand
from ..figures.scenes.gain_by_capacity import GainByCapacity
from ..figures.scenes.gain_by_prices import GainByPrices
from ..figures.scenes.iccp_bound import ICCPBound
from ..figures.scenes.menu import QuantityMenu
from ..figures.scenes.menu_game import MenuGame
from ..figures.scenes.operator_game import OperatorGame
from ..figures.scenes.single_price import SinglePrice
from ..figures.scenes.threshold_search import ShadowPriceSearch, SinglePriceSearch
from ..figures.scenes.two_group_gain import TwoGroupGain
from ..figures.scenes.utility_shape import UtilityShape
from ..figures.scenes.water_filling import WaterFilling
from ..figures.scenes.welfare import Welfare
from . import presets
from .explorer import Explorer
from .own_market import OwnMarketExplorer


def operator_game(market: Market | None = None) -> Explorer:
    """Set a price for each group, scored against the best revenue."""
    return Explorer(OperatorGame, presets.GENERAL, market)


def demand(market: Market | None = None) -> Explorer:
    """One user's purchase, payment and surplus. The user comes from the market's top group."""
    return Explorer(Demand, presets.ONE_USER, market)


def single_price(market: Market | None = None) -> Explorer:
    """Find the one price at which demand meets capacity."""
    return Explorer(SinglePrice, presets.GENERAL, market)


def single_price_search(market: Market | None = None) -> Explorer:
    """Step through Algorithm 2."""
    return Explorer(SinglePriceSearch, presets.SCARCE | presets.GENERAL, market)


def water_filling(market: Market | None = None) -> Explorer:
    """Find the water level at which CP sells out."""
    return Explorer(WaterFilling, presets.PAPER | presets.CROWDING_OUT | presets.GENERAL, market)


def shadow_price_search(market: Market | None = None) -> Explorer:
    """Step through Algorithm 1."""
    return Explorer(ShadowPriceSearch, presets.VERY_SCARCE | presets.GENERAL, market)


def cp_beside_sp(market: Market | None = None) -> Explorer:
    """Compare each group's price and purchase under the two schemes."""
    return Explorer(CPBesideSP, presets.GENERAL, market)


def two_group_gain(market: Market | None = None) -> Explorer:
    """The gain G(t, α, s̄), for the market's top two groups."""
    return Explorer(TwoGroupGain, presets.SHARES, market)


def gain_by_capacity(market: Market | None = None) -> Explorer:
    """The gain of CP over SP at every capacity, split by its source."""
    return Explorer(GainByCapacity, presets.TABLE_II | presets.PAPER | presets.PAIR, market)


def cluster_cuts(market: Market | None = None) -> Explorer:
    """Cut the groups into at most four clusters, scored against the best cuts."""
    return Explorer(ClusterCuts, presets.PAPER | presets.COUNTEREXAMPLE | presets.TABLE_II, market)


def gain_by_prices(market: Market | None = None) -> Explorer:
    """The gain and the groups served at every capacity, for each number of prices."""
    return Explorer(GainByPrices, presets.PAPER | presets.TABLE_II, market)


def menu(market: Market | None = None) -> Explorer:
    """Move a menu's thresholds and prices, and see which tier each group picks."""
    markets = presets.PAIR | presets.CLOSE_PAIR | presets.BEYOND_THEOREM_6 | presets.PAPER
    return Explorer(QuantityMenu, markets, market)


def iccp_bound(market: Market | None = None) -> Explorer:
    """The threshold t₁ and its bound t_root, for the market's top two groups."""
    return Explorer(ICCPBound, presets.PAIR | presets.CLOSE_PAIR | presets.AMPLE, market)


def menu_game(market: Market | None = None) -> Explorer:
    """Design a menu, scored against SP, the best menu found and CP."""
    markets = presets.CLOSE_TRIO | presets.CLOSE_PAIR | presets.PAPER | presets.PAIR
    return Explorer(MenuGame, markets, market)


def welfare(market: Market | None = None) -> Explorer:
    """How each scheme splits the welfare, and what it leaves one group."""
    return Explorer(Welfare, presets.GENERAL, market)


def utility_shape(market: Market | None = None) -> Explorer:
    """Bend the utility, and watch the gain of CP over SP."""
    return Explorer(UtilityShape, presets.PAIR | presets.PAPER | presets.TABLE_II, market)


def own_market(market: Market | None = None) -> Explorer:
    """Upload or edit a market of up to 20,000 groups, compare the schemes, and export prices."""
    return OwnMarketExplorer(presets.PAPER | presets.MADE_UP, market)


ALL: dict[str, Callable[..., Explorer]] = {
    build.__name__: build
    for build in (
        operator_game,
        demand,
        single_price,
        single_price_search,
        water_filling,
        shadow_price_search,
        cp_beside_sp,
        two_group_gain,
        gain_by_capacity,
        cluster_cuts,
        gain_by_prices,
        menu,
        iccp_bound,
        menu_game,
        welfare,
        utility_shape,
        own_market,
    )
}

__all__ = ["ALL", *ALL]
