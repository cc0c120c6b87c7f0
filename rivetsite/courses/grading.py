"""Grading scales. A grade is stored as a whole number; on the pass/fail scale 1 is a pass."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _


class Scale(models.TextChoices):
    PASS_FAIL = "pass-fail", _("Pass or fail")
    FIVE_POINT = "2-5", _("From 2 to 5")
    HUNDRED_POINT = "0-100", _("From 0 to 100")


GRADES: dict[str, range] = {Scale.PASS_FAIL: range(2), Scale.FIVE_POINT: range(2, 6), Scale.HUNDRED_POINT: range(101)}


def read_grade(scale: str, typed: str) -> int:
    """The grade that was typed or picked; a ValidationError says what the scale allows."""
    grades = GRADES[scale]
    by_text = {str(grade): grade for grade in grades}
    if typed.strip() in by_text:
        return by_text[typed.strip()]
    if scale == Scale.PASS_FAIL:
        raise ValidationError(gettext("Choose a pass or a fail."))
    if grade_choices(scale) and not typed.strip():
        raise ValidationError(gettext("Choose a grade."))
    message = gettext("The grade must be a whole number from %(low)d to %(high)d.")
    raise ValidationError(message % {"low": grades[0], "high": grades[-1]})


def show_grade(scale: str, grade: int) -> str:
    if scale == Scale.PASS_FAIL:
        return pgettext("grade", "pass") if grade else pgettext("grade", "fail")
    if scale == Scale.HUNDRED_POINT:
        return gettext("%(grade)d out of 100") % {"grade": grade}
    return str(grade)


def grade_choices(scale: str) -> list[tuple[str, str]]:
    """Grades to pick from, best first; empty where there are too many and the grade is typed."""
    if scale == Scale.HUNDRED_POINT:
        return []
    return [(str(grade), show_grade(scale, grade)) for grade in reversed(GRADES[scale])]


def grade_for_score(scale: str, score: int) -> int:
    """From the percentage of answers that cost nothing."""
    if scale == Scale.HUNDRED_POINT:
        return score
    five_point = 2 + sum(score >= least for least in (55, 75, 90))
    return five_point if scale == Scale.FIVE_POINT else int(five_point > 2)
