"""The specimen that a student measures on the screen or on paper."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations import measuring
from calculations.inputs import Input, NumberInput
from reports.drawings import draw_printed, draw_specimen
from reports.drawings.kit.scales import scale_name
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.courses.models.pieces import UNKNOWN
from rivetsite.courses.tasks import TeachersTask, VariantTask, assigned_tasks

SHAPES = {"d": "round", "pitch": "centres", "edge": "edge"}
"""How a size lies between the jaws. Any other is that of a plate."""


def true_tasks(allocation: Allocation) -> list[VariantTask]:
    assignment = allocation.assignment
    tasks = assigned_tasks(assignment, allocation.variant.tasks)
    if not (assignment.scatter and assignment.has_virtual_specimen):
        return tasks
    return [
        _scattered(task, f"{allocation.seed}/{task.index}", assignment.vernier) if _is_drawn(task) else task
        for task in tasks
    ]


def has_unknown_sizes(tasks: Sequence[VariantTask]) -> bool:
    return any(UNKNOWN in task.typed.values() for task in tasks)


def source_of_questions(own: VariantTask, true: VariantTask) -> VariantTask:
    """While a size is neither known nor measured, typical sizes tell which results to ask for."""
    if true.problem.source or own.sheet or not has_unknown_sizes([true]):
        return true
    typical = TeachersTask(true.index, true.problem, true.typed)
    example = {item.key: true.problem.example_text(item) for item in true.problem.inputs}
    return typical if typical.sheet else replace(true, typed=example)


def _is_drawn(task: VariantTask) -> bool:
    """A handout's readings are taken in the laboratory, even beside a task that has a virtual specimen."""
    return bool(task.problem.measured) and not task.problem.source and task.reading.ok


def _scattered(task: VariantTask, seed: str, vernier: float) -> VariantTask:
    sizes = measuring.scattered(task.problem, task.reading.values, seed, vernier)
    return replace(task, typed=task.typed | {key: str(size) for key, size in sizes.items()})


def finest_steps(assignment: Assignment, true: VariantTask) -> dict[str, float]:
    """For each size that cannot be read as finely as a caliper does, the least error to allow."""
    if not (assignment.has_virtual_specimen and _is_drawn(true) and true.sheet):
        return {}
    if assignment.specimen == Assignment.Specimen.PAPER:
        return {key: measuring.RULER_STEP / view.ratio for view, keys in draw_printed(true.sheet) for key in keys}
    sizes = ((item.key, true.sheet.values[item.key]) for item in true.problem.measured)
    return {key: measuring.RULER_STEP for key, size in sizes if measuring.needs_ruler(size)}


@dataclass(frozen=True)
class Gauge:
    input: Input
    shape: str
    by_ruler: bool
    span: str
    """In the bench's own units, so that no size stands in the page as it is."""


@dataclass(frozen=True)
class Bench:
    drawing: SafeString
    unit: str
    vernier: str
    gauges: list[Gauge]
    counts: list[tuple[Input, int | None]]
    """Each with its value for a student who has the digital read-out."""
    digital: bool


def bench_of(allocation: Allocation, true: VariantTask) -> Bench | None:
    if not (allocation.assignment.specimen == Assignment.Specimen.BROWSER and _is_drawn(true) and true.sheet):
        return None
    unit, digital = random.Random(allocation.seed).randrange(100_003, 999_983), allocation.digital_readout
    sizes = [(item, true.sheet.values[item.key]) for item in true.problem.measured if isinstance(item, NumberInput)]
    return Bench(
        SafeString(draw_specimen(true.sheet, _("Your specimen, without dimensions")).svg),
        unit=str(unit),
        vernier=str(allocation.assignment.vernier),
        gauges=[
            Gauge(item, SHAPES.get(item.key, "plate"), measuring.needs_ruler(size), str(round(size * unit)))
            for item, size in sizes
            if not item.whole
        ],
        counts=[(item, count if digital else None) for item, count in sizes if item.whole],
        digital=digital,
    )


def printed_html(allocation: Allocation) -> str:
    with translation.override(allocation.assignment.language):
        views = [
            {
                "task": task,
                "svg": SafeString(view.svg),
                "scale": scale_name(view.ratio),
                "inputs": map(task.problem.input, keys),
            }
            for task in true_tasks(allocation)
            if _is_drawn(task) and task.sheet
            for view, keys in draw_printed(task.sheet)
        ]
        context = {"allocation": allocation, "lab": allocation.assignment.lab, "views": views}
        return render_to_string("submissions/printed_specimen.html", context)
