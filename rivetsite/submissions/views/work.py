"""The student's page: a form until the report is submitted, and again if it is returned."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from rivetsite.accounts.mail import site_address
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import News
from rivetsite.courses.news import mark_seen
from rivetsite.courses.views.common import page_with_form
from rivetsite.submissions import checking, pdfs, scratch, submitting, turns
from rivetsite.submissions.access import is_ahead, own_work_or_404
from rivetsite.submissions.drafts import Seen, StaleDraft, WorkClosed, draft_of, save_draft, standing_attempt
from rivetsite.submissions.snapshots.solving import is_available
from rivetsite.submissions.teams import page as team_page
from rivetsite.submissions.teams.merging import merge, merges
from rivetsite.submissions.views.files import own_pdf
from rivetsite.submissions.views.live import live_html, save_typed
from rivetsite.submissions.views.submitted import submitted_page, unavailable_page
from rivetsite.submissions.views.work_context import conflict
from rivetsite.submissions.views.work_pages import form_page
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage import photos

Action = Callable[[HttpRequest, Work, Seen], HttpResponse]


@never_cache  # Going back must not bring up a form older than its autosaves.
@page_with_form
def work_page(request: HttpRequest, pk: int) -> HttpResponse:
    allocation = own_work_or_404(request, pk, with_title_page=True)
    if is_ahead(allocation):
        return render(
            request, "submissions/not_open.html", {"allocation": allocation, "lab": allocation.assignment.lab}
        )
    has_news = False
    if request.method != "POST":
        has_news = News.Kind.HANDOUT in mark_seen(allocation.own)
        if attempt := standing_attempt(allocation):
            return submitted_page(request, attempt)
    if not is_available(allocation.assignment):
        return unavailable_page(request, allocation)
    if request.method != "POST":
        draft = draft_of(allocation)
        return form_page(request, Work.saved(allocation, draft), handout_changed=has_news and draft is not None)
    work, seen = Work.posted(allocation, request.POST), Seen.posted(request.POST)
    action: Action = {"submit": _submit, "check": _check, "pdf": _draft_pdf}.get(request.POST.get("action", ""), _save)
    refused: dict[str, list[str]] = {}
    by_field = merges(allocation, request.POST)
    other_photos = by_field and team_page.has_other_photos(allocation, request.POST)
    try:
        refused = photos.attach_photos(work, request.FILES)
        if removed := whole(request.POST.get("remove_photo")):
            photos.remove_photo(allocation, removed)
        action = partial(_refuse_photos, refused=refused) if refused else action
        return _merge_first(request, work, seen, action, other_photos) if by_field else action(request, work, seen)
    except StaleDraft as stale:
        if by_field:
            return form_page(request, Work.saved(allocation, stale.draft), status=409, refusal=team_page.unseen_text())
        return form_page(request, work, seen, status=409, conflict=conflict(work, stale.draft), photo_errors=refused)
    except WorkClosed:
        return submitted_page(request, allocation.attempts.latest("number"), unsaved=work)


@require_POST
def autosave(request: HttpRequest, pk: int) -> HttpResponse:
    """Saves the draft, and answers with the parts of the page that follow from what is typed."""
    allocation = own_work_or_404(request, pk)
    if is_ahead(allocation):
        raise Http404
    if not is_available(allocation.assignment):
        return JsonResponse({"state": "unavailable"}, status=409)
    work, seen = Work.posted(allocation, request.POST), Seen.posted(request.POST)
    try:
        with turns.first():
            saved = save_typed(work, seen, request.POST)
    except WorkClosed:
        return JsonResponse({"state": "closed"}, status=409)
    asked_again = saved.draft.revision == seen.revision
    # Without its HTML, a conflict could not be settled.
    with nullcontext(True) if saved.is_conflict else turns.preview_turn(asked_again=asked_again) as has_turn:
        answer = saved.answer | ({"html": live_html(saved, request.POST)} if has_turn else {"html": "", "later": True})
    return JsonResponse(answer, status=409 if saved.is_conflict else 200, json_dumps_params={"ensure_ascii": False})


def _merge_first(request: HttpRequest, work: Work, seen: Seen, action: Action, other_photos: bool) -> HttpResponse:
    """A team's form is saved field by field, and the action then takes the draft as it stands."""
    try:
        merged = merge(work, seen, request.POST)
    except WorkClosed:
        # Submitting knows the same report when it is sent twice.
        return action(request, work, seen)
    if refusal := team_page.objection(merged, request.POST.get("action", ""), other_photos=other_photos):
        given_changed = seen.given != merged.work.given_digest
        return form_page(request, merged.work, status=409, refusal=refusal, given_changed=given_changed)
    return action(request, merged.work, replace(seen, revision=merged.draft.revision, merged=True))


def _saved(request: HttpRequest, work: Work, seen: Seen) -> Work:
    """Photos travel slowly, and what the same page has autosaved meanwhile is newer than the text that they carry."""
    try:
        save_draft(work, seen)
    except StaleDraft as stale:
        if not (request.FILES and seen.is_overtaken_in(stale.draft)):
            raise
        return Work.saved(work.allocation, stale.draft)
    return work


def _save(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    work = _saved(request, work, seen)
    if seen.given != work.given_digest:
        return form_page(request, work, given_changed=True)
    if request.FILES or "remove_photo" in request.POST:
        return redirect(reverse("submissions:work", args=[work.allocation.own.pk], fragment="photos"))
    messages.success(request, _("The draft is saved."))
    return redirect("submissions:work", work.allocation.own.pk)


def _refuse_photos(request: HttpRequest, work: Work, seen: Seen, refused: dict[str, list[str]]) -> HttpResponse:
    work = _saved(request, work, seen)
    return form_page(request, work, photo_errors=refused, given_changed=seen.given != work.given_digest)


def _check(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    if seen.given != work.given_digest:
        return _save(request, work, seen)
    try:
        checking.check(work, seen)
    except checking.NothingToCheck:
        refusal = _("Not checked: fill in the measurements and at least one answer, and correct the marked fields.")
        return form_page(request, work, refusal=refusal)
    except checking.NoChecksLeft:
        return form_page(
            request, work, status=409, refusal=_("No checks are left. Your draft is saved, and you can submit it.")
        )
    return redirect(reverse("submissions:work", args=[work.allocation.own.pk], fragment="answers"))


def _draft_pdf(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    save_draft(work, seen)
    if seen.given != work.given_digest:
        return form_page(request, work, status=409, given_changed=True)
    if not work.can_be_printed:
        refusal = _("The PDF needs every value: correct the marked fields. Your draft is saved.")
        return form_page(request, work, refusal=refusal)
    report, student = work.report(draft=True), work.allocation.own.student
    try:
        return own_pdf(request, student, report, pdfs.file_name(student, report), request.path)
    except scratch.TooOften:
        refusal = _("You can make %(count)d draft PDFs a minute. Your draft is saved, and you can submit it now.")
        return form_page(request, work, status=429, refusal=refusal % {"count": scratch.PER_MINUTE})
    except scratch.Busy:
        refusal = _("Many draft PDFs are being made just now: try again in a minute, or submit. Your draft is saved.")
        return form_page(request, work, status=429, refusal=refusal)
    except pdfs.RenderFailed:
        refusal = _("The PDF could not be made. Your draft is saved: try again in a minute.")
        return form_page(request, work, status=503, refusal=refusal)


def _submit(request: HttpRequest, work: Work, seen: Seen) -> HttpResponse:
    try:
        _attempt, is_new = submitting.submit(work, seen, site_address(request))
    except submitting.PastDeadline:
        refusal = _(
            "Not submitted: reports are no longer taken. Your draft is saved; ask your teacher for an extension."
        )
        return form_page(request, work, status=409, refusal=refusal)
    except submitting.Incomplete:
        return form_page(request, work, refusal=_("Not submitted: correct the marked fields. Your draft is saved."))
    except submitting.GivenChanged:
        refusal = _("Not submitted yet: check the new given values, then submit again. Your draft is saved.")
        return form_page(request, work, status=409, refusal=refusal, given_changed=True)
    except submitting.AttemptOvertaken:
        refusal = _("Not submitted: this page was out of date. Read the teacher's comment, then submit again.")
        if (last := work.allocation.attempts.first()) and last.recalled_at:
            refusal = _(
                "Not submitted: the report was withdrawn after this page was opened. "
                "Look it through, then submit again."
            )
        return form_page(request, work, status=409, refusal=refusal, given_changed=seen.given != work.given_digest)
    if is_new:
        messages.success(request, _("Your report is submitted."))
    else:
        messages.info(request, _("This report has already been submitted."))
    return redirect("submissions:work", work.allocation.own.pk)
