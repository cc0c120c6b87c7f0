"""Where a group goes wrong. A mistake counts once for each student, even if it was corrected after a check."""

from collections import Counter
from dataclasses import dataclass

from calculations.marking.questions import Question, questions_of
from calculations.slips import STANDARD, Slip
from rivetsite.courses.models import Assignment, Variant
from rivetsite.courses.tasks import read_tasks
from rivetsite.submissions.models import Draft

ANY_TASK = -1


@dataclass(frozen=True)
class Mistakes:
    students: int
    """Whose answers have been marked."""
    steps: list[tuple[int, Question, int]]
    """The task's number, the step, and how many students went wrong in it."""
    slips: list[tuple[Slip, int]]


def _named(task: int, key: str) -> tuple[int, str]:
    """The key of a handout's own slip means nothing outside its task."""
    return ANY_TASK if key in STANDARD else task, key


def mistakes_of(assignment: Assignment) -> Mistakes:
    drafts = Draft.objects.filter(allocation__assignment=assignment).exclude(checked={})
    made = list(drafts.values_list("mistakes", flat=True))
    steps = Counter(step for own in made for step in sorted({(task, key) for task, key, _slip in own}))
    slips = Counter(slip for own in made for slip in sorted({_named(task, slip) for task, _key, slip in own if slip}))
    known = {(ANY_TASK, key): slip for key, slip in STANDARD.items()}
    questions: dict[tuple[int, str], Question] = {}
    for variant in Variant.objects.filter(pk__in=assignment.allocations.values("variant")):
        if questions.keys() >= steps.keys() and known.keys() >= slips.keys():
            break
        for task in read_tasks(assignment.lab, variant.tasks):
            if task.sheet:
                questions |= {(task.index, each.key): each for each in questions_of(task.sheet)}
                known |= {_named(task.index, slip.key): slip for slip, _right, _wrong in task.sheet.slips}
    return Mistakes(
        len(made),
        [(step[0] + 1, questions[step], count) for step, count in steps.most_common() if step in questions],
        [(known[slip], count) for slip, count in slips.most_common() if slip in known],
    )
