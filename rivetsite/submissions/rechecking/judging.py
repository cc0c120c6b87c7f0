"""Brings `deviations` and `clean_work` up to date, so that the queue and bulk acceptance need know nothing of it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from statistics import median, median_low, multimode
from typing import Any

from django.db import transaction
from django.db.models import Max, Q

from calculations.inputs import Input, NumberInput
from calculations.measuring import CALIPER_STEP, measured_well
from reports.document import Report
from rivetsite.courses.models import Assignment, Record, Variant
from rivetsite.courses.models.pieces import UNKNOWN
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.rechecking.findings import Finding, Findings
from rivetsite.submissions.results.entries import Entry, entries_of

FEWEST_FOR_MEDIAN = 3
"""Of two who disagree, nobody can say which is right."""

Place = tuple[int, str]
"""A task's index and an input's key."""


def on_variant_corrected(variant: Variant, **_signal: Any) -> None:
    for assignment in Assignment.objects.filter(allocations__attempts__variant=variant).distinct().order_by("pk"):
        recheck(assignment, variant)


def recheck_waiting() -> None:
    """For reports whose variants were corrected under a release that did not recheck them."""
    corrected = Q(state=State.SUBMITTED, recheck={}, variant__revision__gt=1)
    for variant in Variant.objects.filter(pk__in=Attempt.objects.filter(corrected).values("variant")):
        on_variant_corrected(variant)


def after_submission(attempt: Attempt) -> None:
    """One more measurement moves the median for everybody who had the same specimen."""
    if any(UNKNOWN in task.values() for task in attempt.variant_tasks):
        recheck(attempt.allocation.assignment, attempt.variant)
        attempt.refresh_from_db(fields=["recheck", "deviations", "clean_work"])


@transaction.atomic
def recheck(assignment: Assignment, variant: Variant) -> None:
    """The group's attempts on this variant, and on the others with its specimen."""
    Assignment.objects.select_for_update(no_key=True).get(pk=assignment.pk)
    alike = Q(variant__piece=variant.piece_id) if variant.piece_id else Q(variant=variant)
    attempts = list(Attempt.objects.filter(alike, allocation__assignment=assignment).select_related("variant"))
    entries = {attempt: [entry for entry in entries_of(attempt) if entry.problem] for attempt in attempts}
    measured: dict[Place, list[Any]] = defaultdict(list)
    for latest in {each.allocation_id: each for each in sorted(attempts, key=lambda each: each.number)}.values():
        for entry in entries[latest]:
            for key, value in entry.readings.items():
                measured[entry.index, key].append(value)
    edits = _last_edits(attempts)
    for attempt in attempts:
        findings = Findings()
        for entry in entries[attempt]:
            findings.corrected.extend(_corrections(entry, assignment, edits[attempt.variant_id]))
            typed = findings.values(attempt, entry.index)
            for key in entry.in_order([key for key in entry.readings if typed.get(key) == UNKNOWN]):
                values = measured[entry.index, key]
                if len(values) >= FEWEST_FOR_MEDIAN and (middle := _middle(entry.items[key], values)):
                    findings.medians.append(Finding(entry.index, key, middle, len(values)))
                else:
                    findings.unchecked.append(Finding(entry.index, key))
        _store(attempt, entries[attempt], findings, assignment.measuring_tolerance)


def _last_edits(attempts: Sequence[Attempt]) -> dict[int, dict[Place, datetime]]:
    records = Record.objects.filter(variant__in={each.variant_id for each in attempts}, what__contains="/")
    edits: dict[int, dict[Place, datetime]] = defaultdict(dict)
    for variant, what, last in records.values_list("variant", "what").annotate(last=Max("made_at")).order_by("last"):
        index, _problem, key = what.split("/")
        edits[variant][int(index), key] = last
    return edits


def _corrections(entry: Entry, assignment: Assignment, edits: Mapping[Place, datetime]) -> Iterator[Finding]:
    attempt, index, problem = entry.attempt, entry.index, entry.problem
    if problem is None or index >= len(attempt.variant.tasks):
        return
    then, now = (VariantTask(index, problem, tasks[index]) for tasks in (attempt.variant_tasks, attempt.variant.tasks))
    # On the screen or on paper the student measured what was drawn, whatever became of the variant.
    was_drawn = assignment.has_virtual_specimen and not problem.source
    for item in problem.given if was_drawn else problem.inputs:
        edited = edits.get((index, item.key))
        if edited and edited >= attempt.submitted_at and then.shown(item) != now.shown(item):
            yield Finding(index, item.key, now.typed.get(item.key, ""))


def _middle(item: Input, values: Sequence[Any]) -> str:
    if isinstance(item, NumberInput):
        return item.as_typed(median_low(values) if item.whole else round(median(values), 9))
    commonest = multimode(values)
    return item.as_typed(commonest[0]) if len(commonest) == 1 else ""


def _store(attempt: Attempt, entries: Sequence[Entry], findings: Findings, tolerance: float) -> None:
    if findings.to_json() == attempt.recheck:
        return
    # What was found before is judged again too, since a correction can be taken back.
    stored = Findings.of(attempt)
    found = (*findings.corrected, *findings.medians, *stored.corrected, *stored.medians)
    places = {(each.task, each.key) for each in found}
    attempt.recheck = findings.to_json()
    deviations = [place for place in attempt.deviations if tuple(place) not in places]
    for entry in entries:
        for key in entry.in_order([key for key in entry.true_values if (entry.index, key) in places]):
            values = entry.readings[key], entry.true_values[key]
            if not measured_well(entry.items[key], *values, tolerance, CALIPER_STEP):
                deviations.append([entry.index, key])
    on_old_givens = any(each.key not in attempt.typed[each.task] for each in findings.corrected)
    doubts = (attempt.late, deviations, on_old_givens, findings.unchecked, needs_reading(attempt.report))
    Attempt.objects.filter(pk=attempt.pk).update(
        recheck=attempt.recheck, deviations=deviations, clean_work=not any(doubts)
    )


def needs_reading(report: Report) -> bool:
    """Whether it has words, answers or photos of the student's own."""
    sections = any(text for task in report.tasks for text in task.writings.values())
    photos = any(key.startswith("photo:") for task in report.tasks for key in task.pictures)
    return any((report.replies, report.own_words, report.is_own_calculation, sections, photos, report.appendix))
