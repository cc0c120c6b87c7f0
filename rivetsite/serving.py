"""gunicorn, whose master process also keeps the background workers alive."""

import ctypes
import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.signals import request_started
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.workers.gthread import ThreadWorker

from rivetsite.warm_connections import spare_health_check
from rivetsite.web_process import WebProcess

RESTART_PAUSE = 3.0
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8


def own_command(*arguments: str) -> list[str]:
    """This very Rivetsite, in a checkout or installed, whatever the current folder holds."""
    start = ["-P", "-m", "rivetsite"] if settings.IS_INSTALLED else [str(settings.BASE_DIR / "manage.py")]
    return [sys.executable, *start, *arguments]


class _Site(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Callable[..., Any]:
        application = get_wsgi_application()
        request_started.connect(spare_health_check)
        # What is loaded before the fork is shared by the web workers, and no first visitor waits for it.
        get_resolver().reverse_dict  # noqa: B018
        connections.close_all()
        gc.collect()
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)
        gc.freeze()
        gc.set_threshold(10_000, 3, 5)  # Most requests end before a collection would look at their objects.
        # A thread waits this long for the interpreter after each query, perhaps with the database locked.
        sys.setswitchinterval(0.001)
        return application


class _Master(Arbiter):  # type: ignore[misc]
    def __init__(self, site: _Site, background: int) -> None:
        super().__init__(site)
        self._wanted, self._restart_at = background, 0.0
        self._background: list[subprocess.Popen[bytes]] = []

    def manage_workers(self) -> None:
        super().manage_workers()
        for gone in [each for each in self._background if each.poll() is not None]:
            self.log.error("A background worker (pid:%s) has ended, perhaps out of memory. Another starts.", gone.pid)
            self._background.remove(gone)
        if (missing := self._wanted - len(self._background)) and time.monotonic() >= self._restart_at:
            command = own_command("worker", f"--parent={os.getpid()}")
            self._background += [subprocess.Popen(command) for _ in range(missing)]
            self._restart_at = time.monotonic() + RESTART_PAUSE

    def stop(self, graceful: bool = True) -> None:
        for each in self._background:
            each.terminate()
        super().stop(graceful)


def _close_unless_static(_worker: ThreadWorker, request: Any) -> None:
    """A kept connection would stay with a busy process, while a new one goes to a free one."""
    if not request.path.startswith(settings.STATIC_URL):
        request.force_close()


def _give_place(master: Arbiter, newcomer: WebProcess) -> None:
    taken = [each.place for each in master.WORKERS.values()]
    newcomer.place = min(range(master.num_workers), key=taken.count, default=0)


def _keep_to_own_cores(master: Arbiter, process: WebProcess) -> None:
    """Linux would often queue two web processes on one core, and leave the other to a render."""
    if sys.platform == "linux" and not settings.SHARED_CORES:
        with suppress(OSError):
            os.sched_setaffinity(0, share_of(os.sched_getaffinity(0), process.place, master.num_workers))


def share_of(cores: Collection[int], place: int, processes: int) -> Collection[int]:
    """With more processes than cores, none has its own."""
    return sorted(cores)[place::processes] if processes <= len(cores) else cores


def keep_heap_small() -> None:
    """Before any thread starts. One heap for all of them, with room kept for one password hash and no more.

    Getting a hash's 19 MB from the system anew would take more than half as long as the hash itself.
    """
    with suppress(AttributeError):
        for option, value in ((M_ARENA_MAX, 1), (M_MMAP_THRESHOLD, 20 * 2**20), (M_TRIM_THRESHOLD, 30 * 2**20)):
            ctypes.CDLL(None).mallopt(option, value)


def serve(bind: str, workers: int, *, background: bool, when_ready: Callable[[], None]) -> None:
    """With as many background workers as web ones, to use every idle core. Returns only by ending the process."""
    options = {
        "bind": bind,
        "workers": workers,
        "worker_class": WebProcess,
        "threads": 8,  # Pages are still answered while some threads wait for a PDF.
        "keepalive": 75,  # A short one would close just as the next request is sent.
        "pre_request": _close_unless_static,
        "pre_fork": _give_place,
        "post_fork": _keep_to_own_cores,
        "preload_app": True,
        "graceful_timeout": 10,
        "loglevel": "warning",
        "control_socket_disable": True,
        "when_ready": lambda server: when_ready(),
    }
    _Master(_Site(options), workers if background else 0).run()
