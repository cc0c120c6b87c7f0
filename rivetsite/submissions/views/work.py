"""The student's page: a form until the report is submitted, and again if it is returned."""

import secrets
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reports.html import scheme_html
from rivetsite.accounts.mail import site_address
from rivetsite.courses.downloads import download
from rivetsite.courses.models import Allocation
from rivetsite.courses.news import mark_seen
from rivetsite.courses.schedule import deadline_of, has_opened
from rivetsite.courses.steps import steps_html
from rivetsite.courses.views.common import page_with_form
from rivetsite.submissions import frozen, pdfs, submitting
from rivetsite.submissions.access import own_work_or_404
from rivetsite.submissions.drafts import Seen, StaleDraft, WorkClosed, save_draft, standing_attempt
from rivetsite.submissions.models import Attempt, Draft
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.views.work_context import conflict, saved_text, task_panel
from rivetsite.submissions.work import Work


@never_cache  # Going back must not bring up a form older than its autosaves.
@page_with_form
def work_page(request: HttpRequest, pk: int) -> HttpResponse:
    allocation = own_work_or_404(request, pk)
    if _is_ahead(allocation):
        return render(
            request, "submissions/not_open.html", {"allocation": allocation, "lab": allocation.assignment.lab}
        )
    if request.method != "POST":
        mark_seen(allocation)
        if attempt := standing_attempt(allocation):
            return _submitted_page(request, attempt)
        return _form_page(request, Work.saved(allocation, Draft.objects.filter(allocation=allocation).first()))
    work, seen = Work.posted(allocation, request.POST), Seen.posted(request.POST)
    action = {"submit": _submit, "pdf": _draft_pdf}.get(request.POST.get("action", ""), _save)
    try:
        return action(request, work, seen)
    except StaleDraft as stale:
        return _form_page(request, work, seen, status=409, conflict=conflict(work, stale.draft))
    except WorkClosed:
        return _submitted_page(request, allocation.attempts.latest("number"), unsaved=work)


@require_POST
def autosave(request: HttpRequest, pk: int) -> HttpResponse:
    """Saves the draft, and answers with the parts of the page that follow from what is typed."""
    allocation = own_work_or_404(request, pk)
    if _is_ahead(allocation):
        raise Http404
    work, seen = Work.posted(allocation, request.POST), Seen.posted(request.POST)
    context: dict[str, Any] = {"work": work, "given_changed": seen.given != work.given_digest}
    answer: dict[str, Any]
    try:
        draft = save_draft(work, seen)
        answer = {"state": "saved", "revision": draft.revision, "text": saved_text(draft)}
    except StaleDraft as stale:
        answer, context["conflict"] = {"state": "conflict"}, conflict(work, stale.draft)
    except WorkClosed:
        return JsonResponse({"state": "closed"}, status=409)
    context["panels"] = [task_panel(task) for task in work.tasks]
    answer["html"] = render_to_string("submissions/work/live.html", context)
    return JsonResponse(answer, status=409 if "conflict" in context else 200, json_dumps_params={"ensure_ascii": False})


@never_cache
@require_safe
def steps(request: HttpRequest, pk: int) -> HttpResponse:
    """Every step of the saved draft, which the live preview leaves out."""
    allocation = own_work_or_404(request, pk)
    work = Work.saved(allocation, Draft.objects.filter(allocation=allocation).first())
    panels = [(task, steps_html(task.sheet, task.section)) for task in work.tasks if task.sheet]
    if _is_ahead(allocation) or not panels:
        return redirect("submissions:work", pk)
    return render(request, "submissions/steps.html", {"work": work, "lab": allocation.assignment.lab, "panels": panels})


def _is_ahead(allocation: Allocation) -> bool:
    """Work that has been started stays open, even if the teacher moves the opening time."""
    return not has_opened(allocation.assignment) and not Draft.objects.filter(allocation=allocation).exists()


def _save(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    save_draft(work, seen)
    if seen.given != work.given_digest:
        return _form_page(request, work, given_changed=True)
    messages.success(request, _("The draft is saved."))
    return redirect("submissions:work", work.allocation.pk)


def _draft_pdf(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    save_draft(work, seen)
    if seen.given != work.given_digest:
        return _form_page(request, work, status=409, given_changed=True)
    if not work.can_be_printed:
        refusal = _("The PDF needs every value: correct the marked fields. Your draft is saved.")
        return _form_page(request, work, refusal=refusal)
    report = work.report(draft=True)
    try:
        return download(pdfs.render(report), pdfs.file_name(work.allocation.student, report))
    except pdfs.RenderFailed:
        refusal = _("The PDF could not be made. Your draft is saved: try again in a minute.")
        return _form_page(request, work, status=503, refusal=refusal)


def _submit(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    try:
        attempt, is_new = submitting.submit(work, seen, site_address(request))
    except submitting.PastDeadline:
        refusal = _(
            "Not submitted: reports are no longer taken. Your draft is saved; ask your teacher for an extension."
        )
        return _form_page(request, work, status=409, refusal=refusal)
    except submitting.Incomplete:
        return _form_page(request, work, refusal=_("Not submitted: correct the marked fields. Your draft is saved."))
    except submitting.GivenChanged:
        refusal = _("Not submitted yet: check the new given values, then submit again. Your draft is saved.")
        return _form_page(request, work, status=409, refusal=refusal, given_changed=True)
    except submitting.AttemptOvertaken:
        refusal = _("Not submitted: this page was out of date. Read the teacher's comment, then submit again.")
        return _form_page(request, work, status=409, refusal=refusal, given_changed=seen.given != work.given_digest)
    if is_new:
        # The attempt is committed. If this render fails, the first download makes the file.
        with suppress(pdfs.RenderFailed):
            pdfs.pdf_of(attempt)
        messages.success(request, _("Your report is submitted."))
    else:
        messages.info(request, _("This report has already been submitted."))
    return redirect("submissions:work", work.allocation.pk)


def _form_page(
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
    context = {
        "work": work,
        "lab": allocation.assignment.lab,
        "seen": seen,
        "deadline": deadline_of(allocation),
        "late": not history and submitting.is_late(allocation),
        "closed": submitting.is_closed(allocation),
        "history": history,
        "last_writer": draft.writer if draft else "",
        "saved_text": saved_text(draft) if draft else _("Nothing is typed yet"),
        "panels": [
            task_panel(task, show_missing="refusal" in notices)
            | {"scheme": scheme_html(task.problem, task.reading.values)}
            for task in work.tasks
        ],
    }
    return render(request, "submissions/work.html", context | notices, status=status)


def _submitted_page(request: HttpRequest, attempt: Attempt, unsaved: Work | None = None) -> HttpResponse:
    context = {
        "attempt": attempt,
        "lab": attempt.allocation.assignment.lab,
        "history": history_of(attempt.allocation),
        "method_changed": frozen.method_changed(attempt),
        "panels": [
            {"task": task, "preview": steps_html(task.sheet, task.section) if task.sheet else ""}
            for task in frozen.submitted_tasks(attempt)
        ],
        "unsaved": unsaved,
        "unsaved_panels": [task_panel(task) for task in unsaved.tasks] if unsaved else [],
    }
    return render(request, "submissions/submitted.html", context, status=409 if unsaved else 200)
