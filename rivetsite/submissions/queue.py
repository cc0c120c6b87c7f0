"""The review queue and its filters."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for, groups_for, named
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Group, Lab
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Attempt, State

SHOWN = {
    "": (_("Waiting for review"), Q(state=State.SUBMITTED)),
    "clean": (_("Waiting, clean"), Q(state=State.SUBMITTED, clean_work=True)),
    "unclean": (_("Waiting, need a look"), Q(state=State.SUBMITTED, clean_work=False)),
    "late": (_("Waiting, late"), Q(state=State.SUBMITTED, late=True)),
    "returned": (_("Returned reports"), Q(state=State.RETURNED)),
    "accepted": (_("Accepted reports"), Q(state=State.ACCEPTED)),
}


class QueueFilter(forms.Form):
    q = forms.CharField(label=_("Student"), required=False, widget=forms.SearchInput)
    group = forms.ModelChoiceField(Group.objects.none(), label=_("Group"), required=False, empty_label=_("All groups"))
    lab = forms.ModelChoiceField(Lab.objects.none(), label=_("Lab"), required=False, empty_label=_("All labs"))
    show = forms.ChoiceField(label=_("Show"), required=False, choices=[(key, shown[0]) for key, shown in SHOWN.items()])

    def __init__(self, user: User, data: QueryDict) -> None:
        super().__init__(data)
        self.user = user
        fields: Any = self.fields
        fields["group"].queryset = groups_for(user).filter(Q(archived=False) | Q(pk=whole(data.get("group"))))
        fields["lab"].queryset = Lab.objects.filter(pk__in=assignments_for(user).values("lab"))
        # A filter that names something out of reach is shown as an error and left out.
        self.is_valid()

    @property
    def is_set(self) -> bool:
        return any(self.cleaned_data.values())

    def attempts(self) -> QuerySet[Attempt]:
        """Oldest first."""
        chosen = self.cleaned_data
        scope = {f"allocation__assignment__{name}": chosen[name] for name in ("group", "lab") if chosen.get(name)}
        matches = SHOWN[chosen.get("show", "")][1] & named(chosen.get("q", ""), "allocation__student__")
        return attempts_for(self.user).filter(matches, **scope).order_by("pk")

    def after(self, attempt: Attempt) -> int | None:
        """The id of the next one that waits, going round to the start."""
        waiting = self.attempts().filter(state=State.SUBMITTED).values_list("pk", flat=True)
        return waiting.filter(pk__gt=attempt.pk).first() or waiting.filter(pk__lt=attempt.pk).first()
