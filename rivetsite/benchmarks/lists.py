"""The same term's pages, with few and with many earlier terms stored behind them."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial

from django.db import connection, transaction
from django.forms import model_to_dict
from django.test import Client
from django.urls import reverse

from rivetsite.accounts.models import User
from rivetsite.benchmarks.population import GROUP_SIZE, Population
from rivetsite.benchmarks.support import median_times, scratch_database, signed_in, use_database, verdict
from rivetsite.courses.grading import Scale
from rivetsite.courses.models import Allocation
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work

SIZES = (3_000, 30_000)
TEACHERS, LABS, CURRENT_GROUPS = 5, 5, 10
TURNS = 8

Pages = dict[str, tuple[Client, str]]


def run(rounds: int) -> Iterator[str]:
    times: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as stack:
        sites = {}
        for size in SIZES:
            sites[size] = stack.enter_context(scratch_database(str(size))), _fill(size)
        # The databases take turns, so drift touches both alike.
        for size in SIZES * TURNS:
            database, pages = sites[size]
            use_database(database)
            jobs = {name: partial(_open, *page) for name, page in pages.items()}
            for name, seconds in median_times(jobs, math.ceil(rounds / TURNS)).items():
                times[name][size].append(seconds * 1000)
    yield f"{'ms on ' + connection.display_name:<30}{SIZES[0]:>8}{SIZES[1]:>8}"
    worst = 0.0
    for name, by_size in times.items():
        few, many = (statistics.median(by_size[size]) for size in SIZES)
        worst = max(worst, many / few)
        yield f"{name:<30}{few:>8.1f}{many:>8.1f}{many / few:>7.2f}x"
    yield f"lists: at worst {worst:.2f}x as slow with ten times the attempts (1.5x: {verdict(worst <= 1.5)})"


def _open(client: Client, address: str, _round: int) -> None:
    if (status := client.get(address).status_code) != 200:
        raise RuntimeError(f"{address} answered {status}")


@transaction.atomic
def _fill(size: int) -> Pages:
    """Earlier groups are archived, and were taught by the same teachers. This term's last lab waits for review."""
    population = Population.create()
    teachers = population.add_people(User.Role.TEACHER, TEACHERS)
    (admin,) = population.add_people(User.Role.ADMIN, 1)
    (first,) = population.add_group(admin, 1)
    work = Work(first, [task.typed for task in Work(first).true_tasks])
    sample, _is_new = submit(work, Seen(1, work.given_digest, 0, ""))
    groups = size // (GROUP_SIZE * LABS)
    for number in range(groups):
        is_past = number < groups - CURRENT_GROUPS
        allocations = population.add_group(teachers[number % TEACHERS], GROUP_SIZE, LABS, archived=is_past)
        _add_attempts(sample, allocations, accepted=len(allocations) - (0 if is_past else GROUP_SIZE))
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # As autovacuum would have done by now.
    last = allocations[0]
    staff = {
        "queue": reverse("submissions:home"),
        "groups": reverse("courses:groups"),
        "group": reverse("courses:group", args=[last.assignment.group_id]),
        "labs": reverse("courses:labs"),
        "assignment's reports": reverse("submissions:assignment", args=[last.assignment_id]),
        "review": reverse("submissions:review", args=[last.attempts.get().pk]),
        "gradebook": reverse("submissions:gradebook", args=[last.assignment.group_id]),
        "changes of grades": reverse("submissions:grade_changes"),
    }
    clients = {"teacher": signed_in(last.assignment.teacher), "admin": signed_in(admin)}
    pages = {f"{role}: {name}": (client, url) for role, client in clients.items() for name, url in staff.items()}
    return pages | {"student: home": (signed_in(last.student), reverse("submissions:home"))}


def _add_attempts(sample: Attempt, allocations: Sequence[Allocation], accepted: int) -> None:
    own = ["id", "allocation", "authors", "variant", "token", "state", "grade", "scale"]
    frozen = model_to_dict(sample, exclude=own)
    graded = {"state": State.ACCEPTED, "grade": 5, "scale": Scale.FIVE_POINT}
    attempts = Attempt.objects.bulk_create(
        Attempt(allocation=each, variant=each.variant, **frozen, **(graded if number < accepted else {}))
        for number, each in enumerate(allocations)
    )
    teacher = allocations[0].assignment.teacher
    Decision.objects.bulk_create(Decision(attempt=each, teacher=teacher, **graded) for each in attempts[:accepted])
