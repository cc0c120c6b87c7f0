import re
from pathlib import Path

import pytest
from django.utils.html import strip_tags

import calculations
from calculations.handouts import check_handout
from calculations.marking.questions import questions_of
from calculations.unfinished import blank_questions
from rivetsite.submissions.models import Attempt, Draft
from rivetsite.submissions.work import Work
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import SPRING, hand_out, move_to

pytestmark = pytest.mark.django_db
READY = sorted((Path(calculations.__file__).parent / "handouts" / "ready").glob("*.ru.md"))
FILLED = {"task0-d": "2,5", "task0-P": ["10", "20", "30"], "task0-λ": ["4", "8", "10"]}


def post(tab, fields, action="save"):
    return tab.client.post(tab.address, tab.hidden | fields | {"action": action}, follow=True)


def state(tab, fields):
    """What the live answer puts in the table, by column and row."""
    html = tab.client.post(tab.autosave_address, tab.hidden | fields).json()["html"]
    cells = re.findall(r'data-column="(\d+)" data-row="(\d+)">([^<]+)<', html)
    return {(int(column), int(row)): text for column, row, text in cells}, html


def cells(page, name):
    return re.findall(rf'name="{name}"\s+value="([^"]*)"', page.text)


def section_name(tab):
    return re.search(r'name="(task0-write-[^"]+)"', tab.text)[1]


def test_the_theory_quotes_the_given_values_and_never_the_samples():
    page = Tab(hand_out()).text
    theory = " ".join(
        strip_tags(re.search(r'<details class="panel folded theory">(.*?)</details>', page, re.S)[1]).split()
    )
    assert "предел 61 Н, удвоенный 122 Н" in theory
    assert "на рисунке 2.1" in theory and "Рисунок 2.1 — Пружина" in theory
    assert not re.search("2,5179|11,731|4,9377", page)


def test_an_own_calculation_shows_no_result_and_asks_its_questions_before_anything_is_measured():
    tab = Tab(hand_out(re.sub(r"\| 2,5179 \|", "| |", SPRING), self_calculation=True))
    assert not re.search(r"122\sН", tab.text)
    assert {"Q", "k", "e", "c"} < set(re.findall(r'name="task0-answer-([^"]+)"', tab.text))
    shown, html = state(tab, FILLED)
    assert shown == {} and "<svg" not in html


@pytest.mark.parametrize("path", READY, ids=lambda path: path.stem)
def test_a_ready_handout_opens_and_asks_the_same_questions_blank_as_solved(path):
    source = path.read_text(encoding="utf-8")
    found = check_handout(source)
    assert {each.key for each in blank_questions(found.problem)} == {each.key for each in questions_of(found.sample)}
    for own in (False, True):
        assert 'id="work"' in Tab(hand_out(source, self_calculation=own)).text


def test_rows_are_calculated_as_they_come_but_a_mean_waits_for_its_whole_column():
    tab = Tab(hand_out())
    shown, html = state(tab, {"task0-P": ["10", "20", ""], "task0-λ": ["4", "8", ""]})
    assert {place: float(text.replace(",", ".")) for place, text in shown.items()} == {(3, 1): 2.5, (3, 2): 2.5}
    assert "<svg" in html and "input-error" not in html
    shown, _html = state(tab, {"task0-P": ["10", "20", "30"], "task0-λ": ["4", "8", "12"]})
    assert float(shown[4, 3].replace(",", ".")) == 4


@pytest.mark.parametrize(
    ("second", "message"), [("abc", "не число"), ("", "прочерк"), ("8; 9", "не число"), ("3", "должна расти")]
)
def test_an_error_stands_at_its_cell_and_shifts_no_row(second, message):
    tab, fields = Tab(hand_out()), FILLED | {"task0-λ": ["4", second, "10"]}
    assert message in state(tab, fields)[0][2, 2]
    assert cells(post(tab, fields), "task0-λ")[:3] == ["4", second, "10"]


def test_a_row_is_removed_without_scripts():
    page = post(Tab(hand_out()), FILLED | {"remove_row": "task0-table0:2"}, action="")
    assert cells(page, "task0-P")[:3] == ["10", "30", ""] and cells(page, "task0-λ")[:3] == ["4", "10", ""]


def test_a_given_column_is_shown_and_fixes_the_rows():
    tab = Tab(hand_out(SPRING.replace("measure: P", "given: P")))
    assert "11,731" in tab.text and len(cells(tab, "task0-λ")) == 3 and "remove_row" not in tab.text


def test_a_report_needs_its_written_section_and_takes_a_column_as_one_text():
    tab, fields = Tab(hand_out(remeasure=True)), FILLED | {"task0-λ": "4\r\n8\r\n10"}
    assert "Напишите этот раздел" in post(tab, fields, "submit").text and not Attempt.objects.exists()
    post(tab, fields | {section_name(tab): "Трение."}, "submit")
    attempt = Attempt.objects.get()
    assert attempt.report.tasks[0].inputs["λ"] == [4, 8, 10] and attempt.deviations == []
    assert list(attempt.report.tasks[0].writings.values()) == ["Трение."]


def test_a_column_of_answers_is_marked_even_if_its_last_rows_are_blank():
    tab = Tab(hand_out(self_calculation=True))
    post(tab, FILLED | {"task0-answer-k": ["2,5", "2,5", "3"], "task0-answer-e": ["7", "", ""]}, "check")
    marks = Draft.objects.get().checked["marks"][0]
    assert (marks["k"][0], marks["e"][0]) == ("right", "wrong")


def test_a_draft_keeps_the_names_that_another_revision_lacks():
    allocation = hand_out()
    tab = Tab(allocation)
    post(tab, FILLED | {section_name(tab): "Трение."})
    move_to(allocation, "measure: h | mm | Высота\nmeasure: d | mm | Диаметр\nfind: s = h·d | mm² | Площадь")
    tab = Tab(allocation)
    assert cells(tab, "task0-d") == ["2,5"]
    post(tab, {"task0-h": "7", "task0-d": "3"})
    move_to(allocation, SPRING)
    work = Work.saved(allocation, Draft.objects.get())
    assert work.typed == [{"d": "3", "P": "10; 20; 30", "λ": "4; 8; 10"}] and work.all_sections[0].text == "Трение."


def test_an_expired_sign_in_keeps_every_cell_and_names_the_written_section():
    tab = Tab(hand_out())
    tab.client.logout()
    page = tab.client.post(
        tab.address,
        tab.hidden | FILLED | {section_name(tab): "Трение."},
        headers={"Sec-Fetch-Site": "same-origin", "Origin": "http://testserver"},
    )
    text = " ".join(strip_tags(page.text).split())
    assert re.search("Источники ошибок ?Трение", text) and re.search("Осадка λ, мм ?4; 8; 10", text)


def test_a_conflict_lists_columns_and_written_sections():
    allocation = hand_out()
    first, second = Tab(allocation), Tab(allocation)
    post(first, FILLED | {section_name(first): "Трение."})
    page = post(second, FILLED | {"task0-λ": ["4", "9"], section_name(first): "Перекос."})
    assert page.status_code == 409 and "4; 8; 10" in page.text and "Источники ошибок: " in page.text
