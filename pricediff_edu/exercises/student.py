"""Whose numbers the by-hand exercises use."""

import os
from pathlib import Path

from .feedback import NotAttempted

# Set by the nbgrader course's configuration when its students have their own numbers.
PERSONAL_SETTING = "PRICEDIFF_PERSONAL"


def _student_being_graded() -> str | None:
    """nbgrader runs a submission in autograded/STUDENT/ASSIGNMENT."""
    is_grading = os.environ.get("NBGRADER_EXECUTION") == "autograde"
    return Path.cwd().parent.name if is_grading and os.environ.get(PERSONAL_SETTING) else None


# While grading, the roster decides, so copying a friend's ID along with their answers fails.
_graded = _student_being_graded()
_typed: object = None


def set_student(student_id: str | int | None) -> None:
    """Give the by-hand exercises repeatable numbers of your own. None restores the usual ones."""
    global _typed
    is_blank = student_id is Ellipsis  # type: ignore[comparison-overlap]
    if not is_blank and not isinstance(student_id, str | int | None):
        raise ValueError(f"student_id is {student_id!r}, but it must be your ID, in quotes.")
    _typed = student_id


def current_student() -> str | None:
    student = _graded or _typed
    if student is None:
        return None
    if student is Ellipsis or not str(student).strip():
        raise NotAttempted("First type your student ID at the top of this workbook, and run it.")
    return str(student).strip().casefold()
