"""A student's work as it stands: the variant's given values with the student's own measurements."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Self

from django.utils.translation import gettext as _

from calculations.measuring import CALIPER_STEP, measured_well
from calculations.unfinished import essays_of, photo_places_of
from reports.document import Report, Task
from rivetsite.accounts.prepared import Prepared
from rivetsite.courses.handouts.places import slug_of
from rivetsite.courses.input_fields import plain_text
from rivetsite.courses.models import Allocation, Question
from rivetsite.courses.models.labs import in_language
from rivetsite.courses.models.pieces import UNKNOWN
from rivetsite.courses.tasks import VariantTask, assigned_tasks
from rivetsite.courses.title_pages import title_page_of
from rivetsite.submissions import specimens
from rivetsite.submissions.answers import AnswerSheet
from rivetsite.submissions.models import Draft, Photo
from rivetsite.submissions.workpage.posted import posted_task, starting_with
from rivetsite.submissions.workpage.texts import MAX_TEXT_LENGTH, WrittenSection, length_error

__all__ = ["MAX_CAPTION_LENGTH", "MAX_TEXT_LENGTH", "Reply", "Work", "length_error"]

MAX_CAPTION_LENGTH = 200

_QUESTIONS = Prepared(lambda lab: Question.objects.filter(lab=lab))
_PHOTOS = Prepared(lambda work: Photo.objects.filter(allocation=work, removed=False))


@dataclass(frozen=True)
class Reply:
    """A written question with the student's answer."""

    question: Question
    text: str

    @property
    def name(self) -> str:
        return f"reply-{self.question.pk}"

    @property
    def error(self) -> str:
        return length_error(self.text) if self.text.strip() else _("Answer this question.")


@dataclass(frozen=True)
class Work:
    allocation: Allocation
    measurements: Sequence[Mapping[str, str]] = ()
    own_words: str = ""
    typed_replies: Mapping[str, str] = field(default_factory=dict)
    typed_answers: Sequence[Mapping[str, str]] = ()
    typed_writings: Sequence[Mapping[str, str]] = ()
    typed_captions: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def saved(cls, allocation: Allocation, draft: Draft | None) -> Self:
        if draft is None:
            return cls(allocation)
        return cls(
            allocation, draft.typed, draft.own_words, draft.replies, draft.answers, draft.writings, draft.captions
        )

    @classmethod
    def posted(cls, allocation: Allocation, data: Mapping[str, object]) -> Self:
        tasks = [posted_task(data, task) for task in assigned_tasks(allocation.assignment, [])]
        return cls(
            allocation,
            [task.measurements for task in tasks],
            plain_text(data.get("own_words", "")),
            starting_with(data, "reply-"),
            [task.answers for task in tasks],
            [task.writings for task in tasks],
            starting_with(data, "caption-"),
        )

    @cached_property
    def true_tasks(self) -> list[VariantTask]:
        """With the specimen's true dimensions: never for the student's eyes."""
        return specimens.true_tasks(self.allocation)

    @cached_property
    def tasks(self) -> list[VariantTask]:
        """Only given keys are taken from the variant, so a blank field never falls back on a true dimension."""
        return [
            VariantTask(
                task.index,
                task.problem,
                {item.key: (own if item.measured else task.typed).get(item.key, "") for item in task.problem.inputs},
            )
            for task, own in zip(self.true_tasks, chain(self.measurements, repeat({})), strict=False)
        ]

    @property
    def typed(self) -> list[dict[str, str]]:
        return [{item.key: task.typed[item.key] for item in task.problem.measured} for task in self.tasks]

    @cached_property
    def deviations(self) -> list[tuple[int, str]]:
        """The task and key of each readable measurement that is outside the teacher's tolerance."""
        assignment, found = self.allocation.assignment, []
        for task, true in zip(self.tasks, self.true_tasks, strict=True):
            finest = specimens.finest_steps(assignment, true)
            for item in (item for item in task.problem.measured if item.key in task.reading.values):
                if item.key not in true.reading.values and (task.problem.source or true.typed.get(item.key) == UNKNOWN):
                    continue  # A breaking force has no true value, and an unknown size waits for the median.
                values = task.reading.values[item.key], true.reading.values.get(item.key)
                if not measured_well(item, *values, assignment.measuring_tolerance, finest.get(item.key, CALIPER_STEP)):
                    found.append((task.index, item.key))
        return found

    @property
    def to_remeasure(self) -> list[tuple[int, str]]:
        assignment = self.allocation.assignment
        return self.deviations if assignment.remeasure or assignment.has_virtual_specimen else []

    @property
    def is_own_calculation(self) -> bool:
        return self.allocation.assignment.self_calculation

    @property
    def has_handout(self) -> bool:
        return any(task.problem.source for task in self.tasks)

    @cached_property
    def answer_sheets(self) -> list[AnswerSheet]:
        """One for each task, or none if the site does the calculation."""
        answered = zip(self.tasks, self.true_tasks, chain(self.typed_answers, repeat({})), strict=False)
        assignment = self.allocation.assignment
        return [
            AnswerSheet(
                task,
                specimens.source_of_questions(task, true),
                typed,
                assignment.answer_tolerance,
                assignment.unasked(task.problem),
            )
            for task, true, typed in (answered if self.is_own_calculation else ())
        ]

    @cached_property
    def questions(self) -> list[Question]:
        return _QUESTIONS.all(self.allocation.assignment.lab_id)

    @property
    def replies(self) -> list[Reply]:
        return [Reply(each, self.typed_replies.get(str(each.pk), "")) for each in self.questions if each.is_written]

    @property
    def oral_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.is_written]

    def sections(self, task: VariantTask) -> list[WrittenSection]:
        typed = self.typed_writings[task.index] if task.index < len(self.typed_writings) else {}
        named = ((essay, slug_of(essay.key)) for essay in essays_of(task.problem))
        return [WrittenSection(essay, f"{task.prefix}-{slug}", typed.get(slug, "")) for essay, slug in named]

    @cached_property
    def all_sections(self) -> list[WrittenSection]:
        return [section for task in self.tasks for section in self.sections(task)]

    def writings(self, task: VariantTask) -> dict[str, str]:
        return {section.essay.key: section.text.strip() for section in self.sections(task)}

    @cached_property
    def photos(self) -> list[Photo]:
        return _PHOTOS.all(self.allocation.pk) if self.allocation.pk else []

    def photo_places(self, task: VariantTask) -> dict[str, tuple[str, str]]:
        """By its field's name, the key and caption of each photo that the handout asks for."""
        return {f"{task.prefix}-{slug_of(key)}": (key, caption) for key, caption in photo_places_of(task.problem)}

    def pictures(self, task: VariantTask) -> dict[str, str]:
        """The digests of the teacher's figures and the student's photos, by their blocks' keys."""
        places = self.photo_places(task)
        photos = {
            places[each.place][0]: each.picture_id for each in (self.photos if places else ()) if each.place in places
        }
        return {**task.problem.pictures, **photos}

    @cached_property
    def appendix(self) -> list[tuple[Photo, str]]:
        """With captions. A photo that another page has added keeps the one that was saved there."""
        photos, captions = [photo for photo in self.photos if not photo.place], dict(self.typed_captions)
        if any(str(photo.pk) not in captions for photo in photos):
            saved = Draft.objects.filter(allocation=self.allocation).values_list("captions", flat=True).first()
            captions = (saved or {}) | captions
        return [(photo, captions.get(str(photo.pk), "")) for photo in photos]

    @property
    def caption_errors(self) -> dict[str, str]:
        return {pk: length_error(text, MAX_CAPTION_LENGTH) for pk, text in self.typed_captions.items()}

    @property
    def content(self) -> dict[str, Any]:
        """What a draft stores, by its fields."""
        replies = {str(reply.question.pk): reply.text for reply in self.replies if reply.text}
        # Answers outlast a spell with the option switched off.
        answers = {"answers": [sheet.to_keep for sheet in self.answer_sheets]} if self.is_own_calculation else {}
        # A page of another revision of the handout posts other names, and they are kept too.
        typed = [
            dict(own) if task.problem.source else known
            for task, known, own in zip(self.tasks, self.typed, chain(self.measurements, repeat({})), strict=False)
        ]
        writings = [dict(each) for each in self.typed_writings]
        texts = {"own_words": self.own_words, "replies": replies, "captions": dict(self.typed_captions)}
        return {"typed": typed, "writings": writings if any(writings) else [], **texts, **answers}

    @property
    def given_digest(self) -> str:
        """Changes with what the student is shown of the variant, and tells nothing of the rest."""
        given = [[task.problem.key, *(task.typed[item.key] for item in task.problem.given)] for task in self.tasks]
        return hashlib.sha256(
            json.dumps([self.allocation.variant.number, self.is_own_calculation, given]).encode()
        ).hexdigest()[:20]

    @property
    def own_words_error(self) -> str:
        if self.is_own_calculation and not self.own_words.strip():
            return _("Write your conclusion.")
        return length_error(self.own_words)

    @property
    def can_be_marked(self) -> bool:
        """An answer that cannot be read does not hold the others up."""
        return all(task.reading.ok for task in self.tasks)

    @property
    def can_be_printed(self) -> bool:
        texts = (self.own_words, *(reply.text for reply in self.replies), *(each.text for each in self.all_sections))
        is_readable = self.can_be_marked and all(sheet.reading.ok for sheet in self.answer_sheets)
        return is_readable and not any((*map(length_error, texts), *self.caption_errors.values()))

    @property
    def is_complete(self) -> bool:
        errors = (
            self.own_words_error,
            *(each.error for each in self.replies),
            *(each.error for each in self.all_sections),
        )
        return self.can_be_printed and not any(errors)

    def report(self, *, draft: bool, link: str = "") -> Report:
        """The report of a work that can be printed."""
        lab, language = self.allocation.assignment.lab, self.allocation.assignment.language
        answers = {sheet.task.index: sheet.typed for sheet in self.answer_sheets}
        return Report(
            title_page_of(self.allocation),
            tuple(
                replace(
                    Task.of(task.sheet, answers.get(task.index)),
                    pictures=self.pictures(task),
                    writings=self.writings(task),
                )
                for task in self.tasks
                if task.sheet
            ),
            aim=lab.text("aim", language),
            equipment=lab.text("equipment", language),
            own_words=self.own_words.strip(),
            language=language,
            draft=draft,
            replies=tuple((in_language(each.question, "text", language), each.text.strip()) for each in self.replies),
            oral_questions=tuple(in_language(question, "text", language) for question in self.oral_questions),
            sources=lab.source_list,
            link=link,
            appendix=tuple((photo.picture_id, " ".join(caption.split())) for photo, caption in self.appendix),
        )
