import pytest
from django.urls import reverse

from rivetsite.courses.models import Group
from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.standings import standing_of
from rivetsite.submissions.models import MarginNote
from rivetsite.submissions.personal.erasing import erase
from tests.factories import AllocationFactory, StudentFactory
from tests.term.people.conftest import accept, classmate, grade_in, send_report, team_up
from tests.term.people.test_transfers import move, same_lab


def on_paper(work, typed):
    assignment = work.assignment
    writing.enter(assignment, work.student, assignment.teacher, typed, standing_of(assignment, work.student).version)


def for_report(work, typed):
    accept(send_report(work), typed)


def offered(admin, work, double):
    page = admin.send("personal:merge", work.student, double=double.student_id)
    (clash,) = page.context["clashes"]
    return page, [{clash.field: value} for value, *_rest in clash.options]


@pytest.mark.parametrize("choice", [0, 1])
@pytest.mark.parametrize("ways", [(on_paper, on_paper), (for_report, on_paper), (for_report, for_report)])
def test_the_admin_chooses_between_two_grades_and_the_other_is_kept_on_record(work, group, admin, ways, choice):
    double = classmate(work, "Елкин", "Пётр", "")
    ways[0](work, "3")
    ways[1](double, "5")
    page, choices = offered(admin, work, double)
    assert "Accepted, 3" in page.text and "Accepted, 5" in page.text and group.students.count() == 2
    admin.send("personal:merge", work.student, double=double.student_id, **choices[choice])
    counts, other = (5, 3) if choice else (3, 5)
    shelf = Group.objects.get(archived=True)
    assert (grade_in(group, work.student), grade_in(shelf, work.student)) == (counts, other)
    assert f"“Accepted, {counts}” counts; “Accepted, {other}” is kept" in admin.open("submissions:grade_changes").text
    assert "Ёлкин" in admin.open("submissions:gradebook", shelf).text


def test_a_grade_changed_since_the_choice_was_offered_is_asked_about_again(work, group, admin):
    on_paper(work, "3")
    on_paper(double := classmate(work), "4")
    _page, choices = offered(admin, work, double)
    on_paper(double, "5")
    assert (
        "Nothing is merged" in admin.send("personal:merge", work.student, double=double.student_id, **choices[0]).text
    )


def test_a_removed_entry_of_the_second_account_cancels_no_grade(work, group, admin):
    on_paper(work, "4")
    on_paper(double := classmate(work), "5")
    on_paper(double, "")
    admin.send("personal:merge", work.student, double=double.student_id)
    assert (group.students.count(), grade_in(group, work.student)) == (1, 4)


@pytest.mark.parametrize(("old", "new"), [("3", "5"), ("5", "3")])
def test_on_a_move_the_better_grade_counts_and_the_teacher_is_told(work, admin, other_group, old, new):
    there = AllocationFactory(assignment=same_lab(work, other_group), student=work.student, variant=work.variant)
    other_group.students.clear()
    on_paper(there, new)
    on_paper(work, old)
    assert "“Accepted, 3” is kept" in move(admin, work, other_group).text
    assert [grade_in(each, work.student) for each in (other_group, Group.objects.get(archived=True))] == [5, 3]


def test_a_brought_lab_is_announced_and_not_shown_as_owed_by_the_rest(work, teacher, other_group, colleague):
    other_group.students.add(native := StudentFactory(department=other_group.department, last_name="Яшин"))
    on_paper(work, "4")
    assert "for this student alone" in move(teacher, work, other_group).text
    assert 'title="Not started"' not in colleague.open("submissions:gradebook", other_group).text
    assert "Not started" not in colleague.open("grades:student", native).text
    assert "Яшин" not in colleague.open("submissions:assignment", other_group.assignments.get()).text
    assert "Accepted: 1 of 1" in colleague.open("submissions:home").text


def test_erasure_takes_a_first_name_out_of_ones_own_reply_but_not_out_of_a_namesakes(work):
    team_up(work, mate := classmate(work, "Галиев", "Тимур", ""))
    namesake = classmate(work, "Юсупов", "Тимур", "")
    for attempt, author in ((send_report(work), mate), (send_report(namesake), namesake)):
        attempt.margin_notes.create(place="own_words", author=author.student, by_teacher=False, text="Перемерил. Тимур")
    erase(mate.student)
    assert [each.text for each in MarginNote.objects.all()] == ["Перемерил. […]", "Перемерил. Тимур"]


def test_assigning_a_lab_says_that_title_pages_have_no_university(work, admin, colleague, other_group):
    department = other_group.department
    department.university = ""
    department.save()
    link = f'<a href="{reverse("courses:department")}#department">Name the university now'
    for visitor in (admin, colleague):
        other_group.assignments.all().delete()
        page = visitor.send("courses:group", other_group, lab=work.assignment.lab_id).text
        assert "will have no university" in page and (link in page) == (visitor is admin)
