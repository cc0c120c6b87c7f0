"""Matches the people read with those already on the site. The preview is the import itself, without the writes."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User, fold
from rivetsite.accounts.usernames import free_usernames
from rivetsite.courses.access import groups_for
from rivetsite.courses.models import Department, Group, Membership
from rivetsite.courses.office import enrolment
from rivetsite.courses.office.namesakes import NEW_ACCOUNT, Match, matches_for
from rivetsite.courses.rosters.people import Line, Person


@dataclass
class Placement:
    line: Line
    person: Person
    group: Group
    """Not yet saved, if the import would create it."""
    student: User | None = None
    """Who this is, if they are already on the site."""
    in_group: bool = False
    offers: list[Match] = field(default_factory=list)
    """Students of this name elsewhere in the department. A name alone proves nothing, so the teacher chooses."""
    choice: str = ""
    leaves: Group | None = None

    @property
    def suggested(self) -> str:
        """The choice made, or else the one student who has exactly this name."""
        exact = [
            each for each in self.offers if not each.leaves and each.student.name_key == fold(self.person.full_name)
        ]
        return self.choice or (exact[0].key if len(exact) == 1 else NEW_ACCOUNT)


Choices = Mapping[int, str]
"""By the number of a row, the key of a match, or NEW_ACCOUNT."""


def plan_import(
    user: User, home: Group | None, lines: Sequence[Line], choices: Choices | None = None
) -> list[Placement]:
    """`home` takes the rows that name no group. What stands in the way is added to each line's errors."""
    department = user.membership.department
    groups = {fold(group.name): group for group in department.groups.filter(archived=False)}
    reachable = set(groups_for(user).values_list("pk", flat=True))
    placements = []
    for line in lines:
        if not (person := line.person) or line.errors:
            continue
        named = fold(person.group)
        group = groups.setdefault(named, Group(department=department, name=person.group)) if named else home
        if group is None:
            line.errors.append(_("The row names no group."))
        elif group.pk and group.pk not in reachable:
            line.errors.append(_("Group %(group)s is another teacher's.") % {"group": group.name})
        else:
            placements.append(Placement(line, person, group))
    _match(department, placements)
    _offer_namesakes(department, [each for each in placements if not each.line.same_as], reachable, choices or {})
    _share_accounts(placements)
    return placements


def _share_accounts(placements: Sequence[Placement]) -> None:
    """A student whom the list has in several groups is one student, in whichever of them they were found."""
    found = {each.line.same_as or each.line.number: each.student for each in placements if each.student}
    for placement in placements:
        if not placement.student and (student := found.get(placement.line.same_as or placement.line.number)):
            placement.student, placement.offers = student, []


def _offer_namesakes(
    department: Department, placements: Sequence[Placement], taught: Collection[int], choices: Choices
) -> None:
    placed = {(each.group.name, each.student.pk) for each in placements if each.student}
    students = User.objects.filter(membership__department=department, role=User.Role.STUDENT)
    by_surname, groups_of, groups = defaultdict(list), defaultdict(list), department.groups.in_bulk()
    for student in students:
        by_surname[fold(student.last_name)].append(student)
    for group, pk in Group.students.through.objects.filter(group__department=department).values_list("group", "user"):
        groups_of[pk].append(groups[group])
    for placement in (each for each in placements if not each.student and not each.line.errors):
        person = placement.person
        for student in by_surname[fold(person.last_name)]:
            is_free = (placement.group.name, student.pk) not in placed
            if is_free and _same_name(person, student, exactly=False) and not _told_apart(person, student):
                placement.offers += matches_for(student, groups_of[student.pk], taught)
        choice = choices.get(placement.line.number, "")
        if match := next((each for each in placement.offers if each.key == choice), None):
            placement.student, placement.leaves, placement.choice = match.student, match.leaves, choice
            placed.add((placement.group.name, match.student.pk))
        elif choice == NEW_ACCOUNT:
            placement.choice = choice


def _match(department: Department, placements: Sequence[Placement]) -> None:
    students = User.objects.filter(membership__department=department, role=User.Role.STUDENT).order_by("pk").in_bulk()
    identified = {key: each for each in students.values() for key in (each.email.lower(), each.id_number) if key}
    pairs = set(Group.students.through.objects.filter(group__department=department).values_list("group", "user"))
    unclaimed: dict[tuple[int, str], list[User]] = defaultdict(list)
    for group, student in sorted(pairs):
        if student in students:
            unclaimed[group, fold(students[student].last_name)].append(students[student])

    def claim(placement: Placement, student: User) -> None:
        placement.student, placement.in_group = student, (placement.group.pk, student.pk) in pairs
        if student in (others := unclaimed[placement.group.pk, fold(student.last_name)]):
            others.remove(student)

    for placement in placements:
        person = placement.person
        if known := identified.get(person.email) or identified.get(person.id_number):
            if _same_name(person, known, exactly=False):
                claim(placement, known)
            else:
                placement.line.errors.append(_("Another student on the site has this e-mail or ID number."))
    # Whole names first, so that «Ким Д.» cannot take the place of «Ким Дарья».
    for exactly in (True, False):
        for placement in (each for each in placements if not each.student and not each.line.errors):
            person = placement.person
            alike = [
                student
                for student in unclaimed[placement.group.pk, fold(person.last_name)]
                if _same_name(person, student, exactly=exactly) and not _told_apart(person, student)
            ]
            if alike:
                claim(placement, alike[0])


def _same_name(person: Person, student: User, *, exactly: bool) -> bool:
    """One list may give initials, or no patronymic, where another spells them out."""
    if exactly or fold(person.last_name) != fold(student.last_name):
        return fold(person.full_name) == student.name_key

    def agree(one: str, other: str) -> bool:
        short, full = sorted((fold(one).rstrip("."), fold(other).rstrip(".")), key=len)
        return short == full or (len(short) <= 1 and full.startswith(short))

    return agree(person.first_name, student.first_name) and agree(person.middle_name, student.middle_name)


def _told_apart(person: Person, student: User) -> bool:
    pairs = ((person.email, student.email.lower()), (person.id_number, student.id_number))
    return any(ours and theirs and ours != theirs for ours, theirs in pairs)


@transaction.atomic
def import_people(
    user: User, home: Group | None, lines: Sequence[Line], choices: Choices | None = None
) -> list[Placement]:
    """Writes nothing if any line has an error."""
    department = Department.objects.select_for_update().get(pk=user.membership.department_id)
    placements = plan_import(user, home, lines, choices)
    if any(line.errors for line in lines):
        return placements
    for placement in placements:
        if placement.group.pk is None:
            placement.group.save()
            placement.group.teachers.set(home.teachers.all() if home else [user])
        if placement.student:
            _fill_in(placement.student, placement.person)
            if placement.leaves:
                enrolment.take_out(placement.student, placement.leaves)
        elif placement.offers and not placement.choice:
            note = _("%s got a new account, though the department has a student of this name. An admin can merge them.")
            placement.line.notes.append(note % placement.person.full_name)
    newcomers = [placement for placement in placements if placement.student is None and not placement.line.same_as]
    accounts = [_account(placement.person, department) for placement in newcomers]
    for account, username in zip(accounts, free_usernames(accounts), strict=True):
        account.username = username
    User.objects.bulk_create(accounts)
    Membership.objects.bulk_create(Membership(user=account, department=department) for account in accounts)
    joining = [(each.group, each.student) for each in placements if each.student]
    made = {each.line.number: account for each, account in zip(newcomers, accounts, strict=True)}
    joining += [(each.group, made[each.line.same_as or each.line.number]) for each in placements if not each.student]
    link = Group.students.through
    link.objects.bulk_create([link(group=group, user=student) for group, student in joining], ignore_conflicts=True)
    for group in {each.group for each in placements if each.student}:
        enrolment.gather_work(group, [each.student for each in placements if each.student and each.group == group])
    return placements


def _account(person: Person, department: Department) -> User:
    facts = {name: value for name, value in vars(person).items() if name != "group"}
    account = User(**facts, name_key=fold(person.full_name), is_demo=department.is_demo)
    account.set_unusable_password()
    return account


def _fill_in(student: User, person: Person) -> None:
    """A fuller list adds what was missing, and never overwrites."""
    names = ("first_name", "middle_name", "email", "id_number")
    fuller = [name for name in names if len(getattr(student, name).rstrip(".")) <= 1 < len(getattr(person, name))]
    for name in fuller:
        setattr(student, name, getattr(person, name))
    if fuller:
        student.save(update_fields=fuller)
