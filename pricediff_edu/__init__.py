"""Price differentiation for communication networks: the library behind the course.

The names in `__all__`, those in `explorers.__all__` and `figures.sketch` are public. Everything
else may change. Importing this package loads neither matplotlib nor the widgets.
"""

from .course.backup import backup
from .economics.complete import complete_pricing
from .economics.demand import demand
from .economics.gain import max_two_group_gain, two_group_gain
from .economics.incentives import T_ROOT, iccp, indifference_quantity
from .economics.manuscript import printed_algorithm_3, printed_algorithm_4
from .economics.market import Market
from .economics.menu import Menu, self_select
from .economics.outcome import Outcome
from .economics.partial import partial_pricing
from .economics.search import shadow_price_steps, single_price_steps
from .economics.single import single_pricing
from .exercises.checking import check, hint
from .exercises.feedback import CheckFailed

__all__ = [
    "T_ROOT",
    "CheckFailed",
    "Market",
    "Menu",
    "Outcome",
    "backup",
    "check",
    "complete_pricing",
    "demand",
    "hint",
    "iccp",
    "indifference_quantity",
    "max_two_group_gain",
    "partial_pricing",
    "printed_algorithm_3",
    "printed_algorithm_4",
    "self_select",
    "shadow_price_steps",
    "single_price_steps",
    "single_pricing",
    "two_group_gain",
]
