import pytest
from django.core.exceptions import ValidationError

from rivetsite.courses.grading import read_grade, show_grade


@pytest.mark.parametrize(
    ("scale", "typed", "shown"),
    [("pass-fail", "1", "зачтено"), ("pass-fail", "0", "не зачтено"), ("2-5", " 5 ", "5"), ("0-100", "0", "0 из 100")],
)
def test_a_grade_is_read_and_shown_on_its_scale(scale, typed, shown):
    assert show_grade(scale, read_grade(scale, typed)) == shown


@pytest.mark.parametrize(
    ("scale", "typed"),
    [("pass-fail", "5"), ("2-5", "1"), ("2-5", "4,5"), ("2-5", ""), ("0-100", "101"), ("0-100", "²")],
)
def test_a_grade_off_the_scale_is_refused(scale, typed):
    with pytest.raises(ValidationError):
        read_grade(scale, typed)
