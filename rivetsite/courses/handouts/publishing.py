"""Publishing a handout, and making a lab of it."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, Max
from django.utils.translation import gettext as _

from calculations.generator.search import usual_pools
from calculations.handouts import Fault, HandoutError, check_handout
from calculations.problem import Problem
from rivetsite.accounts.models import User
from rivetsite.courses.access import editable_handouts_for, labs_for, owner_for
from rivetsite.courses.handouts.carrying import Typed, carried_tasks
from rivetsite.courses.models import Handout, Lab, Revision, Variant
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import read_tasks, verdict_of
from rivetsite.courses.variants import create_variant

LAST_LAB_NUMBER = 999


def may_edit(user: User, handout: Handout) -> bool:
    return editable_handouts_for(user).filter(pk=handout.pk).exists()


def is_published_as(handout: Handout, revision: Revision | None) -> bool:
    return revision is not None and (revision.source, revision.pictures) == (handout.source, handout.pictures)


def labs_of(handout: Handout) -> list[Lab]:
    keys = set(handout.revisions.values_list("key", flat=True))
    return [lab for lab in handout.department.labs.all() if keys.intersection(lab.problems)]


def publish(user: User, handout: Handout) -> Revision:
    """The revision that holds the handout's text and pictures: the last one, or a new one. Raises HandoutError."""
    if not may_edit(user, handout):
        raise PermissionDenied
    if not handout.source.strip():
        raise HandoutError([Fault(1, _("The handout is empty."))])
    if errors := check_handout(handout.source).errors:
        raise HandoutError(errors)
    with transaction.atomic():
        Handout.objects.select_for_update().get(pk=handout.pk)
        last = handout.revisions.first()
        if last and is_published_as(handout, last):
            return last
        revision = handout.revisions.create(
            number=last.number + 1 if last else 1, source=handout.source, pictures=handout.pictures, author=user
        )
        for lab in labs_of(handout):
            _follow(Lab.objects.select_for_update().get(pk=lab.pk), revision)
    return revision


def _follow(lab: Lab, revision: Revision) -> None:
    """The lab takes the revision. Its assignments stay with what they had."""
    earlier, before = set(revision.handout.revisions.values_list("key", flat=True)), lab.problems
    for assignment in lab.assignments.all():
        if not assignment.kept_problems:
            assignment.kept_problems = before
            assignment.save(update_fields=["kept_problems"])
    lab.problems = [revision.key if key in earlier else key for key in before]
    if len(before) == 1 and lab.title == _title(find_problem(before[0])):
        lab.title = _title(find_problem(revision.key))
    lab.save(update_fields=["problems", "title"])
    for variant in lab.variants.select_for_update():
        if (tasks := carried_tasks(before, lab.problems, variant.tasks)) != variant.tasks:
            Variant.objects.filter(pk=variant.pk).update(tasks=tasks, revision=F("revision") + 1)


def _title(problem: Problem) -> str:
    return str(problem.title)[:300]


def make_lab(user: User, handout: Handout) -> Lab:
    """The user's lab of this handout alone; a new one gets a first variant. Raises HandoutError.

    One who may edit the handout publishes it thereby. Anybody else gets its last revision.
    """
    revision = publish(user, handout) if may_edit(user, handout) else handout.revisions.first()
    if revision is None:
        raise HandoutError([Fault(1, _("The handout is not published yet. Make your own copy of it."))])
    problem = find_problem(revision.key)
    with transaction.atomic():
        Handout.objects.select_for_update().get(pk=handout.pk)
        for lab in labs_of(handout):
            if (lab.owner, lab.problems, lab.archived) == (owner_for(user), [revision.key], False):
                return lab
        last = labs_for(user).filter(kind=Lab.Kind.LAB, archived=False).aggregate(last=Max("number"))["last"] or 0
        lab = handout.department.labs.create(
            owner=owner_for(user), number=min(last + 1, LAST_LAB_NUMBER), title=_title(problem), problems=[revision.key]
        )
        if verdict_of(read_tasks(lab, tasks := [_own_givens(problem)])).solved:
            create_variant(user, lab, 1, tasks)
    return lab


def _own_givens(problem: Problem) -> Typed:
    """Each given's value in the handout, or else the middle of its range. The sample readings stay out."""
    values = {item.key: problem.example_text(item) for item in problem.given}
    pools = {} if all(values.values()) else usual_pools(problem)
    return {key: text or pools[key][len(pools[key]) // 2] for key, text in values.items()}
