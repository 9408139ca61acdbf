"""For each exercise: right answers, and wrong ones with words that their feedback must hold."""

from . import complete, demand, gain, hidden_types, partial, single

ANSWERS = {
    name: answers
    for workbook in (demand, single, complete, gain, partial, hidden_types)
    for name, answers in workbook.ANSWERS.items()
}
