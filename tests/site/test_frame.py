import re

import pytest
from django.conf import settings
from django.template.loader import render_to_string

from tests.factories import AdminFactory, StudentFactory, TeacherFactory

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.site.urls")]


@pytest.mark.parametrize(
    ("factory", "labels"),
    [
        (StudentFactory, ["Мои работы", "Оценки"]),
        (TeacherFactory, ["Проверка", "Группы", "Работы", "Методички"]),
        (AdminFactory, ["Проверка", "Группы", "Работы", "Методички", "Кафедра"]),
    ],
)
def test_the_menu_suits_the_role(client, factory, labels):
    client.force_login(factory())
    menu = re.search(r"<nav.*?</nav>", client.get("/note/").text, re.DOTALL).group()
    assert re.findall(r">([^<]+)</a>", menu) == [*labels, "Справочник"]


def test_pages_forbid_inline_code_other_hosts_framing_and_shared_caches(client):
    client.force_login(StudentFactory())
    response = client.get("/note/")
    policy = response["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy
    assert "private" in response["Cache-Control"]


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize(
    ("address", "status", "headings"),
    [
        ("/fault/400/", 400, {"ru": "Не удалось прочитать запрос", "en": "The request could not be read"}),
        ("/fault/403/", 403, {"ru": "Это действие вам недоступно", "en": "You may not do this"}),
        ("/nowhere/", 404, {"ru": "Такой страницы нет", "en": "There is no such page"}),
        ("/fault/500/", 500, {"ru": "На сервере произошёл сбой", "en": "Something went wrong on the server"}),
    ],
)
def test_error_pages_speak_the_users_language_and_hide_the_details(client, address, status, headings, language):
    client.raise_request_exception = False
    client.force_login(StudentFactory(language=language))
    response = client.get(address)
    assert response.status_code == status
    assert f"<h1>{headings[language]}</h1>" in response.text
    assert "inner detail" not in response.text


def test_the_server_error_page_needs_no_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "произошёл сбой" in render_to_string("500.html")


def test_an_unknown_host_gets_the_bad_request_page(client):
    response = client.get("/", headers={"Host": "other.test"})
    assert response.status_code == 400
    assert "не настроен на этот адрес" in response.text


def test_every_static_file_that_a_template_names_is_served(client):
    sources = "".join(path.read_text() for path in (settings.BASE_DIR / "templates").rglob("*.html"))
    names = set(re.findall(r"{% static ['\"]([^'\"]+)", sources))
    assert "site.css" in names
    assert [name for name in names if client.head(f"/static/{name}").status_code != 200] == []
