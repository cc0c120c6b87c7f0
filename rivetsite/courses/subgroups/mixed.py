"""Teams whose members would have different dates on their own."""

from collections import defaultdict

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from rivetsite.courses.models import Assignment
from rivetsite.courses.schedule import deadline_of, opening_of, show_moment


def mixed_teams(assignment: Assignment) -> list[str]:
    """For each, a sentence with the dates that hold for it."""
    dated = assignment.subgroup_dates.values_list("subgroup__students", "opens_at", "deadline")
    usual = assignment.opens_at, assignment.deadline
    own = {student: (opens_at or usual[0], deadline or usual[1]) for student, opens_at, deadline in dated}
    if not own:
        return []
    units = defaultdict(list)
    for each in assignment.allocations.exclude(team=None).select_related("team", "student").order_by("team__number"):
        units[each.unit_id].append(each)
    sentence = _("%(team)s (%(names)s) spans subgroups with different dates. Opens: %(opens)s. Due: %(deadline)s.")
    found = []
    for members in units.values():
        if len({own.get(each.student_id, usual) for each in members}) > 1:
            opens_at, deadline = opening_of(members[0]), deadline_of(members[0])
            facts = {
                "team": members[0].team,
                "names": ", ".join(sorted(each.student.short_name for each in members)),
                "opens": show_moment(opens_at) if opens_at else _("straight away"),
                "deadline": show_moment(deadline) if deadline else _("at any time"),
            }
            found.append(sentence % facts)
    return found


def warn_of_mixed_teams(request: HttpRequest, assignment: Assignment) -> None:
    for sentence in mixed_teams(assignment):
        messages.warning(request, sentence)
