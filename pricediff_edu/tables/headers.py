"""Find the header row, and the columns in it."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..economics.display import listing

Row = Sequence[object]
# The columns that the user has named, by role.
Wanted = Mapping[str, str | None]

USUAL = {
    "theta": {"theta", "θ", "thetai", "θi", "willingnesstopay", "willingness", "wtp"},
    "users": {
        *("users", "n", "ni", "count", "customers", "subscribers", "households", "headcount"),
        *("numberofusers", "numberofcustomers", "noofusers", "noofcustomers", "numusers"),
        *("nusers", "usercount", "customercount", "groupsize"),
    },
    "name": {"name", "names", "groupname", "customername"},
}
# These give the names only where no column is called "name".
OTHER_NAMES = ("group", "segment", "label", "customer", "type", "customerid", "id")
BRACKETS = re.compile(r"[(\[].*?[)\]]")
MULTIPLE = re.compile(r"(?i)000|thousand|million|%|percent|\b[km]\b")


@dataclass(frozen=True)
class Header:
    """`place` counts rows from 0, and `columns` maps each role that is present to its column."""

    place: int
    titles: list[str]
    columns: dict[str, int]

    def describe(self, role: str) -> str:
        column = self.columns[role]
        return f"column {_letters(column)} ({quoted(self.titles[column])})"


def find_header(rows: Sequence[Row], wanted: Wanted) -> int | None:
    """The fullest row with a θ column, since a title above it may also say "WTP"."""
    places = [i for i, row in enumerate(rows) if _matches(row, "theta", wanted)]
    return max(places, key=lambda i: (sum(map(is_filled, rows[i])), i), default=None)


def read_header(rows: Sequence[Row], place: int, wanted: Wanted) -> Header:
    titles = [text_of(cell) for cell in rows[place]]
    columns: dict[str, int] = {}
    for role in sorted(USUAL, key=lambda role: wanted[role] is None):
        found = [i for i in _matches(titles, role, wanted) if i not in columns.values()]
        if len(found) > 1:
            raise ValueError(
                f"Row {place + 1}: columns {listing(map(_letters, found))} could each be {role}. "
                f'Rename all but one, or choose with {role}="{titles[found[0]]}".'
            )
        if found:
            columns[role] = found[0]
        elif wanted[role] is not None:
            raise missing_column(role, wanted, rows[place : place + 1])
    header = Header(place, titles, columns)
    if "users" in columns and not wanted["users"] and MULTIPLE.search(titles[columns["users"]]):
        raise ValueError(
            f"Row {place + 1}, {header.describe('users')} seems not to count single users. Put "
            f'head counts in it, or take it as it is with users="{titles[columns["users"]]}".'
        )
    return header


def missing_column(role: str, wanted: Wanted, rows: Sequence[Row]) -> ValueError:
    widest = max(rows, key=lambda row: sum(map(is_filled, row)), default=[])
    seen = [quoted(text_of(cell)) for cell in widest if is_filled(cell)][:12]
    if not seen:
        return ValueError("The table is empty. It needs a header, and a row for each group.")
    problem = f"is called {wanted[role]!r}" if wanted[role] else "holds θ"
    return ValueError(
        f"No column {problem}. The likeliest header has {listing(seen)}. Head the column "
        f'"{role}", or give its title as {role}="…" to read_market.'
    )


def text_of(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def is_filled(cell: object) -> bool:
    return bool(text_of(cell))


def quoted(text: object) -> str:
    return repr(text if len(text := str(text)) <= 40 else f"{text[:40]}…")


def _matches(row: Row, role: str, wanted: Wanted) -> list[int]:
    titles = [text_of(cell)[:200] for cell in row]
    if (chosen := wanted[role]) is not None:
        exact = [i for i, title in enumerate(titles) if title == chosen.strip()]
        return exact or [i for i, title in enumerate(titles) if _key(title) == _key(chosen) != ""]
    found = [i for i, title in enumerate(titles) if _is_usual(title, role)]
    if role == "name" and not found:
        keys = list(map(_key, titles))
        return [keys.index(other) for other in OTHER_NAMES if other in keys][:1]
    return found


def _is_usual(title: str, role: str) -> bool:
    """Such as "WTP", "Willingness to pay ($/GB)" or "Users N"."""
    bare = BRACKETS.sub("", title)
    words = bare.rsplit(maxsplit=1)
    is_doubled = len(words) == 2 and all(_key(word) in USUAL[role] for word in words)
    return _key(bare) in USUAL[role] or is_doubled


def _key(title: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", title).casefold()))


def _letters(column: int) -> str:
    """As a spreadsheet names it."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
