import json

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.factories import PASSWORD, StudentFactory, TeacherFactory

pytestmark = pytest.mark.urls("tests.site.urls")


@pytest.mark.parametrize("width", [375, 1280])
def test_signing_in_and_out_works_by_keyboard_on_accessible_pages(page, assert_accessible, width):
    teacher = TeacherFactory(last_name="Константинопольская-Преображенская")
    page.set_viewport_size({"width": width, "height": 800})
    page.goto("/accounts/password/")
    assert_accessible(page)
    page.keyboard.type(teacher.username)
    page.keyboard.press("Tab")
    page.keyboard.type(f"{PASSWORD}\n")
    expect(page.get_by_role("heading", name="Смена пароля")).to_be_visible()
    page.locator(".site-account summary").press("Enter")
    assert_accessible(page)
    page.get_by_role("button", name="Выйти").press("Enter")
    expect(page.get_by_role("heading", name="Вход")).to_be_visible()


@pytest.mark.browser_context_args(java_script_enabled=False)
def test_typed_text_survives_an_expired_sign_in_without_javascript(page, sign_in):
    student = StudentFactory()
    sign_in(page, student)
    page.goto("/note/")
    page.get_by_label("Note").fill('Ø 20 "мм"\nвторая строка')
    Session.objects.all().delete()
    page.get_by_role("button", name="Keep").click()
    page.get_by_label("Логин").fill(student.username)
    page.get_by_label("Пароль").fill(PASSWORD)
    page.get_by_role("button", name="Войти").click()
    with page.expect_response("**/note/") as sent:
        page.get_by_role("button", name="Отправить форму").click()
    assert json.loads(sent.value.text()) == {"note": ['Ø 20 "мм"\r\nвторая строка'], "action": ["keep"]}


def test_switching_the_language_keeps_the_page_and_what_was_typed(page, sign_in):
    sign_in(page, StudentFactory())
    page.goto("/note/?step=2")
    page.get_by_label("Note").fill("не отправлено")
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("link", name="My labs")).to_be_visible()
    expect(page.get_by_label("Note")).to_have_value("не отправлено")
    assert page.url.endswith("/note/?step=2")
