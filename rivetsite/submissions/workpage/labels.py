"""The labels of the form's fields. They travel with it, for a page that must show the form with no database."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.text import capfirst

from calculations.markup import plain_sentence, plain_symbol
from rivetsite.accounts.field_names import sealed_labels
from rivetsite.submissions.work import Work


def labels_of(work: Work, panels: Iterable[Mapping[str, Any]]) -> str:
    labels = {reply.name: str(reply.question) for reply in work.replies}
    for order, panel in enumerate(panels, 1):
        number = f"{order}. " if len(work.tasks) > 1 else ""
        for field in (*panel["fields"], *panel.get("answers", ())):
            item = field.input
            name = f"{capfirst(plain_sentence(item.label))} {plain_symbol(item.symbol)}".strip() or item.key
            labels[field.name] = number + name + (f", {item.unit.label}" if item.unit.label else "")
        labels |= {section.name: number + plain_sentence(section.essay.heading) for section in panel["sections"]}
    return sealed_labels(labels)
