"""The review queue and its filters."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property, partial
from typing import Any

from django import forms
from django.db.models import Model, Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, PreparedFor, PreparedIds
from rivetsite.courses.access import assignments_for, groups_for, named
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Assignment, Group, Lab
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Attempt, State, superseded
from rivetsite.submissions.progress import FROZEN_FIELDS, load_authors
from rivetsite.submissions.results.hints import outlying

SHOWN = {
    "": (_("Waiting for review"), Q(state=State.SUBMITTED)),
    "clean": (_("Waiting, clean"), Q(state=State.SUBMITTED, clean_work=True)),
    "unclean": (_("Waiting, need a look"), Q(state=State.SUBMITTED, clean_work=False)),
    "late": (_("Waiting, late"), Q(state=State.SUBMITTED, late=True)),
    "returned": (_("Returned reports"), Q(~superseded(), state=State.RETURNED, recalled_at=None)),
    "accepted": (_("Accepted reports"), Q(state=State.ACCEPTED)),
}


def _labs_set_by(teacher: User) -> QuerySet[Lab]:
    return Lab.objects.filter(pk__in=assignments_for(teacher).values("lab"))


def _groups_offered(teacher: User, chosen: int) -> QuerySet[Group]:
    return groups_for(teacher).filter(Q(archived=False) | Q(pk=chosen))


_GROUPS, _LABS = PreparedFor(_groups_offered), PreparedFor(_labs_set_by)
_WAITING = PreparedIds(lambda teacher: attempts_for(teacher).filter(SHOWN[""][1]).order_by("pk"))
_LISTED = Prepared(
    lambda pks: Attempt.objects.filter(pk__in=pks).order_by("pk"), ["allocation", "allocation__student"], FROZEN_FIELDS
)
_ASSIGNMENTS = Prepared(lambda pks: Assignment.objects.filter(pk__in=pks), ["lab", "group"])


def listed(pks: Collection[int]) -> list[Attempt]:
    """With all that a row of the queue names."""
    attempts = _LISTED.all(pks)
    load_authors(attempts)
    assignments = {each.pk: each for each in _ASSIGNMENTS.all({each.allocation.assignment_id for each in attempts})}
    for attempt in attempts:
        attempt.allocation.assignment = assignments[attempt.allocation.assignment_id]
    return attempts


class LongSelect(forms.Select):
    """Django's own renders two templates for each option."""

    template_name = "submissions/long_select.html"


_SELECT = LongSelect({"class": "form-select"})


class QueueFilter(forms.Form):
    q = forms.CharField(label=_("Student"), required=False, widget=forms.SearchInput({"class": "form-control"}))
    group = forms.ModelChoiceField(
        Group.objects.none(), label=_("Group"), required=False, empty_label=_("All groups"), widget=_SELECT
    )
    lab = forms.ModelChoiceField(
        Lab.objects.none(), label=_("Lab"), required=False, empty_label=_("All labs"), widget=_SELECT
    )
    show = forms.ChoiceField(
        label=_("Show"), required=False, choices=[(key, shown[0]) for key, shown in SHOWN.items()], widget=_SELECT
    )

    def __init__(self, user: User, data: QueryDict) -> None:
        super().__init__(data)
        self.user = user
        fields: Any = self.fields
        chosen = whole(data.get("group"))
        if data.get("group") or data.get("lab"):
            fields["group"].queryset, fields["lab"].queryset = _groups_offered(user, chosen), _labs_set_by(user)
        for field, rows in (
            (fields["group"], partial(_GROUPS.all, user, chosen)),
            (fields["lab"], partial(_LABS.all, user)),
        ):
            field.choices = partial(_choices, field.empty_label, rows)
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

    def ids(self) -> Sequence[int] | QuerySet[Attempt, int]:
        """Of `attempts`."""
        return self.attempts().values_list("pk", flat=True) if self.is_set else _WAITING.all(self.user)

    def after(self, attempt: Attempt) -> int | None:
        """The id of the next one that waits, going round to the start."""
        waiting = () if self.cleaned_data.get("show") in ("returned", "accepted") else self.ids()
        return min((pk for pk in waiting if pk != attempt.pk), key=lambda pk: (pk < attempt.pk, pk), default=None)


def _choices(blank: str, rows: Callable[[], Iterable[Model]]) -> list[tuple[object, str]]:
    return [("", blank), *((row.pk, str(row)) for row in rows())]
