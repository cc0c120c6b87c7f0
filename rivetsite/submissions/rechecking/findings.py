"""What a recheck finds. It is stored by key in `Attempt.recheck`; the report and its snapshot never change."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from rivetsite.submissions.models import Attempt


@dataclass(frozen=True)
class Finding:
    task: int
    key: str
    now: str = ""
    """As typed. Blank for a size that too few have measured to give a median."""
    measurers: int = 0
    """How many students' median it is."""


@dataclass(frozen=True)
class Findings:
    """For teachers only."""

    corrected: list[Finding] = field(default_factory=list)
    medians: list[Finding] = field(default_factory=list)
    unchecked: list[Finding] = field(default_factory=list)

    @classmethod
    def of(cls, attempt: Attempt) -> Self:
        return cls(**{name: [Finding(**each) for each in found] for name, found in attempt.recheck.items()})

    def to_json(self) -> dict[str, Any]:
        return {name: found for name, found in asdict(self).items() if found}

    def values(self, attempt: Attempt, index: int) -> dict[str, str]:
        """The variant's values that the task is judged against."""
        newer = {each.key: each.now for each in (*self.corrected, *self.medians) if each.task == index}
        return {**attempt.variant_tasks[index], **newer}
