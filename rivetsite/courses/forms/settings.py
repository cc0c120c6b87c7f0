from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.courses.demands import NOTHING_ASKED, has_only_calculation
from rivetsite.courses.forms.schedule import END_OF_DAY, START_OF_DAY, MomentField
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import lacks_sizes, offers_specimen

SECTIONS = (
    (_("Deadline and report"), ("opens_at", "deadline", "late_allowed", "language", "teacher")),
    (_("Measuring"), ("specimen", "measuring_tolerance", "vernier", "scatter", "remeasure", "digital_readout")),
    (_("Calculating"), ("self_calculation", "answer_tolerance", "checks_allowed", "handout_costs")),
)
VIRTUAL_SPECIMEN = ("specimen", "vernier", "scatter", "digital_readout")
"""Not offered for a lab of handouts alone, which have none."""


class AssignmentForm(forms.ModelForm):  # type: ignore[type-arg]
    opens_at = MomentField(_("Opens"), START_OF_DAY, _("With no date it is open at once."))
    deadline = MomentField(
        _("Deadline"), END_OF_DAY, _("The named minute still counts. With no date there is no deadline.")
    )
    digital_readout = forms.ModelMultipleChoiceField(
        Allocation.objects.none(),
        label=_("Show these students the reading in digits"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("For one who uses a screen reader, for instance."),
    )

    class Meta:
        model = Assignment
        fields = [name for _title, names in SECTIONS for name in names if name != "digital_readout"]
        localized_fields = ["measuring_tolerance", "answer_tolerance"]
        widgets = {"specimen": forms.RadioSelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        teacher: Any = self.fields["teacher"]
        ids = [self.instance.teacher_id, *self.instance.group.teachers.values_list("pk", flat=True)]
        teacher.queryset, teacher.empty_label = teacher.queryset.filter(pk__in=ids), None
        readout: Any = self.fields["digital_readout"]
        readout.queryset = self.instance.allocations.select_related("student").order_by("student__name_key")
        readout.label_from_instance = lambda allocation: allocation.student.listed_name
        readout.initial = self.instance.allocations.filter(digital_readout=True)
        if has_only_calculation(self.instance):
            own = self.fields["self_calculation"]
            own.help_text = f"{own.help_text} {NOTHING_ASKED}"
        if all(find_problem(key).source for key in self.instance.problems):
            for name in VIRTUAL_SPECIMEN:
                del self.fields[name]

    @property
    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names if name in self.fields]) for title, names in SECTIONS]

    def clean_specimen(self) -> str:
        specimen: str = self.cleaned_data["specimen"]
        in_use = self.instance.allocations.values_list("variant__tasks", flat=True)
        if specimen != Assignment.Specimen.REAL and any(lacks_sizes(each, self.instance.problems) for each in in_use):
            raise forms.ValidationError(gettext("Some students have specimens with unknown sizes. Enter those first."))
        if specimen in (Assignment.Specimen.REAL, Assignment.Specimen.NOTHING) or any(
            offers_specimen(key, specimen) for key in self.instance.problems
        ):
            return specimen
        raise forms.ValidationError(
            gettext(
                "No task of this lab can be measured that way. The screen suits the truss joint and the riveted "
                "seams; paper suits the truss joint."
            )
        )

    def clean(self) -> None:
        super().clean()
        opens_at, deadline = self.cleaned_data.get("opens_at"), self.cleaned_data.get("deadline")
        if opens_at and deadline and deadline < opens_at:
            self.add_error("deadline", gettext("The deadline is before the opening time."))

    def save(self, commit: bool = True) -> Assignment:
        assignment: Assignment = super().save(commit)
        granted = [allocation.pk for allocation in self.cleaned_data.get("digital_readout", ())]
        assignment.allocations.filter(pk__in=granted).update(digital_readout=True)
        assignment.allocations.exclude(pk__in=granted).update(digital_readout=False)
        return assignment
