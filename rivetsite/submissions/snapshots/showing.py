"""A snapshot on a page. Nothing here finds or solves a problem."""

from collections.abc import Sequence
from itertools import zip_longest

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.markup import plain_sentence, plain_symbol
from reports.appendix import appendix_html
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.content import PICTURE_SCHEME, Content, TaskText, Value

Change = tuple[str, str, str]
"""The label, the text before and the text now."""


def _addresses(attempt: Attempt) -> dict[str, str]:
    work = attempt.allocation_id
    return {digest: reverse("submissions:picture", args=[work, digest]) for digest in attempt.report.picture_ids}


def page_html(attempt: Attempt, kept: str) -> SafeString:
    for digest, address in _addresses(attempt).items():
        kept = kept.replace(f'<img src="{PICTURE_SCHEME}{digest}"', f'<img src="{address}"')
    return SafeString(kept)


def appendix_of(attempt: Attempt) -> SafeString:
    return appendix_html(attempt.report.appendix, _addresses(attempt))


def same_problems(previous: Attempt, attempt: Attempt) -> bool:
    before, now = ([(each["problem"], each["version"]) for each in one.outcomes] for one in (previous, attempt))
    return before == now


def changes_between(previous: Attempt, then: Content, attempt: Attempt, now: Content) -> list[Change]:
    """Values are matched by key, as the two may be of different revisions."""
    rows: list[Change] = []
    for index, (old, new) in enumerate(zip_longest(then.tasks, now.tasks, fillvalue=TaskText(""))):
        # Stored figures are not printed as a worksheet prints them.
        same = set() if then.whole and now.whole else _stored(previous, index) & _stored(attempt, index)
        same_keys = {key for key, _value in same}
        for before, after in ((old.inputs, new.inputs), (old.answers, new.answers), (old.writings, new.writings)):
            rows += [change for key, change in _paired(before, after).items() if key not in same_keys]
        rows += [_photo_change(*change) for change in _paired(old.photos, new.photos).values()]
    for was, is_now in zip_longest(previous.report.appendix, attempt.report.appendix, fillvalue=("", "")):
        rows += [
            _photo_change(_("Photo in the appendix"), was[0], is_now[0]),
            (_("Caption in the appendix"), was[1], is_now[1]),
        ]
    earlier_replies = dict(previous.report.replies)
    rows += [(question, earlier_replies.get(question, ""), text) for question, text in attempt.report.replies]
    rows.append((_("Added to the conclusion by the student"), previous.report.own_words, attempt.report.own_words))
    return [row for row in rows if row[1] != row[2]]


def _stored(attempt: Attempt, index: int) -> set[tuple[str, str]]:
    tasks = attempt.report.tasks[index : index + 1]
    return {(key, str(value)) for task in tasks for key, value in (task.inputs | (task.answers or {})).items()}


def _paired(before: Sequence[Value], after: Sequence[Value]) -> dict[str, Change]:
    old, new = ({value.key: value.shown for value in values} for values in (before, after))
    labels = {value.key: plain_sentence(value.label) or plain_symbol(value.symbol) for value in (*before, *after)}
    return {key: (label, old.get(key, ""), new.get(key, "")) for key, label in labels.items()}


def _photo_change(caption: str, before: str, now: str) -> Change:
    photo = _("a photo")
    return caption, before and photo, now and (photo if before in ("", now) else _("another photo"))
