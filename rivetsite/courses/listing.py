"""Among whom namesakes are told apart: the students of one department."""

from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager

from rivetsite.accounts.models import User, fold
from rivetsite.accounts.namesakes import Facts, FirstWord, told_apart

FACTS = ("pk", "last_name", "first_name", "middle_name", "membership__department")


def namesakes_of(department_id: int | None) -> AbstractContextManager[None]:
    def students(words: Collection[str]) -> Iterator[Facts]:
        if department_id is None:
            return
        named = User.objects.alias(word=FirstWord("name_key")).filter(word__in=words)
        found = named.filter(role=User.Role.STUDENT, is_erased=False).order_by()
        # Given the department in the query, SQLite would walk all its members instead of the index of names.
        for pk, last, first, middle, department in found.values_list(*FACTS):
            if last and department == department_id:
                yield pk, fold(last), fold(first), fold(middle)

    return told_apart(students)
