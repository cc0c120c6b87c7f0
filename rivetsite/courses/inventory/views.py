"""A lab's specimens. Any teacher of the department keeps them."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from reports.pdf import html_to_pdf
from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for, labs_for, teacher_or_404, variants_for
from rivetsite.courses.inventory import keeping
from rivetsite.courses.inventory.forms import PieceForm
from rivetsite.courses.inventory.shelf import kind_of, pieces_for, values_for
from rivetsite.courses.models import Lab, Piece
from rivetsite.courses.tasks import posted_tasks, read_tasks
from rivetsite.courses.views.common import page_with_form


def _lab(request: HttpRequest, pk: int) -> tuple[User, Lab]:
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk)
    if not kind_of(lab):
        raise Http404
    return user, lab


def _blank_form(lab: Lab, piece: Piece | None) -> PieceForm:
    if piece is None:
        return PieceForm(read_tasks(lab, []), initial={"number": keeping.next_number(lab)})
    initial = {"number": piece.number, "note": piece.note, "revision": piece.revision}
    return PieceForm(read_tasks(lab, values_for(piece, lab.problems)), initial=initial)


@page_with_form
def shelf(request: HttpRequest, pk: int) -> HttpResponse:
    """The list, and under it the form for one more."""
    user, lab = _lab(request, pk)
    form = PieceForm(posted_tasks(lab, request.POST), request.POST) if request.POST else _blank_form(lab, None)
    if form.is_valid():
        try:
            piece = keeping.add_piece(lab, form.cleaned_data["number"], form.cleaned_data["note"], form.values)
        except keeping.Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("%(specimen)s is saved.") % {"specimen": piece})
            return redirect("inventory:shelf", pk)
    context = {
        "lab": lab,
        "form": form,
        "rows": [(piece, read_tasks(lab, values_for(piece, lab.problems))) for piece in pieces_for(lab)],
        "assignments": assignments_for(user).filter(lab=lab, archived=False, allocations=None).select_related("group"),
    }
    return render(request, "courses/inventory/shelf.html", context)


@page_with_form
def piece_page(request: HttpRequest, pk: int, piece_pk: int) -> HttpResponse:
    user, lab = _lab(request, pk)
    piece, status = get_object_or_404(pieces_for(lab), pk=piece_pk), 200
    tasks = posted_tasks(lab, request.POST)
    form = PieceForm(tasks, request.POST) if request.POST else _blank_form(lab, piece)
    if form.is_valid():
        number, note, revision = (form.cleaned_data[name] for name in ("number", "note", "revision"))
        try:
            count = keeping.correct_piece(user, lab, piece, number, note, form.values, revision or 0)
        except keeping.Refused as refusal:
            form.add_error(None, str(refusal))
        except keeping.StalePiece:
            # Having seen the saved values, the teacher may save over this revision.
            piece.refresh_from_db()
            form, status = PieceForm(tasks, {"number": number, "note": note, "revision": piece.revision}), 409
        else:
            messages.success(request, _("Saved. Variants corrected: %(count)s.") % {"count": count})
            return redirect("inventory:shelf", pk)
    context = {
        "lab": lab,
        "piece": piece,
        "form": form,
        "saved": read_tasks(lab, values_for(piece, lab.problems)) if status == 409 else None,
        "uses": piece.variants.count(),
        "variants": variants_for(user).filter(piece=piece, lab=lab, archived=False),
    }
    return render(request, "courses/inventory/piece.html", context, status=status)


@require_POST
def retire(request: HttpRequest, pk: int, piece_pk: int) -> HttpResponse:
    piece = get_object_or_404(pieces_for(_lab(request, pk)[1]), pk=piece_pk)
    if "restore" in request.POST:
        keeping.bring_back(piece)
        messages.success(request, _("The specimen is in use again."))
    elif keeping.retire(piece):
        messages.success(request, _("The specimen is deleted."))
    else:
        messages.success(request, _("The specimen is archived, and its variants are no longer handed out."))
    return redirect("inventory:shelf", pk)


@require_safe
def labels(request: HttpRequest, pk: int) -> HttpResponse:
    _user, lab = _lab(request, pk)
    pieces = list(pieces_for(lab).filter(archived=False))
    if not pieces:
        return redirect("inventory:shelf", pk)
    context = {"lab": lab, "rows": [pieces[start : start + 3] for start in range(0, len(pieces), 3)]}
    content = html_to_pdf(render_to_string("courses/inventory/labels.html", context))
    headers = {"Content-Disposition": 'inline; filename="labels.pdf"'}
    return HttpResponse(content, content_type="application/pdf", headers=headers)
