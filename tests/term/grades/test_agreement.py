"""Every page tells the same story about a grade."""

import io

import openpyxl
from django.urls import reverse

from rivetsite.courses.models import Allocation
from rivetsite.submissions.grades.totals import ledgers_of
from tests.factories import AssignmentFactory, StudentFactory
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import Book, signed_in
from tests.term.people.conftest import classmate, send_report, team_up


def test_the_home_page_counts_passes_as_the_gradebook_does(book, allocation):
    group = allocation.assignment.group
    others = StudentFactory.create_batch(4, department=group.department)
    group.students.add(*others)
    book.review(make_attempt(allocation), grade="4")
    for student, typed in zip(others, ("5", "3", "excused"), strict=False):
        book.enter(student, typed)
    assert "Принято: 3 из 4" in book.client.get("/").text
    book.set_rules(has_defence="on")
    book.enter(allocation.student, "2", field="defence")
    book.enter(others[0], "5", field="defence")
    assert "Принято: 1 из 4" in book.client.get("/").text
    ledgers = ledgers_of(group, [group.assignments.get()])
    assert (sum(each.passed for each in ledgers), sum(each.required for each in ledgers)) == (1, 4)


def test_a_change_of_scale_leaves_the_mean_alone(book, allocation):
    second = Book(AssignmentFactory(group=allocation.assignment.group, lab__number=3, scale="0-100"))
    book.enter(allocation.student, "2")
    second.enter(allocation.student, "80")
    for scale in ("2-5", "letters", "2-5-halves"):
        book.set_rules(scale=scale)
        assert book.exported(allocation.student)["Среднее, %"] == (40 + 80) / 2


def test_the_first_sheet_has_seven_columns_a_lab_and_details_go_lab_by_lab(book, allocation):
    group = allocation.assignment.group
    AssignmentFactory(group=group, lab__number=3)
    classmate(allocation)
    content = book.client.get(reverse("submissions:gradebook_xlsx", args=[group.pk])).content
    first, details, _totals = openpyxl.load_workbook(io.BytesIO(content))
    assert first.max_column == 3 + 2 * 7
    assert [cell.value[-1] for cell in details["B"][1:]] == list("2233")


def test_accepting_a_teams_report_ends_an_absence_and_names_a_grade_that_stays(book, allocation):
    team_up(allocation, absent := classmate(allocation), apart := classmate(allocation, "Ким"))
    attempt = send_report(allocation)
    book.enter(absent.student, "absent")
    book.enter(apart.student, "3")
    book.review(attempt, grade="5")
    assert [book.standing(each.student) for each in (absent, apart)] == [("passed", 5), ("passed", 3)]
    assert "Ким В." in book.client.get("/").text.partition("остаётся личная запись")[0][-100:]


def test_a_report_is_compared_with_the_last_one_that_was_not_withdrawn(book, allocation, open_tab):
    book.review(first := send_report(allocation), "return", comment="Диаметр")
    second = send_report(allocation, own_words="Исправлено", confirmed="1")
    signed_in(allocation.student).post(f"/attempts/{second.pk}/withdraw/")
    third = send_report(allocation, own_words="Исправлено", confirmed="1")
    page = book.client.get(reverse("submissions:review", args=[third.pk]))
    assert (third.number, page.context["previous"]) == (3, first) and "Изменений нет" not in page.text


def test_a_teammates_new_attempt_ends_the_notice_of_a_return(book, allocation):
    team_up(allocation, mate := classmate(allocation))
    book.review(send_report(allocation), "return", comment="Диаметр")
    assert "возвращён на доработку" in signed_in(mate.student).get("/").text
    send_report(Allocation.objects.get(pk=allocation.pk), own_words="Исправлено", confirmed="1")
    assert 'class="news"' not in signed_in(mate.student).get("/").text


def test_a_failed_defence_says_what_to_do_and_names_each_grade_once(book, allocation):
    book.set_rules(has_defence="on")
    book.review(make_attempt(allocation), grade="4")
    address = reverse("grades:defence", args=[allocation.assignment_id, allocation.student_id])
    screen = book.client.get(address).text
    assert screen.index("147,1") < screen.index('name="version"')
    book.enter(allocation.student, "2", field="defence")
    for address in ("/", reverse("grades:own"), reverse("submissions:work", args=[allocation.pk])):
        page = signed_in(allocation.student).get(address).text
        assert "Защита не зачтена" in page and "о повторной защите" in page
    assert "Оценка за работу" not in page and page.count(": 2") == 1


def test_work_on_paper_is_not_called_a_report(book, allocation):
    book.set_rules(has_defence="on")
    book.enter(allocation.student, "4")
    assert "Работа принята, ожидается защита" in signed_in(allocation.student).get("/").text
    assert ">Оценка за работу</small>" in book.client.get(book.address).text
