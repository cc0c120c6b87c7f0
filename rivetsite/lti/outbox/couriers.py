"""The worker's threads for grades: one for each platform, so that a silent one holds up no other, and no PDF."""

import logging
import time
from collections.abc import Callable
from threading import Thread

from django.db import close_old_connections, connection

from rivetsite.lti.outbox.queueing import catch_up
from rivetsite.lti.outbox.sending import platforms_due, send_to

logger = logging.getLogger(__name__)

# In seconds.
LOOK_EVERY, CATCH_UP_EVERY = 1.0, 3600.0


def start(while_: Callable[[], bool]) -> Thread:
    thread = Thread(target=_dispatch, args=[while_], name="grades", daemon=True)
    thread.start()
    return thread


def _dispatch(while_: Callable[[], bool]) -> None:
    couriers: dict[int, Thread] = {}
    catch_up_at = 0.0
    while while_():
        try:
            close_old_connections()
            for platform in platforms_due():
                if platform not in couriers or not couriers[platform].is_alive():
                    couriers[platform] = Thread(target=_carry, args=[platform], daemon=True)
                    couriers[platform].start()
            if time.monotonic() >= catch_up_at:
                catch_up_at = time.monotonic() + CATCH_UP_EVERY
                catch_up()
        except Exception:
            logger.exception("Looking for grades to send failed")
        time.sleep(LOOK_EVERY)
    for courier in couriers.values():
        courier.join()
    connection.close()


def _carry(platform: int) -> None:
    try:
        send_to(platform)
    except Exception:
        logger.exception("Sending grades failed")
    finally:
        connection.close()
