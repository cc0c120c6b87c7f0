"""A real `serve` on a free loopback port, using the database that this process uses now."""

import os
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, sleep
from urllib.parse import quote, urlsplit

import psutil
from django.db import connection

from rivetsite.serving import own_command

START_SECONDS = 120


@dataclass(frozen=True)
class LiveSite:
    address: str
    master: psutil.Process
    log: Path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def database_url() -> str:
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{quote(name)}"
    url = urlsplit(os.environ["DATABASE_URL"])
    return f"{url.scheme}://{url.netloc}/{quote(name)}?{url.query}"


def plain_environment(data: Path | str) -> dict[str, str]:
    """Without the real site's hosts, mail, key and database."""
    site_own = ("RIVETSITE_", "DJANGO_", "DATABASE_URL")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(site_own)}
    return kept | {"RIVETSITE_DATA": str(data)}


@contextmanager
def live_site(*arguments: str, variables: Mapping[str, str] | None = None) -> Iterator[LiveSite]:
    with tempfile.TemporaryDirectory() as folder:
        bind, log = f"127.0.0.1:{free_port()}", Path(folder, "log")
        environment = plain_environment(folder) | {"DATABASE_URL": database_url(), **(variables or {})}
        with log.open("wb") as output:
            command = own_command("serve", f"--bind={bind}", *arguments)
            server = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
        master = psutil.Process(server.pid)
        try:
            give_up_at = monotonic() + START_SECONDS
            while b"Rivetsite is at" not in log.read_bytes():
                if server.poll() is not None or monotonic() > give_up_at:
                    raise RuntimeError(f"The site did not start:\n{log.read_text()}")
                sleep(0.05)
            yield LiveSite(f"http://{bind}", master, log)
        finally:
            kill(master)
            server.wait()


def kill(master: psutil.Process) -> None:
    """With all its children, as a power cut would."""
    with suppress(psutil.NoSuchProcess):
        # The master first, so that it starts no new children.
        master.suspend()
        for process in (*master.children(recursive=True), master):
            with suppress(psutil.NoSuchProcess):
                process.kill()
