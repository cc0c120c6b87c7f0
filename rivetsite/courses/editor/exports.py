"""Files that leave the editor: the sample report, the exchange file and the pictures."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from calculations.handouts import check_handout
from rivetsite.courses.access import handouts_for, teacher_or_404
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.editor import attaching, exchange
from rivetsite.courses.editor.previewing import sample_report
from rivetsite.courses.editor.saving import title_of
from rivetsite.courses.editor.views import lender_of_pictures, posted_source
from rivetsite.courses.pictures import picture_response


def _as_typed(request: HttpRequest) -> tuple[str, dict[str, str]]:
    """Nothing is saved, so the page that asked stays up to date."""
    lender = lender_of_pictures(teacher_or_404(request), request)
    return posted_source(request), lender.pictures if lender else {}


@require_POST
def sample_pdf(request: HttpRequest) -> HttpResponse:
    source, pictures = _as_typed(request)
    findings = check_handout(source)
    if not findings.sample:
        return render(request, "editor/no_sample.html", {"faults": findings.errors or findings.warnings})
    return download(sample_report(source, findings, pictures), safe_name(title_of(source), extension="pdf"))


@require_POST
def typed_file(request: HttpRequest) -> HttpResponse:
    return _file(*_as_typed(request))


@require_safe
def saved_file(request: HttpRequest, pk: int) -> HttpResponse:
    handout = get_object_or_404(handouts_for(request.user), pk=pk)
    return _file(handout.source, handout.pictures)


def _file(source: str, pictures: dict[str, str]) -> HttpResponse:
    return download(exchange.pack(source, pictures), safe_name("handout", title_of(source), extension="zip"))


@require_safe
def picture(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    if not attaching.shows(get_object_or_404(handouts_for(request.user), pk=pk), digest):
        raise Http404
    response = picture_response(digest)
    # The preview is drawn again at every pause in typing.
    response["Cache-Control"] = "private, max-age=300"
    return response
