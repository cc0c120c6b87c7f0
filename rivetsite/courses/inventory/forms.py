from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.column_inputs import ColumnInput, split_cells
from calculations.typed_numbers import clean
from rivetsite.courses.forms.variants import whole_number
from rivetsite.courses.handouts.carrying import Typed
from rivetsite.courses.input_fields import BoundInput, bound_inputs
from rivetsite.courses.models.pieces import UNKNOWN
from rivetsite.courses.tasks import TeachersTask
from rivetsite.courses.variants import MAX_NUMBER


@dataclass(frozen=True)
class Sizes:
    """One task of a specimen. Any field may be blank."""

    task: TeachersTask

    @cached_property
    def errors(self) -> Mapping[str, str]:
        return {key: error for key, error in self.task.reading.errors.items() if clean(self.task.typed.get(key))}

    @cached_property
    def values(self) -> Typed:
        """In a handout a blank is a reading, such as a force. In a built-in problem it can only be an unknown size."""
        problem, typed = self.task.problem, self.task.typed
        blank = "" if problem.source else UNKNOWN
        fixed = {item.key: typed[item.key] for item in problem.given if clean(typed.get(item.key))}
        return fixed | {item.key: typed.get(item.key, "").strip() or blank for item in problem.measured}

    @cached_property
    def fields(self) -> list[BoundInput]:
        task = self.task
        return bound_inputs(task.problem.inputs, task.typed, task.reading, task.prefix, show_missing=False)

    @property
    def measured(self) -> list[BoundInput]:
        return [field for field in self.fields if field.input.measured]

    @property
    def given(self) -> list[BoundInput]:
        return [field for field in self.fields if not field.input.measured]

    @property
    def fixes_given(self) -> bool:
        return any(field.value for field in self.given)


def _spread(task: TeachersTask) -> TeachersTask:
    """A size that students read several times has one true value, which stands for each reading."""
    typed = dict(task.typed)
    for item in task.problem.measured:
        if isinstance(item, ColumnInput) and clean(typed.get(item.key)):
            cells = split_cells(typed[item.key])
            if len(cells) == 1:
                typed[item.key] = "\n".join([str(cells[0])] * item.least)
    return replace(task, typed=typed)


class PieceForm(forms.Form):
    number = whole_number(_("Specimen number"), 1, MAX_NUMBER)
    note = forms.CharField(
        label=_("Note on the label"), max_length=100, required=False, help_text=_("Where it is kept, for instance.")
    )
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=10**9)

    def __init__(self, tasks: Sequence[TeachersTask], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sizes = [Sizes(_spread(task)) for task in tasks if task.problem.measured]

    def is_valid(self) -> bool:
        return super().is_valid() and not any(each.errors for each in self.sizes)

    @property
    def values(self) -> list[Typed]:
        return [each.values for each in self.sizes]
