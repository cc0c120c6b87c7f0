"""Random formulas in random units: their values by pint, and their printed working by a calculator."""

import math
import random
import re
from decimal import Decimal
from html import unescape

import pint
import pytest
from django.utils import translation

from calculations.blocks import Step
from calculations.handouts import check_handout
from reports.formulas import equation_html
from tests.handouts.trying import printed, sample

UNITS = {
    "length": {"mm": "mm", "см": "cm", "м": "m", "мкм": "um", "km": "km", "in": "inch", "ft": "foot"},
    "force": {"Н": "N", "kN": "kN", "mN": "mN", "МН": "MN", "кгс": "kgf", "tf": "1000 kgf", "lbf": "lbf", "kip": "kip"},
    "stress": {"МПа": "MPa", "GPa": "GPa", "Па": "Pa", "кгс/см²": "kgf/cm**2", "psi": "psi", "ksi": "ksi"},
    "time": {"с": "s", "ms": "ms", "мин": "minute"},
    "mass": {"kg": "kg", "г": "g"},
    "angle": {"°": "degree", "рад": "radian", "mrad": "mrad"},
    "ratio": {"%": "percent", "": "dimensionless"},
}
KINDS = dict(
    zip("abFPstmwk", ["length", "length", "force", "force", "stress", "time", "mass", "angle", "ratio"], strict=True)
)
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
NUMBER = r"−?\d+(?:[.,]\d+)?(?:·10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*(?!\d))?"


@pytest.fixture(scope="module")
def quantity():
    return pint.UnitRegistry().Quantity


def declared(rng, quantity):
    lines, values = [], {}
    for name, kind in KINDS.items():
        ours, theirs = rng.choice(list(UNITS[kind].items()))
        number = round(rng.uniform(0.2, 1.4 if kind == "angle" else 90), rng.randint(1, 4))
        lines.append(f"given: {name} | {ours} | Value | {number}")
        values[name] = (number * quantity(1 * quantity(theirs))).to_base_units()
    return "\n".join(lines), values


def formula(rng, values, depth):
    """Its text, and a function that gives its value by pint."""
    if depth == 0:
        name = rng.choice([name for name in values if name != "w"])
        return name, lambda: values[name]
    (one, left), (other, right) = formula(rng, values, depth - 1), formula(rng, values, rng.randrange(depth))
    return rng.choice(
        [
            (f"{one}·{other}", lambda: left() * right()),
            (f"{one}/({other})", lambda: left() / right()),
            (f"({one} + {other})", lambda: left() + right()),
            (f"({one})·(a − b)", lambda: left() * (values["a"] - values["b"])),
            (f"({one})·(F + 2P)", lambda: left() * (values["F"] + 2 * values["P"])),
            (f"({one})·(1 + k)", lambda: left() * (1 + values["k"])),
            (f"({one})·max(s; F/a²)", lambda: left() * max(values["s"], values["F"] / values["a"] ** 2)),
            (f"({one})²", lambda: left() ** 2),
            (f"√(({one})^2·a/b)", lambda: (left() ** 2 * values["a"] / values["b"]) ** 0.5),
            (f"{one}·sin(w)", lambda: left() * math.sin(values["w"].magnitude)),
            (f"{one}·cos(w + k)", lambda: left() * math.cos(values["w"].magnitude + values["k"].magnitude)),
            (f"{one}·ln(a/b)", lambda: left() * math.log((values["a"] / values["b"]).magnitude)),
            (f"3·if(F < P; {one}; {one}/4)", lambda: 3 * left() / (1 if values["F"] < values["P"] else 4)),
        ]
    )


def unit_for(value, rng, quantity):
    """A unit of this value's dimension, for us and for pint."""
    mass, length, time = (int(value.dimensionality[f"[{name}]"]) for name in ("mass", "length", "time"))
    powers = {"force": mass, "length": length - mass, "time": time + 2 * mass}
    parts = [(*rng.choice(list(UNITS[kind].items())), power) for kind, power in powers.items() if power]
    parts = parts or [(*rng.choice(list(UNITS["ratio"].items())), 1)]
    ours = "·".join(name if power == 1 else f"{name}^{power}" for name, _, power in parts)
    return ours, math.prod(quantity(1 * quantity(name)) ** power for _, name, power in parts)


def as_python(html):
    html = re.sub(r'<span class="fraction"><span class="above">', "‹(‹", html)
    html = html.replace('<span class="root"><span class="radicand">', "sqrt(⟦⟦")
    text, closings = "", []
    for piece in re.split(r"(‹\(‹|⟦⟦|</span>)", html):
        closings += {"‹(‹": ["))", ")/("], "⟦⟦": [")", ""]}.get(piece, [])
        text += closings.pop() if piece == "</span>" else {"‹(‹": "((", "⟦⟦": ""}.get(piece, piece)
    text = text.replace("√", "sqrt")
    text = unescape(re.sub("<[^>]*>", "", text.replace("<sup>", "**(").replace("</sup>", ")")))
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: f"**({match[0].translate(RAISED)})", text)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", re.sub(r"(?<=\d),(?=\d)", ".", text))
    text = re.sub(r"([\d.]+(?:·10\*\*\(-?\d+\))?)°", r"(\1*π/180)", text)
    return text.translate(str.maketrans("·−;\xa0", "*-, ")).strip()


def calculated(html):
    keys = {"sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "ln": math.log, "π": math.pi}
    return eval(as_python(html), keys)


def last_digit(number):
    mantissa, times, power = number.replace(",", ".").replace("−", "-").partition("·10")
    return 10.0 ** (Decimal(mantissa).as_tuple().exponent + int(power.translate(RAISED) or bool(times)))


def redo_steps(sheet):
    """Returns how many substitutions it has redone."""
    count = 0
    for step in (block for block in sheet.blocks if isinstance(block, Step)):
        html = equation_html(step.result, sheet.precision)
        sides = re.split("[ \xa0]=(?:<br>=)?\xa0", html)
        result = re.match(NUMBER, sides[-1])[0]
        scale = 10.0 ** -sheet.precision.decimals(step.result)
        assert calculated(result) == pytest.approx(step.result.value, rel=1e-12, abs=scale * 0.51), html
        working = sheet.precision.substitution(step.result.formula, step.result)
        if working.raw_result:
            sides.pop()
            result = re.match(NUMBER, sides[-1])[0]
        if len(sides) == (3 if step.result.unnamed else 4):
            redone = calculated(sides[-2])
            assert redone == pytest.approx(calculated(result), rel=1e-12, abs=last_digit(result) * 0.51), html
            count += 1
    return count


@pytest.mark.parametrize("language", ["ru", "en"])
def test_values_and_dimension_errors_agree_with_pint_and_substitutions_give_their_results(quantity, language):
    rng, refused, redone = random.Random(language), 0, 0
    for _ in range(150):
        givens, values = declared(rng, quantity)
        text, by_pint = formula(rng, values, rng.randint(1, 3))
        try:
            expected = by_pint()
        except pint.DimensionalityError:
            with translation.override("en"):
                (error,) = check_handout(f"{givens}\nfind: y = {text}").errors
            assert error.line == 10 and "cannot be added" in error.message
            refused += 1
            continue
        ours, theirs = unit_for(expected, rng, quantity)
        if re.search(r"\^-?(1[3-9]|[2-9]\d)", ours):
            continue
        with translation.override(language):
            sheet = sample(f"{givens}\nfind: y = {text} | {ours} | Result")
            assert sheet.results["y"] == pytest.approx((expected / theirs).m_as(""), rel=1e-9, abs=0), text
            redone += redo_steps(sheet)
        assert [error.line for error in check_handout(f"{givens}\nfind: y = {text}·a | {ours}").errors] == [10]
    assert refused > 5 and redone > 100


def readings(rng):
    count = rng.choice([2, 3, 5, 9])

    def unit(kind):
        return rng.choice(list(UNITS[kind]))

    def column():
        size, offset = 10 ** rng.randint(-4, 5), rng.choice([0, 0, 300])
        return "; ".join(f"{(offset + each / 37) * size:.5g}" for each in rng.sample(range(20, 900), count))

    return f"""given: a | {unit("length")} | Arm | 2.5
    table: Readings
    measure: P | {unit("force")} | Load | {column()}
    measure: u | {unit("length")} | Travel | {column()}
    find: s = P/(a·u) | {unit("stress")} | Stress
    find: e = u − mean(u) | {unit("length")} | Offset
    find: g = u − previous(u) | {unit("length")} | Gain
    end
    find: s_1 = {rng.choice(["mean", "sum", "stdev", "max", "min", "last"])}(s) | {unit("stress")} | Stress
    find: c = slope(P; u) | {unit("force")}/{unit("length")} | Stiffness
    find: P_0 = intercept(P; u) | {unit("force")} | Preload
    find: W = {rng.choice(["mean", "sum", "first", "max"])}(P·u) | {unit("force")}·{unit("length")} | Work
    find: v = stdev(u)/mean(u) | % | Scatter
    compare: last(u); mean(u) | Last reading | 10"""


def test_statistics_and_rows_can_be_redone_and_each_column_has_one_number_of_decimals():
    rng = random.Random(5)
    for _ in range(60):
        sheet = sample(readings(rng))
        assert redo_steps(sheet) >= 8
        rows = [re.findall(r"<td.*?>(.*?)</td>", row, re.S) for row in printed(sheet).split("<tr")]
        rows = [[re.sub("<[^>]*>", "", cell).strip() for cell in row] for row in rows if len(row) == 6]
        assert len(rows) == len(sheet.results["s"])
        for column in zip(*rows, strict=True):
            numbers = [re.match(NUMBER, cell)[0] for cell in column if cell not in ("—", "0")]
            assert len({last_digit(number) for number in numbers}) <= 1, column


def test_printed_comparisons_and_deviations_bear_out_their_verdicts():
    rng = random.Random(6)
    for _ in range(150):
        sign, limit = rng.choice("<≤>≥"), rng.uniform(1, 9) * 10 ** rng.randint(-6, 9)
        near = 1 + rng.choice([-1, 0, 1]) * 10 ** -rng.uniform(1, 7)
        with translation.override("en"):
            sheet = sample(
                f"given: L | kN | | {limit:.3g}\ngiven: r | | | {near:.9f}\nfind: F = r·L | N\nfind: Q = 1.05F | kgf\n"
                f"check: F {sign} L | Check\ncompare: Q; L | Compare | 5"
            )
        check, compare = (block.text for block in sheet.check_blocks)
        one, shown, other = re.search(rf"=\s({NUMBER})\sN\s([<≤>≥]).*=\s({NUMBER})\sN", check).groups()
        assert (shown == sign) == sheet.checks["Check"]
        assert eval(f"{calculated(one):.13g} {shown} {calculated(other):.13g}".replace("≤", "<=").replace("≥", ">="))
        found, standard, size, _allowed = re.findall(NUMBER, compare)
        assert (calculated(size) <= 5) == sheet.checks["Compare"], compare
        redone = 100 * abs(calculated(found) / calculated(standard) - 1)
        assert redone == pytest.approx(calculated(size), abs=0.51 * last_digit(size)), compare
