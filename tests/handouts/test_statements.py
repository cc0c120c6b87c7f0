import pytest
from django.utils import translation

from calculations import blocks
from calculations.batch import solve_item
from calculations.handouts import check_handout, compile_handout
from calculations.problems import get_problem
from tests.handouts.trying import BRACKET, PLAIN, SPRING, errors, printed, sample, solved

BAR = "given: F | kN | Force | 10\ngiven: d | mm | Diameter | 5\n"
ROWS = "table: Trials | 2…4\nmeasure: x | mm | Travel\nmeasure: P | N | Load\n{}\nend\n{}"


@pytest.fixture(autouse=True)
def english(default_language):
    with translation.override("en"):
        yield


def blocks_of(sheet, kind):
    return [block for block in sheet.blocks if isinstance(block, kind)]


@pytest.mark.parametrize("line", ["given: x | mm | X | 4", "  ДАНО :x|мм|X|4", "Given:\tx\tmm\tX\t4\t"])
def test_a_statement_is_read_in_either_language_and_any_case_with_bars_or_tabs(line):
    assert solved(f"{line}\r\nНайти: y = 2x | см")["results"] == {"y": 0.8}


def test_a_given_value_is_a_default_and_a_measured_one_is_not():
    assert list(solved(BRACKET)["errors"]) == ["d"]
    assert solved(BRACKET, d="25.4 mm", alpha=0)["results"]["u"] == pytest.approx(100 * 2 / (2 * 0.785398) / 15, 1e-5)


@pytest.mark.parametrize(
    ("allowed", "good", "bad"),
    [("1…5", 5, 5.01), ("-1..5", -1, -2), ("10; 12; 16", 12, 11), ("", -1e99, "1e999")],
)
def test_a_range_bounds_what_is_accepted(allowed, good, bad):
    text = f"measure: x | mm | X | | {allowed}\nfind: y = x | mm"
    assert solved(text, x=good)["results"] == {"y": good}
    assert list(solved(text, x=bad)["errors"]) == ["x"]


def test_counts_are_whole_and_choices_are_from_their_list():
    assert list(solved("given: n | шт\ngiven: c | up; down", n=2.5, c="left")["errors"]) == ["n", "c"]


@pytest.mark.parametrize(
    ("sign", "holds"), [("≤", True), ("<=", True), ("≥", True), (">=", True), ("<", False), (">", False)]
)
def test_a_check_at_its_limit_follows_its_sign(sign, holds):
    assert solved(f"{PLAIN}check: 0.1·b {sign} 0.3 | Edge")["checks"] == {"Edge": holds}


def test_a_comparison_is_a_check_only_with_a_tolerance():
    sheet = sample(f"{PLAIN}compare: b; a | Free\ncompare: b; a | Tight | 49\ncompare: a; b | Loose | 34 %")
    assert sheet.checks == {"Tight": False, "Loose": True}
    assert "by 50\xa0%" in printed(sheet)


def test_a_requirement_refuses_the_last_input_that_it_names():
    assert solved(f"{PLAIN}require: b > a | Too wide.", a=5)["errors"] == {"a": "Too wide."}


def test_a_table_skips_empty_cells_and_its_check_needs_every_row():
    text = ROWS.format("find: g = x − previous(x) | mm\ncheck: g < 2x/3 | Even", "find: m = mean(g) | mm")
    answer = solved(text, x="1\n2\n—\n9", P=[1, 2, None, 4])
    assert (answer["results"], answer["checks"]) == ({"g": [None, 1, None, None], "m": 1}, {"Even": True})
    assert solved(text, x=[1, 2, 9], P="1; 2; 3")["checks"] == {"Even": False}


def test_the_report_follows_the_text():
    spring, bracket = sample(SPRING), sample(BRACKET)
    assert spring.problem.title == "Жёсткость пружины"
    assert "Row 2 is worked out" in printed(spring)
    assert spring.conclusion == ["Жёсткость равна 5\xa0N/mm."]
    (graph,) = blocks_of(spring, blocks.Graph)
    assert graph.curves[0].line == pytest.approx((1.95, 0.05))
    assert [each.heading for each in blocks_of(spring, blocks.Writing)] == ["Наблюдения"]
    assert [each.is_photo for each in blocks_of(bracket, blocks.Picture)] == [False, True]
    kinds = list(dict.fromkeys(type(block).__name__ for block in bracket.blocks))
    assert kinds == ["Prose", "Picture", "Listing", "Step", "Check"]


def test_a_conclusion_needs_its_condition_and_is_made_from_the_results_if_there_is_none():
    assert sample(f"{PLAIN}conclude: Less. | a < b\nconclude: More. | a > b").conclusion == ["Less."]
    result, check = sample(f"{PLAIN}find: y = ab | | Area\ncheck: y < 5 | Size").conclusion
    assert "6" in result and "fails" in check


def test_a_drawing_takes_the_handouts_values():
    example = get_problem("weld-butt").example
    line = f"drawing: weld-butt | Weld | load = {example['load']}; process = {example['process']}; thickness = 2d"
    assert "also needs: length" in errors(BAR + line)[0].message
    (figure,) = blocks_of(sample(f"{BAR}{line}; length = 40d"), blocks.Figure)
    assert [figure.borrowed().values[key] for key in ("thickness", "length")] == [10, 200]


def test_the_mean_of_a_calculated_column_follows_that_columns_working():
    sheet = sample("table: T\nmeasure: x|||1; 2\nfind: c = 2x\nfind: e = c − mean(c)\nend")
    assert [step.result.symbol[0] for step in blocks_of(sheet, blocks.Step)] == ["c", "c", "e"]
    assert [step.result.value for step in blocks_of(sheet, blocks.Step)] == [2, 3, -1]


@pytest.mark.parametrize("line", ["find: w = π·n/30 | rad/s", "find: s = 1000·F/d² | MPa"])
def test_a_factor_that_may_convert_units_again_is_warned_of(line):
    (warning,) = check_handout(f"{BAR}given: n | rpm | Speed | 60\n{line}").warnings
    assert warning.line == 4 and "convert units" in warning.message


def test_the_teachers_text_stays_text():
    html = printed(sample(f"{PLAIN}<i>x</i> {{{{ a }}}} $<u>$\nfind: y = a | | <script>\ncheck: a < b | <img src=x>"))
    assert not any(tag in html for tag in ("<i>x", "<u>", "<script", "<img"))


def test_the_same_text_is_compiled_once():
    assert compile_handout(SPRING) is compile_handout("".join(SPRING))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("find: τ = F/d | MPa", "Is a length missing in the denominator?"),
        ("find: τ = F/d²", "The result has no unit"),
        ("find: y = F + d | kN", "cannot be added"),
        ("check: F/d^2 ≤ 160", "F/d² (kN/mm²) and 160"),
        ("check: d^1.5 ≤ F", "d^(1.5)"),
        ("find: y = d + 2 | mm", "Formulas hold no units"),
        ("find: y = D | mm", "There is no quantity D. Did you mean d?"),
        ("find: y = z | mm\ngiven: z | mm | | 1", "declared on line 4"),
        ("find: y = y", "has no value yet"),
        ("find: q = F/2d | N/mm", "F/(2d) or (F/2)·d"),
        ("find: y = sqr(4)", "Did you mean sqrt?"),
        ("find: y = sin(d)", "must have no unit"),
        ("find: y = (d | mm", "left open"),
        ("find: y = max(d, d) | mm", "semicolon"),
        ("find: y = mean(d) | mm", "takes a column"),
        ("find: y = if(1 < 2; 1)", "wrong number of arguments"),
        ("find: y = __import__('os')", "cannot stand here"),
        ("find: y", "equals sign is missing"),
        ("measure: d | mm | | 1", "already declared on line 2"),
        ("given: x | kNewt", "not a known unit"),
        ("given: x | mm | X | 50 | 1…9", "cannot be used"),
        ("given: x | mm | X | 5 | 9…1", "lower end"),
        ("gven: x | mm", "looks like a statement"),
        ("check: d | Size", "compares nothing"),
        ("compare: d | Size", "two values"),
        ("table: T\nmeasure: x | mm", "never closed"),
        ("end", "no table or reference to end"),
        ("graph: F | d", "is one value"),
        ("drawing: bridge", "There is no drawing"),
        ("slip: d = 2", "is not calculated"),
        ("option: kgf = 3 N", "kgf = 10 N"),
        ("The load is {f}.", "Did you mean F?"),
    ],
)
def test_an_error_names_its_line_and_the_mend(line, said):
    (error,) = errors(BAR + line)
    assert error.line == 3 and said in error.message


def test_all_errors_come_at_once_in_the_teachers_language():
    with translation.override("ru"):
        message = solved(f"{BAR}найти: τ = F/d | МПа\nнайти: y = 2D | мм\nнайти: z = τ + y")["errors"]["handout"]
    first, second = message.split("\n")
    assert first.lower().startswith("строка 3: слева мпа, а формула даёт н/мм. не пропущена ли длина")
    assert second.lower() == "строка 4: нет величины d. может быть, d?"


@pytest.mark.parametrize(
    ("inside", "after", "x", "said"),
    [
        ("find: c = P/x | N/mm | Rate", "", [1, 0], "“Rate c” cannot be calculated in row 2: a division by zero"),
        ("find: r = ln(x/max(x)) | | Log", "", [-1, 1], "“Log r” cannot be calculated in row 1"),
        ("", "find: c = mean(P/x) | N/mm | Rate", [1, 0], "“Rate c” cannot be calculated in row 2"),
        ("", "find: c = slope(P; x) | N/mm | Rate", [3, 3], "“Rate c” cannot be calculated: a line needs"),
        ("", "graph: P | x | Plot | line", [3, None], "“Plot” cannot be calculated: a line needs"),
        ("find: h = next(x; channels.h) | mm", "", [90, 900], "in row 2: 900\xa0mm is off the table"),
        ("find: v = x^9 | mm^9 | Big", "", [1, 1e40], "in row 2: the result is too large"),
        ("require: x > 0 | Not above zero.", "", [1, 0], "Row 2: Not above zero."),
        ("", "", [1, "", 3], "Row 2: Enter the value"),
        ("", "", [1], "from 2 to 4"),
    ],
)
def test_input_that_gives_no_value_is_a_message_that_names_the_step_and_the_row(inside, after, x, said):
    assert said in solved(ROWS.format(inside, after), x=x, P=[1, 2])["errors"]["x"]


def test_a_slip_gets_its_hint():
    text = f"{PLAIN}find: y = a·b²\nslip: y = a·b | Square it."
    assert solve_item({"handout": text, "answers": {"y": 6}}).marks["y"]["hint"] == "Square it."
