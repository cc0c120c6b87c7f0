"""Saving a draft so that no page silently overwrites what another has saved."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Any, Self

from django.db import connection, transaction
from django.db.models import Exists, QuerySet
from django.utils import timezone

from rivetsite.accounts.prepared import Prepared, update
from rivetsite.courses.input_fields import plain_text, whole
from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt, Draft, State
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.posted import MOST_NAMES


def _standing(work: int) -> QuerySet[Attempt]:
    return Attempt.objects.filter(allocation=work).exclude(state=State.RETURNED)


_LOCKED = Prepared(lambda pk: Allocation.objects.select_for_update().filter(pk=pk))
_STANDING = Prepared(_standing)
_DRAFT = Prepared(lambda work: Draft.objects.filter(allocation=work))
_OPEN_DRAFT = Prepared(lambda work: Draft.objects.filter(~Exists(_standing(work)), allocation=work))


class WorkClosed(Exception):
    """An attempt is waiting for review or has been accepted."""


class StaleDraft(Exception):
    """Another page has saved something else since this one was opened."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft


@dataclass(frozen=True)
class Seen:
    """What an open page knows of the work. It travels in the form's hidden fields."""

    attempt: int
    """The number of the attempt that this page would submit."""
    given: str
    revision: int
    writer: str
    sequence: int = 0
    merged: bool = False
    """A team's page: its values are already saved, field by field, as this revision."""

    @classmethod
    def posted(cls, data: Mapping[str, object]) -> Self:
        # The button that keeps this page's values names the revision that it replaces.
        revision = whole(data.get("replace")) or whole(data.get("revision"))
        writer = plain_text(data.get("writer", ""))[:40]
        return cls(
            whole(data.get("attempt")), str(data.get("given", "")), revision, writer, whole(data.get("sequence"))
        )

    def is_overtaken_in(self, draft: Draft) -> bool:
        """The same page has saved again since it sent this."""
        return bool(self.writer) and draft.writer == self.writer and draft.sequence > self.sequence


def lock(allocation: Allocation) -> None:
    """Queues writers of one student's work. On SQLite the transaction itself already does."""
    if connection.features.has_select_for_update:
        if connection.get_autocommit():
            raise transaction.TransactionManagementError("A lock lasts only as long as a transaction.")
        _LOCKED.all(allocation.pk)


def draft_of(allocation: Allocation) -> Draft | None:
    return _DRAFT.first(allocation.pk)


def standing_attempt(allocation: Allocation) -> Attempt | None:
    if attempt := _STANDING.first(allocation.pk):
        attempt.allocation = allocation
    return attempt


def _over(draft: Draft, content: dict[str, Any]) -> dict[str, Any]:
    """Values under names that the page lacks stay: the handout's next revision may ask for them again."""
    kept: dict[str, Any] = {"captions": _by_name(draft.captions, content["captions"])}
    for name in content.keys() & {"typed", "answers", "writings"}:
        kept[name] = [_by_name(old or {}, new or {}) for old, new in zip_longest(getattr(draft, name), content[name])]
    return content | kept


def _by_name(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    others = ((name, text) for name, text in old.items() if name not in new)
    return dict(islice(chain(new.items(), others), MOST_NAMES))


def save_draft(work: Work, seen: Seen) -> Draft:
    # Before the transaction: an own calculation is solved to know which answers it has.
    return _save(work.allocation, {} if seen.merged else work.content, seen)


@transaction.atomic
def _save(allocation: Allocation, posted: dict[str, Any], seen: Seen) -> Draft:
    lock(allocation)
    if (draft := _OPEN_DRAFT.first(allocation.pk)) is None:
        if standing_attempt(allocation):
            raise WorkClosed
        draft = Draft.objects.get_or_create(allocation=allocation)[0]
    if seen.merged:
        if draft.revision != seen.revision:
            raise StaleDraft(draft)
        return draft
    content = {name: value for name, value in _over(draft, posted).items() if getattr(draft, name) != value}
    if not content:
        return draft
    is_own_later_save = bool(seen.writer) and draft.writer == seen.writer and draft.sequence <= seen.sequence
    if draft.revision not in (0, seen.revision) and not is_own_later_save:
        raise StaleDraft(draft)
    changes = content | {"writer": seen.writer, "sequence": seen.sequence}
    update(draft, changes | {"revision": draft.revision + 1, "saved_at": timezone.now()})
    return draft
