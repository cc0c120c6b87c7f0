import pytest
from django.utils import translation

from tests.calculations.support import read


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("d", "20,5", 20.5),
        ("d", "20.5", 20.5),
        ("d", "20, 5", 20.5),
        ("d", " \u200e20\u200b\ufeff\t", 20),
        ("d", "Ø20", 20),
        ("d", "⌀ 20 мм", 20),
        ("d", "ф20мм.", 20),
        ("d", "２０", 20),
        ("d", "+20", 20),
        ("d", "0,02 м", 20),
        ("d", ",02m", 20),
        ("d", "2 CM", 20),
        ("d", "2·10^−2 м", 20),
        ("d", "2×10⁻² м", 20),
        ("pitch", "0,07 м", 70),
        ("n", "12 шт.", 12),
        ("n", "12,0", 12),
        ("force", "5·10^2", 500),
        ("force", "5х10²", 500),
        ("force", "5e2", 500),
        ("force", "10^3", 1000),
        ("force", "500000 Н", 500),
        ("force", "500 000 H", 500),
        ("force", "500\u202f000\u00a0N", 500),
        ("force", "1,250.5", 1250.5),
        ("force", "50 т", 500),
        ("force", "50000 кгс", 500),
        ("force", "0,5 МН", 500),
        ("force", "500 kН", 500),
        ("allow_tension", "160 Н/мм2", 160),
        ("allow_tension", "160 N/mm^2", 160),
        ("allow_tension", "16 кН/см²", 160),
        ("allow_shear", "1400 кг/см²", 140),
        ("allow_shear", "1,4·10⁸ Па", 140),
    ],
)
def test_a_number_is_read_as_people_type_it(key, typed, value):
    assert read("truss-gusset", **{key: typed}).values[key] == value


@pytest.mark.parametrize(
    ("key", "typed", "cause"),
    [
        ("d", "0", "zero"),
        ("d", "−20", "negative"),
        ("d", "nan", "not a number"),
        ("d", float("inf"), "not a number"),
        ("d", True, "not a number"),
        ("d", [20], "not a number"),
        ("d", "20²", "not a number"),
        ("d", "1,2,3", "not one number"),
        ("d", "20 60", "not one number"),
        ("d", "20 кН", "marks a force, but this field takes a length"),
        ("d", "20 локтей", "not a known unit"),
        ("d", "0,5", "too small"),
        ("d", "1e9", "too large"),
        ("d", "1e999", "too large"),
        ("d", "9" * 200, "too long"),
        ("n", "12,5", "fractional"),
        ("n", "Ø12", "diameter"),
    ],
)
def test_a_bad_number_gets_its_cause_and_the_range_on_its_own_field(key, typed, cause):
    errors = read("truss-gusset", **{key: typed}).errors
    assert list(errors) == [key]
    assert cause in errors[key]
    assert {"d": "from 1 to 400", "n": "from 1 to 500"}[key] in errors[key]


def test_a_converted_value_is_echoed_and_a_plain_one_is_not():
    assert read("truss-gusset", d="0,02 м", pitch="60,5").echoes == {"d": "= 20\u00a0mm"}


@pytest.mark.parametrize(
    ("key", "typed", "meant"), [("d", 2, "20"), ("gusset_width", 4000, "400"), ("force", "0,5", "500")]
)
def test_a_value_a_power_of_ten_off_gets_a_question_and_is_still_taken(key, typed, meant):
    reading = read("truss-gusset", **{key: typed})
    assert reading.ok
    assert f"Did you mean {meant}\u00a0" in reading.questions[key]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("18 у", "18У"),
        ("№ 18", "18У"),
        ("18Y", "18У"),
        (18, "18У"),
        ("16аУ", "16аУ"),
        ("16aУ", "16аУ"),
        ("6,5П", "6,5П"),
    ],
)
def test_a_channel_is_read_as_people_write_it(typed, name):
    assert read("truss-gusset", channel=typed).values["channel"].name == name


def test_an_unknown_channel_lists_the_known_ones():
    assert "18аУ; 20У" in read("truss-gusset", channel="19У").errors["channel"]
