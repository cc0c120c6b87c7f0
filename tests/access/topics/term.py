from rivetsite.courses import print_jobs
from tests.access.table import ADMIN, ANY_STAFF, DEPARTMENT_STAFF, GROUP_STAFF, NOT_ALLOWED, Row
from tests.courses.forms import settings_form

ADMINS = ADMIN | {"foreign_admin"}


def furnish(world):
    world.print_job = print_jobs.order(world.assignment, "sheets.pdf", ["<p>1", "<p>2"])


def action(name, allowed, argument, **data):
    return Row(f"courses:{name}", allowed, (argument,), get=NOT_ALLOWED, post=302, data=lambda world: data)


def form(name, allowed, /, *arguments, **data):
    return Row(f"courses:{name}", allowed, arguments, post=302 if data else 200, data=lambda world: data)


LAB = {"kind": "lab", "number": 1, "title": "Т", "problem0": "truss-gusset"}
NO_QUESTIONS = {"questions-TOTAL_FORMS": 0, "questions-INITIAL_FORMS": 0}

ROWS = [
    form("department", ADMINS, name="Кафедра", time_zone="UTC", grading_scale="0-100"),
    Row("courses:title_page", ADMINS, get=NOT_ALLOWED, post=200),
    form("teacher_new", ADMINS, last_name="Новиков", role="teacher"),
    form("teacher", ADMIN, "teacher", last_name="Новиков", role="admin"),
    Row("courses:search", ANY_STAFF),
    form("student", GROUP_STAFF, "student", last_name="Новиков"),
    action("reset_password", GROUP_STAFF, "student"),
    action("reset_password", ADMIN, "other_teacher"),
    Row("courses:person_slip", GROUP_STAFF, ("student",), get=302),
    Row("courses:person_slip", ADMIN, ("other_teacher",), get=302),
    form("group_new", ANY_STAFF, name="Новая"),
    form("group_edit", GROUP_STAFF, "group", name="Новая"),
    form("roster", GROUP_STAFF, "group"),
    Row("courses:slips", GROUP_STAFF, ("group",), get=302),
    Row("courses:assignment_settings", GROUP_STAFF, ("assignment",), post=302, data=lambda w: settings_form(w.teacher)),
    Row("courses:extension", GROUP_STAFF, ("assignment",), post=302, data=lambda w: {"allocation": w.allocation.pk}),
    action("hand_out", GROUP_STAFF, "assignment"),
    form("assignment_generate", GROUP_STAFF, "assignment"),
    Row("courses:task_sheets", GROUP_STAFF, ("assignment",)),
    Row("courses:answer_key", GROUP_STAFF, ("assignment",)),
    Row("courses:print_job", GROUP_STAFF, ("print_job",)),
    form("lab_new", ANY_STAFF, **LAB, **NO_QUESTIONS),
    form("lab_edit", ADMIN, "lab", **LAB, **NO_QUESTIONS),
    form("lab_edit", GROUP_STAFF, "own_lab", **LAB, **NO_QUESTIONS),
    action("lab_copy", DEPARTMENT_STAFF, "lab"),
    action("lab_copy", GROUP_STAFF, "own_lab"),
    form("grid", DEPARTMENT_STAFF, "lab", action="save"),
    form("grid", GROUP_STAFF, "own_lab", action="save"),
    Row("courses:variant_export", DEPARTMENT_STAFF, ("lab",)),
    form("generate", DEPARTMENT_STAFF, "lab"),
    action("group_archive", GROUP_STAFF, "group"),
    action("assignment_archive", GROUP_STAFF, "assignment"),
    action("lab_archive", ADMIN, "lab"),
    action("lab_archive", GROUP_STAFF, "own_lab"),
    action("variant_archive", ADMIN, "bank_variant"),
    action("variant_archive", GROUP_STAFF, "own_variant"),
]
