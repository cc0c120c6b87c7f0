"""What the settings take from the machine: RIVETSITE_* variables, the database and the secret key."""

import contextlib
import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import SimpleLazyObject
from django.utils.module_loading import import_string

SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
YES = ("1", "true", "yes", "on")
NO = ("", "0", "false", "no", "off")


def flag(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower()
    if value not in YES + NO:
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not {value!r}.")
    return value in YES


def number(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number, not {value!r}.")
    return int(value)


def words(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def site_url() -> str:
    url = os.environ.get("RIVETSITE_URL", "").strip().rstrip("/")
    if url and not re.fullmatch(r"https?://[^/\s]+", url):
        raise ImproperlyConfigured(f"RIVETSITE_URL must look like https://labs.example.edu, with no path, not {url!r}.")
    return url


def data_folder(default: Path) -> Path:
    folder = Path(os.environ.get("RIVETSITE_DATA") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "static").mkdir(exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot keep data in {folder}: {error.strerror}. Set RIVETSITE_DATA.") from None
    return folder


def database(default: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    try:
        found = dict(dj_database_url.parse(url)) if url else {"ENGINE": SQLITE, "NAME": str(default)}
    except ValueError:
        found = {}
    if found.get("ENGINE") == SQLITE:
        # Writers queue for the lock from the start of a transaction, instead of failing half-way through it.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": "PRAGMA journal_mode=WAL"}
    elif found.get("ENGINE") == POSTGRESQL:
        options = {"connect_timeout": 5, "prepare_threshold": 1}  # Only `accounts.prepared` is touched by this.
    else:
        # The address may hold a password, so it is not repeated.
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgresql://user:password@host/name, with signs in the password %-encoded."
        )
    given: Any = found.get("OPTIONS", {})
    return found | {"OPTIONS": options | given, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def secret_key(path: Path, *, shared: bool) -> Any:
    """A shared key lives in the database, which cannot be asked until the settings are complete."""
    if given := os.environ.get("RIVETSITE_SECRET_KEY"):
        return given
    own = stored_secret(path)
    return SimpleLazyObject(lambda: import_string("rivetsite.accounts.site_key.shared_key")(own)) if shared else own


def stored_secret(path: Path) -> str:
    """The key in `path`, made on first use and readable by its owner alone."""
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as fresh:
            fresh.write(secrets.token_urlsafe(50))
            fresh.flush()
            os.fsync(fresh.fileno())
            # A link appears whole and never replaces a file, so workers that start together agree on one key.
            with contextlib.suppress(FileExistsError):
                os.link(fresh.name, path)
    if key := path.read_text().strip():
        return key
    raise ImproperlyConfigured(f"{path} is empty. Delete it, and a new key will be made.")


def time_zone(default: str) -> str:
    name = os.environ.get("RIVETSITE_TIME_ZONE") or default
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(
            f"This machine has no time zone {name!r}. Correct RIVETSITE_TIME_ZONE, or install the package tzdata."
        ) from None
    return name
