"""The handouts on offer to a teacher: the ready ones, their own, and the department's bank."""

from dataclasses import dataclass
from functools import cache

from django.db import transaction
from django.urls import reverse

from calculations.handouts import compile_handout, language_of
from calculations.handouts.ready import ready_handouts
from calculations.problem import Problem
from rivetsite.accounts.models import User
from rivetsite.courses.access import handouts_for, owner_for
from rivetsite.courses.handouts.publishing import make_lab
from rivetsite.courses.models import Handout, Lab, Revision
from rivetsite.courses.models.problems import find_problem


@dataclass(frozen=True)
class Offer:
    name: str
    source: str
    title: str
    aim: str


@cache
def ready_offers(language: str) -> dict[str, Offer]:
    """By name. They are read from the site's own files, so every department has the current ones."""
    problems = {ready.name: compile_handout(ready.text(language)) for ready in ready_handouts()}
    return {name: Offer(name, each.source, str(each.title), str(each.aim)) for name, each in problems.items()}


@transaction.atomic
def lab_of_ready(user: User, offer: Offer) -> Lab:
    """The user gets a copy of the handout to change later. Asking twice makes one."""
    User.objects.select_for_update().get(pk=user.pk)
    handouts, facts = user.membership.department.handouts, {"owner": owner_for(user), "source": offer.source}
    return make_lab(
        user, handouts.filter(archived=False, **facts).first() or handouts.create(title=offer.title, **facts)
    )


def last_revisions(user: User) -> list[Revision]:
    """Of each handout that the user may put in a lab."""
    revisions = Revision.objects.filter(handout__in=handouts_for(user).filter(archived=False))
    in_order = revisions.select_related("handout__owner").defer("source", "handout__source")
    return list({each.handout_id: each for each in in_order.order_by("handout__title", "handout", "number")}.values())


def revision_of(problem: Problem) -> Revision | None:
    return Revision.objects.filter(key=problem.key).defer("source").first() if problem.source else None


def usual_language(lab: Lab) -> str:
    """For its reports: that of its first handout, whose text is not translated."""
    return next((language_of(each.source) for each in map(find_problem, lab.problems) if each.source), "ru")


def picture_addresses(handout_id: int, pictures: dict[str, str]) -> dict[str, str]:
    return {name: reverse("handouts:picture", args=[handout_id, digest]) for name, digest in pictures.items()}


def figures_of(problem: Problem) -> dict[str, str]:
    """The address of each attached picture, for a teacher's page."""
    revision = revision_of(problem) if problem.pictures else None
    return picture_addresses(revision.handout_id, revision.pictures) if revision else {}


def shows_picture(handout: Handout, digest: str) -> bool:
    attached = (handout.pictures, *handout.revisions.values_list("pictures", flat=True))
    return any(digest in pictures.values() for pictures in attached)
