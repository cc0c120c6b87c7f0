import json
import math

import pytest
from django.utils import translation

from calculations import slips
from calculations.handouts import compile_handout
from calculations.marking.marks import Kind, Mark, mark_answers, score
from calculations.marking.questions import questions_of, written

ROD = """# Rod
given: τ_ref | MPa | Strength by the handbook | 300
measure: d | mm | Diameter | 8
measure: F | kN | Force | 31
find: A = πd²/4 | mm² | Area
slip: A = πd² | The diameter is taken for the radius.
find: τ = F/(2A) | MPa | Strength
slip: τ = F/A | There are two planes.
find: Δ = τ − τ_ref | MPa | Excess
find: Δ_2 = 2Δ | MPa | Twice the excess
check: Δ ≥ 0 | The rod is strong enough
compare: τ; τ_ref | Agreement | 10
"""
AREA = math.pi * 16
STRENGTH = 31000 / 2 / AREA

SPRING = """# Spring
table: Readings
  given: P | N | Load | 1; 10; 100; 1000
  measure: u | mm | Reading | 0,02; 0,21; 2,0; 21
  find: Δu = u − previous(u) | mm | Increment
  find: W = P·u/2 | N·mm | Work
  slip: W = P·u | The force grows from zero.
  find: V = 3W | N·mm | Work of three springs
  check: W ≤ W/2 + P·u/3 | Every row is elastic
end
given: W_0 | N·mm | Limit | 3000
find: W_m = mean(W) | N·mm | Mean work
check: W_m ≤ W_0 | The work is small
"""
WORK = [0.01, 1.05, 100, 10500]


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


def solved(text):
    problem = compile_handout(text)
    return problem.solve(problem.read(problem.example).values)


def marked(text, answers, tolerance=1):
    marks = mark_answers(solved(text), answers, tolerance)
    return [marks[key] for key in answers]


def kinds(text, answers, tolerance=1):
    return [mark.kind for mark in marked(text, answers, tolerance)]


def one_step(givens, find):
    return "# One step\n" + "".join(f"given: {each}\n" for each in givens) + f"find: {find} | Result\n"


@pytest.mark.parametrize("text", [ROD, SPRING])
def test_the_worksheets_own_results_are_right(text):
    sheet = solved(text)
    assert {mark.kind for mark in mark_answers(sheet, sheet.results | sheet.checks).values()} == {Kind.RIGHT}


def test_a_handouts_own_slip_is_named_and_what_follows_is_carried():
    stress = STRENGTH / 4
    answers = {"A": 4 * AREA, "τ": stress, "Δ": stress - 300, "Δ_2": 2 * stress - 600}
    first, *rest = marked(ROD, answers | {"The rod is strong enough": "no", "Agreement": "no"})
    assert (first.kind, first.hint) == ("wrong", "The diameter is taken for the radius.")
    assert [mark.kind for mark in rest] == ["carried"] * 5


def test_two_slips_of_one_step_are_told_apart():
    text = one_step(["a | mm | Side | 3"], "b = 2a | mm") + "slip: b = 3a | Thrice.\nslip: b = 5a | Five times."
    marks = [marked(text, {"b": answer})[0] for answer in (9, 15)]
    assert [mark.hint for mark in marks] == ["Thrice.", "Five times."] and score(marks) == 0


def test_a_slip_is_seen_through_blank_steps():
    assert marked(ROD, {"Δ_2": STRENGTH / 2 - 600})[0].hint == "The diameter is taken for the radius."
    assert marked(ROD, {"Δ": STRENGTH / 1000 - 300}, 0.01)[0].slips == (slips.UNCONVERTED,)


def test_nothing_is_guessed_from_a_name_and_a_check_keeps_its_own_title():
    assert marked(ROD, {"A": AREA / 4}) == [Mark(Kind.WRONG)]
    assert [each.label for each in questions_of(solved(ROD))[-2:]] == ["The rod is strong enough", "Agreement"]


@pytest.mark.parametrize(
    ("excess", "twice", "kind"), [(-7, -14, "carried"), (0, 0, "carried"), (5e8, 1e9, "wrong"), (-7, 14, "wrong")]
)
def test_a_negative_or_zero_difference_is_carried_but_an_absurd_one_is_not(excess, twice, kind):
    assert kinds(ROD, {"Δ": excess, "Δ_2": twice}) == ["wrong", kind]


def test_zeros_throughout_earn_nothing():
    text = one_step(["a | mm | Side | 3"], "b = 2a | mm") + "find: c = 2b | mm | Next\n"
    assert kinds(text, {"b": 0, "c": 0}) == ["wrong", "wrong"]


@pytest.mark.parametrize(("typed", "kind"), [(">=", "right"), ("<", "wrong"), ("yes", "right")])
def test_a_verdict_may_be_given_by_the_sign_of_its_own_check(typed, kind):
    assert kinds(ROD, {"The rod is strong enough": typed}) == [kind]


STRESS = (["F | kN | Force | 30", "A | cm² | Area | 7", "G | MPa | Prestress | 11"], "x = F/A + G | MPa")
INCHES = (["M | kip·ft | Moment | 5", "W | in³ | Modulus | 7"], "x = M/W | ksi")


@pytest.mark.parametrize(
    ("step", "answer", "slip"),
    [
        (STRESS, 30 / 700 + 11, slips.UNCONVERTED),
        (STRESS, 30000 / 7 + 11, slips.UNCONVERTED),
        (STRESS, 30 / 7 + 11, slips.UNCONVERTED),
        (STRESS, (30000 / 700 + 11) * 1e6, slips.UNCONVERTED),
        (STRESS, -(30000 / 700 + 11), slips.SIGN),
        (INCHES, 5 / 7, slips.UNCONVERTED),
        (INCHES, 60000 / 7, slips.UNCONVERTED),
        ((["l | m | Path | 9", "t | min | Time | 2"], "x = l/t | m/s"), 4.5, slips.UNCONVERTED),
        ((["a | mm | Gain | 3", "b | mm | Length | 70"], "x = a/b | %"), 3 / 70, slips.PER_CENT),
        ((["a | mm | Gain | 3", "b | mm | Length | 70"], "x = a/b | "), 300 / 70, slips.PER_CENT),
        ((["ε | % | Strain | 3", "b | mm | Length | 70"], "x = b(1 + ε) | mm"), 280, slips.PER_CENT),
        ((["α | ° | Angle | 30", "b | mm | Length | 70"], "x = b·sin(α) | mm"), 70 * math.sin(30), slips.DEGREES),
        ((["a | mm | Rise | 3", "b | mm | Run | 7"], "x = atan(a/b) | °"), math.atan(3 / 7), slips.DEGREES),
        ((["a | mm | Length | 79", "b | mm | Pitch | 10"], "x = up(a/b) | pcs"), 7, slips.ROUNDED_WRONGLY),
        ((["a | mm | Length | 79", "b | mm | Pitch | 10"], "x = up(a/b) | pcs"), 7.9, slips.NOT_ROUNDED),
        ((["a | mm | Length | 71", "b | mm | Pitch | 10"], "x = 2·down(a/b) | pcs"), 16, slips.ROUNDED_WRONGLY),
        ((["a | mm | Length | 71", "b | mm | Step | 5"], "x = up(a; b) | mm"), 70, slips.ROUNDED_WRONGLY),
        ((["a | mm | One | 3", "b | mm | Other | 7"], "x = if(a ≤ b; 2a; 3b) | mm"), 21, slips.OTHER_CASE),
    ],
)
def test_a_slip_that_any_formula_allows_is_recognised(step, answer, slip):
    assert marked(one_step(*step), {"x": answer}) == [Mark(Kind.WRONG, (slip,))]


def test_the_other_case_is_carried_when_the_students_own_value_leads_there():
    text = one_step(["a | mm | One | 3", "b | mm | Other | 7"], "c = 2a | mm")
    assert kinds(text + "find: x = if(c ≤ b; 2c; 3b) | mm | Size\n", {"c": 8, "x": 21}) == ["wrong", "carried"]


@pytest.mark.parametrize(
    "typed",
    [
        [None, 0.19, 1.79, 19],
        [0.19, 1.79, 19],
        "—; 0,19; 1,79; 19",
        "0,19\n1,79\n19\n",
        "\n0.19\n1.79\n19",
        "0;0,19;1,79;1,9 cm",
    ],
)
def test_a_column_is_read_with_or_without_its_empty_cells(typed):
    assert kinds(SPRING, {"Δu": typed}) == ["right"]
    assert written(questions_of(solved(SPRING))[0], typed) == "—; 0.19; 1.79; 19\u00a0mm"


@pytest.mark.parametrize(
    ("typed", "kind", "hint"),
    [
        ([0.013, 1.05, 100, 10500], "wrong", "Check row 1."),
        ([0.01, 1.2, None, 10500], "wrong", "Check rows 2, 3."),
        ([2 * each for each in WORK], "wrong", "Check rows 1, 2, 3, 4. The force grows from zero."),
        ("0,01; many; 100; 10500", "wrong", "Row 2: “many” is not a number."),
        ("0,01; 1,05", "wrong", "Values needed: 4; entered: 2."),
        ([None] * 4, "blank", ""),
    ],
)
def test_each_cell_is_judged_by_its_own_value_and_the_hint_names_the_rows(typed, kind, hint):
    (mark,) = marked(SPRING, {"W": typed})
    assert mark.kind == kind and mark.hint.startswith(hint)


def test_a_wrong_cell_is_carried_into_cells_statistics_and_verdicts():
    work = [*WORK[:3], 15000]
    answers = {"W": work, "V": [3 * each for each in work], "Every row is elastic": "no"}
    answers |= {"W_m": sum(work) / 4, "The work is small": "no"}
    assert kinds(SPRING, answers) == ["wrong"] + ["carried"] * 4


def test_a_slip_in_a_blank_column_is_seen_in_its_mean():
    assert marked(SPRING, {"W_m": sum(WORK) / 2})[0].hint == "The force grows from zero."


def test_deviations_may_be_worked_from_the_mean_as_it_is_printed():
    text = "# Rod\ntable: Sizes | 3\nmeasure: d | mm | Diameter | 7,95; 7,99; 8,02\n"
    text += "find: e = d − mean(d) | mm | Error\nend"
    assert kinds(text, {"e": [-0.037, 0.003, 0.033]}) == ["right"]
    assert marked(text, {"e": [-0.037, 0.006, 0.033]})[0].rows == (2,)


def test_a_mark_is_stored_with_its_own_slip_and_rows_and_older_ones_still_load():
    (mark,) = marked(SPRING, {"W": [2 * each for each in WORK]})
    loaded = Mark.from_json(json.loads(json.dumps(mark.to_json())))
    assert (loaded, loaded.hint) == (mark, mark.hint)
    assert Mark.from_json(["wrong", "radius"]) == Mark(Kind.WRONG, (slips.RADIUS,))
    assert score([mark, loaded, Mark(Kind.RIGHT), Mark(Kind.RIGHT)]) == 75


def test_a_handout_with_nothing_to_answer_costs_nothing():
    assert score(mark_answers(solved("# Rod\nmeasure: d | mm | Diameter | 8"), {}).values()) == 100


def test_a_chain_as_long_as_a_handout_allows_is_followed():
    steps = "".join(f"find: x_{n} = (x_{n - 1} + x_{n - 2})/2 | mm | Step\n" for n in range(2, 499))
    sheet = solved(f"# Chain\ngiven: x_0 | mm | One | 3\ngiven: x_1 | mm | Two | 6\n{steps}slip: x_2 = x_0 | No mean.")
    # Such means tend to (a + 2b)/3 of any two neighbours.
    assert sheet["x_498"].recalculated({sheet["x_0"]: 30}) == pytest.approx(14)
    assert mark_answers(sheet, {"x_498": 4})["x_498"].hint == "No mean."
    marks = mark_answers(sheet, {f"x_{n}": 7 + 3 * (n % 3) ** 2 for n in range(2, 499)})
    assert {mark.kind for mark in marks.values()} == {Kind.WRONG}


def test_the_longest_table_is_marked_and_its_rows_are_named_briefly():
    readings = "; ".join(map(str, range(1, 201)))
    text = f"# Long\ntable: Rows | 200\nmeasure: u | mm | U | {readings}\nfind: e = u − mean(u) | mm | Error\nend"
    answers = [row - 100.5 + 7 * (row > 150) for row in range(1, 201)]
    assert marked(text, {"e": answers})[0].hint == "Check rows 151–200."
