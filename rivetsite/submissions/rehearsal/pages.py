"""One request of a teacher who views a lab as a student."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import labs_for, teacher_or_404
from rivetsite.courses.models import Lab
from rivetsite.submissions import checking
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.rehearsal.options import Options
from rivetsite.submissions.rehearsal.trial import Trial
from rivetsite.submissions.views.work_pages import form_context
from rivetsite.submissions.workpage.addresses import Addresses


def kept_text() -> str:
    return _("Student’s view: kept for you alone, until you sign out")


@dataclass
class Rehearsal:
    request: HttpRequest
    lab_id: int

    @cached_property
    def teacher(self) -> User:
        return teacher_or_404(self.request)

    @cached_property
    def lab(self) -> Lab:
        return get_object_or_404(labs_for(self.teacher), pk=self.lab_id)

    @cached_property
    def options(self) -> Options:
        return Options(self.teacher, self.lab, self.request.GET)

    @cached_property
    def trial(self) -> Trial:
        if not self.options.variants:
            raise Http404
        return Trial(self.request.session, self.options.allocation())

    def address(self, name: str, *args: str, fragment: str | None = None) -> str:
        return reverse(f"rehearsal:{name}", args=[self.lab_id, *args], query=self.options.chosen, fragment=fragment)

    @cached_property
    def addresses(self) -> Addresses:
        work, autosave, steps, specimen = map(self.address, ("lab", "autosave", "steps", "printed_specimen"))
        return Addresses(work, autosave, steps, specimen, lambda digest: self.address("picture", digest))

    def page(self, name: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
        assignment = self.options.base.pk
        back = (
            reverse("courses:assignment", args=[assignment])
            if assignment
            else reverse("courses:lab", args=[self.lab_id])
        )
        common = {"lab": self.lab, "options": self.options, "addresses": self.addresses, "back": back}
        return render(self.request, f"submissions/rehearsal/{name}.html", common | context, status=status)

    def form_page(self, status: int = 200, **notices: Any) -> HttpResponse:
        work, draft = self.trial.work, self.trial.draft
        context = form_context(work, self.addresses, draft, **notices) | {
            "checks_left": checking.checks_left(work, draft),
            "seen": Seen(1, work.given_digest, 0, "rehearsal"),
            "deadline": work.allocation.assignment.deadline,
            "saved_text": kept_text(),
            "has_readings": any(task.problem.measured for task in work.tasks),
        }
        return self.page("work", context, status)
