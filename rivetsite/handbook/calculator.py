"""Any problem, solved from typed values. Nothing is stored."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from calculations.problems import get_problem
from reports.html import scheme_html
from rivetsite.courses.access import Visitor, department_of
from rivetsite.courses.input_fields import bound_inputs, typed_from
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import VariantTask
from rivetsite.courses.views.common import page_with_form
from rivetsite.submissions.access import unsolved_work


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
    context = {
        "problem": problem,
        "fields": bound_inputs(problem.inputs, typed, task.reading, task.prefix, show_missing=True),
        "scheme": scheme_html(problem, task.reading.values),
        "steps": steps_html(task.sheet, section=1) if asked and task.sheet else "",
        "refused": asked and not task.sheet,
    }
    return render(request, "handbook/calculator.html", context)
