"""All that the site holds about a person, as one ZIP."""

import io
import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import BinaryField, Model, Q

from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Assignment, Group, Handout, Lab, Subgroup, Team, Variant
from rivetsite.courses.pictures import load_pictures
from rivetsite.submissions.models import Attempt, Photo
from rivetsite.submissions.pdfs import RenderFailed, pdf_of
from rivetsite.submissions.personal.relations import LEFT_TO_OTHERS, OWN, relations_to, rows_of
from rivetsite.submissions.worked import worked_name, worked_pdf_of

WITHHELD = {"password", "seed", "variant_tasks", "outcomes", "marks", "recheck", "checked", "mistakes"}
"""The file goes to the person, who must not learn from it the true sizes or the right answers."""
NAMED = (Assignment, Group, Handout, Lab, Subgroup, Team, Variant)
"""A reference to one of these is given with its name."""


def export(person: User) -> bytes:
    own = Allocation.objects.filter(student=person)
    units = own.units()
    attempts = Attempt.objects.filter(Q(allocation__in=own) | Q(authors__in=own)).distinct().order_by("pk")
    rows: list[Model] = [person, *attempts]
    rows += [row for _key, found in rows_of(person, OWN | LEFT_TO_OTHERS) for row in found]
    rows += _hanging_on(Allocation, [*own, *units], but=(Allocation, Attempt))
    rows += _hanging_on(Attempt, list(attempts))
    tables = defaultdict(list)
    for row in dict.fromkeys(rows):
        tables[row._meta.label_lower].append(_facts(row))
    digests = {row.picture_id for row in rows if isinstance(row, Photo)}
    digests |= {digest for handout in person.own_handouts.all() for digest in handout.pictures.values()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.json", json.dumps(tables, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2))
        for digest, content in load_pictures(digests).items():
            archive.writestr(f"pictures/{digest}.{'png' if content[1:4] == b'PNG' else 'jpg'}", content)
        for attempt in attempts:
            for name, content in _reports(attempt):
                archive.writestr(f"reports/{attempt.pk}_{name}", content)
    return buffer.getvalue()


def _hanging_on(model: type[Model], rows: list[Any], but: tuple[type[Model], ...] = ()) -> Iterator[Model]:
    for key in relations_to(model).values():
        is_file = any(isinstance(field, BinaryField) for field in key.model._meta.fields)
        if not (is_file or key.model in but or key.model._meta.auto_created):
            yield from key.model._base_manager.filter(**{f"{key.name}__in": rows})


def _facts(row: Model) -> dict[str, Any]:
    facts = {}
    for field in row._meta.fields:
        if field.name not in WITHHELD:
            facts[field.name] = getattr(row, field.attname)
            if field.related_model in NAMED and facts[field.name]:
                facts[field.name] = {"id": facts[field.name], "name": str(getattr(row, field.name))}
    if isinstance(row, Attempt):
        # A handout's text holds its formulas and the teacher's sample readings.
        facts["report_data"] = row.report_data | {
            "tasks": [task | {"handout": ""} for task in row.report_data["tasks"]]
        }
    return facts


def _reports(attempt: Attempt) -> Iterator[tuple[str, bytes]]:
    """A report that cannot be printed is logged, and its data is in the export all the same."""
    with suppress(RenderFailed):
        yield attempt.file_name, pdf_of(attempt)
        if attempt.shows_working:
            yield worked_name(attempt.file_name, attempt.report.language), worked_pdf_of(attempt)
