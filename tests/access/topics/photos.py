from rivetsite.courses.pictures import store_picture
from tests.access.table import GROUP_STAFF, OWNER, Row
from tests.factories import AllocationFactory, AssignmentFactory
from tests.submissions.factories import make_attempt
from tests.submissions.handout_work import photo


def furnish(world):
    """One photo is in an attempt, and the other only in the draft."""
    assignment = AssignmentFactory(group=world.group, teacher=world.teacher)
    world.photographed = work = AllocationFactory(assignment=assignment, student=world.student)
    world.submitted_photo = work.photos.create(picture_id=store_picture(photo("olive").read())).picture_id
    make_attempt(work)
    world.draft_photo = work.photos.create(picture_id=store_picture(photo("plum").read())).picture_id


ROWS = [
    Row("submissions:picture", OWNER | GROUP_STAFF, ("photographed", "submitted_photo")),
    Row("submissions:picture", OWNER, ("photographed", "draft_photo")),
]
