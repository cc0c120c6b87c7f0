import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from rivetsite.courses.models import Team
from rivetsite.submissions.models import GradeEntry
from tests.factories import AllocationFactory, AssignmentFactory, StudentFactory, TeacherFactory
from tests.pages import form_with
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import Book, signed_in


@pytest.fixture
def newcomer(allocation):
    group = allocation.assignment.group
    student = StudentFactory(department=group.department, last_name="Бумагин")
    group.students.add(student)
    return student


@pytest.fixture
def colleague(allocation):
    group = allocation.assignment.group
    teacher = TeacherFactory(department=group.department, last_name="Орлова")
    group.teachers.add(teacher)
    return Book(allocation.assignment, teacher)


def test_paper_work_of_a_student_with_no_variant_is_graded_recorded_exported_and_shown(book, newcomer, signalled):
    assert book.enter(newcomer, "4", comment="<b>В тетради</b>").status_code == 302
    row = book.exported(newcomer)
    assert (row["оценка"], row["максимум"], row["доля от максимума"], row["Все работы сданы"]) == (4, 5, 0.8, "да")
    assert "Оценка: 4" in book.record() and signalled == [newcomer]
    own = signed_in(newcomer).get(reverse("grades:own")).text
    assert "оценка: 4" in own and "&lt;b&gt;В тетради" in own and "Ёлкин" not in own
    assert "оценка: 4" in book.client.get(reverse("grades:student", args=[newcomer.pk])).text


def test_a_cell_changes_and_then_withdraws_the_grade_of_a_report(book, allocation, signalled):
    attempt = make_attempt(allocation)
    book.review(attempt, grade="5")
    book.enter(allocation.student, "3")
    assert book.standing(allocation.student) == ("passed", 3)
    book.enter(allocation.student, "")
    assert [each.grade for each in attempt.decisions.all()] == [5, 3, None]
    assert book.standing(allocation.student) == ("waiting", None) and len(signalled) == 3


def test_an_absence_ends_with_a_report_and_its_grade_replaces_one_for_paper(book, allocation):
    book.enter(allocation.student, "absent")
    assert book.exported(allocation.student)["состояние"] == "Неявка"
    book.enter(allocation.student, "2")
    attempt = make_attempt(allocation)
    assert book.standing(allocation.student) == ("waiting", 2)
    book.review(attempt, grade="4")
    assert book.standing(allocation.student) == ("passed", 4)


@pytest.mark.parametrize("entry", ["absent", "excused"])
def test_accepting_all_clean_reports_passes_over_one_with_a_later_entry(book, allocation, entry):
    make_attempt(allocation)
    book.enter(allocation.student, entry)
    book.client.post(reverse("submissions:accept_clean"), form_with(book.client.get("/"), "attempt"))
    assert book.standing(allocation.student) == (entry, None)


def test_the_form_of_a_work_shows_a_grade_from_the_gradebook(book, allocation):
    student, address = signed_in(allocation.student), reverse("submissions:work", args=[allocation.pk])
    book.review(make_attempt(allocation), "return", comment="Исправьте")
    assert "Отметка преподавателя" not in student.get(address).text
    book.enter(allocation.student, "3", comment="Устно")
    page = student.get(address).text
    assert "Отметка преподавателя" in page and "оценка: 3" in page and "Устно" in page


def test_totals_leave_out_an_excused_lab_and_count_an_absence_against(book, allocation):
    group, student = allocation.assignment.group, allocation.student
    second, third = (Book(AssignmentFactory(group=group, lab__number=number)) for number in (3, 4))
    for each, typed in ((book, "5"), (second, "4"), (third, "absent")):
        each.enter(student, typed)
    totals = ("Сдано работ", "Нужно сдать", "Средний балл", "Все работы сданы")
    assert [book.exported(student)[name] for name in totals] == [2, 3, 4.5, None]
    third.enter(student, "excused")
    assert [book.exported(student)[name] for name in totals] == [2, 2, 4.5, "да"]
    assert "Сдали все работы: 1 из 1" in book.client.get(reverse("submissions:gradebook", args=[group.pk])).text
    tallies = book.client.get("/").context["groups"][0][1]
    assert tallies[0].accepted == 1


def test_two_teachers_overwrite_nothing_in_silence(book, colleague, allocation, newcomer):
    stale = book.open()
    colleague.enter(newcomer, "3")
    answer = book.enter(newcomer, "5", stale | {f"grade-{allocation.student_id}": "4"})
    assert answer.status_code == 409 and "Сейчас: Принят, 3 (Орлова" in answer.text
    assert (book.standing(newcomer), book.standing(allocation.student)) == (("passed", 3), ("passed", 4))
    book.client.post(book.address, form_with(answer, "comment"))
    assert book.standing(newcomer) == ("passed", 5)


def test_an_untouched_stale_cell_and_a_form_sent_twice_write_nothing(book, colleague, allocation, newcomer):
    stale = book.open()
    colleague.enter(newcomer, "3")
    assert [book.enter(allocation.student, "4", stale).status_code for _ in range(2)] == [302, 302]
    assert list(GradeEntry.objects.values_list("grade", flat=True)) == [3, 4]


def test_an_open_review_does_not_undo_an_entry_made_since(book, colleague, allocation):
    address = reverse("submissions:review", args=[make_attempt(allocation).pk])
    stale = form_with(book.client.get(address), "revision")
    colleague.enter(allocation.student, "excused")
    assert "Освобождение" in book.client.post(address, stale | {"action": "accept"}).text
    assert book.standing(allocation.student) == ("excused", None)


def test_typed_cells_take_words_and_keep_what_they_refuse(book, allocation, newcomer):
    book.set_rules(scale="0-100")
    answer = book.enter(newcomer, "870", **{f"grade-{allocation.student_id}": " Н "})
    assert "от 0 до 100" in answer.text and form_with(answer, "comment")[f"grade-{newcomer.pk}"] == "870"
    assert (book.standing(newcomer), book.standing(allocation.student)) == (("none", None), ("absent", None))


def test_one_member_of_a_team_gets_another_grade_and_keeps_it(book, allocation, signalled):
    allocation.team = Team.objects.create(assignment=allocation.assignment, number=1)
    allocation.save()
    mate = AllocationFactory(
        assignment=allocation.assignment, variant=allocation.variant, team=allocation.team, holder=allocation
    ).student
    attempt = make_attempt(allocation)
    for typed in ("absent", ""):
        assert book.enter(mate, typed, **{f"grade-{allocation.student_id}": typed}).status_code == 302
    signalled.clear()
    book.review(attempt, grade="5")
    assert set(signalled) == {allocation.student, mate} and book.standing(mate) == ("passed", 5)
    book.enter(allocation.student, "3")
    assert (book.standing(allocation.student), book.standing(mate)) == (("passed", 3), ("passed", 5))
    assert GradeEntry.objects.last().overrides.grade == 5
    assert "оценка: 3" in signed_in(allocation.student).get(reverse("submissions:work", args=[allocation.pk])).text
    book.review(attempt, "withdraw")
    book.review(attempt, grade="4")
    assert (book.standing(allocation.student), book.standing(mate)) == (("passed", 3), ("passed", 4))
    assert "оценка всей бригады" in book.enter(mate, "").text
    book.enter(allocation.student, "")
    assert book.standing(allocation.student) == ("passed", 4)


@pytest.mark.parametrize("name", ["column", "defences"])
def test_the_queries_do_not_grow_with_the_group(book, allocation, name):
    book.set_rules(has_defence="on")

    def queries_with_another():
        other = AllocationFactory(assignment=allocation.assignment)
        book.review(make_attempt(other), grade="4")
        book.enter(other.student, "5", field="defence")
        with CaptureQueriesContext(connection) as queries:
            book.client.get(reverse(f"grades:{name}", args=[allocation.assignment_id]))
        return len(queries)

    assert queries_with_another() == queries_with_another()
