import pytest
from django.urls import reverse

from rivetsite.courses.news import mail_news
from rivetsite.submissions import recalling, reviewing
from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.standings import standing_of
from rivetsite.submissions.models import Attempt
from tests.factories import AllocationFactory
from tests.pages import form_with
from tests.submissions.factories import make_attempt


@pytest.fixture
def classmate(allocation):
    return lambda **measured: make_attempt(AllocationFactory(assignment=allocation.assignment), **measured)


def page_of(attempt):
    return reverse("submissions:review", args=[attempt.pk])


def decide(teacher, attempt, action, query="", **form):
    seen = form_with(teacher.get(page_of(attempt)), "revision")
    return teacher.post(page_of(attempt) + query, seen | form | {"action": action}, follow=True)


def states():
    return list(Attempt.objects.order_by("pk").values_list("state", "grade"))


@pytest.mark.parametrize(
    ("measured", "clean"),
    [({"d": "20,2"}, True), ({"d": "20,21"}, False), ({"gusset_width": "396"}, True), ({"n": "13"}, False)],
)
def test_a_report_is_clean_within_one_percent_and_with_exact_counts(classmate, measured, clean):
    assert classmate(**measured).clean_work == clean


def test_a_students_own_words_must_be_read_so_they_are_not_accepted_in_bulk(classmate):
    assert not classmate(own_words="Соединение не выдержит.").clean_work


def test_a_clean_report_has_its_grade_ready_and_the_next_keeps_to_the_filter(teacher, classmate):
    first, _deviating, third = classmate(), classmate(d="19"), classmate()
    assert decide(teacher, first, "accept", "?show=clean").redirect_chain[0][0] == page_of(third) + "?show=clean"
    assert states() == [("accepted", 5), ("submitted", None), ("submitted", None)]


def test_the_queue_filters_by_name_and_by_what_deviates(teacher, classmate, allocation):
    deviating = classmate(d="19")
    kim = make_attempt(AllocationFactory(assignment=allocation.assignment, student__last_name="Ким"))
    assert list(teacher.get("/", {"show": "unclean"}).context["page"]) == [deviating]
    assert list(teacher.get("/", {"q": "КИМ", "group": "junk"}).context["page"]) == [kim]


def test_accepting_the_clean_ones_takes_only_those_listed_clean_and_ones_own(teacher, classmate):
    listed = [classmate(), classmate(d="19"), make_attempt()]
    classmate()
    teacher.post(reverse("submissions:accept_clean"), {"grade": "4", "attempt": [f"{each.pk}:0" for each in listed]})
    assert states() == [("accepted", 4)] + [("submitted", None)] * 3


def test_a_withdrawn_decision_stays_on_the_record_and_its_old_form_is_refused(teacher, allocation):
    attempt = make_attempt(allocation)
    decide(teacher, attempt, "accept")
    decide(teacher, attempt, "withdraw")
    assert teacher.post(page_of(attempt), {"action": "accept", "grade": "5", "revision": 0}).status_code == 409
    assert states() == [("submitted", None)]
    decide(teacher, attempt, "accept", grade="3")
    journal = teacher.get(reverse("submissions:grade_changes")).context["page"]
    assert [(entry.replaces and entry.replaces.grade, entry.grade) for entry in journal] == [
        (None, 3),
        (5, None),
        (None, 5),
    ]


def test_a_newer_attempt_shows_what_changed_and_fixes_the_earlier_decision(teacher, allocation):
    first = make_attempt(allocation, d="19")
    reviewing.send_back(first, allocation.assignment.teacher, "Диаметр")
    second = make_attempt(allocation)
    assert teacher.get(page_of(second)).context["changes"] == [("Диаметр заклёпки", "19\u00a0мм", "20\u00a0мм")]
    assert "отменить нельзя" in teacher.post(page_of(first), {"action": "withdraw", "revision": 1}).text


def test_a_kept_comment_can_be_used_again(teacher, classmate):
    first, second = classmate(), classmate()
    assert 'name="saved" value="Шаг?"' in decide(teacher, first, "return", comment="Шаг?", remember="on").text
    decide(teacher, second, "return", saved="Шаг?", comment="И ширина.")
    assert second.decisions.get().comment == "Шаг?\nИ ширина."


def test_news_shows_until_the_work_is_opened_and_is_mailed_once(teacher, allocation, tab, settings, mailoutbox):
    settings.MAIL = True
    allocation.student.email = "e@example.org"
    allocation.student.save()
    decide(teacher, make_attempt(allocation), "accept")
    mail_news(), mail_news()
    assert [(letter.to, letter.subject[:16]) for letter in mailoutbox] == [(["e@example.org"], "Ваш отчёт принят")]
    assert "Ваш отчёт принят" in tab.client.get("/").text
    tab.client.get(tab.address)
    assert "Ваш отчёт принят" not in tab.client.get("/").text


def test_a_written_question_must_be_answered_and_an_oral_one_is_listed(allocation, open_tab):
    lab = allocation.assignment.lab
    written = lab.questions.create(text="Что такое срез?", kind="written")
    lab.questions.create(text="Что такое смятие?")
    tab = open_tab()
    assert "Ответьте на этот вопрос" in tab.press("submit").text
    open_tab().press("submit", **{f"reply-{written.pk}": "Сдвиг <i>"})
    lab.questions.all().delete()
    attempt = allocation.attempts.get()
    assert (attempt.report.replies, attempt.report.oral_questions) == (
        (("Что такое срез?", "Сдвиг <i>"),),
        ("Что такое смятие?",),
    )
    assert not attempt.clean_work and "Сдвиг &lt;i&gt;" in tab.client.get(tab.address).text


def test_the_returned_filter_lists_only_reports_that_still_wait_for_a_correction(teacher, classmate):
    owed, corrected, taken_back = classmate(), classmate(), classmate()
    for attempt in (owed, corrected):
        decide(teacher, attempt, "return", comment="Шаг?")
    make_attempt(corrected.allocation, d="19")
    recalling.recall(taken_back, accepts_lateness=True)
    assert list(teacher.get("/", {"show": "returned"}).context["page"]) == [owed]
    assert "Найдено отчётов: 0" in teacher.get("/", {"show": "accepted"}).text


def test_a_changed_grade_is_announced_as_a_change(teacher, allocation, tab):
    decide(teacher, make_attempt(allocation), "accept", grade="4")
    tab.client.get(tab.address)
    assignment, student = allocation.assignment, allocation.student
    writing.enter(assignment, student, assignment.teacher, "5", standing_of(assignment, student).version)
    assert [news.kind for news in allocation.news.all()] == ["grade"]
    assert "Ваш отчёт принят" not in tab.client.get("/").text


def test_a_failing_grade_can_be_changed_from_its_report_until_a_newer_one_comes(teacher, allocation):
    failed = make_attempt(allocation)
    decide(teacher, failed, "accept", grade="2", comment="Не тот образец.")
    assert "Изменить оценку" in teacher.get(page_of(failed)).text
    make_attempt(allocation, d="19")
    assert "Изменить оценку" not in teacher.get(page_of(failed)).text


def test_a_student_with_no_variant_is_not_said_to_have_left_the_work_unstarted(allocation):
    assignment, student = allocation.assignment, allocation.student
    assert standing_of(assignment, student).label == "Работа не начата"
    allocation.delete()
    assert standing_of(assignment, student).label == "Нет варианта"
