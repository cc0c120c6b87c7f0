from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.courses.access import allocations_for, labs_for, teacher_or_404
from rivetsite.courses.assigning import variants_to_give
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.grid import MAX_ROWS, Grid
from rivetsite.courses.sheets.reading import SheetError, read_file
from rivetsite.courses.tasks import read_tasks
from rivetsite.courses.variant_sheets import export_variants, import_variants
from rivetsite.courses.variants import own_variants
from rivetsite.courses.views.common import page_with_form


@page_with_form
def grid_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk, archived=False)
    grid = Grid.posted(user, lab, request.POST.dict()) if request.method == "POST" else Grid.saved(user, lab)
    action = request.POST.get("action", "more")
    if action == "import":
        _import(request, grid)
    elif action == "more":
        grid.add_blank_rows(5 if request.method == "POST" else 2)
    elif (saved := grid.save()) is None:
        messages.error(request, _("Nothing is saved yet: correct the marked fields."))
    else:
        messages.success(request, _("Variants added or changed: %(count)s.") % {"count": saved})
        return redirect("courses:lab", pk)
    rows = {row.variant.pk: row for row in grid.rows if row.variant}
    for work in allocations_for(user).filter(variant__in=rows, assignment__archived=False).select_related("student"):
        rows[work.variant_id].holders.append(work.student)
    return render(request, "courses/grid.html", {"lab": lab, "grid": grid, "tasks": read_tasks(lab, [])})


def _import(request: HttpRequest, grid: Grid) -> None:
    try:
        if "file" not in request.FILES:
            raise SheetError(_("Choose a file first."))
        rows, unread = import_variants(grid.lab, read_file(request.FILES.getlist("file")[0]))
        if (
            len({number or index for index, (number, _tasks) in enumerate(rows)} | {row.number for row in grid.rows})
            > MAX_ROWS
        ):
            raise SheetError(_("The grid takes at most %(most)s variants.") % {"most": MAX_ROWS})
    except SheetError as error:
        messages.error(request, str(error))
        return
    grid.merge(rows)
    messages.info(
        request, _("Rows read: %(count)s. They are not saved yet: check them, then save.") % {"count": len(rows)}
    )
    if unread:
        messages.warning(request, _("These columns were not read: %(names)s.") % {"names": "; ".join(unread)[:500]})


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    """The user's own variants; with none yet, those of the bank, to start from."""
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk)
    variants = own_variants(user, lab) or variants_to_give(user, lab).filter(owner=None)
    return download(export_variants(lab, variants), safe_name(lab.heading, _("Variants"), extension="xlsx"))
