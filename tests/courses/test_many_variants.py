"""The grid, its workbook, the generator's page and the printouts."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from rivetsite.courses.assigning import give_variant, hand_out
from rivetsite.courses.models import Record
from tests.factories import STANDARD_SPECIMEN, StudentFactory, VariantFactory
from tests.pages import form_with, pdf_pages, pdf_text


@pytest.fixture
def own(lab, teacher):
    typed = [STANDARD_SPECIMEN | {"d": "0,02 м"}, STANDARD_SPECIMEN | {"force": "450,5", "channel": "20 п"}]
    return [VariantFactory(lab=lab, owner=teacher, tasks=[task]) for task in typed]


@pytest.fixture
def grid(client, lab, own):
    """Posts the grid as it was when the test began, with changes."""
    address = reverse("courses:grid", args=[lab.pk])
    form = form_with(client.get(address), "r0-number")
    return lambda changes, action="save": client.post(address, form | changes | {"action": action}, follow=True)


def forces(variants):
    for variant in variants:
        variant.refresh_from_db()
    return [variant.tasks[0]["force"] for variant in variants]


def test_the_grid_saves_all_rows_or_none_and_records_who_changed_what(grid, own, teacher):
    page = grid({"r0-task0-force": "510", "r1-task0-d": "-1"})
    assert forces(own) == ["500", "450,5"] and 'value="510"' in page.text and "cannot be negative" in page.text
    grid({"r0-task0-force": "510"} | {f"r2-task0-{key}": text for key, text in STANDARD_SPECIMEN.items()})
    assert forces(own) == ["510", "450,5"] and teacher.own_variants.count() == 3
    change = Record.objects.get(variant=own[0])
    assert (change.author, change.what, change.old, change.new) == (teacher, "0/truss-gusset/force", "500", "510")


def test_a_stale_row_undoes_the_whole_save_until_it_is_sent_again(client, lab, grid, own):
    grid({"r1-task0-force": "400"})
    page = grid({"r0-task0-force": "510", "r1-task0-force": "410"})
    assert forces(own) == ["500", "400"] and "400\u00a0kN" in page.text
    client.post(reverse("courses:grid", args=[lab.pk]), form_with(page, "r0-number") | {"action": "save"})
    assert forces(own) == ["510", "410"]


def test_a_stale_page_does_not_undo_a_row_that_it_left_alone(grid, own):
    grid({"r1-task0-force": "400"})
    grid({"r0-task0-force": "510"})
    assert forces(own) == ["510", "400"]


def test_the_grid_and_the_form_name_who_is_affected(client, work, grid, own, teacher):
    give_variant(teacher, work.assignment, work.student, own[0])
    assert "A change affects: Ёлкин П. И." in grid({}, "more").text
    assert work.student.full_name in client.get(reverse("courses:variant_edit", args=[own[0].pk])).text


def test_an_exported_workbook_comes_back_unchanged_and_edits_are_taken(client, lab, grid, own, teacher):
    def import_and_save(content):
        page = grid({"file": SimpleUploadedFile("v.xlsx", content)}, "import")
        return grid(form_with(page, "r0-number"))

    exported = client.get(reverse("courses:variant_export", args=[lab.pk])).content
    assert "Variants added or changed: 0." in import_and_save(exported).text
    book = openpyxl.load_workbook(io.BytesIO(exported))
    assert [cell.value for cell in book.active[3]][:3] == [3, 450.5, "20 п"]
    book.active["B2"] = 480
    book.active.append([9, *(cell.value for cell in book.active[3][1:])])
    book.save(edited := io.BytesIO())
    assert "Variants added or changed: 2." in import_and_save(edited.getvalue()).text
    assert forces(teacher.own_variants.all()) == ["480", "450,5", "450.5"]


def test_generated_variants_are_shown_then_saved_once_and_handed_out_in_list_order(client, work, group, teacher):
    newcomers = [StudentFactory(last_name=name) for name in ("Абрамов", "Ким", "Яшин")]
    group.students.add(*newcomers)
    address = reverse("courses:assignment_generate", args=[work.assignment_id])
    preview = client.post(address, form_with(client.get(address), "seed"))
    assert len(preview.context["rows"]) == 3 and not teacher.own_variants.exists()
    for _ in range(2):
        client.post(address, form_with(preview, "batch") | {"hand_out": "list"})
    assert [student.allocations.get().variant for student in newcomers] == list(teacher.own_variants.all())
    assert work.student.allocations.get().variant == work.variant


def test_the_generator_marks_the_range_to_widen(client, lab, teacher):
    address = reverse("courses:generate", args=[lab.pk])
    page = client.post(address, form_with(client.get(address), "seed") | {"task0-pitch": "10"})
    assert "Widen: rivet pitch." in page.text and page.context["form"].errors["task0-pitch"] == ["Widen this range."]


def test_handing_out_at_random_repeats_a_variant_only_when_all_are_taken(work, group, teacher, own):
    group.students.add(*StudentFactory.create_batch(5))
    assert hand_out(teacher, work.assignment, [work.variant, *own], at_random=True) == 5
    assert [variant.allocations.count() for variant in (work.variant, *own)] == [2, 2, 2]


def test_task_sheets_hold_no_true_dimension_and_the_key_does(client, work, teacher):
    work.variant.tasks = [STANDARD_SPECIMEN | {"gusset_width": "413"}]
    work.variant.save()
    (sheet,) = pdf_pages(client.get(reverse("courses:task_sheets", args=[work.assignment_id])).content)
    assert "Ёлкин Пётр Иванович" in sheet and "500 кН" in sheet and "413" not in sheet
    key = pdf_text(client.get(reverse("courses:answer_key", args=[work.assignment_id])).content)
    assert "413 мм" in key and "141,6 МПа" in key
