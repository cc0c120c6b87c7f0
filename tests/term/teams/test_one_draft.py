import random
import re

import pytest

from rivetsite.submissions.models import Attempt, Draft
from tests.factories import MEASURED
from tests.submissions.handout_work import hand_out, photo
from tests.term.teams.pages import Page, group_of, set_teams


@pytest.fixture
def team(db):
    members = group_of(2)
    set_teams(members)
    return members


@pytest.fixture
def pages(team):
    return [Page(each) for each in team]


def test_two_members_typing_in_different_fields_lose_nothing(team, pages):
    anna, boris = pages
    anna.type(d="20").autosave()
    answer = boris.type(n="12", own_words="Держит").autosave()
    assert (answer["state"], answer["arrived"]) == ("saved", [["task0-d", 0, "20"]])
    anna.autosave()
    fresh = Page(team[0])
    assert (fresh["d"], fresh["n"], fresh.form["own_words"]) == ("20", "12", "Держит")
    assert 'name="settle"' not in fresh.text


@pytest.mark.parametrize(("choice", "kept"), [("current", "20,2"), ("covered", "20,1")])
def test_a_clash_keeps_both_values_and_holds_the_report_until_one_is_chosen(team, pages, choice, kept):
    anna, boris = pages
    anna.type(**MEASURED | {"d": "20,1"}).autosave()
    html = boris.type(d="20,2").autosave()["html"]
    assert "20,1" in html and "20,2" in html
    page = Page(team[0])
    assert page.press("submit").status_code == 409
    page.press("", settle=re.search(rf'value="({choice}:\w+)"', page.text)[1])
    page.press("submit")
    assert Attempt.objects.get().typed[0]["d"] == kept


def test_a_member_cannot_submit_values_that_they_have_not_seen(pages):
    anna, boris = pages
    anna.take(anna.type(**MEASURED).autosave())
    boris.take(boris.autosave())
    boris.type(pitch="61").autosave()
    assert anna.type(own_words="Моё").press("submit").status_code == 409
    assert (Attempt.objects.count(), anna["pitch"], anna.form["own_words"]) == (0, "61", "Моё")
    sent = dict(anna.form)
    anna.press("submit")
    anna.form = sent
    assert anna.press("submit").status_code == 200
    assert Attempt.objects.get().typed[0]["pitch"] == "61"
    assert boris.type(n="13").autosave() == {"state": "closed"}


def test_nor_a_photo_that_they_have_not_seen(pages):
    anna, boris = pages
    boris.press("save", photos=photo())
    assert anna.type(**MEASURED).press("submit").status_code == 409
    address = re.search(r'src="(/work/\d+/pictures/[^"]+)"', anna.text)[1]
    assert [each.client.get(address).status_code for each in pages] == [200, 200]
    anna.press("submit")
    assert len(Attempt.objects.get().report.appendix) == 1


def test_a_lost_answer_or_an_overtaken_save_is_no_clash(team, pages):
    anna = pages[0]
    anna.type(d="2").autosave()
    earlier = dict(anna.form)
    anna.type(d="20").autosave()
    anna.form = earlier
    anna.autosave()
    assert (Page(team[1])["d"], Draft.objects.get().clashes) == ("20", [])


def test_one_members_two_tabs_overwrite_nothing_in_silence(team):
    first, second = Page(team[1]), Page(team[1])
    first.type(own_words="Первая мысль").press("save")
    second.type(own_words="Вторая мысль").press("save")
    assert "Первая мысль" in second.text and "Вторая мысль" in second.text


@pytest.mark.parametrize("base", ["", "[1]", "{", '[["task0-d", 1e999, ""]]'])
def test_a_spoilt_base_clears_nothing(team, pages, base):
    pages[0].type(d="20").autosave()
    pages[1].type(base=base, n="12").autosave()
    assert [Page(team[0])[key] for key in "dn"] == ["20", "12"]


def test_the_cells_of_one_column_merge(db):
    team = group_of(2, hand_out())
    set_teams(team)
    anna, boris = map(Page, team)
    anna.type(P=["10", "", "30"]).autosave()
    assert boris.type(P=["", "20", "", "40"]).autosave()["arrived"] == [["task0-P", 1, "10"], ["task0-P", 3, "30"]]
    draft = Draft.objects.get()
    assert (draft.typed[0]["P"], draft.clashes) == ("10; 20; 30; 40", [])


def test_in_any_order_of_saves_a_value_goes_only_when_somebody_who_saw_it_types_over_it(pages):
    chance, alive = random.Random(4), set()
    for step in range(40):
        page, key, text = chance.choice(pages), chance.choice("dn"), str(100 + step)
        alive = alive - {page[key]} | {text}
        answer = page.type(**{key: text}).autosave()
        if chance.random() < 0.7:
            page.take(answer)
        draft = Draft.objects.get()
        assert alive <= {*draft.typed[0].values(), *(text for _name, _row, text in draft.clashes)}
