from tests.access.table import ADMIN, ANY_STAFF, DEPARTMENT_STAFF, GROUP_STAFF, NOT_ALLOWED, Row
from tests.courses.forms import variant_form


def lab_choice(world):
    return {"lab": world.own_lab.pk, "language": "en"}


def variant_choice(world):
    student = world.student.pk
    return {f"seen-{student}": world.bank_variant.pk, f"variant-{student}": world.own_variant.pk}


def student_choice(world):
    return {"student": f"{world.group.pk}:{world.student.pk}"}


def variant(world):
    return variant_form(revision=1)


ROWS = [
    Row("courses:groups", ANY_STAFF),
    Row("courses:group", GROUP_STAFF, ("group",), post=302, data=lab_choice),
    Row("courses:assignment", GROUP_STAFF, ("assignment",), post=302, data=variant_choice),
    Row("courses:labs", ANY_STAFF),
    Row("courses:lab", DEPARTMENT_STAFF, ("lab",)),
    Row("courses:lab", GROUP_STAFF, ("own_lab",)),
    Row("courses:variant_new", DEPARTMENT_STAFF, ("lab",), post=302, data=variant),
    Row("courses:variant_new", GROUP_STAFF, ("own_lab",), post=302, data=variant),
    Row("courses:variant_check", DEPARTMENT_STAFF, ("lab",), get=NOT_ALLOWED, post=200, data=variant),
    # The other teacher sees the bank's variant, but their form is refused: the student is not theirs.
    Row(
        "courses:variant",
        DEPARTMENT_STAFF,
        ("bank_variant",),
        post={"other_teacher": 200, "default": 302},
        data=student_choice,
    ),
    Row("courses:variant", GROUP_STAFF, ("own_variant",), post=302, data=student_choice),
    Row("courses:variant_edit", ADMIN, ("bank_variant",), post=302, data=variant),
    Row("courses:variant_edit", GROUP_STAFF, ("own_variant",), post=302, data=variant),
    Row("courses:variant_copy", DEPARTMENT_STAFF, ("bank_variant",), post=302, data=variant),
    Row("courses:variant_copy", GROUP_STAFF, ("own_variant",), post=302, data=variant),
]
