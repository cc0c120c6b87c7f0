"""From connecting a platform to a grade in it, in Chromium. The platform is 127.0.0.1, another site than localhost."""

import pytest
from django.core.management import call_command
from playwright.sync_api import expect

from rivetsite.courses.models import Group
from rivetsite.submissions.models import Attempt
from tests.browser.conftest import (  # noqa: F401
    PATIENCE_MS,
    assert_accessible,
    browser_context_args,
    browser_type_launch_args,
    sign_in,
)
from tests.browser.test_main_job import fill, press
from tests.factories import MEASURED, AdminFactory, VariantFactory
from tests.lti.edx_platform import CLIENT_ID, DEPLOYMENT_ID, OpenEdx


@pytest.fixture
def edx(live_server, settings):
    settings.PLATFORM_NAME = "Open edX"
    with OpenEdx(live_server.url).running() as platform:
        yield platform


@pytest.fixture
def new_browser(new_context):
    """A page with cookies of its own. A script error or a breach of the content policy in any window fails the test."""
    faults = []

    def new_browser():
        context = new_context()
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        return context.new_page()

    yield new_browser
    assert faults == []


def open_activity(page, edx, user):
    page.goto(f"{edx.url}/course/{user}/LtiResourceLinkRequest")
    with page.expect_popup() as opened:
        page.frame_locator("iframe").locator("#lti-open").click()
    return opened.value


def test_open_edx_launches_a_lab_and_gets_its_grade(edx, new_browser, sign_in, assert_accessible):  # noqa: F811
    lab = VariantFactory().lab
    admin, teacher, student = new_browser(), new_browser(), new_browser()

    # The admin connects the platform by hand.
    sign_in(admin, AdminFactory(department=lab.department))
    admin.goto("/lti/platforms/new/")
    ids = {"name": "Open edX", "issuer": edx.url, "client_id": CLIENT_ID, "deployment_ids": DEPLOYMENT_ID}
    urls = {"login_url": f"{edx.url}/authorize", "token_url": f"{edx.url}/token", "keys_url": f"{edx.url}/keys"}
    for name, value in (ids | urls).items():
        admin.fill(f"main [name={name}]", value)
    press(admin, "Сохранить")
    expect(admin.locator(".alert-success")).to_be_visible()

    # A teacher who is new to the site adds the lab to a course, and opens it.
    teacher.goto(f"{edx.url}/course/teacher-1/LtiDeepLinkingRequest")
    frame = teacher.frame_locator("iframe")
    frame.locator("[name=lab]").select_option(str(lab.pk))
    frame.locator("#lti-choose").click()
    frame.locator("#saved").wait_for()
    (item,) = edx.content_items
    assert (item["type"], item["lineItem"]["scoreMaximum"]) == ("ltiResourceLink", 100)
    teacher = open_activity(teacher, edx, "teacher-1")
    expect(teacher.locator("main")).to_contain_text(lab.title)
    assert sorted(each.full_name for each in Group.objects.get().students.all()) == ["Ветров Олег", "Лаптева Нина"]

    # A student comes in from the course's frame, with no password, and submits.
    student = open_activity(student, edx, "student-1")
    fill(student, MEASURED)
    press(student, "Отправить на проверку")
    expect(student.locator("main")).to_contain_text("На проверке")

    teacher.goto("/")
    teacher.get_by_role("link", name="Лаптева Нина").click()
    review = teacher.url
    teacher.get_by_role("radio", name="4").check()
    press(teacher, "Принять")
    expect(teacher.locator("main")).to_contain_text("Решение сохранено")
    teacher.goto(f"/lti/assignments/{Attempt.objects.get().allocation.assignment_id}/grades/")
    expect(teacher.locator("main")).to_contain_text("Не отправлено: 1")
    assert_accessible(teacher)

    call_command("worker", "--once")
    assert list(edx.scores) == ["student-1"]
    score = edx.scores["student-1"]
    assert (score["scoreGiven"], score["scoreMaximum"], score["gradingProgress"]) == (4, 5, "FullyGraded")
    teacher.reload()
    expect(teacher.locator("main")).to_contain_text("Доставлено: 1 · Не отправлено: 0")

    teacher.goto(review)
    teacher.locator("button[value=withdraw]").click()
    expect(teacher.locator(".alert-success")).to_be_visible()
    call_command("worker", "--once")
    assert "scoreGiven" not in edx.scores["student-1"]
