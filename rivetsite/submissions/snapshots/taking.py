"""Writes an attempt down, as fully as the present code can do so truthfully."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString

from calculations.markup import lower_first
from calculations.worksheet import Worksheet
from reports.kept import body_to_keep
from rivetsite.courses.pictures import load_pictures
from rivetsite.submissions.models import Attempt, StoredPdf
from rivetsite.submissions.snapshots.content import Content, TaskText
from rivetsite.submissions.snapshots.figures_only import figures_text
from rivetsite.submissions.snapshots.solving import gives_stored_figures, solved_now, unchanged
from rivetsite.submissions.snapshots.whole import whole_text

logger = logging.getLogger(__name__)


def take(attempt: Attempt) -> Content:
    report, whole = attempt.report, True
    pages: dict[str, list[TaskText]] = {}
    sheets: dict[str, list[Worksheet]] = {}
    for language, _name in settings.LANGUAGES:
        # A worksheet's sentences are in the language that it was solved in.
        with translation.override(language):
            tasks = [unchanged(attempt, index) for index in range(len(report.tasks))]
            whole = all(tasks)
            sheets[language] = [task.sheet for task in tasks if task and task.sheet]
            for twin, sheet in zip(next(iter(sheets.values())), sheets[language], strict=False):
                if whole and twin is not sheet:
                    sheet.share_remedy(twin)
            pages[language] = [
                whole_text(attempt, task) if task else figures_text(attempt, index) for index, task in enumerate(tasks)
            ]
    texts = pages[report.language]
    topic = report.title_page.topic or "; ".join(dict.fromkeys(text.title for text in texts))
    with translation.override(report.language):
        if not whole:
            return Content(whole, topic, _later_body(attempt), pages)
        solved = sheets[report.language]
        return Content(whole, topic, _body(attempt, solved), pages, _worked_body(attempt))


def stand_in(attempt: Attempt) -> Content:
    """For a page, while a fault keeps the snapshot from being taken."""
    return Content(whole=False, topic="", paper="", pages={attempt.report.language: _figures(attempt)})


def _figures(attempt: Attempt) -> list[TaskText]:
    return [figures_text(attempt, index) for index in range(len(attempt.report.tasks))]


def _body(attempt: Attempt, solved: Sequence[Worksheet] = ()) -> str:
    return body_to_keep(attempt.report, load_pictures(attempt.report.picture_ids), solved)


def _worked_body(attempt: Attempt) -> str:
    report = attempt.report
    if not (report.is_own_calculation and attempt.marks):
        return ""
    tasks = tuple(replace(task, marks=marks) for task, marks in zip(report.tasks, attempt.marks, strict=True))
    try:
        return body_to_keep(replace(report, tasks=tasks), load_pictures(report.picture_ids))
    except (ArithmeticError, ValueError):
        # Absurd answers can overflow a formula, and must not cost the student the report itself.
        logger.exception("The working of attempt %s could not be written", attempt.pk)
        return ""


def _later_body(attempt: Attempt) -> str:
    """Later wording if the figures are still the same, and otherwise the stored figures alone. It says which."""
    if StoredPdf.objects.filter(pk=attempt.pk).exists():
        return ""
    tasks = (solved_now(attempt, index) for index in range(len(attempt.report.tasks)))
    if all(task and gives_stored_figures(attempt, task) for task in tasks):
        return render_to_string("submissions/snapshots/later_wording.html") + _body(attempt)
    context = {
        "report": attempt.report,
        "tasks": [(text.title, SafeString(text.own_work or text.solution)) for text in _figures(attempt)],
        "equipment": lower_first(attempt.report.equipment),
    }
    return render_to_string("submissions/snapshots/figures_paper.html", context)
