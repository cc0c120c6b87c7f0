"""What the teacher tries. It travels in the query string, and makes an allocation that is never stored."""

from copy import copy
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404, QueryDict
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for, variants_for
from rivetsite.courses.demands import starts_as_own_calculation
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Allocation, Assignment, Group, Lab, Variant
from rivetsite.courses.tasks import offers_specimen
from rivetsite.submissions.snapshots.solving import is_available

CALCULATIONS = [("site", _("The site")), ("own", _("The student, with checking"))]


class Options(forms.Form):
    """What the address leaves out is as in the assignment, or as in a new one. A wrong choice is shown and left out."""

    assignment = forms.CharField(required=False, widget=forms.HiddenInput)
    variant = forms.ChoiceField(label=pgettext_lazy("column", "Variant"))
    calculation = forms.ChoiceField(label=_("Who calculates"), choices=CALCULATIONS)
    specimen = forms.ChoiceField(label=_("What students measure"))
    language = forms.ChoiceField(label=_("Language of the reports"), choices=settings.LANGUAGES)

    def __init__(self, teacher: User, lab: Lab, query: QueryDict) -> None:
        """Raises Http404 for a variant or an assignment out of the teacher's reach, and for a problem that is gone."""
        self.base = base = _assignment(teacher, lab, query.get("assignment"))
        if not is_available(base):
            raise Http404
        self.variants = _variants(teacher, base, whole(query.get("variant")))
        self.usual = {
            "assignment": str(base.pk or ""),
            "variant": query.get("variant") or next(iter(self.variants), ""),
            "calculation": "own" if base.self_calculation else "site",
            "specimen": base.specimen,
            "language": base.language,
        }
        super().__init__({name: query.get(name) or value for name, value in self.usual.items()}, auto_id="try-%s")
        if query.get("variant") and query["variant"] not in self.variants:
            raise Http404
        fields: Any = self.fields
        fields["variant"].choices = [(pk, _variant_label(each)) for pk, each in self.variants.items()]
        fields["specimen"].choices = [
            (kind, label)
            for kind, label in Assignment.Specimen.choices
            if kind in (Assignment.Specimen.REAL, base.specimen)
            or (kind != Assignment.Specimen.NOTHING and any(offers_specimen(key, kind) for key in base.problems))
        ]
        if len(fields["specimen"].choices) == 1:
            fields["specimen"].widget = forms.HiddenInput()
        self.is_valid()

    @property
    def chosen(self) -> dict[str, str]:
        return {name: value for name, value in (self.usual | self.cleaned_data).items() if value}

    def allocation(self) -> Allocation:
        assignment, chosen = copy(self.base), self.chosen
        assignment.self_calculation = chosen["calculation"] == "own"
        assignment.specimen, assignment.language = chosen["specimen"], chosen["language"]
        with translation.override(assignment.language):
            student = User(last_name=translation.gettext("Trial student"))
        variant = self.variants[chosen["variant"]]
        return Allocation(assignment=assignment, student=student, variant=variant, seed=variant.pk)


def _assignment(teacher: User, lab: Lab, pk: str | None) -> Assignment:
    if pk:
        assignments = assignments_for(teacher).select_related("lab", "group__department", "teacher")
        return get_object_or_404(assignments, pk=whole(pk), lab=lab)
    group = Group(department=lab.department, name="…")
    language = "ru" if (translation.get_language() or "").startswith("ru") else "en"
    own = starts_as_own_calculation(lab)
    return Assignment(lab=lab, group=group, teacher=teacher, language=language, self_calculation=own)


def _variants(teacher: User, assignment: Assignment, asked: int) -> dict[str, Variant]:
    """Those that the group has been given come first."""
    given = set(assignment.allocations.values_list("variant", flat=True)) if assignment.pk else set()
    variants = variants_for(teacher).filter(lab=assignment.lab)
    offered = (each for each in variants if not each.archived or each.pk == asked or each.pk in given)
    return {str(each.pk): each for each in sorted(offered, key=lambda each: (each.pk not in given, each.number))}


def _variant_label(variant: Variant) -> str:
    return str(variant) if variant.owner_id else _("%(variant)s, from the bank") % {"variant": variant}
