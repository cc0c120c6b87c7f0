"""A comma that English may mean as a mark of thousands."""

import pytest
from django.utils import translation

from calculations.batch import solve_item
from calculations.column_inputs import ColumnInput
from calculations.handouts import compile_handout
from calculations.handouts.ready import ready_handouts
from calculations.inputs import NumberInput
from calculations.problems import get_problem
from tests.factories import STANDARD_SPECIMEN

PROBLEM = get_problem("truss-gusset")


def read(language, **typed):
    with translation.override(language):
        return PROBLEM.read(STANDARD_SPECIMEN | typed)


@pytest.mark.parametrize(("typed", "value"), [("1,500", 1.5), ("450,000", 450), ("1,500 MN", 1500)])
def test_it_is_read_as_a_point_and_questioned_in_english_only(typed, value):
    english, russian = read("en", force=typed), read("ru", force=typed)
    assert english.values["force"] == russian.values["force"] == value
    assert f"was read as {value}\u00a0kN. Did you mean {typed.replace(',', '')}?" in english.questions["force"]
    assert typed not in russian.questions.get("force", "")


@pytest.mark.parametrize("typed", ["0,500", "450,5", "450,50", "450,5000", "1,500.0", "1 500,000", "450.000", 450])
def test_a_comma_with_one_meaning_is_not_questioned(typed):
    assert "comma" not in read("en", force=typed).questions.get("force", "")


def test_a_refusal_says_how_the_comma_was_read():
    assert "Did you mean 1000 N?" in read("en", force="1,000 N").errors["force"]


def test_repeated_readings_and_columns_are_questioned_too():
    assert "“20,100” was read as 20.1" in read("en", d="20; 20,100").questions["d"]
    column = ColumnInput(key="F", label="Force", cell=PROBLEM.input("force"), table=0)
    with translation.override("en"):
        assert column.comma_question("900\n1,200").startswith("Row 2: “1,200” was read as 1.2")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_solve_warns_of_inputs_and_answers(language):
    item = {"problem": PROBLEM.key, "inputs": STANDARD_SPECIMEN | {"force": "500,000 N"}}
    key = next(iter(PROBLEM.solve(read("en").values).results))
    with translation.override(language):
        warnings = solve_item(item).warnings
        warnings += solve_item(item | {"inputs": STANDARD_SPECIMEN, "answers": {key: "1,500"}}).warnings
    assert [text.partition(" was read")[0] for text in warnings] == (
        ["force: “500,000 N”", f"{key}: “1,500”"] if language == "en" else []
    )


@pytest.mark.parametrize(
    ("handout", "messages", "is_warned"), [("en", "ru", True), ("en", "en", True), ("ru", "ru", False)]
)
def test_solve_warns_for_an_english_handout_in_any_language(handout, messages, is_warned):
    text = next(each for each in ready_handouts() if each.name == "torsion").text(handout)
    key = next(each.key for each in compile_handout(text).given if isinstance(each, NumberInput))
    with translation.override(messages):
        warnings = solve_item({"handout": text, "inputs": {key: "1,500"}}).warnings
    assert any("“1,500” was read as 1.5" in each for each in warnings) == is_warned
