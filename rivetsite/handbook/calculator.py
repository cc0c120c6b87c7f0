"""Any problem, solved from typed values. Nothing is stored but a PDF, for an hour."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.problems import get_problem
from calculations.worksheet import Worksheet
from reports.document import Report, Task
from reports.html import scheme_html
from rivetsite.accounts.models import User
from rivetsite.courses.access import Visitor, department_of
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.input_fields import bound_inputs, typed_from
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import VariantTask
from rivetsite.courses.views.common import page_with_form
from rivetsite.submissions import scratch
from rivetsite.submissions.access import unsolved_work
from rivetsite.submissions.pdfs import RenderFailed


def may_calculate(user: Visitor) -> bool:
    if user.is_authenticated and user.can_teach:
        return True
    department = department_of(user)
    return department is not None and department.student_calculator


@page_with_form
def calculator(request: HttpRequest, key: str) -> HttpResponse:
    try:
        problem = get_problem(key, measured=False)
    except KeyError:
        raise Http404 from None
    if not may_calculate(request.user):
        raise Http404
    if unsolved_work(request.user).exists():
        return render(request, "handbook/withheld.html", status=403)
    if asked := request.method == "POST":
        typed = typed_from(request.POST, problem.inputs, "task0")
    else:
        typed = {item.key: problem.example_text(item) for item in problem.inputs}
    task = VariantTask(0, problem, typed)
    pdf_refusal, status = "", 200
    if task.sheet and request.POST.get("action") == "pdf":
        assert request.user.is_authenticated
        try:
            return download(_pdf(request.user, task.sheet), safe_name(problem.title, extension="pdf"))
        except scratch.TooOften:
            pdf_refusal = _("You can make %(count)d PDFs a minute. Wait a little and try again.")
            pdf_refusal, status = pdf_refusal % {"count": scratch.PER_MINUTE}, 429
        except scratch.Busy:
            pdf_refusal, status = _("Many PDFs are being made just now. Try again in a minute."), 429
        except RenderFailed:
            pdf_refusal, status = _("The PDF could not be made. Try again in a minute."), 503
    context = {
        "pdf_refusal": pdf_refusal,
        "problem": problem,
        "fields": bound_inputs(problem.inputs, typed, task.reading, task.prefix, show_missing=True),
        "scheme": scheme_html(problem, task.reading.values),
        "steps": steps_html(task.sheet, section=1) if asked and task.sheet else "",
        "refused": asked and not task.sheet,
    }
    return render(request, "handbook/calculator.html", context, status=status)


def _pdf(user: User, sheet: Worksheet) -> bytes:
    """With no title page, so that it cannot pass for submitted work."""
    return scratch.draft_pdf(user, Report(tasks=(Task.of(sheet),), language=get_language()[:2], bare=True))
