"""Grading scales. A grade is stored as a whole number: 1 for a pass, 45 for 4.5, and a letter as its points."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.formats import number_format
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _


class Scale(models.TextChoices):
    PASS_FAIL = "pass-fail", _("Pass or fail")
    FIVE_POINT = "2-5", _("From 2 to 5")
    HALVES = "2-5-halves", _("From 2 to 5, with halves")
    LETTERS = "letters", _("Letters: A, B, C, D, F")
    HUNDRED_POINT = "0-100", _("From 0 to 100")


USUAL_PASS_MARK = 55
LETTERS = {0: "F", 60: "D", 75: "C", 85: "B", 100: "A"}
LEAST_SCORES: dict[str, dict[int, int]] = {
    Scale.PASS_FAIL: {0: 0, 1: 55},
    Scale.FIVE_POINT: {2: 0, 3: 55, 4: 75, 5: 90},
    Scale.HALVES: {20: 0, 25: 45, 30: 55, 35: 65, 40: 75, 45: 85, 50: 95},
    Scale.LETTERS: {0: 0, 60: 55, 75: 70, 85: 80, 100: 90},
    Scale.HUNDRED_POINT: {score: score for score in range(101)},
}
"""The percentage from which each grade is earned."""
GRADES: dict[str, tuple[int, ...]] = {scale: tuple(grades) for scale, grades in LEAST_SCORES.items()}

# A Russian keyboard's А, В and С look the same as the Latin letters.
_AS_MEANT = str.maketrans("АВС,", "ABC.")


def as_typed(scale: str, grade: int) -> str:
    """As a form holds it."""
    if scale == Scale.LETTERS:
        return LETTERS[grade]
    return f"{grade / 10:g}" if scale == Scale.HALVES else str(grade)


def read_grade(scale: str, typed: str) -> int:
    """The grade that was typed or picked; a ValidationError says what the scale allows."""
    grades = GRADES[scale]
    by_text = {as_typed(scale, grade): grade for grade in grades}
    if (text := typed.strip().upper().translate(_AS_MEANT)) in by_text:
        return by_text[text]
    if scale == Scale.PASS_FAIL:
        raise ValidationError(gettext("Choose a pass or a fail."))
    if grade_choices(scale) and not text:
        raise ValidationError(gettext("Choose a grade."))
    if scale in (Scale.HALVES, Scale.LETTERS):
        allowed = "; ".join(label for _value, label in grade_choices(scale))
        raise ValidationError(gettext("The grade must be one of these: %(grades)s.") % {"grades": allowed})
    message = gettext("The grade must be a whole number from %(low)d to %(high)d.")
    raise ValidationError(message % {"low": grades[0], "high": grades[-1]})


def show_grade(scale: str, grade: int) -> str:
    if scale == Scale.PASS_FAIL:
        return pgettext("grade", "pass") if grade else pgettext("grade", "fail")
    if scale == Scale.HUNDRED_POINT:
        return gettext("%(grade)d out of 100") % {"grade": grade}
    return LETTERS[grade] if scale == Scale.LETTERS else number_format(as_typed(scale, grade))


def grade_choices(scale: str) -> list[tuple[str, str]]:
    """Grades to pick from, best first; empty where there are too many and the grade is typed."""
    if scale == Scale.HUNDRED_POINT:
        return []
    return [(as_typed(scale, grade), show_grade(scale, grade)) for grade in reversed(GRADES[scale])]


def grade_for_score(scale: str, score: int) -> int:
    """From the percentage of answers that cost nothing."""
    return max(grade for grade, least in LEAST_SCORES[scale].items() if score >= least)


def is_pass(scale: str, grade: int, pass_mark: int = USUAL_PASS_MARK) -> bool:
    """Only the scale of 100 has a pass mark of the teacher's choosing."""
    return LEAST_SCORES[scale][grade] >= (pass_mark if scale == Scale.HUNDRED_POINT else USUAL_PASS_MARK)


@dataclass(frozen=True)
class Grade:
    scale: str
    stored: int
    passed: bool
    """As judged when it was given: a later pass mark takes nothing back."""

    def __str__(self) -> str:
        return show_grade(self.scale, self.stored)

    @property
    def brief(self) -> str:
        if self.scale == Scale.PASS_FAIL:
            return pgettext("in a cell", "pass") if self.stored else pgettext("in a cell", "fail")
        return self.typed if self.scale == Scale.HUNDRED_POINT else str(self)

    @property
    def typed(self) -> str:
        return as_typed(self.scale, self.stored)

    @property
    def value(self) -> float:
        return self.stored / 10 if self.scale == Scale.HALVES else self.stored

    @property
    def maximum(self) -> float:
        return Grade(self.scale, GRADES[self.scale][-1], passed=True).value

    @property
    def share(self) -> float:
        """Of the maximum, from 0 to 1."""
        return self.value / self.maximum

    def on(self, scale: str, pass_mark: int = USUAL_PASS_MARK) -> "Grade":
        """What its share earns on another scale. A pass stays a pass, and a fail a fail."""
        if scale == self.scale:
            return self
        earned = grade_for_score(scale, round(self.share * 100))
        alike = [grade for grade in GRADES[scale] if is_pass(scale, grade, pass_mark) == self.passed]
        return Grade(scale, min(alike, key=lambda grade: abs(grade - earned)), self.passed)
