import pytest
from django.utils import translation

from tests.handouts.awkward_texts import AWKWARD, HEAD, PLACES, TABLE, filled, nested
from tests.handouts.trying import errors, solved


def summed(length):
    return "a+1." + "0" * (length - 4)


def columns(terms):
    """Sums of 49 names, and one name at a time for the rest."""
    formulas = ["+".join("x" * 49)] * (terms // 50) + ["x"] * (terms % 50)
    return "table: T\nmeasure: x|||1\n" + "".join(f"find: y_{n} = {each}\n" for n, each in enumerate(formulas)) + "end"


def formulas(length):
    sizes = [1000] * (length // 1000 - 1) + [1000 + length % 1000]
    return HEAD + "".join(f"find: y_{place} = {summed(size)}\n" for place, size in enumerate(sizes))


LIMITS = {
    "200 KB": (200 * 1024, lambda size: HEAD + "я" * 50_000 + "x" * (size - len(HEAD) - 100_000)),
    "20000 lines": (20_000, lambda size: HEAD + "\n" * (size - 2) + "Text."),
    "500 statements": (500, lambda size: "".join(f"given: a_{number}|||1\n" for number in range(size))),
    "10000 characters": (10_000, lambda size: "given: a | | " + "x" * (size - 13)),
    "200 rows": (200, lambda size: f"table: T | {size}\nmeasure: x\nend"),
    "30 deep": (30, lambda size: f"{HEAD}find: y = {nested('(@)', size)}"),
    "2000 characters": (2000, lambda size: f"{HEAD}find: y = {summed(size)}"),
    "40000 characters": (40_000, formulas),
    "40 letters": (40, lambda size: f"given: {'q' * size}|||1"),
    "100 operations": (100, lambda size: f"{HEAD}find: y = a{'·a' * size}"),
    "5000 terms": (5000, columns),
    "1000 values": (1000, lambda size: HEAD + "{a} " * size),
    "10000 cells": (50, lambda size: TABLE + "".join(f"find: y_{n} = x\n" for n in range(size - 1)) + "end"),
    "8 curves": (8, lambda size: f"table: T\nmeasure: x|||1;2\nend\ngraph: {';'.join('x' * size)} | x"),
    "too large": (308, lambda size: f"{HEAD}find: y = (5a)^{size}"),
}


@pytest.mark.parametrize("said", LIMITS)
def test_a_limit_may_be_reached_but_not_passed(said):
    limit, text = LIMITS[said]
    with translation.override("en"):
        assert errors(text(limit)) == []
        (error,) = errors(text(limit + 1))
    assert said in error.message


def test_a_student_may_enter_200_rows_and_no_more():
    text = "table: T\nmeasure: x\nend\nfind: y = sum(x)"
    assert solved(text, x=[1] * 200)["results"] == {"y": 200}
    for typed in ([1] * 201, "1\n" * 50_000, "1" + " " * 190_000 + "2"):
        assert list(solved(text, x=typed)["errors"]) == ["x"]


@pytest.mark.parametrize(
    ("kind", "refused"),
    [
        *(("chained conditions", True), ("unknown names", True), ("unknown values", True), ("long sums", True)),
        *(("broken lines", True), ("tower of powers", True), ("wide text table", True), ("many options", True)),
        *(("chain of steps", False), ("nested roundings", False), ("nested statistics", False)),
    ],
)
def test_an_awkward_text_is_refused_or_solved(kind, refused):
    assert bool(errors(AWKWARD[kind])) == refused


@pytest.mark.parametrize(
    ("place", "run", "refused"),
    [("prose", "\r", True), ("prose", "*a ", False), ("formula", ";", False), ("drawing", ";", True)],
)
def test_a_long_run_of_one_mark_is_refused_or_printed(place, run, refused):
    assert bool(errors(filled(run, *PLACES[place]))) == refused
