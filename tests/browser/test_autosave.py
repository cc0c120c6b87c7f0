import pytest
from playwright.sync_api import expect

from rivetsite.submissions.models import Draft
from tests.browser.test_main_job import follow
from tests.factories import MEASURED, PASSWORD, AllocationFactory

AUTOSAVE = "**/autosave/"
WIDTH = "input[data-input=gusset_width]"


def expect_status(page, text):
    expect(page.locator("#save-status")).to_contain_text(text)


def saved_width():
    return Draft.objects.get().typed[0]["gusset_width"]


@pytest.fixture
def allocation(page, sign_in):
    """The page shows this work, filled in and saved."""
    allocation = AllocationFactory()
    sign_in(page, allocation.student)
    follow(page, "Начать работу")
    for key, value in MEASURED.items():
        page.fill(f"input[data-input={key}]", value)
    expect_status(page, "Черновик сохранён")
    return allocation


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda route: route.abort(), "нет связи"),
        (lambda route: route.fulfill(status=500), "ошибка на сервере"),
        (lambda route: route.fulfill(status=200, body="<h1>Wi-Fi</h1>"), "ошибка на сервере"),
    ],
    ids=["offline", "server error", "portal page"],
)
def test_a_failed_save_is_shown_and_tried_again(page, allocation, fault, reason):
    page.route(AUTOSAVE, fault)
    page.fill(WIDTH, "300")
    expect_status(page, f"НЕ сохранено: {reason}")
    expect(page.locator(".stale-note")).to_be_visible()
    assert saved_width() == "400"
    page.unroute(AUTOSAVE)
    expect_status(page, "Черновик сохранён")
    expect(page.locator(".stale-note")).to_be_hidden()
    assert saved_width() == "300"


def test_leaving_warns_of_unsaved_text_and_a_reload_brings_it_back(page, allocation, assert_accessible):
    page.route(AUTOSAVE, lambda route: route.abort())
    page.click("#own-words")
    page.keyboard.type("Мой вывод")
    page.fill(WIDTH, "300")
    expect_status(page, "НЕ сохранено")
    assert_accessible(page)
    dialogs = []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.accept()))
    page.reload()
    assert dialogs == ["beforeunload"]
    expect(page.locator(WIDTH)).to_have_value("300")
    page.unroute(AUTOSAVE)
    expect_status(page, "Черновик сохранён")
    assert (saved_width(), Draft.objects.get().own_words) == ("300", "Мой вывод")


def test_an_answer_to_older_text_is_never_shown_as_current(page, allocation):
    held = []
    page.route(AUTOSAVE, lambda route: held.append(route))
    with page.expect_request(AUTOSAVE):
        page.fill(WIDTH, "350")
    page.fill(WIDTH, "300")
    with page.expect_request(AUTOSAVE):
        held[0].continue_()
    expect_status(page, "Сохраняется")
    expect(page.locator(".stale-note")).to_be_visible()
    expect(page.locator(".preview")).not_to_contain_text("172,4")  # The gusset's stress at 350 mm.
    held[1].continue_()
    expect_status(page, "Черновик сохранён")
    expect(page.locator(WIDTH)).to_have_value("300")
    assert saved_width() == "300"


def test_a_bad_value_is_marked_and_takes_the_results_away(page, allocation):
    page.fill(WIDTH, "1,2,3")
    expect(page.locator(WIDTH)).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".preview table")).to_have_count(0)
    page.fill(WIDTH, "400")
    page.keyboard.press("Enter")
    expect(page.locator(".preview table")).to_have_count(3)
    expect(page.locator(WIDTH)).to_have_attribute("aria-invalid", "false")
    assert not allocation.attempts.exists()


def test_saving_resumes_after_signing_in_again_in_another_tab(page, allocation):
    page.context.clear_cookies(name="sessionid")
    page.fill(WIDTH, "300")
    expect_status(page, "НЕ сохранено: сеанс истёк")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Войти в новой вкладке").click()
    opened.value.fill("[name=username]", allocation.student.username)
    opened.value.fill("[name=password]", PASSWORD)
    opened.value.get_by_role("button", name="Войти").click()
    page.bring_to_front()
    expect_status(page, "Черновик сохранён")
    assert saved_width() == "300"


@pytest.mark.parametrize(("choice", "kept"), [("Оставить введённое здесь", "300"), ("Открыть сохранённый", "350")])
def test_a_stale_tab_asks_which_draft_to_keep(page, allocation, choice, kept):
    other = page.context.new_page()
    other.goto(page.url)
    other.fill(WIDTH, "350")
    expect(other.locator(".preview")).to_contain_text("172,4")
    other.close()
    page.fill(WIDTH, "300")
    expect_status(page, "НЕ сохранено: черновик изменён в другом окне")
    assert saved_width() == "350"
    page.get_by_text(choice).click()
    expect_status(page, "Черновик сохранён")
    expect(page.locator(WIDTH)).to_have_value(kept)
    assert saved_width() == kept


def test_above_a_phones_keyboard_both_the_field_and_its_dimension_are_in_sight(page, allocation):
    page.set_viewport_size({"width": 375, "height": 380})
    for key in [*MEASURED, *reversed(MEASURED)]:
        page.focus(f"input[data-input={key}]")
        expect(page.locator(".scheme g.is-lit").first).to_be_in_viewport()
        page.wait_for_function(
            """() => {
              const box = document.activeElement.getBoundingClientRect();
              return document.elementFromPoint(box.x + 20, box.y + box.height / 2) === document.activeElement;
            }"""
        )
