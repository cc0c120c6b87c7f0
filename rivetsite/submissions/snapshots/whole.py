"""The text of a task that the present code solves as it was submitted, in the active language."""

from collections.abc import Mapping
from urllib.parse import quote

from calculations.blocks import Picture, Step, Writing
from calculations.inputs import Input
from calculations.marking.questions import ColumnQuestion, questions_of, written
from calculations.repeated import Mean
from calculations.worksheet import Worksheet
from reports.html import own_work_html, worksheet_html
from rivetsite.courses.steps import topic_link
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions import marked
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots import comparing
from rivetsite.submissions.snapshots.content import PICTURE_SCHEME, Answer, Measurement, TaskText, Value

STEP = '<div class="step"'


def whole_text(attempt: Attempt, task: VariantTask) -> TaskText:
    sheet, sent = task.sheet, attempt.report.tasks[task.index]
    assert sheet is not None
    pictures = {key: PICTURE_SCHEME + digest for key, digest in sent.pictures.items()}
    solution = worksheet_html(sheet, task.section, topic_link, pictures=pictures, writings=sent.writings)
    own_work = ""
    if sent.answers is not None:
        own_work = own_work_html(sheet, task.section, sent.answers, pictures=pictures, writings=sent.writings)
    return TaskText(
        title=str(task.problem.title),
        inputs=[Value(item.key, str(item.label), _shown(task, item), str(item.symbol)) for item in task.problem.inputs],
        measurements=[_measurement(task, row) for row in comparing.compare(attempt, task)],
        answers=list(map(_answer, marked.marked_answers(attempt, task))),
        writings=[
            Value(block.key, block.heading, sent.writings.get(block.key, ""))
            for block in sheet.blocks
            if isinstance(block, Writing)
        ],
        photos=[
            Value(block.key, block.caption, sent.pictures.get(block.key, ""))
            for block in sheet.blocks
            if isinstance(block, Picture) and block.is_photo
        ],
        figures=[
            Value(str(result.key), str(result.label), shown, str(result.symbol))
            for result, shown in comparing.figures_of(attempt, task)
        ]
        or _columns(sheet, sent.answers),
        solution=_anchored(solution, sheet, task.prefix),
        own_work=own_work,
    )


def _columns(sheet: Worksheet, answers: Mapping[str, str] | None) -> list[Value]:
    """The figures of a handout that calculates nothing outside its tables."""
    columns = []
    for each in questions_of(sheet):
        if isinstance(each, ColumnQuestion):
            ours = each.unit.after("; ".join(sheet.precision.number(cell) if cell else "—" for cell in each.cells))
            shown = ours if answers is None else written(each, answers.get(each.key, ""))
            columns.append(Value(each.key, str(each.label), shown or "—", str(each.symbol)))
    return columns


def _shown(task: VariantTask, item: Input) -> str:
    value = task.reading.values.get(item.key)
    if isinstance(value, Mean):
        return f"{item.unit.after(value.shown)} ({'; '.join(value.shown_readings)})"
    return task.shown(item)


def _measurement(task: VariantTask, row: comparing.Comparison) -> Measurement:
    item = row.input
    named = (item.key, str(item.label), _shown(task, item), str(item.symbol))
    deviation = row.deviation or ("≠" if row.differs or row.true not in ("", row.measured) else "")
    return Measurement(*named, typed=row.typed, true=row.true, differs=row.differs, deviation=deviation)


def _answer(row: marked.MarkedAnswer) -> Answer:
    question, mark = row.question, row.mark
    named = (question.key, str(question.label), row.answer, str(question.symbol))
    return Answer(*named, right=row.right, kind=mark.kind.value, hint=mark.hint if mark.slips or mark.rows else "")


def _anchored(html: str, sheet: Worksheet, prefix: str) -> str:
    """A step is named by its result's key, which holds from attempt to attempt, or else by its place."""
    steps = (block for block in sheet.blocks if isinstance(block, Step))
    names = [quote(step.result.key or str(place), safe="") for place, step in enumerate(steps, 1)]
    first, *rest = html.split(STEP)
    return first + "".join(f'{STEP} id="{prefix}-step-{name}"{part}' for name, part in zip(names, rest, strict=True))
