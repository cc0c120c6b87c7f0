"""Moving an assignment to its lab's current revisions, and whom that affects. Submitted reports stay as they are."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from django.db import transaction
from django.db.models import Count, Q

from calculations.inputs import Input
from rivetsite.accounts.models import User
from rivetsite.courses.handouts.carrying import Typed, carried_tasks, namesakes
from rivetsite.courses.handouts.differences import Differences, differences
from rivetsite.courses.handouts.places import carried_writings, heirs, photo_places, text_places, written
from rivetsite.courses.models import Allocation, Assignment, Lab, News, Revision, Variant
from rivetsite.courses.news import announce
from rivetsite.courses.tasks import TeachersTask, VariantTask, assigned_tasks, key_tasks


@dataclass(frozen=True)
class PlaceFate:
    """Of a written section or a photo, with its heading or caption before and after."""

    is_photo: bool
    before: str
    after: str | None
    """None if the new revision has no place for it."""


@dataclass
class DraftFate:
    """What becomes of what one student has typed and attached."""

    student: User
    kept: list[Input] = field(default_factory=list)
    refused: list[Input] = field(default_factory=list)
    dropped: list[Input] = field(default_factory=list)
    new: list[Input] = field(default_factory=list)
    places: list[PlaceFate] = field(default_factory=list)

    def add_places(
        self, old: Mapping[str, str], new: Mapping[str, str], filled: Collection[str], *, is_photo: bool
    ) -> None:
        names = heirs(old, new, filled)
        self.places += [
            PlaceFate(is_photo, title, new[names[name]] if name in names else None)
            for name, title in old.items()
            if name in filled
        ]

    def add_task(self, old: VariantTask, new: VariantTask) -> None:
        successors = {before.key: after for before, after in namesakes(old.problem, new.problem) if after.measured}
        asked_before = {successors[item.key].key for item in old.problem.measured if item.key in successors}
        self.new += [item for item in new.problem.measured if item.key not in asked_before]
        for item in old.problem.measured:
            if not old.typed.get(item.key, "").strip():
                continue
            if heir := successors.get(item.key):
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
    def _works(self) -> list[tuple[Allocation, int, int]]:
        """Each with how many reports were sent, and how many of those are waiting or accepted."""
        works = self.assignment.allocations.select_related("student", "variant", "draft").order_by("student__name_key")
        counted = works.prefetch_related("photos").annotate(
            sent=Count("attempts"), returned=Count("attempts", filter=Q(attempts__state="returned"))
        )
        return [(work, work.sent, work.sent - work.returned) for work in counted]

    @property
    def submitted(self) -> list[User]:
        return [work.student for work, sent, _standing in self._works if sent]

    @cached_property
    def drafts(self) -> list[DraftFate]:
        fates = (self._fate(work) for work, _sent, standing in self._works if not standing)
        return [fate for fate in fates if fate.kept or fate.refused or fate.dropped or fate.places]

    def _fate(self, work: Allocation) -> DraftFate:
        fate, photos = DraftFate(work.student), _filled_places(work)
        after = _with_givens(self.moved, work.variant, self._carried(work))
        for old, new in zip(assigned_tasks(self.assignment, _typed(work)), after, strict=True):
            if old.problem.key != new.problem.key:
                fate.add_task(old, new)
                texts = [name for task in _writings(work)[old.index : old.index + 1] for name in written(task)]
                fate.add_places(text_places(old.problem), text_places(new.problem), texts, is_photo=False)
                fate.add_places(*_photo_places(old, new), photos, is_photo=True)
        return fate

    @cached_property
    def broken_variants(self) -> list[tuple[Variant, list[TeachersTask]]]:
        return unfit_variants(self.moved, [work.variant for work, _sent, _standing in self._works])

    def _carried(self, work: Allocation) -> list[Typed]:
        return carried_tasks(self.assignment.problems, self.moved.problems, _typed(work))

    def carry_to(self, target: Assignment, work: Allocation) -> None:
        """Fits one draft to another group's assignment of the lab, which may have other revisions."""
        if target.problems != self.assignment.problems:
            self.moved = target
            self._carry_over(work)

    def _carry_over(self, work: Allocation) -> None:
        tasks = list(zip(assigned_tasks(self.assignment, []), assigned_tasks(self.moved, []), strict=True))
        for old, new in tasks:
            for place, heir in heirs(*_photo_places(old, new), _filled_places(work)).items():
                work.photos.filter(place=place, removed=False).update(place=heir)
        typed = self._carried(work) if _typed(work) else []
        writings = [
            carried_writings(old.problem, new.problem, texts)
            for (old, new), texts in zip(tasks, _writings(work), strict=False)
        ]
        if (typed, writings) != (_typed(work), _writings(work)):
            # A page that is still open must not save over this, as it has the old units.
            draft = work.draft
            draft.typed, draft.writings, draft.revision, draft.writer = typed, writings, draft.revision + 1, ""
            draft.save(update_fields=["typed", "writings", "revision", "writer"])

    @transaction.atomic
    def make(self, seen: str) -> bool:
        """False if the handout has got another revision since the teacher looked."""
        assignment = self.assignment
        assignment.lab = Lab.objects.select_for_update().get(pk=assignment.lab_id)
        assignment.refresh_from_db(fields=["kept_problems"])
        if seen != self.target:
            return False
        if assignment.is_behind:
            works = list(assignment.allocations.select_for_update().prefetch_related("photos").order_by("pk"))
            for work in works:
                self._carry_over(work)
            assignment.kept_problems = []
            assignment.save(update_fields=["kept_problems"])
            announce(works, News.Kind.HANDOUT)
        return True


def _typed(work: Allocation) -> list[Typed]:
    return work.draft.typed if hasattr(work, "draft") else []


def _writings(work: Allocation) -> list[Typed]:
    return work.draft.writings if hasattr(work, "draft") else []


def _filled_places(work: Allocation) -> set[str]:
    return {photo.place for photo in work.photos.all() if not photo.removed}


def _photo_places(old: VariantTask, new: VariantTask) -> tuple[dict[str, str], dict[str, str]]:
    return photo_places(old.problem, old.prefix), photo_places(new.problem, new.prefix)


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
