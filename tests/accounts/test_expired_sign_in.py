from html.parser import HTMLParser

import pytest
from django.contrib.auth import get_user
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from tests.factories import PASSWORD, StudentFactory

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.site.urls")]

OURS = {"Origin": "http://testserver"}
TYPED = {"note": ['Ø 20,5 мм\r\n<b>"срез"</b>'], "ticks": ["1", "2"], "blank": [""]}
STALE = {"csrfmiddlewaretoken": "x" * 64}


class LastForm(HTMLParser):
    """The page's own form, which follows those of the header, sent as a browser would send it."""

    def __init__(self, response):
        super().__init__()
        self.client = response.client
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.action, self.fields = attributes.get("action"), {}
        elif tag == "input" and "name" in attributes:
            self.fields.setdefault(attributes["name"], []).append(attributes.get("value", ""))

    def send(self, headers=OURS, **typed):
        return self.client.post(self.action, self.fields | typed, headers=headers)


@pytest.fixture
def user():
    return StudentFactory()


@pytest.fixture
def client():
    return Client(enforce_csrf_checks=True)


def post_signed_out(client, typed=TYPED, address="/note/?step=2", headers=OURS):
    """With a good CSRF token, as when only the session has expired."""
    token = LastForm(client.get(reverse("accounts:login"))).fields["csrfmiddlewaretoken"]
    return client.post(address, typed | {"csrfmiddlewaretoken": token}, headers=headers)


def sign_in_on(page, user, password=PASSWORD, **more):
    return LastForm(page).send(username=user.username, password=password, **more)


def test_a_form_posted_after_the_session_ended_arrives_whole_after_signing_in(client, user):
    page = post_signed_out(client)
    assert page.status_code == 403
    assert "no-store" in page["Cache-Control"]
    assert "&lt;b&gt;&quot;срез" in page.text
    again = LastForm(sign_in_on(page, user))
    assert again.action == "/note/?step=2"
    assert again.send().json() == TYPED


def test_it_survives_the_loss_of_every_cookie(client, user):
    page = client.post("/note/", TYPED | STALE, headers=OURS)
    assert LastForm(sign_in_on(page, user)).send().json() == TYPED


def test_a_stale_token_needs_one_click_and_no_password(client, user):
    client.force_login(user)
    page = client.post("/note/", TYPED | STALE, headers=OURS)
    assert page.status_code == 403
    assert LastForm(page).send().json() == TYPED


def test_it_survives_a_wrong_password_and_a_stale_sign_in_page(client, user):
    page = sign_in_on(post_signed_out(client), user, "wrong")
    page = sign_in_on(page, user, **STALE)
    assert "Страница устарела" in page.text
    assert PASSWORD not in page.text
    assert LastForm(sign_in_on(page, user)).send().json() == TYPED


def test_it_survives_a_lock_out(client, user, settings):
    page = post_signed_out(client)
    for _ in range(settings.AXES_FAILURE_LIMIT):
        page = sign_in_on(page, user, "wrong")
    assert page.status_code == 429
    assert dict(page.context["unsent"].fields)["note"] == TYPED["note"][0]


def test_passwords_are_never_kept(client, user):
    page = post_signed_out(client, {"note": "kept", "New_Password1": "hush-hush"})
    assert "hush-hush" not in page.text
    assert LastForm(sign_in_on(page, user)).send().json() == {"note": ["kept"]}


def test_a_form_of_passwords_alone_is_simply_opened_again(client):
    address = reverse("accounts:password")
    assert post_signed_out(client, {"old_password": "a"}, address).url == f"/accounts/sign-in/?next={address}"


def test_the_user_is_told_that_a_file_was_not_kept(client, user):
    page = post_signed_out(client, {"list": SimpleUploadedFile("list.csv", b"a")})
    assert "прикрепить заново" in sign_in_on(page, user).text


@pytest.mark.parametrize("signed_in", [True, False])
@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Origin": "null"},
        {"Origin": "http://other.test", "Referer": "http://testserver/"},
        {"Referer": "http://testserver.other.test/"},
        OURS | {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_post_from_elsewhere_is_not_offered_again(client, user, headers, signed_in):
    if signed_in:
        client.force_login(user)
    page = client.post("/note/", {"note": "planted"}, headers=headers)
    assert page.status_code == 403
    assert "Форма не принята" in page.text
    assert "planted" not in page.text


def test_another_site_cannot_plant_a_kept_form_on_the_sign_in_page(client, user):
    page = sign_in_on(post_signed_out(client), user, headers={"Origin": "http://other.test"})
    assert "Форма не принята" in page.text
    assert "unsent" not in page.text


def test_a_kept_form_that_was_altered_is_dropped(client, user):
    page = post_signed_out(client)
    assert sign_in_on(page, user, unsent="A" + LastForm(page).fields["unsent"][0]).url == "/"


def test_a_background_request_is_refused_plainly(client, user):
    background = OURS | {"HX-Request": "true"}
    expired = post_signed_out(client, headers=background)
    assert (expired.status_code, expired.text) == (401, "Не сохранено: сеанс закончился.")
    client.force_login(user)
    stale = client.post("/note/", STALE, headers=background)
    assert (stale.status_code, stale.text) == (403, "Не сохранено: страница устарела.")


def test_a_plain_visit_is_sent_to_sign_in(client):
    assert client.get("/note/").url == "/accounts/sign-in/?next=/note/"


@pytest.mark.parametrize(("headers", "status"), [(OURS, 302), ({"Origin": "http://other.test"}, 403)])
def test_an_old_page_of_ours_still_signs_out_but_another_site_does_not(client, user, headers, status):
    client.force_login(user)
    assert client.post(reverse("accounts:logout"), STALE, headers=headers).status_code == status
    assert get_user(client).is_authenticated == (status == 403)


def test_an_old_page_of_ours_still_switches_the_language(client):
    client.post(reverse("accounts:language"), STALE | {"language": "en"}, headers=OURS)
    assert client.get(reverse("accounts:login"))["Content-Language"] == "en"
