"""For each exercise: right answers, and wrong ones with words that their feedback must hold."""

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

ANSWERS = {
    name: answers
    for workbook in (
        demand,
        single,
        complete,
        gain,
        partial,
        hidden_types,
        menus,
        welfare,
        utilities,
        own_market,
    )
    for name, answers in workbook.ANSWERS.items()
}
