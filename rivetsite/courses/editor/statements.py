"""The editor's buttons: for each kind of line, its fields in order, what it is for, and an example."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from calculations.handouts.text.lines import KEYWORDS
from calculations.inputs import Input
from calculations.problem import Problem
from calculations.problems import all_problems
from calculations.text import Text


@dataclass(frozen=True)
class Part:
    label: Text
    hint: Text = ""
    required: bool = False
    joint: str = " | "
    """What stands between it and the part before."""
    kind: str = "text"
    """Or `formula`, `picture`, `drawing`, `fitted`, `rows`: the template has a control for each."""


@dataclass(frozen=True)
class Statement:
    keyword: str
    title: Text
    purpose: Text
    parts: tuple[Part, ...]
    english: str
    """The example, after its keyword. Together the examples make one sound handout."""
    russian: str
    is_common: bool = False

    @property
    def examples(self) -> dict[str, str]:
        if self.keyword not in KEYWORDS:
            before, after = _MARKS[self.keyword]
            return {"en": before + self.english + after, "ru": before + self.russian + after}
        return {"en": f"{self.keyword}: {self.english}", "ru": f"{KEYWORDS[self.keyword]}: {self.russian}"}


_MARKS = {"title": ("# ", ""), "section": ("## ", ""), "math": ("$", "$")}
_SYMBOL = Part(_("Symbol of the value"), _("A subscript follows an underscore: l_0, τ_max."), required=True)
_UNIT = Part(_("Unit of the value"), _("Leave it blank for a plain number. Units are converted for you."))
_NAME = Part(_("Name in words"))
_RANGE = Part(_("Accepted values"), _("From…to, or a list with semicolons. It may be left blank."))
_CAPTION = Part(_("Caption in the report"))
_CONDITION = Part(_("What must hold"), required=True, kind="formula")
_FORMULA = Part(
    _("Its formula"), _("Use the symbols declared above, with no factors for units."), True, " = ", "formula"
)

# fmt: off
STATEMENTS = (
    Statement(
        "title", _("Title of the work"), _("The topic on the title page. It goes first."),
        (Part(_("Text of the heading"), required=True),),
        "Stiffness of a spring", "Жёсткость пружины", True,
    ),
    Statement(
        "section", _("New section"), _("A numbered section: aim, theory, procedure. Type its text under it."),
        (Part(_("Text of the heading"), required=True),),
        "Theory", "Теория", True,
    ),
    Statement(
        "given", _("Given value"), _("A value that comes with the student's variant."),
        (_SYMBOL, _UNIT, _NAME,
         Part(_("Usual value"), _("In a table, give one for each row, with semicolons between them.")), _RANGE),
        "F | N | Load | 50 | 30…80", "F | Н | Нагрузка | 50 | 30…80", True,
    ),
    Statement(
        "measure", _("Measured value"), _("A value that the student measures and types in."),
        (_SYMBOL, _UNIT, _NAME,
         Part(_("Your sample reading"),
              _("For the sample report only. In a table, give one for each row, with semicolons between them.")),
         _RANGE),
        "λ | mm | Extension | 24.6 | 1…200", "λ | мм | Удлинение | 24,6 | 1…200", True,
    ),
    Statement(
        "find", _("Calculated value"), _("A step: the report prints the formula, the substitution and the result."),
        (_SYMBOL, _FORMULA, _UNIT, _NAME),
        "c = F/λ | N/mm | Stiffness", "c = F/λ | Н/мм | Жёсткость", True,
    ),
    Statement(
        "check", _("Check of a condition"), _("A verdict, such as a strength check. Failing it is a result too."),
        (_CONDITION, _NAME),
        "F ≤ 2·c·λ | Reserve of travel", "F ≤ 2·c·λ | Запас хода", True,
    ),
    Statement(
        "table", _("Table of readings"),
        _("Add the table, then its columns: each given, measured or calculated value inside it is a column."),
        (_CAPTION, Part(_("Number of rows"), _("Such as 5, or 3…10. Leave it blank if a given column fixes it."))),
        "Readings | 3\n  given: P | N | Load | 10; 20; 30\n  measure: x | mm | Extension | 5; 9.9; 14.7\nend",
        "Отсчёты | 3\n  дано: P | Н | Нагрузка | 10; 20; 30\n  измерить: x | мм | Удлинение | 5; 9,9; 14,7\nконец",
        True,
    ),
    Statement(
        "graph", _("Graph of readings"), _("Points from the columns of a table above."),
        (Part(_("Vertical axis"), _("A column's symbol, or several with semicolons."), True, kind="formula"),
         Part(_("Horizontal axis"), required=True, kind="formula"), _CAPTION,
         Part(_("Fit a straight line"), kind="fitted")),
        "P | x | Load against extension | line", "P | x | Нагрузка и удлинение | прямая", True,
    ),
    Statement(
        "figure", _("Your picture"), _("A scheme or a photo that you attach."),
        (Part(_("Name of the picture"), required=True, kind="picture"), _CAPTION),
        "rig.png | The test rig", "установка.png | Схема установки", True,
    ),
    Statement(
        "photo", _("Student's photo"), _("The student attaches a photo here."),
        (_CAPTION,),
        "The spring under load", "Пружина под нагрузкой", True,
    ),
    Statement(
        "conclude", _("Sentence of the conclusion"), _("A symbol in curly brackets prints its value with the unit."),
        (Part(_("The sentence"), required=True), Part(_("Only if (may be left blank)"), kind="formula")),
        "The stiffness is {c}. | c > 0", "Жёсткость равна {c}. | c > 0", True,
    ),
    Statement(
        "math", _("Formula of the theory"), _("A formula that is only printed, not calculated."),
        (Part(_("Formula to print"), required=True, kind="formula"),),
        "c = G·d^4/(8·D^3·n)", "c = G·d^4/(8·D^3·n)",
    ),
    Statement(
        "compare", _("Comparison of two values"), _("The deviation in per cent; with a tolerance, also a verdict."),
        (Part(_("What is compared"), required=True, kind="formula"),
         Part(_("With what"), required=True, joint="; ", kind="formula"), _NAME, Part(_("Tolerance in per cent"))),
        "c; slope(P; x) | Agreement with the graph | 10", "c; наклон(P; x) | Согласие с графиком | 10",
    ),
    Statement(
        "require", _("Guard against wrong input"), _("Refuses impossible input with your message."),
        (_CONDITION, Part(_("Message to the student"))),
        "λ > 0 | The spring must stretch.", "λ > 0 | Пружина должна растянуться.",
    ),
    Statement(
        "write", _("Student's own text"), _("A section that the student writes."),
        (Part(_("Text of the heading"), required=True), Part(_("What to write about"))),
        "Sources of error | What could have moved the result?", "Источники погрешности | Что повлияло на результат?",
    ),
    Statement(
        "reference", _("Look-up table"),
        _("Figures to choose from. Write its name in place of a given value's unit, and the value is a choice of row."),
        (Part(_("One-word name"), required=True), _CAPTION,
         Part(_("Its rows"), _("Paste them from Excel. The first row has headings such as “G, GPa”."), True, "\n",
              "rows")),
        "wires | Shear moduli\n  wire | G, GPa\n  steel | 80\n  bronze | 45\nend",
        "проволоки | Модули сдвига\n  материал | G, ГПа\n  сталь | 80\n  бронза | 45\nконец",
    ),
    Statement(
        "drawing", _("Built-in drawing"), _("A joint drawn to scale from your values."),
        (Part(_("Which joint"), required=True, kind="drawing"), _CAPTION,
         Part(_("Its sizes"), _("Replace the numbers with your symbols."), kind="formula")),
        "glue-lap | The joint | width = λ; overlap = 2·λ", "glue-lap | Соединение | width = λ; overlap = 2·λ",
    ),
    Statement(
        "slip", _("Common slip"), _("A wrong formula that marking should recognise in a student's own calculation."),
        (_SYMBOL, Part(_("The wrong formula"), required=True, joint=" = ", kind="formula"),
         Part(_("Message to the student"))),
        "c = F/(2λ) | There is one spring, not two.", "c = F/(2λ) | Пружина одна, а не две.",
    ),
    Statement(
        "option", _("Rounded kilogram-force"), _("Takes 1 kgf as 10 N, in place of 9.80665 N."),
        (Part(_("The setting"), required=True),),
        "kgf = 10 N", "кгс = 10 Н",
    ),
)
# fmt: on


def drawings() -> list[tuple[Problem, str]]:
    """Each built-in problem, with the values of its example as a `drawing` line takes them."""
    return [
        (
            problem,
            "; ".join(f"{item.key} = {_typed(problem, item)}" for item in problem.inputs if _typed(problem, item)),
        )
        for problem in all_problems()
    ]


def _typed(problem: Problem, item: Input) -> str:
    return problem.example_text(item).replace("\n", "; ") if item.key in problem.example else ""
