"""What people who come from a platform are told."""

import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.lti.outbox.status import status_of
from rivetsite.submissions import reviewing
from tests.lti.platform import CORE
from tests.lti.visits import NINA, TEACHER, browser, launch, signed_form, signed_in
from tests.submissions.factories import make_attempt


@pytest.mark.parametrize(("locale", "accepted", "language"), [("en", "ru", "en"), ("ru", "en", "ru"), ("", "en", "en")])
def test_a_refusal_is_in_the_language_of_the_launch_or_else_of_the_browser(linked, lms, locale, accepted, language):
    claims = lms.activity(NINA, linked.lab) | {"locale": locale, CORE + "roles": []}
    page = launch(Client(headers={"Accept-Language": accepted}), lms, claims)
    assert page["Content-Language"] == language
    assert ("Only the course" in page.text) == (language == "en")


def test_only_a_refusal_that_may_pass_advises_trying_again(linked, lms, visitor):
    claims = lms.activity(NINA, linked.lab)
    form = signed_form(visitor, lms, claims)
    visitor.post("/lti/launch/", form)
    assert "open the lab again" in visitor.post("/lti/launch/", form).text
    assert "open the lab again" not in launch(visitor, lms, claims | {CORE + "roles": []}).text
    page = launch(visitor, lms, claims | {"aud": "other"}).text
    assert "needs mending" in page and "open the lab again" not in page


def test_a_person_with_no_password_is_sent_back_to_the_course(linked, lms, visitor):
    address = launch(visitor, lms, lms.activity(NINA, linked.lab)).url
    assert reverse("accounts:password") not in visitor.get(address).text
    assert "open the lab from your course" in browser().get(address, follow=True).text
    linked.platform.delete()
    assert "open the lab from your course" not in browser().get(address, follow=True).text


def test_two_activities_of_one_lab_are_told_apart(linked, lms, visitor, client):
    for link in ("first-link", "second-link"):
        launch(visitor, lms, lms.activity(NINA, linked.lab, link))
    reviewing.accept(make_attempt(signed_in(visitor).allocations.get()), linked.teacher, "5", "")
    assert len({row.activity for row in status_of(linked.assignment).unsent}) == 2
    client.force_login(linked.teacher)
    page = client.get(reverse("lti:course", args=[linked.course.pk])).text
    assert "first-link" in page and "second-link" in page


def test_the_warning_about_the_list_names_the_cause(linked, lms, visitor):
    linked.course.roster_url, linked.course.roster_error = "", "The platform is asleep."
    linked.course.save()
    claims = lms.activity(TEACHER, linked.lab) | {
        "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice": None
    }
    assert "The platform is asleep." in visitor.get(launch(visitor, lms, claims).url).text
