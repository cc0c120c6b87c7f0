"""The student's page while it is a form."""

import secrets
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from reports.html import scheme_html
from rivetsite.courses.schedule import deadline_of
from rivetsite.submissions import checking, specimens, submitting
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import Draft
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.views.work_context import saved_text, task_panels
from rivetsite.submissions.work import Work


def form_page(
    request: HttpRequest, work: Work, stale: Seen | None = None, *, status: int = 200, **notices: Any
) -> HttpResponse:
    """With `stale`, the form stays as out of date as it came, so that only a deliberate choice replaces the draft."""
    allocation = work.allocation
    history = history_of(allocation)
    draft = Draft.objects.filter(allocation=allocation).first()
    seen = Seen(len(history) + 1, work.given_digest, draft.revision if draft else 0, secrets.token_hex(12))
    if stale:
        seen = replace(seen, revision=stale.revision)
        notices["given_changed"] = stale.given != work.given_digest
    panels = task_panels(work, draft, show_missing="refusal" in notices)
    context = {
        "work": work,
        "checks_left": checking.checks_left(work, draft),
        "lab": allocation.assignment.lab,
        "seen": seen,
        "deadline": deadline_of(allocation),
        "late": not history and submitting.is_late(allocation),
        "closed": submitting.is_closed(allocation),
        "history": history,
        "last_writer": draft.writer if draft else "",
        "saved_text": saved_text(draft) if draft else _("Nothing is typed yet"),
        "panels": [
            panel
            | {"scheme": scheme_html(task.problem, task.reading.values), "bench": specimens.bench_of(allocation, true)}
            for panel, task, true in zip(panels, work.tasks, work.true_tasks, strict=True)
        ],
    }
    return render(request, "submissions/work.html", context | notices, status=status)
