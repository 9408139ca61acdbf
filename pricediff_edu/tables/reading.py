"""`read_market`."""

import os
import warnings
from collections.abc import Iterator
from itertools import chain, pairwise
from pathlib import Path

import numpy as np

from ..economics.display import listing
from ..economics.market import Market
from ..economics.validation import as_number
from .cells import Column
from .headers import Row, Wanted, is_filled, quoted, text_of
from .sheet import MAX_ROWS, Sheet, require_small, too_many_rows
from .summaries import FOOTNOTE, Summaries, is_rule
from .text_files import read_text
from .workbooks import read_workbook

USUAL_COLUMNS: Wanted = dict.fromkeys(("theta", "users", "name"))
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_market(
    path: str | os.PathLike[str],
    capacity: float,
    *,
    theta: str | None = None,
    users: str | None = None,
    name: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Market:
    """Read a market from a CSV, TSV, text or xlsx file with a header and a column for θ.

    Without a users column, each row is one customer. Whatever had to be guessed or left out, such
    as a totals row, is reported in a warning. Anything doubtful raises ValueError.

    Parameters
    ----------
    theta, users, name
        The titles of those columns, if they are not the usual ones.
    decimal
        "." or ",", to settle numbers such as 1,200.
    encoding
        Of a text file, such as "cp1251". It is detected if not given.
    sheet
        Which sheet of a workbook to read, if several hold a market.
    """
    capacity, file = as_number("capacity", capacity), Path(path)
    wanted = {"theta": theta, "users": users, "name": name}
    for role, title in wanted.items():
        if not isinstance(title, str | None):
            raise ValueError(f"{role} is {title!r}, but it must be a column's title, in quotes.")
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal is {decimal!r}, but it must be "." or ",".')
    try:
        require_small(file.stat().st_size)
        if not file.is_file():
            raise ValueError("This is a folder or a device. Name a file.")
        market, notes = parse_market(file.read_bytes(), capacity, wanted, decimal, encoding, sheet)
    except OSError as error:
        raise ValueError(f"{file} cannot be read ({error.strerror}). Check the path.") from None
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    for note in notes:
        warnings.warn(f"{file.name}: {note}", stacklevel=2)
    return market


def parse_market(
    content: bytes,
    capacity: float,
    wanted: Wanted = USUAL_COLUMNS,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet_name: str | None = None,
) -> tuple[Market, list[str]]:
    """The market in a file's contents, and notes on what was guessed or left out."""
    require_small(len(content))
    if content.startswith(OLD_EXCEL):
        raise ValueError("The file is an old xls, or has a password. Save it as plain xlsx or CSV.")
    if content.startswith(b"PK\x03\x04"):
        sheet = read_workbook(content, wanted, sheet_name)
    else:
        sheet = read_text(content, wanted, encoding)
    header = sheet.header
    numbers = {
        role: Column(role, header.describe(role)) for role in header.columns if role != "name"
    }
    names, left_out = _fill(sheet, numbers)
    if not numbers["theta"].values:
        raise ValueError(f"There are no groups below the header, in row {header.place + 1}.")

    marks = set().union(*(column.decimal_marks for column in numbers.values()))
    read = {
        role: column.numbers(decimal, sheet.separator, marks) for role, column in numbers.items()
    }
    users = read.get("users", np.ones_like(read["theta"]))
    notes = [*sheet.notes, *_note_left_out(left_out), *_note_unused_counts(sheet)]
    return Market(read["theta"], users, capacity, names=names or None), notes


def _fill(sheet: Sheet, numbers: dict[str, Column]) -> tuple[list[str], list[int]]:
    """Pour the groups into `numbers`. Return their names, and the rows that were not groups."""
    columns, users = sheet.header.columns, numbers.get("users")
    summaries = Summaries(sheet.header, numbers["theta"].values, users.values if users else None)
    names, left_out = [], []
    for (number, row), following in pairwise(chain(_filled_rows(sheet), [(0, ())])):
        if len(sheet.header.titles) == 1 and following[0] > number + 1:
            left_out.append(number + 1)  # with one column, a blank row may be a missing value
        is_last = not following[0] or summaries.is_footnote(following[1])
        if (is_last or summaries.may_be_one(row)) and summaries.is_one(
            row, number, is_last=is_last
        ):
            left_out.append(number)
            continue
        for role, column in numbers.items():
            column.add(row[columns[role]], number)
        if "name" in columns:
            names.append(text_of(row[columns["name"]]))
    return names, left_out


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, Row]]:
    """Rows with their numbers as a spreadsheet shows them, each as wide as the header."""
    width, theta = len(sheet.header.titles), sheet.header.columns["theta"]
    for count, row in enumerate(sheet.rows, start=1):
        if count > MAX_ROWS:
            raise too_many_rows()
        number = sheet.header.place + 1 + count
        if len(row) != width:
            is_ragged = any(map(is_filled, row[width:])) or (
                sheet.separator in (" ", "  ") and 1 < len(row) < width
            )
            if is_ragged and not FOOTNOTE.match(text_of(row[0])):
                raise ValueError(
                    f"Row {number} has {len(row)} cells, and the header has {width}. Put quotes "
                    f"round any number or name that holds a {quoted(sheet.separator)}."
                )
            row = [*row, *[None] * width][:width]
        if text_of(row[theta])[:1].isdigit() or not is_rule(row):
            yield number, row


def _note_left_out(rows: list[int]) -> list[str]:
    if not rows:
        return []
    shown = listing([*rows[:10], f"{len(rows) - 10} more"] if len(rows) > 10 else rows)
    return [f"Left out as a total, a footnote or a blank: {'rows' if rows[1:] else 'row'} {shown}."]


def _note_unused_counts(sheet: Sheet) -> list[str]:
    """A users column under an unknown title would otherwise be missed in silence."""
    header = sheet.header
    unused = [
        quoted(t) for i, t in enumerate(header.titles) if t and i not in header.columns.values()
    ]
    if "users" in header.columns or not unused:
        return []
    return [
        f"There is no users column, so each row is one customer. If {listing(unused[:5])} should "
        'give head counts, call that column "users".'
    ]
