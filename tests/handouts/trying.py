"""Ways to try a handout, and sound ones to start from."""

import json

from calculations.batch import solve_item
from calculations.handouts import check_handout
from reports.html import worksheet_html

SPRING = """# Жёсткость пружины
Пружину нагружают ступенями, $c = P/λ$. Показания даны в таблице 2.
справочник: стали | Пружинные стали
  сталь | G, ГПа | d_0, мм
  65Г | 80 | 3
  60С2 | 78 | 5
конец
дано: марка | стали | Марка стали | 65Г
дано: n | шт | Число витков | 8 | 2…30
измерить: D | см | Диаметр витка | 4 | 1…20
измерить: d | мм | Диаметр проволоки | 4
условие: d < D | Проволока толще витка.
таблица: Показания | 2…8
  измерить: P | кгс | Груз | 1; 2; 3; 4
  измерить: λ | мм | Осадка | 2,0; 3,9; 6,0; 7,8
  найти: Δλ = λ − previous(λ) | мкм | Приращение
  найти: c = P/λ | кН/м | Жёсткость
  проверить: λ ≤ D/2 | Осадка мала
  сравнить: c; среднее(c) | Разброс | 4
конец
график: λ | P | Осадка | прямая
найти: c_т = марка.G·d⁴/(8D³n) | Н/мм | Жёсткость по теории
ошибка: c_т = марка.G·d⁴/(D³n) | Потеряна восьмёрка.
найти: Δ = student(count(c); 0,95)·ско(c)/√(count(c)) | Н/мм | Погрешность
найти: d_1 = next(d; стали.d_0) | мм | Ближайший диаметр
найти: m = 2·если(d > D/20; up(D/d); n) + ln(n) | | Индекс
сравнить: 1/наклон(λ; P); c_т | Совпадение с теорией | 10
написать: Наблюдения | Что вы заметили?
вывод: Жёсткость равна {c_т}. | c_т > 0
"""
BRACKET = """# A bracket
- Load the **bracket**; see figure 1.
figure: bracket.png | The bracket
given: F | kip | Load | 2 | 1; 2; 4
given: α | ° | Slope | 30 | 0…90
given: mode | shear; bearing | Way of failing | shear
given: [τ] | ksi | Allowable | 15
measure: d | in | Pin | 0.5
find: A = πd²/4 | mm² | Area
find: τ = F·cos(α)/(2A) | MPa | Stress
find: u = τ/[τ] | % | Use
check: 0 < τ ≤ [τ] | The pin
photo: The pin
conclude: It shears at {τ}. | mode = shear and u > 5 %
"""
PLAIN = "given: a | | A | 2\ngiven: b | | B | 3\n"


def errors(text):
    return check_handout(text).errors


def sample(text):
    findings = check_handout(text)
    assert findings.errors == []
    return findings.sample


def value(formula, unit="", before=PLAIN):
    return sample(f"{before}\nfind: y = {formula} | {unit} | Result").results["y"]


def printed(sheet):
    json.dumps([sheet.results, sheet.checks], allow_nan=False)
    return str(worksheet_html(sheet))


def solved(text, **inputs):
    """What `solve` prints."""
    return solve_item({"handout": text, "inputs": inputs}).to_json()
