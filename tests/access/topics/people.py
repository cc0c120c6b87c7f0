from tests.access.table import ADMIN, GROUP_STAFF, NOT_ALLOWED, Row

ROWS = [
    Row("office:teachers", GROUP_STAFF, ("group",), NOT_ALLOWED, 302, lambda world: {"add": world.other_teacher.pk}),
    Row("office:copy_year", GROUP_STAFF, ("group",), post=200),
    Row("office:hand_over", ADMIN, ("teacher",), post=302, data=lambda world: {"successor": world.other_teacher.pk}),
    Row("office:disable", ADMIN, ("student",), get=NOT_ALLOWED, post=302),
    Row("personal:merge", ADMIN, ("student",), post=302, data=lambda world: {"double": world.classmate.pk}),
    Row("personal:export", ADMIN, ("other_teacher",)),
    Row("personal:erase", ADMIN, ("student",), post=302, data=lambda world: {"username": world.student.username}),
    Row("personal:erase", ADMIN, ("teacher",), post=302, data=lambda world: {"username": world.teacher.username}),
]
