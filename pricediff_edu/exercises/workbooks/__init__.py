"""Each workbook's exercises, in order, under the name of its notebook."""

from ..kinds import Exercise
from . import complete, demand, gain, hidden_types, partial, single

WORKBOOKS: dict[str, list[Exercise]] = {
    "01_demand": demand.EXERCISES,
    "02_single_price": single.EXERCISES,
    "03_complete_differentiation": complete.EXERCISES,
    "04_when_it_pays": gain.EXERCISES,
    "05_partial_differentiation": partial.EXERCISES,
    "06_hidden_types": hidden_types.EXERCISES,
}
