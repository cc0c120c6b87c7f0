"""A made-up department of any size."""

from dataclasses import dataclass
from itertools import cycle

from django.contrib.auth.hashers import make_password

from calculations.handouts.ready import ready_handouts
from rivetsite.accounts.models import User
from rivetsite.courses.editor import saving
from rivetsite.courses.handouts.publishing import make_lab
from rivetsite.courses.models import Allocation, Assignment, Department, Lab, Membership
from rivetsite.courses.ready_labs import stock_bank

PASSWORD = "only for the benchmark"
GROUP_SIZE = 30


@dataclass
class Population:
    department: Department
    labs: list[Lab]
    password_hash: str

    @classmethod
    def create(cls) -> "Population":
        department = Department.objects.create(name="Кафедра механики", university="Университет", city="Приреченск")
        return cls(department, stock_bank(department), make_password(PASSWORD))

    def add_people(self, role: str, count: int) -> list[User]:
        first = User.objects.count()
        people = User.objects.bulk_create(
            User(
                username=f"{role}{number}",
                password=self.password_hash,
                role=role,
                last_name=f"Ёлкин-{number}",
                first_name="Пётр",
                name_key=f"елкин-{number} петр",
            )
            for number in range(first, first + count)
        )
        Membership.objects.bulk_create(Membership(department=self.department, user=person) for person in people)
        return people

    def add_handout_lab(self, teacher: User) -> Lab:
        """The ready torsion handout, which has a table of readings and a graph."""
        torsion = next(each for each in ready_handouts() if each.name == "torsion")
        return make_lab(teacher, saving.create(teacher, torsion.text("ru")))

    def add_group(
        self, teacher: User, size: int, labs: int = 1, archived: bool = False, instead: Lab | None = None
    ) -> list[Allocation]:
        """Every student gets a variant of each of the first `labs` labs, or of the one named."""
        group = self.department.groups.create(name=f"ПГС-{self.department.groups.count() + 1}", archived=archived)
        students = self.add_people(User.Role.STUDENT, size)
        group.teachers.add(teacher)
        group.students.add(*students)
        chosen = [instead] if instead else self.labs[:labs]
        assignments = [Assignment.objects.create(lab=lab, group=group, teacher=teacher) for lab in chosen]
        return Allocation.objects.bulk_create(
            Allocation(assignment=assignment, student=student, variant=variant)
            for assignment in assignments
            for student, variant in zip(students, cycle(assignment.lab.variants.all()), strict=False)
        )
