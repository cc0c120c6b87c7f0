"""Compiling and solving handouts, and how both grow with the handout."""

from collections.abc import Callable, Iterator, Mapping

from calculations.handouts import compile_handout
from rivetsite.benchmarks.support import verdict

TORSION = """# Модуль сдвига
Вал нагружают ступенями и следят за индикатором на рычаге $R$.
справочник: металлы | Справочные модули
  металл | G, ГПа
  сталь | 80
  латунь | 37
конец
дано: металл | металлы | Металл | сталь
дано: a | м | Плечо | 0,3
измерить: d | мм | Диаметр | 15 | 5…40
измерить: l | мм | База | 300 | 50…900
измерить: R | мм | Рычаг | 120 | 20…300
условие: d < l | База короче диаметра.
найти: J = π·d^4/32 | см⁴ | Момент инерции
таблица: Отсчёты
  дано: P | Н | Груз
  измерить: u | мм | Отсчёт
  найти: Δu = u − previous(u) | мм | Разность
  найти: M = P·a | Н·м | Момент
  найти: φ = u/R | рад | Угол
конец
график: φ | M | Угол и момент | прямая
найти: Δu_ср = среднее(Δu) | мм | Средняя разность
найти: G = l/(J·наклон(φ; M)) | ГПа | Модуль сдвига
сравнить: G; металл.G | Сверка | 5
вывод: Получено {G} против {металл.G}.
"""
_GROUP = """Section {n} carries its load in shear.
given: F_{n} | kN | Load | {load} | 1…9000
measure: d_{n} | mm | Diameter | 20 | 5…40
find: A_{n} = π·d_{n}²/4 | cm² | Area
find: τ_{n} = F_{n}/(2·A_{n}) | MPa | Stress
check: τ_{n} ≤ 1.2·τ_0 | Section {n}
"""


def long_handout(statements: int, revision: int) -> str:
    return "".join(_GROUP.format(n=number, load=revision + number + 1) for number in range(statements // 5))


def _solve(text: str, typed: Mapping[str, object]) -> None:
    problem = compile_handout(text)
    problem.solve(problem.read({**problem.example, **typed}).values)


def _torsion(rows: int, number: int) -> None:
    loads = range(10, 10 * rows + 1, 10)
    readings = (f"{0.027 * load + (load + number) % 7 / 500:.3f}" for load in loads)
    _solve(TORSION, {"P": list(loads), "u": "\n".join(readings)})


def jobs() -> dict[str, Callable[[int], object]]:
    """Each round has a new revision, which "compile again" meets for the second time."""
    return {
        "compile": lambda number: compile_handout(long_handout(200, number)),
        "compile again": lambda number: compile_handout(long_handout(200, number)),
        "torsion": lambda number: _torsion(5, number),
        "few rows": lambda number: _torsion(20, number),
        "many rows": lambda number: _torsion(200, number),
        "few statements": lambda number: _solve(long_handout(50, number), {}),
        "many statements": lambda number: _solve(long_handout(500, number), {}),
    }


def lines(times: Mapping[str, float], render: float) -> Iterator[str]:
    for name, label, target in (
        ("compile", "compiling a handout of 200 statements", 5),
        ("compile again", "compiling the same text again", 1000),
        ("torsion", "reading and solving a torsion handout", 50),
    ):
        ratio = render / times[name]
        yield f"{label}: {times[name] * 1000:.1f} ms, 1/{ratio:.0f} render (1/{target}: {verdict(ratio >= target)})"
    for name, label in (("rows", "200 rows against 20"), ("statements", "500 statements against 50")):
        growth = times[f"many {name}"] / times[f"few {name}"]
        yield f"{label}: {growth:.1f}x as long (12x: {verdict(growth <= 12)})"
