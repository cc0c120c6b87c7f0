"""A term from the first-run command to the gradebook: the admin, the teacher and a student, each by their own pages."""

import io
import re

import pytest
from django.core.management import call_command
from playwright.sync_api import expect

from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.specimens import true_tasks
from tests.browser.test_main_job import download, fill, follow, press
from tests.factories import MEASURED, PASSWORD, AllocationFactory
from tests.submissions.factories import make_attempt

NAMES = [
    f"{surname} {name} Ильич"
    for surname in ("Ёлкин", "Ким", "Орлов", "Сомов", "Яшин")
    for name in ["Антон", "Борис", "Глеб", "Иван", "Олег", "Пётр"]
]


def menu(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def enter_with(page, code):
    page.context.clear_cookies()
    page.goto(f"/accounts/code/#{code}")
    page.get_by_label("Придумайте пароль").fill(PASSWORD)
    page.get_by_label("Повторите пароль").fill(PASSWORD)
    press(page, "Задать пароль и войти")
    expect(page.locator(".alert-success")).to_contain_text("Пароль задан")


@pytest.mark.parametrize("width", [1280, 375])
def test_from_an_empty_site_to_a_gradebook(page, sign_in, assert_accessible, width):
    page.set_viewport_size({"width": width, "height": 720})
    main, printed = page.locator("main"), io.StringIO()
    call_command("create_department", "--name=Кафедра механики", "--admin=Громов Олег Ильич", stdout=printed)

    enter_with(page, printed.getvalue().split()[-1])
    menu(page, "Кафедра")
    page.get_by_label("Город").fill("Томск")
    expect(page.locator("#title-preview")).to_contain_text("Томск")
    assert_accessible(page)
    press(page, "Сохранить")
    follow(page, "Новый преподаватель")
    page.get_by_label("Фамилия").fill("Соколова")
    press(page, "Сохранить")

    enter_with(page, page.locator(".sign-in-code").inner_text())
    menu(page, "Группы")
    follow(page, "Новая группа")
    page.get_by_label("Название группы").fill("МС-1")
    press(page, "Сохранить")
    page.get_by_label("Вставьте список").fill("\n".join(NAMES))
    press(page, "Проверить список")
    assert_accessible(page)
    press(page, "Добавить этих студентов")
    page.select_option("[name=lab]", label=page.locator("option", has_text="фермы").inner_text())
    press(page, "Назначить группе")
    follow(page, "Составить каждому свой вариант")
    assert_accessible(page)
    press(page, "Составить и показать")
    expect(page.locator(".variant-row")).to_have_count(30)
    press(page, "Сохранить и выдать по списку")
    assert len({str(work.variant.tasks) for work in Allocation.objects.all()}) == 30
    assert_accessible(page)
    follow(page, "Изменить")
    page.fill("[name=deadline_0]", "2099-03-01")
    assert_accessible(page)
    press(page, "Сохранить")
    _name, sheets = download(page, page.get_by_role("link", name="Листы заданий"))
    assert all(name in sheets for name in NAMES)
    expect(main).to_contain_text("Файл готов")
    follow(page, "Вернуться")
    _name, slips = download(page, page.get_by_role("link", name="Талоны для входа"))

    enter_with(page, re.search(r"Ёлкин Антон.*?(\w{4}-\w{4}-\w{4})", slips)[1])
    expect(main).to_contain_text("Вам выдано новое задание")
    expect(main).to_contain_text("1 марта 2099, 23:59")
    follow(page, "Начать работу")
    work = Allocation.objects.get(student__name_key="елкин антон ильич")
    fill(page, {key: true_tasks(work)[0].typed[key] for key in MEASURED})
    press(page, "Отправить на проверку")
    assert "Томск" in download(page, page.get_by_role("link", name="Скачать PDF"))[1]

    sign_in(page, work.assignment.teacher)
    press(page, "Принять все без замечаний (1)")
    follow(page, "МС-1")
    expect(page.get_by_role("row", name="Ёлкин Антон")).to_contain_text("5, Принят")
    assert_accessible(page)
    with page.expect_download() as started:
        follow(page, "Все отчёты, ZIP")
    assert started.value.suggested_filename == "МС-1.zip"


def test_reports_are_reviewed_by_keyboard_alone(page, sign_in):
    assignment = AllocationFactory().assignment
    attempts = [make_attempt(AllocationFactory(assignment=assignment), d=d) for d in ("20", "19", "18")]
    sign_in(page, assignment.teacher)
    page.goto(f"/attempts/{attempts[0].pk}/")
    page.keyboard.press("a")
    page.wait_for_url(f"**/attempts/{attempts[1].pk}/")
    page.keyboard.press("r")
    page.keyboard.type("a diameter")
    page.keyboard.press("Control+Enter")
    page.wait_for_url(f"**/attempts/{attempts[2].pk}/")
    page.keyboard.press("3")
    page.keyboard.press("a")
    expect(page.locator("main")).to_contain_text("Принято: 2 из 4")
    assert list(Attempt.objects.order_by("pk").values_list("grade", "decisions__comment")) == [
        (5, ""),
        (None, "a diameter"),
        (3, ""),
    ]
