"""Two accounts of one person become one."""

from collections.abc import Mapping

from django.db import transaction

from rivetsite.accounts.disabling import end_sessions
from rivetsite.accounts.models import SignInCode, User
from rivetsite.courses.models import Assignment
from rivetsite.courses.office.enrolment import gather_work
from rivetsite.courses.office.handover import hand_over
from rivetsite.submissions.grades.writing import notify
from rivetsite.submissions.personal.clashes import pairs_of
from rivetsite.submissions.personal.relations import LEFT_TO_OTHERS, OWN, rows_of
from rivetsite.submissions.personal.transfers import settle

FILLED_IN = ("first_name", "middle_name", "email", "id_number", "language")
SIGNING_IN = ("username", "password", "last_login")


@transaction.atomic
def merge(admin: User, kept: User, double: User, choices: Mapping[str, object] | None = None) -> None:
    """`double` is deleted. Reports keep the name that they were sent under.

    `choices` answers `clashes_of`; with no answer the better result counts.
    """
    list(User.objects.select_for_update(no_key=True).filter(pk__in=[kept.pk, double.pk]).order_by("pk"))
    if double.can_teach:
        hand_over(admin, double, kept)
    for pair in pairs_of(kept, double):
        settle(pair.kept, pair.double, admin, pair.chosen((choices or {}).get(pair.field)))
    graded = [*double.allocations.values_list("assignment"), *double.grade_entries.values_list("assignment")]
    for key, rows in rows_of(double, OWN | LEFT_TO_OTHERS):
        if key.model._meta.auto_created:
            (other,) = (each.name for each in key.model._meta.fields if each.is_relation and each != key)
            present = key.model.objects.filter(**{key.name: kept}).values(other)
            rows.filter(**{f"{other}__in": present}).delete()
        rows.update(**{key.name: kept})
    _take_details(kept, double)
    end_sessions(double)
    double.delete()
    kept.save()
    for assignment in Assignment.objects.filter(pk__in=[pk for (pk,) in graded]):
        notify(assignment, [kept])
    if len(groups := kept.study_groups.filter(archived=False)) == 1:
        gather_work(groups[0], [kept], by=admin)


def _take_details(kept: User, double: User) -> None:
    """A person who has only ever used the second account goes on signing in as before."""
    for name in FILLED_IN:
        if len(getattr(kept, name).rstrip(".")) <= 1 < len(getattr(double, name)):
            setattr(kept, name, getattr(double, name))
    kept.signs_in_elsewhere |= double.signs_in_elsewhere
    if double.has_usable_password() and not kept.has_usable_password():
        SignInCode.objects.filter(user=kept).delete()
        for name in SIGNING_IN:
            setattr(kept, name, getattr(double, name))
