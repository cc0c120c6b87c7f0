from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.generator.ranges import read_pool
from calculations.generator.search import Pools, TooNarrow, can_fail, generate
from calculations.inputs import Input
from calculations.markup import plain_symbol
from calculations.problem import Problem
from calculations.typed_numbers import InputError
from reports.typesetting import lower_first
from rivetsite.courses.models import Lab
from rivetsite.courses.tasks import read_tasks
from rivetsite.courses.variants import MAX_NUMBER, TypedTasks

MOST_GENERATED = 100


def whole_number(label: Any, low: int, high: int, **options: Any) -> forms.IntegerField:
    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})
    return forms.IntegerField(label=label, min_value=low, max_value=high, widget=widget, **options)


class VariantForm(forms.Form):
    """A variant's number; its values are read by the lab's problems."""

    number = whole_number(_("Variant number"), 1, MAX_NUMBER)
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)


class RangeField(forms.CharField):
    def __init__(self, problem: Problem, item: Input) -> None:
        label = f"{item.label} {plain_symbol(item.symbol)}".strip() + (
            f", {item.unit.label}" if item.unit.label else ""
        )
        super().__init__(label=label, required=False, max_length=1000, initial=problem.usual_range(item))
        self.item = item

    def clean(self, value: Any) -> list[str]:
        try:
            return read_pool(self.item, super().clean(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class GeneratorForm(forms.Form):
    count = whole_number(_("How many variants"), 1, MOST_GENERATED, initial=30)
    failing = whole_number(_("Share that fail a check, %"), 0, 100, initial=30)
    seed = whole_number(
        _("Number of the draw"), 0, 10**9, initial=1, help_text=_("Another number gives other variants.")
    )

    def __init__(self, lab: Lab, data: QueryDict | None, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.tasks = read_tasks(lab, [])
        if not any(can_fail(task.problem) for task in self.tasks):
            del self.fields["failing"]
        self.settings = [self[name] for name in self.fields]
        for task in self.tasks:
            for item in task.problem.inputs:
                self.fields[f"{task.prefix}-{item.key}"] = self._field(task.problem, item)

    @staticmethod
    def _field(problem: Problem, item: Input) -> forms.Field:
        if item.free_text:
            return RangeField(problem, item)
        return forms.MultipleChoiceField(
            label=item.label,
            choices=item.options(),
            initial=read_pool(item, problem.usual_range(item)),
            required=item.required,
            widget=forms.CheckboxSelectMultiple,
        )

    @property
    def sections(self) -> list[tuple[Problem, list[forms.BoundField]]]:
        return [
            (task.problem, [self[f"{task.prefix}-{item.key}"] for item in task.problem.inputs]) for task in self.tasks
        ]

    def generate(self, existing: list[TypedTasks], tolerance: float) -> list[TypedTasks]:
        """Empty, with an error on the form, if the ranges allow no such set."""
        data = self.cleaned_data
        pools: list[tuple[Problem, Pools]] = [
            (task.problem, {item.key: data[f"{task.prefix}-{item.key}"] or [""] for item in task.problem.inputs})
            for task in self.tasks
        ]
        failing = (data["count"] * data.get("failing", 0) + 50) // 100
        try:
            return generate(
                pools, data["count"], failing=failing, seed=data["seed"], tolerance=tolerance, existing=existing
            )
        except TooNarrow as narrow:
            self._explain(narrow)
            return []

    def _explain(self, narrow: TooNarrow) -> None:
        names = {"found": narrow.found, "count": self.cleaned_data["count"], "reason": narrow.reason.value}
        text = (
            gettext("These ranges gave %(found)s sound variants of %(count)s. In most other draws %(reason)s.") % names
        )
        if narrow.widen:
            ranges = "; ".join(lower_first(item.label) for item in narrow.widen)
            text += " " + gettext("Widen: %(ranges)s.") % {"ranges": ranges}
        else:
            text += " " + gettext("Ask for fewer variants, or for another share of failing ones.")
        self.add_error(None, text)
        for item in narrow.widen:
            self.add_error(f"{self.tasks[narrow.task].prefix}-{item.key}", gettext("Widen this range."))
