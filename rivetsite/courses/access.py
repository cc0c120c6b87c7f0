"""What each person may see. Views look objects up in these querysets, so an outsider gets 404."""

from collections import defaultdict

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404, HttpRequest

from rivetsite.accounts.models import User, fold
from rivetsite.accounts.prepared import Prepared
from rivetsite.courses.models import Allocation, Assignment, Department, Group, Handout, Lab, Revision, Variant

Visitor = User | AnonymousUser

_DEPARTMENT = Prepared(lambda user: Department.objects.filter(memberships__user=user))


def department_of(user: Visitor) -> Department | None:
    if not isinstance(user, User):
        return None
    return _DEPARTMENT.first(user.pk)


def teacher_or_404(request: HttpRequest) -> User:
    """The signed-in teacher or department admin."""
    if isinstance(request.user, User) and request.user.can_teach:
        return request.user
    raise Http404


def admin_or_404(request: HttpRequest) -> User:
    if (user := teacher_or_404(request)).is_department_admin:
        return user
    raise Http404


def owner_for(user: User) -> User | None:
    """What a teacher makes is their own; what an admin makes goes to the bank."""
    return None if user.is_department_admin else user


def named(query: str, path: str = "") -> Q:
    """Every word of the query is in the person's name, whatever its case, and with е for ё."""
    return Q(*((f"{path}name_key__contains", word) for word in fold(query.replace("\0", "")).split()[:5]))


def staff_of(department: Department) -> QuerySet[User]:
    return User.objects.filter(membership__department=department).exclude(role=User.Role.STUDENT)


def students_for(user: User) -> QuerySet[User]:
    students = User.objects.filter(role=User.Role.STUDENT, membership__department__memberships__user=user)
    if user.is_department_admin:
        return students
    return students.filter(pk__in=Group.students.through.objects.filter(group__in=groups_for(user)).values("user"))


def managed_people_for(user: User) -> QuerySet[User]:
    """Whose password a person may reset."""
    if user.is_department_admin:
        return User.objects.filter(membership__department__memberships__user=user, is_erased=False).exclude(pk=user.pk)
    return students_for(user)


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


def _of_co_teacher(user: User, lab: str) -> Exists:
    """The row's owner and the user both teach a group that has the lab."""
    return Exists(assignments_for(user).filter(lab=OuterRef(lab), group__teachers=OuterRef("owner")))


def labs_for(user: Visitor) -> QuerySet[Lab]:
    """The bank, a teacher's own labs, and those a colleague has set to their groups."""
    if not (isinstance(user, User) and user.can_teach):
        return Lab.objects.none()
    labs = Lab.objects.filter(department__memberships__user=user)
    if user.is_department_admin:
        return labs
    return labs.filter(Q(owner=None) | Q(owner=user) | Q(pk__in=assignments_for(user).values("lab")))


def handouts_for(user: Visitor) -> QuerySet[Handout]:
    """As for labs: the bank, a teacher's own, and those of a colleague's labs that are set to their groups."""
    if not (isinstance(user, User) and user.can_teach):
        return Handout.objects.none()
    handouts = Handout.objects.filter(department__memberships__user=user)
    if user.is_department_admin:
        return handouts
    keys = {key for problems in labs_for(user).values_list("problems", flat=True) for key in problems}
    return handouts.filter(
        Q(owner=None) | Q(owner=user) | Q(pk__in=Revision.objects.filter(key__in=keys).values("handout"))
    )


def editable_handouts_for(user: User) -> QuerySet[Handout]:
    if user.is_department_admin:
        return handouts_for(user)
    shared = Q(owner=user)
    used = assignments_for(user).filter(group__teachers__isnull=False).values_list("group__teachers", "lab__problems")
    keys: dict[int, set[str]] = defaultdict(set)
    for colleague, problems in used:
        keys[colleague].update(problems)
    for colleague, own in keys.items():
        shared |= Q(owner=colleague, pk__in=Revision.objects.filter(key__in=own).values("handout"))
    return handouts_for(user).filter(shared)


def variants_for(user: Visitor) -> QuerySet[Variant]:
    """Likewise for variants. They hold true dimensions, so a student sees none."""
    if not (isinstance(user, User) and user.can_teach):
        return Variant.objects.none()
    variants = Variant.objects.filter(lab__in=labs_for(user))
    if user.is_department_admin:
        return variants
    given = Q(pk__in=allocations_for(user).values("variant"))
    return variants.filter(Q(owner=None) | Q(owner=user) | given | _of_co_teacher(user, "lab"))


def editable_labs_for(user: User) -> QuerySet[Lab]:
    """A teacher manages their own, and a co-teacher's in their common group; the admin manages them all."""
    labs = labs_for(user)
    return labs if user.is_department_admin else labs.filter(Q(owner=user) | _of_co_teacher(user, "pk"))


def managed_variants_for(user: User) -> QuerySet[Variant]:
    variants = variants_for(user)
    return variants if user.is_department_admin else variants.filter(Q(owner=user) | _of_co_teacher(user, "lab"))


def editable_variants_for(user: User) -> QuerySet[Variant]:
    return managed_variants_for(user).filter(archived=False)
