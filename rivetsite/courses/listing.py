"""Among whom namesakes are told apart: the students of one department."""

from collections.abc import Iterator
from contextlib import AbstractContextManager

from rivetsite.accounts.models import User, fold
from rivetsite.accounts.namesakes import Facts, told_apart


def namesakes_of(department_id: int | None) -> AbstractContextManager[None]:
    def students() -> Iterator[Facts]:
        if department_id is None:
            return
        found = User.objects.filter(membership__department=department_id, role=User.Role.STUDENT, is_erased=False)
        for pk, last, first, middle in found.order_by().values_list("pk", "last_name", "first_name", "middle_name"):
            if last:
                yield pk, fold(last), fold(first), fold(middle)

    return told_apart(students)
