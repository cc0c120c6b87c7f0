import pytest
from django.urls import reverse

from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.standings import standing_of
from tests.factories import AllocationFactory, AssignmentFactory
from tests.submissions.factories import make_attempt


@pytest.mark.parametrize(
    ("scale", "keys", "value"),
    [("0-100", "8 7 a", 87), ("2-5-halves", "3 , 5 a", 3.5), ("2-5", "3 4 a", 4), ("letters", "a c Enter", 75)],
)
def test_the_keys_save_the_grade_that_was_typed(page, sign_in, scale, keys, value):
    attempt = make_attempt(AllocationFactory(assignment__scale=scale))
    sign_in(page, attempt.allocation.assignment.teacher)
    page.goto(reverse("submissions:review", args=[attempt.pk]))
    for key in keys.split():
        page.keyboard.press(key)
    page.wait_for_selector(".alert-success")
    attempt.refresh_from_db()
    assert attempt.given.value == value


def test_twelve_labs_fit_a_phone_and_a_cell_takes_a_grade(page, sign_in, assert_accessible):
    allocation = AllocationFactory(assignment__lab__number=12)
    last, student = allocation.assignment, allocation.student
    for number in range(1, 12):
        other = AssignmentFactory(group=last.group, teacher=last.teacher, lab__number=number)
        writing.enter(other, student, last.teacher, "4", standing_of(other, student).version)
    page.set_viewport_size({"width": 375, "height": 700})
    sign_in(page, last.teacher)
    page.goto(reverse("submissions:gradebook", args=[last.group_id]))
    boxes = [cell.bounding_box() for cell in page.locator(".mark-cell").all()]
    assert len(boxes) == 12 and all(box["width"] >= 40 and box["x"] + box["width"] <= 375 for box in boxes)
    assert_accessible(page)
    page.locator(".mark-cell").last.click()
    page.wait_for_load_state()
    name, cell = (page.locator(each).bounding_box() for each in (".book tbody th", ".open-cell"))
    assert name["x"] + name["width"] <= cell["x"]
    page.locator(".open-cell select").select_option("5")
    assert_accessible(page)
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_text("Сдали все работы: 1 из 1").wait_for()
