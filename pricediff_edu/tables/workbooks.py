"""Excel workbooks."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from ..economics.display import listing
from .headers import Row, Wanted, find_header, missing_column, read_header
from .sheet import MAX_UNPACKED_BYTES, TOP_ROWS, Sheet

MAX_COLUMNS = 200


def read_workbook(content: bytes, wanted: Wanted, sheet: str | None) -> Sheet:
    import openpyxl  # slow to load, and most tables are text

    with _damage_named(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        is_xlsx = any(name.startswith("xl/") for name in archive.namelist())
    if not is_xlsx:
        raise ValueError("The file is not an xlsx workbook. Export it as xlsx or CSV.")
    if unpacked > MAX_UNPACKED_BYTES:
        raise ValueError(
            f"The workbook unpacks to {unpacked / 1e6:,.0f} MB, and the limit is "
            f"{MAX_UNPACKED_BYTES // 10**6} MB. Save the table alone, as CSV."
        )
    with _damage_named():
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    pages = {page.title: page for page in book.worksheets}
    if sheet is not None and sheet not in pages:
        raise ValueError(f"sheet is {sheet!r}, but the workbook has {listing(map(repr, pages))}.")
    tops = {
        title: list(islice(_rows(pages[title]), TOP_ROWS))
        for title in pages
        if sheet in (None, title)
    }
    places = {
        t: place for t, top in tops.items() if (place := find_header(top, wanted)) is not None
    }
    if not places:
        raise missing_column("theta", wanted, list(chain(*tops.values())))
    (title, place), *others = places.items()
    if others:
        raise ValueError(
            f"Sheets {listing(map(repr, places))} each hold a market. Keep one, or choose with "
            f"sheet={title!r}."
        )
    header = read_header(tops[title], place, wanted)
    rows = islice(_rows(pages[title], len(header.titles)), place + 1, None)
    return Sheet(header, rows, None, [])


def _rows(page: Any, width: int | None = None) -> Iterator[Row]:
    page.reset_dimensions()  # some programs record too small a range, which would drop rows
    rows = page.iter_rows(values_only=True, max_col=width)
    while True:
        with _damage_named():
            batch = list(islice(rows, TOP_ROWS))
        if not batch:
            return
        yield from (row[:MAX_COLUMNS] for row in batch)


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that it does not know
            yield
    except Exception as error:  # the kind depends on where the damage is
        raise ValueError(
            f"The workbook is damaged ({type(error).__name__}). Open it in a spreadsheet program, "
            "and save it again."
        ) from None
