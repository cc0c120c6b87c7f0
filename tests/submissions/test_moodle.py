import csv
import html
import io

import pytest
from django.urls import reverse

from tests.factories import AllocationFactory
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import Book


@pytest.fixture
def book(allocation):
    allocation.student.id_number = "007"
    allocation.student.save()
    return Book(allocation.assignment)


def ask(book, **fields):
    return book.client.get(reverse("submissions:moodle", args=[book.assignment.pk]), {"by": "id_number"} | fields)


def rows(response):
    return list(csv.reader(io.StringIO(response.text)))[1:]


@pytest.mark.parametrize(
    ("scale", "typed", "maximum", "cell"),
    [
        ("pass-fail", "1", "100", "100.00"),
        ("pass-fail", "0", "100", "0.00"),
        ("2-5", "5", "100", "100.00"),
        ("2-5", "4", "5", "4.00"),
        ("2-5-halves", "4.5", "12,5", "11.25"),
        ("letters", "B", "20", "17.00"),
        ("0-100", "87", "7.5", "6.53"),
    ],
)
def test_points_are_a_share_of_the_items_maximum(book, allocation, scale, typed, maximum, cell):
    book.set_rules(scale=scale)
    book.enter(allocation.student, typed)
    assert rows(ask(book, item="points", maximum=maximum)) == [["007", cell]]


@pytest.mark.parametrize(("typed", "word"), [("59", "неуд"), ("60", "уд"), ("89", "хор"), ("90", "отл")])
def test_a_scale_gets_its_own_words_and_the_pass_mark_counts(book, allocation, typed, word):
    book.set_rules(scale="0-100", pass_mark="60")
    book.enter(allocation.student, typed)
    words = {"word-2": "неуд", "word-3": "уд", "word-4": " хор ", "word-5": "отл"}
    assert rows(ask(book, item="scale", maximum="unused", **words)) == [["007", word]]
    assert "«60–74»" in ask(book, by="").text


@pytest.mark.parametrize(
    ("fields", "wrong"),
    [
        *(({"item": "points", "maximum": each}, "maximum") for each in ("", "0", "nan", "1e999", "сто")),
        *(({"item": "scale", "word-1": "да", "word-0": each}, "word-0") for each in ("", "-", "=A1", "нет, да")),
        ({"item": "letters", "maximum": "5"}, "item"),
    ],
)
def test_an_item_that_moodle_would_misread_is_refused_and_stays_typed(book, fields, wrong):
    book.set_rules(scale="pass-fail")
    response = ask(book, **fields)
    assert (response.status_code, list(response.context["form"].errors)) == (400, [wrong])
    assert response.context["form"][wrong].value() == fields[wrong]


def test_comments_reach_moodle_as_text(book, allocation):
    typed = '=1+1 <b>d</b> < 20;=A1 "C:\\"\nвторая строка'
    book.set_rules(scale="2-5")
    book.review(make_attempt(allocation), grade="4", comment=typed)
    on_paper = AllocationFactory(assignment=book.assignment, student__id_number="008").student
    book.enter(on_paper, "3", comment="На бумаге")
    found = {key: comment for key, _grade, comment in rows(ask(book, item="points", maximum="5", comments="on"))}
    assert {key: html.unescape(text) for key, text in found.items()} == {"007": typed, "008": "На бумаге"}
    assert not set(found["007"]) & set('<"\\=')
