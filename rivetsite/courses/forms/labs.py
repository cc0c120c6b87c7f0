from typing import Any

from django import forms
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from calculations.problems import all_problems
from rivetsite.accounts.models import User
from rivetsite.courses.handouts.library import last_revisions
from rivetsite.courses.models import Lab, Question
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.sources import LONGEST_SOURCE, MOST_SOURCES, validate_sources

MOST_TASKS = 4
MOST_QUESTIONS = 40


def _problem_choices(user: User | None, chosen: list[str]) -> list[tuple[str, Any]]:
    built_in = [(problem.key, problem.title) for problem in all_problems()]
    handouts = {key: problem.title for key in chosen if (problem := find_problem(key)).source}
    for revision in last_revisions(user) if user else ():
        title, owner = revision.handout.title, revision.handout.owner
        handouts[revision.key] = f"{title} ({owner.short_name})" if owner else title
    if not handouts:
        return [("", "—"), *built_in]
    return [("", "—"), (pgettext("menu", "Handouts"), list(handouts.items())), (gettext("Built-in problems"), built_in)]


class LabForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Lab
        fields = [
            "kind",
            "number",
            "title",
            "aim",
            "equipment",
            "sources",
            "measured",
            "title_en",
            "aim_en",
            "equipment_en",
        ]
        widgets = dict.fromkeys(["aim", "equipment", "aim_en", "equipment_en"], forms.Textarea(attrs={"rows": 2})) | {
            "sources": forms.Textarea(attrs={"rows": 3})
        }

    def __init__(self, *args: Any, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["sources"].validators.append(validate_sources)
        self.fields["sources"].help_text = gettext(
            "Optional. One to a line: at most %(most)d, of up to %(length)d characters each. "
            "The report ends with their numbered list."
        ) % {"most": MOST_SOURCES, "length": LONGEST_SOURCE}
        # Variants and drafts hold values for each problem, so those can no longer change.
        self.problems_fixed = self.instance.pk is not None and self.instance.variants.exists()
        chosen = self.instance.problems
        choices = _problem_choices(user, chosen)
        for index in range(len(chosen) if self.problems_fixed else MOST_TASKS):
            self.fields[f"problem{index}"] = forms.ChoiceField(
                label=gettext("Task %(number)s") % {"number": index + 1},
                choices=choices,
                required=index == 0,
                initial="".join(chosen[index : index + 1]),
                disabled=self.problems_fixed,
            )

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.Meta.fields and not field.name.endswith("_en")]

    @property
    def english_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.endswith("_en")]

    @property
    def problem_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("problem")]

    def save(self, commit: bool = True) -> Lab:
        problems = [key for field in self.problem_fields if (key := self.cleaned_data[field.name])]
        if self.instance.pk and problems != self.instance.problems:
            # With no variants, nobody is at work on the earlier tasks.
            self.instance.assignments.update(kept_problems=[])
        self.instance.problems = problems
        lab: Lab = super().save(commit)
        return lab


class QuestionForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Question
        fields = ["text", "text_en", "kind"]
        widgets = dict.fromkeys(["text", "text_en"], forms.Textarea(attrs={"rows": 2}))
        labels = {"text": _("Question"), "text_en": _("In English, if needed"), "kind": _("How it is answered")}

    def has_changed(self) -> bool:
        """A spare row with no text is not a question, whatever its kind."""
        return super().has_changed() and (self.instance.pk is not None or self.changed_data != ["kind"])


QuestionFormSet = forms.inlineformset_factory(
    Lab, Question, QuestionForm, extra=3, max_num=MOST_QUESTIONS, validate_max=True, can_delete_extra=False
)
