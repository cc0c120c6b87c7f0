"""The main lab's report, with other inputs each time, beside a plain WeasyPrint call on the same page and styles."""

from collections.abc import Iterator

from django.urls import reverse
from weasyprint import HTML

from calculations.problems import get_problem
from reports.document import Report, Task
from reports.html import report_html
from reports.pdf import STYLESHEETS, assets_folder, render_pdf
from rivetsite.benchmarks.support import median_times, scratch_database, signed_in, verdict
from rivetsite.courses.demo import create_demo
from rivetsite.courses.models import Allocation
from rivetsite.submissions.work import Work


def measurements(round_number: int) -> dict[str, str]:
    width, pitch = 380 + round_number % 97, 60 + round_number % 13
    return {"d": "20", "n": "12", "pitch": str(pitch), "gusset_thickness": "10", "gusset_width": str(width)}


def large_group(round_number: int) -> None:
    example = get_problem("rivet-group").example
    Task("rivet-group", {**example, "rivets": "10×20 60×55", "load_x": 700 + 37 * round_number}).solve()


def styled_page(report: Report) -> str:
    styles = "".join((assets_folder() / name).read_text(encoding="utf-8") for name in STYLESHEETS)
    return report_html(report).replace("</head>", f"<style>{styles}</style></head>")


def run(rounds: int) -> Iterator[str]:
    with scratch_database():
        create_demo()
        allocation = Allocation.objects.earliest("pk")
        client = signed_in(allocation.student)
        works = [Work(allocation, [measurements(number)]) for number in range(rounds + 1)]
        reports = [work.report(draft=False) for work in works]
        pages = [styled_page(report) for report in reports]
        autosave = reverse("submissions:autosave", args=[allocation.pk])

        def preview(number: int) -> None:
            typed = {f"task0-{key}": text for key, text in measurements(number).items()}
            answer = client.post(autosave, typed | {"revision": number, "given": works[0].given_digest})
            assert answer.status_code == 200 and b"<table" in answer.content

        def plain(number: int) -> None:
            HTML(string=pages[number], base_url=f"{assets_folder()}/").write_pdf(presentational_hints=True)

        times = median_times({"plain": plain, "render": lambda number: render_pdf(reports[number])}, rounds)
        quick = {"solve": lambda number: reports[number].tasks[0].solve(), "preview": preview, "group": large_group}
        times |= median_times(quick, rounds)
    render = times["render"]
    yield f"plain HTML(...).write_pdf(): {times['plain'] * 1000:.0f} ms"
    yield f"Rivetsite's render, from the inputs: {render * 1000:.0f} ms"
    for name, label, target in (
        ("solve", "solving", 100),
        ("preview", "live preview, the whole request", 15),
        ("group", "a group of 200 rivets", 1),
    ):
        ratio = render / times[name]
        yield f"{label}: {times[name] * 1000:.1f} ms, 1/{ratio:.0f} render (1/{target}: {verdict(ratio >= target)})"
    yield f"render: {times['plain'] / render:.2f}x as fast as plain WeasyPrint"
