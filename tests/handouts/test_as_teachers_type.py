import math

import pytest
from django.utils import translation
from django.utils.html import strip_tags

from calculations.blocks import Heading, Listing, Step, Writing
from calculations.decoding import decode_text
from calculations.handouts import check_handout
from tests.handouts.trying import errors, printed, sample, value


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


def words(text):
    return strip_tags(printed(sample(text))).replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("given", "formula", "unit", "expected"),
    [
        ("HB | HB | Hardness | 200", "2·HB", "", 400),
        ("ε | με | Strain | 250", "ε", "%", 0.025),
        ("ε | 10⁻⁶ | Strain | 250", "ε", "", 250e-6),
        ("N | л.с. | Power | 10", "N", "кВт", 7.3549875),
        ("N | hp | Power | 10", "N", "kW", 7.4569987),
        ("V | cm³ | Volume | 27", "∛V", "mm", 30),
        ("n | об/мин | Speed | 1000", "2πn", "рад/с", 1000 * math.pi / 30),
    ],
)
def test_a_lab_s_usual_units_and_signs_are_read(given, formula, unit, expected):
    assert value(formula, unit, f"given: {given}") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("given: S | psi | Proof | 85,000", "read as 85.000"),
        ("given: F | kN | F | 10\ngiven: A | cm² | A | 2\nfind: σ = 10·F/A | MPa", "factor 10 "),
        ("given: l | m | l | 2\nfind: θ = 57,3/l | °/m", "factor 57.3 "),
        ("given: n | rpm | n | 900\nfind: ω = n | rad/s", "2πn"),
        ("given: n | pcs | n | 5\nfind: t = student(n; 0,05)", "confidence level"),
    ],
)
def test_a_habit_that_would_give_a_wrong_number_gets_a_warning(text, cause):
    assert [cause in warning.message for warning in check_handout(text).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("table: T\nmeasure: d | mm | D | 100 200 300\nend", "semicolons"),
        ("table: T\nmeasure:\td\tmm\tD\t10\t11\t12\nend", "semicolons"),
        ("given: T | °F | T | 70", "not a known unit"),
        ("given: E | MPa | E | 2·105", "2·10^5"),
        ("given: H | | H | 200\nfind: σ = 3,5·H | MPa", "as a given"),
    ],
)
def test_what_would_be_misread_is_one_error_with_its_mend(text, cause):
    assert [cause in error.message for error in errors(text)] == [True]


def test_a_failed_check_s_label_is_quoted_and_not_claimed():
    sheet = sample("given: s | MPa | s | 200\ngiven: [s] | MPa | a | 160\ncheck: s ≤ [s] | The joint is safe")
    assert sheet.conclusion[0].startswith("Check “The joint is safe”: ") and sheet.conclusion[0].endswith("fails.")


def test_an_interval_ends_where_its_error_s_two_digits_do():
    text = "given: E | MPa | E | 207912\ngiven: ΔE | GPa | e | 6,859\nconclude: E = {E} ± {ΔE}."
    assert "E = (2.079 ± 0.069)·10⁵ MPa." in words(text)


def test_an_interpolation_shows_its_two_rows():
    text = "reference: R | T\nn | λ | φ\na | 80 | 0,75\nb | 90 | 0,69\nend\ngiven: λ | | L | 85\n"
    assert "0.75 + (0.69 − 0.75)·(85 − 80)90 − 80" in words(text + "find: φ = interpolate(λ; R.λ; R.φ)")


def test_a_requirement_prints_nothing_and_a_scatter_uses_the_teacher_s_own_mean():
    text = "table: T\nmeasure: d | mm | D | 1; 2; 6\nend\nrequire: sum(d) > 0\n"
    text += "find: m = mean(d) | mm\nfind: s = stdev(d) | mm"
    assert [block.result.key for block in sample(text).blocks if isinstance(block, Step)] == ["m", "s"]
    assert "Σ(d − m)²" in words(text)


def test_givens_and_measurements_that_alternate_make_two_lists():
    sheet = sample("# Lab 3. Springs\ngiven: a | | A | 1\nmeasure: b | | B | 2\ngiven: c | | C | 3")
    assert [[item.key for item in each.items] for each in sheet.blocks if isinstance(each, Listing)] == [
        ["a", "c"],
        ["b"],
    ]
    assert sheet.problem.title == "Springs"


def test_one_stray_zero_byte_does_not_make_a_file_utf_16():
    assert decode_text(b"given: F | kN | Force | 10\n" * 3 + b"\0x").startswith("given: F")


def test_lines_pasted_from_word_keep_their_aim_and_headings():
    pasted = (
        "Лабораторная работа № 5\nЦель работы: определить модуль.\nТеория\nЗакон Гука: сила растёт\nс удлинением.\n"
    )
    sheet = sample(pasted + "given: a | | A | 1")
    assert (sheet.problem.aim, sheet.blocks[0]) == ("Определить модуль.", Heading("Теория"))
    assert sheet.blocks[1].parts[0].text == "Закон Гука: сила растёт с удлинением."


def test_a_step_after_the_student_s_section_is_not_printed_as_part_of_it():
    sheet = sample("given: a | | A | 1\nwrite: Errors\nfind: b = 2a")
    assert [type(block) for block in sheet.blocks] == [Listing, Writing, Heading, Step]
