"""Where a group goes wrong. A mistake counts once for each student, even if it was corrected after a check."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from calculations.marking.questions import Question, questions_of
from calculations.markup import literal
from calculations.slips import STANDARD, Slip
from calculations.worksheet import Worksheet
from reports.schemes import example_sheet
from rivetsite.courses.models import Assignment, Variant
from rivetsite.courses.tasks import assigned_tasks
from rivetsite.submissions.models import Attempt, Draft
from rivetsite.submissions.snapshots.content import Value
from rivetsite.submissions.snapshots.solving import UNSOLVABLE
from rivetsite.submissions.snapshots.storing import shown_of

ANY_TASK = -1
MOST_ATTEMPTS_READ = 30


@dataclass(frozen=True)
class Mistakes:
    students: int
    """Whose answers have been marked."""
    steps: list[tuple[int, Question | Value, int]]
    """The task's number, the step, and how many students went wrong in it."""
    slips: list[tuple[Slip, int]]


def _named(task: int, key: str) -> tuple[int, str]:
    """The key of a handout's own slip means nothing outside its task."""
    return ANY_TASK if key in STANDARD else task, key


def _sheets(assignment: Assignment) -> Iterator[tuple[int, Worksheet]]:
    """A handout's variant may hold no readings; its sample has the same steps."""
    with suppress(*UNSOLVABLE):
        for variant in Variant.objects.filter(pk__in=assignment.allocations.values("variant")):
            for task in assigned_tasks(assignment, variant.tasks):
                if sheet := task.sheet or example_sheet(task.problem, task.reading.values):
                    yield task.index, sheet


def mistakes_of(assignment: Assignment) -> Mistakes:
    drafts = Draft.objects.filter(allocation__assignment=assignment).exclude(checked={})
    made = list(drafts.values_list("mistakes", flat=True))
    steps = Counter(step for own in made for step in sorted({(task, key) for task, key, _slip in own}))
    slips = Counter(slip for own in made for slip in sorted({_named(task, slip) for task, _key, slip in own if slip}))
    known = {(ANY_TASK, key): slip for key, slip in STANDARD.items()}
    questions: dict[tuple[int, str], Question | Value] = {}
    for index, sheet in _sheets(assignment):
        questions |= {(index, each.key): each for each in questions_of(sheet)}
        known |= {_named(index, slip.key): slip for slip, _right, _wrong in sheet.slips}
        if questions.keys() >= steps.keys() and known.keys() >= slips.keys():
            break
    # Steps that the problem no longer has are still named in the attempts.
    attempts = Attempt.objects.filter(allocation__assignment=assignment).exclude(score=None).order_by("pk")
    for attempt in attempts[:MOST_ATTEMPTS_READ] if steps.keys() - questions.keys() else ():
        tasks = enumerate(shown_of(attempt).tasks)
        questions = {(index, each.key): each for index, task in tasks for each in task.answers} | questions
        if questions.keys() >= steps.keys():
            break
    return Mistakes(
        len(made),
        [
            (index + 1, questions.get((index, key)) or Value(key, literal(key), ""), count)
            for (index, key), count in steps.most_common()
        ],
        [(known[slip], count) for slip, count in slips.most_common() if slip in known],
    )
