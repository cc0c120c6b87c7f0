"""A crowd of students and teachers, sent to real servers by locust, and what is seen meanwhile."""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, cycle
from pathlib import Path
from typing import Any

import psutil
from django.db import connection

from rivetsite.accounts.models import User
from rivetsite.benchmarks.live_site import LiveSite
from rivetsite.benchmarks.population import GROUP_SIZE, PASSWORD, Population
from rivetsite.benchmarks.support import verdict
from rivetsite.courses.models import Allocation, Lab
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.work import Work

TEACHERS = 5
DRAFT_EVERY = 10
"""One student in so many also downloads a draft."""
HANDOUT_EVERY = 5

# In seconds.
LONGEST_VISIT, LONGEST_QUEUE = 45, 600


@dataclass(frozen=True)
class Run:
    times: dict[str, list[float]]
    """Milliseconds by the kind of request, up to the last submission: the calm after it would flatter the figures."""
    failures: list[str]
    peak_bytes: int
    seconds: float
    sent: int = 0
    waits: Sequence[float] = ()
    """Seconds from each submission to its PDF in the student's hands."""
    acknowledged: Sequence[str] = ()
    """The students who were told that their report is submitted."""
    put_off: int = 0
    resent: int = 0
    backlog_seconds: float = 0
    """From the last submission until every PDF was stored."""

    @property
    def pages(self) -> list[float]:
        return [each for name, times in self.times.items() if not name.startswith("file") for each in times]


def crowd(population: Population, teachers: Sequence[User], students: int, handout: Lab) -> list[Allocation]:
    """In the order of their coming, with those who do the handout spread among the rest."""
    on_handout, turns = students // HANDOUT_EVERY, cycle(teachers)
    everyone = [
        allocation
        for size, lab in ((students - on_handout, None), (on_handout, handout))
        for first in range(0, size, GROUP_SIZE)
        for allocation in population.add_group(next(turns), min(GROUP_SIZE, size - first), instead=lab)
    ]
    random.Random(1).shuffle(everyone)
    return everyone


def spacing(students: int, seconds: int) -> tuple[float, float]:
    """The gap between arrivals and the pace of a visit, at which all submit within the time."""
    pace = min(1, seconds / (2 * LONGEST_VISIT))
    return (seconds - pace * LONGEST_VISIT) / students, pace


def failure_lines(failures: Sequence[str], night: Run) -> Iterator[str]:
    yield from sorted(set(failures))[:10]
    yield f"requests: {night.sent} in {night.seconds:.0f} s, failed: {len(failures)} (none: {verdict(not failures)})"


def visit(
    sites: Sequence[LiveSite],
    work: Sequence[Allocation],
    teachers: Sequence[User],
    gap: float,
    pace: float,
    each_second: Callable[[], None] = lambda: None,
) -> Run:
    """Students arrive `gap` seconds apart; `pace` scales the pauses between their steps."""
    people = [{"username": teacher.username, "arrives": 0, "pace": 1} for teacher in teachers]
    people += [_student(number, allocation, gap) | {"pace": pace} for number, allocation in enumerate(work)]
    plan = {"people": people, "password": PASSWORD, "servers": [site.address for site in sites]}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plan.json").write_text(json.dumps(plan))
        command = [
            *(sys.executable, "-m", "locust", "--locustfile", str(Path(__file__).with_name("locustfile.py"))),
            *("--headless", "--only-summary", "--loglevel=ERROR", f"--host={sites[0].address}"),
            *(f"--users={len(people)}", f"--spawn-rate={len(people)}"),
            f"--run-time={int(gap * len(work)) + LONGEST_VISIT + LONGEST_QUEUE}",
        ]
        started, peak, behind_until, log = time.time(), 0, 0.0, Path(folder, "log")
        # Looking each address up in a thread would take a quarter of locust's time, on the cores that are measured.
        environment = {"RIVETSITE_BENCHMARK": folder, "HOME": folder, "GEVENT_RESOLVER": "block"}
        ticks, database = count(), 0
        with (
            log.open("wb") as output,
            subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output) as locust,
        ):
            while locust.poll() is None:
                # Reading PostgreSQL's share is slow, and it changes slowly.
                database = _database_memory() if next(ticks) % 5 == 0 else database
                peak = max(peak, _site_memory(sites) + database)
                is_behind = Attempt.objects.filter(pdf_due__isnull=False).exists()
                each_second()
                time.sleep(1)
                behind_until = time.time() if is_behind else behind_until
        if not Path(folder, "result.json").exists():
            raise RuntimeError(f"Locust failed:\n{log.read_text()}")
        result = json.loads(Path(folder, "result.json").read_text())
    last_submission = max(result["submitted"].values(), default=started)
    times: dict[str, list[float]] = defaultdict(list)
    for name, milliseconds, ended_at, _failure in result["requests"]:
        if ended_at - milliseconds / 1000 <= last_submission:
            times[name].append(milliseconds)
    failures = [f"{name}: {failure}" for name, _time, _end, failure in result["requests"] if failure]
    return Run(
        times=times,
        sent=len(result["requests"]),
        failures=failures + ["a visit did not end"] * result["unfinished"],
        waits=result["waits"],
        acknowledged=list(result["submitted"]),
        put_off=result["counts"].get("put off", 0),
        resent=result["counts"].get("resent", 0),
        peak_bytes=peak,
        backlog_seconds=max(0, behind_until - last_submission),
        seconds=time.time() - started,
    )


def _student(number: int, allocation: Allocation, gap: float) -> dict[str, Any]:
    (task,) = Work(allocation).true_tasks
    typed = {**task.problem.example, **{key: text for key, text in task.typed.items() if text}}
    return {
        "username": allocation.student.username,
        "arrives": number * gap,
        "typed": {f"task0-{item.key}": str(typed[item.key]) for item in task.problem.measured},
        "wants_draft": number % DRAFT_EVERY == 0,
    }


def _site_memory(sites: Sequence[LiveSite]) -> int:
    """Its processes count in full, shared pages too."""
    total = 0
    for site in sites:
        with suppress(psutil.Error):
            total += sum(process.memory_info().rss for process in (site.master, *site.master.children()))
    return total


def _database_memory() -> int:
    """The processes of a local PostgreSQL share their common pages out."""
    total = 0
    with suppress(psutil.Error, AttributeError):
        backend = psutil.Process(connection.connection.info.backend_pid)
        if backend.name().startswith("postgres") and (server := backend.parent()):
            for process in (server, *server.children()):
                with suppress(psutil.Error):
                    total += process.memory_full_info().pss
    return total
