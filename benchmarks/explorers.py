"""Time each explorer beside a bare label and `interact`, and measure the kernel's memory."""

import argparse
import sys
import tempfile
from pathlib import Path

from pricediff_edu import explorers
from tools.browser import chromium, serve
from tools.lab_page import lab_page

from .latency import measure_latency
from .memory import report_memory

MOST_OVER_FLOOR, LEAST_SPEED_UP = 2, 6


def report_latency(names: list[str]) -> bool:
    print("| Explorer | Floor, ms | Ours, ms | `interact`, ms | × floor | × faster |", end="")
    print(" Slowest control, × floor |\n| --- |" + " ---: |" * 6)
    is_met = True
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as server:
        for name in names:
            with chromium() as browser, lab_page(browser, server) as lab:
                result = measure_latency(lab, name)
            ours, floor, usual = result.explorer, result.floor, result.interact
            slowest = max(result.by_control.values()) / floor
            print(
                f"| `{name}` | {floor:.0f} | {ours:.0f} | {usual:.0f} | {ours / floor:.2f} "
                f"| {usual / ours:.1f} | {slowest:.2f} |",
                flush=True,
            )
            is_met &= slowest <= MOST_OVER_FLOOR and usual / ours >= LEAST_SPEED_UP
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="explorers; default: all")
    parser.add_argument("--only", choices=("latency", "memory"))
    options = parser.parse_args()
    if unknown := set(options.names) - set(explorers.ALL):
        parser.error(f"no such explorer: {', '.join(unknown)}. Use: {', '.join(explorers.ALL)}")
    names = options.names or list(explorers.ALL)
    reports = {"latency": report_latency, "memory": report_memory}
    results = [report(names) for part, report in reports.items() if options.only in (None, part)]
    print("\nEvery target is met." if all(results) else "\nA target is missed.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
