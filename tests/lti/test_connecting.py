from datetime import timedelta
from urllib.parse import urlencode

import pytest
from django.core.management import call_command
from django.utils import timezone, translation

from rivetsite.accounts.disabling import disable
from rivetsite.keeping.backup import write_backup
from rivetsite.keeping.restore import restore
from rivetsite.lti import calls, keys, rosters
from rivetsite.lti.addresses import origin_of
from rivetsite.lti.models import Platform, SigningKey
from tests import factories
from tests.lti import visits
from tests.lti.platform import CLIENT_ID, SmallPlatform


@pytest.fixture
def admin(db, client):
    client.force_login(user := factories.AdminFactory(department=factories.DepartmentFactory(), language="en"))
    return user


@pytest.fixture
def neighbour():
    """A second server, which no platform names as its own."""
    other = SmallPlatform({})
    yield other
    other.stop()


def from_platform(lms):
    return urlencode({"openid_configuration": f"{lms.url}/configuration", "registration_token": "once"})


def invited(client, lms):
    return f"{client.post('/lti/platforms/', {'invite': ''}).context['link']}&{from_platform(lms)}"


def kids(client, **query):
    return [key["kid"] for key in client.get("/lti/jwks/", query).json()["keys"]]


def test_a_one_time_link_registers_the_site_once(admin, client, lms, visitor):
    link = invited(client, lms)
    assert lms.url in visitor.get(link).text and lms.asked == []
    lms.answers["/register"] = (500, {}, {})
    assert visitor.post(link).status_code == 424
    lms.answers.clear()
    assert visitor.post(link).status_code == 200
    platform = Platform.objects.get()
    assert (platform.department, platform.client_id) == (admin.membership.department, CLIENT_ID)
    assert platform.deployments.get().deployment_id == "7"
    assert lms.registration["redirect_uris"] == ["http://testserver/lti/launch/"]
    assert len(visitor.get(lms.registration["jwks_uri"]).json()["keys"]) == 1
    assert visitor.post(link).status_code == 403


def test_nobody_else_starts_a_registration(admin, client, lms, visitor):
    bare, link = f"/lti/register/?{from_platform(lms)}", invited(client, lms)
    assert visitor.post(bare).status_code == visitor.post(f"{bare}&invitation=guess").status_code == 403
    visitor.force_login(admin)
    assert visitor.post(bare).status_code == 403 and lms.asked == []  # It has no CSRF token.
    assert client.post(bare).status_code == 200 and Platform.objects.count() == 1
    disable(admin)
    assert visitor.get(link).status_code == 403


@pytest.mark.parametrize("key", ["issuer", "registration_endpoint"])
def test_a_registration_stays_with_the_platform_that_began_it(admin, client, lms, neighbour, key):
    lms.answers["/configuration"] = (200, lms.configuration() | {key: f"{neighbour.url}/register"}, {})
    assert 400 <= client.post(invited(client, lms)).status_code < 500
    assert neighbour.asked == [] and not Platform.objects.exists()


def test_a_platform_is_connected_by_hand(admin, client, lms):
    assert kids(client) == [] and "http://testserver/lti/login/" in client.get("/lti/platforms/new/").text
    fields = {"name": "Moodle", "issuer": lms.url, "client_id": "a", "deployment_ids": "1\r\n 2\n1", "enabled": "on"}
    fields |= dict.fromkeys(("keys_url", "token_url", "login_url"), f"{lms.url}/x")
    assert set(client.post("/lti/platforms/new/", fields | {"keys_url": "x"}).context["form"].errors) == {"keys_url"}
    client.post("/lti/platforms/new/", fields)
    assert sorted(map(str, Platform.objects.get().deployments.all())) == ["1", "2"]
    assert "already connected" in client.post("/lti/platforms/new/", fields).text


def test_a_replaced_key_stays_published_for_a_month(admin, client, connected):
    own = admin.membership.department.pk
    client.post("/lti/platforms/", {"rotate": ""})
    (old,) = kids(client, department=own)
    client.post("/lti/platforms/", {"rotate": ""})
    new, still = kids(client, department=own)
    assert still == old != new and len(kids(client)) == 3 and '"d"' not in client.get("/lti/jwks/").text
    SigningKey.objects.exclude(retired_at=None).update(retired_at=timezone.now() - timedelta(days=31))
    assert kids(client, department=own) == [new]


@pytest.mark.django_db(transaction=True)
def test_keys_and_people_survive_a_backup(lms, client, tmp_path):
    site = visits.link_course(visits.furnish(lms))
    work = visits.launch(visits.browser(), lms, lms.activity(visits.NINA, site.lab)).url
    keys.rotate(site.department)
    lms.site_keys = client.get("/lti/jwks/").json()
    write_backup(tmp_path / "site.zip")
    call_command("flush", interactive=False)
    restore(tmp_path / "site.zip")
    assert client.get("/lti/jwks/").json() == lms.site_keys
    assert rosters.refresh(site.course) and "/token" in lms.asked
    assert visits.launch(visits.browser(), lms, lms.activity(visits.NINA, site.lab)).url == work


def test_a_call_never_leaves_the_platform(linked, lms, neighbour):
    elsewhere = f"{neighbour.url}/members"
    with translation.override("en"), pytest.raises(calls.CallFailed, match="not among"):
        calls.call_service(linked.platform, [], elsewhere)
    for answer in ((302, {}, {"Location": elsewhere}), (200, {"members": []}, {"Link": f'<{elsewhere}>; rel="next"'})):
        lms.answers["/members"] = answer
        assert not rosters.refresh(linked.course)
    assert neighbour.asked == []


@pytest.mark.parametrize(
    ("limit", "value", "kind"), [("LARGEST_ANSWER", 10, "large"), ("ANSWER_SECONDS", -1, "timeout")]
)
def test_an_answer_has_limits(lms, monkeypatch, limit, value, kind):
    monkeypatch.setattr(calls, limit, value)
    with pytest.raises(calls.CallFailed) as failure:
        calls.fetch({lms.url}, "GET", f"{lms.url}/keys")
    assert failure.value.kind == kind


def test_an_address_has_one_reading_or_none():
    assert origin_of("HTTPS://LMS.example:443/a?b=1") == "https://lms.example"
    odd = ["http://lms.example", "https://a@lms.example", "https://a\\.example", "https://a:99999", "file:///a", None]
    assert {origin_of(url) for url in odd} == {""}
