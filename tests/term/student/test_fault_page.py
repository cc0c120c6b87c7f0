import re

import pytest
from django.db import OperationalError, connection

from tests.submissions.conftest import Tab
from tests.submissions.handout_work import hand_out

pytestmark = pytest.mark.django_db


def shown_with_no_database(tab, form):
    def refuse(*_arguments):
        raise OperationalError

    del tab.hidden["next"]  # Of the language switch.
    tab.client.raise_request_exception = False
    with connection.execute_wrapper(refuse):
        response = tab.client.post(tab.address, tab.hidden | form, headers={"Origin": "http://testserver"})
    assert response.status_code == 503
    return dict(re.findall(r'<dt>(.*?)</dt><dd class="typed-text">(.*?)</dd>', response.text))


def test_a_handouts_fields_columns_answers_and_sections_stand_under_their_labels():
    tab = Tab(hand_out(self_calculation=True))
    section = re.search(r'name="(task0-write[^"]+)"', tab.text)[1]
    form = {"task0-d": "2,5", "task0-P": ["10", "", "30", ""], "task0-answer-c": "2", section: "Трение"}
    assert shown_with_no_database(tab, form) == {
        "Диаметр проволоки d, мм": "2,5",
        "Нагрузка P, Н": "10; —; 30",
        "Жёсткость по опыту c, Н/мм": "2",
        "Источники ошибок": "Трение",
    }


def test_labels_that_were_altered_are_not_believed():
    tab = Tab(hand_out())
    assert shown_with_no_database(tab, {"labels": tab.hidden["labels"][1:], "task0-d": "2,5"}) == {"d": "2,5"}
