"""The editor's state after a request, as a page or as the answer to its script."""

from dataclasses import dataclass, field
from difflib import unified_diff
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from calculations.handouts.ready import ready_handouts
from calculations.handouts.text.lines import KEYWORDS, normalised
from reports.pictures import MAX_MEGABYTES
from rivetsite.accounts.models import User
from rivetsite.courses.access import handouts_for
from rivetsite.courses.editor import statements
from rivetsite.courses.editor.attaching import MOST_PICTURES
from rivetsite.courses.editor.previewing import Preview, picture_addresses, preview_of
from rivetsite.courses.editor.saving import title_of
from rivetsite.courses.models import Handout

SIGNS = "σ τ ε δ Δ γ φ α β θ λ μ ν ρ ω ψ η π Σ · − ² ³ ⁴ √ ≤ ≥ ≠ … ° ± ′ [ ] _ | $".split()  # noqa: SIM905
_SYMBOL_FONT = {chr(code): normalised(chr(code)) for code in range(0xF020, 0xF100)}


@dataclass
class Desk:
    user: User
    source: str = ""
    handout: Handout | None = None
    original: Handout | None = None
    """The one that a new handout is being copied from."""
    seen: int | None = None
    is_saved: bool = False
    in_conflict: bool = False
    refusals: list[str] = field(default_factory=list)
    attached: list[str] = field(default_factory=list)

    @property
    def lender(self) -> Handout | None:
        return self.handout or self.original

    @property
    def address(self) -> str:
        return reverse("editor:edit", args=[self.handout.pk]) if self.handout else reverse("editor:new")

    @property
    def pictures(self) -> list[tuple[str, str]]:
        return sorted(picture_addresses(self.lender).items())

    @property
    def differences(self) -> list[str]:
        """From the saved text to the typed one, each line after its sign."""
        saved = self.handout.source if self.handout else ""
        lines = list(unified_diff(saved.split("\n"), self.source.split("\n"), n=0))[2:]
        return [line for line in lines if line[0] in "+-"][:60]

    @property
    def status(self) -> int:
        return 409 if self.in_conflict else 200


def editor_page(request: HttpRequest, desk: Desk, preview: Preview | None = None) -> HttpResponse:
    preview = preview or preview_of(desk.source, desk.lender)
    context: dict[str, Any] = {
        "desk": desk,
        "preview": preview,
        "statements": statements.STATEMENTS,
        "drawings": statements.drawings(),
        "signs": SIGNS,
        "limits": {"count": MOST_PICTURES, "size": MAX_MEGABYTES},
        "setup": {
            "user": desk.user.pk,
            "saved": desk.is_saved or request.method != "POST",
            "language": preview.language,
            "keywords": KEYWORDS,
            "symbolFont": _SYMBOL_FONT,
            "largestPicture": MAX_MEGABYTES * 2**20,
        },
    }
    if not desk.handout and not desk.source:
        language = translation.get_language()
        context["ready"] = [(each.name, title_of(each.text(language))) for each in ready_handouts()]
        context["others"] = handouts_for(desk.user).filter(archived=False).select_related("owner").defer("source")
    return render(request, "editor/editor.html", context, status=desk.status)


def saving_answer(desk: Desk) -> JsonResponse:
    answer = {
        "saved": desk.is_saved,
        "id": desk.handout and desk.handout.pk,
        "saves": desk.handout and desk.handout.saves,
        "address": desk.address,
        "refusals": desk.refusals,
        "attached": desk.attached,
        "pictures": render_to_string("editor/pictures.html", {"desk": desk}),
    }
    if desk.in_conflict and desk.handout:
        answer |= {"theirs": desk.handout.source, "conflict": render_to_string("editor/conflict.html", {"desk": desk})}
    return JsonResponse(answer, status=desk.status)


def preview_answer(preview: Preview) -> JsonResponse:
    faults = render_to_string("editor/faults.html", {"preview": preview})
    return JsonResponse(
        {"language": preview.language, "faults": faults, "form": preview.form, "report": preview.report}
    )
