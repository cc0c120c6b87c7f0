"""Deadline night: students sign in, type, submit and download on a real server, while teachers review."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import Any

import psutil
from django.db import connection

from rivetsite.accounts.models import User
from rivetsite.benchmarks.live_site import LiveSite, live_site
from rivetsite.benchmarks.population import GROUP_SIZE, PASSWORD, Population
from rivetsite.benchmarks.support import scratch_database, verdict
from rivetsite.courses.models import Allocation, Lab
from rivetsite.submissions.models import Attempt, State, StoredPdf
from rivetsite.submissions.work import Work

TEACHERS = 5
IDLE_STUDENTS, IDLE_GAP, IDLE_PACE = 8, 2.5, 0.03
LONGEST_VISIT = 45
DRAFT_EVERY = 10
"""One student in so many also downloads a draft."""
HANDOUT_EVERY = 5


@dataclass(frozen=True)
class Run:
    times: dict[str, list[float]]
    """Milliseconds, by the kind of request."""
    failures: list[str]
    peak_bytes: int
    seconds: float

    @property
    def pages(self) -> list[float]:
        return [each for name, times in self.times.items() if not name.startswith("file") for each in times]


def run(students: int, seconds: int) -> Iterator[str]:
    with scratch_database():
        population = Population.create()
        loner, *teachers = population.add_people(User.Role.TEACHER, TEACHERS + 1)
        handout = population.add_handout_lab(loner)
        early = _crowd(population, [loner], IDLE_STUDENTS, handout)
        crowd = _crowd(population, teachers, students, handout)
        machine = f"{connection.display_name}, {os.cpu_count()} cores"
        yield f"{students} students within {seconds} s, {TEACHERS} teachers; {machine}"
        with live_site() as site:
            idle = _visit(site, early, [loner], IDLE_GAP, IDLE_PACE)
            pace = min(1, seconds / (2 * LONGEST_VISIT))
            busy = _visit(site, crowd, teachers, (seconds - pace * LONGEST_VISIT) / students, pace)
        attempts = Attempt.objects.filter(allocation__assignment__teacher__in=teachers)
        counts = attempts.count(), StoredPdf.objects.filter(attempt__in=attempts).count()
        accepted = attempts.filter(state=State.ACCEPTED).count()
    yield from _table(idle, busy)
    failures = idle.failures + busy.failures
    yield from sorted(set(failures))[:10]
    sent = sum(map(len, busy.times.values()))
    yield f"requests: {sent} in {busy.seconds:.0f} s, failed: {len(failures)} (none: {verdict(not failures)})"
    exact = verdict(counts == (students, students))
    yield f"attempts: {counts[0]}, PDFs: {counts[1]} (exactly {students}: {exact}); accepted meanwhile: {accepted}"
    yield f"peak memory, all processes: {busy.peak_bytes / 1e6:.0f} MB (under 1 GB: {verdict(busy.peak_bytes < 1e9)})"
    ratio = _p95(busy.pages) / statistics.median(idle.pages)
    yield f"load: page p95 is {ratio:.1f}x the idle median (10x: {verdict(ratio <= 10)})"


def _crowd(population: Population, teachers: Sequence[User], students: int, handout: Lab) -> list[Allocation]:
    """In the order of their coming, with those who do the handout spread among the rest."""
    on_handout, turns = students // HANDOUT_EVERY, cycle(teachers)
    crowd = [
        allocation
        for count, lab in ((students - on_handout, None), (on_handout, handout))
        for first in range(0, count, GROUP_SIZE)
        for allocation in population.add_group(next(turns), min(GROUP_SIZE, count - first), instead=lab)
    ]
    random.Random(1).shuffle(crowd)
    return crowd


def _p95(times: Sequence[float]) -> float:
    return sorted(times)[int(0.95 * len(times))]


def _table(idle: Run, busy: Run) -> Iterator[str]:
    yield f"{'ms':<20}{'count':>7}{'idle median':>13}{'median':>8}{'p95':>7}"
    rows = [(name, idle.times[name], times) for name, times in sorted(busy.times.items())]
    for name, calm, times in (*rows, ("all but files", idle.pages, busy.pages)):
        medians = statistics.median(calm or [float("nan")]), statistics.median(times)
        yield f"{name:<20}{len(times):>7}{medians[0]:>13.1f}{medians[1]:>8.1f}{_p95(times):>7.0f}"


def _student(number: int, allocation: Allocation, gap: float) -> dict[str, Any]:
    (task,) = Work(allocation).true_tasks
    typed = {**task.problem.example, **{key: text for key, text in task.typed.items() if text}}
    return {
        "username": allocation.student.username,
        "arrives": number * gap,
        "typed": {f"task0-{item.key}": str(typed[item.key]) for item in task.problem.measured},
        "wants_draft": number % DRAFT_EVERY == 0,
    }


def _visit(site: LiveSite, work: Sequence[Allocation], teachers: Sequence[User], gap: float, pace: float) -> Run:
    """Students arrive `gap` seconds apart; `pace` scales the pauses between their steps."""
    people = [{"username": teacher.username, "arrives": 0, "pace": 1} for teacher in teachers]
    people += [_student(number, allocation, gap) | {"pace": pace} for number, allocation in enumerate(work)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plan.json").write_text(json.dumps({"people": people, "password": PASSWORD}))
        command = [
            *(sys.executable, "-m", "locust", "--locustfile", str(Path(__file__).with_name("locustfile.py"))),
            *("--headless", "--only-summary", "--loglevel=ERROR", f"--host={site.address}"),
            *(f"--users={len(people)}", f"--spawn-rate={len(people)}"),
            f"--run-time={int(gap * len(work)) + 3 * LONGEST_VISIT}",
        ]
        started, peak, log = time.monotonic(), 0, Path(folder, "log")
        environment = {"RIVETSITE_BENCHMARK": folder, "HOME": folder}
        with (
            log.open("wb") as output,
            subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output) as locust,
        ):
            while locust.poll() is None:
                peak = max(peak, _memory(site))
                time.sleep(1)
        if not Path(folder, "result.json").exists():
            raise RuntimeError(f"Locust failed:\n{log.read_text()}")
        result = json.loads(Path(folder, "result.json").read_text())
    times: dict[str, list[float]] = defaultdict(list)
    for name, milliseconds, _failure in result["requests"]:
        times[name].append(milliseconds)
    failures = [f"{name}: {failure}" for name, _time, failure in result["requests"] if failure]
    return Run(times, failures + ["a visit did not end"] * result["unfinished"], peak, time.monotonic() - started)


def _memory(site: LiveSite) -> int:
    """The site's processes count in full, shared pages too. A local PostgreSQL's share theirs out."""
    total = 0
    for process in (site.master, *site.master.children()):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    if connection.vendor == "postgresql":
        with suppress(psutil.Error, AttributeError):
            backend = psutil.Process(connection.connection.info.backend_pid)
            if backend.name().startswith("postgres") and (server := backend.parent()):
                total += sum(process.memory_full_info().pss for process in (server, *server.children()))
    return total
