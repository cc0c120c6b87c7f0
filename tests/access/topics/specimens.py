from rivetsite.courses.models import Piece
from tests.access.table import DEPARTMENT_STAFF, NOT_ALLOWED, Row
from tests.factories import MEASURED


def furnish(world):
    world.piece = Piece.objects.create(
        department=world.department, kind="truss-gusset", number=1, problems=["truss-gusset"], values=[MEASURED]
    )


def _form(number):
    return lambda world: {"number": number, "revision": 1, "task0-d": "18"}


ROWS = [
    Row("inventory:shelf", DEPARTMENT_STAFF, ("lab",), post=302, data=_form(2)),
    Row("inventory:labels", DEPARTMENT_STAFF, ("lab",)),
    Row("inventory:piece", DEPARTMENT_STAFF, ("lab", "piece"), post=302, data=_form(1)),
    Row("inventory:retire", DEPARTMENT_STAFF, ("lab", "piece"), get=NOT_ALLOWED, post=302),
]
