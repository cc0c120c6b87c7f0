"""The kinds of grade item in Moodle, and what each needs in a cell."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from rivetsite.courses.grading import GRADES, Grade, Scale, is_pass

FORMULA_SIGNS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Points:
    maximum: Decimal | None = None
    """None where it is that of the grade's own scale."""

    def cell(self, grade: Grade) -> str:
        points = Decimal(grade.value)
        if self.maximum is not None:
            points = points * self.maximum / Decimal(grade.maximum)
        return str(points.quantize(Decimal("0.01"), ROUND_HALF_UP))


@dataclass(frozen=True)
class Words:
    by_level: Mapping[int, str]

    def cell(self, grade: Grade) -> str:
        return self.by_level[level_of(grade)]


Item = Points | Words


def level_of(grade: Grade) -> int:
    """Nobody would type 101 words, so points out of 100 fall into the four grades from 2 to 5."""
    return (grade.on(Scale.FIVE_POINT) if grade.scale == Scale.HUNDRED_POINT else grade).stored


def levels(scale: str, pass_mark: int) -> dict[int, list[Grade]]:
    """The grades that share each word, best first."""
    found: dict[int, list[Grade]] = {}
    for stored in reversed(GRADES[scale]):
        grade = Grade(scale, stored, is_pass(scale, stored, pass_mark))
        found.setdefault(level_of(grade), []).append(grade)
    if scale == Scale.HUNDRED_POINT:
        # A grade given under an earlier pass mark may need a level that the present one leaves empty.
        return {level: found.get(level, []) for level in reversed(GRADES[Scale.FIVE_POINT])}
    return found
