from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calculations.handouts import HandoutError
from calculations.handouts.ready import ready_handouts
from rivetsite.accounts.models import User
from rivetsite.accounts.views import is_background
from rivetsite.courses.access import editable_handouts_for, handouts_for, teacher_or_404
from rivetsite.courses.editor import attaching, exchange, saving
from rivetsite.courses.editor.page import Desk, editor_page, preview_answer, saving_answer
from rivetsite.courses.editor.previewing import preview_of
from rivetsite.courses.editor.saving import Conflict, Refusal
from rivetsite.courses.handouts.publishing import make_lab, publish
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Handout
from rivetsite.courses.views.common import page_with_form


def posted_source(request: HttpRequest) -> str:
    return saving.plain_source(request.POST.get("source", ""))


def lender_of_pictures(user: User, request: HttpRequest) -> Handout | None:
    """The handout that is being edited, or copied."""
    pk = whole(request.POST.get("handout"))
    return handouts_for(user).filter(pk=pk).first() if pk else None


@page_with_form
@never_cache
def new(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    if request.method != "POST":
        return editor_page(request, _start(request, user))
    desk = Desk(user, posted_source(request), original=lender_of_pictures(user, request))
    if upload := request.FILES.get("file"):
        return _open_file(request, desk, upload)
    if not desk.source.strip() and not request.FILES:
        desk.refusals.append(_("There is nothing to save yet. Type or paste the text, or choose a file."))
        return saving_answer(desk) if is_background(request) else editor_page(request, desk)
    return _accept(request, desk)


@page_with_form
@never_cache
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    handout = get_object_or_404(editable_handouts_for(user), pk=pk)
    desk = Desk(user, handout.source, handout, seen=handout.saves)
    if request.method != "POST":
        return editor_page(request, desk)
    if "source" in request.POST:
        desk.source = posted_source(request)
        desk.seen = whole(request.POST["saves"]) if "saves" in request.POST else None
    return _accept(request, desk)


@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    lender = lender_of_pictures(teacher_or_404(request), request)
    return preview_answer(preview_of(posted_source(request), lender))


def _start(request: HttpRequest, user: User) -> Desk:
    if name := request.GET.get("ready"):
        ready = next((each for each in ready_handouts() if each.name == name), None)
        if ready is None:
            raise Http404
        return Desk(user, ready.text(request.GET.get("language") or translation.get_language()))
    if request.GET.get("copy"):
        original = get_object_or_404(handouts_for(user), pk=whole(request.GET["copy"]))
        return Desk(user, original.source, original=original)
    return Desk(user)


def _open_file(request: HttpRequest, desk: Desk, upload: UploadedFile) -> HttpResponse:
    try:
        handout, notes = exchange.take_in(desk.user, upload.read())
    except Refusal as refusal:
        desk.refusals.append(str(refusal))
        return editor_page(request, desk)
    for note in notes:
        messages.warning(request, note)
    return redirect("editor:edit", handout.pk)


def _accept(request: HttpRequest, desk: Desk) -> HttpResponse:
    try:
        handout = _save(request, desk)
    except Refusal as refusal:
        desk.refusals.append(str(refusal))
    except Conflict:
        desk.in_conflict = True
    else:
        desk.handout, desk.seen, desk.is_saved = handout, handout.saves, True
        _change_pictures(request, desk, handout)
    if is_background(request):
        return saving_answer(desk)
    shown = preview_of(desk.source, desk.lender)
    if desk.handout and desk.is_saved and not desk.refusals:
        if not shown.errors:
            return _go_on(request, desk, desk.handout)
        if request.POST.get("action") in ("publish", "make_lab"):
            desk.refusals.append(_("The text is saved. Mend its errors, and then press the button again."))
    return editor_page(request, desk, shown)


def _save(request: HttpRequest, desk: Desk) -> Handout:
    if desk.handout is None:
        repeated = None if desk.original else saving.just_created(desk.user, desk.source)
        return repeated or saving.create(desk.user, desk.source, desk.original.pictures if desk.original else {})
    if request.POST.get("action") == "save_apart":
        apart = saving.create(desk.user, desk.source, desk.handout.pictures)
        messages.success(request, _("Your text is now a separate handout. The other one is as it was."))
        return apart
    if "save_over" in request.POST:
        saving.save_over(desk.user, desk.handout, desk.source, whole(request.POST["save_over"]))
        messages.success(request, _("The text that yours replaced is kept among the archived handouts."))
    else:
        saving.save(desk.handout, desk.source, desk.seen)
    return desk.handout


def _change_pictures(request: HttpRequest, desk: Desk, handout: Handout) -> None:
    if name := request.POST.get("remove"):
        attaching.detach(handout, name)
    for upload in request.FILES.getlist("pictures"):
        try:
            desk.attached.append(attaching.attach(handout, upload.name or "", upload.read()))
        except Refusal as refusal:
            if str(refusal) not in desk.refusals:
                desk.refusals.append(str(refusal))


def _go_on(request: HttpRequest, desk: Desk, handout: Handout) -> HttpResponse:
    action = request.POST.get("action")
    try:
        if action == "make_lab":
            lab = make_lab(desk.user, handout)
            if lab.variants.exists():
                messages.success(request, _("The lab is ready: assign it to a group."))
            return redirect("courses:lab", lab.pk)
        if action == "publish":
            revision = publish(desk.user, handout)
            messages.success(request, _("This text is published as revision %(number)s.") % {"number": revision.number})
            return redirect("handouts:page", handout.pk)
    except HandoutError as error:
        desk.refusals.extend(fault.message for fault in error.faults)
        return editor_page(request, desk)
    messages.success(request, _("The handout is saved."))
    return redirect(desk.address)
