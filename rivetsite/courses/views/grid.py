from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.courses.access import allocations_for, labs_for, teacher_or_404
from rivetsite.courses.assigning import variants_to_give
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.grid import Grid, most_rows, page_size
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models.problems import input_heading
from rivetsite.courses.sheets.reading import SheetError, read_file
from rivetsite.courses.sheets.variant_tables import read_pasted
from rivetsite.courses.tasks import read_tasks
from rivetsite.courses.variant_sheets import export_variants, import_table
from rivetsite.courses.variants import own_variants
from rivetsite.courses.views.common import page_with_form

MOST_QUESTIONS = 3


@page_with_form
def grid_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk, archived=False)
    page = Paginator(own_variants(user, lab), page_size(lab)).get_page(request.GET.get("page"))
    grid = Grid.posted(user, lab, request.POST.dict()) if request.method == "POST" else Grid.saved(user, lab, page)
    turn_to = whole(request.POST.get("turn_to"))
    action = request.POST.get("action", "save" if turn_to else "more")
    pasted = request.POST.get("pasted", "")
    # A table that was pasted or chosen is shown before it is saved, whichever button was pressed.
    if action == "import" or pasted.strip() or "file" in request.FILES:
        pasted = "" if _import(request, grid) and "file" not in request.FILES else pasted
    elif action == "more":
        grid.add_blank_rows(5 if request.method == "POST" else 2)
    elif (saved := grid.save()) is None:
        messages.error(request, _("Nothing is saved yet: correct the marked fields."))
    else:
        if saved or not turn_to:
            messages.success(request, _("Variants added or changed: %(count)s.") % {"count": saved})
        _tell_questions(request, grid)
        if own_variants(user, lab).count() > page.paginator.per_page:
            return redirect(f"{request.path}?page={turn_to or page.number}")
        return redirect("courses:lab", pk)
    rows = {row.variant.pk: row for row in grid.rows if row.variant}
    for work in allocations_for(user).filter(variant__in=rows, assignment__archived=False).select_related("student"):
        rows[work.variant_id].holders.append(work.student)
    context = {"lab": lab, "grid": grid, "tasks": read_tasks(lab, []), "left_out": grid.left_out, "pasted": pasted}
    return render(request, "courses/grid.html", context | {"page": page})


def _tell_questions(request: HttpRequest, grid: Grid) -> None:
    """The next page may not show these rows."""
    asked = [(row.number, text) for row in grid.rows if not row.is_blank for text in row.questions]
    for number, text in asked[:MOST_QUESTIONS]:
        messages.warning(request, _("Check variant %(number)s. %(question)s") % {"number": number, "question": text})
    if rest := dict.fromkeys(number for number, _text in asked[MOST_QUESTIONS:]):
        numbers = Truncator(", ".join(rest)).chars(1000)
        messages.warning(request, _("Values are questioned in these variants too: %(numbers)s.") % {"numbers": numbers})


def _import(request: HttpRequest, grid: Grid) -> bool:
    """Of the pasted text, or else of the file. False if nothing could be read."""
    try:
        if (pasted := request.POST.get("pasted", "")).strip() and "file" not in request.FILES:
            sheets = read_pasted(pasted)
        elif "file" in request.FILES:
            sheets = read_file(request.FILES.getlist("file")[0])
        else:
            raise SheetError(_("Paste a table or choose a file first."))
        table = import_table(grid.lab, sheets)
        # Rows without numbers cannot be loaded in turns: a second turn would add them all again.
        room = most_rows(grid.lab) - sum(row.is_changed for row in grid.rows)
        if len(table.rows) > room and not all(number for number, _tasks in table.rows):
            refusal = _("There is room for %(most)s rows. Shorten the table, or give every variant a number.")
            raise SheetError(refusal % {"most": room})
    except SheetError as error:
        messages.error(request, str(error))
        return False
    given, waiting = grid.bring_in(table.rows)
    filled = [f"{input_heading(item)}: {text}" for item, text in given]
    if any(row.is_changed for row in grid.rows):
        read = _("Rows read: %(count)s. They are not saved yet: check them, then save.")
    else:
        read = _("Rows read: %(count)s. They are the same as the saved variants.")
    messages.info(request, read % {"count": len(table.rows)})
    if waiting:
        rest = _("New or changed rows that did not fit on the page: %(count)s. Save these, then load the table again.")
        messages.warning(request, rest % {"count": waiting})
    for level, message, names in (
        (messages.INFO, _("These headings were read as follows: %(names)s."), table.understood),
        (messages.WARNING, _("These columns were not read: %(names)s."), table.unread),
        (messages.WARNING, _("These lines hold no values, and were left out: %(names)s."), table.skipped),
        (messages.WARNING, _("The table lacks some columns. Check what the new rows were given: %(names)s."), filled),
    ):
        if names:
            messages.add_message(request, level, message % {"names": Truncator("; ".join(names)).chars(1000)})
    return True


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    """The user's own variants; with none yet, those of the bank, to start from."""
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk)
    variants = own_variants(user, lab) or variants_to_give(user, lab).filter(owner=None)
    return download(export_variants(lab, variants), safe_name(lab.heading, _("Variants"), extension="xlsx"))
