"""Whether answers that are not right for a student's own task are right for another."""

from collections.abc import Mapping

from calculations.marking.marks import Kind, Mark, mark_answers
from calculations.marking.questions import NumberQuestion, questions_of
from calculations.worksheet import Worksheet

LEAST_MATCHES = 2


def suspects(sheet: Worksheet, marks: Mapping[str, Mark]) -> list[str]:
    """The answers worth comparing. Counts and verdicts agree by chance too often."""
    telling = (each.key for each in questions_of(sheet) if isinstance(each, NumberQuestion) and not each.is_count)
    return [key for key in telling if key in marks and marks[key].kind not in (Kind.RIGHT, Kind.BLANK)]


def matches(other: Worksheet, answers: Mapping[str, str], tolerance: float) -> int:
    """How many of these answers are right for `other`; 0 unless that is at least two, and at least half of them."""
    count = sum(mark.kind is Kind.RIGHT for mark in mark_answers(other, answers, tolerance).values())
    return count if count >= max(LEAST_MATCHES, len(answers) / 2) else 0
