"""Whether an assignment asks anything of a student besides pressing Submit."""

from django.utils.translation import gettext_lazy as _

from calculations.unfinished import blank_questions, essays_of, photo_places_of
from rivetsite.courses.models import Assignment, Lab, Question
from rivetsite.courses.tasks import assigned_tasks

NOTHING_ASKED = _(
    "This lab has nothing to measure or answer. Unless students calculate for themselves, they get a finished report "
    "by pressing “Submit for review”, and it counts as clean."
)


def has_only_calculation(assignment: Assignment) -> bool:
    try:
        problems = [task.problem for task in assigned_tasks(assignment, [])]
    except (LookupError, ValueError):
        return False  # Its problem is gone, which its pages say.
    if any(each.measured or essays_of(each) or photo_places_of(each) for each in problems):
        return False
    calculates = any(not each.source or blank_questions(each) for each in problems)
    return calculates and not assignment.lab.questions.filter(kind=Question.Kind.WRITTEN).exists()


def asks_nothing(assignment: Assignment) -> bool:
    return not assignment.self_calculation and has_only_calculation(assignment)


def starts_as_own_calculation(lab: Lab) -> bool:
    return has_only_calculation(Assignment(lab=lab))
