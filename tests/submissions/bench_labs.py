"""A group that tests springs: its readings have no true values."""

from rivetsite.courses.handouts.publishing import make_lab, publish
from rivetsite.courses.models import Handout
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.factories import AllocationFactory, AssignmentFactory, GroupFactory, TeacherFactory, VariantFactory

SPRING = """# A spring
given: P | N | Load step | 10 | 1…100
given: wire | steel; bronze | Wire | steel
measure: d | mm | Wire diameter | 2.5 | 1…20
measure: F | kN | Breaking force | 5.3 | 0.1…200
find: σ = 4·F/(π·d²) | MPa | Strength
table: Readings
  given: i | | Weights | 1; 2; 3
  find: Q = i·P | N | Load
  measure: λ | mm | Extension | 5; 10; 15
end
graph: Q | λ | Load against extension | line
find: c = slope(Q; λ) | N/mm | Stiffness
photo: The spring
"""


class Bench:
    def __init__(self, source=SPRING):
        group = GroupFactory()
        self.teacher = TeacherFactory(department=group.department)
        self.handout = Handout.objects.create(department=group.department, owner=self.teacher, source=source)
        self.lab = make_lab(self.teacher, self.handout)
        self.assignment = AssignmentFactory(group=group, lab=self.lab, teacher=self.teacher)

    def revise(self, source):
        self.handout.source = source
        self.handout.save()
        publish(self.teacher, self.handout)
        type(self.assignment).objects.update(kept_problems=[])
        self.assignment.refresh_from_db()

    def submit(self, variant=None, name="Иванов", **typed):
        tasks = [{"P": "10", "wire": "steel", "i": "1; 2; 3"} | (variant or {})]
        allocation = AllocationFactory(
            assignment=self.assignment, variant=VariantFactory(lab=self.lab, tasks=tasks), student__last_name=name
        )
        return self.send(allocation, **typed)

    def send(self, allocation, **typed):
        work = Work(allocation, [{"d": "2.5", "F": "5.3", "λ": "5; 10; 15"} | typed])
        number = allocation.attempts.count() + 1
        return submit(work, Seen(number, work.given_digest, number - 1, ""))[0]

    def forces(self, *forces, **others):
        return [self.submit(F=str(force), **others) for force in forces]
