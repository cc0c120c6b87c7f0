from django.contrib import messages
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.handouts import HandoutError, check_handout
from reports.html import worksheet_html
from rivetsite.accounts.models import User
from rivetsite.courses import access
from rivetsite.courses.handouts import library, publishing
from rivetsite.courses.handouts.differences import differences
from rivetsite.courses.handouts.moving import Move
from rivetsite.courses.models import Assignment, Handout, Lab
from rivetsite.courses.pictures import picture_response
from rivetsite.courses.views.common import page_with_form


def _handout(request: HttpRequest, pk: int) -> tuple[User, Handout]:
    user = access.teacher_or_404(request)
    return user, get_object_or_404(access.handouts_for(user).select_related("owner"), pk=pk)


def _language(asked: str | None) -> str:
    return "en" if (asked or get_language()).startswith("en") else "ru"


@require_safe
def handout_list(request: HttpRequest) -> HttpResponse:
    handouts = access.handouts_for(access.teacher_or_404(request)).select_related("owner").defer("source")
    language = _language(request.GET.get("language"))
    context = {
        "handouts": handouts.annotate(published=Max("revisions__number")).order_by("archived", "title", "pk"),
        "offers": library.ready_offers(language).values(),
        "language": language,
    }
    return render(request, "courses/handouts/list.html", context)


@require_safe
def handout_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, handout = _handout(request, pk)
    findings, last = check_handout(handout.source), handout.revisions.first()
    labs = access.labs_for(user).filter(pk__in=[lab.pk for lab in publishing.labs_of(handout)])
    pictures = library.picture_addresses(pk, handout.pictures)
    context = {
        "handout": handout,
        "editable": publishing.may_edit(user, handout),
        "findings": findings,
        "sample": worksheet_html(findings.sample, pictures=pictures) if findings.sample else "",
        "last": last,
        "is_published": publishing.is_published_as(handout, last),
        "revisions": handout.revisions.select_related("author").defer("source"),
        "labs": labs,
        "behind": _behind(user, handout),
    }
    return render(request, "courses/handouts/page.html", context)


def _behind(user: User, handout: Handout) -> list[Assignment]:
    assignments = access.assignments_for(user).filter(lab__in=publishing.labs_of(handout), archived=False)
    return [each for each in assignments.select_related("lab", "group") if each.is_behind]


@require_safe
def ready_page(request: HttpRequest, name: str) -> HttpResponse:
    access.teacher_or_404(request)
    language = _language(request.GET.get("language"))
    offer = _offer(name, language)
    sample = check_handout(offer.source).sample
    context = {"offer": offer, "language": language, "sample": worksheet_html(sample) if sample else ""}
    return render(request, "courses/handouts/ready.html", context)


def _offer(name: str, language: str) -> library.Offer:
    if offer := library.ready_offers(language).get(name):
        return offer
    raise Http404


@require_safe
def revision_page(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    """A revision, or with no number the working text, against an earlier revision."""
    _user, handout = _handout(request, pk)
    revision = None if number is None else get_object_or_404(handout.revisions, number=number)
    earlier = handout.revisions.filter(number__lt=number) if number else handout.revisions.all()
    asked = request.GET.get("since")
    since = next((each for each in earlier.defer("source") if str(each.number) == asked), None) or earlier.first()
    context = {
        "handout": handout,
        "revision": revision,
        "source": (revision or handout).source,
        "since": since,
        "earlier": earlier.values_list("number", flat=True),
        "differences": differences(since, revision or handout) if since else None,
    }
    return render(request, "courses/handouts/revision.html", context)


@require_safe
def picture(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    if not library.shows_picture(_handout(request, pk)[1], digest):
        raise Http404
    return picture_response(digest)


@require_POST
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.teacher_or_404(request)
    handout = get_object_or_404(access.editable_handouts_for(user), pk=pk, archived=False)
    try:
        revision = publishing.publish(user, handout)
        messages.success(request, _("Published as revision %(number)s.") % {"number": revision.number})
    except HandoutError as error:
        messages.error(request, _("Not published. %(cause)s") % {"cause": error.faults[0]})
    return redirect("handouts:page", pk)


@require_POST
def make_lab(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.teacher_or_404(request)
    handout = get_object_or_404(access.handouts_for(user), pk=pk, archived=False)
    try:
        return _to_lab(request, publishing.make_lab(user, handout))
    except HandoutError as error:
        cause = error.faults[0] if publishing.may_edit(user, handout) else error.faults[0].message
        messages.error(request, _("No lab was made. %(cause)s") % {"cause": cause})
        return redirect("handouts:page", pk)


@require_POST
def ready_lab(request: HttpRequest, name: str) -> HttpResponse:
    user = access.teacher_or_404(request)
    return _to_lab(request, library.lab_of_ready(user, _offer(name, _language(request.POST.get("language")))))


def _to_lab(request: HttpRequest, lab: Lab) -> HttpResponse:
    if lab.variants.exists():
        messages.success(request, _("The lab is ready: assign it to a group."))
    else:
        messages.info(request, _("The lab is made. The handout lacks some given values, so add a variant first."))
    return redirect("courses:lab", lab.pk)


@require_POST
def to_bank(request: HttpRequest, pk: int) -> HttpResponse:
    handout = get_object_or_404(access.handouts_for(access.admin_or_404(request)), pk=pk)
    handout.owner = None
    handout.save(update_fields=["owner"])
    messages.success(request, _("The handout is in the department's bank."))
    return redirect("handouts:page", pk)


@page_with_form
def move_assignment(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(access.assignments_for(request.user), pk=pk)
    move = Move(assignment)
    if request.method != "POST":
        return render(request, "courses/handouts/move.html", {"assignment": assignment, "move": move})
    if not move.make(request.POST.get("target", "")):
        messages.warning(request, _("The handout has changed again. Look at the differences once more."))
        return redirect("handouts:move", pk)
    messages.success(request, _("The group now works by the new revision. Submitted reports stay as they are."))
    return redirect("courses:assignment", pk)
