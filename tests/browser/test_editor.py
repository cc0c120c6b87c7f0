import re

import pytest
from playwright.sync_api import expect

from rivetsite.courses.editor import saving
from rivetsite.courses.models import Handout
from tests.editor.samples import SPRING, png
from tests.factories import DepartmentFactory, TeacherFactory

PASTE = """([plain, html]) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", plain);
  clipboardData.setData("text/html", html);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


@pytest.fixture
def teacher(page, sign_in):
    teacher = TeacherFactory(department=DepartmentFactory())
    sign_in(page, teacher)
    return teacher


@pytest.fixture
def source(page, teacher):
    page.goto(f"/handouts/{saving.create(teacher, SPRING).pk}/edit/")
    return page.locator("#id_source")


def fill_in(page, *values):
    for field, value in zip(page.locator("dialog[open] input.form-control").all(), values, strict=False):
        field.fill(value)
    page.get_by_role("button", name="Записать строку").click()


def add(page, keyword, *values):
    page.click(f"[data-add={keyword}]")
    fill_in(page, *values)


def wait_until_saved(page):
    expect(page.locator("#save-state")).to_have_text("Все изменения сохранены.")


def test_a_teacher_gets_from_a_blank_page_to_a_lab_by_buttons_alone(page, teacher, assert_accessible):
    page.goto("/handouts/new/")
    add(page, "title", "Пружина")
    page.click("[data-add=given]")
    page.get_by_role("button", name="λ", exact=True).click()
    assert_accessible(page)
    page.locator("#given-part-2").fill("мм")
    page.locator("#given-part-4").fill("20")
    fill_in(page)
    add(page, "table", "Опыт")
    add(page, "given", "P", "Н", "Нагрузка", "10; 20; 30")
    add(page, "measure", "x", "мм", "Осадка", "4; 8; 12")
    page.click("[data-add=find]")
    page.uncheck("#find-column")
    fill_in(page, "F", "наклон(P; x)·λ", "Н")
    add(page, "graph", "P", "x", "Диаграмма")
    page.set_input_files("#id_pictures", {"name": "rig.png", "mimeType": "image/png", "buffer": png()})
    page.locator("#figure-part-2").fill("Установка")
    fill_in(page)
    expect(page.locator("#pane-report img")).to_have_js_property("naturalWidth", 60)
    expect(page.locator("#pane-report")).to_contain_text(re.compile(r"50\sН"))
    page.click("[data-show=form]")
    expect(page.locator("#pane-form .blank-cell")).to_have_count(3)
    for width in (375, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert_accessible(page)
    page.get_by_role("button", name="Сделать из неё работу").click()
    page.wait_for_url(re.compile(r"/labs/\d+/"))
    assert Handout.objects.get().revisions.get().source.splitlines() == [
        "# Пружина",
        "дано: λ | мм |  | 20",
        "таблица: Опыт",
        "  дано: P | Н | Нагрузка | 10; 20; 30",
        "  измерить: x | мм | Осадка | 4; 8; 12",
        "конец",
        "найти: F = наклон(P; x)·λ | Н",
        "график: P | x | Диаграмма",
        "рисунок: rig.png | Установка",
    ]


def test_an_english_handout_gets_english_lines_on_a_russian_page(page, teacher):
    page.goto(f"/handouts/{saving.create(teacher, 'given: a | mm | Width | 20').pk}/edit/")
    page.click("#more-statements")
    page.click("[data-add=reference]")
    page.fill("#reference-part-3", "metal\tE, GPa\nsteel\t200\n")
    fill_in(page, "metals")
    add(page, "compare", "a", "2a", "Half | whole")
    expect(page.locator("#id_source")).to_have_value(
        "given: a | mm | Width | 20\nreference: metals\n  metal | E, GPa\n  steel | 200\nend\n"
        "compare: a; 2a | Half \\| whole\n"
    )


def test_an_error_is_marked_on_its_line_and_mended_in_a_form(page, source, assert_accessible):
    source.fill(SPRING.replace("F/x", "F/y"))
    expect(page.locator(".source-mirror .is-error")).to_have_text("найти: c = F/y | Н/мм | Жёсткость")
    expect(page.locator("#pane-report")).to_contain_text("2,5")
    assert_accessible(page)
    page.click("#faults a")
    page.click("#change-line")
    fill_in(page, "c", "F/x")
    expect(source).to_have_value(SPRING)
    expect(page.locator(".source-mirror .is-error")).to_have_count(0)


def test_text_from_word_keeps_its_greek_and_its_indices(page, source):
    source.fill("")
    page.evaluate(PASTE, ["\uf073\xa0\uf0a3 5\tМПа\r\n", ""])
    word = "<style>p {}</style><p><span style='font-family:Symbol'>t</span><sub>ср</sub>, Н/мм<sup>2</sup></p>"
    page.evaluate(PASTE, ["tср, Н/мм2", word])
    expect(source).to_have_value("σ ≤ 5\tМПа\nτ_ср, Н/мм²")


def test_text_typed_with_no_connection_outlives_its_tab(page, source):
    page.evaluate(
        "() => { window.fetch = () => Promise.reject(); }"
    )  # A route would not stop the closing tab's last try.
    source.fill(SPRING + "Без связи.")
    expect(page.locator("#save-state")).to_contain_text("Сервер не отвечает")
    address, later = page.url, page.context.new_page()
    page.close()
    later.goto(address)
    later.click("[data-restore]")
    wait_until_saved(later)
    assert Handout.objects.get().source == SPRING + "Без связи."


def test_a_save_whose_answer_was_lost_is_no_conflict(page, source):
    page.route("**/edit/", lambda route: (route.fetch(), route.abort()), times=1)
    source.fill("Раз")
    expect(page.locator("#save-state")).to_contain_text("Сервер не отвечает")
    source.fill("Раз, два")
    wait_until_saved(page)
    assert Handout.objects.get().source == "Раз, два"


def test_saving_goes_on_after_signing_in_again(page, source, teacher, sign_in):
    page.context.clear_cookies(name="sessionid")
    source.fill(SPRING + "После перерыва.")
    expect(page.locator("#sign-in-again")).to_be_visible()
    sign_in(page.context.new_page(), teacher)
    page.keyboard.press("Control+s")
    wait_until_saved(page)
    assert Handout.objects.get().source == SPRING + "После перерыва."


def test_a_second_tab_shows_the_conflict_and_both_texts_are_kept(page, source, assert_accessible):
    saving.save(Handout.objects.get(), SPRING + "Там.", 1)
    source.fill(SPRING + "Здесь.")
    expect(page.locator("#conflict del")).to_have_text("− Там.")
    assert_accessible(page)
    with page.expect_navigation():
        page.click("[value=save_apart]")
    assert set(Handout.objects.values_list("source", flat=True)) == {SPRING + "Там.", SPRING + "Здесь."}
    expect(page.locator("#rescue")).to_be_hidden()
