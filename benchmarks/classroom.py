"""Thirty kernels running one lesson at the same moment."""

import time
from contextlib import ExitStack
from statistics import mean

from .kernels import kernel
from .memory import LESSONS, MOST_MEGABYTES

STUDENTS, LESSON = 30, LESSONS / "06_hidden_types.ipynb"


def report_classroom() -> bool:
    alone, together = _run(1), _run(STUDENTS)
    print("\n| Kernels | Seconds for Run All | MB each | MB each, unshared |\n|" + " ---: |" * 4)
    for count, (taken, resident, unshared) in ((1, alone), (STUDENTS, together)):
        print(f"| {count} | {taken:.1f} | {resident:.0f} | {unshared:.0f} |")
    return together[1] < MOST_MEGABYTES


def _run(count: int) -> tuple[float, float, float]:
    with ExitStack() as stack:
        kernels = [stack.enter_context(kernel(LESSONS)) for _ in range(count)]
        start = time.monotonic()
        for running in kernels:
            running.start_notebook(LESSON)
        for running in kernels:
            running.wait()
        taken = time.monotonic() - start
        unshared = mean(running.process.memory_full_info().uss / 1e6 for running in kernels)
        return taken, mean(running.megabytes for running in kernels), unshared
