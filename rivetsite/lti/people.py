"""Who a platform's user is here. A name or an e-mail never joins accounts: it only makes the site ask."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from rivetsite.accounts.models import SignInCode, User, fold
from rivetsite.accounts.usernames import free_usernames
from rivetsite.courses.models import Department
from rivetsite.courses.office import enrolment
from rivetsite.lti.claims import Newcomer, Refusal
from rivetsite.lti.models import Course, Identity, Lookalike, Platform
from rivetsite.lti.signals import learner_joined

MOST_LOOKALIKES = 5


def identities_on(platform: Platform) -> QuerySet[Identity]:
    return Identity.objects.filter(department=platform.department_id, issuer=platform.issuer).select_related("user")


def lock(platform: Platform) -> None:
    """Those who add people or courses to a department queue here."""
    Department.objects.select_for_update(no_key=True).get(pk=platform.department_id)


class Unjoined:
    """The department's accounts that the platform does not know."""

    def __init__(self, platform: Platform) -> None:
        accounts = User.objects.filter(membership__department=platform.department_id, is_erased=False)
        self._by_sign: dict[tuple[bool, str], list[User]] = defaultdict(list)
        for account in accounts.exclude(pk__in=identities_on(platform).values("user")):
            for sign in self._signs(account):
                self._by_sign[account.is_student, sign].append(account)

    @staticmethod
    def _signs(person: User | Newcomer) -> list[str]:
        name = fold(f"{person.last_name} {person.first_name}").split()
        signs = {"mail": person.email.lower(), "number": person.id_number, "name": " ".join(sorted(name))}
        return [f"{kind} {sign}" for kind, sign in signs.items() if sign]

    def like(self, person: Newcomer) -> list[User]:
        found = (each for sign in self._signs(person) for each in self._by_sign[person.role == "student", sign])
        return list(dict.fromkeys(found))[:MOST_LOOKALIKES]


@transaction.atomic
def make_accounts(platform: Platform, people: Sequence[Newcomer], language: str = "") -> list[Identity]:
    """They have no password, and need none. Somebody who has got an account meanwhile keeps it."""
    lock(platform)
    known = {each.subject: each for each in identities_on(platform).filter(subject__in=[p.subject for p in people])}
    accounts = {person.subject: _account(person, language) for person in people if person.subject not in known}
    for (subject, account), username in zip(accounts.items(), free_usernames(accounts.values()), strict=True):
        account.username, account.is_demo = username, platform.department.is_demo
        account.save()
        platform.department.memberships.create(user=account)
        known[subject] = _remember(platform, subject, account)
    return [known[person.subject] for person in people]


def _account(person: Newcomer, language: str) -> User:
    details = {name: value for name, value in asdict(person).items() if name not in ("subject", "role")}
    role = User.Role.TEACHER if person.role == "teacher" else User.Role.STUDENT
    account = User(**details, role=role, language=language, signs_in_elsewhere=True)
    account.set_unusable_password()
    return account


@transaction.atomic
def join_account(platform: Platform, person: Newcomer, account: User) -> Identity:
    """Only after the account's password, or on the word of a teacher who could reset it."""
    lock(platform)
    if not platform.department.memberships.filter(user=account).exists():
        raise Refusal(_("This account belongs to another department."), 403)
    if identity := identities_on(platform).filter(subject=person.subject).first():
        if identity.user != account:
            raise Refusal(_("The platform's user is already joined to another account."), 409)
        return identity
    if account.is_student != (person.role == "student"):
        raise Refusal(_("A student's account and a teacher's cannot be joined."), 403)
    User.objects.filter(pk=account.pk).update(signs_in_elsewhere=True)
    if not account.has_usable_password():
        SignInCode.objects.filter(user=account).delete()
    return _remember(platform, person.subject, account)


def _remember(platform: Platform, subject: str, account: User) -> Identity:
    """Every course in which the person was waiting for an answer takes them in."""
    identity = Identity.objects.create(
        department=platform.department, issuer=platform.issuer, subject=subject, user=account
    )
    asked = Lookalike.objects.filter(
        subject=subject, course__platform__issuer=platform.issuer, course__platform__department=platform.department
    )
    if courses := list(Course.objects.filter(pk__in=asked.values("course"))):
        asked.delete()
        for course in courses:
            enrol(course, identity)
    return identity


@transaction.atomic
def ask_teacher(course: Course, person: Newcomer, accounts: Sequence[User]) -> None:
    lock(course.platform)
    course.lookalikes.filter(subject=person.subject).exclude(account__in=accounts).delete()
    for account in accounts:
        course.lookalikes.update_or_create(
            subject=person.subject, account=account, defaults={"details": asdict(person)}
        )


@transaction.atomic
def enrol(course: Course, identity: Identity) -> None:
    if not identity.user.is_student or course.group.archived:
        return
    learner, is_new = course.learners.get_or_create(identity=identity)
    is_back = course.learners.filter(pk=learner.pk, active=False).update(active=True)
    if not course.group.students.filter(pk=identity.user_id).exists():
        enrolment.join(identity.user, course.group)
    if is_new or is_back:
        learner.active = True
        learner_joined.send(Course, learner=learner)


def described_in(lookalike: Lookalike) -> Newcomer:
    return Newcomer(**lookalike.details | {"subject": lookalike.subject})


@transaction.atomic
def confirm(lookalike: Lookalike) -> None:
    platform = lookalike.course.platform
    lock(platform)
    if identities_on(platform).filter(user=lookalike.account).exclude(subject=lookalike.subject).exists():
        raise Refusal(_("This account is already joined to another user of the platform."), 409)
    join_account(platform, described_in(lookalike), lookalike.account)
