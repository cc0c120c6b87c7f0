from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from rivetsite.courses.access import assignments_for, teacher_or_404
from rivetsite.courses.assigning import give_variants
from rivetsite.courses.forms import AllocationTable, LanguageForm


@require_http_methods(["GET", "HEAD", "POST"])
def assignment_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Who has which variant; a POST changes that."""
    user = teacher_or_404(request)
    assignment = get_object_or_404(assignments_for(user).select_related("lab", "group", "teacher"), pk=pk)
    table = AllocationTable(user, assignment)
    if request.method == "POST":
        changes = table.read(request.POST)
        if not table.has_errors:
            if overtaken := give_variants(assignment, changes):
                warning = _(
                    "While this page was open, these students were given another variant, and they keep it: "
                    "%(names)s. Your other changes are saved."
                )
                messages.warning(request, warning % {"names": ", ".join(each.full_name for each in overtaken)})
            else:
                messages.success(request, _("The variants are saved."))
            return redirect("courses:assignment", pk)
    language_form = LanguageForm(initial={"language": assignment.language})
    context = {"assignment": assignment, "table": table, "language_form": language_form}
    return render(request, "courses/assignment.html", context)


@require_POST
def set_language(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(teacher_or_404(request)), pk=pk)
    form = LanguageForm(request.POST)
    if form.is_valid():
        assignment.language = form.cleaned_data["language"]
        assignment.save(update_fields=["language"])
        messages.success(request, _("The language is saved. Reports already submitted stay as they are."))
    else:
        messages.error(request, _("Choose a language from the list."))
    return redirect("courses:assignment", pk)
