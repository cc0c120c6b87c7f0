from datetime import timedelta

import pytest
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db import DatabaseError
from django.forms.models import model_to_dict
from django.utils import timezone

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, PreparedFor, PreparedValues, prefetch, update
from rivetsite.accounts.sessions import SessionStore
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Allocation, News, Variant
from tests.factories import AdminFactory, AllocationFactory

pytestmark = pytest.mark.django_db


def test_it_reads_what_the_queryset_reads(django_assert_num_queries):
    related = ("assignment", "assignment__lab", "variant")
    query = Prepared(lambda student, pk: Allocation.objects.filter(pk=pk, seed__gte=0, student=student), related)
    one, other = AllocationFactory(extended_until=timezone.now(), digital_readout=True), AllocationFactory()

    def facts(work):
        return [model_to_dict(row) for row in (work, work.assignment, work.assignment.lab, work.variant)]

    for work in (one, other):
        with django_assert_num_queries(1):
            found = query.first(work.student_id, work.pk)
            assert found.assignment.lab.pk == work.assignment.lab_id
        assert facts(found) == facts(Allocation.objects.get(pk=work.pk))
    assert query.first(one.student_id, other.pk) is None
    assert query.all(one.student_id, 10**30) == []


def test_a_missing_related_row_is_known_to_be_missing(django_assert_num_queries):
    query = Prepared(lambda pk: User.objects.filter(pk=pk), ["membership", "membership__department"])
    work, stranger = AllocationFactory(), User.objects.create(username="stranger")
    department = work.assignment.group.department
    with django_assert_num_queries(2):
        assert query.first(work.student_id).membership.department.name == department.name
        assert not hasattr(query.first(stranger.pk), "membership")


def test_each_person_gets_the_rows_of_their_own_role_and_id():
    query = PreparedFor(lambda person: assignments_for(person))
    one, other = AllocationFactory(), AllocationFactory()
    admin = AdminFactory(department=other.assignment.group.department)
    for work in (one, other):
        assert query.all(work.assignment.teacher) == [work.assignment]
    assert query.all(admin) == [other.assignment]
    assert query.all(one.student) == []


def test_a_rule_that_reads_more_of_a_person_fails_instead_of_guessing():
    query = PreparedFor(lambda person: Allocation.objects.filter(student__is_demo=person.is_demo))
    with pytest.raises(User.DoesNotExist):
        query.all(AllocationFactory().student)


def test_no_answer_is_kept():
    query, student = Prepared(lambda name: User.objects.filter(username=name)), AllocationFactory().student
    assert query.first(student.username).is_active is True
    User.objects.update(is_active=False)
    assert query.first(student.username).is_active is False
    assert query.first("' OR ''='") is None


def test_lists_and_times_are_arguments_too():
    query = PreparedValues(
        lambda names, by: (
            Allocation.objects.filter(student__username__in=names, extended_until__lte=by, seed__in=[7])
            .order_by("pk")
            .values_list("pk", "extended_until")
        )
    )
    now = timezone.now()
    early, late, _unnamed = (AllocationFactory(extended_until=now + timedelta(days=n), seed=7) for n in (0, 2, 0))
    names = [early.student.username, late.student.username, '100% "ё", {\'}']
    assert query.all(names, now) == [[early.pk, now]]
    assert [pk for pk, _time in query.all(set(names), now + timedelta(days=2))] == [early.pk, late.pk]
    assert query.all([], now) == []


def test_a_field_left_out_is_read_when_asked_for_and_survives_a_save(django_assert_num_queries):
    variant = AllocationFactory().variant
    found = Prepared(lambda pk: Variant.objects.filter(pk=pk), without=["tasks"]).first(variant.pk)
    found.archived = True
    found.save()
    with django_assert_num_queries(1):
        assert found.tasks == variant.tasks
    assert Variant.objects.get().archived


def test_each_parent_gets_its_own_children_in_one_query(django_assert_num_queries):
    one, other, silent = works = [AllocationFactory() for _ in range(3)]
    news = [News.objects.create(allocation=work, kind="team") for work in (one, other, one)]
    with django_assert_num_queries(1):
        prefetch(works, "news", Prepared(lambda pks: News.objects.filter(allocation__in=pks)), "allocation")
        assert [list(work.news.all()) for work in (one, other, silent)] == [[news[2], news[0]], [news[1]], []]
        assert one.news.all()[0].allocation is one
    assert list(one.news.filter(pk=news[0].pk)) == [news[0]]


def test_an_update_changes_the_named_fields_of_one_row():
    variant, other = AllocationFactory().variant, AllocationFactory().variant
    update(variant, {"tasks": [{"d": "100 %s 'ё'"}], "archived": True})
    for row in (variant, Variant.objects.get(pk=variant.pk)):
        assert (row.tasks, row.archived) == ([{"d": "100 %s 'ё'"}], True)
    assert Variant.objects.get(pk=other.pk).tasks == other.tasks
    with pytest.raises(DatabaseError):
        update(Variant(pk=variant.pk + other.pk), {"archived": True})


def test_a_session_that_django_stored_is_read_until_it_expires():
    stored = db.SessionStore()
    stored["who"] = "Ёлкин"
    stored.create()
    assert SessionStore(stored.session_key)["who"] == "Ёлкин"
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    expired = SessionStore(stored.session_key)
    assert "who" not in expired and expired.session_key is None
