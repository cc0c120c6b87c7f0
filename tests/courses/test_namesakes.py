import pytest

from rivetsite.accounts.models import User
from rivetsite.courses.listing import namesakes_of
from tests.factories import DepartmentFactory, StudentFactory, TeacherFactory


@pytest.fixture
def department(db):
    return DepartmentFactory()


def add(department, name, factory=StudentFactory, **more):
    last, first, middle = name.split("/")
    return factory(department=department, last_name=last, first_name=first, middle_name=middle, **more)


@pytest.mark.parametrize(
    ("own", "other", "listed"),
    [
        ("Ёлкин/Пётр/Ильич", "ЕЛКИН/Петр/Ильич", "Ёлкин П. И. (own)"),
        ("Ёлкин/Пётр/Ильич", "Елкин/Павел/Иванович", "Ёлкин Пётр Ильич"),
        ("Ёлкин/Пётр/Ильич", "Ёлкин/Пётр/", "Ёлкин П. И."),
        ("Ёлкин/Пётр/Ильич", "Ёлкина/Полина/Ильинична", "Ёлкин П. И."),
        ("Ли//", "Ли//", "Ли (own)"),
        ("ван Дейк/Ян/", "Ван Дейк/Яков/", "ван Дейк Ян"),
        ("ван Дейк/Ян/", "Ван/Дейк/Ян", "ван Дейк Я."),
    ],
)
def test_a_namesake_counts_though_the_page_does_not_list_them(department, own, other, listed):
    student = add(department, own, username="own")
    add(department, other)
    with namesakes_of(department.pk):
        assert student.listed_short_name.replace("\xa0", " ") == listed


def test_teachers_and_other_departments_do_not_count(department):
    student = add(department, "Ли/Ян/")
    add(department, "Ли/Ян/", TeacherFactory)
    add(DepartmentFactory(), "Ли/Ян/")
    with namesakes_of(department.pk):
        assert student.listed_name == "Ли Ян"


def test_a_list_costs_one_query_and_a_later_name_another(department, django_assert_num_queries):
    for name in ("Аб/Ян/", "Бек/Ян/", "Бек/Ян/", "Ли/Ян/", "Ли/Ян/"):
        last = add(department, name)
    with namesakes_of(department.pk):
        students = list(User.objects.exclude(last_name="Ли"))
        with django_assert_num_queries(1):
            assert ["(" in each.listed_name for each in students] == [False, True, True]
        with django_assert_num_queries(1):
            assert last.listed_name == f"Ли Ян ({last.username})"
