from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from rivetsite.accounts.mail import site_address
from rivetsite.accounts.models import User
from rivetsite.submissions.agenda.calendar_file import calendar_of
from rivetsite.submissions.agenda.ordering import agenda_of


def student_home(request: HttpRequest) -> HttpResponse:
    items = agenda_of(request.user) if isinstance(request.user, User) else []
    context = {"items": items, "has_deadlines": any(item.is_due for item in items)}
    return render(request, "submissions/student_home.html", context)


@never_cache
@require_safe
def deadlines(request: HttpRequest) -> HttpResponse:
    if not (isinstance(request.user, User) and request.user.is_student):
        raise Http404
    due = [item for item in agenda_of(request.user) if item.is_due]
    if not due:
        messages.info(request, _("You have no deadlines to put in a calendar."))
        return redirect("submissions:home")
    response = HttpResponse(calendar_of(due, site_address(request)), content_type="text/calendar; charset=utf-8")
    response["Content-Disposition"] = 'attachment; filename="deadlines.ics"'
    return response
