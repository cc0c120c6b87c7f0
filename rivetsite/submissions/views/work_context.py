"""What the work page and its autosave answers show."""

from typing import Any

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from reports.html import preview_html
from rivetsite.courses.input_fields import bound_inputs
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work


def task_panel(task: VariantTask, *, show_missing: bool = False) -> dict[str, Any]:
    errors = task.reading.errors
    fields = bound_inputs(task.problem.measured, task.typed, task.reading, task.prefix, show_missing=show_missing)
    return {
        "task": task,
        "fields": fields,
        "preview": preview_html(task.sheet, task.section) if task.sheet else "",
        "blank": [field for field in fields if field.input.key in errors and not field.value.strip()],
        "wrong": [field for field in fields if field.input.key in errors and field.value.strip()],
        # These have no field on the student's page to stand under.
        "given_errors": [(item, errors[item.key]) for item in task.problem.given if item.key in errors],
    }


def saved_text(draft: Draft) -> str:
    moment = timezone.localtime(draft.saved_at)
    if moment.date() == timezone.localdate():
        return _("Draft saved at %(time)s") % {"time": formats.time_format(moment, "H:i")}
    return _("Draft saved on %(date)s") % {"date": formats.date_format(moment, "j E Y, H:i")}


def conflict(work: Work, draft: Draft) -> dict[str, Any]:
    """How the saved draft differs from what this page holds."""
    saved = Work.saved(work.allocation, draft)
    pairs = [
        (str(item.label), theirs.typed[item.key], ours.typed[item.key])
        for theirs, ours in zip(saved.tasks, work.tasks, strict=True)
        for item in ours.problem.measured
    ]
    pairs += [
        (str(ours.question), theirs.text, ours.text) for theirs, ours in zip(saved.replies, work.replies, strict=True)
    ]
    differences = [(label, theirs, ours) for label, theirs, ours in pairs if theirs != ours]
    return {"draft": draft, "differences": differences, "words_differ": draft.own_words != work.own_words}
