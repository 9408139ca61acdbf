"""Named starting points for the explorers."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ..economics.market import Market
from ..figures.style import STORY_GROUPS


class Preset(NamedTuple):
    market: Market
    values: Mapping[str, float] = MappingProxyType({})


FIVE_GROUPS = Market([16, 8, 4, 2, 1], [2, 3, 5, 10, 80], 100, names=STORY_GROUPS)
TWO_GROUPS = Market([4, 1], [10, 90], 100, names=("Gamers", "Casual"))

PAPER = {"The paper's five groups": Preset(FIVE_GROUPS)}
SCARCE = {"Five groups, scarce capacity": Preset(FIVE_GROUPS.with_capacity(20))}
VERY_SCARCE = {"Five groups, very scarce capacity": Preset(FIVE_GROUPS.with_capacity(6))}
TABLE_II = {
    "The paper's case 1: few at the top": Preset(Market([9, 3, 1], [10, 10, 80], 100)),
    "The paper's case 2: even groups": Preset(Market([3, 2, 1], [33, 33, 34], 100)),
    "The paper's case 3: most at the top": Preset(Market([2.2, 1.5, 1], [80, 10, 10], 100)),
}
PAIR = {"Two groups, far apart": Preset(TWO_GROUPS)}
CLOSE_PAIR = {"Two groups, close together": Preset(Market([2, 1], [10, 10], 40))}
GENERAL = PAPER | SCARCE | PAIR | TABLE_II

ONE_USER = {
    "A gamer": Preset(TWO_GROUPS),
    "A home": Preset(TWO_GROUPS, {"theta": 2}),
    "A casual user": Preset(TWO_GROUPS, {"theta": 1, "price": 0.6}),
}
CROWDING_OUT = {
    "Sixty studios move in": Preset(
        Market(FIVE_GROUPS.theta, [60, 3, 5, 10, 80], 100, names=STORY_GROUPS)
    )
}
SHARES = {
    "1% at the top": Preset(Market([4, 1], [1, 99], 20)),
    "10% at the top": Preset(TWO_GROUPS),
    "Half at the top": Preset(Market([4, 1], [50, 50], 100)),
}
COUNTEREXAMPLE = {"Where the printed algorithm slips": Preset(FIVE_GROUPS.with_capacity(30))}
BEYOND_THEOREM_6 = {"Three groups, beyond Theorem 6": Preset(Market([6, 2, 1], [10, 10, 10], 30))}
AMPLE = {"Ample capacity": Preset(TWO_GROUPS.with_capacity(20_000))}
CLOSE_TRIO = {"Three groups, close together": Preset(Market([4, 2, 1], [5, 15, 80], 100))}
MADE_UP = {
    "3,000 made-up customers": Preset(
        Market(np.random.default_rng(0).lognormal(1, 0.9, 3000), np.ones(3000), 6000)
    )
}
