"""More variants than one request can carry."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations.problems import all_problems
from rivetsite.courses.models import Variant
from tests.factories import LabFactory
from tests.pages import form_with


@pytest.fixture
def large(group, teacher, settings):
    """The four largest tasks by 30 variants, where a request carries 24 rows."""
    problems = sorted(all_problems(), key=lambda problem: -len(problem.inputs))[:4]
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 100 + 24 * (4 + sum(len(each.inputs) for each in problems))
    lab = LabFactory(department=group.department, number=9, problems=[each.key for each in problems])
    tasks = [{item.key: each.example_text(item) for item in each.inputs} for each in problems]
    Variant.objects.bulk_create(Variant(lab=lab, owner=teacher, number=n, tasks=tasks) for n in range(1, 31))
    return lab


def post(client, lab, page, query="", **fields):
    address = reverse("courses:grid", args=[lab.pk]) + query
    return client.post(address, form_with(page, "r0-number") | fields, follow=True)


def opened(client, lab, query=""):
    return client.get(reverse("courses:grid", args=[lab.pk]) + query)


def exported(client, lab):
    return client.get(reverse("courses:variant_export", args=[lab.pk])).getvalue()


def load(client, lab, page, content):
    return post(client, lab, page, action="import", file=SimpleUploadedFile("variants.xlsx", content))


def test_every_variant_is_on_a_page_that_can_be_saved(client, large):
    pages = [opened(client, large, f"?page={number}") for number in range(1, 9)]
    assert 'name="turn_to" value="8"' in pages[0].text
    shown = [row.variant.number for page in pages for row in page.context["grid"].rows if row.variant]
    assert shown == list(range(1, 31))
    saved = post(client, large, pages[-1], "?page=8", action="save", **{"r1-number": "77"})
    assert "changed: 1." in saved.text and large.variants.filter(number=77).exists()


def test_an_export_loads_back_with_a_change_to_another_page(client, large):
    book, content = openpyxl.load_workbook(io.BytesIO(exported(client, large))), io.BytesIO()
    column = next(cell.column for cell in book.active[1] if "force}" in cell.value)
    book.active.cell(31, column).value += 1
    book.save(content)
    page = load(client, large, opened(client, large), content.getvalue())
    assert [row.number for row in page.context["grid"].rows if row.is_changed] == ["30"]
    assert "changed: 1." in post(client, large, page, action="save").text
    assert large.variants.get(number=30).tasks != large.variants.get(number=29).tasks


def test_an_export_loaded_back_unchanged_is_not_called_unsaved(client, large):
    page = load(client, large, opened(client, large), exported(client, large))
    assert "Rows read: 30. They are the same as the saved variants." in page.text


def test_more_new_rows_than_fit_are_loaded_in_turns(client, large):
    content = exported(client, large)
    large.variants.all().delete()
    page = load(client, large, opened(client, large), content)
    assert "did not fit on the page: 6." in page.text
    page = load(client, large, post(client, large, page, action="save"), content)
    post(client, large, page, action="save")
    assert sorted(large.variants.values_list("number", flat=True)) == list(range(1, 31))


def numbers_on(page):
    return [row.number for row in page.context["grid"].rows if row.variant]


def test_turning_the_page_saves_what_was_typed(client, large):
    turned = post(client, large, opened(client, large, "?page=8"), "?page=8", turn_to=2, **{"r1-number": "77"})
    assert large.variants.filter(number=77).exists() and "changed: 1." in turned.text
    assert numbers_on(turned) == ["5", "6", "7", "8"]
    back = post(client, large, turned, "?page=2", turn_to=1)
    assert numbers_on(back) == ["1", "2", "3", "4"] and "added or changed" not in back.text


def test_the_page_stays_with_what_cannot_be_saved_yet(client, large):
    faulty = post(client, large, opened(client, large), turn_to=2, **{"r1-number": "two"})
    assert numbers_on(faulty) == ["1", "two", "3", "4"] and "Nothing is saved yet" in faulty.text
    file = SimpleUploadedFile("variants.xlsx", exported(client, large))
    assert "Rows read: 30." in post(client, large, opened(client, large), turn_to=2, file=file).text


def test_a_comma_that_could_be_either_is_questioned_on_whatever_page_comes_next(client, large):
    page = opened(client, large)
    forces = [name for name in form_with(page, "r0-number") if name.endswith("-force")]
    typed = {next(name for name in forces if name.startswith(f"r{row}-")): "500,000 N" for row in range(4)}
    turned = post(client, large, page, turn_to=2, **typed)
    warnings = [str(each) for each in turned.context["messages"] if each.level_tag == "warning"]
    assert [text.split(".")[0] for text in warnings[:3]] == [f"Check variant {number}" for number in (1, 2, 3)]
    assert "500000" in warnings[0] and warnings[3].endswith("too: 4.")
    assert "Check variant" not in post(client, large, opened(client, large), turn_to=2).text
