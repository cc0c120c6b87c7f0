"""The teacher's draft. It lives in their session, so no list, grade or backup can ever hold it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.contrib.sessions.backends.base import SessionBase

from rivetsite.courses.models import Allocation, StoredPicture
from rivetsite.submissions import checking
from rivetsite.submissions.models import Draft, Photo
from rivetsite.submissions.work import Work

SESSION_KEY = "rehearsals"
MOST_KEPT = 3
"""Every page of the site reads the session."""


@dataclass(frozen=True)
class TrialWork(Work):
    attached: Sequence[Photo] = ()

    @cached_property
    def photos(self) -> list[Photo]:
        return list(self.attached)

    @cached_property
    def appendix(self) -> list[tuple[Photo, str]]:
        return [(each, self.typed_captions.get(str(each.pk), "")) for each in self.attached if not each.place]


class Trial:
    def __init__(self, session: SessionBase, allocation: Allocation) -> None:
        self.session, self.allocation = session, allocation
        self._key = f"{allocation.variant.pk}/{len(allocation.assignment.problems)}"
        self._kept: dict[str, Any] = {"draft": {}, "photos": [], "last_photo": 0}
        self._kept |= session.get(SESSION_KEY, {}).get(self._key, {})

    def _keep(self, **changes: Any) -> None:
        self._kept = self._kept | changes
        others = [each for each in self.session.get(SESSION_KEY, {}).items() if each[0] != self._key]
        self.session[SESSION_KEY] = dict([*others[-(MOST_KEPT - 1) :], (self._key, self._kept)])

    @property
    def draft(self) -> Draft:
        return Draft(**self._kept["draft"])

    @property
    def photos(self) -> list[Photo]:
        """Nothing in the database refers to their pictures, which are therefore deleted after a day."""
        kept = self._kept["photos"]
        stored = set(StoredPicture.objects.filter(pk__in=[each["picture_id"] for each in kept]).values_list("pk"))
        return [Photo(**each) for each in kept if (each["picture_id"],) in stored]

    @property
    def work(self) -> TrialWork:
        return replace(TrialWork.saved(self.allocation, self.draft), attached=self.photos)

    def save(self, work: Work) -> None:
        self._keep(draft=self._kept["draft"] | work.content)

    def clear(self) -> None:
        self._keep(draft={}, photos=[])

    def fill_in(self) -> None:
        """With the true sizes, and the handout's samples where there are none."""
        work = self.work
        typed = [
            {item.key: task.typed.get(item.key) or task.problem.example_text(item) for item in task.problem.measured}
            for task in work.true_tasks
        ]
        self.save(replace(work, measurements=typed))

    def attach(self, place: str, digest: str) -> None:
        kept, pk = self._kept["photos"], self._kept["last_photo"] + 1
        if not any((each["place"], each["picture_id"]) == (place, digest) for each in kept):
            others = [each for each in kept if not place or each["place"] != place]
            self._keep(photos=[*others, {"id": pk, "place": place, "picture_id": digest}], last_photo=pk)

    def remove_photo(self, pk: int) -> None:
        self._keep(photos=[each for each in self._kept["photos"] if each["id"] != pk])

    def check(self) -> None:
        """Raises NotChecked."""
        work, draft = self.work, self.draft
        used = draft.checks_used + checking.takes_a_check(work, draft)
        self._keep(draft=self._kept["draft"] | {"checked": checking.as_checked(work), "checks_used": used})
