from tests.access.table import EVERYONE, GROUP_STAFF, NOT_ALLOWED, OWNER, STUDENTS, Row
from tests.factories import AllocationFactory, AssignmentFactory
from tests.submissions.factories import make_attempt


def furnish(world):
    def attempt():
        assignment = AssignmentFactory(group=world.group, teacher=world.teacher)
        return make_attempt(AllocationFactory(assignment=assignment, student=world.student))

    world.commented_attempt, world.unreviewed_attempt = attempt(), attempt()
    world.commented_attempt.margin_notes.create(
        place="own_words", author=world.teacher, by_teacher=True, text="Почему?"
    )


ROWS = [
    Row(
        "submissions:notes",
        OWNER | GROUP_STAFF,
        ("commented_attempt",),
        get=NOT_ALLOWED,
        post=302,
        data=lambda world: {"place": "own_words", "note": "Потому что"},
    ),
    Row("submissions:recall", OWNER, ("unreviewed_attempt",), get=NOT_ALLOWED, post=302),
    Row("submissions:deadlines", STUDENTS, get=302),
    Row("submissions:reachable", EVERYONE, get=204),
]
