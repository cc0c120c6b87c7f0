"""The review queue and its filters."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import PreparedFor
from rivetsite.courses.access import assignments_for, groups_for, named
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Group, Lab
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.results.hints import outlying

SHOWN = {
    "": (_("Waiting for review"), Q(state=State.SUBMITTED)),
    "clean": (_("Waiting, clean"), Q(state=State.SUBMITTED, clean_work=True)),
    "unclean": (_("Waiting, need a look"), Q(state=State.SUBMITTED, clean_work=False)),
    "late": (_("Waiting, late"), Q(state=State.SUBMITTED, late=True)),
    "returned": (_("Returned reports"), Q(state=State.RETURNED)),
    "accepted": (_("Accepted reports"), Q(state=State.ACCEPTED)),
}
_NEXT_WAITING = PreparedFor(
    lambda teacher, pk: attempts_for(teacher).filter(state=State.SUBMITTED, pk__gt=pk).order_by("pk")[:1]
)


class LongSelect(forms.Select):
    """Django's own renders two templates for each option."""

    template_name = "submissions/long_select.html"


class QueueFilter(forms.Form):
    q = forms.CharField(label=_("Student"), required=False, widget=forms.SearchInput)
    group = forms.ModelChoiceField(
        Group.objects.none(), label=_("Group"), required=False, empty_label=_("All groups"), widget=LongSelect
    )
    lab = forms.ModelChoiceField(
        Lab.objects.none(), label=_("Lab"), required=False, empty_label=_("All labs"), widget=LongSelect
    )
    show = forms.ChoiceField(
        label=_("Show"), required=False, choices=[(key, shown[0]) for key, shown in SHOWN.items()], widget=LongSelect
    )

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
        show = self.cleaned_data.get("show", "")
        matches = SHOWN[show][1]
        if show == "clean":
            matches &= ~Q(pk__in=self._outliers)
        elif show == "unclean":
            matches |= Q(pk__in=self._outliers)
        return self._in_scope().filter(matches).order_by("pk")

    @cached_property
    def _outliers(self) -> set[int]:
        return outlying(self._in_scope().filter(SHOWN["clean"][1]))

    def _in_scope(self) -> QuerySet[Attempt]:
        chosen = self.cleaned_data
        scope = {f"allocation__assignment__{name}": chosen[name] for name in ("group", "lab") if chosen.get(name)}
        if by_name := named(chosen.get("q", ""), "allocation__student__"):
            by_name |= Q(pk__in=Attempt.authors.through.objects.filter(by_name).values("attempt"))
        return attempts_for(self.user).filter(by_name, **scope)

    def after(self, attempt: Attempt) -> int | None:
        """The id of the next one that waits, going round to the start."""
        if not self.is_set and (following := _NEXT_WAITING.first(self.user, attempt.pk)):
            return following.pk
        waiting = self.attempts().filter(state=State.SUBMITTED).values_list("pk", flat=True)
        return waiting.filter(pk__gt=attempt.pk).first() or waiting.filter(pk__lt=attempt.pk).first()
