"""A worksheet as HTML in the active language, for the site's pages and for the report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.blocks import Decision, Figure, Graph, Heading, Picture, Remark, Step, Table, Writing
from calculations.marking.kinds import Mark
from calculations.problem import Problem
from calculations.worksheet import Worksheet
from reports.appendix import appendix_html, appendix_mention
from reports.attachments import Attachments
from reports.blocks import BlockWriter, TopicLink, figure_html, in_section
from reports.document import FIRST_TASK_SECTION, Report, Task, TitlePage
from reports.glyphs import with_available_glyphs
from reports.objectives import objective_lines
from reports.own_work import OwnWriter
from reports.own_working import WorkingWriter
from reports.prose import paragraph
from reports.qr import qr_svg
from reports.schemes import example_sheet, variant_scheme
from reports.typesetting import lines_of, lower_first, sentence_html

ByKey = Mapping[str, str] | None


def _conclusion(sheet: Worksheet, section: int, *, brief: bool = False) -> SafeString:
    paragraphs = sheet.brief_conclusion if brief else sheet.conclusion
    return SafeString(in_section("".join(map(paragraph, paragraphs)), section))


def _on_page(sheet: Worksheet, section: int, body: str, *, brief: bool = False) -> SafeString:
    title = _("Conclusion")
    text = _conclusion(sheet, section, brief=brief)
    conclusion = f'<div class="conclusion"><h3>{title}</h3>{text}</div>' if text else ""
    return SafeString(f'<div class="worksheet">{body}{conclusion}</div>')


def worksheet_html(
    sheet: Worksheet,
    section: int = FIRST_TASK_SECTION,
    link: TopicLink | None = None,
    *,
    pictures: ByKey = None,
    writings: ByKey = None,
) -> SafeString:
    """Here and below, `pictures` gives addresses and `writings` gives texts, each by its block's key."""
    writer = BlockWriter(sheet, section, link=link, attachments=Attachments(pictures or {}, writings or {}))
    return _on_page(sheet, section, "".join(map(writer.write, sheet.blocks)))


def preview_html(
    sheet: Worksheet,
    section: int = FIRST_TASK_SECTION,
    *,
    pictures: ByKey = None,
    writings: ByKey = None,
    shows_pictures: bool = True,
    shows_theory: bool = True,
) -> SafeString:
    """The figures, tables, remarks and conclusion, without the steps; and what the student has written so far."""
    attachments = Attachments(pictures or {}, writings or {})
    writer = BlockWriter(sheet, section, leads=False, attachments=attachments)
    shown = []
    for block in sheet.blocks:
        if isinstance(block, Picture) and not shows_pictures:
            writer.skip("figure")
        elif isinstance(block, Table) and block.is_theory and not shows_theory:
            writer.skip("table")
        elif isinstance(block, Figure | Picture | Graph | Table | Remark):
            shown.append(writer.write(block))
        elif isinstance(block, Heading | Writing):
            # Headings that are left out still count, so that the numbers are those of the report.
            html = writer.write(block)
            if isinstance(block, Writing) and attachments.writings.get(block.key):
                shown.append(html)
    return _on_page(sheet, section, "".join(shown), brief=True)


def scheme_html(
    problem: Problem, values: Mapping[str, Any], key: str | None = None, *, pictures: ByKey = None
) -> SafeString:
    """A drawing in symbols, or else the teacher's first picture, or nothing."""
    given = tuple((item.key, values[item.key]) for item in problem.given if item.key in values)
    drawn, legend, teachers = _scheme(problem, given, key, translation.get_language())
    image = drawn or next(filter(None, map(Attachments(pictures or {}).picture_html, teachers)), "")
    return SafeString(f'<div class="worksheet">{figure_html(image, legend, "")}</div>' if image else "")


@lru_cache(maxsize=128)
def _scheme(
    problem: Problem, given: tuple[tuple[str, Any], ...], key: str | None, _language: str | None
) -> tuple[str, str, tuple[Picture, ...]]:
    """The drawing with its legend, or else the teacher's pictures."""
    sheet = example_sheet(problem, dict(given))
    if sheet is None:
        return "", "", ()
    if scheme := variant_scheme(sheet, dict(given), key):
        return scheme[0].svg, scheme[1].legend, ()
    teachers = (block for block in sheet.blocks if isinstance(block, Picture) and not block.is_photo)
    # With no caption, which may quote the teacher's sample.
    return "", "", tuple(replace(block, caption="") for block in teachers)


def own_work_html(
    sheet: Worksheet, section: int, answers: Mapping[str, str], *, pictures: ByKey = None, writings: ByKey = None
) -> SafeString:
    writer = OwnWriter(sheet, section, answers, attachments=Attachments(pictures or {}, writings or {}))
    return SafeString(f'<div class="worksheet">{writer.html()}</div>')


def summary_html(sheet: Worksheet) -> SafeString:
    """Every result on one line; those that fail their check stand out."""
    failing = {check.value for check in sheet.check_blocks if not check.holds}
    results = (block.result for block in sheet.blocks if isinstance(block, Step | Decision) and block.result.key)
    values = (
        f'<span class="named-value{" fails" * (result in failing)}">{sentence_html(sheet.state(result))};</span>'
        for result in results
    )
    return SafeString(" ".join(values).removesuffix(";</span>") + "</span>")


def verdicts_html(sheet: Worksheet) -> SafeString:
    """A handout's checks and comparisons, each in its sentence; those that fail stand out."""
    sentences = ((check.holds, sentence_html(check.text)) for check in sheet.check_blocks if check.text)
    return SafeString(" ".join(text if holds else f"<b>{text}</b>" for holds, text in sentences))


def title_page_preview(page: TitlePage) -> SafeString:
    return render_to_string("reports/title_page.html", {"page": page, "topic": page.topic})


def title_page_html(page: TitlePage, language: str) -> str:
    return render_to_string("reports/page.html", {"page": page, "topic": page.topic, "language": language})


def _task_body(task: Task, sheet: Worksheet, section: int, pictures: Mapping[str, bytes]) -> SafeString:
    attachments = Attachments({key: pictures.get(name, b"") for key, name in task.pictures.items()}, task.writings)
    if task.answers is not None and task.marks is not None:
        marks = {key: Mark.from_json(mark) for key, mark in task.marks.items()}
        working = WorkingWriter(sheet, section, task.answers, marks, attachments=attachments, on_paper=True)
        return SafeString(working.html())
    if task.answers is not None:
        return SafeString(OwnWriter(sheet, section, task.answers, attachments=attachments, on_paper=True).html())
    writer = BlockWriter(sheet, section, attachments=attachments, on_paper=True)
    return SafeString("".join(map(writer.write, sheet.blocks)))


def report_html(report: Report, pictures: Mapping[str, bytes] | None = None, solved: Sequence[Worksheet] = ()) -> str:
    """The whole report in its own language, with the pictures' bytes inside. `reports.pdf` adds the styles.

    `solved` holds the worksheets of its tasks, in that language, if they are at hand.
    """
    with translation.override(report.language):
        sheets = solved or [task.solve() for task in report.tasks]
        first_section = 1 if report.bare else FIRST_TASK_SECTION
        tasks = [
            {
                "section": section,
                "title": sheet.problem.title,
                "body": _task_body(task, sheet, section, pictures or {}),
                "conclusion": _conclusion(sheet, section) if task.answers is None else "",
            }
            for section, (task, sheet) in enumerate(zip(report.tasks, sheets, strict=True), first_section)
        ]
        problems = dict.fromkeys(sheet.problem for sheet in sheets)
        context = {
            "report": report,
            "page": report.title_page,
            "topic": report.title_page.topic or "; ".join(str(problem.title) for problem in problems),
            "aim": lines_of(report.aim) or [line for problem in problems for line in lines_of(str(problem.aim))],
            "objectives": objective_lines(problems),
            "equipment": lower_first(report.equipment),
            "own_words": lines_of(report.own_words),
            "tasks": tasks,
            "language": report.language,
            "qr": qr_svg(report.link, 24) if report.link else "",
            "replies": [(question, lines_of(reply)) for question, reply in report.replies],
            "appendix": appendix_html(report.appendix, pictures or {}),
            "appendix_mention": appendix_mention(report.appendix),
            "conclusion_section": first_section + len(tasks),
        }
        return with_available_glyphs(render_to_string("reports/report.html", context))
