"""The platform is at 127.0.0.1 and the site at localhost, so the frame is another site's and gets no cookies."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from rivetsite.lti.models import Platform
from rivetsite.lti.registering import invite
from tests import factories
from tests.lti import visits
from tests.lti.platform import LINKING, SmallPlatform, member


@pytest.fixture
def lms():
    platform = SmallPlatform({})
    yield platform
    platform.stop()


def in_course(page, lms, address):
    page.goto(f"{lms.url}/course?{urlencode({'tool': address})}")
    return page.frame_locator("iframe")


def test_a_teacher_links_in_the_frame_and_a_student_gets_a_new_window(page, live_server, lms, assert_accessible):
    site = visits.furnish(lms)
    login = f"{live_server.url}/lti/login/?{urlencode({'iss': lms.url, 'login_hint': '1'})}"
    lms.members, lms.next_launch = [member(visits.NINA)], lms.linking(visits.TEACHER)
    frame = in_course(page, lms, login)
    frame.locator("#lti-choose").click()
    expect(frame.locator("body")).to_have_text("Added")
    assert lms.reply[LINKING + "content_items"][0]["custom"] == {"lab": str(site.lab.pk)}

    lms.next_launch = lms.activity(visits.NINA, site.lab)
    with page.expect_popup() as opened:
        in_course(page, lms, login).locator("#lti-open").click()
    opened.value.wait_for_url("**/work/*/")
    expect(opened.value.locator(".site-account summary")).to_have_text("Лаптева Н. О.")

    lms.next_launch = lms.activity(visits.LEV, site.lab)
    page.goto(login)
    expect(page.locator(".site-account summary")).to_have_text("Зайцев Л.")

    lms.next_launch |= {"aud": "other"}
    expect(in_course(page, lms, login).get_by_role("alert")).to_be_visible()
    page.goto(login)
    expect(page.get_by_role("alert")).to_be_visible()
    assert_accessible(page)


def test_a_one_time_link_works_in_the_platforms_frame(page, live_server, lms):
    secret = invite(factories.AdminFactory(department=factories.DepartmentFactory()))
    query = {"invitation": secret, "openid_configuration": f"{lms.url}/configuration", "registration_token": "once"}
    frame = in_course(page, lms, f"{live_server.url}/lti/register/?{urlencode(query)}")
    page.evaluate("addEventListener('message', (event) => (document.title = event.data.subject))")
    frame.locator("#lti-register").click()
    frame.locator("#lti-close").click()
    expect(page).to_have_title("org.imsglobal.lti.close")
    assert Platform.objects.get().issuer == lms.url
