"""gunicorn, whose master process also keeps the background worker alive."""

import ctypes
import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

RESTART_PAUSE = 3.0
M_ARENA_MAX = -8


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
        # What is loaded before the fork is shared by the web workers, and no first visitor waits for it.
        get_resolver().reverse_dict  # noqa: B018
        connections.close_all()
        gc.freeze()
        return application


class _Master(Arbiter):  # type: ignore[misc]
    _background: subprocess.Popen[bytes] | None = None
    _restart_at = 0.0

    def manage_workers(self) -> None:
        super().manage_workers()
        is_running = self._background is not None and self._background.poll() is None
        if not is_running and time.monotonic() >= self._restart_at:
            self._background = subprocess.Popen(own_command("worker", f"--parent={os.getpid()}"))
            self._restart_at = time.monotonic() + RESTART_PAUSE

    def stop(self, graceful: bool = True) -> None:
        if self._background:
            self._background.terminate()
        super().stop(graceful)


def _share_heap_between_threads() -> None:
    """glibc would give each thread a heap of its own, and each would grow to fit a password hash and a render."""
    with suppress(AttributeError):
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)


def serve(bind: str, workers: int, *, background: bool, when_ready: Callable[[], None]) -> None:
    """Returns only by ending the process."""
    options = {
        "bind": bind,
        "workers": workers,
        "threads": 8,  # Pages are still answered while some threads wait for a PDF.
        "keepalive": 75,  # A short one would close just as the next autosave is sent.
        "preload_app": True,
        "graceful_timeout": 10,
        "loglevel": "warning",
        "control_socket_disable": True,
        "when_ready": lambda server: when_ready(),
    }
    _share_heap_between_threads()
    (_Master if background else Arbiter)(_Site(options)).run()
