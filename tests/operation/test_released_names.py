"""Programs written against the first release use these names, which the site itself may not."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import QueryDict

from calculations.common.verdicts import raising
from calculations.problems import aircraft_rivet, get_problem, seam_check
from reports.drawings.rivet_group import MOST_NUMBERED
from reports.own_work import OwnWriter
from rivetsite.courses.forms.roster import SourceForm, Table
from rivetsite.courses.forms.schedule import ExtensionForm, StudentChoice
from rivetsite.courses.rosters.columns import Column, Layout
from tests.factories import AllocationFactory

ROSTER = "ФИО;Группа\nЁлкин Пётр Ильич;ПГС-1\n"
ROWS = [(1, ["ФИО", "Группа"]), (2, ["Ёлкин Пётр Ильич", "ПГС-1"])]


def solved(problem, **changes):
    return problem.solve(
        problem.read({each.key: problem.example_text(each) for each in problem.inputs} | changes).values
    )


def test_a_table_is_made_of_rows_and_a_layout():
    table = Table(ROWS, Layout(1, (Column.FULL_NAME, Column.GROUP)))
    posted = Table.posted({"table": table.sealed, "first_row": "2", "column0": Column.FULL_NAME})
    assert [cells for _number, cells in posted.rows] == [cells for _number, cells in ROWS]
    assert (posted.layout.first_row, posted.layout.columns) == (1, (Column.FULL_NAME, ""))
    assert replace(posted, layout=table.layout).source.parts[0].layout.columns == (Column.FULL_NAME, Column.GROUP)


@pytest.mark.parametrize("is_file", [False, True])
def test_the_source_form_gives_its_sheets(is_file):
    form = (
        SourceForm({}, {"file": SimpleUploadedFile("a.csv", ROSTER.encode())})
        if is_file
        else SourceForm({"text": ROSTER})
    )
    assert form.is_valid()
    assert form.sheets == [form.sheet] and form.sheet.rows == form.table.rows == ROWS


def test_the_date_of_an_extension_is_checked_by_clean_until(db):
    work = AllocationFactory(assignment__deadline=datetime(2030, 5, 10, tzinfo=UTC))
    form = ExtensionForm(work.assignment, QueryDict(f"allocation={work.pk}&until_0=2030-05-20"))
    assert form.is_valid() and form.clean_until().day == 20 and form.deadline.day == 10
    assert form.cleaned_data["allocation"] == work and form.chosen == [work]
    form.cleaned_data["until"] = datetime(2030, 5, 1, tzinfo=UTC)
    with pytest.raises(forms.ValidationError):
        form.clean_until()


@pytest.mark.parametrize("module", [seam_check, aircraft_rivet])
def test_remedies_still_serve_raising(module):
    sheet = solved(module.PROBLEM)
    assert set(module.REMEDIES) == set(sheet.checks)
    assert "$n$" in raising(sheet, module.REMEDIES)(
        next(each for each in sheet.check_blocks if each.key == "rivet_shear")
    )


def test_most_numbered_is_the_largest_group_with_every_number():
    def numbered(count):
        return len(solved(get_problem("rivet-group"), rivets=f"1×{count} 80×80").geometry["numbered"])

    assert numbered(MOST_NUMBERED) == MOST_NUMBERED > numbered(MOST_NUMBERED + 1)


def test_a_student_choice_gives_one_allocation(db):
    work = AllocationFactory()
    assert StudentChoice(work.assignment.allocations.all(), empty_label="Choose").clean(str(work.pk)) == work


def test_the_writer_of_an_own_calculation_lists_the_answers_as_printed():
    shown = OwnWriter(solved(get_problem("truss-gusset")), 1, {"gusset_net_area": "4000"}).shown
    assert shown.pop("gusset_net_area") == "4000" and set(shown.values()) == {"—"}
