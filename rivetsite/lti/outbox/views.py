from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from rivetsite.courses.access import assignments_for
from rivetsite.lti.outbox.queueing import send_again
from rivetsite.lti.outbox.status import status_of


@require_http_methods(["GET", "HEAD", "POST"])
def outbox(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group__department"), pk=pk)
    if request.method == "POST":
        with transaction.atomic():
            send_again(assignment, everything="everything" in request.POST)
        messages.success(request, _("The grades are queued. Reload this page in a moment to see how they went."))
        return redirect("lti:outbox", pk)
    return render(request, "lti/outbox/page.html", {"assignment": assignment, "status": status_of(assignment)})
