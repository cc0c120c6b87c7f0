import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from rivetsite.environment import flag, stored_secret


def real_settings(folder, *names, **variables):
    program = f"import json, rivetsite.settings as s; print(json.dumps([getattr(s, name) for name in {names}]))"
    environment = os.environ | {"RIVETSITE_DATA": str(folder)} | variables
    return json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=settings.BASE_DIR))


def test_by_default_there_is_no_debug_no_demo_and_passwords_use_argon2(tmp_path):
    assert real_settings(tmp_path, "DEBUG", "DEMO", "PASSWORD_HASHERS") == [
        False,
        False,
        ["rivetsite.accounts.hashers.ClassroomHasher"],
    ]


def test_the_environment_sets_hosts_https_and_the_database(tmp_path):
    hosts, secure, databases = real_settings(
        tmp_path,
        *("ALLOWED_HOSTS", "SESSION_COOKIE_SECURE", "DATABASES"),
        RIVETSITE_HOSTS="a.test, b.test",
        RIVETSITE_HTTPS="1",
        DATABASE_URL=f"sqlite:///{tmp_path}/other.db",
    )
    assert (hosts, secure) == (["a.test", "b.test"], True)
    assert databases["default"]["NAME"] == f"{tmp_path}/other.db"
    assert databases["default"]["OPTIONS"]["transaction_mode"] == "IMMEDIATE"


def test_workers_that_start_together_agree_on_one_private_key(tmp_path):
    path = tmp_path / "key"
    with ThreadPoolExecutor(16) as pool:
        [key] = set(pool.map(stored_secret, [path] * 16))
    assert len(key) >= 50
    assert path.stat().st_mode & 0o777 == 0o600
    assert list(tmp_path.iterdir()) == [path]
    assert stored_secret(tmp_path / "another") != key


def test_an_empty_key_file_is_named(tmp_path):
    (tmp_path / "key").touch()
    with pytest.raises(ImproperlyConfigured, match="key is empty"):
        stored_secret(tmp_path / "key")


def test_a_mistyped_switch_is_named_instead_of_read_as_off(monkeypatch):
    monkeypatch.setenv("RIVETSITE_HTTPS", "ye")
    with pytest.raises(ImproperlyConfigured, match="RIVETSITE_HTTPS must be 1 or 0"):
        flag("RIVETSITE_HTTPS")


@pytest.mark.django_db
@pytest.mark.skipif(connection.vendor != "sqlite", reason="SQLite only")
def test_sqlite_lets_readers_work_beside_a_writer():
    with connection.cursor() as cursor:
        assert cursor.execute("PRAGMA journal_mode").fetchone() == ("wal",)
