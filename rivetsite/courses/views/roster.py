from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, teacher_or_404
from rivetsite.courses.forms.roster import SourceForm, Table, prefix_of
from rivetsite.courses.models import Group
from rivetsite.courses.rosters.blocks import sheet_name
from rivetsite.courses.rosters.columns import Column
from rivetsite.courses.rosters.importing import import_people, plan_import
from rivetsite.courses.rosters.order import Order
from rivetsite.courses.rosters.people import read_roster, without_lone_group
from rivetsite.courses.rosters.source import Part
from rivetsite.courses.sheets.code_pages import CODE_PAGES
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
    return _preview_or_import(request, user, group, form.table.for_group(group))


def _preview_or_import(request: HttpRequest, user: User, group: Group, table: Table) -> HttpResponse:
    left_out = set(request.POST.getlist("leave_out"))
    # The teacher imports what the preview showed: a changed column or row is shown first.
    shown, parts = table.settings, table.source.parts
    context: dict[str, Any] = {
        "group": group,
        "table": table,
        "shown": shown,
        "choices": Column.choices,
        "orders": Order.choices,
        "code_pages": CODE_PAGES.items(),
        "sheets": [_sheet_fields(part, prefix_of(index)) for index, part in enumerate(parts)],
    }
    try:
        roster = context["roster"] = read_roster(parts, table.order, left_out)
    except SheetError as error:
        return render(request, "courses/roster_preview.html", context | {"error": error})
    lines = roster.lines
    is_one_sheet = len({sheet_name(part.name) for part in parts}) == 1
    if is_one_sheet and not any(Column.GROUP in part.layout.columns for part in parts):
        without_lone_group(lines, read_roster(parts).lines if left_out else lines)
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


def _sheet_fields(part: Part, prefix: str) -> dict[str, Any]:
    """Each column is shown by the first text in it."""
    body = [cells for _number, cells in part.rows[part.layout.first_row :][:50]]
    columns = [
        (column, next((cells[index] for cells in body if cells[index]), ""))
        for index, column in enumerate(part.layout.columns)
    ]
    return {"part": part, "prefix": prefix, "columns": columns, "starts": part.rows[: SPARE_ROWS + 1]}
