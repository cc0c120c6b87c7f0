"""The main lab's report, with other inputs each time, beside a plain WeasyPrint call on the same page and styles."""

from collections.abc import Callable, Iterator, Sequence
from urllib.parse import urlencode

import psutil
from django.urls import reverse
from weasyprint import HTML

from calculations.problems import get_problem
from reports.document import Report, Task
from reports.html import report_html
from reports.pdf import STYLESHEETS, assets_folder, render_pdf
from rivetsite.benchmarks import handouts
from rivetsite.benchmarks.chromium import find_chromium
from rivetsite.benchmarks.support import median_times, scratch_database, signed_in, verdict
from rivetsite.courses.demo import create_demo
from rivetsite.courses.models import Allocation
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import new_token
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work

Jobs = dict[str, Callable[[int], object]]


def measurements(round_number: int) -> dict[str, str]:
    width, pitch = 380 + round_number % 97, 60 + round_number % 13
    return {"d": "20", "n": "12", "pitch": str(pitch), "gusset_thickness": "10", "gusset_width": str(width)}


def large_group(round_number: int) -> None:
    example = get_problem("rivet-group").example
    Task("rivet-group", {**example, "rivets": "10×20 60×55", "load_x": 700 + 37 * round_number}).solve()


def styled_page(report: Report) -> str:
    styles = "".join((assets_folder() / name).read_text(encoding="utf-8") for name in STYLESHEETS)
    return report_html(report).replace("</head>", f"<style>{styles}</style></head>")


def plain_pdf(page: str) -> bytes:
    return bytes(HTML(string=page, base_url=f"{assets_folder()}/").write_pdf(presentational_hints=True))


def run(rounds: int, renders: int) -> Iterator[str]:
    with scratch_database():
        create_demo()
        allocation = Allocation.objects.earliest("pk")
        link = f"https://labs.example.edu/r/{new_token()}/"

        def report(number: int) -> Report:
            return Work(allocation, [measurements(number)]).report(draft=False, link=link)

        # First, before plain calls have made the process grow.
        memory = _memory_line(lambda number: render_pdf(report(rounds + number)), renders)
        reports = [report(number) for number in range(rounds + 1)]
        pages = [styled_page(each) for each in reports]
        slow: Jobs = {
            "plain": lambda number: plain_pdf(pages[number]),
            "render": lambda number: render_pdf(reports[number]),
        }
        times = median_times(slow, rounds) | median_times(_quick_jobs(reports), rounds)
        times |= median_times(handouts.jobs(), rounds)
        chromium = _chromium_seconds(pages, rounds)
    render, pdf = times["render"], render_pdf(reports[0])
    yield f"plain HTML(...).write_pdf(): {times['plain'] * 1000:.0f} ms"
    yield f"Rivetsite's render, from the inputs: {render * 1000:.0f} ms"
    if chromium:
        yield f"headless Chromium, already running: {chromium * 1000:.0f} ms, {render / chromium:.1f}x as fast as ours"
    for name, label, target in (
        ("solve", "solving", 100),
        ("preview", "live preview, the whole request", 30),
        ("download", "download of a stored PDF", 25),
        ("group", "a group of 200 rivets", 1),
    ):
        ratio = render / times[name]
        yield f"{label}: {times[name] * 1000:.1f} ms, 1/{ratio:.0f} render (1/{target}: {verdict(ratio >= target)})"
    yield from handouts.lines(times, render)
    yield f"size: {len(pdf) / 1000:.0f} KB (under 100 KB: {verdict(len(pdf) < 100_000)})"
    yield memory
    ratio = times["plain"] / render
    yield f"render: {ratio:.2f}x as fast as plain WeasyPrint (1.6x: {verdict(ratio >= 1.6)})"


def _quick_jobs(reports: Sequence[Report]) -> Jobs:
    typing, done = Allocation.objects.order_by("pk")[:2]
    typist, reader, given = signed_in(typing.student), signed_in(done.student), Work(typing).given_digest
    work = Work(done, [measurements(0)])
    attempt, _is_new = submit(work, Seen(1, work.given_digest, 0, ""))
    autosave, stored = reverse("submissions:autosave", args=[typing.pk]), reverse("submissions:pdf", args=[attempt.pk])

    def preview(number: int) -> None:
        form = {f"task0-{key}": text for key, text in measurements(number).items()} | {"given": given}
        body = urlencode(form | {"revision": number})
        answer = typist.post(autosave, body, content_type="application/x-www-form-urlencoded")
        assert answer.status_code == 200 and b"<table" in answer.content

    def download(number: int) -> None:
        assert reader.get(stored).content.startswith(b"%PDF")

    return {
        "solve": lambda number: reports[number].tasks[0].solve(),
        "preview": preview,
        "download": download,
        "group": large_group,
    }


def _memory_line(render: Callable[[int], object], renders: int) -> str:
    sizes = []
    for number in range(1, renders + 1):
        render(number)
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    early = max(1, renders // 10)
    growth = 100 * (sizes[-1] / sizes[early - 1] - 1)
    return (
        f"memory: {sizes[early - 1]:.0f} MB after render {early}, {sizes[-1]:.0f} MB after {renders}, "
        f"{growth:+.1f} % (10 %: {verdict(growth <= 10)})"
    )


def _chromium_seconds(pages: Sequence[str], rounds: int) -> float | None:
    if not (chromium := find_chromium()):
        return None
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)

        def print_page(number: int) -> None:
            tab.set_content(pages[number])
            tab.pdf(prefer_css_page_size=True)

        return median_times({"print": print_page}, rounds)["print"]
