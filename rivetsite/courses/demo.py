"""A made-up department to try the site with."""

from django.contrib.auth.hashers import make_password
from django.db import transaction

from rivetsite.accounts.models import User
from rivetsite.courses.assigning import assign_lab, give_variant
from rivetsite.courses.models import Assignment, Department
from rivetsite.courses.ready_labs import stock_bank

PASSWORD = "demo"
ADMIN = ("admin", "Громов Олег Ильич")
TEACHER = ("teacher", "Соколова Анна Сергеевна")
STUDENTS = (
    ("student", "Ёлкин Пётр Иванович"),
    ("student2", "Абрамова Мария Олеговна"),
    ("student3", "Валиев Тимур Ринатович"),
    ("student4", "Ким Дарья Андреевна"),
    ("student5", "Орлов Никита Павлович"),
    ("student6", "Яшина Вера Максимовна"),
)
USERNAMES = [username for username, _name in (ADMIN, TEACHER, *STUDENTS)]


@transaction.atomic
def create_demo() -> Department:
    """Every student has a variant of the first lab, but for the last, who is left for the teacher to assign."""
    department = Department.objects.create(
        name="Кафедра сопротивления материалов",
        ministry="Министерство науки и высшего образования Российской Федерации",
        university="Приреченский государственный технический университет",
        city="Приреченск",
        discipline="Сопротивление материалов",
        student_calculator=True,
        is_demo=True,
    )
    # The password is public, so one slow hash serves everyone.
    password = make_password(PASSWORD)

    def add_person(username: str, name: str, role: str) -> User:
        names = dict(zip(("last_name", "first_name", "middle_name"), name.split(), strict=True))
        user = User.objects.create(username=username, password=password, role=role, is_demo=True, **names)
        department.memberships.create(user=user)
        return user

    add_person(*ADMIN, User.Role.ADMIN)
    teacher = add_person(*TEACHER, User.Role.TEACHER)
    students = [add_person(*student, User.Role.STUDENT) for student in STUDENTS]
    group = department.groups.create(name="ПГС-21")
    group.teachers.add(teacher)
    group.students.add(*students)

    labs = stock_bank(department)
    assignment, _created = assign_lab(teacher, labs[0], group)
    for student, variant in zip(students[:-1], labs[0].variants.all(), strict=False):
        give_variant(teacher, assignment, student, variant)
    # The practical work shows the caliper and the student's own calculation.
    remote, _created = assign_lab(teacher, labs[1], group)
    remote.specimen, remote.self_calculation = Assignment.Specimen.BROWSER, True
    remote.save()
    give_variant(teacher, remote, students[1], labs[1].variants.get(number=2))
    return department
