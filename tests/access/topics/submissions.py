from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import StoredPdf
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.access.table import GROUP_STAFF, NOT_ALLOWED, OWNER, SIGNED_IN, Row
from tests.factories import MEASURED, AllocationFactory, AssignmentFactory


def furnish(world):
    """The student has submitted `allocation`, and has yet to submit `open_allocation`."""
    work = Work(world.allocation, [MEASURED])
    world.attempt, _ = submit(work, Seen(attempt=1, given=work.given_digest, revision=0, writer=""))
    StoredPdf.objects.create(attempt=world.attempt, content=b"%PDF-1.7")
    world.open_allocation = AllocationFactory(
        assignment=AssignmentFactory(group=world.group, teacher=world.teacher),
        student=world.student,
        variant__tasks=world.bank_variant.tasks,
    )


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
    Row("submissions:review", GROUP_STAFF, ("attempt",), post=302, data=acceptance),
    Row("submissions:pdf", OWNER | GROUP_STAFF, ("attempt",)),
]
