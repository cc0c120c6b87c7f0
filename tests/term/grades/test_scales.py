from importlib import import_module
from itertools import product

import pytest
from django.apps import apps
from django.urls import reverse

from rivetsite.courses.grading import GRADES, Grade, Scale, is_pass
from rivetsite.submissions.models import Attempt
from tests.factories import AllocationFactory
from tests.pages import form_with
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import signed_in


@pytest.mark.parametrize(("scale", "failing"), [("2-5", "2"), ("pass-fail", "0"), ("0-100", "54"), ("letters", "F")])
def test_a_failing_grade_is_red_and_the_student_tries_again(book, allocation, open_tab, scale, failing):
    book.set_rules(scale=scale)
    book.review(make_attempt(allocation), grade=failing)
    home = signed_in(allocation.student).get("/").text
    assert "Не зачтён" in home and "status-danger" in home and "status-success" not in home
    open_tab().press("submit", own_words="Исправлено", confirmed="1")
    assert allocation.attempts.count() == 2 and book.standing(allocation.student)[0] == "waiting"


def test_a_failed_own_calculation_shows_no_right_values(book, allocation):
    allocation.assignment.self_calculation = True
    allocation.assignment.save()
    attempt = make_attempt(allocation, own_words="Вывод")
    student = signed_in(allocation.student)

    def is_revealed():
        page = student.get(reverse("submissions:work", args=[allocation.pk])).text
        return "147,1" in page, student.get(reverse("submissions:worked_pdf", args=[attempt.pk])).status_code

    book.review(attempt, grade="2")
    assert is_revealed() == (False, 404)
    book.enter(allocation.student, "3")
    assert is_revealed() == (True, 200)


@pytest.mark.parametrize(
    ("scale", "typed", "cell", "share"),
    [("2-5-halves", "4,5", 4.5, 0.9), ("letters", "b", "B", 0.85), ("0-100", "87", 87, 0.87)],
)
def test_an_assignment_has_a_scale_of_its_own(book, allocation, scale, typed, cell, share):
    book.set_rules(scale=scale)
    book.review(make_attempt(allocation), grade=typed)
    row = book.exported(allocation.student)
    assert (row["оценка"], row["доля от максимума"]) == (cell, share)


def test_a_column_keeps_one_scale_whatever_changes(book, allocation, signalled):
    first, department = allocation.student, allocation.assignment.group.department
    second = AllocationFactory(
        assignment=allocation.assignment, student__last_name="Ким", student__id_number="7"
    ).student
    book.review(make_attempt(allocation), grade="4")
    department.grading_scale = "0-100"
    department.save()
    assert "от 2 до 5" in book.enter(second, "87").text
    signalled.clear()
    book.set_rules(scale="0-100")
    assert signalled == [first] and "От 0 до 100; проходной балл 55; без защиты" in book.record()
    book.enter(second, "87")
    assert [book.exported(each)["оценка"] for each in (first, second)] == [80, 87]
    book.set_rules(scale="2-5")
    assert [book.exported(each)["оценка"] for each in (first, second)] == [4, 4]
    moodle = book.client.get(reverse("submissions:moodle", args=[allocation.assignment_id]), {"by": "id_number"})
    assert moodle.text.splitlines()[1].startswith("7,")


def test_a_grade_picked_before_the_scale_changed_is_refused(book, allocation):
    address = reverse("submissions:review", args=[make_attempt(allocation).pk])
    stale = form_with(book.client.get(address), "revision")
    book.set_rules(scale="0-100")
    assert "изменилась шкала" in book.client.post(address, stale | {"action": "accept"}).text
    assert Attempt.objects.get().grade is None


def test_clean_reports_are_accepted_on_their_own_scale(book, allocation):
    book.set_rules(scale="0-100")
    make_attempt(allocation)
    book.client.post(reverse("submissions:accept_clean"), form_with(book.client.get("/"), "attempt"))
    assert book.standing(allocation.student) == ("passed", 100)


@pytest.mark.parametrize("pass_mark", [1, 55, 100])
def test_conversion_keeps_passes_fails_and_order(pass_mark):
    for old, new in product(Scale, repeat=2):
        given = [Grade(old, stored, is_pass(old, stored, pass_mark)) for stored in GRADES[old]]
        converted = [grade.on(new, pass_mark).stored for grade in given]
        assert converted == sorted(converted)
        assert [is_pass(new, stored, pass_mark) for stored in converted] == [grade.passed for grade in given]


def test_the_migration_reopens_a_report_that_was_accepted_with_a_two(book, allocation):
    migration = import_module("rivetsite.submissions.migrations.0010_failing_grades")
    other = AllocationFactory(assignment=allocation.assignment)
    for each, grade in ((allocation, 2), (other, 3)):
        Attempt.objects.filter(pk=make_attempt(each).pk).update(state="accepted", grade=grade, scale="2-5")
    for operation in migration.Migration.operations:
        operation.code(apps, None)
    assert [book.standing(each.student) for each in (allocation, other)] == [("failed", 2), ("passed", 3)]
    assert book.assignment.scale == "2-5"
