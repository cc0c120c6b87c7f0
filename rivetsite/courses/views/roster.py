from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, teacher_or_404
from rivetsite.courses.forms.roster import SourceForm, Table
from rivetsite.courses.models import Group
from rivetsite.courses.rosters.columns import Column
from rivetsite.courses.rosters.importing import import_people, plan_import
from rivetsite.courses.rosters.people import layout_error, read_people
from rivetsite.courses.sheets.limits import SPARE_ROWS
from rivetsite.courses.sheets.reading import SheetError
from rivetsite.courses.views.common import page_with_form, posted

MOST_WARNINGS = 10


@page_with_form
def import_roster(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk, archived=False)
    if table := Table.posted(request.POST.dict()):
        return _preview_or_import(request, user, group, table)
    form = SourceForm(posted(request), request.FILES or None)
    if not form.is_valid():
        return render(request, "courses/roster.html", {"group": group, "source": form})
    if len(form.sheets) > 1:
        messages.info(
            request, _("The workbook has several sheets. Only “%(name)s” is read.") % {"name": form.sheet.name}
        )
    return _preview_or_import(request, user, group, form.table.for_group(group))


def _preview_or_import(request: HttpRequest, user: User, group: Group, table: Table) -> HttpResponse:
    left_out = set(request.POST.getlist("leave_out"))
    # The teacher imports what the preview showed: a changed column or row is shown first.
    shown = f"{table.layout.first_row}:{','.join(table.layout.columns)}"
    context: dict[str, Any] = {
        "group": group,
        "table": table,
        "shown": shown,
        "choices": Column.choices,
        "columns": list(zip(table.layout.columns, _samples(table), strict=True)),
        "starts": table.rows[: SPARE_ROWS + 1],
    }
    try:
        if error := layout_error(table.layout):
            raise SheetError(error)
        lines = read_people(table.rows, table.layout, left_out)
    except SheetError as error:
        return render(request, "courses/roster_preview.html", context | {"error": error})
    commit = request.POST.get("action") == "import" and request.POST.get("shown") == shown
    choices = {line.number: request.POST.get(f"match{line.number}", "") for line in lines}
    placed = (import_people if commit else plan_import)(user, group, lines, choices)
    placements = {each.line.number: each for each in placed}
    context["matched"] = sum(bool(each.offers) for each in placed)
    faulty = sum(bool(line.errors) for line in lines)
    present = sum(each.in_group for each in placements.values())
    counts = {"added": sum(not (each.in_group or each.line.errors) for each in placements.values()), "present": present}
    if commit and placements and not faulty:
        messages.success(request, _("Students added: %(added)s. Already in their group: %(present)s.") % counts)
        for unasked in [each for each in placed if each.offers and not each.choice][:MOST_WARNINGS]:
            messages.warning(request, unasked.line.notes[-1])
        return redirect("courses:group", group.pk)
    rows = [(line, placements.get(line.number), str(line.number) in left_out) for line in lines]
    return render(request, "courses/roster_preview.html", context | counts | {"rows": rows, "faulty": faulty})


def _samples(table: Table) -> list[str]:
    """For each column, the first text in it."""
    body = [cells for _number, cells in table.rows[table.layout.first_row :][:50]]
    return [next((cells[index] for cells in body if cells[index]), "") for index in range(len(table.layout.columns))]
