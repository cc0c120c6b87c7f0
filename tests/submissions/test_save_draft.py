import pytest

from rivetsite.background import do_one_job
from rivetsite.submissions.models import Attempt, Draft
from tests.factories import GIVEN, MEASURED
from tests.submissions.factories import make_attempt

BLANK = dict.fromkeys(MEASURED, "")


def saved(key):
    return Draft.objects.get().typed[0][key]


def test_a_draft_keeps_what_was_typed_even_if_it_is_wrong(tab):
    page = tab.press("save", d="0,02 м", n="1,2,3", own_words="<b>Слова</b>").text
    assert 'value="0,02 м"' in page and 'value="1,2,3"' in page
    assert "&lt;b&gt;Слова&lt;/b&gt;" in page
    assert page.count("input-error") == 1
    assert not Attempt.objects.exists()


def test_autosave_answers_with_the_results_of_the_students_own_measurements(tab):
    answer = tab.autosave(gusset_width="300").json()
    assert answer["state"] == "saved"
    assert "208,3" in answer["html"]  # 500 000 / ((300 − 3·20)·10)
    assert "147,1" not in answer["html"]  # The same for the specimen's 400 mm.
    assert "<input" not in answer["html"]


def test_fields_not_reached_yet_are_not_errors_and_give_no_results(tab):
    html = tab.autosave(**BLANK | {"d": "20"}).json()["html"]
    assert "input-error" not in html and "<table" not in html
    assert "Осталось ввести" in html


def test_a_true_dimension_reaches_the_student_by_no_route(allocation, open_tab, renders):
    allocation.variant.tasks = [GIVEN | MEASURED | {"gusset_width": "437.25"}]
    allocation.variant.save()
    tab = open_tab()
    blank = [tab.text, tab.autosave(gusset_width="").text]
    blank += [tab.press(action, gusset_width="").text for action in ("save", "pdf", "submit")]
    assert not renders and not any("<table" in page for page in blank)
    filled = [tab.autosave().text, tab.press("pdf").text, tab.press("submit").text, tab.client.get("/").text]
    do_one_job()
    assert len(renders) == 2
    assert not any("437.25" in page or "437,25" in page for page in blank + filled)


def test_a_student_cannot_post_given_values(tab, renders):
    tab.press("submit", **{"task0-force": "1"})
    do_one_job()
    assert renders[0].tasks[0].inputs["force"] == 500


def test_a_stale_tab_is_refused_until_the_student_chooses_its_values(open_tab):
    old, new = open_tab(), open_tab()
    new.autosave(d="22")
    assert old.autosave(d="18").json()["state"] == "conflict"
    refusal = old.press("submit", d="18")
    assert refusal.status_code == 409 and "в сохранённом черновике 22, здесь 18" in refusal.text
    old.show(refusal)
    assert old.press("save", d="18").status_code == 409
    assert saved("d") == "22" and not Attempt.objects.exists()
    old.press("", d="18", replace="1")
    assert saved("d") == "18"


def test_a_page_whose_answer_was_lost_can_still_save(tab):
    tab.autosave(d="2", sequence=1)
    assert tab.autosave(d="22", sequence=2).json()["state"] == "saved"
    assert saved("d") == "22"


def test_a_delayed_save_does_not_replace_a_later_one(tab):
    tab.autosave(d="22", sequence=2)
    tab.autosave(d="2", sequence=1)
    assert saved("d") == "22"


def test_a_submitted_work_cannot_be_edited_and_the_late_text_is_shown_back(allocation, tab):
    make_attempt(allocation)
    assert tab.autosave(d="18").json() == {"state": "closed"}
    response = tab.press("save", d="18", own_words="Поздние слова")
    assert response.status_code == 409 and "Поздние слова" in response.text
    assert saved("d") == "20"


@pytest.mark.parametrize("junk", ["", "-1", "²", "9" * 30, "\0"])
def test_junk_in_hidden_fields_submits_nothing_and_breaks_nothing(tab, junk):
    hidden = dict.fromkeys(["attempt", "given", "revision", "writer", "sequence"], junk)
    assert tab.press("submit", **hidden).status_code == 409
    assert not Attempt.objects.exists()
