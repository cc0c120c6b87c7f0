from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.courses.grading import Scale
from rivetsite.courses.models import Assignment

EARLIEST_YEAR = 2000


class RulesForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Assignment
        fields = ["scale", "pass_mark", "has_defence"]
        help_texts = {
            "scale": _("Grades given on another scale are shown and exported on this one. A pass stays a pass."),
            "pass_mark": _("A lower grade returns the report. It does not affect grades already given."),
            "has_defence": _("An accepted report then waits for its defence, whose grade is the one that counts."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        usual = self.instance.group.department.get_grading_scale_display()
        scale: Any = self.fields["scale"]
        scale.choices = [("", gettext("The department’s: %(scale)s") % {"scale": usual.lower()}), *Scale.choices]


class DefenceForm(forms.Form):
    grade = forms.CharField(required=False)
    held_on = forms.DateField(label=_("Date of the defence"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    comment = forms.CharField(label=_("Comment for the student"), required=False, widget=forms.Textarea({"rows": 2}))

    def clean_held_on(self) -> date:
        day: date = self.cleaned_data["held_on"]
        if day.year < EARLIEST_YEAR or day > timezone.localdate():
            raise forms.ValidationError(gettext("Give the day on which the defence was held: today or earlier."))
        return day
