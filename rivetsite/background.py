"""The background worker. Its queue is the data itself: an attempt without a PDF, a print job, news to mail.

So no task can be lost between a commit and a queue, any number of workers can run, and one can be killed at any point.
"""

import logging
import time
from collections.abc import Callable

from django.db import close_old_connections

from reports.pdf import html_to_pdf
from rivetsite.courses import print_jobs
from rivetsite.courses.news import mail_news
from rivetsite.lti.outbox import couriers
from rivetsite.submissions import pdfs, scratch, worked
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.workpage.photos import forget_unused_pictures

logger = logging.getLogger(__name__)

# In seconds.
IDLE_PAUSE, FAULT_PAUSE, TIDY_EVERY = 0.2, 2.0, 600.0


def do_one_job() -> bool:
    """The most urgent one. False if there is none."""
    return (
        pdfs.store_next(Attempt.objects.all())
        or print_jobs.render_next()
        or bool(mail_news(most=1))
        or worked.store_next(worked.released())
    )


def work(while_: Callable[[], bool]) -> None:
    html_to_pdf("Loads the renderer and its fonts before anyone waits for them.")
    couriers.start(while_)
    tidy_at = 0.0
    while while_():
        try:
            close_old_connections()
            if time.monotonic() >= tidy_at:
                scratch.forget_old()
                print_jobs.forget_old()
                forget_unused_pictures()
                tidy_at = time.monotonic() + TIDY_EVERY
            if not do_one_job():
                time.sleep(IDLE_PAUSE)
        except Exception:
            logger.exception("A background job failed")
            time.sleep(FAULT_PAUSE)
