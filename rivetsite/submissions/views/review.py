from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rivetsite.accounts.models import User
from rivetsite.courses.access import teacher_or_404, variants_for
from rivetsite.courses.grading import Scale, as_typed, grade_choices, show_grade
from rivetsite.courses.input_fields import plain_text, whole
from rivetsite.courses.models import Variant
from rivetsite.courses.views.common import form_page, page_with_form, posted
from rivetsite.submissions import comments, marked, reviewing
from rivetsite.submissions.access import attempt_or_404, attempts_for
from rivetsite.submissions.margins.showing import Margin
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.progress import history_of, load_authors
from rivetsite.submissions.queue import QueueFilter
from rivetsite.submissions.rechecking.showing import rechecked_text
from rivetsite.submissions.results.hints import hints_for
from rivetsite.submissions.snapshots.showing import appendix_of, changes_between, page_html, same_problems
from rivetsite.submissions.snapshots.solving import UNSOLVABLE, unchanged
from rivetsite.submissions.snapshots.storing import shown_of

WITH_CONTEXT = ("allocation__student", "allocation__assignment__group__department", "allocation__assignment__lab")


@page_with_form
def review(request: HttpRequest, pk: int) -> HttpResponse:
    """The query string holds the queue's filter, which "next" keeps to."""
    teacher = teacher_or_404(request)
    attempt = attempt_or_404(teacher, pk, with_work=True)
    load_authors([attempt])
    if request.method != "POST":
        return _review_page(request, teacher, attempt)
    own = plain_text(request.POST.get("comment", ""))
    typed = {
        "grade": request.POST.get("grade", ""),
        "comment": plain_text("\n".join([*request.POST.getlist("saved"), own])),
    }
    try:
        if request.POST.get("action") == "accept":
            reviewing.check_scale(attempt, request.POST.get("scale"))
            reviewing.check_corrections(attempt, request.POST.get("corrections"))
        decision = _decide(request.POST.get("action"), attempt, teacher, whole(request.POST.get("revision")), **typed)
    except ValidationError as error:
        return _review_page(request, teacher, attempt, typed=typed, errors=error.message_dict)
    except reviewing.AlreadyDecided as clash:
        attempt.refresh_from_db()
        return _review_page(request, teacher, attempt, status=409, typed=typed, overtaken_by=clash.decision)
    if "remember" in request.POST:
        comments.remember(teacher, own)
    if decision.state == State.SUBMITTED:
        messages.success(request, _("The decision is withdrawn. The report waits for review again."))
        return redirect(request.get_full_path())
    link = format_html('<a href="{}">{}</a>', request.path, attempt.short_names)
    messages.success(request, format_html("{} {}: {}.", _("Your decision is saved."), link, decision.outcome))
    for entry in reviewing.entries_beside(attempt) if decision.grade is not None else ():
        if not entry.at_defence:
            own_entry = _("%(student)s keeps their own entry in the gradebook instead: %(entry)s.")
            messages.warning(request, own_entry % {"student": entry.student.short_name, "entry": entry.outcome})
    following = QueueFilter(teacher, request.GET).after(attempt)
    name, args = ("submissions:review", [following]) if following else ("submissions:home", [])
    return redirect(reverse(name, args=args, query=request.GET))


def _decide(action: str | None, attempt: Attempt, teacher: User, revision: int, grade: str, comment: str) -> Decision:
    if action == "accept":
        return reviewing.accept(attempt, teacher, grade, comment, revision)
    if action == "return":
        return reviewing.send_back(attempt, teacher, comment, revision)
    if action == "withdraw":
        return reviewing.withdraw(attempt, teacher, comment, revision)
    raise ValidationError({"comment": _("Choose whether to accept the report or return it.")})


def _review_page(
    request: HttpRequest, teacher: User, attempt: Attempt, status: int = 200, **extra: Any
) -> HttpResponse:
    history = history_of(attempt.allocation, attempt)
    previous = next((other for other in history if other.number < attempt.number and not other.recalled_at), None)
    scale = reviewing.scale_of(attempt)
    suggested = reviewing.suggested_grade(attempt, scale)
    snapshot = shown_of(attempt)
    margin = Margin(request, attempt, snapshot)
    margin.mark_read()
    context = {
        "suggested": "" if suggested is None else show_grade(scale, suggested),
        "attempt": attempt,
        "assignment": attempt.allocation.assignment,
        "history": history,
        "previous": previous,
        "changes": changes_between(previous, shown_of(previous), attempt, snapshot) if previous else [],
        "task_changed": previous and not same_problems(previous, attempt),
        "hints": hints_for(attempt),
        "snapshot": snapshot,
        "margin": margin,
        "appendix": appendix_of(attempt),
        "has_checks": any(outcome["checks"] for outcome in attempt.outcomes),
        "of_handout": any(task.handout for task in attempt.report.tasks),
        "panels": [
            {
                "task": rechecked_text(attempt, index, task),
                "marked": task.answers,
                "lookalikes": _lookalikes(teacher, attempt, index),
                "html": margin.at_steps(page_html(attempt, task.solution)),
            }
            for index, task in enumerate(snapshot.tasks)
        ],
        "grades": grade_choices(scale),
        "typed": {"grade": "" if suggested is None else as_typed(scale, suggested)},
        "scale": scale,
        "corrections_seen": reviewing.corrections_digest(attempt),
        "has_letters": scale == Scale.LETTERS,
        "entries": reviewing.entries_beside(attempt),
        "saved_comments": comments.saved_by(teacher),
        "next_pk": QueueFilter(teacher, request.GET).after(attempt),
    }
    return render(request, "submissions/review.html", context | extra, status=status)


def _lookalikes(teacher: User, attempt: Attempt, index: int) -> list[tuple[Variant, int]]:
    """Other variants have to be solved, so this hint goes once the problem has changed."""
    with suppress(*UNSOLVABLE):
        if attempt.marks and (task := unchanged(attempt, index)):
            variants = variants_for(teacher).filter(lab=attempt.allocation.assignment.lab_id)
            return marked.other_variants_that_fit(attempt, task, variants)
    return []


@require_POST
def accept_clean(request: HttpRequest) -> HttpResponse:
    """Only those that the page listed: nothing that has come in since is accepted unseen."""
    teacher = teacher_or_404(request)
    pairs = (text.partition(":") for text in request.POST.getlist("attempt")[:500])
    seen = {whole(pk): whole(revision) for pk, _colon, revision in pairs}
    attempts = attempts_for(teacher).filter(pk__in=seen).select_related(*WITH_CONTEXT)
    try:
        count = reviewing.accept_clean(
            ((each, seen[each.pk]) for each in attempts), teacher, request.POST.get("grade", "")
        )
        messages.success(
            request, _("Reports accepted: %(count)s of %(listed)s.") % {"count": count, "listed": len(seen)}
        )
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    return redirect(reverse("submissions:home", query=request.GET))


@page_with_form
def saved_comments(request: HttpRequest) -> HttpResponse:
    form = comments.CommentsForm(teacher_or_404(request), posted(request))
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("submissions:comments")
    return form_page(request, form, _("Saved comments"), [(_("Reports to review"), reverse("submissions:home"))])
