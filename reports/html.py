"""A worksheet as HTML in the active language, for the site's pages and for the report."""

from collections.abc import Mapping
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.blocks import Decision, Figure, Remark, Step, Table
from calculations.problem import Problem
from calculations.worksheet import Worksheet
from reports.blocks import BlockWriter, TopicLink, figure_html, paragraph
from reports.document import FIRST_TASK_SECTION, Report, TitlePage
from reports.own_work import OwnWriter
from reports.qr import qr_svg
from reports.schemes import draw_scheme
from reports.typesetting import lower_first, sentence_html


def _body(sheet: Worksheet, section: int, link: TopicLink | None = None) -> SafeString:
    return SafeString("".join(map(BlockWriter(sheet, section, link=link).write, sheet.blocks)))


def _conclusion(sheet: Worksheet) -> SafeString:
    return SafeString("".join(map(paragraph, sheet.conclusion)))


def _on_page(sheet: Worksheet, body: str) -> SafeString:
    title = _("Conclusion")
    conclusion = f'<div class="conclusion"><h3>{title}</h3>{_conclusion(sheet)}</div>'
    return SafeString(f'<div class="worksheet">{body}{conclusion}</div>')


def worksheet_html(sheet: Worksheet, section: int = FIRST_TASK_SECTION, link: TopicLink | None = None) -> SafeString:
    return _on_page(sheet, _body(sheet, section, link))


def preview_html(sheet: Worksheet, section: int = FIRST_TASK_SECTION) -> SafeString:
    """The drawings, tables, remarks and conclusion, without the steps."""
    writer = BlockWriter(sheet, section, leads=False)
    shown = (block for block in sheet.blocks if isinstance(block, Figure | Table | Remark))
    return _on_page(sheet, "".join(map(writer.write, shown)))


def scheme_html(problem: Problem, values: Mapping[str, Any], key: str | None = None) -> SafeString:
    drawing, figure = draw_scheme(problem, values, key)
    return SafeString(f'<div class="worksheet">{figure_html(drawing.svg, figure.legend, "")}</div>')


def own_work_html(sheet: Worksheet, section: int, answers: Mapping[str, str]) -> SafeString:
    return SafeString(f'<div class="worksheet">{OwnWriter(sheet, section, answers).html()}</div>')


def summary_html(sheet: Worksheet) -> SafeString:
    """Every result on one line; those that fail their check stand out."""
    failing = {check.value for check in sheet.check_blocks if not check.holds}
    results = (block.result for block in sheet.blocks if isinstance(block, Step | Decision) and block.result.key)
    values = (
        f'<span class="named-value{" fails" * (result in failing)}">{sentence_html(sheet.state(result))};</span>'
        for result in results
    )
    return SafeString(" ".join(values).removesuffix(";</span>") + "</span>")


def title_page_preview(page: TitlePage) -> SafeString:
    return render_to_string("reports/title_page.html", {"page": page, "topic": page.topic})


def title_page_html(page: TitlePage, language: str) -> str:
    return render_to_string("reports/page.html", {"page": page, "topic": page.topic, "language": language})


def report_html(report: Report) -> str:
    """The whole report in its own language. `reports.pdf` adds the styles."""
    with translation.override(report.language):
        sheets = [task.solve() for task in report.tasks]
        tasks = [
            {
                "section": section,
                "title": sheet.problem.title,
                "body": _body(sheet, section)
                if task.answers is None
                else SafeString(OwnWriter(sheet, section, task.answers).html()),
                "conclusion": _conclusion(sheet) if task.answers is None else "",
            }
            for section, (task, sheet) in enumerate(zip(report.tasks, sheets, strict=True), FIRST_TASK_SECTION)
        ]
        problems = dict.fromkeys(sheet.problem for sheet in sheets)
        context = {
            "report": report,
            "page": report.title_page,
            "topic": report.title_page.topic or "; ".join(str(problem.title) for problem in problems),
            "aim": _paragraphs(report.aim) or [str(problem.aim) for problem in problems],
            "equipment": lower_first(report.equipment),
            "own_words": _paragraphs(report.own_words),
            "tasks": tasks,
            "language": report.language,
            "qr": qr_svg(report.link, 24) if report.link else "",
            "replies": [(question, _paragraphs(reply)) for question, reply in report.replies],
            "conclusion_section": FIRST_TASK_SECTION + len(tasks),
        }
        return render_to_string("reports/report.html", context)


def _paragraphs(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]
