import zoneinfo
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User, fold
from rivetsite.courses.access import staff_of
from rivetsite.courses.models import Department, Group


class DepartmentForm(forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=lambda: [
            (name, name) for name in sorted(zoneinfo.available_timezones()) if "/" in name or name == "UTC"
        ],
        help_text=_("Deadlines that are already set keep their moment, and are shown in the new zone."),
    )

    class Meta:
        model = Department
        fields = [
            "ministry",
            "university",
            "name",
            "city",
            "discipline",
            "time_zone",
            "grading_scale",
            "student_calculator",
        ]
        widgets = dict.fromkeys(["ministry", "university"], forms.Textarea(attrs={"rows": 2}))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # With a zone that is not on the list, a browser would choose the first one.
        self.initial["time_zone"] = self.instance.zone.key


class GroupForm(forms.ModelForm):  # type: ignore[type-arg]
    """An admin chooses the teachers here. A teacher adds a colleague on the group's page."""

    class Meta:
        model = Group
        fields = ["name", "teachers"]
        widgets = {"teachers": forms.CheckboxSelectMultiple}

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.department = user.membership.department
        teachers: Any = self.fields["teachers"]
        teachers.queryset = staff_of(self.instance.department).filter(is_active=True)
        if not user.is_department_admin:
            del self.fields["teachers"]

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        others = self.instance.department.groups.filter(archived=False).exclude(pk=self.instance.pk)
        if not self.instance.archived and fold(name) in map(fold, others.values_list("name", flat=True)):
            raise forms.ValidationError(gettext("The department already has a group with this name."))
        return name


class StudentForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["last_name", "first_name", "middle_name", "email", "id_number"]
        labels = {
            "last_name": _("Surname"),
            "first_name": _("First name"),
            "middle_name": _("Patronymic"),
            "email": _("E-mail"),
            "id_number": _("ID number"),
        }
        help_texts = {
            "email": _("Optional: for news and for resetting the password."),
            "id_number": _("Optional: for matching grades in Moodle."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["last_name"].required = True


class TeacherForm(StudentForm):
    role = forms.ChoiceField(label=_("Role"), choices=User.Role.choices[1:])
    is_active = forms.BooleanField(
        label=_("May sign in"),
        required=False,
        initial=True,
        help_text=_("Untick it when they leave. Their decisions stay."),
    )

    class Meta(StudentForm.Meta):
        fields = ["last_name", "first_name", "middle_name", "email", "role", "is_active"]

    def __init__(self, admin: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # So a department always keeps an admin.
        if self.instance == admin:
            self.fields["role"].disabled = self.fields["is_active"].disabled = True
