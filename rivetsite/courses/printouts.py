"""What a teacher prints: sign-in slips, task sheets and the answer key."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation

from calculations.inputs import Input
from reports.html import scheme_html, summary_html, verdicts_html
from reports.pdf import html_to_pdf
from reports.qr import qr_svg
from rivetsite.accounts.codes import codes_for
from rivetsite.accounts.mail import code_address
from rivetsite.accounts.models import User
from rivetsite.courses.blank_tables import blank_tables
from rivetsite.courses.listing import namesakes_of
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.courses.pictures import load_pictures
from rivetsite.courses.schedule import deadline_of
from rivetsite.courses.tasks import TeachersTask, VariantTask, assigned_tasks, key_tasks, verdict_of

# A part takes a second or so to render.
SHEETS_IN_A_PART = 10
KEYS_IN_A_PART = 40
SLIPS_IN_A_FILE = 84
PNG = b"\x89PNG"


def slip_batches(students: Sequence[User]) -> dict[str, list[User]]:
    """Those who await a code, by the number of their file. Nobody moves to another file when others sign in."""
    batches: dict[str, list[User]] = {}
    for place, student in enumerate(students):
        if student.awaits_code:
            batches.setdefault(str(place // SLIPS_IN_A_FILE + 1), []).append(student)
    return batches


def slips_pdf(people: Iterable[User], site: str, title: str = "") -> bytes:
    people = list(people)
    codes = codes_for(people)
    slips = [
        {"person": person, "code": codes[person.pk], "qr": qr_svg(code_address(site, codes[person.pk]), 28)}
        for person in people
    ]
    rows = [slips[start : start + 2] for start in range(0, len(slips), 2)]
    context = {"rows": rows, "title": title, "address": site + reverse("accounts:code")}
    return html_to_pdf(render_to_string("courses/print/slips.html", context))


def _allocations(assignment: Assignment) -> list[Allocation]:
    allocations = assignment.allocations.filter(student__in=assignment.group.students.all())
    return list(allocations.select_related("student", "variant__piece").order_by("student__name_key", "pk"))


def _one_for_each_report(assignment: Assignment) -> list[Allocation]:
    allocations = _allocations(assignment)
    prefetch_related_objects(
        allocations, "partners__student", "holder__student", "holder__partners__student", "team__allocations__student"
    )
    return list({each.unit_id: each for each in allocations}.values())


def _parts(assignment: Assignment, template: str, entries: Sequence[object], size: int, **context: Any) -> list[str]:
    context |= {"assignment": assignment, "lab": assignment.lab}
    with namesakes_of(assignment.group.department_id):
        return [
            render_to_string(
                f"courses/print/{template}.html",
                context | {"entries": entries[start : start + size], "is_first_part": not start},
            )
            for start in range(0, len(entries) or 1, size)
        ]


def _figures(task: VariantTask) -> dict[str, str]:
    """The teacher's pictures as addresses that hold their bytes."""
    contents = load_pictures(task.problem.pictures.values())
    return {
        name: f"data:{'image/png' if content.startswith(PNG) else 'image/jpeg'};base64,{b64encode(content).decode()}"
        for name, digest in task.problem.pictures.items()
        if (content := contents.get(digest))
    }


def task_sheet_parts(assignment: Assignment) -> list[str]:
    """A sheet for each student, with the given values and no true dimension."""
    with translation.override(assignment.language), timezone.override(assignment.group.department.zone):
        sheets = []
        figures = [_figures(task) for task in assigned_tasks(assignment, [])]
        for allocation in _one_for_each_report(assignment):
            tasks = assigned_tasks(assignment, allocation.variant.tasks)
            panels = [
                (task, scheme_html(task.problem, task.reading.values, pictures=figures[task.index]), blank_tables(task))
                for task in tasks
            ]
            sheets.append({"allocation": allocation, "deadline": deadline_of(allocation), "panels": panels})
        questions = list(assignment.lab.questions.all())
        return _parts(assignment, "task_sheets", sheets, SHEETS_IN_A_PART, questions=questions)


def _key_results(task: TeachersTask) -> tuple[str, str]:
    if not task.sheet:
        return "", ""
    return summary_html(task.sheet), verdicts_html(task.sheet) if task.problem.source else ""


def answer_key_parts(assignment: Assignment) -> list[str]:
    with translation.override(assignment.language):
        keys: dict[int, dict[str, Any]] = {}
        samples: dict[int, dict[Input, str]] = {}
        for allocation in sorted(_allocations(assignment), key=lambda each: each.variant.number):
            if allocation.variant_id not in keys:
                tasks = key_tasks(assignment, allocation.variant.tasks)
                panels = [(task, *_key_results(task)) for task in tasks]
                for task in (task for task in tasks if task.problem.source):
                    samples.setdefault(task.index, {}).update(task.samples)
                keys[allocation.variant_id] = {
                    "variant": allocation.variant,
                    "panels": panels,
                    "verdict": verdict_of(tasks),
                    "students": [],
                }
            keys[allocation.variant_id]["students"].append(allocation.student)
        used = [(index + 1, list(values.items())) for index, values in samples.items() if values]
        return _parts(assignment, "answer_key", list(keys.values()), KEYS_IN_A_PART, samples=used)
