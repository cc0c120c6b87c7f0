from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import escape
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.generator.ranges import offered_range, read_pool
from calculations.generator.search import Pools, TooNarrow, can_fail, generate
from calculations.inputs import Input
from calculations.problem import Problem
from calculations.typed_numbers import InputError
from reports.typesetting import lower_first
from rivetsite.courses.inventory.shelf import pieces_for
from rivetsite.courses.inventory.spreading import Unsuited, spread
from rivetsite.courses.inventory.ways import Way, ways_for
from rivetsite.courses.models import Assignment, Lab, Piece
from rivetsite.courses.models.problems import find_problem, input_heading, input_name
from rivetsite.courses.tasks import TeachersTask, problem_tasks
from rivetsite.courses.variants import MAX_NUMBER, TypedTasks

MOST_GENERATED = 100


def whole_number(label: Any, low: int, high: int, **options: Any) -> forms.IntegerField:
    widget = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})
    return forms.IntegerField(label=label, min_value=low, max_value=high, widget=widget, **options)


class VariantForm(forms.Form):
    """A variant's number; its values are read by the lab's problems."""

    number = whole_number(_("Variant number"), 1, MAX_NUMBER)
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)

    def __init__(self, *args: Any, lab: Lab | None = None, **kwargs: Any) -> None:
        """With `lab`, it offers that lab's specimens."""
        super().__init__(*args, **kwargs)
        if lab and (pieces := pieces_for(lab).filter(archived=False)):
            help_text = _("If you choose one, its sizes replace those below, and follow its corrections.")
            self.fields["piece"] = forms.ModelChoiceField(
                pieces, label=_("Specimen to take"), required=False, empty_label="—", help_text=help_text
            )


class RangeField(forms.CharField):
    def __init__(self, problem: Problem, item: Input) -> None:
        # In a lab with no specimen a handout's readings are given to students, and its samples must not be.
        is_reading = problem.source and find_problem(problem.key).input(item.key).measured
        initial = "" if is_reading and item.key not in problem.ranges else offered_range(problem, item)
        # The form's layout takes a label for HTML.
        label = escape(input_heading(item))
        super().__init__(label=label, required=False, max_length=max(1000, len(initial)), initial=initial)
        self.item = item

    def clean(self, value: Any) -> list[str]:
        try:
            return read_pool(self.item, super().clean(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


def _drawn(task: TeachersTask) -> list[Input]:
    """A handout's readings are not drawn: its samples stand in for them while a variant is judged."""
    return [item for item in task.problem.inputs if item.key not in task.unknown]


def _can_fail(task: TeachersTask) -> bool:
    return all(key in task.problem.example for key in task.unknown) and can_fail(task.problem)


class GeneratorForm(forms.Form):
    count = whole_number(_("How many variants"), 1, MOST_GENERATED, initial=30)
    failing = whole_number(_("Share that fail a check, %"), 0, 100, initial=30)
    seed = whole_number(
        _("Number of the draw"), 0, 10**9, initial=1, help_text=_("Another number gives other variants.")
    )

    def __init__(
        self, lab: Lab, data: QueryDict | None, initial: dict[str, Any], assignment: Assignment | None = None
    ) -> None:
        super().__init__(data, initial=initial)
        self.problems, self.measured = (assignment or lab).problems, lab.measured
        self.tasks = self.read([])
        if not any(map(_can_fail, self.tasks)):
            del self.fields["failing"]
        self.settings = [self[name] for name in self.fields]
        for task in self.tasks:
            for item in _drawn(task):
                self.fields[f"{task.prefix}-{item.key}"] = self._field(task.problem, item)
        self.shelf = list(pieces_for(lab).filter(archived=False))
        self.drawn_on: list[Piece] = []
        if ways := ways_for(lab, assignment, has_pieces=bool(self.shelf)):
            self._ask_what_is_measured(ways)

    def _ask_what_is_measured(self, ways: list[Way]) -> None:
        box = {"class": "form-check-input"}
        self.fields["measure"] = forms.ChoiceField(
            choices=[(way.value, way.label) for way in Way if way in ways],
            initial=ways[0].value,
            required=False,
            widget=forms.RadioSelect(box),
        )
        self.fields["pieces"] = forms.MultipleChoiceField(
            choices=[(piece.pk, str(piece)) for piece in self.shelf],
            initial=[piece.pk for piece in self.shelf],
            required=False,
            widget=forms.CheckboxSelectMultiple(box),
        )

    def clean_pieces(self) -> list[Piece]:
        if self.way != Way.PIECES:
            return []
        if not (ticked := self.cleaned_data["pieces"]):
            raise forms.ValidationError(gettext("Tick at least one specimen."))
        return [piece for piece in self.shelf if str(piece.pk) in ticked]

    @property
    def way(self) -> str:
        return str(self.cleaned_data.get("measure", ""))

    def read(self, typed: TypedTasks) -> list[TeachersTask]:
        return problem_tasks(self.problems, typed, measured=self.measured)

    @staticmethod
    def _field(problem: Problem, item: Input) -> forms.Field:
        if item.free_text:
            return RangeField(problem, item)
        return forms.MultipleChoiceField(
            label=escape(input_name(item)),
            choices=item.options(),
            initial=read_pool(item, offered_range(problem, item)),
            required=item.required,
            widget=forms.CheckboxSelectMultiple,
        )

    @property
    def sections(self) -> list[tuple[Problem, list[forms.BoundField]]]:
        return [(task.problem, [self[f"{task.prefix}-{item.key}"] for item in _drawn(task)]) for task in self.tasks]

    @property
    def size_names(self) -> set[str]:
        return {f"{task.prefix}-{item.key}" for task in self.tasks for item in task.problem.measured}

    def generate(self, existing: list[TypedTasks], tolerance: float) -> list[TypedTasks]:
        """Empty, with an error on the form, if the ranges allow no such set."""
        data = self.cleaned_data
        pools: list[tuple[Problem, Pools]] = [
            (
                task.problem,
                {item.key: data[f"{task.prefix}-{item.key}"] or [""] for item in _drawn(task)}
                | {key: [task.with_samples[key]] for key in task.unknown},
            )
            for task in self.tasks
        ]
        failing = (data["count"] * data.get("failing", 0) + 50) // 100
        taken = [[task.with_samples for task in self.read(variant)] for variant in existing]
        try:
            if pieces := data.get("pieces"):
                found = spread(
                    pieces,
                    pools,
                    data["count"],
                    failing=failing,
                    seed=data["seed"],
                    tolerance=tolerance,
                    existing=taken,
                )
                self.drawn_on = [piece for piece, _tasks in found]
                return [tasks for _piece, tasks in found]
            batch = generate(
                pools, data["count"], failing=failing, seed=data["seed"], tolerance=tolerance, existing=taken
            )
        except Unsuited as unsuited:
            unsuited.narrow.found = unsuited.found
            self.add_error(
                None, gettext("%(specimen)s: the ranges do not suit its sizes.") % {"specimen": unsuited.piece}
            )
            self._explain(unsuited.narrow)
            return []
        except TooNarrow as narrow:
            self._explain(narrow)
            return []
        return [
            [
                {item.key: typed[item.key] for item in _drawn(task)}
                for task, typed in zip(self.tasks, variant, strict=True)
            ]
            for variant in batch
        ]

    def _explain(self, narrow: TooNarrow) -> None:
        names = {"found": narrow.found, "count": self.cleaned_data["count"], "reason": narrow.reason.value}
        text = (
            gettext("These ranges gave %(found)s sound variants of %(count)s. In most other draws %(reason)s.") % names
        )
        if narrow.widen:
            ranges = "; ".join(
                lower_first(input_name(item)) if item.label else input_name(item) for item in narrow.widen
            )
            text += " " + gettext("Widen: %(ranges)s.") % {"ranges": ranges}
        else:
            text += " " + gettext("Ask for fewer variants, or for another share of failing ones.")
        self.add_error(None, text)
        for item in narrow.widen:
            self.add_error(f"{self.tasks[narrow.task].prefix}-{item.key}", gettext("Widen this range."))
