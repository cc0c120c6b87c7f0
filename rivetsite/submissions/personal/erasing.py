"""Erasing a person: their own work goes, and their name goes from what others keep."""

import secrets

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.contrib.sessions.models import Session
from django.db import connection, transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from reports.document import NAME_BREAK
from rivetsite.accounts.disabling import end_sessions
from rivetsite.accounts.models import User, fold
from rivetsite.courses.access import department_of, staff_of
from rivetsite.courses.models import Department, PrintJob
from rivetsite.courses.models.problems import forget_published
from rivetsite.courses.office.handover import dismiss_if_spent
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.models import Attempt, Photo, ScratchPdf
from rivetsite.submissions.personal.mentions import Name, Redactor
from rivetsite.submissions.personal.redacting import Redaction
from rivetsite.submissions.personal.relations import ACCOUNT, LEFT_TO_OTHERS, OWN, delete_whole, rows_of
from rivetsite.submissions.personal.shared_work import pass_to_authors, pass_to_partner
from rivetsite.submissions.workpage.photos import forget_if_unused


class NotErased(Exception):
    """Nothing has changed. The message says why."""


@transaction.atomic
def erase(person: User) -> list[int]:
    """Returns the attempts of others whose PDFs named the person, and now wait to be printed again."""
    department, reprints = department_of(person), []
    _refuse_last_admin(person, department)
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA secure_delete = ON")
    names = [Name.of(person), *map(Name.written, _former_names(person))]
    redaction = department and Redaction(person, department, names)
    signed = set(Attempt.objects.filter(authors__student=person).values_list("pk", flat=True))
    _forget_visits(person, names)
    _delete_own(person)
    if redaction:
        PrintJob.objects.filter(assignment__group__department=department).delete()
        ScratchPdf.objects.filter(user__membership__department=department).delete()
        redaction.in_own_notes()
        redaction.in_tables()
        reprints = redaction.in_reports(signed)
        forget_published()
    _drop_account(person)
    return reprints


def _refuse_last_admin(person: User, department: Department | None) -> None:
    if department and person.is_department_admin:
        admins = staff_of(department).filter(role=User.Role.ADMIN, is_active=True)
        if not admins.exclude(pk=person.pk).exists():
            raise NotErased(_("This is the department's only admin. Make somebody else an admin first."))


def _former_names(person: User) -> set[str]:
    """Title pages keep a name as it was before a marriage, a correction or a merging of accounts."""
    if person.is_student:
        own = Attempt.objects.filter(Q(allocation__student=person) | Q(authors__student=person))
        field, others = "student", User.objects.filter(allocations__team_attempts__in=own)
    else:
        own = Attempt.objects.filter(Q(allocation__assignment__teacher=person) | Q(decisions__teacher=person))
        field, others = "teacher", User.objects.filter(membership__department__memberships__user=person)
    lists = {page[field] for page in own.values_list("report_data__title_page", flat=True)}
    taken = {person.name_key, *others.values_list("name_key", flat=True)}
    return {
        name
        for each in lists
        for name in each.split(NAME_BREAK)
        if name and fold(name) not in taken
        # Where the page could name somebody else, only a name that has a part in common is theirs.
        if (person.is_student and name == each) or set(fold(name).split()) & set(person.name_key.split())
    }


def _forget_visits(person: User, names: list[Name]) -> None:
    """A lock-out record holds whatever was typed as the user name, and the form that came with it."""
    redact = Redactor([form for name in names for form in (*name.certain, *name.surname)])
    typed = {person.username.lower(), fold(person.last_name)}
    for model in (AccessAttempt, AccessFailureLog, AccessLog):
        for row in model.objects.values():
            text = " ".join(map(str, row.values()))
            if fold(row["username"] or "") in typed or redact(text) != text:
                model.objects.filter(pk=row["id"]).delete()
    end_sessions(person)
    for session in list(Session.objects.all()):
        if redact(text := str(session.get_decoded())) != text:
            session.delete()


def _delete_own(person: User) -> None:
    digests = set(Photo.objects.filter(allocation__student=person).values_list("picture", flat=True))
    for work in person.allocations.all():
        lock(work.unit)
        pass_to_partner(work)
        pass_to_authors(work)
        team = work.team
        delete_whole(work)
        if team and team.allocations.count() < 2:
            team.delete()
    for assignment in person.assignments.all():
        if colleague := assignment.group.teachers.exclude(pk=person.pk).first():
            person.assignments.filter(pk=assignment.pk).update(teacher=colleague)
    # The membership and the groups taught stay for a while, so that they can still be handed over.
    for _key, rows in rows_of(person, (ACCOUNT | OWN) - {"courses.Membership.user", "courses.Group_teachers.user"}):
        for row in rows:
            delete_whole(row)
    for group in person.taught_groups.all():
        if group.teachers.count() > 1:
            group.teachers.remove(person)
    for digest in digests:
        forget_if_unused(digest)


def _drop_account(person: User) -> None:
    if not any(rows.exists() for _key, rows in rows_of(person, LEFT_TO_OTHERS)):
        person.delete()
        return
    role = User.Role.STUDENT if person.is_student else User.Role.TEACHER
    # A fresh row over the old one, so that no field is overlooked.
    nobody = User(pk=person.pk, username=f"erased-{secrets.token_hex(6)}", role=role, is_active=False, is_erased=True)
    nobody.is_demo = person.is_demo
    nobody.set_unusable_password()
    nobody.save()
    dismiss_if_spent(nobody)
