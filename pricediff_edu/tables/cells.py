"""Numbers as people write them."""

import math
import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from ..economics.validation import Floats
from .headers import quoted, text_of

# The common case, which needs no thought: no grouping, and not three digits after a point.
PLAIN = re.compile(r"[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,20}))?")
CODES = "USD|EUR|GBP|JPY|CNY|RMB|HKD|CHF|CAD|AUD|INR|SEK|NOK|DKK|PLN|BRL|zł|Kč|kr\\.?|Rs\\.?|元|円"
CURRENCY = f"(?:[A-Z]{{0,2}}[$¢£¤¥₠-⃀]|{CODES})"
MONEY = re.compile(rf"\s*({CURRENCY})?\s*(.*?)\s*({CURRENCY})?\s*", re.DOTALL)


def _pattern(point: str, group: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:{groups}|\d+)(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?")


# Normalising would turn 10² into 102.
POWERS = dict.fromkeys(map(ord, "⁰¹²³⁴⁵⁶⁷⁸⁹"), "^")
STYLES = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


@dataclass
class Column:
    """The θ or the users column. Cells such as 1,200 wait until the whole table has been seen."""

    role: str
    place: str
    values: list[float] = field(default_factory=list)
    decimal_marks: set[str] = field(default_factory=set)
    currency: str | None = None
    # The position, row and text of each cell that has two readings.
    _doubtful: list[tuple[int, int, str]] = field(default_factory=list)

    def add(self, cell: object, row: int) -> None:
        if isinstance(cell, str) and PLAIN.fullmatch(cell):
            value = float(cell)
            if "." in cell:
                self.decimal_marks.add(".")
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = float(cell) if abs(cell) < 1e300 else math.inf
        else:
            value = self._read(cell, row)
        if not (0 < value < math.inf or (value == 0 and self.role == "users")):
            rule = "zero or more" if self.role == "users" else "greater than zero"
            raise self.error(
                row, f"is {quoted(cell)}, but it must be {rule}. Correct it, or delete the row."
            )
        self.values.append(value)

    def numbers(self, decimal: str | None, separator: str | None, other: set[str]) -> Floats:
        """Settle doubtful cells by this column's own habit, or else by the `other` column's."""
        marks = {decimal} if decimal else self.decimal_marks or other
        for position, row, text in self._doubtful:
            options = readings(text)
            mark = next(iter(marks)) if len(marks) == 1 else None
            if mark is None and not marks:
                mark = self._usual_mark(text, separator)
            if mark is None:
                raise self.error(
                    row,
                    f"is {text!r}, which could mean {options['.']:g} or {options[',']:g}. Write it "
                    'without a thousands separator, or pass decimal="." or decimal=",".',
                )
            self.values[position] = options[mark]
        return np.array(self.values)

    def error(self, row: int, problem: str) -> ValueError:
        return ValueError(f"Row {row}, {self.place} {problem}")

    def _usual_mark(self, text: str, separator: str | None) -> str | None:
        """With no example to go by, accept only a reading that the column and the file agree on."""
        written, unwritten = (".", ",") if "." in text else (",", ".")
        convention = "," if separator == ";" else "."
        if self.currency in ("$", "£") and separator != ";":
            return "."
        if separator == "," and written == ".":
            return "."
        # θ tends to have decimals, and a head count tends to be whole.
        natural = written if self.role == "theta" else unwritten
        return natural if natural == convention else None

    def _read(self, cell: object, row: int) -> float:
        if not text_of(cell):
            raise self.error(
                row,
                "is empty, or is a formula with no saved result. Fill it in, or delete the row.",
            )
        currency, text = split_currency(cell) if isinstance(cell, str) else (None, "")
        options = readings(text)
        if not options:
            raise self.error(
                row, f"is {quoted(cell)}, which is not a number. Write one, such as 2.5."
            )
        if currency and self.currency not in (None, currency):
            raise self.error(
                row, f"is in {currency}, below rows in {self.currency}. Use one currency."
            )
        self.currency = currency or self.currency
        if len(options) == 1:
            self.decimal_marks.update(options)
        elif options["."] != options[","]:
            self._doubtful.append((len(self.values), row, text))
        return next(iter(options.values()))


def split_currency(cell: str) -> tuple[str | None, str]:
    """Also drop the marks by which a spreadsheet keeps a number as text."""
    text = unicodedata.normalize("NFKC", cell[:100].translate(POWERS)).strip().replace("−", "-")
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    parts = MONEY.fullmatch(text)
    assert parts is not None  # every part of the pattern is optional
    return parts[1] or parts[3], parts[2] if len(cell) <= 100 else ""


def readings(text: str) -> dict[str, float]:
    """What `text` means under each decimal mark that makes sense of it."""
    digits = re.sub("[ '’]", "", text)
    return {
        mark: float(digits.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, style in STYLES.items()
        if style.fullmatch(text)
    }


def possible_values(cell: object) -> list[float]:
    if isinstance(cell, int | float):
        return [float(cell)]
    return list(readings(split_currency(text_of(cell))[1]).values())
