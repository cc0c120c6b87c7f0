"""What the last check came to, over all the tasks of a work."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.marking.kinds import Kind
from rivetsite.courses.input_fields import BoundInput

Located = tuple[int, BoundInput]
"""With its task's number, or 0 if the work has only one."""


@dataclass(frozen=True)
class Summary:
    total: int
    right: int
    carried: int
    changed: int
    """Since the check, so without a mark."""
    wrong: list[Located]
    as_in_handout: list[Located]
    unreadable: list[Located]
    blank: int


def summary_of(tasks: Sequence[Sequence[BoundInput]]) -> Summary | None:
    """None if no mark stands."""
    fields = [(number if len(tasks) > 1 else 0, field) for number, task in enumerate(tasks, 1) for field in task]
    if not any(field.mark for _number, field in fields):
        return None
    unreadable = [each for each in fields if each[1].error]

    def marked(kind: Kind | None) -> list[Located]:
        return [(number, each) for number, each in fields if not each.error and (each.mark and each.mark.kind) == kind]

    return Summary(
        total=len(fields),
        right=len(marked(Kind.RIGHT)),
        carried=len(marked(Kind.CARRIED)),
        changed=len(marked(None)),
        wrong=marked(Kind.WRONG),
        as_in_handout=marked(Kind.HANDOUT),
        unreadable=unreadable,
        blank=len(marked(Kind.BLANK)),
    )
