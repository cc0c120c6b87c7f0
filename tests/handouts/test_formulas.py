import math
import statistics

import numpy
import pytest

from tests.handouts.trying import PLAIN, printed, sample, value

XS, YS = [1.5, 2.0, 4.0, 7.5], [3.1, 3.9, 8.4, 14.0]
COLUMNS = "table: T\nmeasure: x | mm | X | 1,5; 2; 4; 7,5\nmeasure: z | N | Z | 3.1; 3.9; 8.4; 14\nend\n"
BOLTS = (
    "reference: bolts | Bolts\nbolt | d, mm | A, cm²\nM10 | 10 | 0.58\nM16 | 16 | 1.57\nM20 | 20 | 2.45\nend\n"
    "given: bolt | bolts | Bolt | M16\ngiven: s | cm | Size | 1.2\n"
)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        *(("a + b - 1 − 1", 3), ("a*b·a×b", 36), ("a/b/4", 1 / 6), ("1,5*a + 0.25", 3.25), ("a² + b³", 31)),
        *(("-a^2", -4), ("a^b^a", 512), ("a^-1", 0.5), ("a^2*b", 12), ("√b·a", 2 * 3**0.5), ("√(a + 7)", 3)),
        *(("2a", 4), ("a(b − 1)", 4), ("πa²/4", math.pi), ("pi·ab", 6 * math.pi), ("а + 1", 3), ("5 %·a", 0.1)),
        *(("sqrt(a)", 2**0.5), ("abs(a − b)", 1), ("min(a; b; 1)", 1), ("max(a; b)", 3), ("sin(30°)", 0.5)),
        *((f"{name}(0.4)", getattr(numpy, name.replace("a", "arc", name[0] == "a"))(0.4)) for name in ("asin", "acos")),
        *(("cos(a)", numpy.cos(2)), ("tan(a)", numpy.tan(2)), ("tg(a)", numpy.tan(2)), ("arctg(a)", numpy.arctan(2))),
        *(("atan(1)", math.pi / 4), ("ln(b)", numpy.log(3)), ("lg(1000)", 3), ("exp(a)", numpy.exp(2))),
        *(("up(2.1)", 3), ("up(0.1·30)", 3), ("down(−2.1)", -3), ("round(2.5)", 3), ("up(11; 5)", 15)),
        *(("if(a ≤ b; 1; 7)", 1), ("если(a >= b; 1; 7)", 7), ("if(a > b or b = 3; 1; 1/(a − 2))", 1)),
        *(("1 + 2·if(a < b < 3; a; b)", 7), ("√(if(a < b and b > 0; 16; 1))", 4)),
    ],
)
def test_a_formula_has_its_textbook_value_and_prints(formula, expected):
    sheet = sample(f"{PLAIN}find: y = {formula}")
    assert sheet.results["y"] == pytest.approx(expected)
    assert printed(sheet)


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        *((f"{name}(x)", "mm", statistics.mean(XS)) for name in ("mean", "среднее")),
        *((f"{name}(x)", "cm", sum(XS) / 10) for name in ("sum", "сумма")),
        *((f"{name}(z)", "N", statistics.stdev(YS)) for name in ("stdev", "ско")),
        *((f"{name}(z; x)", "kN/m", numpy.polyfit(XS, YS, 1)[0]) for name in ("slope", "наклон")),
        ("intercept(z; x)", "N", numpy.polyfit(XS, YS, 1)[1]),
        *(("count(x)", "pcs", 4), ("min(x)", "mm", 1.5), ("max(z/x)", "N/mm", 2.1), ("last(x) − first(x)", "mm", 6)),
        ("sum((x − mean(x))²)", "mm²", 4 * numpy.var(XS)),
        ("mean(x − previous(x))", "mm", 2),
        ("sum(if(x > mean(x); z; 0))", "N", 22.4),
    ],
)
def test_a_statistic_agrees_with_numpy_or_the_standard_library(formula, unit, expected):
    sheet = sample(f"{COLUMNS}find: y = {formula} | {unit}")
    assert sheet.results["y"] == pytest.approx(expected)
    assert printed(sheet)


@pytest.mark.parametrize(("count", "level", "tabulated"), [(2, 0.95, 12.706), (5, 0.95, 2.776), (10, 0.99, 3.250)])
def test_students_coefficient_is_that_of_the_tables(count, level, tabulated):
    assert value(f"student({count}; {level})") == pytest.approx(tabulated, abs=5e-4)


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        *(("bolt.A", "mm²", 157), ("next(s; bolts.d)", "mm", 16), ("next(bolt.d; bolts.d)", "cm", 1.6)),
        ("interpolate(s; bolts.d; bolts.A)", "cm²", numpy.interp(12, [10, 16], [0.58, 1.57])),
        *(("beam.h", "mm", 200), ("beam.A", "cm²", 23.4), ("corner.A", "cm²", 4.8), ("corner.z0", "mm", 14.2)),
    ],
)
def test_figures_are_looked_up_in_references(formula, unit, expected):
    rolled = "given: beam | channels | Channel | 20\ngiven: corner | angles | Angle | 50x5"
    assert value(formula, unit, BOLTS + rolled) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("declared", "used"), [("τ_ср", "tau_cp"), ("[σ_см]", "[sigma_см]"), ("ΔP", "DeltaP"), ("l_0", "l₀"), ("А", "A")]
)
def test_a_name_has_several_spellings(declared, used):
    assert value(f"2·{used}", before=f"given: {declared} | | | 4") == 8


def test_case_and_square_brackets_make_another_name():
    assert value("τ/[τ] + d − D", before="given: τ|||1\ngiven: [τ]|||4\ngiven: d|||7\ngiven: D|||2") == 5.25


def test_statistics_of_columns_that_print_alike_are_kept_apart():
    before = "table: T\nmeasure: l0 | | | 1; 3\nmeasure: l_0 | | | 10; 30\nend"
    assert value("mean(l_0) − mean(l0)", before=before) == 18


def test_a_statistic_of_rounded_cells_is_rounded_in_each_results_own_unit():
    results = sample(f"{COLUMNS}find: p = 2·sum(up(x)) | mm\nfind: q = 2·sum(up(x)) | cm").results
    assert results == {"p": 32, "q": 8}


@pytest.mark.parametrize(
    ("given", "formula", "unit", "expected"),
    [
        *(("kgf", "x", "N", 19.6133), ("тс", "x", "кН", 19.6133), ("ft", "x", "in", 24), ("ksi", "x", "psi", 2000)),
        *(("кг/см²", "x", "МПа", 0.196133), ("т", "x", "кН", 19.6133), ("lb", "x", "kip", 0.002)),
        *(("MN", "x", "mN", 2e9), ("кН·м", "x", "Дж", 2000), ("%", "x", "", 0.02), ("rad", "x", "°", 360 / math.pi)),
        *(("", "x/8·100", "%", 25), ("%", "1 + x/100", "", 1.02), ("°", "sin(x·π/180)", "", math.sin(math.pi / 90))),
    ],
)
def test_units_are_converted_once(given, formula, unit, expected):
    assert value(formula, unit, f"given: x | {given} | Load | 2") == pytest.approx(expected)


def test_an_option_makes_a_kilogram_force_ten_newtons():
    assert value("x", "N", "given: x | kgf | | 2\nнастройка: кгс = 10 Н") == 20


@pytest.mark.parametrize(("number", "shown"), [("2.1e11", "2,1·10¹¹"), ("4.6e-6", "4,6·10⁻⁶")])
def test_very_large_and_small_results_print_with_a_power_of_ten(number, shown):
    assert sample(f"given: x | Pa | | {number}\nfind: y = 2x/2 | Pa").conclusion[0].endswith(f"{shown}\xa0Па.")
