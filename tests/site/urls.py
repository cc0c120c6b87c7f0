"""The site plus a few plain pages, to test what every page gets from the frame around it."""

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpResponse, JsonResponse
from django.template import engines
from django.urls import path

from rivetsite.urls import urlpatterns as site_patterns

NOTE_FORM = """{% extends "base.html" %}{% block content %}<h1>Note</h1><form method="post">{% csrf_token %}
<label>Note <textarea name="note"></textarea></label><button name="action" value="keep">Keep</button>
</form>{% endblock %}"""
FAULTS = {400: BadRequest, 403: PermissionDenied, 500: RuntimeError}


def note(request):
    if request.method == "POST":
        return JsonResponse({name: values for name, values in request.POST.lists() if name != "csrfmiddlewaretoken"})
    return HttpResponse(engines["django"].from_string(NOTE_FORM).render(request=request))


def fault(request, status):
    raise FAULTS[status]("inner detail")


urlpatterns = [path("note/", note), path("fault/<int:status>/", fault), *site_patterns]
