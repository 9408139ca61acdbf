"""`read_market` on long CSV files, and on files past its limits."""

import tempfile
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

import pricediff_edu as pe

from .measuring import peak_megabytes, seconds

MOST_GROWTH = 13


def report_tables() -> bool:
    print("\n| Rows | File MB | Seconds | Peak MB |\n|" + " ---: |" * 4)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "market"
        small, large = (_read(path, rows) for rows in (100_000, 1_000_000))
        path.write_text("theta\n" + "4\n" * 2_000_000)
        print(f"\nRefusing 2,000,000 rows: {seconds(partial(_refuse, path)):.3f} s.")
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as workbook:
            workbook.writestr("xl/worksheets/sheet1.xml", b" " * 300_000_000)
        print(f"Refusing a workbook of 300 MB unpacked: {seconds(partial(_refuse, path)):.3f} s.")
    return bool(np.divide(large, small).max() <= MOST_GROWTH)


def _read(path: Path, rows: int) -> tuple[float, float]:
    theta = np.random.default_rng(0).lognormal(2, 1, rows) + 0.01
    lines = (f"Customer {i},{value:.2f}\n" for i, value in enumerate(theta))
    path.write_text("name,WTP\n" + "".join(lines))
    read = partial(pe.read_market, path, 100)
    taken, memory = seconds(read), peak_megabytes(read)
    print(f"| {rows:,} | {path.stat().st_size / 1e6:.0f} | {taken:.2f} | {memory:.0f} |")
    return taken, memory


def _refuse(path: Path) -> None:
    with suppress(ValueError):
        pe.read_market(path, 100)
        raise AssertionError(f"{path} was not refused.")
