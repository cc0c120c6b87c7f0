"""No text and no input may raise."""

import random
import re

import pytest

from calculations.batch import solve_item
from calculations.handouts import check_handout, compile_handout
from calculations.handouts.formulas.tree import FUNCTIONS
from calculations.handouts.text.lines import KEYWORDS
from tests.handouts.trying import BRACKET, SPRING, printed

BITS = [
    *"|;:$(){}[]^_/·−+=<≥,.%°²√#*\\\t\n\r\0 0dPλπ²½٣\u202e\ud800\ue002",
    *("…", "1e308", "1e-320", "10^", " and ", "{d}", "{P}", "$$", "\\frac{", "<b>", "{number}", "%s", "кг", "end\n"),
    *(f"{name}(" for name in FUNCTIONS.values()),
    *(f"\n{keyword}: " for keyword in KEYWORDS),
]
NUMBERS = [0, -1, 1, 2, 7.5, "0,3", 1e-9, 1e11, 1e-300, 5e-324, 1e300, 1.7e308, -1.7e308]
ODD = [*NUMBERS, None, "", "—", "x", "3 kg", "1/0", True, [], {"a": 1}, [[1]], float("nan"), 10**400, "\ud800"]


def assert_is_handled(text):
    findings = check_handout(text)
    lines = len(re.split(r"\r\n|\r|\n", text))
    assert findings.problem or findings.errors
    assert all(1 <= line <= lines and message for line, message in findings.errors + findings.warnings)
    return bool(findings.sample and printed(findings.sample))


def mutated(text, rng):
    words = re.findall(r"\w+|\W", text)
    for _ in range(rng.randint(1, 2)):
        place = rng.randrange(len(words))
        words[place : place + rng.randint(0, 2)] = rng.choice(([], [rng.choice(BITS)], [rng.choice(words)]))
    lines = "".join(words).split("\n")
    if rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
    return "\n".join(lines)


def formula(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(["a", "b", "x", "x", "z", "0", "2", "0.5", "5 %", "30°", "1e200", "π", "k.p"])
    one, other, third = (formula(rng, depth - 1) for _ in range(3))
    return rng.choice(
        [
            *(f"({one} {sign} {other})" for sign in "+−·/^"),
            f"{rng.choice(['sqrt', 'abs', 'ln', 'tan', 'asin', 'exp', 'up', 'round', '−'])}({one})",
            f"{rng.choice(['mean', 'sum', 'count', 'min', 'first', 'last', 'stdev', 'previous'])}(x·{one})",
            f"{rng.choice(['max', 'down', 'student'])}({one}; {other})",
            f"{rng.choice(['slope', 'intercept'])}(z + {one}; x)",
            f"if({one} < {other}{rng.choice(['', ' < 9', ' or a > 1', ' and z > 0'])}; {third}; {one})",
            rng.choice([f"next({one}; R.p)", f"interpolate({one}; R.p; R.q)"]),
        ]
    )


def tangled(rng):
    one, other = formula(rng, 3), formula(rng, 1)
    inside = [f"find: y = {one}", f"check: {one} ≤ {other}", f"compare: {one}; {other} | | 5", f"require: {one} > 0"]
    line = rng.choice([*inside, f"slip: w = {one}"])
    after = rng.choice([*inside, f"graph: x·{one} | z | | line", f"conclude: {{w}} | {one} > 0"])
    line, after = (line, "") if rng.random() < 0.6 else ("", after)
    return (
        "reference: R\nrow | p | q\nr | 1 | 5\ns | 90 | -\nt | 200 | 7\nend\ngiven: k | R | | s\n"
        f"given: a | | | 2\ngiven: b | % | | {rng.choice(NUMBERS)}\ntable: T\nmeasure: x | | | 1; 2; 4\n"
        f"measure: z | | | 3; -; {rng.choice(NUMBERS)}\nfind: w = x + 1\n{line}\nend\n{after}"
    )


def test_random_text_gives_a_handout_or_errors_by_line():
    rng = random.Random(1)
    for _ in range(400):
        assert_is_handled("given: d | mm | D | 5\n" + "".join(rng.choices(BITS, k=rng.randint(0, 40))))


@pytest.mark.parametrize("text", [SPRING, BRACKET], ids=["spring", "bracket"])
def test_a_damaged_handout_gives_a_handout_or_errors_by_line(text):
    rng = random.Random(2)
    assert 10 < sum(assert_is_handled(mutated(text, rng)) for _ in range(120)) < 110


def test_functions_nested_in_any_way_print_or_are_refused():
    rng = random.Random(3)
    assert sum(assert_is_handled(tangled(rng)) for _ in range(500)) > 80


@pytest.mark.parametrize("text", [SPRING, BRACKET], ids=["spring", "bracket"])
def test_any_input_gives_a_message_or_a_worksheet(text):
    rng, problem, sheets = random.Random(4), compile_handout(text), 0
    for _ in range(150):
        inputs = dict(problem.example)
        for item in rng.sample(problem.inputs, rng.randint(1, 2)):
            is_column = item.multiline and rng.random() < 0.8
            inputs[item.key] = rng.choices([*NUMBERS, None], k=4) if is_column else rng.choice(ODD)
        outcome = solve_item({"handout": text, "inputs": inputs})
        assert printed(outcome.sheet) if outcome.sheet else all(outcome.errors.values())
        sheets += bool(outcome.sheet)
    assert sheets > 3
