"""The teacher's pages for a lab made of a handout."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from rivetsite.courses.handouts.publishing import publish
from rivetsite.courses.models import Lab
from rivetsite.courses.pictures import store_picture
from tests.courses.handouts import ROD, hand_to, revise, write
from tests.factories import StudentFactory
from tests.pages import form_with, pdf_text


@pytest.fixture
def rod(work, teacher):
    return hand_to(work, teacher, write(teacher))


def test_a_variant_with_only_its_givens_is_worked_on_the_samples_and_says_so(client, rod):
    page = client.get(reverse("courses:variant", args=[rod.variant_id])).text
    # 2 · 40 000 / (π · 19.87² / 4) = 257.99
    assert "Ready to hand out" in page and "sample readings" in page and "258.0" in page
    key = pdf_text(client.get(reverse("courses:answer_key", args=[rod.assignment_id])).content)
    assert "sample readings" in key and "258.0" in key and "True dimensions" not in key


def test_a_variant_that_the_samples_do_not_suit_is_still_complete(client, work, teacher):
    rod = hand_to(work, teacher, write(teacher, ROD.replace("19.87", "")))
    page = client.get(reverse("courses:variant", args=[rod.variant_id])).text
    assert "Ready to hand out" in page and "no sample that suits" in page


def test_a_true_value_is_optional_but_checked_and_recorded(client, rod):
    address = reverse("courses:variant_edit", args=[rod.variant_id])
    form = form_with(client.get(address), "number")
    assert form["task0-d"] == "" and "too large" in client.post(address, form | {"task0-d": "70"}).text
    assert "Diameter: — → 20" in client.post(address, form | {"task0-d": "20"}, follow=True).text


def test_a_task_sheet_has_the_figure_and_a_blank_table_but_no_sample(client, work, teacher):
    Image.new("RGB", (300, 100), "navy").save(picture := io.BytesIO(), "PNG")
    handout = write(teacher, ROD + "figure: rod.png | The rod", pictures={"rod.png": store_picture(picture.getvalue())})
    pdf = client.get(reverse("courses:task_sheets", args=[hand_to(work, teacher, handout).assignment_id])).content
    text = pdf_text(pdf)
    assert "1 10 2 20 3 30" in text and "Extension" in text and "19.87" not in text and "4.91" not in text
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1


def test_the_generator_draws_givens_only_and_by_the_revision_that_the_assignment_keeps(client, rod, group, teacher):
    revise(teacher, teacher.own_handouts.get(), ROD.replace("k | |", "n | |").replace("k·", "n·"))
    group.students.add(*StudentFactory.create_batch(3))
    address = reverse("courses:assignment_generate", args=[rod.assignment_id])
    preview = client.post(address, form_with(client.get(address), "seed"))
    client.post(address, form_with(preview, "batch") | {"hand_out": "list"})
    tasks = [work.variant.tasks[0] for work in rod.assignment.allocations.all()]
    assert len({str(task) for task in tasks}) == 4 and all(set(task) == {"F", "k", "P"} for task in tasks)


def test_a_workbook_keeps_apart_names_that_differ_only_in_case(client, work, teacher):
    lab = hand_to(work, teacher, write(teacher, ROD + "given: f | mm | | 7\ngiven: [τ] | MPa | | 9")).assignment.lab
    address = reverse("courses:grid", args=[lab.pk])
    book = SimpleUploadedFile("v.xlsx", client.get(reverse("courses:variant_export", args=[lab.pk])).content)
    page = client.post(address, {"action": "import", "file": book})
    client.post(address, form_with(page, "r0-number") | {"action": "save"})
    typed = page.context["grid"].rows[0].typed[0]
    assert [typed[key] for key in ("F", "f", "[τ]", "P", "d")] == ["40", "7", "9", "10; 20; 30", ""]


def test_a_lab_mixes_a_handout_with_a_built_in_problem_and_is_copied(client, teacher):
    key = publish(teacher, write(teacher)).key
    form = form_with(client.get(reverse("courses:lab_new")), "problem0")
    client.post(reverse("courses:lab_new"), form | {"number": 5, "title": "M", "problem0": "glue-lap", "problem1": key})
    address = reverse("courses:generate", args=[Lab.objects.get(title="M").pk])
    preview = client.post(address, form_with(client.get(address), "seed") | {"count": 2})
    lab = client.post(address, form_with(preview, "batch"), follow=True).context["lab"]
    copy = client.post(reverse("courses:lab_copy", args=[lab.pk]), follow=True).context["lab"]
    assert copy != lab and copy.problems == ["glue-lap", key] and copy.variants.count() == 2


def test_the_settings_offer_no_virtual_specimen_for_a_handout(client, rod):
    address = reverse("courses:assignment_settings", args=[rod.assignment_id])
    form = form_with(client.get(address), "language")
    assert "specimen" not in form and client.post(address, form).status_code == 302


def test_a_handout_is_still_measured_beside_a_specimen_on_the_screen(client, work, lab, teacher):
    lab.problems = [*lab.problems, publish(teacher, write(teacher)).key]
    lab.save()
    work.variant.tasks.append({"d": "21.37", "λ": "1; 2; 3"})
    work.variant.save()
    lab.assignments.update(specimen="browser", scatter=True)
    client.force_login(work.student)
    page = client.get(reverse("submissions:work", args=[work.pk])).text
    page = re.sub(r"<(?:svg|path|text) [^>]*>", "", page)  # A coordinate of the scattered drawing may be anything.
    assert 'name="task1-d"' in page and not any(secret in page for secret in ("21.37", "21,37", "19.87", "19,87"))
