"""A small handout, and the steps that a teacher takes with it."""

from rivetsite.courses.assigning import assign_lab, give_variant
from rivetsite.courses.handouts.publishing import make_lab, publish
from rivetsite.courses.models import Handout

ROD = """# Rod in tension
given: F | kN | Force | 40 | 10…90
given: k | | Safety factor | 2 | 1…5
measure: d | mm | Diameter | 19.87 | 5…50
table: Readings
  given: P | N | Load | 10; 20; 30
  measure: λ | mm | Extension | 4.91; 9.93; 14.77
end
find: σ = k·F/(π·d²/4) | MPa | Stress
"""


def write(teacher, source=ROD, **more):
    facts = {"department": teacher.membership.department, "owner": teacher, "title": "Rod", "source": source}
    return Handout.objects.create(**(facts | more))


def revise(teacher, handout, source):
    handout.source = source
    handout.save()
    return publish(teacher, handout)


def hand_to(work, teacher, handout):
    """The student's work on a new lab of the handout."""
    lab = make_lab(teacher, handout)
    assignment, _created = assign_lab(teacher, lab, work.assignment.group, "en")
    return give_variant(teacher, assignment, work.student, lab.variants.get())
