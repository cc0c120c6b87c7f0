"""The two halves of an autosave: storing what is typed, and making the parts of the page that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string

from rivetsite.submissions.drafts import Seen, StaleDraft, save_draft
from rivetsite.submissions.models import Draft
from rivetsite.submissions.teams import page as team_page
from rivetsite.submissions.teams.merging import Merged, merge, merges
from rivetsite.submissions.views.work_context import conflict, saved_text, task_panels
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.addresses import Addresses


@dataclass(frozen=True)
class Saved:
    posted: Work
    seen: Seen
    draft: Draft
    merged: Merged | None = None
    is_conflict: bool = False
    """Then nothing was stored, and only the HTML tells the student why."""

    @property
    def answer(self) -> dict[str, Any]:
        if self.is_conflict:
            return {"state": "conflict"}
        answer = {"state": "saved", "revision": self.draft.revision, "text": saved_text(self.draft)}
        return answer | (team_page.live_answer(self.merged) if self.merged else {})


def save_typed(work: Work, seen: Seen, data: Mapping[str, object]) -> Saved:
    """Raises WorkClosed."""
    if merges(work.allocation, data):
        merged = merge(work, seen, data)
        return Saved(work, seen, merged.draft, merged)
    try:
        return Saved(work, seen, save_draft(work, seen))
    except StaleDraft as stale:
        return Saved(work, seen, stale.draft, is_conflict=True)


def live_html(saved: Saved, data: Mapping[str, object]) -> str:
    work = saved.posted
    context = {
        "work": work,
        "addresses": Addresses.of(work.allocation),
        "given_changed": saved.seen.given != work.given_digest,
        "conflict": conflict(work, saved.draft) if saved.is_conflict else None,
        "panels": task_panels(saved.merged.work if saved.merged else work, saved.draft),
    }
    if saved.merged:
        context |= team_page.live_context(saved.merged, data)
    return render_to_string("submissions/work/live.html", context)
