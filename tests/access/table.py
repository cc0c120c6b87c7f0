"""The table of who may reach which URL, gathered from the modules in topics/.

To cover a new URL, add a Row to `ROWS` in a topic module. A module that needs objects the world lacks defines
`furnish(world)` and sets them on it.
"""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from tests.access import topics

ANONYMOUS = "anonymous"
OWNER = {"student"}
STUDENTS = OWNER | {"classmate"}
ADMIN = {"admin"}
GROUP_STAFF = ADMIN | {"teacher"}
DEPARTMENT_STAFF = GROUP_STAFF | {"other_teacher"}
ANY_STAFF = DEPARTMENT_STAFF | {"foreign_teacher", "foreign_admin"}
SIGNED_IN = STUDENTS | ANY_STAFF
EVERYONE = SIGNED_IN | {ANONYMOUS}

NOT_ALLOWED = 405


@dataclass(frozen=True)
class Row:
    name: str
    allowed: set[str]
    # The URL's arguments: names of objects of the world (their ids are used) or of plain values on it.
    args: tuple[str, ...] = ()
    # The status an allowed role gets: one for all, or a dict by role with a "default".
    get: int | dict[str, int] = 200
    post: int | dict[str, int] = NOT_ALLOWED
    # A form that would take effect, so that a refusal is not just a failed validation.
    data: Callable[..., dict] = lambda world: {}

    def __str__(self):
        return "-".join([self.name, *self.args])

    def status(self, method, role):
        status = getattr(self, method)
        return status.get(role, status["default"]) if isinstance(status, dict) else status


def topic_modules():
    names = sorted(module.name for module in pkgutil.iter_modules(topics.__path__))
    return [importlib.import_module(f"{topics.__name__}.{name}") for name in names]


def all_rows():
    return [row for module in topic_modules() for row in module.ROWS]
