"""Making, changing and dissolving teams. A team whose one report is waiting or accepted stays as it is."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.assigning import give_variant
from rivetsite.courses.models import Allocation, Assignment, News, Team
from rivetsite.courses.news import announce
from rivetsite.courses.schedule import apply_subgroups, extend_all
from rivetsite.submissions.drafts import standing_attempt
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.teams.carrying import bring_in, hand_copy
from rivetsite.submissions.teams.merging import Board, lock_team

FEWEST, MOST = 2, 4


class NotFormed(Exception):
    """Nothing has changed. The message says why."""


def in_runs(students: Sequence[User], size: int) -> list[list[User]]:
    """Neighbours in the list, as evenly as the size allows, and nobody alone."""
    count = min(-(-len(students) // size), len(students) // FEWEST)
    return [list(students[len(students) * run // count : len(students) * (run + 1) // count]) for run in range(count)]


def submitted_units(assignment: Assignment) -> set[int]:
    standing = Attempt.objects.filter(allocation__assignment=assignment).exclude(state=State.RETURNED)
    return set(standing.values_list("allocation", flat=True))


@transaction.atomic
def arrange(user: User, assignment: Assignment, wanted: Mapping[int, Collection[User]], sharing: str) -> None:
    """Makes these the assignment's teams, by number. Raises NotFormed."""
    list(assignment.allocations.select_for_update().order_by("pk"))
    in_group = assignment.allocations.filter(student__in=assignment.group.students.all())
    new = {frozenset(students): number for number, students in wanted.items()}
    kept, touched = {}, list[Allocation]()
    for team in assignment.teams.all():
        members = list(in_group.filter(team=team).select_related("student"))
        students = frozenset(each.student for each in members)
        if students in new and team.sharing == sharing:
            kept[team] = new.pop(students)
        elif members:
            _dissolve(team)
            touched += members
        else:
            kept[team] = max([*wanted, *kept.values(), 0]) + 1
    # Numbers may change places, and each must stay unique meanwhile.
    assignment.teams.update(number=F("number") + 10_000)
    for team, number in kept.items():
        assignment.teams.filter(pk=team.pk).update(number=number)
    for students, number in new.items():
        touched += _form(user, assignment.teams.create(number=number, sharing=sharing), students)
    announce(apply_subgroups(assignment), News.Kind.DEADLINE, to_partners=False)
    announce(set(touched), News.Kind.TEAM, to_partners=False)


@transaction.atomic
def release(allocation: Allocation) -> None:
    """Takes a student out of their team with a copy of its draft, unless its one report is waiting or accepted."""
    members, team = lock_team(allocation), allocation.team
    if team is None or (team.has_one_report and standing_attempt(allocation.unit)):
        return
    rest = [each for each in members if each.pk != allocation.pk]
    _dissolve(team)
    if len(rest) >= FEWEST:
        team = Team.objects.create(assignment=team.assignment, number=team.number, sharing=team.sharing)
        _join(team, _leader_first(team.assignment, [each.student for each in rest]))
    apply_subgroups(team.assignment)
    announce(rest, News.Kind.TEAM, to_partners=False)
    allocation.refresh_from_db()


def _dissolve(team: Team) -> None:
    for partner in team.allocations.exclude(holder=None):
        if standing_attempt(partner.unit):
            message = _("The report of %(names)s is submitted with these names. Return it before changing the team.")
            raise NotFormed(message % {"names": partner.names})
        hand_copy(partner.unit, partner)
    team.allocations.update(holder=None)
    team.delete()


def _leader_first(assignment: Assignment, students: Collection[User]) -> list[Allocation]:
    """The team takes the variant of those who were together before, or else of whoever has got furthest."""
    members = assignment.allocations.filter(student__in=students).select_related("student", "variant")
    listed = members.order_by("student__name_key", "pk")
    together = Counter(each.seed for each in listed)
    return sorted(
        listed, key=lambda each: (-together[each.seed], -each.attempts.count(), -len(Board.of(each).state[0]))
    )


def _form(user: User, team: Team, students: Collection[User]) -> list[Allocation]:
    assignment, names = team.assignment, {"names": ", ".join(sorted(each.full_name for each in students))}
    if not FEWEST <= len(students) <= MOST:
        message = _("A team has 2 to 4 members, and team %(number)d has %(count)d: %(names)s.")
        raise NotFormed(message % (names | {"number": team.number, "count": len(students)}))
    if not (members := _leader_first(assignment, students)):
        raise NotFormed(_("Hand out the variants first: none of these students has one: %(names)s.") % names)
    for member in members if team.has_one_report else ():
        if standing_attempt(member):
            message = _("%(name)s has submitted a report. Return it before putting them in a team with one report.")
            raise NotFormed(message % {"name": member.student.listed_name})
    had_one = {each.student for each in members}
    members += [give_variant(user, assignment, each, members[0].variant) for each in students if each not in had_one]
    _join(team, members)
    give_variant(user, assignment, members[0].student, members[0].variant)
    return members


def _join(team: Team, members: Sequence[Allocation]) -> None:
    leader, *others = boards = [Board.of(each) for each in members]
    for board in others:
        bring_in(board, leader, one_report=team.has_one_report)
    for board in () if team.has_one_report else others:
        board.take_measurements(leader)
    for board in boards:
        if board.draft.pk or board.state[0]:
            board.draft.field_writers = {}
            board.save()
    joined = Allocation.objects.filter(pk__in=[each.pk for each in members])
    # The same seed gives every member the same specimen.
    joined.update(team=team, seed=members[0].seed)
    if team.has_one_report:
        joined.exclude(pk=members[0].pk).update(holder=members[0])
        extend_all(members[:1], max((each.extended_until for each in members if each.extended_until), default=None))
