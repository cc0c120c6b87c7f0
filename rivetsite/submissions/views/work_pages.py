"""The student's page while it is a form."""

import secrets
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from reports.html import scheme_html
from reports.pictures import MAX_MEGABYTES, MAX_MEGAPIXELS
from reports.theory import theory_html
from rivetsite.courses.schedule import deadline_of
from rivetsite.submissions import checking, specimens, submitting
from rivetsite.submissions.drafts import Seen, draft_of
from rivetsite.submissions.grades.standings import graded_standing
from rivetsite.submissions.margins.showing import Margin
from rivetsite.submissions.models import Draft, Photo
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.teams.page import team_context
from rivetsite.submissions.views.submitted import submitted_page as submitted_page  # A released import path.
from rivetsite.submissions.views.work_context import saved_text, task_panels
from rivetsite.submissions.work import MAX_CAPTION_LENGTH, Work, length_error
from rivetsite.submissions.workpage.addresses import Addresses
from rivetsite.submissions.workpage.labels import labels_of
from rivetsite.submissions.workpage.leftovers import leftovers_of
from rivetsite.submissions.workpage.photos import APPENDIX_FIELD, MOST_IN_APPENDIX


def form_page(
    request: HttpRequest, work: Work, stale: Seen | None = None, *, status: int = 200, **notices: Any
) -> HttpResponse:
    """With `stale`, the form stays as out of date as it came, so that only a deliberate choice replaces the draft."""
    allocation = work.allocation
    history = history_of(allocation)
    draft = draft_of(allocation)
    sent = sum(each.allocation_id == allocation.pk for each in history)
    seen = Seen(sent + 1, work.given_digest, draft.revision if draft else 0, secrets.token_hex(12))
    if stale:
        seen = replace(seen, revision=stale.revision)
        notices["given_changed"] = stale.given != work.given_digest
    if history and work.has_handout and [task.problem for task in history[0].report.tasks] != _problem_keys(work):
        notices["handout_changed"] = True
    context = form_context(work, Addresses.of(allocation), draft, **notices) | {
        "checks_left": checking.checks_left(work, draft),
        "seen": seen,
        "deadline": deadline_of(allocation),
        "late": all(each.recalled_at for each in history) and submitting.is_late(allocation, sent=history),
        "closed": submitting.is_closed(allocation),
        "history": history,
        "standing": graded_standing(allocation.assignment, allocation.own.student, history),
        "returned": next((each for each in history if not each.recalled_at), None),
        "margin": Margin(request, history[0]) if history else None,
        "leftovers": leftovers_of(work, draft, Addresses.of(allocation)),
        "last_writer": draft.writer if draft else "",
        "saved_text": saved_text(draft) if draft else _("Nothing is typed yet"),
    }
    return render(request, "submissions/work.html", context | team_context(work, draft), status=status)


def _problem_keys(work: Work) -> list[str]:
    return [task.problem.key for task in work.tasks]


def form_context(work: Work, addresses: Addresses, draft: Draft | None = None, **notices: Any) -> dict[str, Any]:
    """What the form shows of the work itself, whose allocation need not be stored."""
    panels = task_panels(work, draft, show_missing="refusal" in notices)
    for panel, task, true in zip(panels, work.tasks, work.true_tasks, strict=True):
        figures, values = addresses.pictures(task.problem.pictures), task.reading.values
        panel["scheme"] = scheme_html(task.problem, values, pictures=figures)
        panel["theory"] = theory_html(task.problem, values, task.section, figures, results=not work.is_own_calculation)
        panel["bench"] = specimens.bench_of(work.allocation, true)
    photos = _photos(work, addresses, notices.get("photo_errors", {}))
    lab = work.allocation.assignment.lab
    notices["labels"] = labels_of(work, panels)
    return {"work": work, "lab": lab, "addresses": addresses, "panels": panels, "photos": photos, **notices}


def _photos(work: Work, addresses: Addresses, errors: Mapping[str, list[str]]) -> dict[str, Any]:
    def shown(photo: Photo) -> dict[str, str]:
        return {"id": str(photo.pk), "address": addresses.picture(photo.picture_id)}

    placed = {photo.place: shown(photo) for photo in work.photos}
    return {
        "places": [
            {"name": name, "caption": caption, "photo": placed.get(name), "errors": errors.get(name)}
            for task in work.tasks
            for name, (_key, caption) in work.photo_places(task).items()
        ],
        "appendix": [
            shown(photo) | {"caption": caption, "error": length_error(caption, MAX_CAPTION_LENGTH)}
            for photo, caption in work.appendix
        ],
        "errors": errors.get(APPENDIX_FIELD),
        "most": MOST_IN_APPENDIX,
        "room": MOST_IN_APPENDIX - len(work.appendix),
        "megabytes": MAX_MEGABYTES,
        "megapixels": MAX_MEGAPIXELS,
        "caption_length": MAX_CAPTION_LENGTH,
    }
