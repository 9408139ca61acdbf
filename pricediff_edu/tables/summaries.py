"""Tell a totals row, or a footnote, from a group."""

import math
import re

from .cells import possible_values
from .headers import Header, Row, is_filled, text_of

WORDS = (
    r"(grand |sub-? ?)?totals?|sum|all|overall|average|mean|median|Σ|∑"
    r"|summe|gesamt\w*|totaal|totale|somme|suma|razem|итого|всего|合计|合計|总计|總計"
)
LABEL = re.compile(rf"\W*({WORDS})\W*", re.IGNORECASE)
# Such as "Total customers", but also a customer called "Total Telecom".
LOOSE_LABEL = re.compile(rf"\W*({WORDS})\b.*|.*\b(sub)?totals?\W*", re.IGNORECASE)
PLAIN_TOTAL = re.compile(r"\W*(grand |sub-? ?)?totals?\W*", re.IGNORECASE)
FOOTNOTE = re.compile(r"#(?![A-Z/0]{3})|\*|(sources?|notes?|exported|generated)\b", re.IGNORECASE)
RULE = re.compile(r"[-=:+|_ ]*")


class Summaries:
    """Watches the rows go by, with the totals that a summary row would repeat."""

    def __init__(self, header: Header, theta: list[float], users: list[float] | None) -> None:
        self._columns, self._theta, self._users = header.columns, theta, users
        numeric = {header.columns.get("theta"), header.columns.get("users")}
        # A label stands in the name column, or at the start of the row.
        self._labels = sorted({0, header.columns.get("name", 0), header.columns["theta"]})
        self._text = [i for i in range(len(header.titles)) if i not in numeric]
        self._start = 0

    def may_be_one(self, row: Row) -> bool:
        """A quick test, which most rows of a long table fail."""
        return any(
            isinstance(cell := row[i], str) and (FOOTNOTE.match(cell) or LOOSE_LABEL.match(cell))
            for i in self._labels
        )

    def is_footnote(self, row: Row) -> bool:
        is_marked = isinstance(row[0], str) and FOOTNOTE.match(row[0]) is not None
        return is_marked and not any(self._cell_values(row, role) for role in ("theta", "users"))

    def is_one(self, row: Row, number: int, *, is_last: bool) -> bool:
        """Raise ValueError if the row could as well be a group."""
        texts = [
            text_of(row[i])[:200] for i in (self._text + self._labels if is_last else self._labels)
        ]
        has_theta = bool(possible_values(row[self._columns["theta"]]))
        if self.is_footnote(row):
            return True
        adds_up = self._adds_up(row)
        is_exact = any(map(LABEL.fullmatch, texts))
        is_labelled = any(map(LOOSE_LABEL.fullmatch, texts))
        is_total = any(map(PLAIN_TOTAL.fullmatch, texts))
        is_bare = not any(is_filled(row[i]) for i in self._text)
        if (
            (is_labelled and adds_up)
            or (is_exact and not has_theta)
            or (is_last and is_total)
            or (is_last and is_bare and adds_up and not has_theta)
        ):
            self._start = len(self._theta)
            return True
        if is_exact or (is_last and is_bare and adds_up and self._looks_computed(row)):
            raise ValueError(
                f"Row {number} could be a group, or a summary of the rows above it. If it is a "
                "summary, delete it. If it is a group, give it a name of its own in a name column."
            )
        return False

    def _adds_up(self, row: Row) -> bool:
        role, above = ("theta", self._theta) if self._users is None else ("users", self._users)
        values = self._cell_values(row, role)
        if not values or len(above) < 2:
            return False
        return _near(values, [math.fsum(above), math.fsum(above[self._start :])], 1e-6)

    def _looks_computed(self, row: Row) -> bool:
        """With no label, a sum may be chance, as in 1, 2, 3. So look for a second sign."""
        if self._text:
            return True  # every text cell is blank
        if self._users is None:
            return len(self._theta) > 2
        total = math.fsum(self._theta)
        weighted = math.fsum(map(math.prod, zip(self._theta, self._users, strict=True)))
        means = [total / len(self._theta), weighted / (math.fsum(self._users) or 1)]
        return _near(self._cell_values(row, "theta"), [total, weighted, *means], 5e-3)

    def _cell_values(self, row: Row, role: str) -> list[float]:
        return possible_values(row[self._columns[role]]) if role in self._columns else []


def is_rule(row: Row) -> bool:
    """A blank row, or a line drawn with dashes."""
    text = "".join(map(text_of, row))
    return not text or (len(text) > 2 and RULE.fullmatch(text) is not None)


def _near(values: list[float], targets: list[float], tolerance: float) -> bool:
    return any(math.isclose(v, target, rel_tol=tolerance) for v in values for target in targets)
