"""Rules 1, 2, 4 and 5 of docs/methods.md, read off the finished sentences."""

import re
from functools import cache

import pytest
from django.utils import translation

from calculations.blocks import Remark
from calculations.markup import plain_sentence
from calculations.problems import all_problems
from tests.calculations.support import random_sheets

pytestmark = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)

NUMBER = r"(\d+(?:\.\d+)?)"
FIGURES = re.compile(rf"= {NUMBER} \w+ against [^=]+= {NUMBER} \w+, (or|an overload of) {NUMBER} %")
CLAIM = re.compile(r"(?:joint|seam|row|group) is strong enough")


def text_of(sheet):
    return " ".join(plain_sentence(" ".join(sheet.brief_conclusion)).split())


@cache
def sheets_of(problem, language="en"):
    """Random joints, and some of them loaded to just either side of their limit."""
    with translation.override(language):
        sheets = random_sheets(problem, 60)
        for sheet in [sheet for sheet in sheets[:15] if "force" in sheet.values and sheet.checks]:
            limit = sheet.values["force"] / max(check.utilisation for check in sheet.check_blocks)
            sheets += [problem.solve({**sheet.values, "force": round(limit * by, 6)}) for by in (0.9998, 1.0002)]
        return [(sheet, text_of(sheet)) for sheet in sheets]


def test_strength_is_claimed_only_when_every_check_is_made_and_holds(problem):
    every_check = {key for sheet, _text in sheets_of(problem) for key in sheet.checks}
    for sheet, text in sheets_of(problem):
        if CLAIM.search(text):
            assert sheet.checks == dict.fromkeys(every_check, True), sheet.values
            assert "does not check" not in text
            if "d" in sheet.values:
                assert all(load in " ".join(sheet.checks) for load in ("shear", "bearing", "tension"))
        elif sheet.holds and set(sheet.checks) != every_check:
            assert "does not check" in text, sheet.values


def test_every_failed_check_is_named_and_no_other_is_said_to_fail(problem):
    for sheet, text in sheets_of(problem):
        failed = [check.name for check in sheet.check_blocks if check.value.value > check.limit.value * (1 + 1e-9)]
        assert re.findall(r"The condition for (.+?) fails", text) == failed
        assert ("not strong enough" in text) == bool(failed)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_remark_reaches_the_conclusion(problem, language):
    for sheet, text in sheets_of(problem, language):
        for remark in (block for block in sheet.blocks if isinstance(block, Remark)):
            assert " ".join(plain_sentence(remark.text).split()) in text


def test_a_percentage_follows_from_the_printed_stresses(problem):
    for sheet, text in sheets_of(problem):
        found = FIGURES.findall(text)
        assert bool(found) == bool(sheet.checks)
        for value, limit, kind, percent in found:
            is_overload = kind != "or"
            assert (float(value) > float(limit)) == is_overload, text
            redone = 100 * float(value) / float(limit) - 100 * is_overload
            assert abs(redone - float(percent)) <= 0.5001 * 10 ** -len(percent.partition(".")[2]), text
            assert float(percent) > 0


def test_a_size_that_the_conclusion_calls_for_is_enough(problem):
    for sheet, text in sheets_of(problem):
        sizes = [float(size) for size in re.findall(rf"at least (?:\S+ = )?{NUMBER} mm", text)]
        for key, needed in sheet.results.items():
            if key.endswith("_required") and key != "rivets_required":
                quoted = [size for size in sizes if size == pytest.approx(needed, rel=0.011)]
                assert not quoted or max(quoted) >= needed * (1 - 1e-9), text
                assert not re.search(rf"{re.escape(plain_sentence(f'${sheet[key].symbol}$'))} = ", text), text


@pytest.mark.parametrize("language", ["ru", "en"])
def test_nothing_breaks_at_a_load_found_from_allowables(problem, language):
    for sheet, text in sheets_of(problem, language):
        if any(key.startswith("allow_") for key in sheet.values):
            assert not re.search(r"разруш|gives way|collaps|\bbreaks?\b", text, re.IGNORECASE), text


def test_the_allowable_force_is_the_greatest_that_passes_and_names_what_fails_beyond_it(problem):
    for sheet, text in sheets_of(problem):
        if allowed := sheet.results.get("allowable_force"):
            # A size that was left to be calculated stays as it was found.
            values = {key: sheet.results.get(key) if value is None else value for key, value in sheet.values.items()}
            values |= {key: value for key, value in sheet.values.items() if key.startswith("allow_")}
            with translation.override("en"):
                at, beyond = (problem.solve({**values, "force": allowed * by}) for by in (1, 1.000001))
            assert at.holds and not beyond.holds
            printed, governing = re.search(rf"\[F\] = {NUMBER} kN; it is set by the strength of (.+?)\.", text).groups()
            assert governing in [check.name for check in beyond.check_blocks if not check.holds]
            assert (sheet.values["force"] <= float(printed)) == sheet.holds
