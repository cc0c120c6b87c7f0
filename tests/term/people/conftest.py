import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.courses.models import Allocation
from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.standings import standing_of
from rivetsite.submissions.teams.forming import arrange
from tests.factories import AdminFactory, AllocationFactory, GroupFactory, TeacherFactory
from tests.submissions.conftest import Tab


class Visitor(Client):
    """Signed in, and reading English."""

    def __init__(self, user):
        super().__init__()
        user.language = "en"
        user.save(update_fields=["language"])
        self.force_login(user)
        self.user = user

    def open(self, page, *things):
        return self.get(reverse(page, args=[each.pk for each in things]))

    def send(self, page, thing, /, **form):
        return self.post(reverse(page, args=[thing.pk]), form, follow=True)


@pytest.fixture
def work(db):
    return AllocationFactory(student__username="elkin.pi", student__email="petya@example.org")


@pytest.fixture
def group(work):
    return work.assignment.group


@pytest.fixture
def teacher(work):
    return Visitor(work.assignment.teacher)


@pytest.fixture
def admin(group):
    return Visitor(AdminFactory(department=group.department))


@pytest.fixture
def colleague(group):
    return Visitor(TeacherFactory(department=group.department, last_name="Лебедев", first_name="Юрий", middle_name=""))


@pytest.fixture
def other_group(group, colleague):
    return GroupFactory(department=group.department, teachers=[colleague.user], name="МС-2")


def classmate(work, last_name="Жукова", first_name="Вера", middle_name="Олеговна"):
    names = {"student__last_name": last_name, "student__first_name": first_name, "student__middle_name": middle_name}
    return AllocationFactory(assignment=work.assignment, variant=work.variant, **names)


def team_up(*works):
    assignment = works[0].assignment
    arrange(assignment.teacher, assignment, {1: [each.student for each in works]}, "report")
    for each in works:
        each.refresh_from_db()


def send_report(work, **typed):
    Tab(work).press("submit", **typed)
    return Allocation.objects.get(pk=work.pk).unit.attempts.first()


def accept(attempt, grade="4", comment=""):
    assignment = attempt.allocation.assignment
    decision = writing.decision_for(writing.grade_from(assignment, grade), assignment.teacher, comment)
    writing.decide(attempt, decision, attempt.revision)


def grade_in(group, student):
    grade = standing_of(group.assignments.get(), student).grade
    return grade and grade.value
