"""The ready handouts worked in plain newtons and millimetres, with the English handouts' names.

Each `work` gives the results, and for each sentence of the conclusion whether it is to be said.
"""

import statistics
from math import ceil, pi, sqrt

from scipy import stats

from calculations.sections import find_angle, find_channel

STEELS = {"steel 10": (205, 330, 31, 55), "steel 20": (245, 410, 25, 55), "steel 45": (355, 600, 16, 40)}
SHAFTS = {"steel": (80, 120), "brass": (37, 60), "duralumin": (27, 100)}
BEAMS = {"steel": (200, 200), "brass": (100, 100), "duralumin": (71, 180)}
MODES = ("rivet shear", "bearing", "tearing", "edge shear")
ALLOWABLES = {"[σ_t]": (140, 160), "[τ_s]": (100, 120, 140), "[σ_b]": (240, 280, 320)}


def circle(d):
    return pi * (d / 2) ** 2


def slope(ys, xs):
    return statistics.linear_regression(xs, ys).slope


def tension_test(v):
    area, neck = circle(v["d_0"]), circle(v["d_1"])
    found = {
        "σ_y": 1000 * v["F_y"] / area,
        "σ_u": 1000 * v["F_max"] / area,
        "δ": 100 * (v["l_1"] / v["l_0"] - 1),
        "ψ": 100 * (1 - neck / area),
    }
    low = [value < least for value, least in zip(found.values(), STEELS[v["steel"]], strict=True)]
    said = [True, not any(low), *low, abs(v["l_0"] / v["d_0"] - 5) > 0.5, True]
    return found | {"A_0": area, "A_1": neck, "[σ]": found["σ_y"] / v["k"]}, said


def double_shear(v):
    areas = [circle(d) for d in v["d"]]
    strengths = [500 * force / area for force, area in zip(v["F"], areas, strict=True)]
    mean, spread = statistics.mean(strengths), statistics.stdev(strengths)
    error = stats.t.ppf(0.975, len(areas) - 1) * spread / sqrt(len(areas))
    ratio = mean / v["σ_u"]
    results = {"A": areas, "τ_u": strengths, "τ_m": mean, "S": spread, "Δτ": error, "κ": ratio, "[τ]": mean / v["k"]}
    return results, [True, 0.6 <= ratio <= 0.8, ratio < 0.6, ratio > 0.8, True, error > mean / 10]


def _rivets(v, thickness):
    shear, bearing = 2 * circle(v["d"]) * v["[τ_s]"] / 1000, v["d"] * thickness * v["[σ_b]"] / 1000
    calculated = v["F"] / min(shear, bearing)
    return {"[F_s]": shear, "[F_b]": bearing, "n_calc": calculated}, max(2, ceil(calculated - 1e-9))


def truss_gusset(v):
    channel, d, n, k = find_channel(v["channel"]), v["d"], v["n"], v["k"]
    results, required = _rivets(v, min(v["δ"], 2 * channel.s))
    ratios = []
    for area_name, area, stress_name, allowable in (
        ("A_s", 2 * n * circle(d), "τ_s", "[τ_s]"),
        ("A_net1", 200 * channel.area - 2 * k * d * channel.s, "σ_t1", "[σ_t]"),
        ("A_b1", 2 * n * d * channel.s, "σ_b1", "[σ_b]"),
        ("A_net2", (v["b"] - k * d) * v["δ"], "σ_t2", "[σ_t]"),
        ("A_b2", n * d * v["δ"], "σ_b2", "[σ_b]"),
    ):
        results |= {area_name: area, stress_name: 1000 * v["F"] / area}
        ratios.append(results[stress_name] / v[allowable])
    worst, by_shear = max(ratios), results["[F_s]"] < results["[F_b]"]
    said = [n >= required, n < required, by_shear, not by_shear, worst <= 1, worst > 1]
    said += [*(ratio > 1 for ratio in ratios), *(ratio > worst - 1e-9 for ratio in ratios), True]
    said += [v["t"] < 3 * d, v["t"] > 6 * d, (channel.h - 2 * channel.t) / k < 2 * d, v["b"] < channel.h]
    return results | {"n_req": required, "φ": 1 - d / v["t"], "u": worst, "[F]": v["F"] / worst}, said


def angles_gusset(v):
    angle, d = find_angle(v["angle"]), v["d"]
    results, n = _rivets(v, min(v["δ"], 2 * angle.t))
    shear, bearing = results["[F_s]"], results["[F_b]"]
    net = 200 * angle.area - 2 * d * angle.t
    stress, allowed = 1000 * v["F"] / net, min(n * min(shear, bearing), net * v["[σ_t]"] / 1000)
    results |= {"n": n, "p": 3 * d, "e": 2 * d, "L": (3 * n + 1) * d, "A_net": net, "σ_t": stress, "[F]": allowed}
    holds = stress <= v["[σ_t]"]
    return results, [True, shear < bearing, bearing < shear, holds, not holds, True, n > 6, d > angle.b / 3]


def unequal_rows(v):
    force, b, d, s = 1000 * v["F"], v["b"], v["d"], v["s"]
    forces = [share * v["F"] for share in (1, 0.9, 0.7, 0.4)]
    areas = [(b - holes * d) * s for holes in (1, 2, 3, 4)]
    stresses = [1000 * left / area for left, area in zip(forces, areas, strict=True)]
    found = {
        "σ_max": max(stresses),
        "σ_c": force / 2 / v["s_1"] / (b - 4 * d),
        "τ_s": force / 20 / circle(d),
        "σ_b": force / 10 / d / min(s, 2 * v["s_1"]),
    }
    ratios = [value / v[key] for value, key in zip(found.values(), ("[σ_t]", "[σ_t]", "[τ_s]", "[σ_b]"), strict=True)]
    worst, at_first = max(ratios), stresses[0] > max(stresses) - 1e-9
    results = found | {"N": forces, "A": areas, "σ": stresses, "u": worst, "[F]": v["F"] / worst}
    said = [worst <= 1, worst > 1, *(ratio > 1 for ratio in ratios), at_first, not at_first, True, b < 12 * d]
    return results | {"η": 100 * force / worst / (b * s * v["[σ_t]"])}, said


def rivet_failure(v):
    n, d, sheet = v["n"], v["d"], v["s"] * v["σ_u"] / 1000
    loads = {
        "F_1": n * circle(d) * v["τ_u"] / 1000,
        "F_2": n * d * v["k_b"] * sheet,
        "F_3": (v["b"] - n * d) * sheet,
        "F_4": n * (2 * v["e"] - d) * v["k_s"] * sheet,
    }
    least = min(loads.values())
    weakest, ratio = [load < least + 1e-9 for load in loads.values()], v["F_test"] / least
    foreseen = weakest[MODES.index(v["mode"])]
    said = [True, *weakest, True, foreseen, not foreseen, abs(ratio - 1) <= 0.15, ratio > 1.15, ratio < 0.85, True]
    return loads | {"F_calc": least, "η": 100 * v["F_test"] / (v["b"] * sheet)}, said


def torsion(v):
    modulus, limit = SHAFTS[v["material"]]
    torques, twists = [step * v["ΔF"] * v["a"] for step in range(1, 6)], [u / v["R"] for u in v["u"]]
    polar, compliance = pi * (v["d"] / 2) ** 4 / 2, slope(twists, torques)
    found, stress = v["l"] / compliance / polar / 1000, torques[-1] * v["d"] / 2 / polar
    results = {"T": [torque / 1000 for torque in torques], "φ": twists, "I_p": polar, "c": 1000 * compliance}
    off = found / modulus - 1
    said = [True, abs(off) <= 0.1, off < -0.1, off > 0.1, stress <= limit, stress > limit]
    return results | {"G": found, "τ_max": stress}, said


def coil_spring(v):
    d, radius = v["d"], (v["D_o"] - v["d"]) / 2
    forces, polar, index = [step * v["ΔF"] for step in range(1, 6)], pi * d**4 / 32, 2 * radius / d
    # The wire is a shaft 2πRn long, twisted by F·R.
    theory, measured = 1000 * v["G"] * polar / (2 * pi * radius * v["n"] * radius**2), slope(forces, v["λ"])
    factor = (index + 0.5) / (index - 0.75)
    stress, agrees = factor * forces[-1] * radius * d / 2 / polar, abs(measured / theory - 1) <= 0.1
    results = {"D": 2 * radius, "k_t": theory, "F": forces, "k_e": measured, "C": index, "χ": factor, "τ_max": stress}
    return results, [True, agrees, not agrees, stress <= v["[τ]"], stress > v["[τ]"], index < 4]


def beam_deflection(v):
    modulus, limit = BEAMS[v["material"]]
    forces, inertia = [step * v["ΔF"] for step in range(1, 6)], v["b"] * v["h"] ** 3 / 12
    # Each half is a cantilever under the reaction of its support.
    theory, measured = 0.5 * (v["l"] / 2) ** 3 / (3000 * modulus * inertia), slope(v["f_e"], forces)
    moment = forces[-1] / 2 * v["l"] / 2
    stress, off = moment * v["h"] / 2 / inertia, measured / theory - 1
    results = {"I": inertia, "c_t": theory, "F": forces, "f_t": [theory * force for force in forces], "c_e": measured}
    said = [True, abs(off) <= 0.1, off > 0.1, off < -0.1, stress <= limit, stress > limit]
    return results | {"M_max": moment / 1000, "σ_max": stress}, said


def _readings(*steps):
    return [[round(step * (row + 0.03 * (-1) ** row), 3) for row in range(1, 6)] for step in steps]


# How each is worked, and values for its inputs that lead to every conclusion. The others keep the sample's.
BY_HAND = {
    "tension-test": (
        tension_test,
        {"steel": tuple(STEELS), "k": (1.4, 2), "l_0": (40, 50), "F_y": (17, 29), "F_max": (30, 49), "d_1": (6, 7.5)}
        | {"l_1": (58.3, 66)},
    ),
    "double-shear": (double_shear, {"σ_u": (350, 450, 650), "F": ([18, 18.5, 18.2, 19], [15, 21, 17, 20])}),
    "truss-gusset": (
        truss_gusset,
        {"F": (301, 423, 697), "channel": ("16У", "20У", "27У"), "k": (2, 3), "d": (12, 18, 26), "n": (4, 9, 17)}
        | {"t": (40, 70, 115), "δ": (6, 12, 20), "b": (170, 340, 600), **ALLOWABLES},
    ),
    "angles-gusset": (
        angles_gusset,
        {"F": (153, 281, 397), "angle": ("63×6", "75×8", "100×8"), "δ": (8, 16), "d": (16, 20, 24), **ALLOWABLES},
    ),
    "unequal-rows": (
        unequal_rows,
        {"F": (253, 401, 597), "b": (180, 250, 320), "s": (10, 16), "s_1": (6, 12), "d": (14, 18, 22), **ALLOWABLES},
    ),
    "rivet-failure": (
        rivet_failure,
        {"τ_u": (190, 400), "b": (12, 32), "e": (4, 12), "s": (1, 1.5), "F_test": (2.1, 5.3), "mode": MODES},
    ),
    "torsion": (torsion, {"material": tuple(SHAFTS), "ΔF": (10, 20), "d": (10, 15), "u": _readings(0.37, 0.8, 3)}),
    "coil-spring": (coil_spring, {"ΔF": (20, 30), "D_o": (14, 33.1), "[τ]": (400, 750), "λ": _readings(3, 5.7)}),
    "beam-deflection": (
        beam_deflection,
        {"material": tuple(BEAMS), "ΔF": (10, 20), "h": (4, 6), "f_e": _readings(0.75, 1.5, 4)},
    ),
}
