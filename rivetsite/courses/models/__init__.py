"""What a department teaches, and to whom."""

from rivetsite.courses.models.assignments import Allocation, Assignment, News
from rivetsite.courses.models.departments import Department, Group, Membership
from rivetsite.courses.models.handouts import Handout, Revision, StoredPicture
from rivetsite.courses.models.labs import Lab, Question, Record, Variant
from rivetsite.courses.models.pieces import Piece
from rivetsite.courses.models.print_jobs import PrintJob
from rivetsite.courses.models.teams import Subgroup, SubgroupDates, Team

__all__ = [
    "Allocation",
    "Assignment",
    "Department",
    "Group",
    "Handout",
    "Lab",
    "Membership",
    "News",
    "Piece",
    "PrintJob",
    "Question",
    "Record",
    "Revision",
    "StoredPicture",
    "Subgroup",
    "SubgroupDates",
    "Team",
    "Variant",
]
