from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rivetsite.accounts.models import User
from rivetsite.courses import access, archive

# For each kind: what a user may remove, and the page that lists it.
KINDS: dict[str, tuple[Callable[[User], QuerySet[Any]], Callable[[Any], str]]] = {
    "group": (access.groups_for, lambda group: reverse("courses:groups")),
    "lab": (access.editable_labs_for, lambda lab: reverse("courses:labs")),
    "handout": (access.editable_handouts_for, lambda handout: reverse("handouts:list")),
    "variant": (access.managed_variants_for, lambda variant: reverse("courses:lab", args=[variant.lab_id])),
    "assignment": (access.assignments_for, lambda assignment: reverse("courses:group", args=[assignment.group_id])),
}


@require_POST
def remove_or_restore(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    user = access.teacher_or_404(request)
    reachable, listing = KINDS[kind]
    thing = get_object_or_404(reachable(user), pk=pk)
    names = {"name": str(thing)}
    if "restore" in request.POST:
        try:
            archive.restore(user, thing)
            messages.success(request, _("Restored: %(name)s.") % names)
        except archive.NameTaken as error:
            messages.error(request, str(error))
    elif archive.remove(user, thing, may_delete="archive" not in request.POST):
        messages.success(request, _("Deleted: %(name)s.") % names)
    else:
        messages.info(request, _("Moved to the archive, since it is in use: %(name)s. All work is kept.") % names)
    return redirect(listing(thing))
