import pytest

from rivetsite.accounts.disabling import disable
from rivetsite.accounts.models import User
from rivetsite.lti import rosters
from rivetsite.lti.models import Identity, Lookalike
from rivetsite.submissions.personal.erasing import erase
from rivetsite.submissions.personal.merging import merge
from tests import factories
from tests.factories import PASSWORD
from tests.lti.platform import CORE, INSTRUCTOR, member, person
from tests.lti.visits import LEV, NINA, PETR, TEACHER, browser, launch, press, signed_in


@pytest.fixture
def elkin(linked):
    student = factories.StudentFactory(department=linked.department, email="nina@example.org")
    linked.group.students.add(student)
    return student


def names(group):
    return sorted(group.students.values_list("last_name", flat=True))


def test_the_same_email_only_makes_the_site_ask(linked, lms, visitor, elkin):
    page = launch(visitor, lms, lms.activity(NINA, linked.lab))
    assert 'type="password"' in page.text and elkin.username not in page.text and not signed_in(visitor)
    press(visitor, page, "new")
    assert signed_in(visitor) not in (None, elkin) and not Lookalike.objects.exists()


def test_the_password_joins_an_account_of_this_department_and_role(linked, lms, visitor, elkin):
    page = launch(visitor, lms, lms.activity(PETR, linked.lab))
    foreign = factories.StudentFactory(department=factories.DepartmentFactory())
    for user, password in ((elkin, "wrong"), (foreign, PASSWORD), (linked.teacher, PASSWORD)):
        assert press(visitor, page, "prove", username=user.username, password=password).context["form"].errors
    assert not Identity.objects.exists()
    press(visitor, page, "prove", username=elkin.username, password=PASSWORD)
    assert signed_in(visitor) == elkin
    assert launch(browser(), lms, lms.activity(PETR, linked.lab)).url == f"/work/{elkin.allocations.get().pk}/"


def test_a_teacher_confirms_only_their_own_students(linked, lms, visitor, client, elkin):
    outsider = factories.StudentFactory(department=linked.department, last_name="Зайцев", first_name="Лев")
    lms.members = [member(PETR), member(LEV)]
    client.force_login(linked.teacher)
    address = f"/lti/courses/{linked.course.pk}/"
    page = client.post(address, {"refresh": ""}, follow=True)
    assert elkin.username in page.text and outsider.username not in page.text and not Identity.objects.exists()
    for account in (elkin, outsider):
        client.post(address, {"same": Lookalike.objects.get(account=account).pk})
    assert Identity.objects.get().user == elkin
    client.post(address, {"other": Lookalike.objects.get().pk})
    assert names(linked.group) == ["Ёлкин", "Зайцев"] and not outsider.study_groups.exists()
    launch(visitor, lms, lms.activity(PETR, linked.lab))
    assert signed_in(visitor) == elkin


def test_a_launch_makes_no_admin_and_signs_in_as_none(linked, lms, visitor):
    roles = [INSTRUCTOR, "http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"]
    claims = lms.activity(TEACHER, linked.lab) | {CORE + "roles": roles}
    launch(visitor, lms, claims)
    teacher = signed_in(visitor)
    assert teacher.role == "teacher" and teacher in linked.group.teachers.all()
    admin = factories.AdminFactory(department=linked.department)
    merge(admin, admin, teacher)
    page = launch(other := browser(), lms, claims)
    assert "always asks" in page.text and "always asks" in press(other, page, "new").text and not signed_in(other)
    press(other, page, "prove", username=admin.username, password=PASSWORD)
    assert signed_in(other) == admin and launch(other, lms, claims).status_code == 302
    page = launch(framed := browser(), lms, lms.linking(TEACHER), frame=True)
    assert "always asks" in press(framed, page, "choose", lab=linked.lab.pk).text
    press(framed, page, "prove", username=admin.username, password=PASSWORD)
    assert 'name="JWT"' in press(framed, page, "choose", lab=linked.lab.pk).text and not signed_in(framed)


def test_a_student_is_not_promoted_and_a_disabled_one_stays_out(linked, lms, visitor):
    launch(browser(), lms, lms.activity(NINA, linked.lab))
    promoted = launch(visitor, lms, lms.activity(NINA | {CORE + "roles": [INSTRUCTOR]}, linked.lab))
    disable(nina := Identity.objects.get().user)
    disabled = launch(visitor, lms, lms.activity(NINA, linked.lab))
    assert (promoted.status_code, disabled.status_code, nina.role) == (403, 403, "student") and not signed_in(visitor)


def test_an_admin_can_keep_unknown_teachers_out(linked, lms, visitor):
    linked.platform.makes_teachers = False
    linked.platform.save()
    page = launch(visitor, lms, lms.linking(TEACHER))
    assert 'type="password"' in press(visitor, page, "new").text and not Identity.objects.exists()


def test_the_roster_is_read_by_pages_and_follows_the_course(linked, lms):
    hidden = member(person("s9", "Котов", "Ян"), status="Inactive")
    lms.members = [member(TEACHER), member(NINA), hidden, member(LEV), member(LEV)]
    assert rosters.refresh(linked.course) and names(linked.group) == ["Зайцев", "Лаптева"]
    lms.members = [member(NINA), member(PETR)]
    assert rosters.refresh(linked.course) and names(linked.group) == ["Елкин", "Лаптева"]
    lms.members = [member(LEV)]
    assert rosters.refresh(linked.course) and names(linked.group) == ["Зайцев"]
    assert User.objects.filter(role="student").count() == 3 and lms.asked.count("/token") <= 1


@pytest.mark.parametrize("answer", [(500, {}, {}), (200, "<html>", {}), (200, {"members": [1]}, {})])
def test_a_roster_that_fails_changes_nobody(linked, lms, answer):
    lms.members = [member(NINA)]
    rosters.refresh(linked.course)
    lms.answers["/members"] = answer
    assert not rosters.refresh(linked.course) and linked.course.roster_error and names(linked.group) == ["Лаптева"]


def test_merging_keeps_both_ways_in_and_erasure_leaves_no_identity(linked, lms, visitor, elkin):
    launch(browser(), lms, lms.activity(LEV, linked.lab))
    merge(factories.AdminFactory(department=linked.department), Identity.objects.get().user, elkin)
    launch(visitor, lms, lms.activity(LEV, linked.lab))
    assert signed_in(visitor).check_password(PASSWORD)
    erase(signed_in(visitor))
    assert not Identity.objects.exists() and not linked.course.learners.exists()
