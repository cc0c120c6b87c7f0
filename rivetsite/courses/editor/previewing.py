"""What the editor shows beside the text: its faults, the student's form and the sample report."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from calculations.blocks import Picture, Writing
from calculations.column_inputs import ColumnInput
from calculations.handouts import Fault, Findings, check_handout, language_of
from calculations.handouts.text.lines import split_lines
from calculations.problem import Problem
from reports.attachments import READY_PICTURES
from reports.coverage import named_unprintable
from reports.document import Report, Task, TitlePage
from reports.html import worksheet_html
from reports.pdf import render_pdf
from rivetsite.courses.models import Handout
from rivetsite.courses.pictures import load_pictures

ROWS_SHOWN = 12
MOST_UNPRINTABLE_LINES = 20


@dataclass(frozen=True)
class Preview:
    language: str
    errors: list[Fault]
    warnings: list[Fault]
    form: str = ""
    """Blank, as is `report`, when the text cannot give one."""
    report: str = ""


def picture_addresses(handout: Handout | None) -> dict[str, str]:
    if handout is None:
        return {}
    return {name: reverse("editor:picture", args=[handout.pk, digest]) for name, digest in handout.pictures.items()}


def preview_of(source: str, handout: Handout | None) -> Preview:
    """`handout` lends its pictures. Faults are in the teacher's language, and the report in the text's own."""
    if not source.strip():
        return Preview(translation.get_language(), [], [])
    findings, addresses = check_handout(source), picture_addresses(handout)
    warnings = sorted([*findings.warnings, *_missing_pictures(source, addresses), *_unprintable(source)])
    preview = Preview(language_of(source), findings.errors, warnings)
    if findings.errors or not findings.problem:
        return preview
    context: dict[str, Any] = {"problem": findings.problem, "language": preview.language}
    if findings.sample:
        with translation.override(preview.language):
            context["body"] = worksheet_html(findings.problem.solve(findings.sample.values), pictures=addresses)
    with translation.override(preview.language if findings.sample else translation.get_language()):
        report = render_to_string("editor/report.html", context)
    form = render_to_string("editor/student_form.html", _form_context(findings.problem, findings))
    return replace(preview, form=form, report=report)


def sample_report(source: str, findings: Findings, pictures: Mapping[str, str]) -> bytes:
    assert findings.sample
    task = replace(Task.of(findings.sample), pictures=dict(pictures))
    report = Report(TitlePage(year=str(timezone.now().year)), (task,), language=language_of(source))
    return render_pdf(report, load_pictures(pictures.values()))


def _missing_pictures(source: str, attached: Mapping[str, str]) -> list[Fault]:
    known = {"", *attached, *(path.name for path in READY_PICTURES.iterdir())}
    message = _("The picture “%(name)s” is not attached. Add it under “Pictures”.")
    return [
        Fault(line.number, message % {"name": line.field(0)[:100]})
        for line in split_lines(source)
        if line.keyword == "figure" and line.field(0) not in known
    ]


def _unprintable(source: str) -> list[Fault]:
    message = _("These characters will not print in the PDF: %(characters)s. Replace them with others or with words.")
    named = ((line.number, named_unprintable(line.text)) for line in split_lines(source))
    return [Fault(number, message % {"characters": found}) for number, found in named if found][:MOST_UNPRINTABLE_LINES]


def _form_context(problem: Problem, findings: Findings) -> dict[str, Any]:
    singles = [item for item in problem.inputs if not isinstance(item, ColumnInput)]
    columns = [item for item in problem.inputs if isinstance(item, ColumnInput)]
    blocks = findings.sample.blocks if findings.sample else []
    return {
        "given": [(item, problem.example_text(item)) for item in singles if not item.measured],
        "measured": [item for item in singles if item.measured],
        "tables": [_table(problem, list(group)) for _number, group in groupby(columns, lambda column: column.table)],
        "photos": [block for block in blocks if isinstance(block, Picture) and block.is_photo],
        "writings": [block for block in blocks if isinstance(block, Writing)],
    }


def _table(problem: Problem, columns: list[ColumnInput]) -> dict[str, Any]:
    """None stands for a cell that the student fills in."""
    given = {
        column.key: dict(enumerate(problem.example_text(column).split("; ")))
        for column in columns
        if not column.measured
    }
    count = max([columns[0].least, *map(len, given.values())])
    rows = [
        [given[column.key].get(row, "") if column.key in given else None for column in columns]
        for row in range(min(count, ROWS_SHOWN))
    ]
    return {"caption": columns[0].caption, "columns": columns, "rows": rows, "is_cut": count > ROWS_SHOWN}
