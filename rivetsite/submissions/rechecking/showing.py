"""Corrections on the pages: in full for the teacher, and without any true size for the student."""

from dataclasses import dataclass, replace

from django.db.models import Max, Value
from django.db.models.functions import StrIndex
from django.utils.translation import gettext as _

from calculations.inputs import Input
from rivetsite.accounts.prepared import Prepared
from rivetsite.courses.models import Allocation, Record
from rivetsite.courses.tasks import VariantTask, assigned_tasks
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.rechecking.findings import Findings
from rivetsite.submissions.results.entries import entries_of
from rivetsite.submissions.snapshots.comparing import deviation_of
from rivetsite.submissions.snapshots.content import TaskText

# Not LIKE, for which SQLite would plan the query anew each time.
_EDITS = Prepared(
    lambda variant: (
        Record.objects.alias(slash=StrIndex("what", Value("/"))).filter(variant=variant, slash__gt=0).order_by("pk")
    )
)


@dataclass(frozen=True)
class Corrected:
    input: Input
    before: str = ""
    now: str = ""


def corrections_of(attempt: Attempt) -> list[Corrected]:
    """For teachers only."""
    entries, rows = entries_of(attempt), []
    for each in Findings.of(attempt).corrected:
        if (problem := entries[each.task].problem) and (item := entries[each.task].items.get(each.key)):
            then = VariantTask(each.task, problem, attempt.variant_tasks[each.task])
            rows.append(
                Corrected(item, then.shown(item), replace(then, typed=then.typed | {each.key: each.now}).shown(item))
            )
    return rows


def rechecked_text(attempt: Attempt, index: int, text: TaskText) -> TaskText:
    """The snapshot's comparison, with corrected sizes and medians in place of what was known then."""
    findings = Findings.of(attempt)
    notes = {each.key: _("corrected") for each in findings.corrected if each.task == index}
    for each in (each for each in findings.medians if each.task == index):
        notes[each.key] = _("median of %(count)s") % {"count": each.measurers}
    entry, rows = entries_of(attempt)[index], []
    for row in text.measurements:
        if row.key in notes and (item := entry.items.get(row.key)):
            true, measured = entry.true_values.get(row.key), entry.readings.get(row.key)
            differs = [index, row.key] in attempt.deviations
            deviation = deviation_of(item, measured, true) if measured != true else ""
            shown = "" if true is None else f"{item.show(true)} ({notes[row.key]})"
            row = replace(row, true=shown, differs=differs, deviation=deviation or ("≠" if differs else ""))
        rows.append(row)
    return replace(text, measurements=rows)


def corrections_for_student(allocation: Allocation) -> list[Corrected]:
    """Since they were given the variant, or last sent a report. A measured size is only named."""
    if not allocation.pk or allocation.variant.revision == 1:  # Every correction raises it.
        return []
    if not (edits := _EDITS.all(allocation.variant_id)):
        return []
    records = Record.objects.filter(variant=allocation.variant_id)
    given = records.filter(student=allocation.student_id).aggregate(at=Max("made_at"))["at"]
    sent = allocation.attempts.aggregate(at=Max("submitted_at"))["at"]
    since = max(filter(None, (given, sent)), default=allocation.assignment.created_at)
    earliest: dict[tuple[int, str], str] = {}
    for record in (each for each in edits if each.made_at >= since):
        index, _problem, key = record.what.split("/")
        earliest.setdefault((int(index), key), record.old)
    rows, assignment = [], allocation.assignment
    # A waiting report is judged against what was drawn for the student.
    keeps_drawn = assignment.has_virtual_specimen and allocation.attempts.filter(state=State.SUBMITTED).exists()
    for now in assigned_tasks(assignment, allocation.variant.tasks):
        then = replace(
            now, typed=now.typed | {key: old for (index, key), old in earliest.items() if index == now.index}
        )
        for item in now.problem.given if keeps_drawn and not now.problem.source else now.problem.inputs:
            if (now.index, item.key) in earliest and then.shown(item) != now.shown(item):
                rows.append(Corrected(item) if item.measured else Corrected(item, then.shown(item), now.shown(item)))
    return rows
