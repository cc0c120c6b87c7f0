from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Q
from django.forms.utils import from_current_timezone
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.courses.models import Allocation, Assignment, Subgroup
from rivetsite.courses.schedule import show_moment

START_OF_DAY, END_OF_DAY = time(0, 0), time(23, 59)


class MomentWidget(forms.SplitDateTimeWidget):
    template_name = "courses/widgets/moment.html"

    def __init__(self, usual_time: time) -> None:
        super().__init__(
            date_format="%Y-%m-%d",
            time_format="%H:%M",
            date_attrs={"type": "date", "class": "form-control"},
            time_attrs={"type": "time", "class": "form-control"},
        )
        for widget, label in zip(self.widgets, (_("Date"), _("Time")), strict=True):
            widget.attrs["aria-label"] = label
        self.usual_time = usual_time

    def decompress(self, value: datetime | None) -> Any:
        return super().decompress(value) if value else [None, self.usual_time]


class MomentField(forms.SplitDateTimeField):
    """A date and a minute in the department's zone. Without a date it is empty."""

    def __init__(self, label: Any, usual_time: time, help_text: Any = "") -> None:
        super().__init__(label=label, required=False, help_text=help_text, widget=MomentWidget(usual_time))
        self.usual_time = usual_time

    def compress(self, data_list: Any) -> datetime | None:
        day, minute = data_list or (None, None)
        if day is None:
            return None
        if not date(2000, 1, 1) <= day < date(2100, 1, 1):
            raise forms.ValidationError(gettext("Check the year."))
        return from_current_timezone(
            datetime.combine(day, (minute or self.usual_time).replace(second=0, microsecond=0))
        )


class StudentChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, allocation: Allocation) -> str:
        return allocation.student.listed_name


class StudentChoices(StudentChoice, forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Any number of them."""


class ExtensionForm(forms.Form):
    unsubmitted = forms.BooleanField(label=_("Everybody who has not submitted a report"), required=False)
    subgroups = forms.ModelMultipleChoiceField(
        Subgroup.objects.none(), label=_("Subgroups"), required=False, widget=forms.CheckboxSelectMultiple
    )
    allocation = StudentChoices(
        Allocation.objects.none(),
        label=_("These students"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("A team with one report gets its member's extension."),
    )
    # Last, as it is checked against the deadlines of those chosen above.
    until = MomentField(_("Extend to"), END_OF_DAY, _("With no date the extension is taken back."))

    def __init__(self, assignment: Assignment, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.deadline = assignment.deadline
        self.allocations = assignment.allocations.select_related("student").order_by("student__name_key")
        fields: Any = self.fields
        fields["allocation"].queryset, fields["subgroups"].queryset = self.allocations, assignment.group.subgroups.all()
        if not assignment.group.subgroups.exists():
            del self.fields["subgroups"]

    @cached_property
    def chosen(self) -> list[Allocation]:
        data = self.cleaned_data
        wanted = Q(pk__in=data.get("allocation", ())) | Q(student__subgroups__in=data.get("subgroups", ()))
        if data.get("unsubmitted"):
            wanted |= Q(holder=None, attempts=None) | Q(holder__isnull=False, holder__attempts=None)
        return list(self.allocations.filter(wanted).distinct())

    def clean_until(self) -> datetime | None:
        until: datetime | None = self.cleaned_data["until"]
        if until and self.chosen:
            deadlines = [due for each in self.chosen if (due := each.subgroup_deadline or self.deadline)]
            if not deadlines:
                raise forms.ValidationError(gettext("The assignment has no deadline to extend."))
            if until <= min(deadlines):
                message = gettext("An extension must end after the group's deadline, %(deadline)s.")
                raise forms.ValidationError(message % {"deadline": show_moment(min(deadlines))})
        return until

    def clean(self) -> None:
        if not self.errors and not self.chosen:
            self.add_error("allocation", gettext("Nobody is chosen: tick at least one student."))
        elif not self.errors:
            # Other programs post one student, and read one back.
            self.cleaned_data["allocation"] = self.chosen[0]
