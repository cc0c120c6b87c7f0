"""Among whom namesakes are told apart: the students of one department."""

from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager

from rivetsite.accounts.models import User, fold
from rivetsite.accounts.namesakes import Facts, FirstWord, told_apart
from rivetsite.accounts.prepared import PreparedValues

FACTS = ("pk", "last_name", "first_name", "middle_name", "membership__department")

# Given the department in the query, SQLite would walk all its members instead of the index of names.
_NAMED = PreparedValues(
    lambda words: (
        User.objects.alias(word=FirstWord("name_key"))
        .filter(word__in=words, role=User.Role.STUDENT, is_erased=False)
        .order_by()
        .values_list(*FACTS)
    )
)


def namesakes_of(department_id: int | None) -> AbstractContextManager[None]:
    def students(words: Collection[str]) -> Iterator[Facts]:
        if department_id is None:
            return
        for pk, last, first, middle, department in _NAMED.all(words):
            if last and department == department_id:
                yield pk, fold(last), fold(first), fold(middle)

    return told_apart(students)
