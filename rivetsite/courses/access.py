"""What each person may see. Views look objects up in these querysets, so an outsider gets 404."""

from django.contrib.auth.models import AnonymousUser
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest

from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Assignment, Department, Group, Lab, Variant

Visitor = User | AnonymousUser


def department_of(user: Visitor) -> Department | None:
    if not isinstance(user, User):
        return None
    return Department.objects.filter(memberships__user=user).first()


def teacher_or_404(request: HttpRequest) -> User:
    """The signed-in teacher or department admin."""
    if isinstance(request.user, User) and request.user.can_teach:
        return request.user
    raise Http404


def groups_for(user: Visitor) -> QuerySet[Group]:
    """The groups a person teaches: for an admin the whole department's, for a student none."""
    if not (isinstance(user, User) and user.can_teach):
        return Group.objects.none()
    groups = Group.objects.filter(department__memberships__user=user)
    return groups if user.is_department_admin else groups.filter(teachers=user)


def assignments_for(user: Visitor) -> QuerySet[Assignment]:
    """Assignments of the groups a person teaches. A student reaches theirs through an allocation."""
    return Assignment.objects.filter(group__in=groups_for(user))


def allocations_for(user: Visitor) -> QuerySet[Allocation]:
    """A student's own work, or the work of the groups a person teaches."""
    if isinstance(user, User) and user.is_student:
        return Allocation.objects.filter(student=user)
    return Allocation.objects.filter(assignment__group__in=groups_for(user))


def labs_for(user: Visitor) -> QuerySet[Lab]:
    """The bank, a teacher's own labs, and those a colleague has set to their groups."""
    if not (isinstance(user, User) and user.can_teach):
        return Lab.objects.none()
    labs = Lab.objects.filter(department__memberships__user=user)
    if user.is_department_admin:
        return labs
    return labs.filter(Q(owner=None) | Q(owner=user) | Q(pk__in=assignments_for(user).values("lab")))


def variants_for(user: Visitor) -> QuerySet[Variant]:
    """Likewise for variants. They hold true dimensions, so a student sees none."""
    if not (isinstance(user, User) and user.can_teach):
        return Variant.objects.none()
    variants = Variant.objects.filter(lab__in=labs_for(user))
    if user.is_department_admin:
        return variants
    return variants.filter(Q(owner=None) | Q(owner=user) | Q(pk__in=allocations_for(user).values("variant")))


def editable_variants_for(user: User) -> QuerySet[Variant]:
    """A teacher edits their own variants; the admin edits the bank and the rest of the department's."""
    variants = variants_for(user).filter(archived=False)
    return variants if user.is_department_admin else variants.filter(owner=user)
