import pytest
from playwright.sync_api import expect

from rivetsite.submissions.models import Attempt, MarginNote
from tests.browser.test_main_job import follow
from tests.factories import MEASURED, AllocationFactory
from tests.submissions.factories import make_attempt
from tests.submissions.handout_work import hand_out

SUBMIT = "button[value=submit]"
# The rows of the screen, down the middle of a field, that neither the scheme nor the save bar covers.
ROOM = """field => {
  const { left, width } = field.getBoundingClientRect();
  const isFree = (_, y) => !document.elementFromPoint(left + width / 2, y)?.closest(".scheme, .save-bar");
  return Array.from({ length: innerHeight }).filter(isFree).length;
}"""
UNCOVERED = """element => {
  const { left, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(left + 8, y)));
}"""


@pytest.fixture
def open_work(page, sign_in):
    def open_work(allocation, size=(375, 740), typed=MEASURED):
        page.set_viewport_size({"width": size[0], "height": size[1]})
        sign_in(page, allocation.student)
        page.goto(f"/work/{allocation.pk}/")
        for key, text in typed.items():
            page.fill(f"#id_task0-{key}", text)

    return open_work


def test_submit_asks_about_blank_answers_and_a_size_typed_a_moment_ago(page, open_work, assert_accessible):
    open_work(AllocationFactory(assignment__self_calculation=True, assignment__remeasure=True))
    page.fill("#own-words", "Держит")
    page.fill("#id_task0-pitch", "75")
    page.click(SUBMIT)
    expect(page.locator("[data-doubts=questioned] li")).to_contain_text(["Шаг"])
    blank = page.locator(".answer-fields [data-input]")
    expect(page.locator("[data-doubts=blank] li")).to_have_count(blank.count())
    assert_accessible(page)
    page.get_by_role("button", name="Проверить ещё раз").click()
    expect(page.locator("#id_task0-pitch")).to_be_focused()
    assert not Attempt.objects.exists()
    page.click(SUBMIT)
    page.get_by_role("button", name="Всё равно отправить").click()
    page.get_by_text("Нашли ошибку?").click()
    page.get_by_role("button", name="Отозвать отчёт").click()
    expect(page.locator("#id_task0-pitch")).to_have_value("75")


def test_submit_asks_about_a_character_that_will_not_print(page, open_work):
    open_work(AllocationFactory())
    page.fill("#own-words", "Держит \ue123")
    expect(page.locator("#own-words-feedback")).to_contain_text("U+E123")
    page.click(SUBMIT)
    page.locator("[data-doubts=unprintable] a").click()
    expect(page.locator("#own-words")).to_be_focused()
    assert not Attempt.objects.exists()


def test_a_blank_answer_in_a_table_is_asked_about_and_a_spare_row_is_not(page, open_work):
    open_work(hand_out(self_calculation=True), typed={})
    for name, texts in {"P": "10 20 30", "λ": "5 10 15", "answer-k": "2 2 2", "answer-e": "-5 0"}.items():
        for row, text in enumerate(texts.split()):
            page.locator(f"[name='task0-{name}']").nth(row).fill(text)
    page.click(SUBMIT)
    expect(page.locator("#before-submit")).to_contain_text("Отклонение")
    expect(page.locator("#before-submit")).not_to_contain_text("Жёсткость k")


@pytest.mark.parametrize("known_to_the_phone", [True, False])
def test_submit_with_no_connection_stays_on_the_page(page, open_work, known_to_the_phone):
    open_work(AllocationFactory())
    page.context.set_offline(known_to_the_phone)
    page.route("**/*", lambda route: route.abort())
    page.fill("#own-words", "Мой вывод")
    page.click(SUBMIT)
    expect(page.locator(".not-sent")).to_be_in_viewport()
    page.unroute("**/*")
    page.context.set_offline(False)
    page.click(SUBMIT)
    expect(page.get_by_text("Отчёт отправлен на проверку")).to_be_visible()
    assert Attempt.objects.get().report.own_words == "Мой вывод"


@pytest.mark.parametrize(
    ("size", "least_room"),
    [((740, 320), 300), ((640, 360), 340), ((188, 370), 350), ((1280, 480), 460), ((375, 560), 240)],
    ids=["landscape", "laptop at 200 %", "phone at 200 %", "monitor at 200 %", "small phone"],
)
def test_a_field_and_its_error_have_room(page, open_work, size, least_room):
    open_work(AllocationFactory(), size, typed={})
    for key in ("gusset_width", "d"):
        field = page.locator(f"#id_task0-{key}")
        field.fill("много")
        error = page.locator(f"#id_task0-{key}-feedback .input-error")
        expect(error).to_be_visible()
        assert field.evaluate(UNCOVERED)
        assert error.evaluate(UNCOVERED)
    field = page.locator("#id_task0-gusset_width")
    field.evaluate("field => field.scrollIntoView({ block: 'center' })")
    assert field.evaluate(ROOM) >= least_room


def test_a_comment_keeps_the_half_written_decision_and_a_reply_keeps_the_draft(page, sign_in, assert_accessible):
    attempt = make_attempt()
    sign_in(page, attempt.allocation.assignment.teacher)
    page.goto(f"/attempts/{attempt.pk}/")
    page.fill("#comment", "См. замечания")
    page.locator("#task0-step-bar_net_area + .margin-thread summary").click()
    page.keyboard.type("area?")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#task0-step-bar_net_area + .margin-thread .margin-note")).to_contain_text("area?")
    page.locator("#margin > details summary").click()
    page.select_option("#margin select", "task0-pitch")
    page.fill("#margin > details textarea", "Между осями")
    page.click("#margin > details button")
    expect(page.locator("#margin .margin-note")).to_contain_text("Между осями")
    assert_accessible(page)
    page.keyboard.press("r")
    expect(page.get_by_text("Решение сохранено")).to_be_visible()

    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, attempt.allocation.student)
    follow(page, "Исправить отчёт")
    page.fill("#id_task0-pitch", "61")
    page.click(".input-field [data-reply]", delay=200)  # A hand holds the button for several frames.
    page.keyboard.type("OK")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".input-field .is-reply")).to_contain_text("OK")
    expect(page.locator("#id_task0-pitch")).to_have_value("61")
    assert_accessible(page)
    assert MarginNote.objects.count() == 3


@pytest.mark.parametrize("elsewhere", ["#comment", "#task0-step-shear_area + .margin-thread summary"])
def test_a_slow_comment_is_sent_once_and_leaves_the_focus_where_the_teacher_has_gone_on(page, sign_in, elsewhere):
    attempt, held = make_attempt(), []
    sign_in(page, attempt.allocation.assignment.teacher)
    page.goto(f"/attempts/{attempt.pk}/")
    page.route("**/notes/", lambda route: held.append(route))
    page.locator("#task0-step-bar_net_area + .margin-thread summary").click()
    page.keyboard.type("area?")
    with page.expect_request("**/notes/"):
        page.keyboard.press("Control+Enter")
    page.keyboard.press("Control+Enter")
    page.click(elsewhere)
    (request,) = held
    request.continue_()
    expect(page.locator("#task0-step-bar_net_area + .margin-thread .margin-note")).to_contain_text("area?")
    page.keyboard.type("a remark")
    expect(page.locator("textarea:focus")).to_have_value("a remark")
