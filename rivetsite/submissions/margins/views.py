from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from rivetsite.accounts.models import User
from rivetsite.courses.input_fields import plain_text, whole
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.margins import writing
from rivetsite.submissions.margins.places import Place
from rivetsite.submissions.margins.showing import Margin
from rivetsite.submissions.views.submitted import work_address


@require_POST
def notes(request: HttpRequest, pk: int) -> HttpResponse:
    """A teacher's query string holds the queue's filter."""
    attempt = get_object_or_404(attempts_for(request.user), pk=pk)
    user = request.user
    assert isinstance(user, User)
    key, text = (plain_text(request.POST.get(name, "")) for name in ("place", "note"))
    back = (
        reverse("submissions:review", args=[pk], query=request.GET) if user.can_teach else work_address(user, attempt)
    )
    try:
        if removed := whole(request.POST.get("remove_note")):
            writing.remove_note(attempt, user, removed)
        else:
            writing.add_note(attempt, user, key, text)
    except ValidationError as error:
        margin = Margin(request, attempt)
        thread = next((each for each in margin.threads if each.place.key == key), None)
        context = {
            "margin": margin,
            "thread": thread,
            "chosen": key,
            "typed_note": text,
            "error": error.message,
            "back": back,
        }
        return render(request, "submissions/margins/refused.html", context, status=400)
    return redirect(f"{back}#{Place(key, '').id}")
