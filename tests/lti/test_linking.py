from rivetsite.lti.models import Course, ResourceLink
from tests import factories
from tests.lti.platform import CORE, LINKING, member
from tests.lti.visits import LEV, NINA, TEACHER, browser, launch, press, signed_in

GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"


def test_deep_linking_makes_a_group_and_answers_with_the_lab(connected, lms, visitor):
    lms.members = [member(NINA), member(LEV), member(TEACHER)]
    factories.GroupFactory(department=connected.department, name="МС-21")
    page = launch(visitor, lms, lms.linking(TEACHER), frame=True)
    assert "X-Frame-Options" not in page
    done = press(browser(), page, "choose", lab=connected.lab.pk)
    reply = lms.verified(done.context["reply"], lms.url)
    (item,) = reply[LINKING + "content_items"]
    assert (reply[LINKING + "data"], reply[CORE + "deployment_id"]) == ("opaque", "7")
    assert item["custom"] == {"lab": str(connected.lab.pk)} and item["lineItem"]["scoreMaximum"] == 100
    assert f"form-action {lms.url}" in done["Content-Security-Policy"]
    group = Course.objects.get().group
    assert (group.name, group.students.count(), group.teachers.get().last_name) == ("МС-21 (2)", 2, "Орлова")
    assert group.assignments.get().lab == connected.lab and not signed_in(visitor)
    assert press(visitor, page, "choose", lab=connected.lab.pk).status_code == 400


def test_only_a_teacher_links_and_only_what_is_theirs(connected, lms, visitor):
    assert launch(visitor, lms, lms.linking(NINA)).status_code == 403
    page = launch(visitor, lms, lms.linking(TEACHER))
    colleagues = factories.GroupFactory(department=connected.department)
    for fields in ({"lab": factories.VariantFactory().lab_id}, {"lab": connected.lab.pk, "group": colleagues.pk}):
        assert press(visitor, page, "choose", **fields).context["form"].errors
    assert not Course.objects.exists()


def test_an_activity_made_without_deep_linking_gets_its_lab_from_the_teacher(connected, lms, visitor):
    assert launch(browser(), lms, lms.activity(NINA)).status_code == 409
    done = press(visitor, launch(visitor, lms, lms.activity(TEACHER)), "choose", lab=connected.lab.pk)
    assert done.url == f"/assignments/{ResourceLink.objects.get().assignment_id}/"
    grades = {GRADES: {"lineitem": f"{lms.url}/item/3", "scope": ["score"]}}
    assert launch(browser(), lms, lms.activity(NINA) | grades).url.startswith("/work/")
    assert ResourceLink.objects.get().line_item_url == f"{lms.url}/item/3"


def test_a_copy_of_the_course_becomes_another_group(linked, lms, visitor):
    copy = lms.activity(TEACHER, linked.lab) | {CORE + "context": {"id": "course-6", "label": "МС-22"}}
    page = launch(visitor, lms, copy)
    assert page.context["form"]["lab"].value() == linked.lab.pk
    press(visitor, page, "choose", lab=linked.lab.pk)
    assert ResourceLink.objects.get().assignment.group.name == "МС-22"


def test_a_roster_that_is_down_does_not_stop_the_linking(connected, lms, visitor):
    lms.answers["/token"] = (503, {}, {})
    done = press(visitor, launch(visitor, lms, lms.linking(TEACHER)), "choose", lab=connected.lab.pk)
    assert "HTTP 503" in done.text and 'name="JWT"' in done.text
