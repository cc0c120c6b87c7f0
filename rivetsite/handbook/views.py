from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculations.problems import all_problems, get_problem
from reports.html import scheme_html
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import read_tasks
from rivetsite.handbook import content
from rivetsite.handbook.calculator import may_calculate
from rivetsite.handbook.pictures import PICTURES
from rivetsite.handbook.tables import TABLES
from rivetsite.submissions.access import unsolved_work


@require_safe
def contents(request: HttpRequest) -> HttpResponse:
    context = {
        "pages": content.pages().items(),
        "examples": content.examples().items(),
        "problems": all_problems() if may_calculate(request.user) else (),
    }
    return render(request, "handbook/contents.html", context)


@require_safe
def page(request: HttpRequest, topic: str) -> HttpResponse:
    pages = content.pages()
    if topic not in pages:
        raise Http404
    following = list(pages.items())[list(pages).index(topic) + 1 :]
    context = {
        "page": pages[topic],
        "sections": map(_illustrated, pages[topic]["sections"]),
        "examples": [(name, each) for name, each in content.examples().items() if each.problem.topic == topic],
        "following": following[:1],
    }
    return render(request, "handbook/page.html", context)


def _illustrated(section: dict[str, Any]) -> dict[str, Any]:
    shown = section | {"paragraphs": section.get("text", "").strip().splitlines()}
    if figure := section.get("figure"):
        shown["figure"] = scheme_html(get_problem(figure["problem"]), figure, figure.get("key"))
    if sketches := section.get("sketches"):
        shown["sketches"] = PICTURES[sketches]()
    if table := section.get("table"):
        shown["table"] = TABLES[table]()
    return shown


@require_safe
def example(request: HttpRequest, name: str) -> HttpResponse:
    if not (found := content.examples().get(name)):
        raise Http404
    sheet = found.solve()
    own = (task for work in unsolved_work(request.user) for task in read_tasks(work.assignment.lab, work.variant.tasks))
    if any(task.problem.key == sheet.problem.key and task.reading.values == sheet.values for task in own):
        return render(request, "handbook/withheld.html", {"example": found}, status=403)
    return render(request, "handbook/example.html", {"example": found, "steps": steps_html(sheet, section=1)})
