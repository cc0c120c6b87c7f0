from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Assignment
from rivetsite.courses.pictures import picture_response
from rivetsite.courses.views.common import page_with_form
from rivetsite.submissions import checking, pdfs, scratch, specimens
from rivetsite.submissions.rehearsal.pages import Rehearsal, kept_text
from rivetsite.submissions.views.extras import PICTURE_LIFETIME, step_panels
from rivetsite.submissions.views.work_context import task_panels
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.photos import take_photos


@never_cache
@page_with_form
def work_page(request: HttpRequest, pk: int) -> HttpResponse:
    rehearsal = Rehearsal(request, pk)
    if not rehearsal.options.variants:
        return rehearsal.page("no_variants", {})
    if request.method != "POST":
        return rehearsal.form_page()
    trial, action = rehearsal.trial, request.POST.get("action", "")
    if action in (changes := {"fill": trial.fill_in, "clear": trial.clear}):
        changes[action]()
        return redirect(rehearsal.addresses.work)
    trial.save(Work.posted(trial.allocation, request.POST))
    refused = take_photos(trial.work, request.FILES, len(trial.work.appendix), trial.attach)
    trial.remove_photo(whole(request.POST.get("remove_photo")))
    if refused:
        return rehearsal.form_page(photo_errors=refused)
    return {"check": _check, "pdf": _draft_pdf, "submit": _submit}.get(action, _saved)(rehearsal)


def _saved(rehearsal: Rehearsal) -> HttpResponse:
    is_about_photos = rehearsal.request.FILES or "remove_photo" in rehearsal.request.POST
    return redirect(rehearsal.address("lab", fragment="photos" if is_about_photos else None))


def _check(rehearsal: Rehearsal) -> HttpResponse:
    try:
        rehearsal.trial.check()
    except checking.NothingToCheck:
        refusal = _("Not checked: fill in the measurements and at least one answer, and correct the marked fields.")
        return rehearsal.form_page(refusal=refusal)
    except checking.NoChecksLeft:
        return rehearsal.form_page(409, refusal=_("No checks are left. Your draft is saved, and you can submit it."))
    return redirect(rehearsal.address("lab", fragment="answers"))


def _draft_pdf(rehearsal: Rehearsal) -> HttpResponse:
    return _pdf(rehearsal, draft=True)


def _submit(rehearsal: Rehearsal) -> HttpResponse:
    if not rehearsal.trial.work.is_complete:
        return rehearsal.form_page(refusal=_("Not submitted: correct the marked fields. Your draft is saved."))
    return redirect(rehearsal.address("done"))


def _pdf(rehearsal: Rehearsal, *, draft: bool) -> HttpResponse:
    work = rehearsal.trial.work
    if not work.can_be_printed:
        refusal = _("The PDF needs every value: correct the marked fields. Your draft is saved.")
        return rehearsal.form_page(refusal=refusal)
    report = work.report(draft=draft)
    name = pdfs.file_name(work.allocation.student, report, None if draft else 1)
    try:
        return download(scratch.draft_pdf(rehearsal.teacher, report), name)
    except scratch.TooOften:
        refusal = _("You can make %(count)d PDFs a minute. What you typed is kept: try again shortly.")
        return rehearsal.form_page(429, refusal=refusal % {"count": scratch.PER_MINUTE})
    except (scratch.Busy, pdfs.RenderFailed) as error:
        refusal = _("The PDF could not be made. Your draft is saved: try again in a minute.")
        return rehearsal.form_page(429 if isinstance(error, scratch.Busy) else 503, refusal=refusal)


@require_POST
def autosave(request: HttpRequest, pk: int) -> HttpResponse:
    rehearsal = Rehearsal(request, pk)
    trial, addresses = rehearsal.trial, rehearsal.addresses
    trial.save(Work.posted(trial.allocation, request.POST))
    work = trial.work
    context = {"work": work, "addresses": addresses, "panels": task_panels(work, trial.draft)}
    html = render_to_string("submissions/work/live.html", context)
    answer = {"state": "saved", "revision": 0, "text": kept_text(), "html": html}
    return JsonResponse(answer, json_dumps_params={"ensure_ascii": False})


@never_cache
@require_safe
def done(request: HttpRequest, pk: int) -> HttpResponse:
    rehearsal = Rehearsal(request, pk)
    work = rehearsal.trial.work
    if not work.is_complete:
        return redirect(rehearsal.addresses.work)
    context = {"pdf": rehearsal.address("pdf"), "score": checking.score_of(work), "deviations": len(work.deviations)}
    return rehearsal.page("done", context)


@never_cache
@require_safe
def report_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return _pdf(Rehearsal(request, pk), draft=False)


@never_cache
@require_safe
def steps(request: HttpRequest, pk: int) -> HttpResponse:
    rehearsal = Rehearsal(request, pk)
    work = rehearsal.trial.work
    if work.is_own_calculation or not (panels := step_panels(work, rehearsal.addresses)):
        return redirect(rehearsal.addresses.work)
    return rehearsal.page("steps", {"work": work, "panels": panels})


@require_safe
def printed_specimen(request: HttpRequest, pk: int) -> HttpResponse:
    rehearsal = Rehearsal(request, pk)
    allocation = rehearsal.trial.allocation
    if allocation.assignment.specimen == Assignment.Specimen.PAPER:
        try:
            content = scratch.page_pdf(rehearsal.teacher, specimens.printed_html(allocation))
            return download(content, safe_name(_("Drawing to measure"), extension="pdf"))
        except (scratch.TooOften, scratch.Busy, pdfs.RenderFailed):
            messages.warning(request, _("The drawing cannot be made just now. Try again in a minute."))
    return redirect(rehearsal.addresses.work)


@require_safe
def picture(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    work = Rehearsal(request, pk).trial.work
    figures = (each for task in work.tasks for each in task.problem.pictures.values())
    if digest not in {*figures, *(photo.picture_id for photo in work.photos)}:
        raise Http404
    response = picture_response(digest)
    patch_cache_control(response, private=True, max_age=PICTURE_LIFETIME)
    return response
