from tests.access.table import GROUP_STAFF, STUDENTS, Row

ROWS = [
    Row("grades:own", STUDENTS),
    Row("grades:student", GROUP_STAFF, ("student",)),
    Row("grades:column", GROUP_STAFF, ("assignment",), post=302),
    Row(
        "grades:rules", GROUP_STAFF, ("assignment",), post=302, data=lambda world: {"scale": "letters", "pass_mark": 60}
    ),
    Row("grades:defences", GROUP_STAFF, ("assignment",)),
    Row("grades:defence", GROUP_STAFF, ("assignment", "student"), post=200),
]
