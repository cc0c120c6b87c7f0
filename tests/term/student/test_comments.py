import re

import pytest
from django.test import Client

from rivetsite.submissions.models import Attempt, MarginNote
from tests.factories import AllocationFactory, TeacherFactory
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import hand_out
from tests.submissions.test_own_calculation import RIGHT_VALUES

STEP = "task0-step-bar_net_area"
SPRING = {"task0-d": "2,5", "task0-P": ["10", "20", "30"], "task0-λ": ["5", "10", "15"]}


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def write(client, place, text, **more):
    address = f"/attempts/{Attempt.objects.latest('pk').pk}/notes/"
    return client.post(address, {"place": place, "note": text, **more}, follow=True)


def send_back(teacher):
    teacher.post(f"/attempts/{Attempt.objects.latest('pk').pk}/", {"action": "return", "comment": "См. замечания"})


def under(page, name):
    """The page from a field to the next one."""
    return re.split(r"<(?:input|textarea|select)\b", page.partition(f'id="{name}"')[2])[0]


def test_a_comment_stands_under_its_step_as_text_and_the_student_is_told(tab, teacher):
    tab.press("submit")
    write(teacher, STEP, "<b>Сколько отверстий?</b>")
    assert "оставил замечание" in tab.client.get("/").text
    step = tab.client.get(tab.address).text.partition(f'id="{STEP}"')[2].partition('<div class="step"')[0]
    assert "&lt;b&gt;Сколько отверстий?" in step


def test_a_returned_form_has_the_comment_under_its_field_and_quotes_a_commented_step(tab, teacher):
    tab.press("submit")
    for place, text in (("task0-pitch", "Между осями"), ("own_words", "Нет вывода"), (STEP, "Откуда это?")):
        write(teacher, place, text)
    send_back(teacher)
    page = tab.client.get(tab.address).text
    assert "Между осями" in under(page, "id_task0-pitch")
    assert "Между осями" not in under(page, "id_task0-d")
    assert "Нет вывода" in under(page, "own-words")
    assert "3528" in page.partition('id="margin"')[2].partition("Откуда это?")[0]


def test_a_reply_waits_on_the_teachers_home_page_until_opened_and_follows_to_the_next_attempt(tab, teacher):
    tab.press("submit")
    write(teacher, "task0-pitch", "Между осями")
    send_back(teacher)
    for _twice in range(2):
        tab.show(write(tab.client, "task0-pitch", "Так и мерил"))
    assert MarginNote.objects.count() == 2
    assert "Так и мерил" in teacher.get("/").text
    assert "Так и мерил" not in signed_in(TeacherFactory()).get("/").text
    tab.press("submit", pitch="61")
    review = teacher.get(f"/attempts/{Attempt.objects.get(number=2).pk}/").text
    assert all(text in review for text in ("Между осями", "Так и мерил", "новый ответ"))
    assert "Так и мерил" not in teacher.get("/").text


def test_comments_on_every_place_of_an_own_calculation_give_no_right_value_away(db):
    allocation = AllocationFactory(assignment__self_calculation=True)
    tab, teacher = Tab(allocation), signed_in(allocation.assignment.teacher)
    tab.press("submit", own_words="Держит", **{"task0-answer-bar_net_area": "1234"})
    review = teacher.get(f"/attempts/{Attempt.objects.get().pk}/").text
    assert "3528" in review
    for place in set(re.findall(r'(?:name="place"|<option) value="(task[^"]+)"', review)):
        teacher.post(f"/attempts/{Attempt.objects.get().pk}/notes/", {"place": place, "note": "Проверьте"})
    assert write(teacher, STEP, "Шаг").status_code == 400
    pages = [tab.client.get(tab.address).text, write(tab.client, "task0-answer-bar_net_area", "").text]
    send_back(teacher)
    pages.append(tab.client.get(tab.address).text)
    assert "Проверьте" in under(pages[-1], "id_task0-answer-bar_net_area")
    for page in pages:
        words = re.sub(r"<[^>]*>", " ", page)
        assert "Проверьте" in words
        assert [value for value in RIGHT_VALUES if value in words] == []


def test_a_handouts_column_section_photo_and_step_take_comments(db):
    allocation = hand_out()
    tab, teacher = Tab(allocation), signed_in(allocation.assignment.teacher)
    section = re.search(r'name="(task0-write[^"]+)"', tab.text)[1]
    photo = re.search(r'name="(task0-photo[^"]+)"', tab.text)[1]
    tab.client.post(tab.address, tab.hidden | SPRING | {section: "Трение", "action": "submit"})
    places = ["task0-λ", section, photo, "task0-step-c"]
    for number, place in enumerate(places):
        assert write(teacher, place, f"Замечание-{number}").status_code == 200
    send_back(teacher)
    page = tab.client.get(tab.address).text
    assert [page.count(f"Замечание-{number}") for number in range(4)] == [2, 2, 2, 1]


@pytest.mark.parametrize(
    ("place", "text", "cause"),
    [(STEP, " ", "напишите текст"), (STEP, "я" * 2001, "2000"), ("task7-x", "Мой текст", "Выберите шаг")],
    ids=["blank", "long", "unknown place"],
)
def test_a_refused_comment_names_the_cause_and_keeps_the_text(tab, teacher, place, text, cause):
    tab.press("submit")
    response = write(teacher, place, text)
    assert cause in response.text
    assert f"{text}</textarea>" in response.text
    assert not MarginNote.objects.exists()


def test_only_a_teacher_starts_a_conversation_and_removes_their_comment_until_it_is_answered(tab, teacher):
    tab.press("submit")
    assert write(tab.client, STEP, "Вопрос").status_code == 400
    write(teacher, STEP, "Не туда")
    write(tab.client, STEP, "", remove_note=MarginNote.objects.get().pk)
    write(teacher, STEP, "", remove_note=MarginNote.objects.get().pk)
    write(teacher, STEP, "Почему?")
    first = MarginNote.objects.get()
    write(tab.client, STEP, "Потому")
    assert "уже ответили" in write(teacher, STEP, "", remove_note=first.pk).text
    assert MarginNote.objects.count() == 2
