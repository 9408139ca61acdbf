"""What every kind of file is turned into, and the limits on it."""

from collections.abc import Iterator
from typing import NamedTuple

from .headers import Header, Row

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_ROWS = 1_500_000
# The header must come within this many rows.
TOP_ROWS = 50


class Sheet(NamedTuple):
    """`rows` are those below the header. `separator` is None in a workbook."""

    header: Header
    rows: Iterator[Row]
    separator: str | None
    notes: list[str]


def too_many_rows() -> ValueError:
    return ValueError(
        f"The table has more than {MAX_ROWS:,} rows, which is the limit. Merge customers with the "
        "same θ into one row, with a users column."
    )


def require_small(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file is {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES // 10**6} MB. Remove "
            "the columns that are not needed."
        )
