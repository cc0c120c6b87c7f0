import cmath
import math
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from calculations.problems import get_problem
from tests.calculations.support import random_sheets, read, solve

GROUP = get_problem("rivet-group")
LOAD = ("force_x", "force_y", "load_x", "load_y", "moment")


def groups(count=40):
    return random_sheets(GROUP, count)


def load_of(sheet):
    """The rivets, the force, and its moment about the origin in kN·mm."""
    across, up, x, y, moment = (sheet.values[key] for key in LOAD)
    return (
        [complex(*rivet) for rivet in sheet.values["rivets"]],
        complex(across, up),
        1000 * moment + up * x - across * y,
    )


def capacity_of(sheet):
    return sheet.values["shear_planes"] * math.pi * sheet.values["d"] ** 2 / 4 * sheet.values["allow_shear"] / 1000


def test_elastic_and_plastic_forces_balance_the_load():
    for sheet in groups():
        rivets, force, moment = load_of(sheet)
        scale = capacity_of(sheet) / sheet.results["plastic_factor"]
        for forces in (sheet.geometry["elastic"], [each * scale for each in sheet.geometry["collapse"].forces]):
            size = sum(map(abs, forces))
            assert sum(forces) == pytest.approx(force, abs=1e-4 * size)
            turning = sum((rivet.conjugate() * each).imag for rivet, each in zip(rivets, forces, strict=True))
            assert turning == pytest.approx(moment, abs=0.1 * size)
        assert sheet.results["max_rivet_force"] == pytest.approx(max(map(abs, sheet.geometry["elastic"])))


def test_moving_and_turning_a_group_with_its_load_changes_nothing():
    rng = random.Random(4)
    for sheet in groups():
        turn, shift = cmath.rect(1, rng.uniform(0, 7)), complex(rng.uniform(-900, 900), rng.uniform(-900, 900))
        rivets, force, _moment = load_of(sheet)
        point, force = complex(sheet.values["load_x"], sheet.values["load_y"]) * turn + shift, force * turn
        moved = {"rivets": [((each * turn + shift).real, (each * turn + shift).imag) for each in rivets]}
        moved |= dict(zip(LOAD, (force.real, force.imag, point.real, point.imag), strict=False))
        assert GROUP.solve(sheet.values | moved).results == pytest.approx(sheet.results, rel=1e-5)


def test_the_plastic_factor_is_never_below_the_elastic_one():
    for sheet in groups(100):
        assert sheet.results["plastic_factor"] >= sheet.results["elastic_factor"] * (1 - 1e-6)


def test_the_plastic_factor_agrees_with_the_static_theorem_solved_as_a_linear_programme():
    """Each rivet's force lies in a polygon of 180 sides inside its circle, which loses under 0.02 %."""
    ways = np.exp(2j * np.pi * np.arange(180) / 180)
    for sheet in groups(12):
        rivets, force, moment = load_of(sheet)
        forces = np.tile(ways, len(rivets))
        balance = [forces.real, forces.imag, (np.repeat(rivets, 180).conj() * forces).imag]
        found = linprog(
            [0] * len(forces) + [-1],
            A_ub=np.c_[np.kron(np.eye(len(rivets)), np.ones(180)), np.zeros(len(rivets))],
            b_ub=[capacity_of(sheet)] * len(rivets),
            A_eq=np.c_[balance, [-force.real, -force.imag, -moment]],
            b_eq=[0, 0, 0],
        )
        assert sheet.results["plastic_factor"] == pytest.approx(-found.fun, rel=5e-4)


@pytest.mark.parametrize("ratio", [0, 0.3, 1, 1.41, math.sqrt(2), 1.42, 2, 6, 40])
def test_a_group_agrees_with_the_cantilever_on_both_sides_of_the_change_of_mechanism(ratio):
    a, common = 70, {"d": 16, "allow_shear": 120}
    cantilever = solve("cantilever-limit", a=a, b=a * ratio, **common).results
    load = dict(zip(LOAD, (0, -1, a + a * ratio, 0, 0), strict=True))
    group = solve("rivet-group", rivets=[[-a, 0], [a, 0], [0, a], [0, -a]], shear_planes=1, **load, **common)
    assert cantilever["mechanism"] == (1 if ratio <= math.sqrt(2) else 2)
    assert group.results["plastic_factor"] == pytest.approx(cantilever["limit_load"], rel=1e-6)
    assert group.results["elastic_factor"] == pytest.approx(cantilever["elastic_load"])
    assert group.geometry["collapse"].centre == pytest.approx(-cantilever["centre_offset"], abs=0.01)


@pytest.mark.parametrize(
    "typed",
    ["2×2 80×62,5", "2х2 шаг 80x62.5 мм", "0 0\r\n0\t62,5\r\n80; 0\r\n80, 62.5\r\n", "(0;0) (0;62,5) (80;0) (80;62,5)"],
)
def test_rivets_are_read_as_a_grid_or_as_a_pasted_list(typed):
    assert read("rivet-group", rivets=typed).values["rivets"] == ((0, 0), (0, 62.5), (80, 0), (80, 62.5))
