from tests.access.table import DEPARTMENT_STAFF, GROUP_STAFF, NOT_ALLOWED, Row


def furnish(world):
    world.unknown_digest = "0" * 64


ROWS = [
    *(Row(f"results:{name}", GROUP_STAFF, ("assignment",)) for name in ("assignment", "xlsx")),
    Row("rehearsal:lab", DEPARTMENT_STAFF, ("lab",), post=302),
    Row("rehearsal:autosave", DEPARTMENT_STAFF, ("lab",), get=NOT_ALLOWED, post=200),
    Row("rehearsal:pdf", DEPARTMENT_STAFF, ("lab",)),
    *(Row(f"rehearsal:{name}", DEPARTMENT_STAFF, ("lab",), get=302) for name in ("steps", "done", "printed_specimen")),
    Row("rehearsal:picture", DEPARTMENT_STAFF, ("lab", "unknown_digest"), get=404),
]
