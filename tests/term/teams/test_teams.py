import io
import zipfile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reports.pdf import render_pdf
from rivetsite.courses.models import Allocation, Team
from rivetsite.courses.printouts import task_sheet_parts
from rivetsite.submissions.models import Attempt, Draft
from rivetsite.submissions.teams.forming import in_runs, release
from tests.factories import MEASURED, AllocationFactory, AssignmentFactory
from tests.pages import form_with, pdf_pages
from tests.submissions.handout_work import photo
from tests.term.teams.pages import Page, client_of, group_of, set_teams

pytestmark = pytest.mark.django_db
ODD = MEASURED | {"d": "20,37", "pitch": "60,83", "gusset_thickness": "10,29", "gusset_width": "401,7"}


def teachers_page(allocation, name, query=""):
    return client_of(allocation.assignment.teacher).get(reverse(name, args=[allocation.assignment_id]) + query)


def decide(**decision):
    attempt = Attempt.objects.latest("pk")
    teacher, address = (
        client_of(attempt.allocation.assignment.teacher),
        reverse("submissions:review", args=[attempt.pk]),
    )
    teacher.post(address, form_with(teacher.get(address), "revision") | decision)


def numbers(assignment):
    return list(assignment.allocations.order_by("student__name_key").values_list("team__number", flat=True))


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_list_of_any_length_splits_into_teams_of_two_to_four(size):
    for count in range(2, 40):
        teams = in_runs(range(count), size)
        assert [each for team in teams for each in team] == list(range(count))
        assert all(2 <= len(team) <= max(size, 3) for team in teams)


def test_teams_are_made_by_list_and_then_as_in_that_lab():
    first, *_rest = students = group_of(7)
    teacher = client_of(first.assignment.teacher)
    proposed = teachers_page(first, "teams:assignment", "?size=4")
    teacher.post(proposed.request["PATH_INFO"], form_with(proposed, "sharing"))
    assert numbers(first.assignment) == [1, 1, 1, 2, 2, 2, 2]
    assert len(set(Allocation.objects.values_list("variant", flat=True))) == 2

    later = AssignmentFactory(group=first.assignment.group, lab__number=3)
    others = [AllocationFactory(assignment=later, student=each.student) for each in students[2:]]
    proposed = teachers_page(others[0], "teams:assignment", f"?like={first.assignment_id}")
    teacher.post(proposed.request["PATH_INFO"], form_with(proposed, "sharing"))
    assert numbers(later) == [1, 1, 1, 2, 2, 2, 2]


@pytest.mark.parametrize("size", [1, 5])
def test_a_team_of_the_wrong_size_is_refused_by_name(size):
    students = group_of(7)
    answer = set_teams(students[5:], students[:size])
    assert f"в бригаде 2 — {size}: Алова" in answer.text
    assert not Team.objects.exists()


def test_one_report_names_everybody_and_is_counted_once():
    *team, outsider = group_of(5)
    set_teams(team)
    Page(team[2]).type(**MEASURED).press("submit")
    attempt, teacher = Attempt.objects.get(), client_of(outsider.assignment.teacher)
    names = [each.student.full_name for each in team]
    title_page = pdf_pages(render_pdf(attempt.report))[0]
    assert "Студенты группы" in title_page and all(name in title_page for name in names)
    verification = teacher.get(reverse("submissions:verify", args=[attempt.token])).text
    assert all(each.student.short_name in verification for each in team)
    assert teacher.get("/", {"q": "громов"}).text.count(", ".join(names)) == 1
    bundle = b"".join(teachers_page(outsider, "submissions:assignment_zip").streaming_content)
    (file,) = zipfile.ZipFile(io.BytesIO(bundle)).namelist()
    assert file.startswith("Алова_Белов_Ветрова_Громов_")
    assert teachers_page(outsider, "results:assignment").context["count"] == 1
    (sheets,) = task_sheet_parts(outsider.assignment)
    assert sheets.count("<section>") == 2 and ", ".join(names) in sheets

    decide(action="return", comment="Перемерьте шаг")
    for member in team:
        assert member.news.filter(kind="returned").exists()
        assert "Перемерьте шаг" in Page(member).text
    pdf, work = reverse("submissions:pdf", args=[attempt.pk]), reverse("submissions:work", args=[team[0].pk])
    assert [client_of(team[3].student).get(each).status_code for each in (pdf, work)] == [200, 200]
    assert [client_of(outsider.student).get(each).status_code for each in (pdf, work)] == [404, 404]


def test_a_variant_given_to_one_member_goes_to_all():
    *team, other = group_of(4)
    set_teams(team)
    page = teachers_page(other, "courses:assignment")
    name = f"variant-{team[1].student_id}"
    client_of(other.assignment.teacher).post(
        page.request["PATH_INFO"], form_with(page, name) | {name: other.variant_id}
    )
    assert set(Allocation.objects.values_list("variant", flat=True)) == {other.variant_id}


def test_joining_and_dissolving_lose_nothing_that_was_typed():
    anna, boris = group_of(2)
    Page(anna).type(d="20", n="12").press("save")
    Page(boris).type(d="17,31").press("save", photos=photo())
    set_teams([anna, boris])
    page = Page(boris)
    assert page["d"] == "20" and "17,31" in page.text and "/pictures/" in Page(anna).text
    page.take(page.type(pitch="60").autosave())
    set_teams(of=anna.assignment)
    page.type(own_words="Уже один").autosave()
    assert [(each["d"], each["pitch"], each.form["own_words"]) for each in map(Page, (anna, boris))] == [
        ("20", "60", ""),
        ("20", "60", "Уже один"),
    ]
    assert "17,31" in Page(boris).text and all("/pictures/" in Page(each).text for each in (anna, boris))


def test_a_submitted_team_changes_only_once_its_report_is_returned_and_all_keep_that_report():
    anna, *rest = team = group_of(3)
    set_teams(team)
    Page(anna).type(**MEASURED).press("submit")
    assert "сначала верните отчёт" in set_teams(rest).text
    assert set_teams(team).status_code == 302
    decide(action="return", comment="Перемерьте шаг")
    first = Attempt.objects.get()
    set_teams(rest)
    page = Page(rest[1])
    assert "Перемерьте шаг" in page.text
    assert page.client.get(reverse("submissions:pdf", args=[first.pk])).status_code == 200
    assert page.client.get(reverse("submissions:work", args=[anna.pk])).status_code == 404
    decide(action="withdraw")
    assert Attempt.objects.get().state == "returned"
    page.press("submit")
    assert Attempt.objects.latest("pk").students == [each.student for each in rest]


def test_a_page_that_was_open_before_the_team_was_made_joins_in():
    anna, boris = group_of(2)
    Page(anna).type(d="20").press("save")
    early = Page(boris)
    set_teams([anna, boris])
    assert "Открыть черновик бригады" in early.type(n="12").autosave()["html"]
    assert [Page(anna)[key] for key in "dn"] == ["20", "12"]


def test_the_team_goes_on_when_the_member_who_holds_its_draft_is_released():
    team = group_of(3)
    set_teams(team)
    Page(team[1]).type(d="20").press("save")
    release(Allocation.objects.get(pk=team[0].pk))
    Page(team[2]).type(n="12").press("save")
    assert [(page["d"], page["n"]) for page in map(Page, team)] == [("20", ""), ("20", "12"), ("20", "12")]


def test_shared_measurements_make_a_report_each_and_no_hint_of_copying():
    anna, boris, copier = group_of(3)
    set_teams([anna, boris], sharing="measurements")
    Page(anna).type(**ODD, own_words="Вывод Аловой").press("submit")
    page = Page(boris)
    assert (page["d"], page.form["own_words"]) == ("20,37", "")
    page.press("submit")
    assert [each.students for each in Attempt.objects.order_by("pk")] == [[anna.student], [boris.student]]
    assert page.client.get(reverse("submissions:work", args=[anna.pk])).status_code == 404

    def twins():
        return teachers_page(anna, "results:assignment").context["panels"][0].task.twins

    assert not twins()
    Page(copier).type(**ODD).press("submit")
    assert twins()
    assert Draft.objects.count() == 3


@pytest.mark.parametrize(
    "name", ["teams:assignment", "courses:assignment", "submissions:assignment", "results:assignment"]
)
def test_more_teams_take_no_more_queries(name):
    students, counts = group_of(6), []
    for teams in ([students[:2]], [students[:2], students[2:4], students[4:]]):
        set_teams(*teams)
        for team in teams:
            if (page := Page(team[1])).form:
                page.type(**MEASURED).press("submit")
        with CaptureQueriesContext(connection) as queries:
            teachers_page(students[0], name)
        counts.append(len(queries))
    assert counts[0] == counts[1]
