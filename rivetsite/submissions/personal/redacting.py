"""Taking a name out of every text of a department, the frozen reports included."""

import json
import lzma
import re
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any

from django.apps import apps
from django.db.models import CharField, JSONField, Model, Q, TextField
from django.utils import timezone

from reports.document import NAME_BREAK
from rivetsite.accounts.models import User, fold
from rivetsite.courses.models import Department, Group, Handout, Lab, Question, Revision
from rivetsite.submissions.models import Attempt, Snapshot, StoredPdf, WorkedPdf
from rivetsite.submissions.pdfs import file_name
from rivetsite.submissions.personal.mentions import Name, Redactor
from rivetsite.submissions.snapshots.content import Content

MATERIALS = (Handout, Lab, Question, Revision)
"""Written for everybody. A bare surname in them is a student's only by chance."""
_OF_THE_LAB = ("aim", "equipment", "oral_questions", "sources")
_TAG = re.compile("(<[^<>]*>)")


class Redaction:
    def __init__(self, person: User, department: Department, names: Sequence[Name]) -> None:
        self.person, self.department, self.names = person, department, names
        self.own_groups = set(department.groups.filter(_involving(person)).values_list("pk", flat=True))
        self.certain = [form for name in names for form in name.certain]
        self.surname = [form for name in names for form in name.surname]
        self.given_name = [form for name in names for form in name.given_name]
        forms = [*self.certain, *self.surname, *self.given_name]
        words = {fold(word)[:4] for name in names for word in (name.last, name.first) if word}
        others = User.objects.filter(membership__department=department).exclude(pk=person.pk)
        self.namesakes = {
            each: Name.of(each)
            for each in others
            if fold(each.last_name)[:4] in words or any(form.search(each.full_name) for form in forms)
        }
        self._redactors: dict[int | None, Redactor] = {}
        self.in_materials = self.within(None) if person.can_teach else Redactor(self.certain, self.within(None).others)

    def within(self, group: int | None) -> Redactor:
        """A first name alone counts in the person's own groups. Outside them, any namesake may be meant."""
        scope = group if group in self.own_groups else None
        if scope not in self._redactors:
            near = [
                name
                for each, name in self.namesakes.items()
                if not scope or Group.objects.filter(_involving(each), pk=scope).exists()
            ]
            self._redactors[scope] = Redactor([*self.certain, *self.surname, *(self.given_name if scope else ())], near)
        return self._redactors[scope]

    def in_own_notes(self) -> None:
        """In what they wrote themselves their name is a signature, whatever namesakes the group has."""
        redact = Redactor([*self.certain, *self.surname, *self.given_name])
        for note in self.person.margin_notes.all():
            if (text := redact(note.text)) != note.text:
                self.person.margin_notes.filter(pk=note.pk).update(text=text)

    def in_tables(self) -> None:
        for model in apps.get_models():
            to_department = _path(model, Department)
            if to_department and model not in (Attempt, User) and (fields := _text_fields(model)):
                rows = model._base_manager.filter(**{to_department: self.department})
                to_group = "pk" if model is Group else _path(model, Group)
                changes = []
                for pk, group, *values in rows.values_list("pk", to_group or "pk", *fields).iterator():
                    redact = self.in_materials if model in MATERIALS else self.within(group if to_group else None)
                    if (redacted := _through(values, redact)) != values:
                        changes.append((pk, dict(zip(fields, redacted, strict=True))))
                for pk, change in changes:
                    rows.filter(pk=pk).update(**change)

    def in_reports(self, signed: set[int]) -> list[int]:
        """`signed` are the team's reports that list the person. Returns those that must be printed again."""
        attempts = Attempt.objects.filter(allocation__assignment__group__department=self.department)
        rows = attempts.values_list("pk", "allocation__assignment__group", "report_data", "typed", "recheck")
        changes = []
        for pk, group, data, *rest in rows.iterator(chunk_size=200):
            redact = self.within(group)
            report = self._report(data, redact, pk in signed)
            if (redacted := _through(rest, redact)) != rest or report != data:
                changes.append((pk, report, redacted, redact if _body(report) != _body(data) else None))
        for pk, report, (typed, recheck), in_body in changes:
            Attempt.objects.filter(pk=pk).update(report_data=report, typed=typed, recheck=recheck)
            _print_again(pk, in_body)
            if pk in signed:
                _rename(Attempt.objects.get(pk=pk))
        return [pk for pk, *_rest in changes]

    def _report(self, data: dict[str, Any], redact: Redactor, is_signed: bool) -> dict[str, Any]:
        page = dict(data["title_page"])
        if is_signed:
            page["student"] = NAME_BREAK.join(
                each for each in page["student"].split(NAME_BREAK) if not self._is_own(each)
            )
        if self.person.can_teach and self._is_own(page["teacher"]) and redact(page["teacher"]) != page["teacher"]:
            page["teacher"] = ""
        page["group"], page["topic"] = redact(page["group"]), self.in_materials(page["topic"])
        written = {key: _through(data[key], redact) for key in ("own_words", "replies", "appendix") if key in data}
        tasks = [
            _through(task, self.in_materials) | {"writings": _through(task["writings"], redact)}
            if task.get("writings")
            else _through(task, self.in_materials)
            for task in data["tasks"]
        ]
        rest = {key: _through(value, self.in_materials) for key, value in data.items() if key in _OF_THE_LAB}
        return data | rest | written | {"tasks": tasks, "title_page": page}

    def _is_own(self, full_name: str) -> bool:
        return any(fold(full_name) == fold(f"{name.last} {name.first} {name.middle}") for name in self.names)


def _involving(person: User) -> Q:
    groups = Q(pk__in=person.study_groups.all()) | Q(pk__in=person.taught_groups.all())
    # A team's report stays in the group that its author has left.
    for part in ("decisions__teacher", "authors__student", "margin_notes__author"):
        groups |= Q(pk__in=Attempt.objects.filter(**{part: person}).values("allocation__assignment__group"))
    return (
        groups | Q(pk__in=person.allocations.values("assignment__group")) | Q(pk__in=person.assignments.values("group"))
    )


def _body(report: dict[str, Any]) -> dict[str, Any]:
    """What the snapshot was written from."""
    return report | {"title_page": report["title_page"]["topic"]}


def _print_again(pk: int, redact: Redactor | None) -> None:
    """The one case in which a stored PDF is made anew. It is made from the snapshot, so no figure changes."""
    now = timezone.now()
    StoredPdf.objects.filter(pk=pk).delete()
    WorkedPdf.objects.filter(pk=pk).update(content=None, due=now)
    Attempt.objects.filter(pk=pk).update(pdf_due=now)
    for snapshot in Snapshot.objects.filter(pk=pk):
        if not Content.unpacked(bytes(snapshot.content)).paper:
            # Its text was only in the PDF. The next one taken writes what can still be told of it.
            snapshot.delete()
        elif redact:
            data = _through(json.loads(lzma.decompress(snapshot.content)), lambda text: _between_tags(text, redact))
            snapshot.content = Content.from_json(data).packed()
            snapshot.save(update_fields=["content"])


def _between_tags(html: str, redact: Redactor) -> str:
    return "".join(
        re.sub(r'(?:(?<= alt=")|(?<= aria-label="))[^"]*', lambda found: redact(found[0]), piece)
        if index % 2
        else redact(piece)
        for index, piece in enumerate(_TAG.split(html))
    )


def _rename(attempt: Attempt) -> None:
    authors = sorted((each.student for each in attempt.authors.all()), key=lambda student: student.name_key)
    attempt.student_short_name = ", ".join(each.short_name for each in authors)[:200]
    attempt.file_name = file_name(attempt.allocation.student, attempt.report, attempt.number)
    attempt.save(update_fields=["student_short_name", "file_name"])


def _through(value: Any, redact: Callable[[str], str]) -> Any:
    """Every text of a JSON value. A key may be one too, such as the file name of a picture."""
    if isinstance(value, str):
        return redact(value)
    if isinstance(value, dict):
        return {redact(key): _through(each, redact) for key, each in value.items()}
    return [_through(each, redact) for each in value] if isinstance(value, list) else value


def _text_fields(model: type[Model]) -> list[str]:
    texts = (field for field in model._meta.fields if isinstance(field, CharField | TextField | JSONField))
    return [field.name for field in texts if not (field.choices or field.unique)]


def _path(model: type[Model], goal: type[Model]) -> str:
    """The shortest look-up that leads from the model to the goal by keys that are never null; blank for none."""
    queue: deque[tuple[Any, list[str]]] = deque([(model, [])])
    seen = {model}
    while queue:
        current, path = queue.popleft()
        if current is goal:
            return "__".join(path)
        if current is User and goal is Department:
            return "__".join([*path, "membership__department"])
        keys = [key for key in current._meta.fields if key.is_relation and not key.null]
        for key in sorted(keys, key=lambda key: key.related_model is User):
            if key.related_model not in seen:
                seen.add(key.related_model)
                queue.append((key.related_model, [*path, key.name]))
    return ""
