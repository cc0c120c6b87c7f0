from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, staff_of
from rivetsite.courses.models import Group

LONGEST_SHIFT = 3660


class CopyAssignmentsForm(forms.Form):
    source = forms.ModelChoiceField(Group.objects.none(), label=_("Copy from the group"), empty_label=None)
    days = forms.IntegerField(
        label=_("Move the dates by, days"),
        initial=364,
        min_value=-LONGEST_SHIFT,
        max_value=LONGEST_SHIFT,
        help_text=_("364 days is a year later on the same day of the week, and 182 is half a year."),
    )

    def __init__(self, user: User, target: Group, data: QueryDict | None) -> None:
        super().__init__(data)
        source: Any = self.fields["source"]
        source.queryset = groups_to_copy(user, target).prefetch_related("assignments")
        source.label_from_instance = _group_label


def groups_to_copy(user: User, target: Group) -> QuerySet[Group]:
    return groups_for(user).exclude(pk=target.pk).filter(assignments__brought=False).distinct().order_by("-pk")


def _group_label(group: Group) -> str:
    """Names repeat from year to year, so it says when the group began."""
    assignments = [each for each in group.assignments.all() if not each.brought]
    began = min(each.opens_at or each.deadline or each.created_at for each in assignments)
    facts = {"group": group.name, "month": f"{began:%m.%Y}", "count": len(assignments)}
    return gettext("%(group)s (since %(month)s, labs: %(count)s)") % facts


class HandOverForm(forms.Form):
    successor = forms.ModelChoiceField(
        User.objects.none(),
        label=_("Who takes over"),
        help_text=_("If it is an admin, the labs, variants and handouts go to the department's bank."),
    )
    disable = forms.BooleanField(label=_("Disable the leaving teacher's account too"), required=False, initial=True)

    def __init__(self, admin: User, leaver: User, data: QueryDict | None) -> None:
        super().__init__(data)
        successor: Any = self.fields["successor"]
        successor.queryset = staff_of(admin.membership.department).filter(is_active=True).exclude(pk=leaver.pk)
        if leaver == admin or not leaver.is_active:
            del self.fields["disable"]
