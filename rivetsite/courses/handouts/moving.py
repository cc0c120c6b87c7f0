"""Moving an assignment to its lab's current revisions, and whom that affects. Submitted reports stay as they are."""

from dataclasses import dataclass, field
from functools import cached_property

from django.db import transaction
from django.db.models import Count

from calculations.inputs import Input
from rivetsite.accounts.models import User
from rivetsite.courses.handouts.carrying import Typed, carried_tasks, namesakes
from rivetsite.courses.handouts.differences import Differences, differences
from rivetsite.courses.models import Allocation, Assignment, Lab, News, Revision, Variant
from rivetsite.courses.news import announce
from rivetsite.courses.tasks import TeachersTask, VariantTask, assigned_tasks, key_tasks


@dataclass
class DraftFate:
    """What becomes of the values that one student has typed."""

    student: User
    kept: list[Input] = field(default_factory=list)
    refused: list[Input] = field(default_factory=list)
    dropped: list[Input] = field(default_factory=list)
    new: list[Input] = field(default_factory=list)

    def add_task(self, old: VariantTask, new: VariantTask) -> None:
        heirs = {before.key: after for before, after in namesakes(old.problem, new.problem) if after.measured}
        asked_before = {heirs[item.key].key for item in old.problem.measured if item.key in heirs}
        self.new += [item for item in new.problem.measured if item.key not in asked_before]
        for item in old.problem.measured:
            if not old.typed.get(item.key, "").strip():
                continue
            if heir := heirs.get(item.key):
                (self.refused if heir.key in new.reading.errors else self.kept).append(heir)
            else:
                self.dropped.append(item)


@dataclass
class Move:
    assignment: Assignment

    @cached_property
    def moved(self) -> Assignment:
        """As it would be; not saved."""
        return Assignment(lab=self.assignment.lab, specimen=self.assignment.specimen)

    @property
    def target(self) -> str:
        """Comes back with the form, so that the move is to the revisions that the teacher saw."""
        return " ".join(self.assignment.lab.problems)

    @cached_property
    def changes(self) -> list[tuple[Revision, Revision, Differences]]:
        keys = dict.fromkeys(zip(self.assignment.problems, self.assignment.lab.problems, strict=True))
        pairs = ((Revision.objects.get(key=old), Revision.objects.get(key=new)) for old, new in keys if old != new)
        return [(old, new, differences(old, new)) for old, new in pairs]

    @cached_property
    def _works(self) -> list[tuple[Allocation, int]]:
        works = self.assignment.allocations.select_related("student", "variant", "draft").order_by("student__name_key")
        return [(work, work.sent) for work in works.annotate(sent=Count("attempts"))]

    @property
    def submitted(self) -> list[User]:
        return [work.student for work, attempts in self._works if attempts]

    @cached_property
    def drafts(self) -> list[DraftFate]:
        fates = []
        for work, _attempts in self._works:
            if any(text.strip() for task in _typed(work) for text in task.values()):
                fates.append(fate := DraftFate(work.student))
                after = _with_givens(self.moved, work.variant, self._carried(work))
                for old, new in zip(assigned_tasks(self.assignment, _typed(work)), after, strict=True):
                    if old.problem.key != new.problem.key:
                        fate.add_task(old, new)
        return fates

    @cached_property
    def broken_variants(self) -> list[tuple[Variant, list[TeachersTask]]]:
        return unfit_variants(self.moved, [work.variant for work, _attempts in self._works])

    def _carried(self, work: Allocation) -> list[Typed]:
        return carried_tasks(self.assignment.problems, self.assignment.lab.problems, _typed(work))

    @transaction.atomic
    def make(self, seen: str) -> bool:
        """False if the handout has got another revision since the teacher looked."""
        assignment = self.assignment
        assignment.lab = Lab.objects.select_for_update().get(pk=assignment.lab_id)
        assignment.refresh_from_db(fields=["kept_problems"])
        if seen != self.target:
            return False
        if assignment.is_behind:
            works = list(assignment.allocations.select_for_update().order_by("pk"))
            for work in works:
                if _typed(work) and (typed := self._carried(work)) != _typed(work):
                    # A page that is still open must not save over this, as it has the old units.
                    work.draft.typed, work.draft.revision, work.draft.writer = typed, work.draft.revision + 1, ""
                    work.draft.save(update_fields=["typed", "revision", "writer"])
            assignment.kept_problems = []
            assignment.save(update_fields=["kept_problems"])
            announce(works, News.Kind.HANDOUT)
        return True


def _typed(work: Allocation) -> list[Typed]:
    return work.draft.typed if hasattr(work, "draft") else []


def _with_givens(assignment: Assignment, variant: Variant, typed: list[Typed]) -> list[VariantTask]:
    """The tasks as a student who typed these readings has them."""
    tasks = zip(assigned_tasks(assignment, variant.tasks), typed, strict=True)
    return assigned_tasks(
        assignment,
        [own | {item.key: task.typed.get(item.key, "") for item in task.problem.given} for task, own in tasks],
    )


def unfit_variants(assignment: Assignment, variants: list[Variant]) -> list[tuple[Variant, list[TeachersTask]]]:
    """Those whose values the assignment's handouts do not accept, with the tasks at fault."""
    found = (
        (each, [task for task in key_tasks(assignment, each.tasks) if task.problem.source and not task.reading.ok])
        for each in sorted(set(variants), key=lambda variant: variant.number)
    )
    return [(variant, tasks) for variant, tasks in found if tasks]
