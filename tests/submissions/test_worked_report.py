import io
import re
import zipfile

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from rivetsite.accounts import pulse
from rivetsite.background import do_one_job
from rivetsite.courses.assigning import assign_lab
from rivetsite.courses.demands import NOTHING_ASKED
from rivetsite.courses.forms.settings import AssignmentForm
from rivetsite.courses.models import Assignment, Question
from rivetsite.courses.printouts import task_sheet_parts
from rivetsite.submissions import reviewing, waiting, worked
from rivetsite.submissions.models import Attempt, Draft, WorkedPdf
from tests.factories import AllocationFactory, LabFactory
from tests.submissions.test_own_calculation import RIGHT, answers, marks, press


@pytest.fixture
def allocation(db):
    return AllocationFactory(assignment__self_calculation=True, assignment__checks_allowed=1)


@pytest.fixture
def attempt(tab):
    press(tab, "submit", own_words="Прочно.", **answers(RIGHT, gusset_net_area="4000", gusset_tension_stress="125"))
    return Attempt.objects.get()


def get_worked(client, attempt):
    return client.get(reverse("submissions:worked_pdf", args=[attempt.pk]))


def zipped(teacher, attempt):
    response = teacher.get(reverse("submissions:assignment_zip", args=[attempt.allocation.assignment_id]))
    content = b"".join(response.streaming_content)
    assert int(response.get("Content-Length", len(content))) == len(content)
    return zipfile.ZipFile(io.BytesIO(content)).namelist()


def test_the_working_is_served_only_while_the_work_is_accepted(tab, teacher, attempt):
    submitted = tab.client.get(reverse("submissions:pdf", args=[attempt.pk])).content
    assert get_worked(tab.client, attempt).status_code == 404 and len(zipped(teacher, attempt)) == 1
    reviewing.accept(attempt, attempt.allocation.assignment.teacher, "4")
    assert reverse("submissions:worked_pdf", args=[attempt.pk]) in tab.client.get(tab.address).text
    assert get_worked(tab.client, attempt).content == get_worked(teacher, attempt).content != submitted
    assert zipped(teacher, attempt) == [attempt.file_name, attempt.file_name.replace(".pdf", "_с_расчётом.pdf")]
    assert tab.client.get(reverse("submissions:pdf", args=[attempt.pk])).content == submitted
    reviewing.withdraw(attempt, attempt.allocation.assignment.teacher, "", revision=1)
    assert get_worked(tab.client, attempt).status_code == 404 and len(zipped(teacher, attempt)) == 1


def test_a_browser_waits_for_the_worker_to_render_the_working(tab, attempt, renders, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 0)
    pulse.beat()
    tab.client.defaults["HTTP_ACCEPT"] = "text/html"
    reviewing.accept(attempt, attempt.allocation.assignment.teacher, "4")
    assert not worked.asked_for().exists()
    assert (get_worked(tab.client, attempt).status_code, renders) == (202, [])
    assert worked.store_next(worked.asked_for())
    assert get_worked(tab.client, attempt).content == bytes(WorkedPdf.objects.get().content)


def test_the_working_is_frozen_and_holds_the_students_own_values(attempt, renders, monkeypatch):
    monkeypatch.setattr("calculations.problem.Problem.solve", lambda *args: 1 / 0)
    while do_one_job():
        pass
    assert WorkedPdf.objects.get().content is None
    reviewing.accept(attempt, attempt.allocation.assignment.teacher, "4")
    assert do_one_job() and WorkedPdf.objects.get().content
    submitted, worked = (re.sub(r"\s", "", strip_tags(report.body)) for report in renders)
    assert "=(400−3·20)·10=4000мм²" in worked and "=500·10³4000=125МПа" in worked and "147,1" not in worked
    assert "3·20" not in submitted


def test_an_unreadable_answer_blocks_no_other_and_is_retyped_for_free(tab):
    press(tab, "check", **answers(RIGHT, shear_area="много", gusset_net_area="4000"))
    summary = tab.text.split('id="check-summary"')[1].split("</div>")[0]
    assert re.findall(r'href="#id_task0-answer-(\w+)"', summary) == ["gusset_net_area", "shear_area"]
    assert marks(tab.text)["seam_factor"] == "right" and 'value="check"' in tab.text
    press(tab, "check", **answers(RIGHT, gusset_net_area="4000"))
    assert marks(tab.text)["shear_area"] == "right" and Draft.objects.get().checks_used == 1
    assert press(tab, "check", **answers(RIGHT)).status_code == 409


def test_the_form_and_the_task_sheet_give_the_channels_figures(tab, allocation):
    for page in (tab.text, *task_sheet_parts(allocation.assignment)):
        assert "20,7\u00a0см²" in page and "5,1\u00a0мм" in page


def test_an_assignment_from_before_a_new_result_does_not_ask_for_it(open_tab):
    assert "task0-answer-allowable_force" in open_tab().text
    Assignment.objects.update(problem_versions={})
    tab = open_tab()
    assert "task0-answer-allowable_force" not in tab.text
    press(tab, "submit", own_words="Прочно.", **answers(RIGHT))
    assert Attempt.objects.get().score == 100


def test_a_lab_with_nothing_to_measure_or_answer_starts_as_an_own_calculation(allocation, teacher):
    user, group = allocation.assignment.teacher, allocation.assignment.group
    measured, given, written = (LabFactory(department=group.department, measured=each) for each in (True, False, False))
    written.questions.create(kind=Question.Kind.WRITTEN, text="Почему?")
    assigned = [assign_lab(user, lab, group)[0] for lab in (measured, given, written)]
    assert [each.self_calculation for each in assigned] == [False, True, False]
    assert str(NOTHING_ASKED) in AssignmentForm(instance=assigned[1]).fields["self_calculation"].help_text
    Assignment.objects.update(self_calculation=False)
    pages = (teacher.get(reverse("courses:assignment", args=[each.pk])).text for each in assigned)
    assert [str(NOTHING_ASKED) in page for page in pages] == [False, True, False]
