import random
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest
from django.utils import translation

from calculations.generator.search import generate, usual_pools
from calculations.handouts import check_handout, compile_handout, ready
from calculations.handouts.ready import ready_handouts
from calculations.marking.marks import Kind, mark_answers
from calculations.markup import lower_first
from calculations.problems import get_problem
from tests.handouts.ready_by_hand import BY_HAND, MODES

FOLDER = Path(ready.__file__).parent
HANDOUTS = {handout.name: handout for handout in ready_handouts()}
RUSSIAN_CHOICES = {
    **{"steel": "сталь", "brass": "латунь", "duralumin": "дюралюминий"},
    **{f"steel {grade}": f"сталь {grade}" for grade in (10, 20, 45)},
    **dict(zip(MODES, ("срез заклёпок", "смятие", "разрыв полосы", "срез края"), strict=True)),
}
each_handout = pytest.mark.parametrize("name", HANDOUTS)


@pytest.fixture(params=["ru", "en"])
def language(request):
    with translation.override(request.param):
        yield request.param


@cache
def problem_of(name, language):
    return compile_handout(HANDOUTS[name].text(language))


def statements(name, language, keywords):
    """The fields of each statement that starts with one of the keywords."""
    lines = re.findall(rf"^ *(?:{keywords}): (.*)$", HANDOUTS[name].text(language), re.MULTILINE)
    return [[field.strip() for field in line.split("|")] for line in lines]


def sample_of(name):
    def value(text):
        return float(text) if re.fullmatch(r"[\d.]+", text) else text

    return {
        key: [value(entry) for entry in text.split("; ")] if ";" in text else value(text)
        for key, _unit, _label, text, *_range in statements(name, "en", "given|measure")
    }


def draws(name, count):
    rng, sample = random.Random(9), sample_of(name)
    yield sample
    for _draw in range(count):
        yield sample | {key: rng.choice(values) for key, values in BY_HAND[name][1].items()}


def read(name, language, inputs):
    """Takes the English handout's names; the Russian one declares its inputs in the same order."""
    keys = [fields[0] for fields in statements(name, language, "given|measure|дано|измерить")]
    choices = RUSSIAN_CHOICES if language == "ru" else {}
    values = (choices.get(value, value) if isinstance(value, str) else value for value in inputs.values())
    return problem_of(name, language).read(dict(zip(keys, values, strict=True)))


def solve(name, language, inputs):
    reading = read(name, language, inputs)
    assert reading.errors == {}
    return problem_of(name, language).solve(reading.values)


def solve_sample(problem):
    reading = problem.read(problem.example)
    assert reading.errors == {}
    return problem.solve(reading.values)


def test_every_file_is_listed_in_both_languages():
    listed = {f"{name}.{language}.md" for name in HANDOUTS for language in ("ru", "en")}
    assert {path.name for path in FOLDER.glob("*.md")} == listed
    assert set(HANDOUTS) == set(BY_HAND)


def test_a_language_with_no_text_of_its_own_gets_english():
    torsion = HANDOUTS["torsion"]
    assert torsion.text("kk") == torsion.text("en") != torsion.text("ru") == torsion.text("ru-ru")


@each_handout
def test_it_compiles_with_no_warning_and_its_sample_passes_every_check(name, language):
    checked = check_handout(HANDOUTS[name].text(language))
    assert (list(checked.errors), list(checked.warnings)) == ([], [])
    assert solve_sample(problem_of(name, language)).holds


@each_handout
def test_results_agree_with_a_calculation_by_hand(name):
    for inputs in draws(name, 15):
        results, (expected, _said) = solve(name, "en", inputs).results, BY_HAND[name][0](inputs)
        assert set(results) == set(expected)
        for key, value in expected.items():
            assert results[key] == pytest.approx(value, rel=1e-6), (key, inputs)


@each_handout
def test_both_languages_give_the_same_numbers(name):
    pairs = [[solve_sample(problem_of(name, language)) for language in ("ru", "en")]]
    pairs += [[solve(name, language, inputs) for language in ("ru", "en")] for inputs in draws(name, 5)]
    for russian, english in pairs:
        assert list(russian.results.values()) == list(english.results.values())
        assert list(russian.checks.values()) == list(english.checks.values())


@each_handout
def test_each_conclusion_is_said_when_it_is_true_and_only_then(name, language):
    sentences = statements(name, language, "conclude|вывод")
    patterns = [r"[^:]{1,25}?".join(map(re.escape, re.split(r"\{.*?\}", fields[0]))) for fields in sentences]
    sides = [set() for _sentence in sentences]
    for inputs in draws(name, 60):
        conclusion = " ".join(" ".join(solve(name, language, inputs).conclusion).split())
        said = [bool(re.search(pattern, conclusion)) for pattern in patterns]
        assert said == BY_HAND[name][0](inputs)[1], (inputs, conclusion)
        for seen, is_said in zip(sides, said, strict=True):
            seen.add(is_said)
    assert sides == [{True, False} if len(fields) > 1 else {True} for fields in sentences]


@each_handout
def test_each_slip_is_recognised_and_its_hint_gives_no_number(name, language):
    text, sheet = HANDOUTS[name].text(language), solve_sample(problem_of(name, language))
    slips = statements(name, language, "slip|ошибка")
    assert slips
    for wrong_step, hint in slips:
        key = wrong_step.partition(" = ")[0]
        mistaken = re.sub(rf"(find|найти): {re.escape(key)} = [^|]*", rf"\1: {wrong_step} ", text)
        mistaken = re.sub(r"(?m)^ *(slip|ошибка): .*\n", "", mistaken)
        answers = sheet.results | {key: solve_sample(compile_handout(mistaken)).results[key]}
        mark = mark_answers(sheet, answers)[key]
        assert mark.kind is Kind.WRONG, wrong_step
        assert hint in mark.hint or lower_first(hint) in mark.hint, wrong_step
        assert not re.search(r"\d", hint)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("tension-test", {"F_max": 20}, "cannot be less than the force at yield"),
        ("tension-test", {"d_1": 10}, "neck must be thinner"),
        ("tension-test", {"l_1": 50}, "must exceed the original"),
        ("double-shear", {"d": [6, 6, 9, 6]}, "differ too much"),
        ("truss-gusset", {"t": 25, "d": 25}, "run together"),
        ("unequal-rows", {"m": [0, 1, 2, 6]}, "sum of those in the earlier rows"),
        ("unequal-rows", {"m": [1, 2, 4, 7]}, "before the first row"),
        ("unequal-rows", {"n": 9, "k": [0, 2, 3, 4], "m": [0, 0, 2, 5]}, "at least one rivet"),
        ("unequal-rows", {"k": [1, 2, 4, 3], "m": [0, 1, 3, 7]}, "must come last"),
        ("unequal-rows", {"n": 20, "k": [1, 2, 3, 14]}, "do not fit"),
        ("unequal-rows", {"n": 12}, "must add up"),
        ("rivet-failure", {"b": 12, "n": 3}, "do not fit"),
        ("rivet-failure", {"e": 2}, "breaks through"),
        ("torsion", {"d": 30, "R": 15}, "exceed the shaft's radius"),
        ("torsion", {"u": [1, 2, 2, 4, 5]}, "must grow"),
        ("coil-spring", {"d": 6, "D_o": 12}, "two wire diameters"),
        ("coil-spring", {"λ": [5, 4, 3, 2, 1]}, "must grow"),
        ("beam-deflection", {"l": 500, "h": 60}, "ten depths"),
        ("beam-deflection", {"f_e": [1, 3, 2, 4, 5]}, "must grow"),
    ],
)
def test_impossible_input_is_refused_with_its_cause(name, changes, words):
    assert words in " ".join(read(name, "en", sample_of(name) | changes).errors.values())


@each_handout
def test_its_ranges_give_thirty_variants(name):
    problem = problem_of(name, "en")
    variants = generate([(problem, usual_pools(problem))], 30)
    assert len({repr(variant) for variant in variants}) == 30


def test_the_main_lab_gives_the_numbers_of_the_built_in_problem():
    inputs = {"F": "force", "channel": "channel", "k": "holes", "d": "d", "n": "n", "t": "pitch"}
    inputs |= {"δ": "gusset_thickness", "b": "gusset_width"}
    inputs |= {"[σ_t]": "allow_tension", "[τ_s]": "allow_shear", "[σ_b]": "allow_bearing"}
    results = {"[F_s]": "rivet_shear_capacity", "[F_b]": "rivet_bearing_capacity", "n_req": "rivets_required"}
    results |= {"A_s": "shear_area", "τ_s": "shear_stress", "φ": "seam_factor"}
    for number, part in enumerate(("bar", "gusset"), 1):
        results |= {f"A_net{number}": f"{part}_net_area", f"σ_t{number}": f"{part}_tension_stress"}
        results |= {f"A_b{number}": f"{part}_bearing_area", f"σ_b{number}": f"{part}_bearing_stress"}
    built_in = get_problem("truss-gusset")
    for typed in draws("truss-gusset", 60):
        sheet = solve("truss-gusset", "en", typed)
        expected = built_in.solve(built_in.read({inputs[key]: value for key, value in typed.items()}).values)
        for key, built_in_key in results.items():
            assert sheet.results[key] == pytest.approx(expected.results[built_in_key], rel=1e-9), (key, typed)
        assert list(sheet.checks.values()) == list(expected.checks.values())


def test_every_figure_named_exists_and_every_picture_is_used(language):
    named = {fields[0] for name in HANDOUTS for fields in statements(name, language, "figure|рисунок")}
    assert named == {path.name for path in (FOLDER / "pictures").iterdir()}


@pytest.mark.parametrize("path", sorted((FOLDER / "pictures").iterdir()), ids=lambda path: path.name)
def test_a_scheme_is_plain_enough_to_stand_inside_a_page(path):
    root = ElementTree.parse(path).getroot()
    assert float(root.get("width").removesuffix("mm")) <= 160
    assert float(root.get("height").removesuffix("mm")) <= 90
    for element in root.iter():
        assert element.tag.partition("}")[2] in {"svg", "path", "text", "tspan"}
        assert not {"style", "class", "id"} & set(element.attrib)
    assert not re.search("[а-яё]", "".join(root.itertext()), re.IGNORECASE)
