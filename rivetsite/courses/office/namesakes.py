"""What a list's preview offers when a name is already known in another group."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Group

NEW_ACCOUNT = "new"


@dataclass(frozen=True)
class Match:
    student: User
    groups: Sequence[Group]
    leaves: Group | None = None

    def __str__(self) -> str:
        facts = {"name": self.student, "groups": ", ".join(map(str, self.groups)) or self.student.username}
        if self.leaves:
            return _("Move from %(groups)s with work and grades: %(name)s") % (facts | {"groups": self.leaves})
        return _("The same person, add here too: %(name)s (%(groups)s)") % facts

    @property
    def key(self) -> str:
        return f"{self.student.pk}-{self.leaves.pk}" if self.leaves else str(self.student.pk)


def matches_for(student: User, groups: Sequence[Group], taught: Collection[int]) -> Iterator[Match]:
    """Only a group's own teacher may take a student out of it."""
    yield Match(student, groups)
    yield from (Match(student, groups, group) for group in groups if group.pk in taught and not group.archived)
