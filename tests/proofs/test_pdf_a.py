"""Every kind of file that the site prints is PDF/A-2b, as veraPDF judges it."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader, PdfWriter

from calculations.handouts import compile_handout
from calculations.handouts.ready import ready_handouts
from calculations.problems import all_problems
from reports.coverage import unprintable
from reports.document import Report, Task
from reports.pdf import html_to_pdf, parts_to_pdf, render_pdf
from rivetsite.courses import printouts
from rivetsite.submissions import reviewing
from tests.factories import MEASURED, AdminFactory, AllocationFactory, DepartmentFactory, StudentFactory
from tests.pages import form_with, pdf_text
from tests.proofs.verapdf import validator
from tests.submissions.factories import make_attempt
from tests.submissions.handout_work import hand_out, photo
from tests.submissions.test_own_calculation import RIGHT, answers
from tests.term.teams.pages import Page, client_of, group_of, set_teams

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="session")
def verapdf():
    with validator() as violations:
        yield violations


@pytest.fixture
def violations(verapdf, tmp_path):
    def violations(pdf):
        (tmp_path / "checked.pdf").write_bytes(pdf)
        return verapdf(tmp_path / "checked.pdf")

    return violations


def get(user, route, *arguments):
    answer = client_of(user).get(reverse(route, args=arguments))
    assert answer["Content-Type"] == "application/pdf"
    return answer.content


def submitted(allocation, route="submissions:pdf"):
    return get(allocation.student, route, allocation.attempts.get().pk)


def example_report(problem, language):
    return render_pdf(Report(tasks=(Task.of(problem.solve(problem.read(problem.example).values)),), language=language))


def test_a_file_without_its_colour_profile_is_refused(violations):
    writer = PdfWriter(clone_from=io.BytesIO(html_to_pdf("<p>Отчёт</p>")))
    del writer.root_object["/OutputIntents"]
    writer.write(spoilt := io.BytesIO())
    assert any(rule.startswith("6.2.4.3 ") for rule in violations(spoilt.getvalue()))


def test_a_file_that_is_no_pdf_is_refused(violations):
    assert violations(b"<h1>Busy</h1>")


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_a_built_in_problem(violations, problem):
    assert violations(example_report(problem, "ru")) == []


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("handout", ready_handouts(), ids=lambda handout: handout.name)
def test_a_ready_handout(violations, handout, language):
    assert violations(example_report(compile_handout(handout.text(language)), language)) == []


def picture(mode, kind):
    Image.linear_gradient("L").convert(mode).save(file := io.BytesIO(), kind)
    return SimpleUploadedFile(f"picture.{kind.lower()}", file.getvalue())


def test_a_report_with_a_graph_and_photos(violations):
    allocation = hand_out()
    page, readings = Page(allocation), {"d": "2,5", "P": ["10", "20", "30"], "λ": ["4", "8", "13"]}
    page.type(**{name: "Трение." for name in page.form if "-writ" in name})
    place = re.search(r'type="file"[^>]* name="([^"]+)"', page.text)[1]
    page.press(
        "photos", **{place: photo()}, photos=[picture("CMYK", "JPEG"), picture("LA", "PNG"), picture("P", "PNG")]
    )
    page.type(**readings).press("submit")
    pdf = submitted(allocation)
    assert "Характеристика" in pdf_text(pdf)
    assert len({image.data for each in PdfReader(io.BytesIO(pdf)).pages for image in each.images}) >= 3
    assert violations(pdf) == []


def test_a_draft(violations):
    page = Page(AllocationFactory()).type(**MEASURED)
    pdf = page.client.post(page.address, page.form | {"action": "pdf"}).content
    assert "черновик" in pdf_text(pdf).lower()
    assert violations(pdf) == []


def test_an_own_calculation_and_its_worked_version(violations):
    allocation = AllocationFactory(assignment__self_calculation=True)
    Page(allocation).type(**MEASURED, own_words="Прочно.").press("submit", **answers(RIGHT, gusset_net_area="4000"))
    assert violations(submitted(allocation)) == []
    reviewing.accept(allocation.attempts.get(), allocation.assignment.teacher, "4")
    assert violations(submitted(allocation, "submissions:worked_pdf")) == []


def test_a_teams_report(violations):
    team = group_of(3)
    set_teams(team)
    Page(team[0]).type(**MEASURED).press("submit")
    pdf = submitted(team[0])
    assert all(member.student.last_name in pdf_text(pdf) for member in team)
    assert violations(pdf) == []


def test_a_report_in_the_fallback_fonts(violations):
    words = "王小明 علي 👍 ✓ Әбдіқадыр"
    assert unprintable(words) == []
    allocation = AllocationFactory(student__last_name="王")
    make_attempt(allocation, own_words=words)
    pdf = submitted(allocation)
    assert all(letter in pdf_text(pdf) for letter in "王小明ع👍✓қ")
    assert violations(pdf) == []


def test_a_report_with_characters_that_no_font_has(violations):
    allocation = AllocationFactory()
    make_attempt(allocation, own_words="Знаки \u0378 и \ue123.")
    pdf = submitted(allocation)
    assert "Знаки □ и □." in pdf_text(pdf)
    assert violations(pdf) == []


@pytest.mark.parametrize("route", ["courses:task_sheets", "courses:answer_key"])
@pytest.mark.parametrize("make_work", [AllocationFactory, hand_out], ids=["built in", "handout"])
def test_a_teachers_printout(violations, route, make_work):
    assignment = make_work().assignment
    assert violations(get(assignment.teacher, route, assignment.pk)) == []


def test_an_answer_key_joined_from_parts(violations, monkeypatch):
    monkeypatch.setattr(printouts, "KEYS_IN_A_PART", 2)
    parts = printouts.answer_key_parts(group_of(3)[0].assignment)
    assert len(parts) == 2
    assert violations(parts_to_pdf(parts)) == []


def test_sign_in_slips(violations):
    assert violations(printouts.slips_pdf(StudentFactory.create_batch(3, password=None), "https://labs.example")) == []


def test_a_drawing_to_measure(violations):
    allocation = AllocationFactory(assignment__specimen="paper")
    assert violations(get(allocation.student, "submissions:printed_specimen", allocation.pk)) == []


def test_labels_of_specimens(violations):
    assignment = AllocationFactory().assignment
    teacher, shelf = client_of(assignment.teacher), reverse("inventory:shelf", args=[assignment.lab_id])
    teacher.post(shelf, form_with(teacher.get(shelf), "task0-d") | {"task0-d": "20"})
    assert violations(get(assignment.teacher, "inventory:labels", assignment.lab_id)) == []


def test_a_sample_title_page(violations):
    admin = client_of(AdminFactory(department=DepartmentFactory()))
    address = reverse("courses:department")
    assert violations(admin.post(address, form_with(admin.get(address), "city") | {"pdf": ""}).content) == []
