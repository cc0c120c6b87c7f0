import time
from datetime import timedelta

import jwt
import pytest
from django.utils import timezone

from rivetsite.accounts.models import User
from rivetsite.lti.models import Handshake, Identity
from tests import factories
from tests.lti.platform import CLIENT_ID, CORE
from tests.lti.visits import LEV, NINA, browser, connect, launch, press, signed_form, signed_in

INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#"


def test_a_student_lands_in_a_variant_of_their_own_with_no_password_or_slip(linked, lms, visitor, client):
    response = launch(visitor, lms, lms.activity(NINA, linked.lab))
    nina = signed_in(visitor)
    assert (nina.last_name, nina.first_name, nina.middle_name, nina.role) == ("Лаптева", "Нина", "Олеговна", "student")
    work = nina.allocations.get()
    assert response.url == f"/work/{work.pk}/" and visitor.get(response.url).status_code == 200
    assert launch(browser(), lms, lms.activity(NINA, linked.lab)).url == response.url
    launch(visitor, lms, lms.activity(LEV, linked.lab))
    assert signed_in(visitor).allocations.get().variant != work.variant
    client.force_login(linked.teacher)
    assert client.get(f"/groups/{linked.group.pk}/slips/").status_code == 302
    client.post(f"/people/{nina.pk}/reset-password/")
    assert User.objects.get(pk=nina.pk).awaits_code


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        ({"exp": 1000}, 400, "has expired"),
        ({"iat": time.time() + 10**6}, 400, "clock differs"),
        ({"exp": None}, 400, "lacks exp"),
        ({"aud": "other"}, 403, "another tool"),
        ({"aud": [CLIENT_ID, "other"], "azp": "other"}, 403, "another tool"),
        ({"aud": [CLIENT_ID, "other"]}, 403, "another tool"),
        ({"iss": "http://127.0.0.1"}, 403, "issuer differs"),
        ({"nonce": "old"}, 400, "another launch"),
        ({CORE + "deployment_id": "8"}, 403, "“8” is not connected"),
        ({CORE + "deployment_id": ["7"]}, 403, "is not connected"),
        ({CORE + "version": "1.1"}, 400, "1.3.0"),
        ({CORE + "message_type": "Other"}, 400, "kind of message"),
        ({CORE + "resource_link": "x"}, 400, "cannot be read"),
        ({CORE + "context": None}, 400, "lacks context"),
        ({"sub": "x" * 256}, 400, "lacks sub"),
        ({"sub": "a\0"}, 400, "lacks sub"),
        ({CORE + "roles": [INSTITUTION + "Instructor", INSTITUTION + "Administrator"]}, 403, "students and teachers"),
        ({CORE + "context": {"id": "another"}}, 409, "no lab yet"),
    ],
)
def test_a_faulty_launch_is_refused_with_its_cause(linked, lms, visitor, change, status, cause):
    response = launch(visitor, lms, lms.activity(NINA, linked.lab) | change)
    assert response.status_code == status and cause in response.text
    assert not signed_in(visitor) and not Identity.objects.exists()


def test_only_the_platforms_key_signs_a_launch_and_a_new_one_is_fetched(linked, lms, visitor):
    claims = lms.activity(NINA, linked.lab)
    assert "not signed" in launch(visitor, lms, claims, key="stranger").text
    form = signed_form(visitor, lms, claims)
    body = jwt.decode(form["id_token"], options={"verify_signature": False})
    for token in (jwt.encode(body, None, "none"), jwt.encode(body, "s" * 32, "HS256"), "a.b.c", "я", "", "a" * 70_000):
        assert visitor.post("/lti/launch/", form | {"id_token": token}).status_code in (400, 403)
    lms.kid = "second"
    assert launch(visitor, lms, claims).status_code == 302
    lms.asked.clear()
    assert launch(visitor, lms, claims).status_code == 302 and lms.asked == []


def test_a_launch_and_its_ticket_work_once(linked, lms, visitor):
    form = signed_form(visitor, lms, lms.activity(NINA, linked.lab))
    address = visitor.post("/lti/launch/", form).url
    work = visitor.get(address).url
    for again in (visitor.post("/lti/launch/", form), browser().get(address)):
        assert again.status_code == 400 and "already been used" in again.text
    assert visitor.get(address).url == work
    fresh = signed_form(visitor, lms, {})
    assert "another launch" in visitor.post("/lti/launch/", form | {"state": fresh["state"]}).text
    assert "Лаптева" not in str(list(Handshake.objects.values()))


def test_a_stale_state_or_a_platform_that_is_off_lets_nobody_in(linked, lms, visitor):
    form = signed_form(visitor, lms, lms.activity(NINA, linked.lab))
    Handshake.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert "has expired" in visitor.post("/lti/launch/", form).text
    form = signed_form(visitor, lms, lms.activity(NINA, linked.lab))
    assert Handshake.objects.count() == 1
    linked.platform.enabled = False
    linked.platform.save()
    assert visitor.post("/lti/launch/", form).status_code == 400
    assert "not connected" in visitor.get("/lti/login/", {"iss": lms.url, "login_hint": "1"}).text


def test_a_browser_that_did_not_begin_the_launch_is_signed_in_only_by_the_button(linked, lms, visitor):
    form = signed_form(browser(), lms, lms.activity(NINA, linked.lab))
    page = visitor.post("/lti/launch/", form, follow=True)
    assert "Лаптева Нина" in page.text and not signed_in(visitor)
    foreign = visitor.post("/lti/enter/", {"ticket": page.context["ticket"]}, headers={"Origin": lms.url})
    assert foreign.status_code == 403 and not signed_in(visitor)
    assert press(visitor, page).status_code == 302 and signed_in(visitor).last_name == "Лаптева"


def test_the_same_person_through_another_departments_registration_is_somebody_else(linked, lms, visitor):
    launch(browser(), lms, lms.activity(NINA, linked.lab))
    foreign = factories.AssignmentFactory()
    platform = connect(lms, foreign.group.department, "client-2")
    platform.courses.create(deployment_id="7", context_id="course-5", group=foreign.group)
    factories.VariantFactory(lab=foreign.lab)
    through = {"aud": "client-2"}
    assert launch(visitor, lms, lms.activity(NINA, linked.lab) | through, client_id="client-2").status_code == 409
    launch(visitor, lms, lms.activity(NINA, foreign.lab) | through, client_id="client-2")
    assert signed_in(visitor).membership.department == foreign.group.department
    assert User.objects.filter(last_name="Лаптева").count() == 2


def test_a_student_is_told_when_there_is_no_variant_to_give(linked, lms, visitor):
    linked.lab.variants.update(archived=True)
    response = launch(visitor, lms, lms.activity(NINA, linked.lab))
    assert response.status_code == 409 and "no variant" in response.text
