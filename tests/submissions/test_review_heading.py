from django.urls import reverse

from tests.factories import AllocationFactory
from tests.submissions.factories import make_attempt


def test_the_heading_of_a_review_tells_namesakes_apart(allocation, teacher):
    student = allocation.student
    name = {f"student__{part}": getattr(student, part) for part in ("last_name", "first_name", "middle_name")}
    AllocationFactory(assignment=allocation.assignment, **name)
    page = teacher.get(reverse("submissions:review", args=[make_attempt(allocation).pk])).text
    assert f"<h1>{student.full_name} ({student.username})</h1>" in page
