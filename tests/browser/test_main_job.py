"""From a new variant to an accepted report, as people do it."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.factories import MEASURED, PASSWORD, STANDARD_SPECIMEN, AllocationFactory, AssignmentFactory, StudentFactory


def fill(page, values):
    for key, value in values.items():
        page.fill(f"input[data-input={key}]", value)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    """A click returns as soon as the next page begins, before that page's styles and scripts have come."""
    page.locator("main").get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def download(page, control):
    """The file's name, and its text with every run of spaces made one."""
    with page.expect_download() as started:
        control.click()
    text = " ".join(sheet.extract_text() for sheet in PdfReader(started.value.path()).pages)
    return started.value.suggested_filename, " ".join(text.split())


@pytest.mark.parametrize("width", [1280, 375])
def test_a_variant_becomes_an_accepted_report(page, sign_in, assert_accessible, width):
    assignment = AssignmentFactory(group__name="ПГС-21")
    teacher, student = assignment.teacher, StudentFactory(department=assignment.group.department)
    assignment.group.students.add(student)
    page.set_viewport_size({"width": width, "height": 720})
    main = page.locator("main")

    # The teacher defines a variant, sees its key and gives it to the student.
    sign_in(page, teacher)
    page.get_by_role("link", name="Работы и варианты").click()
    page.get_by_role("link", name=re.compile(assignment.lab.title)).click()
    page.get_by_role("link", name="Новый вариант").click()
    fill(page, STANDARD_SPECIMEN)
    press(page, "Сохранить и открыть решение")
    expect(main).to_contain_text("147,1")
    page.select_option("[name=student]", f"{assignment.group.pk}:{student.pk}")
    press(page, "Выдать вариант")
    expect(page.locator(".alert-success")).to_be_visible()

    # The student measures, and gets the gusset's width wrong.
    sign_in(page, student)
    assert_accessible(page)
    follow(page, "Начать работу")
    expect(main).to_contain_text("Оценить прочность соединения.")
    expect(page.locator(".given-values")).to_contain_text("500 кН")
    for key, value in (MEASURED | {"d": "0,02 м", "gusset_width": "300"}).items():
        fill(page, {key: value})
        expect(page.locator(f".scheme g.is-lit[data-input={key}]").first).to_be_in_viewport()
        expect(page.locator(f"g.is-lit:not([data-input={key}])")).to_have_count(0)
    expect(page.locator(".preview")).to_contain_text("208,3")
    expect(page.locator(".preview table")).to_have_count(3)
    expect(page.locator("input[data-input=gusset_width]")).to_be_focused()
    expect(page.locator("#id_task0-d-feedback")).to_have_text("= 20 мм")
    expect(page.locator("#save-status")).to_contain_text("Черновик сохранён в")
    assert_accessible(page)

    # A draft PDF, then the real one.
    page.fill("#own-words", "Лист <b>слишком</b> узок.")
    name, text = download(page, page.get_by_role("button", name="Скачать черновик в PDF"))
    assert name == "Ёлкин_ПГС-21_ЛР2_черновик.pdf"
    assert "черновик" in text.lower() and "Лист <b>слишком</b> узок." in text
    press(page, "Отправить на проверку")
    expect(main).to_contain_text("На проверке")
    assert_accessible(page)
    name, text = download(page, page.get_by_role("link", name="Скачать PDF"))
    assert name == "Ёлкин_ПГС-21_ЛР2_попытка1.pdf"
    assert "черновик" not in text.lower()
    title_page = ["Ёлкин Пётр Иванович", "ПГС-21", "Соколова", "Приреченск"]
    for part in [*title_page, "Рисунок 2.1", "Таблица 2.1", "Таблица 2.2", "Таблица 2.3", "66,3", "208,3", "узок."]:
        assert part in text

    # The teacher sees the deviation and returns the report.
    sign_in(page, teacher)
    assert_accessible(page)
    page.get_by_role("link", name=student.full_name).click()
    expect(page.locator("tr.differs")).to_contain_text("300 мм 400 мм −100 мм (−25,0 %)")
    assert_accessible(page)
    page.get_by_label("Замечание студенту").fill("Измерьте ширину ещё раз.")
    press(page, "Вернуть на доработку")
    expect(main).to_contain_text("Решение сохранено")

    sign_in(page, student)
    follow(page, "Исправить отчёт")
    expect(page.locator(".returned-note")).to_contain_text("Измерьте ширину ещё раз.")
    fill(page, {"gusset_width": "400"})
    press(page, "Отправить на проверку")
    expect(main).to_contain_text("Попытка 2")

    sign_in(page, teacher)
    page.get_by_role("link", name=re.compile("0 из 1")).click()
    assert_accessible(page)
    page.get_by_role("link", name=student.full_name).click()
    page.get_by_role("radio", name="5").check()
    press(page, "Принять")
    expect(main).to_contain_text("Решение сохранено")

    sign_in(page, student)
    page.get_by_role("link", name="Открыть отчёт").click()
    expect(main).to_contain_text("Принят · оценка: 5")
    expect(main).to_contain_text("Измерьте ширину ещё раз.")
    assert "147,1" in download(page, page.get_by_role("link", name="Скачать PDF"))[1]
    assert download(page, page.get_by_role("link", name=re.compile("PDF.*Попытка 1")))[1] == text


@pytest.mark.browser_context_args(java_script_enabled=False)
def test_without_javascript_enter_saves_and_a_submit_survives_an_expired_sign_in(page, sign_in):
    allocation = AllocationFactory()
    sign_in(page, allocation.student)
    follow(page, "Начать работу")
    fill(page, MEASURED)
    page.keyboard.press("Enter")
    expect(page.locator(".preview")).to_contain_text("147,1")
    assert not allocation.attempts.exists()

    fill(page, {"n": "9"})
    page.context.clear_cookies(name="sessionid")
    press(page, "Отправить на проверку")
    page.fill("[name=username]", allocation.student.username)
    page.fill("[name=password]", PASSWORD)
    press(page, "Войти")
    press(page, "Отправить форму")
    expect(page.locator("main")).to_contain_text("На проверке")
    assert allocation.attempts.get().typed == [MEASURED | {"n": "9"}]
