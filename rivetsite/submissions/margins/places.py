"""The steps and fields of an attempt that can be commented on. All that a place holds may be shown to the student."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from html import unescape
from urllib.parse import unquote

from django.utils.html import strip_tags
from django.utils.safestring import SafeString
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from calculations.markup import plain_sentence, plain_symbol
from rivetsite.courses.handouts.places import slug_of
from rivetsite.courses.input_fields import task_prefix
from rivetsite.submissions.answers import answer_prefix
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.content import Content, TaskText, Value

STEP_START = re.compile(r'<div class="step" id="([^"]+)"')
DIV_TAG = re.compile(r"</?div\b[^>]*>")
LINK = re.compile(r"<a\b.*?</a>")
LONGEST_LABEL = 120


@dataclass(frozen=True)
class Place:
    key: str
    label: str
    typed: str = ""
    """What the student submitted there."""
    anchor: str = ""
    """Of its step in the solution."""
    step: str = ""
    """That step's HTML, unless the student was to work it out."""
    symbol: str = ""

    def __str__(self) -> str:
        return f"{self.label} {plain_symbol(self.symbol)}".strip()

    @property
    def id(self) -> str:
        return f"margin-{hashlib.sha256(self.key.encode()).hexdigest()[:10]}"


def steps_in(html: str) -> Iterator[tuple[str, int, int]]:
    """The anchor, start and end of each step. Users' text in a snapshot is escaped, so every tag is ours."""
    for start in STEP_START.finditer(html):
        depth = 0
        for tag in DIV_TAG.finditer(html, start.start()):
            depth += -1 if tag[0].startswith("</") else 1
            if depth == 0:
                yield start[1], start.start(), tag.end()
                break


def places_of(attempt: Attempt, snapshot: Content) -> dict[str, Place]:
    """By key, in the order of the report."""
    places: list[Place] = []
    for index, task in enumerate(snapshot.tasks):
        number = f"{index + 1}. " if len(snapshot.tasks) > 1 else ""
        places += _of_task(task, task_prefix(index), number, is_own=attempt.report.is_own_calculation)
    for order, (question, reply) in enumerate(attempt.report.replies, 1):
        places.append(Place(f"question-{order}", _short(question), reply))
    places.append(Place("own_words", _("Conclusion"), attempt.report.own_words))
    return {place.key: place for place in places}


def _of_task(task: TaskText, prefix: str, number: str, *, is_own: bool) -> Iterator[Place]:
    def named(key: str, value: Value, **more: str) -> Place:
        label = capfirst(plain_sentence(value.label)) or ("" if value.symbol else value.key)
        return Place(key, number + _short(label), symbol=value.symbol, **more)

    steps = {
        unquote(anchor.removeprefix(f"{prefix}-step-")): (anchor, task.solution[start:end])
        for anchor, start, end in steps_in(task.solution)
    }
    for row in task.measurements:
        yield named(f"{prefix}-{row.key}", row, typed=row.shown)
    # Our steps hold the right values, and even their wording may tell which case holds: the answer stands for its step.
    for answer in task.answers:
        anchor, _html = steps.get(answer.key, ("", ""))
        yield named(f"{answer_prefix(prefix)}-{answer.key}", answer, typed=answer.shown, anchor=anchor)
    figures = {figure.key: figure for figure in task.figures}
    for key, (anchor, html) in () if is_own else steps.items():
        lead = unescape(strip_tags(LINK.sub("", html.partition("</p>")[0]))).strip().rstrip(":")
        quoted = SafeString(html.replace(f' id="{anchor}"', "", 1))
        if key in figures:
            yield named(anchor, figures[key], anchor=anchor, step=quoted)
        else:
            yield Place(anchor, number + _short(lead), anchor=anchor, step=quoted)
    for section in task.writings:
        yield named(f"{prefix}-{slug_of(section.key)}", section, typed=section.shown)
    for photo in task.photos:
        yield named(f"{prefix}-{slug_of(photo.key)}", replace(photo, label=photo.label or _("Photograph of the work")))


def _short(text: str) -> str:
    return Truncator(text).chars(LONGEST_LABEL)
