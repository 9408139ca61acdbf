"""The time and the memory of one call."""

import timeit
import tracemalloc
from collections.abc import Callable


def seconds(call: Callable[[], object], repeats: int = 3) -> float:
    """The best of a few runs."""
    return min(timeit.repeat(call, number=1, repeat=repeats))


def peak_megabytes(call: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
