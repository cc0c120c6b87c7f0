from itertools import count

import pytest
from django.db import OperationalError, connection
from django.test import Client

from rivetsite.submissions.models import Attempt
from tests.factories import AllocationFactory
from tests.pages import form_with
from tests.submissions.conftest import Tab

pytestmark = pytest.mark.django_db(transaction=True)

WORDS = "Вывод <b>мой</b>"


def careful_tab(allocation):
    """As strict about CSRF as a real server, so the form that is handed back must pass it."""
    tab = Tab(allocation)
    cookies, tab.client = tab.client.cookies, Client(enforce_csrf_checks=True, raise_request_exception=False)
    tab.client.cookies = cookies
    return tab


def post(tab, form):
    return tab.client.post(tab.address, form, headers={"Origin": "http://testserver"})


def test_the_database_may_go_at_any_statement_of_a_submit():
    for working in count():
        allocation = AllocationFactory()
        tab, statements = careful_tab(allocation), count()

        def failing(execute, *arguments, working=working, statements=statements):
            if next(statements) >= working:
                raise OperationalError("inner detail")
            return execute(*arguments)

        with connection.execute_wrapper(failing):
            answer = post(tab, tab.form({"own_words": WORDS, "action": "submit"}))
        if answer.status_code == 302:
            break
        assert answer.status_code == 503 and "inner detail" not in answer.text
        assert (
            '<dt>Диаметр заклёпки d, мм</dt><dd class="typed-text">20</dd>' in answer.text and WORDS not in answer.text
        )
        assert post(tab, form_with(answer, "task0-d")).status_code == 302
        assert allocation.attempts.get().report.own_words == WORDS
    assert working > 10


def test_a_database_that_refuses_writes_acknowledges_nothing(allocation):
    tab = careful_tab(allocation)
    switch = "PRAGMA query_only = {}" if connection.vendor == "sqlite" else "SET default_transaction_read_only = {}"
    connection.cursor().execute(switch.format("ON"))
    try:
        answer = post(tab, tab.form({"own_words": WORDS, "action": "submit"}))
        autosave = tab.client.post(tab.autosave_address, tab.form({}), headers={"HX-Request": "true"})
    finally:
        connection.cursor().execute(switch.format("OFF"))
    assert (answer.status_code, autosave.status_code, Attempt.objects.count()) == (503, 503, 0)
    assert autosave.text == "Не сохранено: на сервере сбой."
    assert post(tab, form_with(answer, "task0-d")).status_code == 302
    assert Attempt.objects.get().report.own_words == WORDS
