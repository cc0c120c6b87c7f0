"""A student's texts and photos that an earlier revision of the handout asked for, and the present one does not."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from calculations.handouts import HandoutError, compile_handout
from calculations.problem import Problem
from rivetsite.courses.handouts.places import photo_places, text_places, written
from rivetsite.courses.models import Revision
from rivetsite.submissions.models import Draft, Photo
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.addresses import Addresses


@dataclass(frozen=True)
class Leftover:
    title: str
    text: str = ""
    photo: Photo | None = None
    address: str = ""


def leftovers_of(work: Work, draft: Draft | None, addresses: Addresses) -> list[Leftover]:
    found, saved = [], draft.writings if draft else []
    for task in (task for task in work.tasks if task.problem.source):
        asked = text_places(task.problem) | photo_places(task.problem, task.prefix)
        writings = written(saved[task.index]) if task.index < len(saved) else {}
        texts = {name: text for name, text in writings.items() if name not in asked}
        photos = [each for each in work.photos if each.place.startswith(f"{task.prefix}-") and each.place not in asked]
        names, titles = {*texts, *(photo.place for photo in photos)}, dict[str, str]()
        for earlier in _revisions(task.problem) if names else ():
            titles |= text_places(earlier) | photo_places(earlier, task.prefix)
            if names <= titles.keys():
                break
        found += [Leftover(titles.get(name, ""), text) for name, text in texts.items()]
        found += [Leftover(titles.get(each.place, ""), "", each, addresses.picture(each.picture_id)) for each in photos]
    return found


def _revisions(problem: Problem) -> Iterator[Problem]:
    """Of the same handout, the newest first."""
    for source in Revision.objects.filter(handout__revisions__key=problem.key).values_list("source", flat=True):
        with suppress(HandoutError):
            yield compile_handout(source)
