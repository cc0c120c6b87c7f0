from datetime import UTC, datetime

from django.urls import reverse

from rivetsite.accounts.models import User
from rivetsite.courses.handouts.publishing import make_lab
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.courses.schedule import deadline_of
from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.standings import standing_of
from rivetsite.submissions.models import Attempt, Draft
from tests.courses.handouts import ROD, hand_to, revise, write
from tests.factories import AllocationFactory, AssignmentFactory, StudentFactory
from tests.pages import form_with
from tests.submissions.conftest import Tab
from tests.term.people.conftest import Visitor, accept, classmate, grade_in, send_report, team_up

JUNE = datetime(2099, 6, 1, tzinfo=UTC)


def move(teacher, work, target):
    form = form_with(teacher.open("courses:student", work.student), "move_to")
    return teacher.send("courses:student", work.student, **form | {"move_to": target.pk})


def same_lab(work, group, **options):
    return AssignmentFactory(lab=work.assignment.lab, group=group, teacher=group.teachers.get(), **options)


def paste(teacher, group, text):
    preview = teacher.send("courses:roster", group, text=text)
    return preview, form_with(preview, "table") | {"action": "import"}


def test_a_moved_student_keeps_the_grade_and_is_not_given_the_lab_again(work, group, teacher, other_group, colleague):
    accept(attempt := send_report(work))
    theirs = same_lab(work, other_group)
    assert "is now in МС-2" in move(teacher, work, other_group).text
    colleague.send("courses:hand_out", theirs)
    assert list(work.student.allocations.all()) == [work]
    assert (grade_in(other_group, work.student), grade_in(group, work.student)) == (4, None)
    assert "Ёлкин" in colleague.open("submissions:gradebook", other_group).text
    assert "Ёлкин" not in teacher.open("submissions:gradebook", group).text
    assert colleague.open("submissions:review", attempt).status_code == 200


def test_work_waits_in_a_group_that_gets_the_lab_later(work, teacher, other_group, colleague):
    Assignment.objects.update(deadline=JUNE)
    accept(send_report(work))
    move(teacher, work, other_group)
    assert grade_in(other_group, work.student) == 4
    page = colleague.open("courses:group", other_group)
    assert "only work brought" in page.text and form_with(page, "lab")["lab"] == str(work.assignment.lab_id)
    assert "The lab is assigned" in colleague.send("courses:group", other_group, lab=work.assignment.lab_id).text
    theirs = other_group.assignments.get()
    assert (theirs.brought, theirs.deadline, theirs.teacher) == (False, None, colleague.user)
    assert grade_in(other_group, work.student) == 4


def test_a_brought_lab_is_not_required_of_the_rest_of_the_group(work, teacher, other_group, colleague):
    other_group.students.add(native := StudentFactory(department=other_group.department, last_name="Яшин"))
    accept(send_report(work))
    move(teacher, work, other_group)
    rows = colleague.open("submissions:gradebook", other_group).context["ledgers"]
    assert {row.student: row.required for row in rows} == {work.student: 1, native: 0}


def test_a_grade_for_paper_work_moves_too(work, teacher, other_group):
    version = standing_of(work.assignment, work.student).version
    writing.enter(work.assignment, work.student, teacher.user, "5", version)
    move(teacher, work, other_group)
    assert grade_in(other_group, work.student) == 5


def test_a_lab_that_was_never_started_is_left_behind(work, teacher, other_group):
    move(teacher, work, other_group)
    assert not other_group.assignments.exists() and not Allocation.objects.exists()


def test_a_draft_moves_and_its_deadline_never_comes_closer(work, teacher, other_group):
    Assignment.objects.update(deadline=JUNE)
    Tab(work).press("save", own_words="Начато")
    same_lab(work, other_group, deadline=JUNE.replace(month=5))
    move(teacher, work, other_group)
    work.refresh_from_db()
    assert (work.assignment.group, deadline_of(work)) == (other_group, JUNE)
    assert "Начато" in Tab(work).text


def test_a_draft_is_fitted_to_the_new_groups_revision_of_a_handout(work, teacher, other_group):
    own = hand_to(work, teacher.user, handout := write(teacher.user))
    Draft.objects.create(allocation=own, typed=[{"d": "20"}])
    revise(teacher.user, handout, ROD.replace("d | mm | Diameter | 19.87 | 5…50", "d | cm | Diameter | 1.987 | 0.5…5"))
    AssignmentFactory(lab=make_lab(teacher.user, handout), group=other_group)
    move(teacher, own, other_group)
    assert Draft.objects.get().typed[0]["d"] == "20 mm"


def test_adding_to_one_group_and_taking_out_of_the_other_is_a_move(work, group, admin, other_group):
    accept(send_report(work))
    admin.send("courses:student", work.student, join=other_group.pk)
    again = AllocationFactory(assignment=same_lab(work, other_group), student=work.student, variant=work.variant)
    Tab(again).press("save", own_words="Заново")
    assert "Their work and grades move to МС-2" in admin.open("courses:student", work.student).text
    admin.send("courses:student", work.student, leave=group.pk)
    assert grade_in(other_group, work.student) == 4
    assert Draft.objects.get(allocation__assignment__group__archived=True).own_words == "Заново"


def test_a_teams_report_stays_with_the_team_and_the_leaver_keeps_the_grade(work, group, teacher, other_group):
    team_up(work, mate := classmate(work))
    accept(attempt := send_report(work))
    assert attempt.allocation == work
    move(teacher, work, other_group)
    assert (grade_in(other_group, work.student), grade_in(group, mate.student)) == (4, 4)
    assert teacher.open("submissions:review", attempt).status_code == 200


def test_a_name_known_in_another_group_is_offered_and_makes_no_second_account(work, other_group, colleague):
    preview, form = paste(colleague, other_group, "Елкин Петр Иванович\nНовиков Илья")
    assert "already knows: 1" in preview.text and "Move from" not in preview.text
    colleague.send("courses:roster", other_group, **form)
    assert work.student in other_group.students.all() and User.objects.filter(role="student").count() == 2


def test_only_the_old_groups_teacher_moves_a_student_from_the_preview(work, group, other_group, admin, colleague):
    accept(send_report(work))
    moving = {"match1": f"{work.student_id}-{group.pk}"}
    answer = colleague.send("courses:roster", other_group, **paste(colleague, other_group, "Ёлкин П. И.")[1] | moving)
    assert "got a new account" in answer.text and work.student in group.students.all()
    other_group.students.clear()
    admin.send("courses:roster", other_group, **paste(admin, other_group, "Ёлкин П. И.")[1] | moving)
    assert not group.students.exists() and grade_in(other_group, work.student) == 4


def test_a_namesake_gets_an_account_of_their_own(work, other_group, colleague):
    _preview, form = paste(colleague, other_group, "Ёлкин Пётр Иванович")
    colleague.send("courses:roster", other_group, **form | {"match1": "new"})
    assert other_group.students.get() != work.student


def test_merging_keeps_the_work_of_both_accounts_and_the_password_in_use(work, group, other_group, admin):
    double = AllocationFactory(assignment__group=other_group, student__id_number="77", student__username="elkin.pi2")
    accept(send_report(work), "4")
    accept(send_report(double), "5")
    kept, session = work.student, Visitor(double.student)
    kept.set_unusable_password()
    kept.save()
    assert "elkin.pi2" in admin.open("personal:merge", kept).text
    admin.send("personal:merge", kept, double=double.student_id)
    kept = User.objects.get(role="student")
    assert (grade_in(group, kept), grade_in(other_group, kept)) == (4, 5)
    assert (kept.pk, kept.username, kept.id_number, kept.awaits_code) == (work.student_id, "elkin.pi2", "77", False)
    assert session.get(reverse("submissions:home")).status_code == 302


def test_merging_two_reports_of_one_assignment_loses_neither(work, group, admin):
    double = classmate(work, "Елкин", "Пётр", "")
    waiting = send_report(work)
    accept(send_report(double), "5")
    admin.send("personal:merge", work.student, double=double.student_id)
    assert grade_in(group, work.student) == 5 and group.students.count() == 1
    assert Attempt.objects.filter(allocation__student=work.student).count() == 2
    assert admin.open("submissions:review", waiting).status_code == 200


def test_a_student_is_not_merged_with_a_teacher_or_a_stranger(work, admin):
    for other in (work.assignment.teacher, AllocationFactory().student):
        assert "Nothing was merged" in admin.send("personal:merge", work.student, double=other.pk).text
