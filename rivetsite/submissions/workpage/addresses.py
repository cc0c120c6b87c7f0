from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

from django.urls import get_script_prefix, reverse

from rivetsite.courses.models import Allocation


@dataclass(frozen=True)
class Addresses:
    """Where the work page's form and links lead. A link whose address is blank is left out."""

    work: str
    autosave: str
    steps: str = ""
    printed_specimen: str = ""
    picture: Callable[[str], str] = lambda digest: ""

    @classmethod
    def of(cls, allocation: Allocation) -> Self:
        if allocation.pk is None:
            return cls("", "")
        work, autosave, steps, specimen = _of_work(allocation.own.pk, get_script_prefix())
        return cls(
            work, autosave, steps, specimen, lambda digest: reverse("submissions:picture", args=[allocation.pk, digest])
        )

    def pictures(self, digests: Mapping[str, str]) -> dict[str, str]:
        return {key: self.picture(digest) for key, digest in digests.items()}


@lru_cache(maxsize=1024)
def _of_work(pk: int, _prefix: str) -> tuple[str, ...]:
    return tuple(
        reverse(f"submissions:{name}", args=[pk]) for name in ("work", "autosave", "steps", "printed_specimen")
    )
