"""Deadline night: students sign in, type, submit and download on a real server, while teachers review."""

import os
import statistics
from collections.abc import Iterator, Sequence

from django.db import connection

from reports.pdf import render_pdf
from rivetsite.accounts.models import User
from rivetsite.benchmarks.live_site import live_site
from rivetsite.benchmarks.night import (
    DRAFT_EVERY,
    LONGEST_VISIT,
    TEACHERS,
    Run,
    crowd,
    failure_lines,
    spacing,
    visit,
)
from rivetsite.benchmarks.population import Population
from rivetsite.benchmarks.support import median_times, scratch_database, verdict
from rivetsite.submissions.models import Attempt, State, StoredPdf

__all__ = ["DRAFT_EVERY", "LONGEST_VISIT", "TEACHERS", "Run", "run"]

IDLE_STUDENTS, IDLE_GAP, IDLE_PACE = 8, 2.5, 0.03
FACULTY = 600
"""Up to so many students in 5 minutes, the stricter targets hold."""


def run(students: int, seconds: int) -> Iterator[str]:
    with scratch_database():
        population = Population.create()
        loner, *teachers = population.add_people(User.Role.TEACHER, TEACHERS + 1)
        handout = population.add_handout_lab(loner)
        early = crowd(population, [loner], IDLE_STUDENTS, handout)
        late = crowd(population, teachers, students, handout)
        machine = f"{connection.display_name}, {os.cpu_count()} cores"
        yield f"{students} students within {seconds} s, {TEACHERS} teachers; {machine}"
        with live_site() as site:
            idle = visit([site], early, [loner], IDLE_GAP, IDLE_PACE)
            main_lab = Attempt.objects.exclude(allocation__assignment__lab=handout)
            reports = [attempt.report for attempt in main_lab]
            render = median_times({"render": lambda number: render_pdf(reports[number])}, len(reports) - 1)["render"]
            busy = visit([site], late, teachers, *spacing(students, seconds))
        attempts = Attempt.objects.filter(allocation__assignment__teacher__in=teachers)
        counts = attempts.count(), StoredPdf.objects.filter(attempt__in=attempts).count()
        accepted = attempts.filter(state=State.ACCEPTED).count()
    yield from _table(idle, busy)
    yield from failure_lines(idle.failures + busy.failures, busy)
    yield f"previews put off: {busy.put_off} of {len(busy.times['live preview'])}"
    exact = verdict(counts == (students, students))
    yield f"attempts: {counts[0]}, PDFs: {counts[1]} (exactly {students}: {exact}); accepted meanwhile: {accepted}"
    is_faculty = students / seconds <= FACULTY / 300
    wait = _p95(busy.waits or [float("inf")])
    target = f" (100: {verdict(wait <= 100 * render)})" if is_faculty else ""
    yield f"wait for the PDF, p95: {wait:.1f} s, or {wait / render:.0f} renders of {render * 1000:.0f} ms{target}"
    in_time = verdict(busy.backlog_seconds <= 300 and counts[0] == counts[1])
    yield f"all PDFs stored {busy.backlog_seconds:.0f} s after the last submission (300 s: {in_time})"
    yield f"peak memory, all processes: {busy.peak_bytes / 1e6:.0f} MB (under 1 GB: {verdict(busy.peak_bytes < 1e9)})"
    ratio, most = _p95(busy.pages) / statistics.median(idle.pages), 10 if is_faculty else 30
    yield f"load: page p95 is {ratio:.1f}x the idle median ({most}x: {verdict(ratio <= most)})"


def _p95(times: Sequence[float]) -> float:
    return sorted(times)[int(0.95 * len(times))]


def _table(idle: Run, busy: Run) -> Iterator[str]:
    yield f"{'ms':<20}{'count':>7}{'idle median':>13}{'median':>8}{'p95':>7}"
    rows = [(name, idle.times[name], times) for name, times in sorted(busy.times.items())]
    for name, calm, times in (*rows, ("all but files", idle.pages, busy.pages)):
        medians = statistics.median(calm or [float("nan")]), statistics.median(times)
        yield f"{name:<20}{len(times):>7}{medians[0]:>13.1f}{medians[1]:>8.1f}{_p95(times):>7.0f}"
