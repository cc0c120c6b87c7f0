from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import ScratchPdf, StoredPdf, WorkedPdf
from rivetsite.submissions.reviewing import accept
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.access.table import ANY_STAFF, EVERYONE, GROUP_STAFF, NOT_ALLOWED, OWNER, SIGNED_IN, Row
from tests.factories import MEASURED, AllocationFactory, AssignmentFactory


def furnish(world):
    """The student has submitted `allocation`, and has yet to submit `open_allocation`."""
    work = Work(world.allocation, [MEASURED])
    world.attempt, _ = submit(work, Seen(attempt=1, given=work.given_digest, revision=0, writer=""))
    world.token = world.attempt.token
    StoredPdf.objects.create(attempt=world.attempt, content=b"%PDF-1.7")
    world.open_allocation = AllocationFactory(
        assignment=AssignmentFactory(group=world.group, teacher=world.teacher),
        student=world.student,
        variant__tasks=world.bank_variant.tasks,
    )
    own = AllocationFactory(
        assignment=AssignmentFactory(group=world.group, teacher=world.teacher, self_calculation=True),
        student=world.student,
        variant__tasks=world.bank_variant.tasks,
    )
    work = Work(own, [MEASURED], own_words="It holds.")
    world.worked_attempt, _ = submit(work, Seen(attempt=1, given=work.given_digest, revision=0, writer=""))
    accept(world.worked_attempt, world.teacher, "3")
    world.ordered = ScratchPdf.objects.create(user=world.student, content=b"%PDF", file_name="draft.pdf", back="/")
    WorkedPdf.objects.update(content=b"%PDF-1.7", due=None)


def measurements(world):
    seen = {"attempt": 1, "given": Work(world.open_allocation).given_digest}
    return seen | {f"task0-{key}": text for key, text in MEASURED.items()}


def acceptance(world):
    return {"action": "accept", "grade": "5"}


ROWS = [
    Row("submissions:home", SIGNED_IN),
    Row("submissions:assignment", GROUP_STAFF, ("assignment",)),
    Row("submissions:work", OWNER, ("open_allocation",), post=302, data=measurements),
    Row("submissions:work", OWNER, ("allocation",), post=409, data=measurements),
    Row("submissions:autosave", OWNER, ("open_allocation",), get=NOT_ALLOWED, post=200, data=measurements),
    Row("submissions:steps", OWNER, ("allocation",)),
    Row("submissions:printed_specimen", OWNER, ("allocation",), get=302),
    Row("submissions:mistakes", GROUP_STAFF, ("assignment",)),
    Row("submissions:review", GROUP_STAFF, ("attempt",), post=302, data=acceptance),
    Row("submissions:verify", EVERYONE, ("token",)),
    Row("submissions:accept_clean", ANY_STAFF, get=NOT_ALLOWED, post=302),
    Row("submissions:comments", ANY_STAFF, post=302),
    Row("submissions:grade_changes", ANY_STAFF),
    Row("submissions:variant_changes", ANY_STAFF),
    *(Row(f"submissions:{name}", GROUP_STAFF, ("group",)) for name in ("gradebook", "gradebook_xlsx", "group_zip")),
    *(Row(f"submissions:{name}", GROUP_STAFF, ("assignment",)) for name in ("moodle", "assignment_zip")),
    Row("submissions:ordered_pdf", OWNER, ("ordered",)),
    Row("submissions:worked_pdf", OWNER | GROUP_STAFF, ("worked_attempt",)),
    Row("submissions:pdf", OWNER | GROUP_STAFF, ("attempt",)),
]
