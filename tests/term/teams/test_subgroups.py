import pytest
from django.urls import reverse

from rivetsite.courses.assigning import give_variant
from rivetsite.courses.models import Allocation
from rivetsite.courses.printouts import task_sheet_parts
from rivetsite.submissions.models import Attempt
from tests.factories import MEASURED
from tests.pages import form_with
from tests.term.teams.pages import Page, client_of, group_of, set_teams


@pytest.fixture
def students(db):
    return group_of(4)


def split(students, **dates):
    assignment = students[0].assignment
    teacher, address = client_of(assignment.teacher), reverse("subgroups:assignment", args=[assignment.pk])
    form = form_with(teacher.get(address, {"split": 2}), "opens-1_0")
    return teacher.post(address, form | {f"{name[:-1]}-{name[-1]}_0": day for name, day in dates.items()})


def extend(students, **chosen):
    assignment = students[0].assignment
    address = reverse("courses:extension", args=[assignment.pk])
    return client_of(assignment.teacher).post(address, {"until_0": "2098-06-01"} | chosen)


def extended():
    return [bool(each.extended_until) for each in Allocation.objects.order_by("student__name_key")]


def test_each_subgroup_sees_and_is_held_to_its_own_dates(students):
    split(students, deadline1="2020-03-02", opens2="2098-03-09", deadline2="2098-03-16")
    first, second = (client_of(each.student).get("/").text for each in students[1:3])
    assert "2 марта 2020" in first and "марта 2098" not in first
    assert "9 марта 2098" in second and "16 марта 2098" in second and "марта 2020" not in second
    closed = Page(students[2])
    assert closed.form is None and "9 марта 2098" in closed.text
    Page(students[0]).type(**MEASURED).press("submit")
    assert Attempt.objects.get().late
    (sheets,) = task_sheet_parts(students[0].assignment)
    assert [sheets.count(day) for day in ("2 марта 2020", "16 марта 2098")] == [2, 2]


def test_a_variant_that_is_given_later_has_the_subgroups_dates(students):
    last = students[-1]
    last.delete()
    split(students, deadline2="2098-03-16")
    assert (
        "16 марта 2098" in Page(give_variant(last.assignment.teacher, last.assignment, last.student, last.variant)).text
    )


def test_a_team_across_subgroups_has_the_later_deadline_while_it_lasts(students):
    split(students, deadline1="2098-03-02", deadline2="2098-03-16")
    set_teams(students[1:3])
    assert "16 марта 2098" in Page(students[1]).text
    set_teams(of=students[0].assignment)
    assert "2 марта 2098" in Page(students[1]).text


def test_a_deadline_before_the_opening_is_refused_and_the_form_is_kept(students):
    answer = split(students, opens2="2098-03-09", deadline2="2098-03-01")
    assert list(answer.context["form"].errors) == ["deadline-2"]
    assert form_with(answer, "opens-2_0")[f"subgroup-{students[3].student_id}"] == "2"


def test_an_extension_goes_to_several_to_a_subgroup_or_to_all_who_have_not_submitted(students):
    split(students, deadline1="2020-03-02", deadline2="2020-03-16")
    everybody = [each.pk for each in students]
    assert "Никто не выбран" in extend(students).text
    extend(students, allocation=everybody[::2])
    assert extended() == [True, False, True, False]
    assert "1 июня 2098" in Page(students[2]).text
    extend(students, allocation=everybody, until_0="")
    extend(students, subgroups=students[3].student.subgroups.get().pk)
    assert extended() == [False, False, True, True]
    extend(students, allocation=everybody, until_0="")
    set_teams(students[:2])
    Page(students[1]).type(**MEASURED).press("submit")
    extend(students, unsubmitted="on")
    assert extended() == [False, False, True, True]
    extend(students, allocation=everybody[1])
    assert extended() == [True] * 4


def test_a_member_with_no_dates_takes_the_others_deadline_and_the_teacher_is_told(students):
    split(students, deadline1="2098-03-02")
    assignment = students[0].assignment
    saved = set_teams(students[1:3])
    assert "2 марта 2098" in Page(students[2]).text
    # Once as the answer to saving, and once in the panel of teams.
    pages = (saved.client.get(reverse("courses:assignment", args=[assignment.pk])).text for _ in range(2))
    assert [page.count("Работа открывается: сразу. Срок сдачи: 2 марта 2098") for page in pages] == [2, 1]
