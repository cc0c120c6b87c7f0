import pytest

from rivetsite.courses.editor import saving
from tests.editor.samples import SPRING
from tests.factories import DepartmentFactory, TeacherFactory


@pytest.fixture
def department(db):
    return DepartmentFactory()


@pytest.fixture
def teacher(department, client):
    teacher = TeacherFactory(department=department)
    client.force_login(teacher)
    return teacher


@pytest.fixture
def handout(teacher):
    return saving.create(teacher, SPRING)
