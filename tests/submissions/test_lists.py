from django.urls import reverse

from rivetsite.submissions import reviewing
from tests.factories import AllocationFactory, GroupFactory, StudentFactory
from tests.submissions.factories import make_attempt


def test_a_students_home_follows_the_state_of_their_work(allocation, tab):
    assert "Работа не начата" in tab.client.get("/").text
    tab.press("save")
    assert "Черновик" in tab.client.get("/").text
    attempt = make_attempt(allocation)
    assert "На проверке" in tab.client.get("/").text
    reviewing.send_back(attempt, allocation.assignment.teacher, "Исправьте")
    assert "Возвращён" in tab.client.get("/").text
    reviewing.accept(make_attempt(allocation), allocation.assignment.teacher, "5")
    assert "оценка: 5" in tab.client.get("/").text


def test_a_teachers_home_lists_only_waiting_reports_of_their_groups(allocation, teacher):
    waiting = make_attempt(allocation)
    accepted = make_attempt(AllocationFactory(assignment=allocation.assignment))
    reviewing.accept(accepted, allocation.assignment.teacher, "5")
    make_attempt()
    response = teacher.get("/")
    assert list(response.context["page"]) == [waiting]
    assert "Принято: 1 из 2" in response.text


def test_the_groups_list_has_students_without_a_variant_and_those_who_left(allocation, teacher):
    make_attempt(allocation)
    allocation.assignment.group.students.set([StudentFactory(last_name="Абрамов")])
    page = teacher.get(reverse("submissions:assignment", args=[allocation.assignment_id])).text
    assert page.index("Абрамов") < page.index("Нет варианта") < page.index("Ёлкин") < page.index("На проверке")


def test_archived_groups_have_a_list_of_their_own(allocation, teacher):
    current = allocation.assignment.group
    GroupFactory(name="СТАР-1", department=current.department, teachers=[allocation.assignment.teacher], archived=True)
    first, archive = (teacher.get(reverse("courses:groups") + query).text for query in ("", "?archive=1"))
    assert current.name in first and "СТАР-1" not in first and "Группы в архиве: 1" in first
    assert current.name not in archive and "СТАР-1" in archive


def test_the_journal_turns_pages_newest_first(allocation, teacher, monkeypatch):
    monkeypatch.setattr("rivetsite.submissions.views.journal.PAGE", 2)
    made = [reviewing.send_back(make_attempt(allocation), allocation.assignment.teacher, "Нет") for _ in range(3)]
    first, second = (teacher.get(reverse("submissions:grade_changes"), {"page": number}) for number in (1, 2))
    assert first.context["page"] + second.context["page"] == made[::-1]
    assert "?page=2" in first.text
    assert "?page=1" in second.text and "?page=3" not in second.text
