"""Factories for people and courses. Pass `department=` to put a person in one."""

import factory
from factory.django import DjangoModelFactory, Password

from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Assignment, Department, Group, Lab, Membership, Variant

PASSWORD = "correct horse battery"
GIVEN = {"force": "500", "channel": "18У", "allow_tension": "160", "allow_shear": "140", "allow_bearing": "320"}
MEASURED = {"d": "20", "n": "12", "pitch": "60", "gusset_thickness": "10", "gusset_width": "400"}
STANDARD_SPECIMEN = GIVEN | MEASURED


class DepartmentFactory(DjangoModelFactory):
    class Meta:
        model = Department

    name = factory.Sequence(lambda n: f"Кафедра механики № {n + 1}")
    ministry = "Министерство науки и высшего образования"
    university = "Приреченский технический университет"
    city = "Приреченск"
    discipline = "Сопротивление материалов"


class UserFactory(DjangoModelFactory):
    class Meta:
        model = User
        skip_postgeneration_save = True

    username = factory.Sequence(lambda n: f"user{n}")
    password = Password(PASSWORD)
    last_name, first_name, middle_name = "Ёлкин", "Пётр", "Иванович"

    @factory.post_generation
    def department(self, create, department, **kwargs):
        if create and department:
            Membership.objects.create(user=self, department=department)


class StudentFactory(UserFactory):
    role = User.Role.STUDENT


class TeacherFactory(UserFactory):
    role = User.Role.TEACHER
    last_name, first_name, middle_name = "Соколова", "Анна", "Сергеевна"


class AdminFactory(UserFactory):
    role = User.Role.ADMIN
    last_name, first_name, middle_name = "Громов", "Олег", "Ильич"


class GroupFactory(DjangoModelFactory):
    class Meta:
        model = Group
        skip_postgeneration_save = True

    department = factory.SubFactory(DepartmentFactory)
    name = factory.Sequence(lambda n: f"ПГС-{n + 21}")

    @factory.post_generation
    def teachers(self, create, teachers, **kwargs):
        if teachers:
            self.teachers.add(*teachers)

    @factory.post_generation
    def students(self, create, students, **kwargs):
        if students:
            self.students.add(*students)


class LabFactory(DjangoModelFactory):
    class Meta:
        model = Lab

    department = factory.SubFactory(DepartmentFactory)
    number = 2
    title = "Расчёт на прочность заклёпочного соединения"
    aim = "Оценить прочность соединения."
    equipment = "Образец, штангенциркуль, линейка."
    problems = factory.LazyFunction(lambda: ["truss-gusset"])


class VariantFactory(DjangoModelFactory):
    class Meta:
        model = Variant

    lab = factory.SubFactory(LabFactory)
    number = factory.LazyAttribute(lambda variant: variant.lab.variants.count() + 1)
    tasks = factory.LazyFunction(lambda: [dict(STANDARD_SPECIMEN)])


class AssignmentFactory(DjangoModelFactory):
    """Its teacher teaches its group, and its lab is of the group's department."""

    class Meta:
        model = Assignment
        skip_postgeneration_save = True

    group = factory.SubFactory(GroupFactory)
    lab = factory.SubFactory(LabFactory, department=factory.SelfAttribute("..group.department"))
    scatter = False
    teacher = factory.LazyAttribute(lambda assignment: TeacherFactory(department=assignment.group.department))

    @factory.post_generation
    def teach_group(self, create, extracted, **kwargs):
        self.group.teachers.add(self.teacher)


class AllocationFactory(DjangoModelFactory):
    """A whole small world: department, teacher, group, student, lab and the standard specimen."""

    class Meta:
        model = Allocation
        skip_postgeneration_save = True

    assignment = factory.SubFactory(AssignmentFactory)
    student = factory.SubFactory(StudentFactory, department=factory.SelfAttribute("...assignment.group.department"))
    variant = factory.SubFactory(VariantFactory, lab=factory.SelfAttribute("..assignment.lab"))

    @factory.post_generation
    def join_group(self, create, extracted, **kwargs):
        self.assignment.group.students.add(self.student)
