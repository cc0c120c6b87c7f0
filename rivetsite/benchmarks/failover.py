"""Deadline night on two servers with one PostgreSQL. Midway one is killed, and so are the other's workers."""

from collections import Counter
from collections.abc import Iterator

from django.utils import timezone

from rivetsite.accounts.models import User
from rivetsite.benchmarks.live_site import kill, live_site
from rivetsite.benchmarks.night import TEACHERS, crowd, failure_lines, spacing, visit
from rivetsite.benchmarks.population import Population
from rivetsite.benchmarks.support import scratch_database, verdict
from rivetsite.submissions.models import Attempt, StoredPdf

LAST_WORD = "размерам."
"""Of what each student types."""


def run(students: int, seconds: int) -> Iterator[str]:
    with scratch_database():
        population = Population.create()
        teachers = population.add_people(User.Role.TEACHER, TEACHERS)
        work = crowd(population, teachers, students, population.add_handout_lab(teachers[0]))
        yield f"{students} students within {seconds} s, {TEACHERS} teachers; two servers"
        killed: list[str] = []
        with live_site() as survivor, live_site() as doomed:

            def kill_midway() -> None:
                if killed or (done := Attempt.objects.count()) < students / 2:
                    return
                workers = [child for child in survivor.master.children() if "worker" in child.cmdline()]
                kill(doomed.master)
                for worker in workers:
                    worker.kill()
                claimed = Attempt.objects.filter(pdf_due__gt=timezone.now()).count()
                killed.append(f"killed after {done} submissions, with {claimed} PDFs half made")

            night = visit([survivor, doomed], work, teachers, *spacing(students, seconds), each_second=kill_midway)
        attempts = list(Attempt.objects.select_related("allocation__student"))
        files = StoredPdf.objects.count()
    yield f"{killed[0] if killed else 'nothing was killed'}; requests sent again to the other server: {night.resent}"
    yield from failure_lines(night.failures, night)
    stored = Counter(attempt.allocation.student.username for attempt in attempts)
    lost = sum(not stored[name] for name in night.acknowledged)
    doubled = sum(count > 1 for count in stored.values())
    cut = sum(not attempt.report.own_words.endswith(LAST_WORD) for attempt in attempts)
    is_sound = bool(killed) and len(night.acknowledged) == files == students and not (lost or doubled or cut)
    yield (
        f"failover: {len(night.acknowledged)} acknowledged, {lost} lost, {doubled} doubled, {cut} cut short, "
        f"{files} PDFs (each exactly once: {verdict(is_sound)})"
    )
