"""A worksheet as HTML in the active language, for the site's pages and for the report."""

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.blocks import Figure, Remark, Table
from calculations.problem import Problem
from calculations.worksheet import Worksheet
from reports.blocks import BlockWriter, figure_html, paragraph
from reports.document import FIRST_TASK_SECTION, Report
from reports.drawings import Labels, draw
from reports.typesetting import lower_first, symbol_html

__all__ = ["preview_html", "report_html", "scheme_html", "symbol_html", "worksheet_html"]


def _body(sheet: Worksheet, section: int) -> SafeString:
    return SafeString("".join(map(BlockWriter(sheet, section).write, sheet.blocks)))


def _conclusion(sheet: Worksheet) -> SafeString:
    return SafeString("".join(map(paragraph, sheet.conclusion)))


def _on_page(sheet: Worksheet, body: str) -> SafeString:
    title = _("Conclusion")
    conclusion = f'<div class="conclusion"><h3>{title}</h3>{_conclusion(sheet)}</div>'
    return SafeString(f'<div class="worksheet">{body}{conclusion}</div>')


def worksheet_html(sheet: Worksheet, section: int = FIRST_TASK_SECTION) -> SafeString:
    return _on_page(sheet, _body(sheet, section))


def preview_html(sheet: Worksheet, section: int = FIRST_TASK_SECTION) -> SafeString:
    """The drawings, tables, remarks and conclusion, without the steps."""
    writer = BlockWriter(sheet, section, leads=False)
    shown = (block for block in sheet.blocks if isinstance(block, Figure | Table | Remark))
    return _on_page(sheet, "".join(map(writer.write, shown)))


def scheme_html(problem: Problem) -> SafeString:
    """Drawn from the problem's example and labelled with symbols, so it tells nothing of any variant."""
    sheet = problem.solve(problem.read(problem.example).values)
    figure = next(block for block in sheet.blocks if isinstance(block, Figure))
    svg = draw(sheet, figure.key, Labels.SYMBOLS).svg
    return SafeString(f'<div class="worksheet">{figure_html(svg, figure.legend, "")}</div>')


def report_html(report: Report) -> str:
    """The whole report in its own language. `reports.pdf` adds the styles."""
    with translation.override(report.language):
        sheets = [task.solve() for task in report.tasks]
        tasks = [
            {
                "section": section,
                "title": sheet.problem.title,
                "body": _body(sheet, section),
                "conclusion": _conclusion(sheet),
            }
            for section, sheet in enumerate(sheets, FIRST_TASK_SECTION)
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
            "conclusion_section": FIRST_TASK_SECTION + len(tasks),
        }
        return render_to_string("reports/report.html", context)


def _paragraphs(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]
