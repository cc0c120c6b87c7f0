import io

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse
from PIL import Image

from rivetsite.submissions import scratch
from tests.factories import MEASURED, AssignmentFactory, LabFactory, TeacherFactory, VariantFactory
from tests.submissions.bench_labs import Bench

TYPED = {f"task0-{key}": text for key, text in MEASURED.items()}


def address(lab, name="lab", **query):
    return reverse(f"rehearsal:{name}", args=[lab.pk], query=query)


def photo(colour="red"):
    content = io.BytesIO()
    Image.new("RGB", (60, 40), colour).save(content, "JPEG")
    return SimpleUploadedFile("photo.jpg", content.getvalue())


def stored():
    passing = ("Session", "ScratchPdf")
    return {model: list(model.objects.values()) for model in apps.get_models() if model.__name__ not in passing}


@pytest.fixture
def lab(allocation):
    return allocation.assignment.lab


def test_a_teacher_goes_through_to_the_pdf_and_leaves_no_trace(teacher, allocation, lab, renders, mailoutbox):
    before, query = stored(), {"assignment": allocation.assignment.pk, "language": "en", "specimen": "browser"}
    assert teacher.get(address(lab, **query)).context["panels"][0]["bench"]
    assert "worksheet" in teacher.post(address(lab, "autosave", **query), TYPED).json()["html"]
    assert teacher.get(address(lab, "steps", **query)).status_code == 200
    done = teacher.post(address(lab, **query), TYPED | {"action": "submit"}, follow=True)
    assert teacher.get(done.context["pdf"])["Content-Type"] == "application/pdf"
    (report,) = renders
    assert (report.language, report.draft, report.title_page.student) == ("en", False, "Trial student")
    assert (stored(), mailoutbox) == (before, [])


def test_answers_are_checked_as_many_times_as_a_student_may(teacher, lab):
    page = address(lab, calculation="own")
    teacher.post(page, {"action": "fill"})
    key = teacher.get(page).context["panels"][0]["answers"][0].name
    for left, answer in [(2, "1"), (2, "1"), (1, "2"), (0, "3")]:
        context = teacher.post(page, TYPED | {key: answer, "action": "check"}, follow=True).context
        assert context["checks_left"] == left and context["panels"][0]["answers"][0].mark.is_mistake
    assert teacher.post(page, TYPED | {key: "4", "action": "check"}).status_code == 409
    assert teacher.post(page, {"action": "clear"}, follow=True).context["checks_left"] == 3


def test_pdfs_are_rationed_and_what_was_typed_stays(teacher, lab):
    for number in range(scratch.PER_MINUTE + 1):
        response = teacher.post(address(lab), TYPED | {"action": "pdf", "own_words": f"Вывод {number}"})
    assert response.status_code == 429 and f"Вывод {scratch.PER_MINUTE}" in response.text


def test_photos_reach_the_report_and_nobody_else(db, client, monkeypatch):
    def render_pdf(report, pictures):
        assert all(block._from_testcase for block in connection.atomic_blocks)
        rendered.append((report, pictures))
        return b"%PDF"

    monkeypatch.setattr("rivetsite.submissions.pdfs.render_pdf", render_pdf)
    bench, rendered = Bench(), []
    bench.lab.variants.update(owner=None)
    type(bench.lab).objects.update(owner=None)
    client.force_login(bench.teacher)
    page = address(bench.lab)
    place = client.post(page, {"action": "fill"}, follow=True).context["photos"]["places"][0]["name"]
    refused = client.post(page, {place: photo(), "photos": [photo("blue"), SimpleUploadedFile("a.jpg", b"no")]})
    (shown,), (error,) = refused.context["photos"]["appendix"], refused.context["photos"]["errors"]
    assert error.startswith("a.jpg") and client.get(shown["address"]).status_code == 200
    typed = {"task0-d": "2", "task0-F": "3", "task0-λ": ["1", "2", "3"], f"caption-{shown['id']}": "Излом"}
    client.post(page, typed | {"action": "pdf"})
    ((report, pictures),) = rendered
    assert len(pictures) == 2 and report.appendix[0][1] == "Излом"
    assert not client.post(page, {"remove_photo": shown["id"]}, follow=True).context["photos"]["appendix"]
    placed = client.get(page).context["photos"]["places"][0]["photo"]["address"]
    client.force_login(TeacherFactory(department=bench.lab.department))
    assert (client.get(page).status_code, client.get(placed).status_code) == (200, 404)


def test_what_is_out_of_reach_is_not_found_and_a_wrong_option_is_left_out(teacher, lab):
    private = VariantFactory(lab=lab, owner=TeacherFactory(department=lab.department))
    for query in ({"variant": private.pk}, {"variant": "x"}, {"assignment": AssignmentFactory().pk}):
        assert teacher.get(address(lab, **query)).status_code == 404
    assert list(teacher.get(address(lab, language="xx")).context["options"].errors) == ["language"]


def test_a_lab_without_variants_says_so(teacher, lab):
    bare = LabFactory(department=lab.department)
    assert reverse("courses:variant_new", args=[bare.pk]) in teacher.get(address(bare)).text
