"""The background worker. Its queue is the data itself: an attempt without a PDF, a print job, news to mail.

So no task can be lost between a commit and a queue, any number of workers can run, and one can be killed at any point.
"""

import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

from django.conf import settings
from django.db import close_old_connections, connection

from reports.pdf import html_to_pdf
from rivetsite.accounts import mail, pulse
from rivetsite.courses import print_jobs
from rivetsite.courses.news import mail_news
from rivetsite.lti.outbox import couriers
from rivetsite.submissions import pdfs, scratch, worked
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.workpage.photos import forget_unused_pictures

logger = logging.getLogger(__name__)

# In seconds.
MAIL_PAUSE = 1.0
IDLE_PAUSE, FAULT_PAUSE, TIDY_EVERY = 0.2, 2.0, 600.0


class Rota:
    """Kinds of jobs share the time equally, so neither a long queue nor costly jobs of one kind starve another."""

    def __init__(self, *kinds: Callable[[], bool]) -> None:
        self._seconds = dict.fromkeys(kinds, 0.0)

    def do_one(self) -> bool:
        for kind, spent in sorted(self._seconds.items(), key=lambda item: item[1]):
            # A kind saves up no time while it has nothing to do.
            self._seconds = {each: max(seconds, spent) for each, seconds in self._seconds.items()}
            started = time.monotonic()
            try:
                if kind():
                    return True
            finally:
                self._seconds[kind] += time.monotonic() - started
        return False


_awaited = Rota(
    scratch.render_next,
    lambda: pdfs.store_next(Attempt.objects.all()),
    worked.store_asked_for,
    print_jobs.render_next,
)


def do_one_job(*, with_letters: bool = True) -> bool:
    """What people wait for comes first. False if there is no job."""
    return _awaited.do_one() or (with_letters and _mail_one()) or worked.store_next(worked.released())


def _mail_one() -> bool:
    return mail.send_next() or bool(mail_news(most=1))


def carry_letters(while_: Callable[[], bool]) -> None:
    """In a thread of its own, so that a silent mail server holds up no PDF."""
    while while_():
        try:
            close_old_connections()
            if not _mail_one():
                time.sleep(MAIL_PAUSE)
        except Exception:
            logger.exception("Sending letters failed")
            time.sleep(FAULT_PAUSE)
    connection.close()


def _give_way() -> None:
    """To pages. On Linux this touches the calling thread alone, which then runs only on a core that is free."""
    with suppress(AttributeError, OSError):
        os.nice(5)
        if not settings.SHARED_CORES:
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def work(while_: Callable[[], bool]) -> None:
    html_to_pdf("Loads the renderer and its fonts before anyone waits for them.")
    couriers.start(while_)
    if settings.MAIL:
        Thread(target=carry_letters, args=[while_], name="letters", daemon=True).start()
    _give_way()
    tidy_at = beat_at = 0.0
    while while_():
        try:
            close_old_connections()
            if time.monotonic() >= beat_at:
                pulse.beat()
                beat_at = time.monotonic() + pulse.BEAT_EVERY
            if time.monotonic() >= tidy_at:
                scratch.forget_old()
                print_jobs.forget_old()
                forget_unused_pictures()
                tidy_at = time.monotonic() + TIDY_EVERY
            if not do_one_job(with_letters=False):
                time.sleep(IDLE_PAUSE)
        except Exception:
            logger.exception("A background job failed")
            time.sleep(FAULT_PAUSE)
