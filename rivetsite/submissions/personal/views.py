from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.access import admin_or_404, managed_people_for, named
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.office.handover import holdings_of
from rivetsite.courses.views.common import chosen, page_with_form, posted
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.personal.clashes import clashes_of
from rivetsite.submissions.personal.erasing import erase
from rivetsite.submissions.personal.exporting import export
from rivetsite.submissions.personal.forms import EraseForm
from rivetsite.submissions.personal.merging import merge

MOST_OFFERED = 20


def _person_or_404(admin: User, pk: int) -> User:
    return admin if pk == admin.pk else get_object_or_404(managed_people_for(admin), pk=pk)


@never_cache
@require_safe
def export_person(request: HttpRequest, pk: int) -> HttpResponse:
    person = _person_or_404(admin_or_404(request), pk)
    return download(export(person), safe_name(person.username, extension="zip"))


@page_with_form
def merge_page(request: HttpRequest, pk: int) -> HttpResponse:
    admin = admin_or_404(request)
    kept = _person_or_404(admin, pk)
    others = managed_people_for(admin).filter(role=kept.role).exclude(pk=pk)
    if double := chosen(request, "double", others):
        clashes, choices = clashes_of(kept, double), request.POST.dict()
        if not all(each.chosen(choices.get(each.field)) for each in clashes):
            choosing = {"person": kept, "double": double, "clashes": clashes, "picked": list(choices.values())}
            return render(request, "submissions/personal/clashes.html", choosing)
        merge(admin, kept, double, choices)
        messages.success(request, _("The accounts are merged. The user name for signing in is %s.") % kept.username)
        return redirect("courses:student" if kept.is_student else "courses:teacher", pk)
    if request.method == "POST":
        messages.error(request, _("Nothing was merged. Choose the second account from the list."))
    query = request.GET.get("q", kept.last_name)[:200]
    found = others.filter(named(query)).annotate(sent=Count("allocations__attempts")).order_by("name_key", "pk")
    context = {"person": kept, "query": query, "others": found.prefetch_related("study_groups")[:MOST_OFFERED]}
    return render(request, "submissions/personal/merge.html", context)


@page_with_form
def erase_page(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(managed_people_for(admin_or_404(request)), pk=pk)
    form = EraseForm(person, posted(request))
    if form.is_valid():
        message = _("The person is erased. Reports of others that are printed again: %s. Older backups hold the name.")
        messages.success(request, message % len(erase(person)))
        return redirect("courses:department")
    context = {
        "person": person,
        "form": form,
        "reports": Attempt.objects.filter(allocation__student=person, authors=None).count(),
        "has_holdings": any(holdings_of(person).values()),
    }
    return render(request, "submissions/personal/erase.html", context)
