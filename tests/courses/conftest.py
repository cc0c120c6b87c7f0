import pytest

from tests.factories import AllocationFactory


@pytest.fixture
def work(db):
    """A student with the bank's variant 1."""
    return AllocationFactory()


@pytest.fixture
def lab(work):
    return work.assignment.lab


@pytest.fixture
def group(work):
    return work.assignment.group


@pytest.fixture
def teacher(work, client):
    """The group's teacher, signed in and reading English."""
    teacher = work.assignment.teacher
    teacher.language = "en"
    teacher.save()
    client.force_login(teacher)
    return teacher
