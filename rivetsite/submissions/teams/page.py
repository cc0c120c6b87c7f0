"""What a team adds to the work page and to its autosave answers."""

import json
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Draft
from rivetsite.submissions.teams.merging import Merged, clashes_of
from rivetsite.submissions.teams.values import Labels, packed, values_of
from rivetsite.submissions.work import Work


def photo_ids(allocation: Allocation) -> str:
    return " ".join(map(str, allocation.photos.filter(removed=False).values_list("pk", flat=True)))


def team_context(work: Work, draft: Draft | None) -> dict[str, Any]:
    unit = work.allocation
    own_draft = draft if unit.own == unit else Draft.objects.filter(allocation=unit.own).first()
    context = {"set_aside": own_draft.set_aside if own_draft else [], "clashes": shown_clashes(work, draft)}
    if unit.team_id is None and not context["clashes"]:
        return context
    base = packed({place: text for place, text in values_of(work).items() if text})
    return context | {"base": json.dumps(base, ensure_ascii=False), "photos_seen": photo_ids(unit)}


def shown_clashes(work: Work, draft: Draft | None) -> list[dict[str, str]]:
    if not (clashes := clashes_of(draft)):
        return []
    labels, values = Labels(work), values_of(work)
    return [
        {"id": each.id, "label": labels.of(each.place), "covered": each.text, "current": values.get(each.place, "")}
        for each in clashes
    ]


def has_other_photos(allocation: Allocation, data: Mapping[str, object]) -> bool:
    return str(data.get("photos_seen", "")) != photo_ids(allocation)


def live_context(merged: Merged, data: Mapping[str, object]) -> dict[str, Any]:
    return {
        "work": merged.work,
        "clashes": shown_clashes(merged.work, merged.draft),
        "has_joined": "base" not in data,
        "other_photos": has_other_photos(merged.work.allocation, data),
    }


def live_answer(merged: Merged) -> dict[str, Any]:
    answer: dict[str, Any] = {"sent": packed(merged.sent), "arrived": packed(merged.arrived)}
    if merged.draft.clashes:
        answer["text"] = _("Saved. A field has two values: choose one at the top of the page.")
    return answer


def unseen_text() -> str:
    return _("Your team has just changed the draft. Look it over, then try again. All that you typed is saved.")


def objection(merged: Merged, action: str, *, other_photos: bool) -> str:
    """Why this action must wait; blank if it need not. A check is spent for the whole team, so it waits too."""
    if action not in ("submit", "check"):
        return ""
    if merged.draft.clashes:
        return _("First choose between the two values below. Your draft is saved.")
    return unseen_text() if merged.arrived or (other_photos and action == "submit") else ""
