"""Attempts are made by the real service, so that they hold what a submitted one holds."""

from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import Draft
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.factories import MEASURED, AllocationFactory


def make_attempt(allocation=None, own_words="", **measured):
    """A submitted attempt whose PDF is not rendered yet."""
    allocation = allocation or AllocationFactory()
    work = Work(allocation, [MEASURED | measured], own_words)
    draft = Draft.objects.filter(allocation=allocation).first()
    seen = Seen(allocation.attempts.count() + 1, work.given_digest, draft.revision if draft else 0, "")
    return submit(work, seen)[0]
