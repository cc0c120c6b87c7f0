"""What the work page and its autosave answers show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from calculations.formatting import format_number
from calculations.handouts.running.refusals import HANDOUT
from calculations.inputs import Input
from calculations.marking.marks import Mark
from calculations.marking.questions import ListQuestion, NumberQuestion
from calculations.markup import plain_sentence
from calculations.repeated import can_repeat
from calculations.units import PERCENT
from reports.theory import graphs_html
from rivetsite.courses.input_fields import BoundInput, bound_inputs
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.answers import AnswerSheet, answer_prefix
from rivetsite.submissions.checking import standing_marks
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.fragments import given_html, results_html
from rivetsite.submissions.workpage.summary import summary_of
from rivetsite.submissions.workpage.tables import Column, readings_tables


def task_panels(work: Work, draft: Draft | None = None, *, show_missing: bool = False) -> list[dict[str, Any]]:
    panels = [_task_panel(work, task, show_missing) for task in work.tasks]
    for panel, sheet in zip(panels, work.answer_sheets, strict=False):
        panel["answers"] = _answer_fields(sheet, standing_marks(sheet, draft))
    if work.is_own_calculation and panels:
        panels[0]["summary"] = summary_of([panel["answers"] for panel in panels])
        panels[0]["may_recheck"] = bool(draft and any(draft.checked.get("unreadable", ())))
    for panel, task in zip(panels, work.tasks, strict=True):
        panel |= _tables(work, panel, show_missing)
        if task.reading.ok and not work.is_own_calculation:
            panel["preview"] = results_html(work.allocation, task)
    return panels


def _tables(work: Work, panel: Mapping[str, Any], show_missing: bool) -> dict[str, Any]:
    """With the fields that are left to stand alone."""
    task, answers = panel["task"], panel.get("answers", [])
    by_key = {field.input.key: field for field in (*answers, *panel["fields"])}
    calculates = not work.is_own_calculation
    tables, graphs = readings_tables(task, by_key, calculates=calculates, show_missing=show_missing)
    columns = {column.declared.name: column for table in tables for column in table.columns}
    faulty = [field for field in panel["fields"] if field.input.key in task.reading.errors]
    wrong = [field for field in faulty if _is_wrong(field, columns.get(field.input.key))]
    return {
        "tables": tables,
        "graphs": graphs_html(graphs, task.section),
        "given_values": given_html(task),
        "single_fields": [field for field in panel["fields"] if field.input.key not in columns],
        "single_answers": [field for field in answers if field.input.key not in columns],
        "blank": [field for field in faulty if field not in wrong],
        "wrong": wrong,
    }


def _is_wrong(field: BoundInput, column: Column | None) -> bool:
    """Otherwise it is only unfinished."""
    if column and column.bound:
        return bool(column.bound.error or any(map(column.text, column.errors)))
    return bool(field.value.strip())


def _task_panel(work: Work, task: VariantTask, show_missing: bool) -> dict[str, Any]:
    errors = task.reading.errors
    again = _("Measure this again: it differs from the specimen by more than the tolerance.")
    fields = [
        replace(field, question=f"{again} {field.question}".strip())
        if field.value.strip() and (task.index, field.input.key) in work.to_remeasure
        else field
        for field in bound_inputs(
            task.problem.measured, task.typed, task.reading, task.prefix, show_missing=show_missing
        )
    ]
    return {
        "task": task,
        "fields": [replace(field, repeats=can_repeat(field.input)) for field in fields],
        "repeats": any(can_repeat(field.input) for field in fields),
        "preview": "",
        "sections": work.sections(task),
        "handout_error": errors.get(HANDOUT, "") if task.problem.source else "",
        # These have no field on the student's page to stand under.
        "given_errors": [(item, errors[item.key]) for item in task.problem.given if item.key in errors],
    }


def _answer_fields(sheet: AnswerSheet, marks: Mapping[str, Mark]) -> list[BoundInput]:
    fields = bound_inputs(
        sheet.questions, sheet.answers, sheet.reading, answer_prefix(sheet.task.prefix), show_missing=False
    )
    return [replace(field, note=_accuracy(field.input, sheet), mark=marks.get(field.input.key)) for field in fields]


def _accuracy(question: Input, sheet: AnswerSheet) -> str:
    if not isinstance(question, NumberQuestion):
        return ""
    if question.key in sheet.free_choices:
        return _("Your own choice, within the rules of design")
    within = _("Within %(tolerance)s") % {"tolerance": PERCENT.after(format_number(sheet.tolerance))}
    if isinstance(question, ListQuestion):
        return f"{question.instruction} {within}"
    if question.key in sheet.may_be_rounded_up:
        return _("%(within)s, or rounded up to a whole number") % {"within": within}
    return _("Exactly") if question.is_count else within


def saved_text(draft: Draft) -> str:
    moment = timezone.localtime(draft.saved_at)
    if moment.date() == timezone.localdate():
        return _("Draft saved at %(time)s") % {"time": formats.time_format(moment, "H:i")}
    return _("Draft saved on %(date)s") % {"date": formats.date_format(moment, "j E Y, H:i")}


def _name(item: Input) -> str:
    return plain_sentence(item.label) or item.key


def conflict(work: Work, draft: Draft) -> dict[str, Any]:
    """How the saved draft differs from what this page holds."""
    saved = Work.saved(work.allocation, draft)
    pairs = [
        (_name(item), theirs.typed[item.key], ours.typed[item.key])
        for theirs, ours in zip(saved.tasks, work.tasks, strict=True)
        for item in ours.problem.measured
    ]
    pairs += [
        (str(ours.question), theirs.text, ours.text) for theirs, ours in zip(saved.replies, work.replies, strict=True)
    ]
    pairs += [
        (_name(question), theirs.typed[question.key], ours.typed[question.key])
        for theirs, ours in zip(saved.answer_sheets, work.answer_sheets, strict=True)
        for question in ours.questions
        if question.key in theirs.typed
    ]
    pairs += [
        (plain_sentence(ours.essay.heading), theirs.text, ours.text)
        for theirs, ours in zip(saved.all_sections, work.all_sections, strict=True)
    ]
    pairs += [(_("Caption of a photo"), draft.captions.get(pk, ""), text) for pk, text in work.typed_captions.items()]
    differences = [(label, theirs, ours) for label, theirs, ours in pairs if theirs != ours]
    return {"draft": draft, "differences": differences, "words_differ": draft.own_words != work.own_words}
