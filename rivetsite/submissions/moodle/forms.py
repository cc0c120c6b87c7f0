from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.courses.grading import Grade
from rivetsite.courses.models import Assignment
from rivetsite.submissions.moodle.items import FORMULA_SIGNS, Item, Points, Words, levels

LONGEST_WORD = 100


class ItemForm(forms.Form):
    """Asks what the grade item in Moodle is. Only the fields of the chosen kind count."""

    item = forms.ChoiceField(
        label=_("Grade type of the item in Moodle"),
        choices=[("points", _("Points (Value)")), ("scale", _("A scale of words"))],
        widget=forms.RadioSelect,
    )
    maximum = forms.DecimalField(
        label=_("Maximum grade in Moodle"),
        min_value=Decimal(1),
        max_value=Decimal(10_000),
        required=False,
        widget=forms.TextInput({"inputmode": "decimal", "maxlength": 12}),
    )
    comments = forms.BooleanField(
        label=_("Add the teacher’s comments"),
        help_text=_("They replace these students’ feedback in Moodle, even where there is no comment."),
        required=False,
    )

    def __init__(self, assignment: Assignment, typed: dict[str, str] | None) -> None:
        if typed:
            typed = typed | {"maximum": typed.get("maximum", "").replace(",", ".")}
        super().__init__(typed, initial={"item": "points", "maximum": 100})
        self.levels = levels(assignment.grading_scale, assignment.pass_mark)
        for level, grades in self.levels.items():
            self.fields[f"word-{level}"] = forms.CharField(
                label=gettext("Moodle’s word for “%(grade)s”") % {"grade": _name(level, grades)},
                max_length=LONGEST_WORD,
                required=False,
                validators=[_check_word],
            )

    @property
    def words(self) -> list[forms.BoundField]:
        return [self[f"word-{level}"] for level in self.levels]

    def clean(self) -> dict[str, Any]:
        words = [each.name for each in self.words]
        needed, unused = (words, ["maximum"]) if self.cleaned_data.get("item") == "scale" else (["maximum"], words)
        for name in unused:
            self.errors.pop(name, None)
        for name in needed:
            if name not in self.errors and not self.cleaned_data.get(name):
                self.add_error(name, self.fields[name].error_messages["required"])
        return self.cleaned_data

    def chosen(self) -> Item:
        if self.cleaned_data["item"] == "points":
            return Points(self.cleaned_data["maximum"])
        return Words({level: self.cleaned_data[f"word-{level}"] for level in self.levels})


def _name(level: int, grades: list[Grade]) -> str:
    if len(grades) > 1:
        return f"{grades[-1].brief}–{grades[0].brief}"
    return str(grades[0] if grades else level)


def _check_word(word: str) -> None:
    if "," in word:
        raise ValidationError(gettext("Type one word of the scale: in Moodle, commas part them."))
    if word.startswith(FORMULA_SIGNS) and word != "+":
        raise ValidationError(gettext("A word cannot start with =, +, - or @. Rename it in Moodle’s scale."))
