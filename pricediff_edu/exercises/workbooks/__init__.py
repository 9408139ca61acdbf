"""Each workbook's exercises, in order, under the name of its notebook."""

from ..kinds import Exercise
from . import (
    complete,
    demand,
    gain,
    hidden_types,
    menus,
    own_market,
    partial,
    single,
    utilities,
    welfare,
)

WORKBOOKS: dict[str, list[Exercise]] = {
    "01_demand": demand.EXERCISES,
    "02_single_price": single.EXERCISES,
    "03_complete_differentiation": complete.EXERCISES,
    "04_when_it_pays": gain.EXERCISES,
    "05_partial_differentiation": partial.EXERCISES,
    "06_hidden_types": hidden_types.EXERCISES,
    "07_when_the_menu_fails": menus.EXERCISES,
    "08_welfare_and_tariffs": welfare.EXERCISES,
    "09_other_utilities": utilities.EXERCISES,
    "10_your_own_market": own_market.EXERCISES,
}
